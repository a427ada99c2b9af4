import ast
from pathlib import Path
from types import SimpleNamespace
from zoneinfo import ZoneInfo

import pytest
from jinja2.runtime import Macro

import app.web
from app.language.catalogue import Language
from app.language.wording import Wording
from app.web.shared_macros import drawing_for
from app.web.templating import environment


@pytest.fixture
def templates():
    return environment(Wording(Language.ENGLISH, ZoneInfo("UTC")))


def test_a_form_carries_the_token_of_the_visit_that_it_is_drawn_for(templates):
    page = templates.from_string('{{ post_button("/", "Go") }}')
    for token in ("first", "second"):
        with drawing_for(SimpleNamespace(csrf_token=token, typed_language="en")):
            assert f'name="csrf_token" value="{token}"' in page.render()
    with pytest.raises(LookupError):
        page.render()


def test_a_table_heads_its_columns_and_keeps_peoples_text_as_text(templates):
    page = '{% call table("T", columns=[typed, none, num("A", "B"), ""]) %}<tr></tr>{% endcall %}'
    assert (
        '<tr><th scope="col">&lt;th&gt;</th><th scope="col" class="num">A</th>'
        '<th scope="col" class="num">B</th><td></td></tr></thead>\n<tbody><tr></tr></tbody>'
    ) in templates.from_string(page).render(typed="<th>")


def test_no_value_given_to_a_page_hides_a_shared_macro(templates):
    macros = {each.name for each in templates.globals.values() if type(each) is Macro}
    given = {
        keyword.arg
        for path in Path(app.web.__file__).parent.rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and getattr(call.func, "attr", None) == "page"
        for keyword in call.keywords
    }
    assert given
    assert not given & macros
