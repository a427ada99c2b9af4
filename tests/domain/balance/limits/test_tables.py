from dataclasses import replace
from decimal import Decimal

import pytest
from pydantic import TypeAdapter

from app.domain.balance.balance import BalanceMethod, Route
from app.domain.balance.limits.overview import limits_overview
from app.domain.balance.limits.verdicts import RouteAssessment
from app.domain.balance.permits import PermitLimits, check_permit
from app.domain.errors import InputError
from app.language.wording import ENGLISH
from tests.support.builders import balance, kg, tonnes
from tests.support.limits import by_route, judged, made

GRAM = Decimal("0.001")


def routes(plan, permit=None):
    return by_route(judged(plan, permits={plan.key: permit} if permit else {})[0].limits)


def overview(plan):
    return limits_overview(plan, judged(plan)[0].standing)


# Item, variant, unit of production, edge in t, then (fugitive, total) at the edge and just above.
NO_LIMIT = (None, None)
EDGES = [
    (1, None, None, 15, NO_LIMIT, (30, None)),
    (1, None, None, 25, (30, None), (30, None)),
    (2, None, None, 25, NO_LIMIT, (10, None)),
    (3, None, None, 15, NO_LIMIT, (25, None)),
    (3, None, None, 25, (25, None), (20, None)),
    (3, "textile or cardboard", None, 30, NO_LIMIT, (20, None)),
    (4, None, None, 1, NO_LIMIT, (15, None)),
    (4, None, None, 5, (15, None), (10, None)),
    (5, None, None, 2, NO_LIMIT, (20, None)),
    (5, None, None, 10, (20, None), (15, None)),
    (6, None, None, "0.5", NO_LIMIT, (25, None)),
    (6, "cars-over-5000", "m2", "0.5", NO_LIMIT, (25, None)),
    (6, "cars-over-5000", "m2", 15, (25, None), (None, 45)),
    (7, None, None, 25, NO_LIMIT, (5, None)),
    (8, None, None, 5, NO_LIMIT, (25, None)),
    (8, None, None, 15, (25, None), (20, None)),
    (9, "mean diameter ≤ 0.1 mm", "kg", 5, NO_LIMIT, (None, 10)),
    (9, "other", "kg", 5, NO_LIMIT, (None, 5)),
    (10, None, None, 15, NO_LIMIT, (25, None)),
    (10, None, None, 25, (25, None), (20, None)),
    (11, None, "kg", 0, NO_LIMIT, (None, 20)),
    (12, None, "m3", 25, NO_LIMIT, (45, 11)),
    (13, None, "m2", 10, NO_LIMIT, (None, 85)),
    (13, None, "m2", 25, (None, 85), (None, 75)),
    (13, "furnishing", "m2", 10, NO_LIMIT, (None, 150)),
    (14, None, "pairs", 5, NO_LIMIT, (None, 25)),
    (15, None, "m2", 5, NO_LIMIT, (None, 30)),
    (16, None, None, 5, NO_LIMIT, (25, None)),
    (16, None, None, 15, (25, None), (20, None)),
    (17, None, None, 100, NO_LIMIT, (5, 5)),
    (17, None, None, 1000, (5, 5), (3, 3)),
    (18, None, None, 15, NO_LIMIT, (25, 25)),
    (19, "animal fat", "t", 10, NO_LIMIT, (None, 1.5)),
    (19, "castor", "t", 10, NO_LIMIT, (None, 3)),
    (19, "Rapeseed", "t", 10, NO_LIMIT, (None, 1)),
    (19, "tournesol", "t", 10, NO_LIMIT, (None, 1)),
    (19, "soya (normal crush)", "t", 10, NO_LIMIT, (None, 0.8)),
    (19, "soya (white flakes)", "t", 10, NO_LIMIT, (None, 1.2)),
    (19, "other-seeds", "t", 10, NO_LIMIT, (None, 3)),
    (19, "fractionation", "t", 10, NO_LIMIT, (None, 1.5)),
    (19, "degumming", "t", 10, NO_LIMIT, (None, 4)),
    (20, None, None, 50, NO_LIMIT, (5, 5)),
]


def limit_pair(plan):
    found = routes(plan)
    return tuple(found[r].limit if r in found else None for r in (Route.FUGITIVE, Route.TOTAL))


@pytest.mark.parametrize(("item", "variant", "unit", "edge_t", "at_edge", "above"), EDGES)
def test_a_band_starts_one_gram_above_its_edge(item, variant, unit, edge_t, at_edge, above):
    def plan(consumed_kg):
        production = made(10**9, unit)
        return balance(I1=consumed_kg, O1=0, ied_activity=item, ied_variant=variant, **production)

    edge_kg = Decimal(edge_t) * 1_000
    assert limit_pair(plan(edge_kg)) == at_edge
    assert limit_pair(plan(edge_kg + GRAM)) == above


@pytest.mark.parametrize(
    ("item", "consumed_kg", "expected"),
    [
        (1, 25_000, "100 mg C/Nm³"),
        (1, 25_000 + GRAM, "20 mg C/Nm³"),
        (4, 2_000, "20 mg/Nm³"),
        (8, 15_000 + GRAM, "50 or 75 mg C/Nm³"),
    ],
)
def test_the_waste_gas_limit_follows_the_band(item, consumed_kg, expected):
    assert ENGLISH.text(overview(balance(I1=consumed_kg, ied_activity=item)).waste_gas) == expected


def test_the_band_is_chosen_by_consumption_and_not_by_input():
    assert (
        routes(balance(I1=16_000, I2=50_000, O1=0, O8=1_000, ied_activity=8))["fugitive"].limit
        == 25
    )


@pytest.mark.parametrize(("item", "expected"), [(2, (15, None)), (7, (10, None)), (20, (15, 15))])
def test_an_existing_installation_has_the_wider_limits(item, expected):
    assert limit_pair(balance(I1=60_000, O1=0, ied_activity=item, existing=True)) == expected


def test_a_figure_equal_to_its_limit_meets_it_and_one_gram_more_does_not():
    assert routes(balance(I1=90_000_000, O1=72_000_000, ied_activity=8))["fugitive"].met
    over = routes(balance(I1=90_000_000, O1=72_000_000 - GRAM, ied_activity=8))["fugitive"]
    assert not over.met
    assert ENGLISH.text(over.figure(over.actual)) == "20.000000001 %"


def test_heatset_printing_takes_the_residue_out_of_fugitive_emissions():
    flows = {"I1": 100_000, "O1": 1_000, "O3": 10_000, "O5": 64_000}
    assert routes(balance(ied_activity=1, **flows))["fugitive"].actual == 25
    assert routes(balance(ied_activity=3, **flows))["fugitive"].actual == 35


@pytest.mark.parametrize(("consumed_kg", "published_g_m2"), [(20_000, 115.2), (30_000, 72)])
def test_the_reduction_scheme_gives_egteis_targets_for_wood(consumed_kg, published_g_m2):
    area_m2 = 100_000
    plan = balance("060107", I1=consumed_kg, ied_activity=10, solids_g=72 * area_m2)
    assert routes(plan)["reduction-scheme"].limit * 1_000 / area_m2 == published_g_m2


@pytest.mark.parametrize(
    ("item", "variant", "consumed_t", "target_kg"),
    [
        (2, None, 30, 600),
        (3, None, 20, 1_200),
        (3, "rotary-screen", 20, 450),
        (6, None, 20, 1_200),
        (6, "new-vehicles", 10, 600),
        (7, None, 30, 300),
        (8, None, 15, 600),
        (8, None, 16, 375),
        (8, "paper", 16, 1_000),
        (8, "food contact", 16, 582.5),
        (8, "aerospace", 10, 932),
        (16, None, 10, 1_200),
    ],
)
def test_the_target_for_a_tonne_of_solids_follows_factor_and_margin(
    item, variant, consumed_t, target_kg
):
    plan = balance(
        I1=consumed_t * 1_000, ied_activity=item, ied_variant=variant, solids_g=tonnes(1)
    )
    assert routes(plan)["reduction-scheme"].limit == target_kg


@pytest.mark.parametrize(
    ("item", "amount", "unit", "actual"),
    [
        (11, 3_000_000, "kg", 10),
        (11, 3_000, "Tonnes/an", 10),
        (12, 2_000, "m³", 15),
        (14, 1_500_000, "paires", 20),
        (15, 600_000, "M2", 50),
    ],
)
def test_a_total_limit_is_judged_in_its_own_unit(item, amount, unit, actual):
    assert (
        routes(balance(I1=30_000, ied_activity=item, **made(amount, unit)))["total"].actual
        == actual
    )


def test_a_total_limit_in_percent_is_a_share_of_the_whole_input():
    plan = balance(I1=100_000, I2=100_000, O6=92_000, ied_activity=20)
    assert routes(plan)["total"].actual == 4


@pytest.mark.parametrize(
    ("variant", "new", "existing"),
    [
        ("cars-over-5000", 45, 60),
        ("cars-up-to-5000", 90, 90),
        ("chassis-cars-over-3500", 90, 90),
        ("truck-cabins-up-to-5000", 65, 85),
        ("truck-cabins-over-5000", 55, 75),
        ("vans-trucks-up-to-2500", 90, 120),
        ("vans-trucks-over-2500", 70, 90),
        ("buses-up-to-2000", 210, 290),
        ("buses-over-2000", 150, 225),
    ],
)
def test_new_vehicles_have_the_limits_of_part_3(variant, new, existing):
    plan = balance("060101", I1=20_000, ied_activity=6, ied_variant=variant, **made(10**6, "m2"))
    assert limit_pair(plan) == (None, new)
    assert limit_pair(replace(plan, existing=True)) == (None, existing)


def test_a_large_car_plant_is_never_judged_as_a_body_shop():
    plan = balance("060101", I1=500_000, O1=0, ied_activity=6)
    assert routes(plan) == {}
    assert "Choose their type" in ENGLISH.text(overview(plan).band)


def test_a_permit_replaces_only_the_limits_that_it_sets():
    permit = PermitLimits(reference="Order 12", fugitive_pct=Decimal(40))
    found = routes(balance(I1=30_000, O1=21_000, ied_activity=8, solids_g=tonnes(8)), permit)
    assert (found["fugitive"].limit, found["fugitive"].met) == (40, True)
    assert ENGLISH.text(found["fugitive"].source) == "Permit: Order 12"
    assert (found["reduction-scheme"].limit, found["reduction-scheme"].from_permit) == (
        3_000,
        False,
    )


def test_a_permit_applies_where_the_directive_does_not():
    permit = PermitLimits(
        reference="Order 12", total=Decimal(2), total_unit="kg/t", reduction_target_g=kg(900)
    )
    found = routes(balance("060301", I1=1_000, **made(500, "t")), permit)
    assert [(each.actual, each.met) for each in found.values()] == [(2, True), (1_000, False)]


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"reference": " ", "fugitive_pct": Decimal(5)}, "reference"),
        ({}, "fugitive_pct"),
        ({"fugitive_pct": Decimal(101)}, "fugitive_pct"),
        ({"reduction_target_g": -1}, "reduction_target_g"),
        ({"total": Decimal(5), "total_unit": "ppm"}, "total_unit"),
    ],
)
def test_a_permit_that_cannot_be_applied_is_refused_at_its_field(fields, field):
    with pytest.raises(InputError) as refusal:
        check_permit(PermitLimits(**{"reference": "Order 12"} | fields))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("plan", "missing"),
    [
        (balance(I1=30_000, ied_activity=8), ["O1", "solids"]),
        (balance(I1=30_000, O1=0, ied_activity=12), ["production"]),
        (balance(I1=30_000, ied_activity=15, **made(0, "m2")), ["production"]),
        (balance(I1=30_000, ied_activity=15, **made(9, "t")), ["production_unit"]),
        (balance(I1=60_000, O1=0, ied_activity=20, method=BalanceMethod.DIRECT), ["O4", "O4"]),
    ],
)
def test_a_route_that_cannot_be_judged_names_the_missing_figure(plan, missing):
    assert [each.field for each in judged(plan)[0].standing.unjudged] == missing


def test_a_totals_only_record_has_no_band():
    assert routes(balance(I1=90_000, emissions=80_000, ied_activity=20)) == {}


def test_the_choices_on_offer_do_not_wait_for_figures():
    coating, oil = overview(balance(ied_activity=8)), overview(balance(ied_activity=19))
    assert coating.routes == (Route.FUGITIVE, Route.REDUCTION_SCHEME)
    assert (coating.asks_solids, coating.production_units) == (True, ())
    assert (oil.routes, oil.production_units, len(oil.variants)) == (("total",), ("t", "kg"), 9)
    assert overview(balance(ied_activity=7)).asks_existing
    assert not coating.asks_existing


def test_assessments_come_back_from_json_unchanged():
    found = tuple(routes(balance(I1=30_000, O1=7, ied_activity=8, solids_g=kg(9))).values())
    adapter = TypeAdapter(tuple[RouteAssessment, ...])
    assert len(found) == 2
    assert adapter.validate_json(adapter.dump_json(found)) == found
