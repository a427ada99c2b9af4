"""A typed conversion between two kinds of unit, beside what is known of its like."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from app.domain.inventory.doubts.inquiry import TIMES_THE_GUIDEBOOK
from app.domain.inventory.methods.activity_factor import CONVERTED
from app.domain.inventory.results import SectorResult
from app.domain.inventory.working import BasisKind
from app.domain.messages import Message, Number, msg
from app.domain.reference.library import FactorLibrary
from app.domain.reference.units import FactorUnit, parse_factor_unit, parse_unit

_WATER = parse_factor_unit("kg/L")
# Straw, wood and tobacco give about as much, and no fuel ten times more.
_FUEL_MJ_PER_KG, _FUEL = 15, parse_factor_unit("MJ/kg")
# A waterborne paint's solvent. Under a thirtieth of it, kg were most likely meant.
_LEAN_G, _G_PER = 30, {"mass": parse_factor_unit("g/kg"), "volume": parse_factor_unit("g/L")}


def odd_conversions(
    sector: SectorResult, library: FactorLibrary
) -> Iterator[tuple[Message, float, float]]:
    """What to ask, how many times too large the conversion makes the activity, and its NMVOC."""
    for step, after in pairwise(sector.steps):
        if after.label != CONVERTED or not step.value:
            continue
        if any(each.kind is BasisKind.FACTOR for each in step.rests_on):
            continue
        unit = parse_factor_unit(step.unit)
        if not (known := _known(unit, library) or _usual(unit, step.value, sector)):
            continue
        nearest = min(max(step.value, min(known)), max(known))
        times = step.value / nearest
        if max(times, 1 / times) <= TIMES_THE_GUIDEBOOK:
            continue
        if parse_unit(after.unit).dimension != unit.numerator.dimension:
            times = 1 / times
        message = msg(
            "The plan converts with {value} {unit}, where about {usual} {unit} is usual. "
            "Check the value and its unit.",
            value=Number(step.value, 6),
            usual=Number(nearest, 6),
            unit=step.unit,
        )
        # Energy leads only to a stand-in's pollutants.
        nmvoc_t = 0 if _dimensions(unit) == _dimensions(_FUEL) else sector.emissions_t or 0
        yield message, times, nmvoc_t * (1 - 1 / times)


def _known(unit: FactorUnit, library: FactorLibrary) -> list[float]:
    """The library's conversions of the same thing, in this unit. Contents vary too widely."""
    if unit.numerator.dimension == unit.denominator.dimension:
        return []
    return [
        _in_unit(each.value, each.unit, unit)
        for each in library.conversions
        if _dimensions(each.unit) == _dimensions(unit)
        and each.unit.numerator.material == unit.numerator.material
        and unit.denominator.material in (None, each.unit.denominator.material)
    ]


def _usual(unit: FactorUnit, value: float, sector: SectorResult) -> list[float]:
    if _dimensions(unit) == _dimensions(_FUEL):
        return [_in_unit(_FUEL_MJ_PER_KG, _FUEL, unit)]
    if _is_content(unit):
        lean = _in_unit(_LEAN_G, _G_PER[unit.denominator.dimension], unit)
        return [lean] if value < lean else []
    is_density = unit.numerator.material in (None, unit.denominator.material)
    if _dimensions(unit) != _dimensions(_WATER) or not is_density:
        return []
    water = _in_unit(1, _WATER, unit)
    is_liquid = (sector.activity_material or "").endswith(("paint", "ink", "adhesive"))
    # Foam, or a dose, may be light.
    return [water] if is_liquid or value > water else []


def _is_content(unit: FactorUnit) -> bool:
    """Of paint or ink, as a mass. One in % is asked about as a share."""
    part, whole = unit.numerator, unit.denominator
    return (
        unit.scale == 1
        and (part.dimension, part.material in ("solvent", "VOC")) == ("mass", True)
        and whole.dimension in _G_PER
        and (whole.material or "").endswith(("paint", "ink"))
    )


def _dimensions(unit: FactorUnit) -> tuple[str, str]:
    return unit.numerator.dimension, unit.denominator.dimension


def _in_unit(value: Fraction | int, given: FactorUnit, wanted: FactorUnit) -> float:
    size, other = (x.scale * x.numerator.size / x.denominator.size for x in (given, wanted))
    return float(value * size / other)
