"""Every series in every year: the grid, and one series with its history."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.doubts.series_moves import by_series
from app.domain.inventory.statistics import YEARS, Statistic, check_statistic, series_name
from app.domain.inventory.statistics_grid import GridCell, GridRow, grid_rows
from app.domain.messages import Message, msg, verbatim
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import Figure
from app.formats.figures.findings import ends_finding
from app.formats.figures.history_line import small_line
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.numbers import read_typed_number
from app.formats.tables.columns import simplified
from app.language.units import unit_name
from app.language.wording import Wording
from app.records.errors import NotFoundError
from app.records.inventories.changes import begin_change
from app.records.inventories.compiling import current_year, inventory_years
from app.records.inventories.library import factor_library
from app.records.inventories.options import options_for
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import (
    StaleStatisticsError,
    StatisticEdit,
    fingerprint,
    list_statistics,
    series_history,
    statistic_moves,
)
from app.web.access import Compiler
from app.web.agency.layout import inventory_page
from app.web.agency.statistics_form import read_edits, save_edits
from app.web.forms import FormError, Search, Year
from app.web.paging import PageNumber, page_of, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/inventory/statistics")

_MOST_YEARS = 80


@router.get("/grid")
def show_statistics_grid(visit: Compiler, page: PageNumber = 1) -> Response:
    rows = shown_rows(visit, visit.filters(YearSpan))
    search = visit.filters(Search).search
    found = [
        row
        for row in rows
        if simplified(search) in simplified(f"{row.series} {visit.wording.text(row.label)}")
    ]
    cells = [cell for row in rows for cell in row.cells]
    return inventory_page(
        visit,
        "agency/statistics_grid.html",
        page=page_of_list(found, page),
        search=search,
        shown=list(dict.fromkeys(cell.year for cell in cells)),
        gaps=sum(cell.is_gap for cell in cells),
        filled=sum(cell.is_filled for cell in cells),
        moves=[cell.move for cell in cells if cell.move],
        series_options=[(row.series, row.label) for row in rows],
        draw=lambda row: row_chart(row, visit.wording),
        stale=_stale(visit),
        fingerprint=fingerprint,
    )


@router.post("/grid")
def edit_statistics_grid(visit: Compiler, page: PageNumber = 1) -> Response:
    with visit.attempt():
        begin_change(visit.db, visit.actor)
        saved = save_edits(visit, _cell_edits(visit), blame="value")
        query = visit.request.url.query
        return visit.redirect(visit.url("show_statistics_grid") + (query and f"?{query}"), saved)
    return show_statistics_grid(visit, page)


@router.get("/series/{series}")
def show_series(visit: Compiler, series: str, page: PageNumber = 1) -> Response:
    rows = shown_rows(visit, visit.filters(YearSpan), series=_known_name(series))
    row = next(each for each in rows if each.series == series)
    history = page_of(visit.db, series_history(series), page)
    if not (row.has_figures or row.is_read or history.items or visit.refusal):
        raise NotFoundError
    return inventory_page(
        visit,
        "agency/statistics_series.html",
        row=row,
        where=plan_in_use(visit.db).plan.series_source(series),
        drawing=row_figure(row, visit.wording),
        history=history,
        stale=_stale(visit),
        fingerprint=fingerprint,
    )


@router.post("/series/{series}")
def edit_series(visit: Compiler, series: str) -> Response:
    _known_name(series)
    with visit.attempt():
        saved = save_edits(visit, read_edits(visit, lambda year: (series, year_in(year))))
        return visit.go_to("show_series", saved)
    return show_series(visit, series)


def _known_name(series: str) -> str:
    try:
        if series_name(series) == series:
            return series
    except InputError:
        pass
    raise NotFoundError


def _stale(visit: Visit) -> list[tuple[str, int]]:
    return list(visit.refusal.cells) if isinstance(visit.refusal, StaleStatisticsError) else []


def _cell_edits(visit: Visit) -> dict[str, StatisticEdit]:
    """Only the cells that differ from what the page showed, so that colleagues can share a row."""
    stored = by_series(list_statistics(visit.db))
    edits = {}
    problems: dict[str, Message] = {}
    for name in visit.form:
        if not name.startswith("value-"):
            continue
        cell = name.removeprefix("value-")
        try:
            if edit := _cell_edit(visit, cell, stored):
                edits[cell] = edit
        except InputError as error:
            place = cell.replace("-", ", ")
            problems[name] = msg("{place}: {problem}", place=place, problem=error.message)
    if problems:
        raise FormError(problems)
    return edits


def _cell_edit(
    visit: Visit, cell: str, stored: dict[str, dict[int, Statistic]]
) -> StatisticEdit | None:
    seen, _, shown = visit.text(f"seen-{cell}").partition(" ")
    value, was = visit.number(f"value-{cell}"), read_typed_number(shown, visit.typed_language)
    if value == was:
        return None
    name, _, year_text = cell.rpartition("-")
    series, year = series_name(name), year_in(year_text)
    if value is None:
        return StatisticEdit(series=series, year=year, seen=seen, statistic=None)
    statistic = Statistic(year=year, series=series, value=value, unit=visit.text(f"unit-{series}"))
    # A figure typed into an empty cell is in the row's unit, whatever a colleague has put there.
    if seen and (before := stored.get(series, {}).get(year)):
        statistic = replace(before, value=value)
    check_statistic(statistic)
    return StatisticEdit(series=series, year=year, seen=seen, statistic=statistic)


class YearSpan(BaseModel):
    first: Year | None = None
    last: Year | None = None


def shown_rows(visit: Visit, span: YearSpan, *, series: str | None = None) -> list[GridRow]:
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
