"""The statistics as series by years, with what each cell lacks, is doubted for, or does not fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.doubts.series_moves import SeriesMove, by_series
from app.domain.inventory.methods.statistic_lookup import SeriesBook, in_unit_of
from app.domain.inventory.options import Fill
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.needed_series import NeededSeries, needed_series, unread_series
from app.domain.inventory.reported import ReportedFigures
from app.domain.inventory.statistics import FIXED_SERIES, Statistic
from app.domain.messages import Message
from app.domain.reference.library import FactorLibrary


@dataclass(frozen=True, slots=True, kw_only=True)
class GridCell:
    year: int
    stored: Statistic | None
    level: float | None
    """In the unit of its row: the stored figure, or what fills in for it."""
    is_gap: bool
    """The plan needs a figure, and nothing stands in for it."""
    move: SeriesMove | None

    @property
    def is_filled(self) -> bool:
        return self.stored is None and self.level is not None


@dataclass(frozen=True, slots=True, kw_only=True)
class GridRow:
    series: str
    label: Message
    unit: str
    """That of its latest figure, or else one that suits the plan."""
    has_figures: bool
    is_read: bool
    cells: tuple[GridCell, ...]


def grid_rows(
    plan: Plan,
    library: FactorLibrary,
    statistics: Sequence[Statistic],
    *,
    fills: Mapping[int, Fill],
    moves: Sequence[SeriesMove] = (),
) -> list[GridRow]:
    """For the years of `fills`. The plan's series come first, in its order."""
    stored, unread = by_series(statistics), unread_series(plan, library, statistics)
    books = {fill: SeriesBook(statistics, fill) for fill in set(fills.values())}
    moved = {(each.figure.series, each.figure.year): each for each in moves}
    wanted = {
        (need.series, year)
        for year in fills
        for need in needed_series(plan, library, year=year)
        if need.required and not _is_worked_out(need, books[fills[year]], year)
    }
    needs = {need.series: need for need in needed_series(plan, library)}
    for series in sorted({*stored, *FIXED_SERIES} - needs.keys()):
        unit = str(FIXED_SERIES[series].unit) if series in FIXED_SERIES else ""
        needs[series] = NeededSeries(series, plan.series_label(series), unit)
    rows = []
    for series, need in needs.items():
        years = stored.get(series, {})
        latest = years[max(years)] if years else None
        cells = []
        for year, fill in fills.items():
            is_wanted = (series, year) in wanted
            level = _level(books[fill], latest, year) if is_wanted or year in years else None
            cells.append(
                GridCell(
                    year=year,
                    stored=years.get(year),
                    level=level,
                    is_gap=is_wanted and year not in years and level is None,
                    move=moved.get((series, year)),
                )
            )
        rows.append(
            GridRow(
                series=series,
                label=need.label,
                unit=latest.unit if latest else need.unit,
                has_figures=bool(years),
                is_read=series not in unread,
                cells=tuple(cells),
            )
        )
    return rows


def _is_worked_out(need: NeededSeries, book: SeriesBook, year: int) -> bool:
    try:
        return need.is_met(lambda name: name != need.series and book.read(name, year))
    except InputError:
        return False


def _level(book: SeriesBook, latest: Statistic | None, year: int) -> float | None:
    """`None` too where the series changes to a unit of another kind."""
    try:
        if latest is None or (reading := book.read(latest.series, year)) is None:
            return None
        one = replace(latest, value=Decimal(1), unit=reading.unit_text)
        return float(reading.amount.value * in_unit_of(latest, one))
    except InputError:
        return None


def misfit(statistic: Statistic, *, plan: Plan, library: FactorLibrary) -> Message | None:
    """Why this figure alone would stop its year from being compiled, if it would."""
    try:
        InventoryInputs(
            plan=plan,
            year=statistic.year,
            reported=ReportedFigures(),
            statistics=(statistic,),
            library=library,
        ).compile(vet_plan=False)
    except InputError as error:
        return error.message
    return None
