"""Tobacco's other pollutants, from an agency's factors for straw."""

from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.inventory.compilation import compile_inventory
from app.domain.inventory.reported import ReportedFigures
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from tests.support.inventories import codes, plan_of, statistic

TOBACCO = statistic("tobacco", 2000, "million cigarettes")


def smoked(stand_in, unit="mg/kg straw", *, statistics=(TOBACCO,), last_year=None, **values):
    factors = [
        FactorEntry(
            factor_id="straw",
            source="Invented",
            first_year=2000,
            last_year=last_year,
            value=Decimal(value),
            unit=unit,
            snap="060602",
            pollutant=pollutant,
        ).factor()
        for pollutant, value in (values or {"Pb": 500, "CO": 9, "NMVOC": 9}).items()
    ]
    activity = f'{{ series = "tobacco", factor = "2G.tobacco", stand_in = {{ {stand_in} }} }}'
    return compile_inventory(
        plan=plan_of(f'snap = "060602"; method = "activity-factor"; activity = {activity}'),
        year=2019,
        reported=ReportedFigures(),
        statistics=statistics,
        library=published_library().extended_with(factors),
    ).sector("060602")


def test_straw_gives_what_table_3_15_lacks_and_replaces_nothing():
    sector = smoked('factor = "straw"')
    emitted = [sector.pollutants_t[name] for name in ("Pb", "CO", "NMVOC")]
    assert emitted == pytest.approx([1, 110.2, 9.68])
    assert (sector.missing_pollutants, sector.warnings) == ((), ())
    [step] = [step for step in sector.steps if step.unit == "mg/kg straw"]
    assert (step.value, step.rests_on[0].key) == (500, "straw:Pb")


def test_a_factor_for_each_gigajoule_takes_a_calorific_value():
    heat = '{ value = 15, unit = "MJ/kg", source = "Invented" }'
    sector = smoked(f'factor = "straw", conversions = [{heat}]', "g/GJ", SOx=11)
    assert sector.pollutants_t["SOx"] == pytest.approx(0.33)
    assert sector.activity_t == 2000


@pytest.mark.parametrize(
    "lacking",
    [
        {"stand_in": 'factor = "straw"', "last_year": 2018},
        {"stand_in": 'factor = "straw", conversions = [{ series = "heat" }]', "unit": "g/GJ"},
    ],
)
def test_a_stand_in_with_no_figure_leaves_its_pollutant_missing_and_nmvoc_whole(lacking):
    sector = smoked(**lacking)
    assert (sector.missing_pollutants, sector.complete) == (("Pb",), True)
    assert (codes(sector), "Pb" in sector.pollutants_t) == (["pollutant-missing"], False)


def test_without_the_tobacco_the_borrowed_pollutants_are_missing_too():
    assert "Pb" in smoked('factor = "straw"', statistics=()).missing_pollutants


@pytest.mark.parametrize(
    ("stand_in", "given"),
    [
        ('factor = "straw"', {"CO": 9, "NMVOC": 9}),
        ('factor = "straw"', {"unit": "g/GJ"}),
        ('factor = "hay"', {}),
        ('factor = { value = 1, unit = "g/kg", source = "Invented" }', {}),
    ],
)
def test_a_stand_in_that_adds_nothing_or_does_not_fit_is_refused(stand_in, given):
    with pytest.raises(InputError):
        smoked(stand_in, **given)
