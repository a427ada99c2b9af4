from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.reference.library import published_library
from app.domain.reference.own_factors import FactorEntry
from app.domain.reference.rates import NoValueForYearError
from app.domain.reference.units import parse_unit

ENTERED = {
    "factor_id": "dry-cleaning",
    "source": "Survey",
    "first_year": 2000,
    "last_year": 2010,
    "value": Decimal(800),
    "unit": "g/kg solvent",
    "snap": "060202",
}


def own(**changes):
    return FactorEntry(**ENTERED | changes).factor()


def library_with(*factors):
    return published_library().extended_with(factors)


def test_an_own_factor_holds_for_its_years_and_no_others():
    library = library_with(own())
    factor = library.factor("dry-cleaning", year=2010)
    assert (factor.nfr, factor.emissions_g(2, parse_unit("t"))) == ("2D3f", 1_600_000)
    with pytest.raises(NoValueForYearError):
        library.factor("dry-cleaning", year=2011)


def test_a_gap_between_periods_is_interpolated_across_their_units():
    later = own(first_year=2014, last_year=None, value=Decimal(40), unit="% of solvent")
    factor = library_with(later, own()).factor("dry-cleaning", year=2011, fill=True)
    assert factor.emissions_g(1, parse_unit("kg")) == 700


def test_one_id_can_have_a_factor_for_each_pollutant():
    library = library_with(own(), own(pollutant="lead", value=Decimal(2), unit="mg/kg solvent"))
    factors = library.all_pollutants(library.factor("dry-cleaning", year=2005), year=2005)
    assert [factor.id for factor in factors] == ["dry-cleaning", "dry-cleaning:Pb"]


def test_an_own_factor_takes_the_measures_of_its_activity_and_excludes_its_default():
    wood = own(snap="060107")
    assert published_library().abatement("wood.thermal-oxidation").applies_to(wood)
    assert wood.is_alternative_to(published_library().factor("2D3d.wood", year=2005))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"factor_id": "dry cleaning"}, "id"),
        ({"source": " "}, "source"),
        ({"first_year": 19}, "first_year"),
        ({"last_year": 1999}, "last_year"),
        ({"value": Decimal(-1)}, "value"),
        ({"value": Decimal("NaN")}, "value"),
        ({"unit": "kg/kg solvent"}, "value"),
        ({"lower": Decimal(700)}, "upper"),
        ({"lower": Decimal(1), "upper": Decimal(2)}, "upper"),
        ({"unit": "g/kg"}, "unit"),
        ({"unit": "m2/kg paint"}, "unit"),
        ({"unit": "g paint/kg solvent"}, "unit"),
        ({"pollutant": "PCDD/F"}, "unit"),
        ({"pollutant": "CO2"}, "pollutant"),
        ({"snap": "999999"}, "snap"),
        ({"snap": None}, "snap"),
        ({"nfr": "2D3d"}, "nfr"),
    ],
)
def test_a_wrong_entry_is_refused_at_its_field(changes, field):
    with pytest.raises(InputError) as refusal:
        own(**changes)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"factor_id": "2D3d.wood"}, "id"),
        ({"factor_id": "2G.fireworks"}, "id"),
        ({"first_year": 2010, "last_year": None}, "first_year"),
        ({"first_year": 1990, "last_year": None}, "first_year"),
        ({"first_year": 2011, "last_year": None, "snap": "060201"}, "snap"),
        ({"first_year": 2011, "last_year": None, "unit": "g/kg textile"}, "unit"),
    ],
)
def test_a_factor_that_clashes_with_another_is_refused(changes, field):
    with pytest.raises(InputError) as refusal:
        library_with(own(), own(**changes))
    assert refusal.value.field == field
