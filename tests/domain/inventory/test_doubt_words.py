"""What a doubt says, what it is counted on, and what its answer is tied to."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.balance.findings import Finding, Level
from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.evidence import as_baseline, site_warnings
from app.domain.inventory.doubts.inquiry import digest, rounded_mass
from app.domain.inventory.thresholds import has_jumped
from app.domain.inventory.working import Basis, BasisKind
from app.domain.messages import verbatim
from tests.support.builders import balance
from tests.support.inventories import plan_of, site, statistic
from tests.support.messages import said
from tests.support.reviews import doubts, reviewed, row

CARS = 'snap = "060101"; method = "facility-sum"'
PAINT = 'snap = "060108"; method = "remaining-share"; series = "s"'
SCALED = 'snap = "060101"; method = "scale-up"; series = "share"'
BY_FACTOR = 'snap = "%s"; method = "activity-factor"; activity = { series = "%s", factor = %s }'
PER_PERSON = 'nfr = "%s"; method = "activity-factor"; activity = {series="population", factor="%s"}'
UNTIL, FROM = "; last_year = 2018", "; first_year = 2019"

# Beside this, the site's total barely moves, so no check of its own asks about it.
BULK = [row("M", year, "060201", I1=year + 4_000) for year in (2018, 2019)]


def stated(value, unit="kg/t"):
    return f'{{ value = {value}, unit = "{unit}", source = "x" }}'


def test_an_answer_is_tied_to_a_place_unless_the_doubt_is_about_one_input():
    doubt = Doubt(
        code="c", nfr="2D3d", sector="060101", message=verbatim(""), effect_t=1, figures=""
    )
    about = replace(doubt, about=Basis(kind=BasisKind.STATISTIC, key="s"))
    others = [replace(doubt, sector="060105"), replace(doubt, sector=None)]

    assert len({x.key for x in (doubt, *others, replace(others[1], nfr="2D3e"))}) == 4
    assert about.key == replace(about, sector="060105").key != doubt.key


def test_an_answer_lapses_with_a_figure_and_not_with_its_last_bit():
    assert digest((0.1 + 0.2, "t")) == digest((0.3, "t")) != digest((0.300_001, "t"))


@pytest.mark.parametrize(
    ("amount_t", "shown"), [(12.345, "12.3 t"), (1.26, "1.3 t"), (0.12345, "0.123 t")]
)
def test_a_doubt_gives_tenths_of_a_tonne_or_kilograms(amount_t, shown):
    assert said(rounded_mass(amount_t)) == shown


@pytest.mark.parametrize(("now", "jumped"), [(225, False), (226, True)])
def test_over_four_years_the_bound_is_squared(now, jumped):
    assert has_jumped(now, 100, years=4, factor=Decimal("1.5")) == jumped


def test_doubts_come_largest_first_and_are_counted_where_they_bear():
    rows = [
        row(snap, year, snap, I1=used_t)
        for snap, now_t in (("060101", 20), ("060105", 10), ("060305", 40))
        for year, used_t in ((2018, 10), (2019, now_t))
    ]
    plan = plan_of(*(CARS.replace("060101", snap) for snap in ("060101", "060105", "060305")))
    inventory = reviewed(plan, rows)

    assert [each.effect_t for each in doubts(inventory, "emissions-jump")] == [30, 10]
    assert [bool(each.open_doubts) for each in inventory.sectors] == [True, False, True]


def test_a_fall_of_half_a_tonne_is_too_small_to_ask_about():
    rows = [row("A", 2018, "060101", I1=0.75), row("A", 2019, "060101", I1=0.25)]
    assert doubts(reviewed(plan_of(CARS), rows), "emissions-jump") == []


def test_a_statistic_that_one_of_two_activities_lacked_explains_the_rise():
    both = 'snap = "060102"; method = "activity-factor"; activity = [%s, %s]' % tuple(  # noqa: UP031
        f'{{ series = "{name}", factor = {stated(1000)} }}' for name in "ab"
    )
    figures = [statistic("a", 10, year=2018), statistic("a", 10), statistic("b", 90)]
    assert doubts(reviewed(plan_of(both), [], figures), "emissions-jump") == []


def test_a_change_of_method_names_three_things_that_tell_the_ways_apart():
    def entry(*values):
        each = (f'{{ series = "s{value}", factor = {stated(value)} }}' for value in values)
        return f'snap = "060102"; method = "activity-factor"; activity = [{", ".join(each)}]'

    plan = plan_of('snap = "060102"; notation = "NO"' + UNTIL, entry(100, 200) + FROM, CARS)
    figures = [statistic("s100", 10), statistic("s200", 10)]
    [change] = doubts(reviewed(plan, [row("A", 2018, "060101", I1=1)], figures), "method-changed")
    assert said(change.message).startswith(
        "The method is now 060102: activity-factor (Tier 2, 100 kg/t, 200 kg/t, s100), "
        "and gives 3 t. In 2018 it was 060102: NO, and gave 0 t."
    )


def test_a_missing_site_of_a_scaled_sector_is_missing_as_many_times():
    rows = [row("A", 2019, "060101", I1=10), row("B", 2018, "060101", I1=3)]
    inventory = reviewed(plan_of(SCALED), rows, [statistic("share", 25, "%")])
    assert as_baseline(inventory).sector("060101").missing_t == 12


def test_only_a_warning_about_size_is_kept_with_what_was_expected():
    filed = site("A", "060101", I1=10)

    def kept(code, level=Level.WARNING, expected=None):
        finding = Finding(
            code=code, level=level, field="I1", message=verbatim(""), expected=expected
        )
        return [(x.impact_g, x.expected) for x in site_warnings([(filed, finding, None)], [filed])]

    assert kept("trend-input", Level.NOTE) == kept("late") == []
    assert kept("trend-input") == kept("trend-input", expected=balance("060101")) == [(0, ())]


@pytest.mark.parametrize(
    ("value", "unit", "effects_t"),
    [
        (3, "t solvent/t metal", []),
        (4, "t solvent/t metal", [30]),
        (1450, "g/kg", [4.5]),
        (900, "t solvent/t", [8990]),
        (1000, "g solvent/kg paint", []),
        (1450, "g solvent/kg paint", [4.5]),
        (1450, "g/kg paint", [4.5]),
        (145, "% solvent in paint", [4.5]),
        (1450, "g solvent/kg undiluted ink", []),
        (2.1, "kg solvent/kg ink", []),
        (4, "kg solvent/kg ink", [30]),
        (210, "% solvent in ink", [11]),
        (1450, "g solvent/kg ready-to-use ink", [4.5]),
        (3500, "g solvent/kg paint", [25]),
        (9000, "% solvent in paint", [890]),
        (900, "t solvent/car", []),
    ],
)
def test_a_stated_content_above_the_whole_is_in_doubt(value, unit, effects_t):
    activity = f'{{series = "s", conversions = [{stated(value, unit)}], factor = "fr.car-repair"}}'
    plan = plan_of(f'snap = "060102"; method = "activity-factor"; activity = {activity}')
    inventory = reviewed(plan, [], [statistic("s", 10, "cars" if "car" in unit else "t")])
    found = [each.effect_t for each in doubts(inventory, "factor-implausible")]
    assert found == pytest.approx(effects_t)


def test_a_technologys_own_conversion_shows_in_the_implied_factor():
    conversions = f"conversions = [{stated(900, 't solvent/t')}]"
    activity = f'{{series = "s", technology = [{{{conversions}, factor = "fr.car-repair"}}]}}'
    plan = plan_of(f'snap = "060102"; method = "activity-factor"; activity = {activity}')
    [doubt] = doubts(reviewed(plan, [], [statistic("s", 10)]), "factor-implausible")
    assert "implies 900,000,000 g/t" in said(doubt.message)


def test_too_many_persons_are_placed_on_the_largest_sector_that_counts_them():
    plan = plan_of(
        PER_PERSON % ("2D3e", "2D3e.per-capita"), PER_PERSON % ("2D3h", "2D3h.per-capita")
    )

    def found(millions):
        inventory = reviewed(plan, [], [statistic("population", millions, "million persons")])
        return inventory, doubts(inventory, "statistic-implausible")

    inventory, [doubt] = found(2001)
    assert inventory.sector("2D3h").emissions_t > inventory.sector("2D3e").emissions_t
    assert (doubt.sectors, found(2000)[1]) == (("2D3h", "2D3e"), [])


@pytest.mark.parametrize(
    ("persons", "national_t", "rate"),
    [
        (500_000, 15_100, None),
        (500_000, 15_101, "30"),
        (499_999, 99_100, None),
        (500_000, 750_300, "1,500"),
    ],
)
def test_an_estimate_may_be_30_kg_a_person_beside_what_sites_report(persons, national_t, rate):
    figures = [statistic("s", national_t), statistic("population", persons, "persons")]
    inventory = reviewed(plan_of(PAINT), [row("A", 2019, "060108", I1=100)], figures)
    found = [said(each.message) for each in doubts(inventory, "statistic-implausible")]
    assert [text.split(" is ")[1].split(" kg")[0] for text in found] == ([rate] if rate else [])


@pytest.mark.parametrize(
    ("national_t", "reported_t", "effects_t"), [(0, 10, [10]), (0.25, 0.75, []), (100, 100, [])]
)
def test_a_statistic_of_nothing_beside_reports_is_in_doubt(national_t, reported_t, effects_t):
    rows = [row("A", 2019, "060108", I1=reported_t)]
    inventory = reviewed(plan_of(PAINT), rows, [statistic("s", national_t)])
    assert [each.effect_t for each in doubts(inventory, "statistic-implausible")] == effects_t


@pytest.mark.parametrize(
    ("sites_t", "share_pct", "named"),
    [(10, 5, None), (10, 4.96, "5 %"), (10, 4.5, "4.5 %"), (0.02, 4, None), (0, 1, None)],
)
def test_scaling_up_is_thin_below_a_twentieth(sites_t, share_pct, named):
    rows, share = [row("A", 2019, "060101", I1=sites_t)], statistic("share", share_pct, "%")
    thin = doubts(reviewed(plan_of(SCALED), rows, [share]), "thin-reduction-factor")
    assert [f": {named} of the activity." in said(x.message) for x in thin] == [True] * bool(named)


def test_a_thin_factor_after_another_sector_names_its_faults():
    def faults(*inputs_t):
        rows = [row(f"P{n}", 2019, "060108", I1=each) for n, each in enumerate(inputs_t)]
        rows.append(row("C", 2019, "060101", I1=1))
        inventory = reviewed(plan_of(CARS, PAINT), rows, [statistic("s", 1000)])
        [thin] = doubts(inventory, "thin-reduction-factor")
        return said(thin.message).split("too little: ")[1].split(". Get")[0]

    assert faults(49) == "1 site and 4.9 % of the activity"
    assert faults(200, 100) == "2 sites and one site with 67 % of their input"


def test_a_concern_that_is_answered_does_not_hide_the_next():
    borrowed = BY_FACTOR % ("%s", "%s", '"2D3d.coil"%s')
    entries = [
        borrowed % ("060102", "a", ', reason_text = "The same paint"'),
        borrowed % ("060106", "b", ""),
        borrowed % ("060107", "c", ""),
    ]
    inventory = reviewed(plan_of(*entries), [], [statistic(name, 100) for name in "ab"])
    assert [each.sector for each in doubts(inventory, "factor-borrowed")] == ["060106"]


def test_only_what_is_incomplete_has_a_size_and_it_is_unknown_where_nothing_hints_at_it():
    rows = [row("A", 2018, "060101", I1=20), row("A", 2019, "060101", I1=15)]
    rows += [row("B", 2018, "060305", I1=7), row("N", 2019, None, emissions=3)]
    inventory = reviewed(plan_of(CARS, CARS.replace("060101", "060305")), rows)

    assert [each.missing_t for each in inventory.sectors] == [None, 7]
    assert [inventory.category(nfr).missing_t for nfr in ("2D3d", "2D3f")] == [3, None]


@pytest.mark.parametrize(
    ("others_t", "was_t", "now_t", "effects_t"),
    [(100, 20, 5, [60]), (2000, 20, 5, []), (10, 0.6, 0.2, [])],
)
def test_a_site_that_swaps_its_activity_for_a_smaller_one_is_sized_as_scaled(
    others_t, was_t, now_t, effects_t
):
    rows = [row("O", year, "060101", I1=others_t) for year in (2018, 2019)]
    rows += [*BULK, row("M", 2018, "060101", I1=was_t), row("M", 2019, "060305", I1=now_t)]
    shares = [statistic("share", 25, "%", year=year) for year in (2018, 2019)]
    found = doubts(reviewed(plan_of(SCALED), rows, shares), "site-in-doubt")
    assert [each.effect_t for each in found if each.sector == "060101"] == effects_t


def test_a_site_that_drops_two_activities_is_placed_on_the_larger():
    rows = [row("M", 2018, snap, I1=t) for snap, t in (("060101", 5), ("060105", 50))]
    plan = plan_of(CARS, CARS.replace("060101", "060105"))
    found = doubts(reviewed(plan, [*rows, *BULK, row("M", 2019, "060305", I1=1)]), "site-in-doubt")
    assert [(x.sector, x.effect_t) for x in found if x.since] == [("060105", 54)]


def test_a_statistic_that_jumps_keeps_its_small_digits():
    figures = [statistic("s", "0.0001234", "kt", year=2018), statistic("s", "0.1234", "kt")]
    plan = plan_of(BY_FACTOR % ("060102", "s", '"fr.car-repair"'))
    [jump] = doubts(reviewed(plan, [], figures), "statistic-jump")
    assert "s is 0.1234 kt for 2019, against 0.0001234 kt" in said(jump.message)
