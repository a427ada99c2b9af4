"""Slips that a year's own inputs show, with no earlier year to compare."""

import pytest

from app.domain.inventory.compilation import compile_inventory
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.summing import sum_reports
from app.domain.reference.library import published_library
from tests.support.inventories import plan_of, site, statistic


def doubts_t(plan, statistics, sites=()):
    inventory = compile_inventory(
        plan=plan,
        year=2019,
        reported=sum_reports(sites, plan=plan, year=2019),
        statistics=statistics,
        library=published_library(),
        evidence=Evidence(),
    )
    return {each.code: round(each.effect_t, 2) for each in inventory.doubts}


def by_factor(code, series, factor):
    activity = f'activity = {{ series = "{series}", factor = "{factor}" }}'
    return plan_of(f'{code};method = "activity-factor";{activity}')


@pytest.mark.parametrize(("whole_t", "found"), [(100, {"statistic-implausible": 880}), (1100, {})])
def test_a_statistic_is_set_against_its_own_production_and_trade(whole_t, found):
    figures = [
        statistic("paint", whole_t),
        statistic("paint_production", 1, "kt"),
        statistic("paint_imports", 400),
        statistic("paint_exports", 200),
    ]
    assert doubts_t(by_factor('snap = "060107"', "paint", "2D3d.wood"), figures) == found


@pytest.mark.parametrize(
    ("persons", "found"), [(5300, {"statistic-implausible": 6.36}), (38_000, {})]
)
def test_thousands_of_people_typed_as_persons_are_questioned_and_monaco_is_not(persons, found):
    plan = by_factor('nfr = "2D3a"', "population", "2D3a.per-capita.other-countries")
    assert doubts_t(plan, [statistic("population", persons, "persons")]) == found


@pytest.mark.parametrize(("snap", "is_named"), [("060201", True), ("060101", False)])
def test_only_painting_is_deducted_from_the_solvent_in_paint(snap, is_named):
    plan = plan_of(
        f'snap = "{snap}";method = "facility-sum"',
        'snap = "060108";method = "remaining-share";series = "industrial_paint_solvent";'
        f'deduct = ["{snap}"]',
    )
    found = doubts_t(plan, [statistic("industrial_paint_solvent", 1000)], [site("A", snap, I1=300)])
    assert found.get("deduction-unrelated") == (300 if is_named else None)
