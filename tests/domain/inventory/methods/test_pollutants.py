from decimal import Decimal

import pytest

from app.domain.inventory.compilation import compile_inventory
from app.domain.inventory.options import Fill, Options
from app.domain.inventory.reported import ReportedFigures
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from tests.support.inventories import codes, plan_of, statistic
from tests.support.messages import said


def oil(last_years, *, factor="my-oil", seed_kt=1000, fill=Fill.NONE):
    factors = [
        FactorEntry(
            factor_id="my-oil",
            source="Invented",
            first_year=2015,
            last_year=last_year,
            value=Decimal(value),
            unit="g/kg seed",
            snap="060404",
            pollutant=pollutant,
        ).factor()
        for pollutant, value, last_year in zip(
            ("NMVOC", "TSP"), ("1.5", "1.1"), last_years, strict=True
        )
    ]
    activity = f'activity = {{ series = "seed", factor = "{factor}" }}'
    return compile_inventory(
        plan=plan_of(f'snap = "060404"; method = "activity-factor"; {activity}'),
        year=2019,
        reported=ReportedFigures(),
        statistics=[statistic("seed", seed_kt, "kt")] if seed_kt else [],
        library=published_library().extended_with(factors),
        options=Options(fill=fill),
    ).sector("060404")


@pytest.mark.parametrize("asked", [{"fill": Fill.EXTEND}, {"factor": "my-oil@2015"}])
def test_a_factor_from_another_year_brings_all_its_pollutants(asked):
    sector = oil((2018, 2018), **asked)
    assert (sector.pollutants_t, sector.missing_pollutants) == ({"NMVOC": 1500, "TSP": 1100}, ())


def test_a_pollutant_whose_factor_has_lapsed_is_named_and_nmvoc_stands():
    sector = oil((2019, 2018))
    assert (sector.pollutants_t, sector.missing_pollutants) == ({"NMVOC": 1500}, ("TSP",))
    assert (codes(sector), sector.missing) == (["pollutant-missing"], ())
    assert "“my-oil” has no value for TSP in 2019" in said(sector.warnings[0].message)


def test_a_lapsed_nmvoc_factor_is_not_taken_for_not_applicable():
    sector = oil((2018, 2019), factor="my-oil:TSP")
    assert (sector.pollutants_t, sector.notation) == ({"TSP": 1100}, "NE")
    assert sector.missing_pollutants == ()


def test_without_its_statistic_every_pollutant_of_a_factor_is_missing():
    assert oil((2019, 2019), seed_kt=None).missing_pollutants == ("TSP",)
