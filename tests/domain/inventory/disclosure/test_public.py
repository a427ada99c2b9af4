from dataclasses import replace
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter

from app.domain.inventory.disclosure.exposure import band_of
from app.domain.inventory.disclosure.listing import PublicSite
from app.domain.inventory.disclosure.operators import joined_operators, operator_of
from app.domain.inventory.disclosure.public import PublicInventory, PublicTotal, review_disclosure
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Method
from tests.support.builders import tonnes
from tests.support.snapshots import PAINT, estimated, sector, site, snapshot

RUBBER, DRUGS, MAKING, DEGREASING = "060305", "060306", "060307", "060201"


def published(country, operators=None, **options):
    own = {row.facility_id: row.facility_id for row in country.balances}
    operators = own if operators is None else operators
    return review_disclosure(country.compile(), country, operators=operators, **options).public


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
    assert public.sites == (PublicSite(facility_id="TWO", emissions_g=tonnes(31), sector="060305"),)


def told(figure):
    return figure.notation or (figure.emissions_t, figure.margin_t)


@pytest.mark.parametrize(
    ("inputs", "activity"),
    [
        ((100, 100), None),
        ((100, 100, 100), 300),
        ((500, 400, 41), None),
        ((500, 400, 50), 950),
        ((850, 50, 50, 50), 1000),
        ((851, 50, 50, 49), None),
    ],
)
def test_an_activity_needs_a_tenth_of_the_largest_beside_the_two_largest(inputs, activity):
    rubber = of(published(summed(*sites(RUBBER, *((each, 40) for each in inputs)))), RUBBER)
    assert told(rubber) == (40 * len(inputs), None)
    assert rubber.activity == activity
    assert (rubber.factor_g is None) == rubber.activity_hidden == (activity is None)


@pytest.mark.parametrize("operators", [{"060305-0": "A", "060305-1": "A", "060305-2": "B"}, {}])
def test_sites_of_one_operator_or_of_no_known_operator_count_once(operators):
    public = published(summed(*sites(RUBBER, *[(100, 40)] * 3)), operators)
    assert of(public, RUBBER).activity is None


@pytest.mark.parametrize(
    ("register", "operators"),
    [
        (
            [
                ("Acme SA", "11111111100011"),
                ("Acme", "111 111 111 00029"),
                (None, "11111111100037"),
            ],
            1,
        ),
        ([("Élan S.A.", "11111111100011"), ("ELAN", "222222222"), ("Other", "22222222200018")], 1),
        ([("Acme", None), (" ", None, "ACME Ltd"), (None, None)], 2),
        ([(None, "11111111100011"), (None, "11111111200011"), ("SA", None), ("AG", None)], 4),
        ([(None, "IE1234567T"), (None, "ie 1234567 t"), (None, "IE1234567W")], 2),
    ],
)
def test_sites_that_share_a_name_or_a_company_number_are_one_operator(register, operators):
    listed = [
        SimpleNamespace(
            facility_id=str(number),
            name=name[0] if name else f"Site {number}",
            siret=siret,
            operator=operator_of(facility_id=str(number), company=company, siret=siret),
        )
        for number, (company, siret, *name) in enumerate(register)
    ]
    assert len(set(joined_operators(listed).values())) == operators


@pytest.mark.parametrize(
    ("size", "band"),
    [(0.2, (0, 1)), (1, (1, 1.5)), (7, (7, 10)), (43, (30, 50)), (999, (700, 1000))],
)
def test_a_sum_lies_in_one_fixed_band(size, band):
    assert band_of(tonnes(size)) == tuple(map(tonnes, band))


def test_one_small_site_rounds_a_total_and_does_not_hide_it():
    public = published(summed(*sites(RUBBER, (100, 40), (100, 40), (100, 40), (100, 7))))
    # Three listed sites emit 120 t, and the fourth 7 to 10 t.
    assert told(of(public, RUBBER)) == told(public.total) == (128.5, 1.5)
    assert (of(public, RUBBER).activity, of(public, RUBBER).factor_g) == (400, 321_000)


def test_a_sector_that_is_one_site_is_hidden_and_its_neighbour_stays_exact():
    public = published(summed(*sites(RUBBER, (50, 7)), *sites(DRUGS, *[(50, 10)] * 3)))
    assert [told(of(public, key)) for key in (RUBBER, DRUGS)] == ["C", (30, None)]
    assert told(public.total) == (38.5, 1.5)


def test_a_total_of_hidden_sectors_alone_is_hidden():
    assert told(published(summed(*sites(RUBBER, (50, 7)), *sites(DRUGS, (50, 9)))).total) == "C"


def test_the_agency_may_protect_inputs_alone():
    public = published(summed(*sites(RUBBER, (50, 7))), inputs_only=True)
    assert told(of(public, RUBBER)) == told(public.total) == (7, None)
    assert (of(public, RUBBER).activity_hidden, public.sites) == (True, ())


PAINTERS = sites("060108", *[(50, 40, 10)] * 3)


def test_a_lone_car_makers_input_is_merged_with_coil_coatings_to_keep_the_remainder_exact():
    cars, coil = sites("060101", (300, 180)), sites("060105", *[(60, 40)] * 3)
    public = published(snapshot(PAINT, [*cars, *coil, *PAINTERS]))
    assert [of(public, key).activity for key in ("060101", "060105", "060108")] == [None, None, 520]
    assert told(of(public, "060108")) == (120 + 370 * 0.8, None)


def test_a_small_deducted_input_is_banded_as_that_loses_less_than_merging():
    cars, coil = sites("060101", *[(600, 400)] * 3), sites("060105", (43, 35))
    public = published(snapshot(PAINT, [*cars, *coil, *PAINTERS], statistics={"paint": 32_000}))
    # 32,000 t, less 1,800 t for cars and 30 to 50 t for coil. Of that, 150 t is reported.
    paint = of(public, "060108")
    assert (of(public, "060101").activity, paint.activity, paint.activity_margin) == (
        1800,
        30_160,
        10,
    )
    assert told(paint) == (120 + 30_010 * 0.8, 8)


@pytest.mark.parametrize("inputs_only", [False, True])
def test_a_lone_car_makers_input_does_not_follow_from_the_remainder(inputs_only):
    def public(car_input):
        country = snapshot(PAINT, [*sites("060101", (car_input, 180)), *PAINTERS])
        return published(country, inputs_only=inputs_only)

    # 300 to 500 t leaves 350 to 550 t that nobody reports.
    assert told(of(public(310), "060108")) == (120 + 450 * 0.8, 80)
    assert public(310) == public(490)


def test_a_site_factor_of_two_operators_is_hidden_and_blurs_the_total():
    plan = [sector(MAKING, Method.SITE_FACTOR, series="making"), estimated("060302", "making2", 5)]
    statistics = {"making": 9000, "making2": 1000}
    public = published(snapshot(plan, sites(MAKING, (900, 40), (800, 50)), statistics=statistics))
    making = of(public, MAKING)
    assert (making.activity, making.emissions_t, making.factor_g) == (9000, None, None)
    # 9,000 t × 90 t over 1,500 to 2,000 t is 405 to 540 t, and PVC adds 5 t: 477.5 ± 67.5.
    assert (told(public.total), told(of(public, "060302"))) == ((480, 70), (5, None))


def test_a_carried_figure_that_was_public_last_year_is_no_cover():
    late = [site(name, RUBBER, 100, 40, year=2018) for name in "AB"]
    country = summed(*late, site("C", RUBBER, 100, 21), options=Options(carry_all_sites=True))
    assert told(of(published(country), RUBBER)) == (105, 5)


@pytest.mark.parametrize("fresh", [0, 1, 3])
def test_carried_sites_do_not_give_away_the_one_that_closed(fresh):
    carried = [site(name, RUBBER, 110, 11, year=2018) for name in "ABC"]
    filed = sites(RUBBER, *[(100, 10)] * fresh)
    rubber = of(published(summed(*carried, *filed, options=Options(carry_all_sites=True))), RUBBER)
    assert (rubber.activity, rubber.emissions_t) == ((630, 63) if fresh == 3 else (None, None))


def test_a_figure_of_earlier_rules_that_rests_on_a_protected_sum_is_hidden():
    country = summed(*sites(RUBBER, *[(100, 40)] * 3, (100, 7)))
    stored = country.compile()
    stored = replace(stored, sectors=(replace(stored.sector(RUBBER), emissions_t=254),))
    operators = {row.facility_id: row.facility_id for row in country.balances}
    public = review_disclosure(stored, country, operators=operators).public
    assert told(of(public, RUBBER)) == told(public.total) == "C"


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


def test_what_release_1_published_still_reads():
    stored = '{"emissions_t": 5.0, "notation": null, "complete": true}'
    assert told(TypeAdapter(PublicTotal).validate_json(stored)) == (5, None)


def figures(inventory, margin=False):
    names = ("margin_t", "activity_margin") if margin else ("emissions_t", "activity")
    return (
        {("emissions", "total"): getattr(inventory.total, names[0])}
        | {("emissions", each.nfr): getattr(each, names[0]) for each in inventory.categories}
        | {("emissions", each.key): getattr(each, names[0]) for each in inventory.sectors}
        | {("activity", each.key): getattr(each, names[1]) for each in inventory.sectors}
    )


@given(countries())
def test_each_public_figure_is_within_its_margin_and_the_main_ones_are_public(case):
    country = snapshot(PLAN, case[0], statistics=STATISTICS)
    public, truth = published(country, case[1]), figures(country.compile())
    margins = figures(public, margin=True)

    for name, value in figures(public).items():
        assert value is None or abs(value - truth[name]) <= (margins[name] or 0) + 1e-9
    assert None not in (public.total.emissions_t, of(public, "060108").emissions_t)


@given(countries(), st.sampled_from([RUBBER, MAKING, DEGREASING, "060108"]), st.integers(1, 9))
def test_a_lone_operators_figures_move_within_their_bands_and_nothing_public_moves(
    case, snap, step
):
    """Whatever a reader computes is then the same too."""
    others, operators = [row for row in case[0] if row.snap != snap], case[1] | {"LONE": "Z"}

    def public(purchased, emitted):
        lone = site("LONE", snap, purchased, emitted, purchased // 5)
        return published(snapshot(PLAN, [*others, lone], statistics=STATISTICS), operators)

    assert public(300 + 20 * step, 20 + step) == public(300, 20) != public(300, 31)
