import csv
import io

import openpyxl
import pytest

from app.records.inventories.compiling import compile_year
from app.records.upkeep.verification import find_alterations
from tests.support.submissions import FIRST, YEARS, Series
from tests.support.world import YEAR

THIN = '[data-doubt="thin-reduction-factor"]'
YES = {"accept_open": "yes"}
pytestmark = pytest.mark.once


@pytest.fixture
def country(world):
    return Series(world)


@pytest.fixture
def agency(country, visitor):
    return visitor(country.agency)


def review(agency):
    return agency.get("/frozen").follow("Submissions").submit("Review these years")


def box(page, which=0):
    return page.soup.select(f"{THIN} textarea")[which]["name"]


def thin_answers(country):
    with country.database.reading() as db:
        years = [compile_year(db, None, year=year).doubts for year in YEARS]
    thin = [next(x for x in doubts if x.code == "thin-reduction-factor") for doubts in years]
    return [each.answer and each.answer.reason for each in thin]


def rows(page):
    return list(csv.DictReader(io.StringIO(page.response.content.decode("utf-8-sig"))))


def test_a_doubt_of_every_year_is_one_question_and_a_year_can_be_left_out(country, agency):
    page = review(agency)
    assert page.heading == f"Review of {FIRST} to {YEAR}"
    assert len(page.texts(THIN)) == 1
    name = box(page)
    page = page.submit(
        "Save the answers", {name: "Few <b>sites</b>", name.replace("reason", "apart"): YEAR}
    )
    assert thin_answers(country) == ["Few <b>sites</b>", "Few <b>sites</b>", None]
    assert ["Open doubt" in each for each in page.texts(THIN)] == [True, False]
    page = page.submit("Save the answers", {box(page): "Three", box(page, 1): ""})
    assert thin_answers(country) == [None, None, "Three"]


def test_nobody_answers_for_figures_that_came_later_and_what_was_typed_is_kept(country, agency):
    page = review(agency)
    country.file("B3", like="B2", year=FIRST)
    refused = page.submit("Save the answers", {box(page): "Few sites"})
    assert (refused.status, refused.value(box(page))) == (409, "Few sites")
    assert thin_answers(country) == [None] * 3
    refused.submit("Save the answers")
    assert thin_answers(country) == ["Few sites"] * 3


def test_an_answer_whose_doubt_a_colleague_took_is_shown_again(agency):
    mine, theirs = review(agency), review(agency)
    theirs.submit("Save the answers", {box(theirs): "Theirs"})
    page = mine.submit("Save the answers", {box(mine): "Mine"})
    assert "Somebody has changed the answer" in page.errors[0]
    assert "Theirs" in page.text
    assert "Mine" in page.texts(".callout-note")[0]


def test_a_gap_is_accepted_for_every_year_at_once(country, agency):
    review(agency).submit("Accept the gap", {"codes": "060202", "reason": "No data."})
    with country.database.reading() as db:
        assert all(compile_year(db, None, year=year).category("2D3f").gaps for year in YEARS)
    page, said = review(agency), "The total leaves out accepted gaps."
    assert page.texts("p.answer")[0].endswith(said)
    assert said in page.texts("#freeze .callout p")
    assert said in page.submit("Freeze", {"name": "February"}).text


def test_years_without_a_figure_are_named_and_offer_no_freezing(agency):
    page = agency.get(f"/submissions/review?first_year={FIRST - 2}")
    assert f"There is no figure for {FIRST - 2} and {FIRST - 1}." in page.text
    assert not page.texts("#freeze")
    backwards = agency.get(f"/submissions/review?first_year={YEAR}&last_year={FIRST}")
    assert backwards.errors == ["The last year cannot come before the first."]


def test_a_submission_is_frozen_compared_and_exported(country, agency):
    refused = review(agency).submit("Freeze", {"note": "Kept"})
    assert (len(refused.errors), refused.value("note")) == (1, "Kept")
    first = refused.submit("Freeze", {"name": "February"})
    assert (first.heading, first.texts("tbody .num")[-3:]) == (
        "February",
        ["590", *["598"] * 2],
    )
    assert "No earlier submission" in first.follow("Recalculations").text
    assert first.follow(str(YEAR)).follow("Its submission").path == first.path

    country.correct()
    second = review(agency).submit("Freeze", {"name": "March"})
    listed = agency.get("/frozen").texts("tbody th a")
    assert listed == [f"{year}: March (S2)" for year in (YEAR, YEAR - 1, YEAR - 2)]
    compared = second.follow("Recalculations")
    assert "1 year differs from “February”" in compared.text
    assert compared.texts(".causes thead th")[2] == "Corrected declarations"
    assert compared.texts(".causes tbody td") == ["590.0", "+10.0", "600.0", "+10.0"]
    table = rows(compared.follow("CSV"))
    moved = [(x["year"], x["code"]) for x in table if float(x["corrected_declarations_t"]) == 10]
    assert moved == [(str(YEAR), ""), (str(YEAR), "2D3d"), (str(YEAR), "060108")]

    totals = [x for x in rows(second.follow("Downloads").follow("CSV NFR")) if x["nfr"] == "total"]
    assert [round(float(x["emissions_t"])) for x in totals] == [598, 598, 600]
    assert len(rows(second.follow("Downloads").follow("CSV Approved balances"))) == 4 + 4 + 5


def test_annex_i_has_every_year_says_like_things_once_and_asks_for_a_yes(country, agency):
    page = agency.get(f"/submissions/{country.submit().id}/annex-i")
    preview = page.submit("Show the changes", {"allow_incomplete": "yes"})
    assert preview.text.count(f"(2D3d) in {FIRST} to {YEAR}: It is incomplete") == 1
    refused = preview.submit("Download the workbook")
    assert "are incomplete. Tick the box" in refused.errors[0]
    content = refused.submit("Download the workbook", YES).response.content
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == list(map(str, YEARS))
    assert [x["F85"].value for x in book] == pytest.approx([0.598333333, 0.598333333, 0.59])
    assert [x["AK85"].value for x in book] == [1, 1, 1]

    del book[str(FIRST)]
    book[str(YEAR)]["F85"] = 9
    book.save(own := io.BytesIO())
    files = {"file": ("ours.xlsx", own.getvalue())}
    preview = page.submit("Show the changes", {"allow_incomplete": "yes"}, files=files)
    assert (preview.heading, f"no sheet named {FIRST}" in preview.text) == ("1 cell changes", True)
    disposition = preview.submit("Download the workbook", YES).response.headers
    assert "ours-filled.xlsx" in disposition["content-disposition"]
    assert "not an XLSX" in page.submit("Show the changes", files={"file": ("a", b"a")}).errors[0]


def test_publishing_asks_what_a_single_year_would_and_takes_every_year(country, agency, client):
    def public():
        return [each["year"] for each in client.get("/api/v1/public/inventories").json()["items"]]

    country.publish(country.freeze(year=FIRST))
    page = agency.get(f"/submissions/{country.submit().id}/publication")
    assert "Tick the box" in page.submit("Publish the submission").errors[0]
    refused = page.submit("Publish the submission", YES)
    assert (f"{FIRST} has been published before" in refused.errors[0], public()) == (True, [FIRST])
    assert refused.soup.select_one(".callout a[href*=compare]")["href"].endswith("before=1&after=2")
    page = refused.submit("Publish the submission", {"accept_difference": "yes"})
    assert sorted(public()) == list(YEARS)
    with country.database.reading() as db:
        assert list(find_alterations(db)) == []
    page.submit("Withdraw")
    assert public() == []


def test_missing_sites_are_carried_in_all_their_years_at_once(country, agency):
    country.file("B2", year=YEAR + 2)
    for year in (YEAR + 1, YEAR + 2):
        country.set_national(1000, year=year)
    page = agency.get(f"/submissions/review?first_year={FIRST}&last_year={YEAR + 2}")
    page = page.submit("Carry all forward (060101)")
    assert f"carried forward for {YEAR + 1} and {YEAR + 2}." in page.text
    with country.database.reading() as db:
        cars = [compile_year(db, None, year=YEAR + n).sector("060101") for n in range(3)]
    assert [(x.emissions_t, x.complete, len(x.carried_facilities)) for x in cars] == [
        (180, True, 0),
        (180, True, 1),
        (180, True, 1),
    ]
