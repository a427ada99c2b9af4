from datetime import date

import pytest
from markupsafe import Markup

from app.domain.messages import Day, verbatim
from app.language.wording import ENGLISH
from app.web.templating import environment

HOSTILE = """<b a="1" b='2'>&"""
ESCAPED = "&lt;b a=&#34;1&#34; b=&#39;2&#39;&gt;&amp;"


class Text(str):
    pass


@pytest.mark.parametrize(
    "source",
    [
        "{{ value }}",
        "{% macro show(x) %}{{ x }}{% endmacro %}{{ show(value) }}",
        "{% set kept %}{{ value }}{% endset %}{{ kept }}",
        '{{ _("{text}", text=value) }}',
    ],
)
@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (HOSTILE, ESCAPED),
        (Text(HOSTILE), ESCAPED),
        (verbatim(HOSTILE), ESCAPED),
        (Markup("<b>&amp;</b>"), "<b>&amp;</b>"),
        (2019, "2019"),
        (Day(date(2019, 3, 1)), "1 March 2019"),
    ],
)
def test_a_value_is_escaped_once_unless_it_is_markup(source, value, printed):
    assert environment(ENGLISH).from_string(source).render(value=value) == printed


def test_constants_are_escaped_once_and_none_is_blank():
    template = environment(ENGLISH).from_string("<i>{{ '<&' }}{{ nothing }}{{ ['<'] }}</i>")

    assert template.render(nothing=None) == "<i>&lt;&amp;[&#39;&lt;&#39;]</i>"
