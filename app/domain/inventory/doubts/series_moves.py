"""A statistic or a factor against its own history, as a site's figure is checked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.domain.errors import InputError
from app.domain.inventory.methods.statistic_lookup import in_unit_of
from app.domain.inventory.statistics import Statistic
from app.domain.inventory.thresholds import DEFAULT_DOUBT_THRESHOLDS, DoubtThresholds, has_jumped
from app.domain.messages import Message, Number, msg

_MOST_YEARS_TO_ONE = 2


@dataclass(frozen=True, slots=True)
class SeriesMove:
    figure: Statistic
    other: Statistic
    """The year that it is compared with, in the figure's unit."""

    @property
    def is_slip(self) -> bool:
        low, high = sorted((self.figure.value, self.other.value))
        limits = DEFAULT_THRESHOLDS
        return low * limits.unit_slip_lowest_factor <= high <= low * limits.unit_slip_highest_factor

    @property
    def message(self) -> Message:
        compared = msg(
            "{series} is {now} {unit} for {year}, against {before} {unit} for {other}.",
            series=self.figure.series,
            now=_number(self.figure.value),
            before=_number(self.other.value),
            unit=self.figure.unit,
            year=self.figure.year,
            other=self.other.year,
        )
        if self.is_slip:
            return msg(
                "{compared} A factor of about a thousand is most likely a unit slip: "
                "check the unit.",
                compared=compared,
            )
        return msg("{compared} Check the figure and its unit.", compared=compared)


def by_series(statistics: Iterable[Statistic]) -> dict[str, dict[int, Statistic]]:
    """Of two figures for one series and year, the later one stays."""
    book: dict[str, dict[int, Statistic]] = {}
    for each in statistics:
        book.setdefault(each.series, {})[each.year] = each
    return book


def series_move(
    figure: Statistic, years: Mapping[int, Statistic], thresholds: DoubtThresholds
) -> SeriesMove | None:
    """Against the latest earlier year. A first year is judged by the next two, if they agree."""
    if earlier := [year for year in years if year < figure.year]:
        return _move(figure, years[max(earlier)], thresholds) or _kept_slip(figure, years)
    later = [years[year] for year in sorted(years) if year > figure.year]
    if len(later) < 2 or _move(later[1], later[0], thresholds):
        return None
    return _move(figure, later[0], thresholds)


def _kept_slip(figure: Statistic, years: Mapping[int, Statistic]) -> SeriesMove | None:
    """A wrong unit that is copied into later years makes no second jump, and is as wrong."""
    series = [each for _, each in sorted({**years, figure.year: figure}.items())]
    steps = (
        (before, _slip(after, before))
        for before, after in reversed([*pairwise(series)])
        if after.year < figure.year
    )
    last_before = next((before for before, slip in steps if slip), None)
    if last_before is None or (move := _slip(figure, last_before)) is None:
        return None
    # Where the other level is a rare exception, it is the other level that slipped.
    others = sum(_slip(figure, each) is not None for each in series)
    return move if len(series) - others <= _MOST_YEARS_TO_ONE * others else None


def _slip(figure: Statistic, other: Statistic) -> SeriesMove | None:
    move = _move(figure, other, DEFAULT_DOUBT_THRESHOLDS)
    return move if move and move.is_slip else None


def _move(figure: Statistic, other: Statistic, thresholds: DoubtThresholds) -> SeriesMove | None:
    try:
        value = in_unit_of(figure, other)
    except InputError:
        return None
    years, factor = figure.year - other.year, thresholds.jump_factor
    if not has_jumped(float(figure.value), float(value), years=years, factor=factor):
        return None
    return SeriesMove(figure, replace(other, value=as_decimal(value), unit=figure.unit))


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def _number(value: Decimal) -> Number:
    return Number(float(value), max(3 - value.adjusted(), 3) if value else 0)
