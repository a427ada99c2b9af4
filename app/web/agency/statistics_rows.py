"""The rows of the statistics grid, and their charts."""

from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.statistics import YEARS
from app.domain.inventory.statistics_grid import GridCell, GridRow, grid_rows
from app.domain.messages import msg, verbatim
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import Figure
from app.formats.figures.findings import ends_finding
from app.formats.figures.history_line import small_line
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.language.units import unit_name
from app.language.wording import Wording
from app.records.inventories.compiling import current_year, inventory_years
from app.records.inventories.library import factor_library
from app.records.inventories.options import options_for
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import list_statistics, statistic_moves
from app.web.forms import Year
from app.web.visit import Visit

_MOST_YEARS = 80


class Span(BaseModel):
    first: Year | None = None
    last: Year | None = None


def shown_rows(visit: Visit, span: Span, *, series: str | None = None) -> list[GridRow]:
    """By default, the years that have anything. `series` has a row even if nothing knows it."""
    db = visit.db
    known = [*inventory_years(db), current_year(db)]
    first, last = sorted((span.first or min(known), span.last or max(known)))
    years = range(max(first, last - _MOST_YEARS + 1), last + 1)
    plan, stored = plan_in_use(db).plan, list_statistics(db)
    checked = [each for each in stored if each.year in years and series in (None, each.series)]
    rows = grid_rows(
        plan,
        factor_library(db),
        stored,
        fills={year: options_for(db, year).fill for year in years},
        moves=statistic_moves(db, checked),
    )
    if series is None:
        return rows
    cells = (GridCell(year=x, stored=None, level=None, is_gap=False, move=None) for x in years)
    label = plan.series_label(series)
    blank = GridRow(
        series=series, label=label, unit="", has_figures=False, is_read=False, cells=tuple(cells)
    )
    return [*rows, blank]


def year_in(field_name: str) -> int:
    if field_name not in map(str, YEARS):
        raise InputError(msg("Give the year in four digits, such as 2019."), field="value")
    return int(field_name)


def row_chart(row: GridRow, wording: Wording) -> str:
    gaps = [cell.year for cell in row.cells if cell.is_gap]
    filled = [cell.year for cell in row.cells if cell.is_filled]
    in_doubt = [cell.year for cell in row.cells if cell.move]
    title = msg(
        "{series}. Gaps: {gaps}. Filled years: {filled}. In doubt: {doubts}.",
        series=row.label,
        gaps=len(gaps),
        filled=len(filled),
        doubts=len(in_doubt),
    )
    levels = {cell.year: cell.level for cell in row.cells}
    return small_line(
        levels, title=wording.text(title), width=150, gaps=gaps, filled=filled, in_doubt=in_doubt
    )


def row_figure(row: GridRow, wording: Wording) -> Figure | None:
    points, unit = _points(row), verbatim(unit_name(wording, row.unit))
    title = ends_finding(row.label, points, Amounts(wording, unit, None))
    return time_series([Series(row.label, points)], wording, title=title, unit=unit, decimals=None)


def _points(row: GridRow) -> list[Point]:
    return [
        Point(
            cell.year,
            cell.level,
            caveat=Caveat.IN_DOUBT if cell.move else Caveat.FILLED if cell.is_filled else None,
        )
        for cell in row.cells
    ]
