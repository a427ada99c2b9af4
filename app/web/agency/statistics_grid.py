"""Every series in every year: the grid, and one series with its history."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.doubts.series_moves import by_series
from app.domain.inventory.statistics import Statistic, check_statistic, series_name
from app.domain.messages import Message, msg
from app.formats.numbers import read_typed_number
from app.formats.tables.columns import simplified
from app.records.errors import NotFoundError
from app.records.inventories.changes import begin_change
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import (
    StaleStatisticsError,
    StatisticEdit,
    fingerprint,
    list_statistics,
    series_history,
)
from app.web.access import Compiler
from app.web.agency.layout import inventory_page
from app.web.agency.statistics_form import read_edits, save_edits
from app.web.agency.statistics_rows import Span, row_chart, row_figure, shown_rows, year_in
from app.web.filters import read_filters
from app.web.forms import FormError, Line, clean_text
from app.web.paging import PageNumber, page_of, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/inventory/statistics")


class Search(BaseModel):
    search: Line = ""


@router.get("/grid")
def show_statistics_grid(visit: Compiler, page: PageNumber = 1) -> Response:
    rows = shown_rows(visit, read_filters(visit, Span))
    search = read_filters(visit, Search).search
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
    rows = shown_rows(visit, read_filters(visit, Span), series=_known_name(series))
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
        return visit.redirect(visit.url("show_series", series=series), saved)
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
    def typed(name: str) -> str:
        return clean_text(str(visit.typed(name, "")))

    seen, _, shown = typed(f"seen-{cell}").partition(" ")
    value, was = (
        read_typed_number(x, visit.typed_language) for x in (typed(f"value-{cell}"), shown)
    )
    if value == was:
        return None
    name, _, year_text = cell.rpartition("-")
    series, year = series_name(name), year_in(year_text)
    if value is None:
        return StatisticEdit(series=series, year=year, seen=seen, statistic=None)
    statistic = Statistic(year=year, series=series, value=value, unit=typed(f"unit-{series}"))
    # A figure typed into an empty cell is in the row's unit, whatever a colleague has put there.
    if seen and (before := stored.get(series, {}).get(year)):
        statistic = replace(before, value=value)
    check_statistic(statistic)
    return StatisticEdit(series=series, year=year, seen=seen, statistic=statistic)
