"""Look a statistic up, and on request stand in for a year that it lacks."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.options import Fill
from app.domain.inventory.phrases import naming
from app.domain.inventory.statistics import (
    FRACTION,
    PERSONS,
    POPULATION,
    SOLVENT_TONNES,
    Statistic,
    check_share,
    given_twice,
    quantity_unit,
    statistic_unit,
)
from app.domain.inventory.uncertainty import Estimate
from app.domain.inventory.working import Basis, BasisKind
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.units import FactorUnit, Unit, convert, multiply, parse_factor_unit


@dataclass(frozen=True, slots=True, kw_only=True)
class SeriesReading:
    series: str
    amount: Estimate
    unit_text: str
    rests_on: tuple[Basis, ...]
    filled: Message | None = None

    @property
    def unit(self) -> Unit:
        with naming(self.series):
            return quantity_unit(self.unit_text)

    def converted(self, target: Unit) -> Estimate:
        unit = self.unit
        with naming(self.series):
            return self.amount.scaled(convert(1, unit, target))

    def in_tonnes(self) -> Estimate:
        return self.converted(SOLVENT_TONNES)

    def as_share(self) -> Estimate:
        share = self.converted(FRACTION)
        with naming(self.series):
            check_share(share.value)
        return share.not_above(1)


class SeriesBook:
    def __init__(self, statistics: Iterable[Statistic], fill: Fill) -> None:
        self._fill = fill
        self._by_series: dict[str, dict[int, Statistic]] = {}
        for statistic in statistics:
            years = self._by_series.setdefault(statistic.series, {})
            if years.setdefault(statistic.year, statistic) != statistic:
                raise InputError(given_twice(statistic))

    def filled_by(self, fill: Fill) -> "SeriesBook":
        book = SeriesBook((), fill)
        book._by_series = self._by_series
        return book

    def states(self, series: str, year: int) -> bool:
        return year in self._by_series.get(series, ())

    def population(self, year: int) -> float | None:
        """`None` too for a unit that does not fit: a plan that does not use it runs anyway."""
        try:
            reading = self.read(POPULATION, year)
            return None if reading is None else float(reading.converted(PERSONS))
        except InputError:
            return None

    def read(self, series: str, year: int) -> SeriesReading | None:
        years = self._by_series.get(series, {})
        if year in years:
            return _reading(years[year])
        before = max((known for known in years if known < year), default=None)
        after = min((known for known in years if known > year), default=None)
        if before and after and self._fill in (Fill.INTERPOLATE, Fill.EXTEND):
            return _interpolated(years[before], years[after], year)
        nearest = {Fill.CARRY: before, Fill.EXTEND: before or after}.get(self._fill)
        if nearest is None:
            return None
        note = msg(
            "{series} has no figure for {year}, so that of {other} is used.",
            series=series,
            year=year,
            other=nearest,
        )
        return _reading(years[nearest], note)


def _reading(statistic: Statistic, filled: Message | None = None) -> SeriesReading:
    return SeriesReading(
        series=statistic.series,
        amount=_estimate(statistic, Fraction(statistic.value), stated=filled is None),
        unit_text=statistic.unit,
        rests_on=(_basis(statistic),),
        filled=filled,
    )


def _interpolated(before: Statistic, after: Statistic, year: int) -> SeriesReading:
    with naming(before.series):
        last = in_unit_of(before, after)
    first = Fraction(before.value)
    value = first + (last - first) * (year - before.year) / (after.year - before.year)
    return SeriesReading(
        series=before.series,
        amount=_estimate(before, value, stated=False),
        unit_text=before.unit,
        rests_on=(_basis(before), _basis(after)),
        filled=msg(
            "{series} has no figure for {year}, so it is interpolated between {first} and {last}.",
            series=before.series,
            year=year,
            first=before.year,
            last=after.year,
        ),
    )


def in_unit_of(model: Statistic, other: Statistic) -> Fraction:
    value = Fraction(other.value)
    # Alone, “% of paint” reads as a share. Beside “g/kg paint” it is a factor.
    if any(isinstance(statistic_unit(each.unit), FactorUnit) for each in (model, other)):
        target, source = parse_factor_unit(model.unit), parse_factor_unit(other.unit)
        per_target = multiply(1, target.denominator, by=value, per=source)
        return convert(per_target, source.numerator, target.numerator) / target.scale
    return convert(value, quantity_unit(other.unit), quantity_unit(model.unit))


def _estimate(statistic: Statistic, value: Fraction, *, stated: bool) -> Estimate:
    """Another year's uncertainty does not cover the error of standing in for this one."""
    margin_pct = statistic.uncertainty_pct if stated else None
    return Estimate.within(
        value,
        None if margin_pct is None else Fraction(margin_pct),
        source=f"series:{statistic.series}",
        label=msg("the statistic {series}", series=statistic.series),
    )


def _basis(statistic: Statistic) -> Basis:
    return Basis(
        kind=BasisKind.STATISTIC,
        key=statistic.series,
        year=statistic.year,
        citation=verbatim(statistic.source),
    )
