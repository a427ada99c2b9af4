"""An admin adds a language with a file, and no change to the code."""

import io
from contextlib import closing

import openpyxl
import pytest

from app.domain.messages import msg
from app.formats.tables.writer import Sheet, write_xlsx
from app.language import catalogue
from app.language.catalogue import Language
from app.language.po_files import read_po
from app.language.wording import Wording
from app.records import languages
from app.records.database import Database
from app.records.mail.letters import write_letter
from app.records.tables.accounts import Account
from app.records.tables.mail import Mail
from app.records.upkeep.backup import restore_backup, write_backup
from app.settings import Settings
from tests.support.pages import form_fields
from tests.support.pseudo import po_file

SIGN_IN = 'msgid "Sign in"\nmsgstr "%s"\n'
GERMAN = {"Accept-Language": "de-AT,en;q=0.5"}


def as_another_worker():
    catalogue.set_added_files({})
    languages._parsed.clear()


@pytest.fixture(autouse=True)
def _leave_no_language_behind():
    yield
    as_another_worker()


@pytest.fixture
def upload(visitor, world):
    def send(content):
        page = visitor(world.admin).get("/admin/languages")
        return page.submit("Check and use the file", files={"file": ("any.po", content)})

    return send


def sign_in_page(visitor):
    stranger = visitor()
    stranger.client.headers.update(GERMAN)
    return stranger.get("/login")


def test_a_language_is_added_replaced_and_removed_for_every_worker(visitor, world, upload):
    admin = visitor(world.admin)
    page = admin.get("/admin/languages").submit("Download the template", {"code": "de"})
    template = page.response.content
    filled = template.replace((SIGN_IN % "").encode(), (SIGN_IN % "Anmelden").encode())
    assert "Deutsch is in use. Texts translated: 1 of" in upload(filled).text

    as_another_worker()
    page = sign_in_page(visitor)
    assert (page.soup.html["lang"], page.heading) == ("de", "Anmelden")
    assert "Forgotten your password?" in page.text

    upload(po_file(SIGN_IN % "Einloggen"))
    assert sign_in_page(visitor).heading == "Einloggen"
    again = admin.get("/admin/languages").follow("Download Deutsch").response.content
    assert read_po(again).translations == {"Sign in": ("Einloggen",)}

    operator = visitor(world.operator)
    operator.get("/account").submit("Deutsch")
    assert operator.get("/account").value("own_language") == "de"
    admin.get("/admin/languages").follow("Remove").submit("Remove the file")
    assert operator.get("/account").soup.html["lang"] == "en"
    assert operator.post("/language", {"chosen": "de"}).status == 422


@pytest.mark.once
def test_a_faulty_file_changes_nothing_and_each_line_is_named(visitor, upload):
    upload(po_file(SIGN_IN % "Anmelden"))
    page = upload(po_file(SIGN_IN % "{visit.settings}" + 'msgid "Page {number}"\nmsgstr "Seite"'))
    assert page.status == 422
    assert [text[:7] for text in page.texts(".panel li")] == ["Line 6:", "Line 8:"]
    assert sign_in_page(visitor).heading == "Anmelden"


@pytest.mark.once
def test_a_file_that_gives_no_language_is_refused(upload):
    for content, said in [
        (b"", "names no language"),
        (b"PK\x03\x04\xff", "not UTF-8"),
        (b"year,value\n2019,3", "Line 1: This line cannot be read"),
        (po_file(SIGN_IN % "x", "xx"), "“xx” is not a known language code"),
        (po_file('msgid "Of another program"\nmsgstr "x"'), "translates none"),
        (po_file("#" * 4_000_000), "at most 4 MB"),
    ]:
        assert said in upload(content).errors[0]


@pytest.mark.once
def test_a_file_for_a_shipped_language_changes_only_what_it_has(visitor, upload):
    upload(po_file(SIGN_IN % "Entrer", "fr"))
    page = visitor().get("/login").submit("Français")
    assert page.heading == "Entrer"
    assert "Mot de passe" in page.text
    assert Wording(Language.FRENCH).for_reading_back.text(msg("Sign in")) == "Se connecter"


@pytest.mark.once
def test_a_form_is_read_in_its_own_language_after_that_has_gone(visitor, world):
    form = visitor(world.admin).get("/campaigns/2019/settings")
    form.submit("Save", {"language": "de", "filing_consumption_g": "12,500"})
    saved = visitor(world.admin).get("/campaigns/2019/settings")
    assert saved.value("filing_consumption_g") == "12.5"


@pytest.mark.once
def test_a_translation_stays_text_in_a_page_and_in_mail(visitor, world, database, upload):
    hostile = "<b>x</b>\\nBcc: a@example.org"
    upload(po_file(SIGN_IN % hostile))
    assert sign_in_page(visitor).heading == "<b>x</b> Bcc: a@example.org"
    with database.reading() as db:
        reader = db.get(Account, world.operator.id)
        reader.language = Language("de")
        text = msg("Sign in")
        mail = Mail(key="k", subject=text, body=text, path="/", created_at=db.now)
        letter = write_letter(mail, reader, db.settings, db.installation)
    assert (letter["Subject"], letter["Bcc"]) == ("<b>x</b> Bcc: a@example.org", None)
    assert (letter["Content-Language"], letter.get_content_type()) == ("de", "text/plain")


@pytest.mark.once
def test_the_api_speaks_it_too(client, upload):
    missing = "This does not exist, or your account has no access to it."
    upload(po_file(f'msgid "{missing}"\nmsgstr "Nicht da."'))
    as_another_worker()
    reply = client.get("/api/v1/public/inventories/1999", headers=GERMAN)
    assert (reply.headers["Content-Language"], reply.json()["detail"]) == ("de", "Nicht da.")


def test_two_sheets_whose_translations_start_alike_are_both_written():
    names = ("Emissionen nach Sektor und Jahr (t)", "Emissionen nach Sektor und Jahr (kg)")
    content = write_xlsx(Sheet(name, [name], []) for name in names)
    assert tuple(x["A1"].value for x in openpyxl.load_workbook(io.BytesIO(content))) == names


@pytest.mark.once
def test_a_trial_in_the_address_keeps_its_meaning_in_another_language(visitor, world):
    page = visitor(world.agency).get("/campaigns/2019").follow("Check thresholds")
    typed = form_fields(page.soup.select_one("main form:not([method])")) | {"trend_factor": "1.625"}
    page.submit("Français")
    french = page.client.get(page.path, params=typed)
    assert (french.status_code, 'lang="fr"' in french.text) == (200, True)
    assert "error-summary" not in french.text


def test_a_backup_holds_it(database, upload, tmp_path):
    upload(po_file(SIGN_IN % "Anmelden"))
    write_backup(database, backup := io.BytesIO())
    as_another_worker()
    with closing(Database(Settings(data_dir=tmp_path / "other", database_url=None))) as other:
        restore_backup(other, backup, replace=False)
        with other.reading() as db:
            languages.load_languages(db)
    assert Wording(Language("de")).text(msg("Sign in")) == "Anmelden"
