from decimal import Decimal

import pytest

from app.domain.inventory.options import Fill
from app.records.inventories.options import set_fill
from app.records.inventories.statistics import list_statistics, save_statistics
from tests.support.inventories import statistic

GRID, SAVE = "/inventory/statistics/grid?first=2017&last=2019", "Save the statistics"
CHECK, CONFIRM = "Check the pasted cells", "Save these figures"
PVC = "value-pvc_sales-"


def stored(world):
    with world.database.reading() as db:
        return {(each.series, each.year): each.value for each in list_statistics(db)}


def store(world, *statistics):
    with world.database.writing() as db:
        save_statistics(db, None, statistics)


@pytest.mark.once
def test_36_pasted_years_are_saved_after_their_preview_and_the_whole_grid_can_be_sent(
    agency, world
):
    years = range(1990, 2026)
    block = (
        "\t"
        + "\t".join(map(str, years))
        + "\nPopulation\t"
        + "\t".join(f"5 00{x % 10} 000" for x in years)
    )
    preview = agency.get(GRID).submit(CHECK, {"pasted": block})
    assert "adds 36 figures, replaces 0 and" in preview.text
    assert "that of the grid is used: population (persons)" in preview.text
    assert stored(world) == {}
    grid = preview.submit(CONFIRM)
    assert stored(world)["population", 1993] == 5_003_000
    assert len(grid.soup.select("#statistics-grid input")) > 1_000
    assert "1 change is saved" in grid.submit(SAVE, {f"{PVC}1990": "0"}).text
    assert (len(stored(world)), stored(world)["pvc_sales", 1990]) == (37, 0)


@pytest.mark.once
def test_a_paste_saves_only_what_its_preview_showed(agency, world):
    start = {"first_series": "pvc_sales", "first_year": "2018"}
    asked = agency.get(GRID).submit(CHECK, {"pasted": "\t1,250"} | start)
    preview = asked.submit(CHECK, {"decimal_mark": "comma"})
    store(world, statistic("pvc_sales", 7))
    again = preview.submit(CONFIRM)
    assert "was 7 t" in again.text
    again.submit(CONFIRM)
    assert stored(world) == {("pvc_sales", 2019): Decimal("1.25")}


@pytest.mark.once
def test_a_pasted_unit_that_the_plan_cannot_use_is_refused_at_its_cell(agency):
    page = agency.get(GRID).submit(CHECK, {"pasted": "\t2019\npvc_sales (m2)\t5"})
    assert "row 2, column B" in page.errors[0]


@pytest.mark.once
def test_two_people_share_a_row_and_meet_only_in_one_cell(agency, world):
    store(world, statistic("pvc_sales", 10, year=2017))
    mine, theirs = agency.get(GRID), agency.get(GRID)
    theirs.submit(SAVE, {f"{PVC}2017": "11", f"{PVC}2018": "12"})
    refused = mine.submit(SAVE, {f"{PVC}2018": "13", f"{PVC}2019": "x"})
    refused = refused.submit(SAVE, {f"{PVC}2019": "14"})
    assert (refused.status, refused.value(f"{PVC}2018")) == (409, "13")
    assert "Now stored: 12" in refused.text
    saved = refused.submit(SAVE)
    assert list(stored(world).values()) == [11, 13, 14]
    saved.submit(SAVE, {f"{PVC}2018": ""})
    assert list(stored(world).values()) == [11, 14]


@pytest.mark.once
def test_a_row_marks_its_gaps_filled_years_and_doubts(agency, world):
    store(world, statistic("pvc_sales", 10, year=2017), statistic("pvc_sales", 1, "kt"))
    with world.database.writing() as db:
        set_fill(db, world.agency, year=2018, fill=Fill.INTERPOLATE)
    row = agency.get(GRID.replace("2017", "2016")).soup.select_one("[data-series=pvc_sales]")
    assert row.svg["aria-label"].endswith("Gaps: 1. Filled years: 1. In doubt: 1.")
    assert row.select_one(f"#{PVC}2018")["placeholder"] == "0.505°"


def test_a_series_lists_who_changed_what(agency, world):
    store(world, statistic("pvc_sales", 10), statistic("pvc1sales", 3), statistic("pvc_sales_x", 4))
    page = agency.get("/inventory/statistics/series/pvc_sales?first=2019&last=2019")
    page = page.submit(SAVE, {"value-2019": "12", "source-2019": "Customs"})
    rows = [[x.get_text() for x in row("td")][1:] for row in page.soup.select("[data-change]")]
    assert rows == [
        [world.agency.name, "2019", "10 t", "12 t (Customs)"],
        ["The command line", "2019", "–", "10 t"],
    ]
