"""A million people, so that 1,000 t are 1 kg a person."""

from dataclasses import astuple, replace

import pytest

from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.peers import PeerFigure, peers_for, published_peers, summarised
from app.domain.inventory.results import CrossCheck
from app.domain.inventory.reviewer_checks import ReviewVerdict, checks_made
from app.domain.inventory.snapshot import Snapshot
from app.domain.reference.nomenclature import nfr_categories
from app.formats.inventory.peers_file import read_peers
from app.formats.plans import shipped_plan
from app.formats.tables.faults import TableError
from app.scripting import in_english
from tests.support.inventories import plan_of, site, statistic
from tests.support.messages import said
from tests.support.shared_data import SHARED, needs_shared

AGREES, DIFFERS, NOT_JUDGED = ReviewVerdict
PEOPLE = statistic("population", 1_000_000, "persons")
FIVE = [PeerFigure(name, 2019, kg) for name, kg in zip("ABCDE", (2, 8, 3, 5, 4), strict=True)]
SUMMED = 'method = "facility-sum"'
A_PERSON = (
    'method = "activity-factor";activity = { series = "population", factor = '
    '{ value = 2, unit = "kg/person", lower = 1, upper = 5, source = "x" } }'
)


def country(**ways):
    others = 'notation = "NO"'
    return plan_of(*(f'nfr = "{x}";{ways.get(f"_{x}", others)}' for x in nfr_categories()))


COATING, TOP_DOWN = country(_2D3d=SUMMED), country(_2D3d=A_PERSON)
PARTIAL = country(_2D3d=SUMMED, _2D3h='notation = "NE"')
WITH_GAP = country(_2D3d=SUMMED, _2D3h='notation = "NE";accepted_gap_text = "Small"')


def checks(*sites, plan=COATING, statistics=(PEOPLE,), second=TOP_DOWN, **changes):
    sources = Snapshot(plan=plan, year=2019, balances=sites, statistics=tuple(statistics))
    inventory = replace(sources.compile(), **changes)
    sources = replace(sources, evidence=Evidence(peers=peers_for(2019, FIVE)))
    return checks_made(inventory, sources, second=second)


def painter(bought_t, **outputs_t):
    return site("A", "060101", I1=bought_t, **outputs_t)


@pytest.mark.parametrize(
    ("emitted_t", "verdict", "told"),
    [
        (1_999, DIFFERS, "below them all"),
        (2_000, AGREES, "lowest quarter"),
        (3_000, AGREES, "middle half"),
        (5_000, AGREES, "middle half"),
        (8_000, AGREES, "highest quarter"),
        (8_001, DIFFERS, "above them all"),
    ],
)
def test_emissions_per_person_are_placed_among_the_other_countries(emitted_t, verdict, told):
    check = checks(painter(emitted_t))[0]
    assert (check.verdict, check.ours, check.theirs) == (verdict, emitted_t / 1_000, 4)
    assert told in in_english(check.finding)


def test_emissions_per_person_are_not_judged_without_a_population_or_a_whole_total():
    assert checks(painter(4_000), statistics=())[0].ours is None
    lacking = checks(painter(4_000), plan=PARTIAL)[0]
    assert (lacking.verdict, lacking.ours) == (NOT_JUDGED, 4)
    assert "accepted gaps" in in_english(checks(painter(4_000), plan=WITH_GAP)[0].finding)


def test_the_nearest_year_of_other_countries_serves_for_five_years():
    assert (peers_for(2027).year, peers_for(2028), peers_for(1984)) == (2022, None, None)
    assert (peers_for(2019, FIVE).count, peers_for(2020, FIVE).count) == (5, 31)
    assert peers_for(2019, FIVE[:4]).count == 31


@needs_shared
def test_the_shipped_summary_is_that_of_the_reported_table():
    table = read_peers((SHARED / "data/emep/solvents_per_person.csv").read_bytes(), "peers.csv")
    assert table.notes == []
    for ours, theirs in zip(published_peers(), summarised(table.rows), strict=True):
        assert astuple(ours)[:7] == pytest.approx(astuple(theirs)[:7], abs=0.00501)


@pytest.mark.parametrize(
    "rows",
    [
        "A,2019,,,",
        "A,2019,4,1000000,40",
        "A,2019,4000,1000000,",
        "A,2019,4,0,",
        "A,2019,,,-1",
        "A,2019,,,4\na,2019,,,5",
    ],
)
def test_a_country_whose_figures_cannot_be_meant_is_refused(rows):
    with pytest.raises(TableError):
        read_peers(f"country,year,nmvoc_kt,population,kg_per_person\n{rows}\n", "peers.csv")


def trade(exports_t=300):
    amounts = {"production": 900, "imports": 400, "exports": exports_t}
    return [statistic(f"national_solvent_consumption_{x}", t) for x, t in amounts.items()]


@pytest.mark.parametrize(
    ("bought_t", "plan", "verdict"),
    [
        (799, COATING, DIFFERS),
        (800, COATING, AGREES),
        (1_250, COATING, AGREES),
        (1_251, COATING, DIFFERS),
        (1_000, PARTIAL, NOT_JUDGED),
        (1_251, PARTIAL, DIFFERS),
        (799, WITH_GAP, NOT_JUDGED),
    ],
)
def test_the_solvent_used_is_set_against_production_and_imports_less_exports(
    bought_t, plan, verdict
):
    check = checks(painter(bought_t, O5=500), plan=plan, statistics=trade())[1]
    assert (check.verdict, check.ours, check.theirs) == (verdict, bought_t, 1_000)


def test_solvent_sold_on_in_paint_counts_once_and_tobacco_not_at_all():
    plan = country(_2D3d=SUMMED, _2D3g=SUMMED, _2G=A_PERSON)
    maker = site("M", "060307", I1=620, O7=600)
    check = checks(painter(600), maker, plan=plan, statistics=[PEOPLE, *trade()])[1]
    assert (check.ours, check.verdict) == (620, NOT_JUDGED)
    assert "62 % of the 1,000 t" in " ".join(in_english(check.finding).split())


@pytest.mark.parametrize(
    ("statistics", "told"),
    [(trade()[:2], "It needs"), (trade(1_300), "It needs"), (trade(1_301), "exports of")],
)
def test_a_balance_that_gives_no_consumption_judges_nothing(statistics, told):
    check = checks(painter(1_000), statistics=statistics)[1]
    assert (check.verdict, told in in_english(check.finding)) == (NOT_JUDGED, True)


@pytest.mark.parametrize(
    ("emitted_t", "verdict", "told"),
    [
        (999, DIFFERS, "apart."),
        (1_000, AGREES, "interval"),
        (3_000, AGREES, "within a factor"),
        (3_001, AGREES, "interval"),
        (5_000, AGREES, "interval"),
        (5_001, DIFFERS, "apart."),
    ],
)
def test_a_category_is_set_beside_a_second_method_and_its_interval(emitted_t, verdict, told):
    (check,) = checks(painter(emitted_t))[2:]
    assert (check.nfr, check.verdict, check.theirs) == ("2D3d", verdict, 2_000)
    assert told in in_english(check.finding)


def test_a_method_is_never_checked_against_itself_nor_judged_while_incomplete():
    assert checks(plan=TOP_DOWN)[2:] == ()
    assert checks(plan=shipped_plan("tier-1"), second=shipped_plan("tier-1"))[2:] == ()
    assert checks(painter(2_000), second=COATING)[2:] == ()
    absent = site("B", "060101", year=2018, I1=500)
    assert checks(painter(2_000), absent)[2].verdict is NOT_JUDGED


@pytest.mark.parametrize(
    ("esig_t", "missing", "verdict"),
    [(150, (), AGREES), (151, (), DIFFERS), (100, ("x",), NOT_JUDGED)],
)
def test_the_solvent_industrys_estimate_is_a_second_method_too(esig_t, missing, verdict):
    cross = CrossCheck(nfr="2D3a", inventory_t=100, esig_t=esig_t, missing=missing)
    assert checks(painter(2_000), cross_checks=(cross,))[2].verdict is verdict


def test_every_check_is_a_sentence_and_an_incomplete_total_is_not_placed():
    made = [*checks(painter(3_000)), *checks(painter(3_000), statistics=()), *checks(plan=TOP_DOWN)]
    partial = checks(painter(3_000), plan=PARTIAL)[0]

    assert all(said(each.title, each.finding) for each in made)
    assert "The inventory is incomplete." in said(partial.finding)


def test_a_second_plan_with_a_gap_in_the_category_is_no_yardstick():
    gap = 'snap = "060102"; notation = "NE"; accepted_gap_text = "Small"'
    rest = ", ".join(f'"06010{n}"' for n in range(3, 10))
    second = plan_of(f'snap = "060101"; includes = [{rest}]; {A_PERSON}', gap)
    assert [each.nfr for each in checks(painter(3_000), second=second) if each.nfr] == []
