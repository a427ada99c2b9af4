"""Car makers begin to file in 2019, with 120 t. Until then, paint × 500 g/kg stood in."""

import csv

import pytest

from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import Cause
from app.domain.inventory.rules import same_figures
from app.records.inventories.compiling import compile_year
from app.records.inventories.plans import add_plan, get_plan, plan_in_use, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import get_frozen, grounds_of, result_of
from app.records.publication.live import LiveYears
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.inventories import statistic
from tests.support.world import OTHER_SITE

PLAN = """
[[sector]]
snap = "060101"
last_year = 2018
method = "activity-factor"
activity = { series = "paint", factor = { value = 500, unit = "g/kg", source = "Survey" } }
[[sector]]
snap = "060101"
first_year = 2019
method = "facility-sum"
"""
PAINT_T = {2016: 260, 2017: 240, 2018: 220, 2019: 200}
JOIN = "/inventory/splices/2019?sector=060101&since=2016"


@pytest.fixture
def country(world):
    world.approved(balance("060101", I1=120_000))
    with world.database.writing() as db:
        use_plan(db, None, add_plan(db, None, name="ours", text=PLAN).key)
        save_statistics(db, None, [statistic("paint", t, year=x) for x, t in PAINT_T.items()])
    return world


def emitted_t(world, year):
    with world.database.reading() as db:
        return compile_year(db, None, year=year).sector("060101").emissions_t


@pytest.mark.once
@pytest.mark.parametrize(
    ("name", "previewed", "in_2017_t", "plan"),
    [
        ("Overlap", "fall by 9", 144, "ours"),
        ("Surrogate statistic", "fall by 9", 144, "ours-copy-1"),
        ("Interpolation", "fall by 3", 130 - 10 / 3, "ours"),
    ],
)
def test_the_way_that_is_chosen_gives_what_it_previewed(
    agency, country, name, previewed, in_2017_t, plan
):
    assert "Emissions rise by 9" in agency.get("/inventory/splices").text
    page = agency.get(JOIN)
    assert f"{name}: Emissions {previewed}" in page.text
    assert "already has" not in page.text
    done = page.submit(f"Write it in the plan {name}", {"reason": "Paint per car is steady."})
    assert "Every change of method is spliced" in done.text
    assert emitted_t(country, 2017) == pytest.approx(in_2017_t)
    assert "Paint per car is steady." in agency.get("/inventory/2017/sectors/060101").text
    with country.database.reading() as db:
        assert plan_in_use(db).key == plan
        assert get_plan(db, "ours").plan.sectors[0].activities
    assert page.submit("Write it in the plan Overlap").status == 409


@pytest.mark.once
def test_an_overlap_outlives_an_edit_of_its_entry_until_it_is_removed(agency, country):
    agency.get(JOIN).submit("Write it in the plan Overlap")
    assert "with the splice that the plan already has" in agency.get(JOIN).texts(".answer")[0]
    entry = "/inventory/plans/ours/sectors/1"
    agency.get(entry).submit("Save the entry", {"note": "Checked."})
    assert emitted_t(country, 2018) == pytest.approx(132)
    agency.get(entry).submit("Save the entry", {"unsplice": "yes"})
    assert emitted_t(country, 2018) == pytest.approx(110)


def test_files_the_database_and_a_frozen_year_agree_and_the_frozen_one_stays(
    agency, country, tmp_path
):
    agency.get(JOIN).submit("Write it in the plan Overlap")
    with country.database.writing() as db:
        frozen_id = freeze_inventory(db, country.agency, year=2018, name="First").id
        (tmp_path / "plan.toml").write_text(plan_in_use(db).text)
    (tmp_path / "sites.csv").write_text("facility_id,year,snap,unit,I1\nA,2019,060101,t,120\n")
    rows = "".join(f"{year},paint,{t},t\n" for year, t in PAINT_T.items())
    (tmp_path / "paint.csv").write_text(f"year,series,value,unit\n{rows}")
    printed = solvent_ledger(
        *("compile", tmp_path / "sites.csv", "--plan", tmp_path / "plan.toml", "--year", 2018),
        *("--statistics", tmp_path / "paint.csv", "--format", "json"),
    ).json()["sectors"][0]
    assert printed["emissions_t"] == emitted_t(country, 2018) == pytest.approx(132)
    assert printed["splice"]["years"] == [2019]

    country.approved(balance("060101", I1=30_000), site=OTHER_SITE)
    with country.database.reading() as db:
        frozen = get_frozen(db, country.agency, frozen_id)
        stored, then = result_of(frozen), grounds_of(db, frozen).snapshot
        explained = explain_recalculation(then, LiveYears(db).grounds(2018).snapshot)
    assert same_figures(stored, then.compile())
    assert stored.sector("060101").splice.confidential_t == pytest.approx(132)
    assert explained.total.parts_g == {Cause.SPLICE: 33_000_000}


@pytest.mark.once
@pytest.mark.parametrize(
    ("paint_years", "last"), [((2016, 2018, 2019), 2019), ((2016, 2018), 2018)]
)
def test_the_overlap_offered_has_every_sound_anchor_whatever_a_spliced_year_lacks(
    agency, world, paint_years, last
):
    for year in (2018, 2019):
        world.approved(balance("060101", I1=120_000), year=year)
    text = PLAN.replace("2018", "2017").replace("2019", "2018")
    with world.database.writing() as db:
        use_plan(db, None, add_plan(db, None, name="ours", text=text).key)
        save_statistics(db, None, [statistic("paint", PAINT_T[x], year=x) for x in paint_years])
    agency.get("/inventory/splices/2018?sector=060101").submit("Write it in the plan Overlap")
    with world.database.reading() as db:
        assert max(plan_in_use(db).plan.sectors[0].splice.years) == last


@pytest.mark.once
def test_the_figures_behind_each_chart_can_be_downloaded(agency, country):
    def emitted_in_2017(path):
        text = agency.get(path).follow("Download the figures").response.content.decode("utf-8-sig")
        rows = [row for row in csv.DictReader(text.splitlines()) if row["year"] == "2017"]
        return {row["tried_splice"]: float(row["emissions_t"]) for row in rows}

    assert emitted_in_2017("/inventory/splices") == {"": 120}
    assert emitted_in_2017(JOIN) == pytest.approx(
        {"": 120, "overlap": 144, "surrogate": 144, "interpolation": 130 - 10 / 3}
    )


@pytest.mark.once
def test_the_first_year_with_a_figure_is_no_change_of_method(agency, country):
    with country.database.writing() as db:
        text = '[[sector]]\nsnap = "060101"\nmethod = "facility-sum"'
        use_plan(db, None, add_plan(db, None, name="sites", text=text).key)
    page = agency.get("/inventory/splices")
    assert "No method changes" in page.text
    assert page.texts("[data-beginnings] a") == ["Vehicle manufacture (060101), 2019"]


@pytest.mark.once
def test_methods_that_are_far_apart_caution_every_technique(agency, country):
    assert "times apart" not in agency.get(JOIN).text
    country.approved(balance("060101", I1=11_880_000), site=OTHER_SITE)
    # 12,000 t, where the paint gives 100 t.
    assert agency.get(JOIN).text.count("120 times apart in 2019") == 3
