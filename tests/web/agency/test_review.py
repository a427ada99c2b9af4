"""The review, and what follows from it up to the public register."""

import pytest

from app.domain.register import AreaRecord
from app.records.facilities.areas import change_area
from app.records.facilities.register import close_facility
from app.records.imports.balances import import_balances
from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.review.decisions import approve
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.frozen_country import Country
from tests.support.inventories import statistic
from tests.support.random_countries import random_country
from tests.support.world import SITE

pytestmark = pytest.mark.once
REVIEW = "/inventory/2019/review"


@pytest.fixture
def country(world):
    return Country(world)


def listed(page):
    return {
        x["data-doubt"]: x["id"].removeprefix("doubt-") for x in page.soup.select("[data-doubt]")
    }


def open_doubts(page):
    return len(page.soup.select("[data-doubt] .tag-warning"))


def test_an_answer_lapses_with_its_figure_and_is_frozen_as_it_stood(agency, country):
    page = agency.get(REVIEW)
    field = f"reason-{listed(page)['thin-reduction-factor']}"
    before = open_doubts(page)
    answered = page.submit("Save the answers", {field: "All <b>three</b> are typical."})
    assert open_doubts(answered) == before - 1
    frozen = answered.submit("Freeze", {"name": "First"})

    country.set_national(1100)
    assert open_doubts(agency.get(REVIEW)) == before
    late = answered.submit("Save the answers", {field: "Still typical."})
    assert ("have changed" in late.errors[0], late.value(field)) == (True, "Still typical.")
    assert open_doubts(late.submit("Save the answers")) == before - 1

    frozen = agency.get(frozen.path)
    assert "All <b>three</b> are typical." in frozen.text
    assert "gives the same figures" in frozen.submit("Check and recompute").response.text
    assert solvent_ledger("verify").exit_code == 0


def test_a_page_that_was_left_open_does_not_wipe_a_colleagues_answer(agency, country):
    stale = agency.get(REVIEW)
    field = f"reason-{listed(stale)['thin-reduction-factor']}"
    answered = agency.get(REVIEW).submit("Save the answers", {field: "Typical."})
    assert stale.submit("Save the answers").value(field) == "Typical."
    assert answered.submit("Save the answers", {field: ""}).value(field) == ""


def test_a_colleagues_answer_is_shown_before_another_replaces_it(agency, country):
    stale = agency.get(REVIEW)
    field = f"reason-{listed(stale)['thin-reduction-factor']}"
    agency.get(REVIEW).submit("Save the answers", {field: "Theirs."})
    refused = stale.submit("Save the answers", {field: "Mine."})
    assert (refused.status, refused.value(field)) == (409, "Mine.")
    assert "Theirs." in refused.text
    assert agency.get(REVIEW).value(field) == "Theirs."
    refused.submit("Save the answers")
    assert agency.get(REVIEW).value(field) == "Mine."


def test_a_gap_is_accepted_with_a_reason_in_a_copy_of_a_shipped_plan(agency):
    page = agency.get(REVIEW)
    assert page.submit("Accept the gap", {"codes": "060202"}).errors
    page = page.submit("Accept the gap", {"codes": "060202", "reason": "No laundry uses solvent."})
    assert "france-copy-1" in page.text
    assert "Dry cleaning (060202), not estimated: No laundry uses solvent." in page.texts(
        "#gaps li"
    )
    assert not any("2D3f" in each for each in page.texts("#missing li"))
    assert "The total leaves out accepted gaps." in page.texts("#freeze .callout p")


def test_a_stopped_site_stays_stopped_in_later_years_until_that_is_undone(agency, country):
    country.file("GONE", year=2017, like="CAR")

    def is_missing(year):
        return "GONE" in "".join(agency.get(f"/inventory/{year}/review").texts("#missing li"))

    page = agency.get("/inventory/2019/sectors/060101")
    assert page.submit("Mark as stopped", {"activities": "060101 GONE"}).errors
    page = page.submit("Mark as stopped", {"activities": "060101 GONE", "reason": "Pulled down."})
    assert [is_missing(year) for year in (2018, 2019, 2020)] == [True, False, False]
    frozen = agency.get(f"/frozen/{country.freeze()}")
    page.submit("It has not stopped")
    assert is_missing(2020)
    assert "gives the same figures" in frozen.submit("Check and recompute").response.text


def test_a_site_that_closed_is_not_missing_after_its_last_year(agency, country, world):
    country.file("GONE", year=2017, like="CAR")
    with world.database.writing() as db:
        close_facility(db, world.admin, "GONE", closed_on=db.today.replace(2018, 3, 1))
    pages = (agency.get(f"/inventory/{year}/sectors/060101") for year in (2018, 2019))
    assert ["GONE" in page.text for page in pages] == [True, False]


def test_the_review_carries_missing_sites(agency, country):
    country.file("GONE", year=2017, like="CAR")
    page = agency.get(REVIEW).submit("Carry all forward")
    # It emits 180 t, and takes 300 t × 0.86 out of the remainder.
    assert (page.path, page.texts(".answer strong")[0]) == (REVIEW, "512 t")


def test_an_approved_slip_is_in_doubt_with_both_reasons_and_a_waiting_one_is_outstanding(
    agency, world
):
    world.approved(balance("060101", I1=50_000, O6=8_000), year=2018)
    declaration_id = world.submitted(balance("060101", I1=50_000_000, O6=8_000_000))
    [waiting] = agency.get(REVIEW).texts("[data-doubt=filings-outstanding]")
    assert "from 0 t to about 42,000 t" in waiting
    with world.database.writing() as db:
        approve(db, world.inspector, declaration_id, number=1, comment="I saw the new plant.")

    page = agency.get(REVIEW)
    [doubt] = page.texts("[data-doubt=site-in-doubt]")
    for part in ("42.0 kt", SITE, "Checked against invoices.", "I saw the new plant."):
        assert part in doubt
    assert "filings-outstanding" not in listed(page)
    assert page.follow("Open the declaration").status == 200
    assert page.follow("See what changed since 2018").status == 200


def test_a_statistic_is_checked_as_it_is_typed_and_as_it_is_uploaded(agency, country):
    country.set_national(900, year=2018)
    typed = agency.get("/inventory/2019/statistics").submit(
        "Save the statistics", {"value-industrial_paint_solvent": "1000000"}
    )
    assert "unit slip" in typed.texts(".series-warning")[0]
    assert next(iter(listed(agency.get(REVIEW)))) in ("statistic-jump", "thin-reduction-factor")

    rows = b"year,series,value,unit,source\n2019,industrial_paint_solvent,1,t,Survey\n"
    form = agency.get("/inventory/statistics/upload")
    button = form.texts("main button")[0]
    assert "unit slip" in form.submit(button, files={"file": ("s.csv", rows)}).text


def test_thresholds_hold_from_their_year_on(agency, country):
    form = agency.get(REVIEW).follow("Thresholds")
    assert form.submit("Save the thresholds", {"jump_factor": "0.5"}).errors
    page = form.submit("Save the thresholds", {"fewest_sites": "3", "largest_site_pct": "60"})
    assert "thin-reduction-factor" not in listed(page)
    forms = (agency.get(f"/inventory/{year}/review/thresholds") for year in (2018, 2020))
    assert [each.value("fewest_sites") for each in forms] == ["5", "3"]


def test_publishing_and_annex_i_need_a_yes_that_names_what_is_open(agency, country, visitor):
    frozen_id = country.freeze()
    preview = agency.get("/frozen/annex-i").submit("Show the changes")
    publishing = agency.get(f"/frozen/{frozen_id}/publication")
    for page, button in ((preview, "Download the workbook"), (publishing, "Publish 2019")):
        refused = page.submit(button)
        assert "2019 is incomplete in 2D3a, 2D3d" in refused.errors[0]
        assert "open doubt" in refused.text
        assert "Nothing has been published yet" in visitor().get("/public").text
        assert refused.submit(button, {"accept_open": "yes"}).errors == []
    assert "In doubt" in visitor().get("/public").text


def test_the_chart_of_the_years_marks_one_in_doubt(agency, country):
    assert "(in doubt)" in agency.get("/inventory/2019/sectors/060108").response.text


def to_do(agency):
    return agency.get("/inventory/2019").texts("#to-do h2, #to-do li:has(.tag-warning) a")


def test_the_first_page_lists_what_the_review_holds(agency, country):
    assert open_doubts(agency.get(REVIEW)) == 1
    # The plan covers a part of one category, and none of the other seven.
    assert to_do(agency)[1:] == [
        "8 sources are incomplete or not estimated",
        "1 doubt needs an answer",
    ]
    _, lacking, doubts = agency.get("/inventory/2019").texts("#to-do li")
    assert ("This blocks Annex I" in lacking, lacking.endswith("Blocks")) == (True, True)
    assert ("This blocks nothing" in doubts, doubts.endswith("To do")) == (True, True)


def test_the_first_page_says_that_a_year_with_no_figure_cannot_be_frozen(agency):
    assert "This blocks freezing" in agency.get("/inventory/2018").texts("#to-do li")[0]


def test_the_areas_show_that_a_first_population_is_in_thousands(agency, world):
    with world.database.writing() as db:
        change_area(db, world.admin, AreaRecord(code="N", name="North", population=2_600_000))
        use_plan(db, None, "tier-1")
        save_statistics(db, None, [statistic("population", 67_000, "persons")])
    assert "areas add up to 2,600,000" in agency.get(REVIEW).text


def test_a_year_is_ready_only_while_nothing_is_open_or_waiting(agency, world):
    calm = random_country(0)
    with world.database.writing() as db:
        import_balances(db, None, calm.rows, source="test")
        save_statistics(db, None, calm.statistics)
        use_plan(db, None, add_plan(db, None, name="calm", text=calm.plan_text).key)
    assert to_do(agency) == ["Ready to freeze and submit"]
    world.submitted(balance("060101", I1=50, O6=8))
    assert to_do(agency)[:2] == ["This total is not final.", "1 declaration waits for approval"]
