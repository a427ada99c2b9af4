from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.inventory.account import Answer
from app.domain.inventory.thresholds import DoubtThresholds
from app.domain.reference.library import published_library
from app.formats.inventory.own_factors import read_own_factors
from app.language.wording import ENGLISH
from tests.support.inventories import plan_of, statistic
from tests.support.reviews import doubts, inputs_of, reviewed, row

# All of the solvent is emitted, so the sector equals its statistic.
REPAIR = 'snap = "060102"; method = "activity-factor"; activity = { series = "s", factor = %s }'
BY_STATISTIC = plan_of(REPAIR % '"fr.car-repair"')
CARS = 'snap = "060101"; method = "facility-sum"'
PAINT = 'snap = "060108"; method = "remaining-share"; series = "s"'


def series(unit="t", **by_year):
    return [statistic("s", value, unit, year=int(year[1:])) for year, value in by_year.items()]


def sizes(inventory, code):
    return [pytest.approx(each.effect_t) for each in doubts(inventory, code)]


@pytest.mark.parametrize(
    ("figures", "effects_t"),
    [
        (series(y2018=100, y2019=150), []),
        (series(y2018=100, y2019=151), [51]),
        (series(y2018=151, y2019=100), [51]),
        (series(y2018=100, y2019=0), [100]),
        (series(y2015=100, y2019=225), []),
        (series(y2015=100, y2019=226), [126]),
        (series(y2018=0.5, y2019=1), []),
        (series("kt", y2018=0.1) + series(y2019=110), []),
        (series(y2019=100, y2020=1), []),
        (series(y2019=100, y2020=1, y2021=1), [99]),
        (series(y2019=100, y2020=1, y2021=100), []),
        (series(y2016=1, y2017=1, y2018=1000, y2019=1001), [1000]),
        (series(y2017=1000, y2018=1, y2019=1), [999]),
        (series(y2016=1000, y2017=1, y2018=1, y2019=1), []),
        (series(y2017=1, y2018=10, y2019=10), []),
    ],
)
def test_a_statistic_may_move_as_far_as_a_sites_figure(figures, effects_t):
    assert sizes(reviewed(BY_STATISTIC, (), figures), "statistic-jump") == effects_t


@pytest.mark.parametrize(("now", "is_slip"), [(100_000, True), (0.1, True), (10_000, False)])
def test_a_move_near_a_thousand_is_named_as_a_unit_slip(now, is_slip):
    [jump] = doubts(reviewed(BY_STATISTIC, (), series(y2018=100, y2019=now)), "statistic-jump")
    assert ("unit slip" in ENGLISH.text(jump.message)) == is_slip


def test_a_figure_that_stands_in_for_the_year_brings_its_doubt():
    inventory = reviewed(BY_STATISTIC, (), series(y2017=1, y2018=1000), fill="carry")
    assert sizes(inventory, "statistic-jump") == [999]


@pytest.mark.parametrize(("year", "effects_t"), [(2018, []), (2019, [80]), (2020, [])])
def test_an_own_factor_is_in_doubt_in_the_year_that_it_jumps(year, effects_t):
    text = """id,value,unit,source,first_year,last_year,snap
ours,100,g/kg solvent,Invented,2010,2018,060102
ours,900,g/kg solvent,Invented,2019,,060102"""
    own = read_own_factors(text.encode(), "own.csv", library=published_library()).rows
    figures = series(y2017=100, y2018=100, y2019=100, y2020=100)
    library = published_library().extended_with(own)
    inventory = reviewed(plan_of(REPAIR % '"ours"'), (), figures, year=year, library=library)
    assert sizes(inventory, "statistic-jump") == sizes(inventory, "factor-jump") == effects_t


@pytest.mark.parametrize(("value", "effects_t"), [(1_000, []), (1_100, [10]), (900_000, [89_900])])
def test_a_stated_factor_that_is_wrong_in_every_year_is_in_doubt(value, effects_t):
    stated = f'{{ value = {value}, unit = "g/kg solvent", source = "Invented" }}'
    inventory = reviewed(plan_of(REPAIR % stated), (), series(y2018=100, y2019=100))
    assert [pytest.approx(each.effect_t) for each in doubts(inventory)] == effects_t


def test_a_sector_that_jumps_is_asked_about_once():
    rows = [row("A", 2018, "060101", I1=100), row("A", 2019, "060101", I1=101)]
    inventory = reviewed(plan_of(CARS), [*rows, row("NEW", 2019, "060101", I1=60)])
    assert [(x.code, x.snap, x.effect_t) for x in doubts(inventory)] == [
        ("emissions-jump", "060101", 61)
    ]
    assert [x.open_doubts for x in (inventory.category("2D3d"), inventory.category("2G"))] == [1, 0]


def test_a_category_that_jumps_through_a_new_sector_is_in_doubt():
    rows = [row("A", 2018, "060101", I1=100), row("A", 2019, "060101", I1=101)]
    inventory = reviewed(plan_of(CARS), [*rows, row("NEW", 2019, "060105", I1=60)])
    assert [(x.nfr, x.snap) for x in doubts(inventory, "emissions-jump")] == [("2D3d", None)]


def test_a_return_to_a_whole_figure_is_no_jump():
    rows = [row("A", year, "060101", I1=year - 1900) for year in (2017, 2019)]
    rows += [row("B", year, "060101", I1=year - 2000) for year in (2017, 2018, 2019)]
    assert [doubts(reviewed(plan_of(CARS), rows, year=year)) for year in (2018, 2019)] == [[], []]


@pytest.mark.parametrize(("value", "changed"), [(500, False), (510, True)])
def test_a_new_period_is_a_change_only_if_its_method_or_factor_is(value, changed):
    stated = '{ value = %d, unit = "g/kg solvent", source = "Invented" }'
    plan = plan_of(
        REPAIR % (stated % 500) + "; last_year = 2018",
        REPAIR % (stated % value) + '; first_year = 2019; note_text = "Reworded."',
    )
    inventory = reviewed(plan, (), series(y2018=100, y2019=100))
    assert sizes(inventory, "method-changed") == [1] * changed


def painters(count, *, first_t=100, year=2019):
    inputs_t = [first_t, *[100] * (count - 1)]
    return [row(f"P{n}", year, "060108", I1=t, O6=t / 10) for n, t in enumerate(inputs_t)]


@pytest.mark.parametrize(
    ("rows", "national_t", "is_thin"),
    [
        (painters(5), 10_000, False),
        (painters(4), 1_000, True),
        (painters(4), 400, False),
        (painters(5), 10_001, True),
        (painters(5, first_t=400), 1_000, False),
        (painters(5, first_t=401), 1_000, True),
    ],
)
def test_a_reduction_factor_needs_five_sites_a_twentieth_and_no_giant(rows, national_t, is_thin):
    inventory = reviewed(plan_of(PAINT), rows, series(y2019=national_t))
    assert bool(doubts(inventory, "thin-reduction-factor")) == is_thin


@pytest.mark.parametrize(
    ("destroyed_t", "national_t", "is_off"),
    [(9, 5_000, False), (10, 5_000, True), (10, 600, False)],
)
def test_a_back_test_must_miss_and_matter(destroyed_t, national_t, is_off):
    # Each small site is estimated at 45 t, which is 25 % above 36 t.
    small = [row(name, 2019, "060108", I1=50, O6=5, O5=destroyed_t) for name in "ST"]
    inventory = reviewed(plan_of(PAINT), painters(4) + small, series(y2019=national_t))
    assert bool(doubts(inventory, "back-test-off")) == is_off


@pytest.mark.parametrize(("others_t", "effects_t"), [(1_000, [20]), (2_000, [])])
def test_a_sites_warning_counts_above_a_hundredth_of_its_sector(others_t, effects_t):
    rows = [row("A", 2018, "060101", I1=10), row("A", 2019, "060101", I1=30)]
    rows += [row("B", 2018, "060101", I1=others_t + 1), row("B", 2019, "060101", I1=others_t)]
    assert sizes(reviewed(plan_of(CARS), rows), "site-in-doubt") == effects_t


def test_a_slip_in_a_deducted_sector_is_sized_by_what_it_does_to_the_total():
    plan = plan_of(CARS, f'{PAINT}; deduct = ["060101"]')
    cars = [row("A", 2018, "060101", I1=1, O5=0.9), row("A", 2019, "060101", I1=1000, O5=900)]
    inventory = reviewed(plan, cars + painters(5), series(y2019=2_000))
    [doubt] = doubts(inventory, "site-in-doubt")
    # Cars gain 99.9 t, and the remainder loses 999 t × 0.9.
    assert (doubt.effect_t, doubt.sectors) == (pytest.approx(799.2), ("060101", "060108"))
    assert "Site A counts" in ENGLISH.text(doubt.message)


def test_a_warning_in_a_top_down_sector_moves_nothing():
    rows = [row("A", 2018, "060102", I1=10), row("A", 2019, "060102", I1=30)]
    assert doubts(reviewed(BY_STATISTIC, rows, series(y2018=100, y2019=100))) == []


def test_an_installation_that_is_dropped_is_a_doubt():
    lines = [row("A", 2018, "060101", installation=name, I1=50) for name in ("North", "South")]
    rows = [*lines, row("A", 2019, "060101", installation="North", I1=51)]
    rows += [row("B", 2018, "060101", I1=900), row("B", 2019, "060101", I1=901)]
    assert sizes(reviewed(plan_of(CARS), rows), "site-in-doubt") == [50]


def test_an_answer_holds_until_its_figure_changes():
    def with_answers(value, answers=()):
        inputs = inputs_of(BY_STATISTIC, (), series(y2018=100, y2019=value))
        return replace(inputs, evidence=replace(inputs.evidence, answers=answers)).compile()

    answers = tuple(
        Answer(key=x.key, figures=x.figures, reason="Right.", by="Agency", on=date(2020, 1, 1))
        for x in doubts(with_answers(200))
    )
    assert [with_answers(value, answers).total.open_doubts for value in (200, 201)] == [0, 2]


def test_the_thresholds_are_settings():
    lax = DoubtThresholds(jump_factor=Decimal(2))
    assert doubts(reviewed(BY_STATISTIC, (), series(y2018=100, y2019=200), thresholds=lax)) == []
    with pytest.raises(InputError):
        DoubtThresholds(jump_factor=Decimal("0.9"))


def test_a_change_of_a_stated_factor_names_both_values():
    stated = '{ value = %d, unit = "g/kg solvent", source = "Invented" }'
    periods = {500: "last_year = 2018", 450: "first_year = 2019"}
    plan = plan_of(*(f"{REPAIR % (stated % value)}; {when}" for value, when in periods.items()))
    [change] = doubts(reviewed(plan, (), series(y2018=100, y2019=100)))
    assert all(f"{value} g/kg solvent" in ENGLISH.text(change.message) for value in periods)


def test_an_own_factor_that_slipped_stays_in_doubt():
    text = """id,value,unit,source,first_year,last_year,snap
ours,900,g/kg solvent,Invented,2010,2016,060102
ours,0.9,g/kg solvent,Invented,2017,,060102"""
    own = read_own_factors(text.encode(), "own.csv", library=published_library()).rows
    library = published_library().extended_with(own)
    inventory = reviewed(plan_of(REPAIR % '"ours"'), (), series(y2019=100), library=library)
    assert sizes(inventory, "statistic-jump") == [89.91]


@pytest.mark.parametrize("method", ["remaining-share", "site-factor"])
@pytest.mark.parametrize(("national_t", "effects_t"), [(1, [89.1]), (95, [4.5]), (96, [])])
def test_a_statistic_well_below_the_reports_is_in_doubt(method, national_t, effects_t):
    plan = plan_of(f'snap = "060108"; method = "{method}"; series = "s"')
    rows = [row("A", 2019, "060108", I1=100, O6=10)]
    assert (
        sizes(reviewed(plan, rows, series(y2019=national_t)), "statistic-implausible") == effects_t
    )


@pytest.mark.parametrize(("millions", "effects_t"), [(1_400, []), (10_000, [6_000_000])])
def test_a_population_that_no_country_has_is_in_doubt(millions, effects_t):
    activity = '{ series = "population", factor = "2D3h.per-capita" }'
    plan = plan_of(f'nfr = "2D3h"; method = "activity-factor"; activity = {activity}')
    inventory = reviewed(plan, (), [statistic("population", millions, "million persons")])
    assert [pytest.approx(each.effect_t) for each in doubts(inventory)] == effects_t


@pytest.mark.parametrize(("unit", "effects_t"), [("t", []), ("kt", [700_000])])
def test_a_first_figure_is_set_beside_the_population(unit, effects_t):
    known = [*series(unit, y2019=700), statistic("population", 10, "million persons")]
    assert sizes(reviewed(BY_STATISTIC, (), known), "statistic-implausible") == effects_t


@pytest.mark.parametrize(("share_pct", "effects_t"), [(0.5, [1_990]), (5, [])])
def test_scaling_up_from_a_sliver_is_thin(share_pct, effects_t):
    plan = plan_of('snap = "060101"; method = "scale-up"; series = "s"')
    inventory = reviewed(plan, [row("A", 2019, "060101", I1=10)], series("%", y2019=share_pct))
    assert sizes(inventory, "thin-reduction-factor") == effects_t


@pytest.mark.parametrize(("note", "effects_t"), [("", [30]), ("Cars are left out of it.", [])])
def test_counting_twice_is_in_doubt_until_the_plan_gives_a_reason(note, effects_t):
    paint = PAINT.replace('"s"', '"industrial_paint_solvent"') + f'; note_text = "{note}"'
    rows = [row("A", 2019, "060101", I1=30), row("B", 2019, "060108", I1=100)]
    inventory = reviewed(plan_of(CARS, paint), rows, [statistic("industrial_paint_solvent", 500)])
    assert sizes(inventory, "double-counting") == effects_t


@pytest.mark.parametrize(("reason", "effects_t"), [("", [80]), ("The same paint.", [])])
def test_a_borrowed_factor_is_in_doubt_until_the_plan_gives_a_reason(reason, effects_t):
    plan = plan_of(REPAIR % f'"2D3d.wood", reason_text = "{reason}"')
    assert sizes(reviewed(plan, (), series(y2019=100)), "factor-borrowed") == effects_t


@pytest.mark.parametrize(("new_t", "effects_t"), [(1, [299]), (200, []), (900, [])])
def test_a_new_activity_does_not_swallow_a_far_larger_one(new_t, effects_t):
    rows = [row("A", year, "060201", I1=year + 4_000) for year in (2018, 2019)]
    rows += [row("B", year, "060101", I1=year) for year in (2018, 2019)]
    rows += [row("A", 2018, "060101", I1=300), row("A", 2019, "060105", I1=new_t)]
    assert sizes(reviewed(plan_of(CARS), rows), "site-in-doubt") == effects_t


@pytest.mark.parametrize(("absent_t", "effects_t"), [(1, [201]), (150, [])])
def test_last_years_missing_sites_explain_a_rise_only_by_their_size(absent_t, effects_t):
    rows = [row("A", 2017, "060101", I1=absent_t), row("A", 2019, "060101", I1=1)]
    rows += [row("B", year, "060101", I1=100) for year in (2017, 2018, 2019)]
    rows += [row("NEW", 2019, "060101", I1=200)]
    assert sizes(reviewed(plan_of(CARS), rows), "emissions-jump") == effects_t
