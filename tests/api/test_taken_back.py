"""What is taken back leaves a trace: a statement, a revision, a colleague's answer, an area."""

import pytest

from app.records.accounts.accounts import create_account
from app.records.declarations.taking_back import withdraw_revision
from app.records.roles import Role
from app.records.tables.facilities import Area
from tests.support.builders import balance
from tests.support.documents import pdf_text
from tests.support.frozen_country import Country
from tests.support.world import YEAR

pytestmark = pytest.mark.once


def coil(**fields):
    """8 % is fugitive, against 5 % for a new installation and 10 % for an existing one."""
    return balance("060105", ied_activity=7, I1=100_000, O1=0, O5=92_000, **fields)


def withdrawn(world):
    world.submitted(coil())
    with world.database.writing() as db:
        withdraw_revision(db, world.operator, 1, number=1, reason="A slip.")


def test_a_statement_changed_after_a_withdrawal_is_asked_on_pages_alone(world, visitor, api):
    withdrawn(world)
    world.draft(coil(existing=True))
    answers = visitor(world.operator).get("/declarations/1/answers")
    assert "Give a reason for 1 warning" in answers.text

    script = api(world.operator)
    script("GET", "/declarations/1/draft")
    [signed] = script("POST", "/declarations/1/draft/signature", {"certified": True})["balances"]
    [finding] = [x for x in signed["findings"] if x["code"] == "statement-changed"]
    assert finding["reason"] is None
    assert "Since revision 1" in visitor(world.inspector).get("/declarations/1").text


def test_only_the_withdrawn_revision_says_so_in_its_pdf(world, visitor, api):
    withdrawn(world)
    world.submitted(coil())
    path = "/declarations/1/revisions/{}/pdf".format
    for pdf in (
        visitor(world.operator).get(path(1)).response.content,
        api(world.inspector)("GET", path(1)),
    ):
        assert "The operator withdrew this revision" in pdf_text(pdf)
    assert "withdr" not in pdf_text(api(world.inspector)("GET", path(2))).lower()


def test_a_script_replaces_a_colleagues_answer_only_once_it_has_read_it(world, api):
    Country(world)
    with world.database.writing() as db:
        other = create_account(db, None, email="b@example.org", name="B", roles=[Role.AGENCY]).actor
    first, second, path = api(world.agency), api(other), f"/inventories/{YEAR}"
    doubt = first("GET", path)["doubts"][0]

    def answer(who, reason, status=200, **more):
        sent = {"key": doubt["key"], "figures": doubt["figures"], "reason": reason, **more}
        who("PUT", f"{path}/answers", sent, status=status)
        [now] = [
            x["answer"] for x in who("GET", path)["answered_doubts"] if x["key"] == doubt["key"]
        ]
        return now["reason"]

    assert answer(first, "One.") == "One."
    assert answer(first, "Two.") == "Two."
    assert answer(second, "Three.", 409) == answer(second, "", 409) == "Two."
    assert answer(second, "Three.", 409, was="One.") == "Two."
    assert answer(second, "Three.", was="Two.") == "Three."


def test_a_published_year_lists_the_areas_that_it_was_frozen_with_and_no_other(world, visitor):
    country = Country(world)
    country.file("CAR", "COIL", "B2", "B3", year=YEAR - 1)
    country.set_national(1000, year=YEAR - 1)
    with world.database.writing() as db:
        db.add(Area(code="X", name="Slipshire"))
    country.publish(country.freeze("Before", year=YEAR - 1))

    asked = visitor(world.admin).get("/admin/areas/X/deletion")
    assert f"What is published for {YEAR - 1} keeps this area" in asked.text
    asked.submit("Delete it")
    country.publish(country.freeze("After"))

    for path in ("/public/areas", "/public/rankings"):
        assert "Slipshire" in visitor().get(f"{path}?year={YEAR - 1}").response.text
        assert "Slipshire" not in visitor().get(path).response.text
