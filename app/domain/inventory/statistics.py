"""National statistics: one figure for a series and a year, with its unit and source."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.messages import Message, Number, msg
from app.domain.reference.names import fold
from app.domain.reference.units import (
    FactorUnit,
    Unit,
    convert,
    parse_factor_unit,
    parse_unit,
    spelt_out,
)

SOLVENT_TONNES = parse_unit("t solvent")
VOC_TONNES = parse_unit("t VOC")
FRACTION = parse_unit("fraction")
PERSONS = parse_unit("persons")
POPULATION = "population"
NATIONAL_SOLVENT = "national_solvent_consumption"
YEARS = range(1900, 2201)
LARGEST_VALUE = 10**15
_MOST_DECIMALS = 30
_SERIES_NAME = re.compile(r"[a-z0-9][a-z0-9_]{0,79}")


class FixedSeries(NamedTuple):
    label: Message
    unit: Unit


FIXED_SERIES = {
    "industrial_paint_solvent": FixedSeries(msg("Solvent in industrial paints"), SOLVENT_TONNES),
    "industrial_paint_reduction_factor": FixedSeries(
        msg("Reduction factor of industrial painting, for a year with no full balance"), FRACTION
    ),
    "paint_manufacture_solvent": FixedSeries(msg("Solvent in the paint made"), SOLVENT_TONNES),
    POPULATION: FixedSeries(msg("Population"), PERSONS),
    NATIONAL_SOLVENT: FixedSeries(msg("All solvent consumed in the country"), SOLVENT_TONNES),
    f"{NATIONAL_SOLVENT}_production": FixedSeries(msg("All solvent produced"), SOLVENT_TONNES),
    f"{NATIONAL_SOLVENT}_imports": FixedSeries(msg("All solvent imported"), SOLVENT_TONNES),
    f"{NATIONAL_SOLVENT}_exports": FixedSeries(msg("All solvent exported"), SOLVENT_TONNES),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Statistic:
    year: int
    series: str
    value: Decimal
    unit: str
    source: str = ""
    uncertainty_pct: Decimal | None = None
    """Half the width of the 95 % interval, as a share of the value."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", spelt_out(self.unit))


def series_name(text: str) -> str:
    """`Industrial paint solvent` and `industrial_paint_solvent` are one series."""
    name = re.sub(r"[\s.-]+", "_", fold(text).strip())
    if not _SERIES_NAME.fullmatch(name):
        raise InputError(
            msg(
                "“{name}” cannot be the name of a series. "
                "Use up to 80 letters, digits and underscores.",
                name=text,
            ),
            field="series",
        )
    return name


@lru_cache(maxsize=1024)
def statistic_unit(text: str) -> Unit | FactorUnit:
    """A quantity's unit, or that of a yearly factor or content. A pure number needs none."""
    if text.strip() in ("", "-"):
        return FRACTION
    try:
        return parse_unit(text)
    except InputError:
        if not re.search(r"/|%| per | par ", text):
            raise
        return parse_factor_unit(text)


def quantity_unit(text: str) -> Unit:
    unit = statistic_unit(text)
    if isinstance(unit, FactorUnit):
        raise InputError(
            msg("“{unit}” is the unit of a factor, and a quantity is needed.", unit=text),
            field="unit",
        )
    return unit


def check_statistic(statistic: Statistic) -> None:
    """Raise `InputError`, with the field to correct, for a figure that no method could use."""
    check_year(statistic.year)
    check_figure(statistic.value, field="value")
    if statistic.uncertainty_pct is not None:
        check_figure(statistic.uncertainty_pct, field="uncertainty_pct")
    fixed = FIXED_SERIES.get(statistic.series)
    if not statistic.unit.strip() and (fixed is None or fixed.unit != FRACTION):
        raise InputError(msg("Give the figure's unit, such as t, persons or %."), field="unit")
    unit = statistic_unit(statistic.unit)
    if fixed is not None:
        convert(1, quantity_unit(statistic.unit), fixed.unit)
    if isinstance(unit, Unit) and unit.fits(FRACTION):
        check_share(convert(Fraction(statistic.value), unit, FRACTION))


def given_twice(statistic: Statistic) -> Message:
    return msg(
        "{series} is given twice for {year}. Keep one figure.",
        series=statistic.series,
        year=statistic.year,
    )


def check_year(year: int, *, field: str = "year") -> None:
    if year not in YEARS:
        raise InputError(msg("Give the year in four digits, such as 2019."), field=field)


def check_figure(figure: Decimal, *, field: str) -> None:
    if not figure.is_finite() or not 0 <= figure <= LARGEST_VALUE:
        raise InputError(
            msg("The figure must be between 0 and {most}.", most=Number(LARGEST_VALUE)), field=field
        )
    if abs(figure.adjusted()) > _MOST_DECIMALS:
        raise InputError(msg("The figure is too small to be meant. Write 0."), field=field)


def check_share(share: Fraction) -> None:
    if share > 1:
        raise InputError(
            msg("A share cannot be more than 100 %, which as a fraction is 1. Check the unit."),
            field="value",
        )
