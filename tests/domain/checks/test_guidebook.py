from decimal import Decimal

import pytest

from tests.support.builders import balance, kg
from tests.support.checking import only, words


def finding(snap, emissions, production, unit, **fields):
    declared = balance(
        snap, emissions=emissions, production=Decimal(production), production_unit=unit, **fields
    )
    return only("outlier-intensity", declared)


def test_a_car_plant_may_emit_up_to_the_guidebooks_10_kg_a_car():
    assert finding("060101", 100_000, 10_000, "cars") is None
    found = finding("060101", 100_000.001, 10_000, "cars")
    assert (found.field, found.impact_g) == ("production", kg(20_000.001))


def test_the_lower_bound_allows_for_the_best_abatement():
    # Table 3-6 gives 5 kg a car, and water-based paints halve it (Table 3-18).
    assert finding("060101", 25_000, 10_000, "cars") is None
    assert "2.5 to 10" in words(finding("060101", 24_999.999, 10_000, "cars"))


def test_a_bus_is_not_judged_as_a_car():
    assert finding("060101", 150_000, 1_000, "vehicles")
    buses = {"ied_activity": 6, "ied_variant": "buses-up-to-2000"}
    assert finding("060101", 150_000, 1_000, "vehicles", **buses) is None


def test_production_in_kilograms_or_tonnes_gives_the_same_rate():
    for production, unit in ((1_000, "t"), (1_000_000, "kg")):
        assert "30 g/kg" in words(finding("060108", 30_000, production, unit, ied_activity=9))


@pytest.mark.parametrize(
    ("snap", "unit", "fields"),
    [
        ("060108", "vehicles", {"ied_activity": 6, "ied_variant": "vans-trucks-over-2500"}),
        ("060108", "vehicles", {"ied_activity": 6, "ied_variant": "truck-cabins-over-5000"}),
        ("060108", "vehicles", {"ied_activity": 6, "ied_variant": "buses-over-2000"}),
        ("060313", "t", {"ied_activity": 13}),
        ("060405", "pairs", {"ied_activity": 14}),
        ("060106", "m2", {}),
        ("060401", "t", {}),
        ("060402", "t", {}),
        ("060404", "t", {}),
        ("060409", "cars", {}),
        ("060603", "pairs", {}),
    ],
)
def test_a_hundred_tonnes_for_one_unit_is_outside_every_interval(snap, unit, fields):
    assert finding(snap, 100_000, 1, unit, **fields)


@pytest.mark.parametrize(
    ("snap", "production", "unit", "fields"),
    [
        ("060105", 1, "t", {}),
        ("060101", 1, "m2", {}),
        ("060101", 1, None, {}),
        ("060101", 0, "cars", {}),
        ("060404", 1, "t", {"ied_activity": 19, "ied_variant": "animal fat"}),
    ],
)
def test_nothing_is_said_without_a_factor_for_that_product(snap, production, unit, fields):
    assert finding(snap, 100_000, production, unit, **fields) is None
