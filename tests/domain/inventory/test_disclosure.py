from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from app.domain.inventory.disclosure.public import PublicInventory, PublicSite, review_disclosure
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Method
from tests.support.builders import tonnes
from tests.support.snapshots import PAINT, estimated, sector, site, snapshot

RUBBER, DRUGS, MAKING, DEGREASING = "060305", "060306", "060307", "060201"


def published(country, operators=None):
    own = {row.facility_id: row.facility_id for row in country.balances}
    operators = own if operators is None else operators
    return review_disclosure(country.compile(), country, operators=operators).public


def of(public, key):
    return next(each for each in public.sectors if each.key == key)


def sites(snap, *figures):
    return [site(f"{snap}-{n}", snap, *each) for n, each in enumerate(figures)]


def summed(*balances, **fields):
    return snapshot([sector(snap) for snap in {row.snap for row in balances}], balances, **fields)


def test_a_site_is_listed_only_above_the_threshold_with_all_its_activities_added():
    public = published(
        summed(site("AT", RUBBER, 99, 30), site("TWO", RUBBER, 99, 20), site("TWO", DRUGS, 99, 11))
    )
    assert public.sites == (PublicSite(facility_id="TWO", emissions_g=tonnes(31)),)


@pytest.mark.parametrize(
    ("inputs", "activity"),
    [((100, 100), None), ((100, 100, 100), 300), ((850, 100, 50), 1000), ((851, 99, 50), None)],
)
def test_an_activity_needs_three_operators_and_none_above_85_percent(inputs, activity):
    rubber = of(published(summed(*sites(RUBBER, *((each, 40) for each in inputs)))), RUBBER)
    assert rubber.emissions_t == 40 * len(inputs)
    assert rubber.activity == activity
    assert (rubber.factor_g is None) == rubber.activity_hidden == (activity is None)


@pytest.mark.parametrize("operators", [{"060305-0": "A", "060305-1": "A", "060305-2": "B"}, {}])
def test_sites_of_one_operator_or_of_no_known_operator_count_once(operators):
    assert (
        of(published(summed(*sites(RUBBER, *[(100, 40)] * 3)), operators), RUBBER).activity is None
    )


def test_a_total_is_hidden_when_the_listed_sites_would_leave_one_small_site():
    public = published(summed(*sites(RUBBER, (100, 40), (100, 40), (100, 40), (100, 7))))
    assert (of(public, RUBBER).notation, public.total.notation) == ("C", "C")
    assert (of(public, RUBBER).activity, of(public, RUBBER).factor_g) == (400, None)


def test_a_second_sector_is_hidden_so_that_the_category_does_not_give_the_first_away():
    public = published(summed(*sites(RUBBER, (50, 7)), *sites(DRUGS, *[(50, 10)] * 3)))
    assert public.total.emissions_t == 37
    assert [of(public, key).notation for key in (RUBBER, DRUGS)] == ["C", "C"]


def test_two_hidden_sectors_are_no_cover_for_each_other_with_two_operators_between_them():
    assert published(summed(*sites(RUBBER, (50, 7)), *sites(DRUGS, (50, 9)))).total.notation == "C"


def test_the_remaining_share_does_not_give_away_a_deducted_input():
    cars, coil = sites("060101", (300, 180)), sites("060105", *[(60, 40)] * 3)
    public = published(snapshot(PAINT, [*cars, *coil, *sites("060108", *[(50, 40, 10)] * 3)]))
    # 1,000 t, less the activities of coil and of other paint, would be the one car maker's input.
    assert [of(public, key).activity for key in ("060101", "060105", "060108")] == [None, None, 520]
    assert of(public, "060108").emissions_t == 120 + 370 * 0.8


def test_a_site_factor_of_two_operators_is_hidden_with_every_total_that_gives_it():
    plan = [sector(MAKING, Method.SITE_FACTOR, series="making"), estimated("060302", "making2", 5)]
    statistics = {"making": 9000, "making2": 1000}
    public = published(snapshot(plan, sites(MAKING, (900, 40), (800, 50)), statistics=statistics))
    making = of(public, MAKING)
    assert (making.activity, making.emissions_t, making.factor_g) == (9000, None, None)
    assert (public.total.notation, of(public, "060302").emissions_t) == ("C", 5)


def test_a_carried_figure_that_was_public_last_year_is_no_cover():
    late = [site(name, RUBBER, 100, 40, year=2018) for name in "AB"]
    public = published(
        summed(*late, site("C", RUBBER, 100, 20), options=Options(carry_all_sites=True))
    )
    assert (public.sites, of(public, RUBBER).notation) == ((), "C")


def test_what_is_stored_holds_no_hidden_value_and_reads_back():
    public = published(summed(site("SMALL", RUBBER, 7654, 23.45), site("BIG", DRUGS, 9876, 40)))
    adapter = TypeAdapter(PublicInventory)
    stored = adapter.dump_json(public).decode()
    assert not [
        text for text in ("SMALL", "7654", "23.45", "2345", "9876", "63.45") if text in stored
    ]
    assert adapter.validate_json(stored) == public
    assert public.categories[0].notation == "NE"


STATISTICS = {"paint": 6000, "making": 3000, "share": (50, "%"), "pvc": 1000}
PLAN = (
    *PAINT,
    sector(RUBBER),
    sector(MAKING, Method.SITE_FACTOR, series="making"),
    sector(DEGREASING, Method.SCALE_UP, series="share"),
    estimated("060302", "pvc", 5),
)


@st.composite
def countries(draw):
    balances, operators = [], {}
    for snap in ("060101", "060105", "060108", RUBBER, MAKING, DEGREASING):
        for number in range(draw(st.integers(1, 5))):
            emitted, collected = draw(st.sampled_from([3, 20, 45, 90])), draw(st.integers(1, 200))
            balances.append(site(f"{snap}-{number}", snap, emitted + collected, emitted, collected))
            operators[f"{snap}-{number}"] = draw(st.sampled_from("ABCDEFGH"))
    return balances, operators


class Equations:
    """Gaussian elimination in fractions. The key 1 holds the constant, and each row equals 0."""

    def __init__(self):
        self.rows = []

    def reduced(self, row):
        row = {name: Fraction(value) for name, value in row.items() if value}
        for pivot, other in self.rows:
            if times := row.get(pivot, 0) / other[pivot]:
                row = {n: v for n in row | other if (v := row.get(n, 0) - times * other.get(n, 0))}
        return row

    def add(self, row):
        row = self.reduced(row)
        if unknowns := [name for name in row if name != 1]:
            self.rows.append((unknowns[0], row))

    def value(self, name):
        row = self.reduced({name: 1})
        return None if row.keys() - {1} else row.get(1, 0)


def recovered(country, public):
    """What a reader who knows the methods, the statistics and Rf can solve for, with its value."""
    known = Equations()
    for snap in {row.snap for row in country.balances}:
        for name in ("E", "I"):
            own = {(name, row.facility_id): 1 for row in country.balances if row.snap == snap}
            known.add(own | {(f"sum {name}", snap): -1})
    for snap, times in (("060101", 1), ("060105", 1), (RUBBER, 1), (DEGREASING, 2)):
        known.add({("emissions", snap): -1, ("sum E", snap): times})
        known.add({("activity", snap): -1, ("sum I", snap): times})
    paint = [row for row in country.balances if row.snap == "060108"]
    left = 1 - Fraction(sum(r.collected_g for r in paint), sum(r.purchased_g for r in paint))
    known.add({("activity", "060108"): 1, ("sum I", "060101"): 1, ("sum I", "060105"): 1, 1: -6000})
    known.add(
        {("emissions", "060108"): -1, ("sum E", "060108"): 1}
        | {("activity", "060108"): left, ("sum I", "060108"): -left}
    )
    known.add({("emissions", "060302"): 1, 1: -5})
    known.add({("emissions", "total"): -1} | {("emissions", s.key): 1 for s in public.sectors})
    for nfr in {each.nfr for each in public.sectors}:
        own = {("emissions", s.key): 1 for s in public.sectors if s.nfr == nfr}
        known.add(own | {("emissions", nfr): -1})

    for each in public.sites:
        known.add({("E", each.facility_id): 1, 1: -Fraction(each.emissions_g, 10**6)})
    for name, value in figures(public).items():
        if value is not None:
            known.add({name: 1, 1: -Fraction(value)})
    for each in public.sectors:
        if each.factor_g is not None:
            factor = Fraction(each.factor_g) / 10**6
            known.add({("emissions", each.key): -1, ("activity", each.key): factor})
    # The site factor is a ratio, which becomes linear once either side of it is known.
    if (making := known.value(("emissions", MAKING))) is not None:
        known.add({("sum E", MAKING): 3000, ("sum I", MAKING): -making})
    elif purchased := known.value(("sum I", MAKING)):
        known.add({("sum E", MAKING): 3000, ("emissions", MAKING): -purchased})
    return known


def figures(inventory):
    return (
        {("emissions", "total"): inventory.total.emissions_t}
        | {("emissions", c.nfr): c.emissions_t for c in inventory.categories if c.notation != "NE"}
        | {("emissions", each.key): each.emissions_t for each in inventory.sectors}
        | {("activity", each.key): each.activity for each in inventory.sectors}
    )


def secrets(country, operators, public):
    """Each hidden figure, each site's own, and each sector's input that the rule protects."""
    truth = figures(country.compile())
    found = {name: truth[name] for name, value in figures(public).items() if value is None}
    for row in country.balances:
        found["I", row.facility_id] = row.purchased_g / 1e6
        if row.emissions_g <= tonnes(30):
            found["E", row.facility_id] = row.emissions_g / 1e6
        peers = [other for other in country.balances if other.snap == row.snap]
        held = [
            sum(other.purchased_g for other in peers if operators[other.facility_id] == operator)
            for operator in {operators[other.facility_id] for other in peers}
        ]
        if len(held) < 3 or max(held) > 0.85 * sum(held):
            found["sum I", row.snap] = sum(held) / 1e6
    return found


def leaks(balances, operators, weakened=None):
    country = snapshot(PLAN, balances, statistics=STATISTICS)
    public = published(country, operators)
    public = weakened(public, country) if weakened else public
    known = recovered(country, public)
    wanted = secrets(country, operators, public)
    solved = {name: value for name in wanted if (value := known.value(name)) is not None}
    assert solved == pytest.approx({name: wanted[name] for name in solved})
    return solved


@settings(max_examples=100)
@given(countries())
def test_no_hidden_figure_can_be_recovered_by_subtraction_or_division(case):
    assert leaks(*case) == {}


def with_sectors(public, country, **names):
    """Put back one kind of figure wherever it was hidden."""
    true = country.compile()
    restored = tuple(
        replace(each, **{ours: getattr(true.sector(each.key), its) for ours, its in names.items()})
        for each in public.sectors
    )
    return replace(public, sectors=restored)


def with_totals(public, country):
    true = country.compile()
    categories = tuple(
        replace(each, emissions_t=true.category(each.nfr).emissions_t) for each in public.categories
    )
    return replace(public, categories=categories)


def with_paint_activity(public, country):
    restored = with_sectors(public, country, activity="activity")
    sectors = (of(restored, s.key) if s.key in ("060105", "060108") else s for s in public.sectors)
    return replace(public, sectors=tuple(sectors))


@pytest.mark.parametrize(
    ("weakened", "secret"),
    [
        (with_totals, ("emissions", DEGREASING)),
        (lambda *both: with_sectors(*both, factor_g="implied_factor_g"), ("activity", RUBBER)),
        (with_paint_activity, ("sum I", "060101")),
    ],
    ids=["subtraction", "division", "deduction"],
)
def test_the_recovery_succeeds_where_a_safeguard_is_taken_away(weakened, secret):
    def leaked(case):
        return leaks(*case, weakened)

    quick = settings(phases=[Phase.generate], max_examples=200)
    assert secret in leaked(find(countries(), lambda case: secret in leaked(case), settings=quick))
