"""One file for many sites."""

import pytest
from sqlalchemy import func, select

from app.domain.declarations.entries import to_balance
from app.domain.errors import InputError
from app.records.declarations.drafts.draft import draft_rows, open_draft
from app.records.declarations.drafts.whole_balances import replace_balances
from app.records.tables.declarations import Declaration, DraftBalance
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.worksheets import PAINT, worksheets
from tests.support.world import OTHER_SITE, SITE, YEAR

HEADERS = "facility_id,year,snap,unit,I1,O6\n"
ROW = f"{SITE},{YEAR},060108,kg"
FORM = "/declarations/1/balances/1"


@pytest.fixture
def upload(world, visitor):
    def send(content):
        content = content.encode() if isinstance(content, str) else content
        page = visitor(world.operator).get("/uploads")
        return page.submit("Check the file", files={"file": ("plans.csv", content)})

    return send


def drafted(world):
    with world.database.reading() as db:
        rows = db.scalars(select(DraftBalance).order_by(DraftBalance.id))
        return [to_balance(row.entries.values) for row in rows]


def with_products(world, *products, typed=None):
    world.draft(typed or balance())
    with world.database.writing() as db:
        db.get(DraftBalance, 1).worksheets = worksheets(products=products)


def test_a_preview_shows_old_and_new_and_only_its_confirmation_saves(world, upload):
    world.add_site("B")
    world.draft(balance(I1=80_000, O1=5_000, O6=9_000))

    preview = upload(f"{HEADERS}{ROW},90000,\nB,{YEAR},060108,t,12,20\n")

    assert preview.texts(".stats")[0] == "New 1 Changed 1 Unchanged 0 Refused 0"
    assert [change.split()[-1] for change in preview.texts("[data-change]")][1] == "Cleared"
    assert "80,000 kg 90,000 kg" in preview.text
    assert preview.soup.select("[data-code=outputs-exceed-input]")
    assert drafted(world) == [balance(I1=80_000, O1=5_000, O6=9_000)]
    assert "2 drafts are saved" in preview.submit("Save 2 drafts").text
    assert drafted(world) == [balance(I1=90_000, O1=5_000), balance(I1=12_000, O6=20_000)]


def test_every_refused_row_is_listed_and_nothing_is_saved(world, visitor, upload):
    world.approved(balance(I1=100), year=YEAR - 1)
    rows = [
        f"{ROW},500,",
        f"{ROW},600,",
        f"{OTHER_SITE},{YEAR},060108,kg,1,",
        f"{SITE},{YEAR + 1},060108,kg,1,",
        f"{SITE},{YEAR - 1},060108,kg,101,",
        f"{SITE},{YEAR - 1},060108,kg,100,",
    ]

    page = upload(HEADERS + "\n".join(rows))
    forced = visitor(world.operator).post("/uploads", {"kept": page.value("kept"), "seen": "any"})

    assert page.texts("[data-fault] th") == [
        "row 3, column C (snap)",
        "row 4, column A (facility_id)",
        "row 5, column B (year)",
        "row 6, column B (year)",
    ]
    assert "Print works" not in page.text
    assert forced.status == 422
    with world.database.reading() as db:
        assert db.scalar(select(func.count()).where(Declaration.year == YEAR)) == 0


def test_an_edit_made_after_the_preview_is_not_overwritten(world, visitor, upload):
    world.draft(balance(I1=80_000))
    preview = upload(f"{HEADERS}{ROW},90000,\n")
    visitor(world.preparer).get(FORM).submit("Recalculate", {"I1": "85000"})

    again = preview.submit("Save 1 draft")

    assert "changed since the preview" in again.errors[0]
    assert "85,000 kg 90,000 kg" in again.text
    assert drafted(world) == [balance(I1=85_000)]


@pytest.mark.once
def test_a_form_left_open_during_an_upload_gets_a_conflict(world, visitor, upload):
    world.draft(balance(I1=80_000))
    form = visitor(world.preparer).get(FORM)
    upload(f"{HEADERS}{ROW},90000,\n").submit("Save 1 draft")

    assert "Yours: 85,000 kg Theirs: 90,000 kg" in form.submit("Recalculate", {"I1": "85000"}).text


@pytest.mark.parametrize("button", ["Download XLSX", "Download CSV"])
def test_an_untouched_template_changes_nothing(world, visitor, upload, button):
    with_products(world, PAINT, typed=balance(I1=5, O6="9000.125", installation="Line 1"))
    world.add_site("B")
    world.approved(balance("060101", I1=100), site="B", year=YEAR - 1)
    world.add_site("C")

    template = visitor(world.operator).get("/uploads").submit(button, {"unit": "t"}).response
    page = upload(template.content)

    assert "Unchanged 1 Refused 0 2 rows have no figures" in page.text
    assert "This file changes nothing" in page.text
    assert ("B,B,2019,060101," in template.text) == ("CSV" in button)


@pytest.mark.once
def test_a_blank_row_does_not_wipe_a_draft(world, upload):
    world.draft(balance(I1=80_000))

    assert "This file changes nothing" in upload(f"{HEADERS}{ROW},,\n").text


@pytest.mark.once
def test_a_file_may_not_contradict_a_worksheet(world, upload):
    with_products(world, PAINT)

    refused, agreed = upload(f"{HEADERS}{ROW},31000,50\n"), upload(f"{HEADERS}{ROW},30000,50\n")

    assert "comes from a worksheet, which gives 30,000 kg" in refused.texts("[data-fault]")[0]
    assert "The worksheets still count for I1." in agreed.text
    assert "Total emissions: 29,950 kg" in agreed.text


@pytest.mark.once
def test_rows_only_carried_over_give_way_to_a_files_total(world, upload):
    with_products(world, {"name": "Paint", "unit": "kg", "solvent_pct": 50})

    preview = upload(f"{HEADERS}{ROW},31000,\n")

    assert "“Products” has no figures for this year. Its rows are removed" in preview.text
    assert "Total emissions: 31,000 kg" in preview.text


def test_unit_and_decimal_mark_are_asked_for_without_choosing_the_file_again(world, upload):
    asked = upload(f"facility_id;year;snap;I1\n{SITE};{YEAR};60108;88,400\n")

    asked = asked.submit("Check the file", {"decimal_mark": "comma"})
    asked.submit("Check the file", {"unit": "t"}).submit("Save 1 draft")

    assert drafted(world) == [balance(I1=88_400)]


@pytest.mark.once
def test_a_kept_file_is_for_its_sender_alone(world, visitor, upload):
    token = upload(f"{HEADERS}{ROW},1,\n").value("kept")

    page = visitor(world.preparer).post("/uploads", {"kept": token})

    assert page.errors == ["The file is no longer kept. Choose it again."]


def test_replacing_keeps_a_balances_worksheets_and_removes_the_other_balances(world):
    with_products(world, PAINT)
    with world.database.writing() as db:
        declaration = open_draft(db, world.operator, 1)
        replace_balances(db, world.operator, declaration, [balance(), balance("060101", I1=1)])
        replace_balances(db, world.operator, declaration, [balance(O6=7), balance("060102", I1=2)])

        assert draft_rows(db, declaration)[0].worksheets == worksheets(products=[PAINT])
        with pytest.raises(InputError):
            replace_balances(db, world.operator, declaration, [balance(I1=1)])

    assert drafted(world) == [balance(O6=7), balance("060102", I1=2)]


def test_an_id_beside_the_name_of_another_of_ones_sites_is_refused(world, upload):
    world.add_site("B")
    with world.database.writing() as db:
        db.get(Facility, "B").name = "Second works"

    page = upload(f"facility_name,{HEADERS}Second works,{ROW},900,")

    assert "“Second works” is the name of B" in page.text
    assert "Save 1 draft" in upload(f"facility_name,{HEADERS}Our paint shop,{ROW},900,").text


def test_one_who_saves_after_a_colleague_made_a_nil_return_is_told_so(world, visitor):
    world.draft(balance(I1=80_000))
    form = visitor(world.operator).get(FORM)
    with world.database.writing() as db:
        db.get(Declaration, 1).nil_reason = "Closed in 2018"

    assert "now a nil return" in form.submit("Save and continue", {"O6": "900"}).text


@pytest.mark.once
def test_the_preview_names_a_part_of_the_year_and_still_saves(upload):
    preview = upload(f"{HEADERS.strip()},Period\n{ROW},4000,500,Jan-Jun\n")

    assert "“Period” says “Jan-Jun” in row 2" in preview.texts(".callout-warning")[0]
    assert "1 draft is saved" in preview.submit("Save 1 draft").text
