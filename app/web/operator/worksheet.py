"""The page of one worksheet. Each post saves its rows and works them out again."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from itertools import count
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel

from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.working import CellAddress
from app.domain.declarations.draft_sheets import DraftSheet, row_of
from app.domain.declarations.entries import to_balance
from app.domain.declarations.incoming_rows import with_typed_runs_apart
from app.domain.messages import Listing, Message, Param, msg
from app.records.declarations.drafts.balances import get_row
from app.records.declarations.drafts.draft import Draft, DraftPart, open_draft, read_draft
from app.records.declarations.drafts.worksheets import (
    SavedCells,
    new_row_id,
    read_sheet,
    save_cells,
)
from app.web.access import Preparer
from app.web.forms import Line, Serial
from app.web.operator.journey import draft_to_show
from app.web.operator.shared_form import SharedForm, after_edit, changed_meanwhile, read_edit
from app.web.operator.worksheet_fields import SheetFields, posted_rows
from app.web.operator.worksheet_view import (
    SheetQuery,
    ShownRow,
    awaits_figures,
    get_sheet,
    page_holding,
    page_of_rows,
    shown_rows,
    unfilled_sheets,
)
from app.web.visit import Visit

SHEET_PATH = "/declarations/{declaration_id:int}/balances/{balance_id:int}/worksheets/{sheet_name}"
router = APIRouter(prefix=SHEET_PATH)

_SPARE_ROWS = 3
_Query = Annotated[SheetQuery, Query()]


class SheetForm(BaseModel):
    then: Literal["reload", "stay", "balance"] = "reload"
    remove: Line = ""
    rows_elsewhere: Serial = 0
    """How many rows the sheet had besides those on the page."""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Grid:
    rows: list[ShownRow]
    spare: list[ShownRow]
    """Blank rows that the page does not have yet."""
    shared: SharedForm
    rows_elsewhere: int
    is_out_of_date: bool = False


@router.get("")
def show_worksheet(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str, query: _Query
) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part = draft.part(balance_id)
    stored = read_sheet(visit.db, part.row, get_sheet(sheet_name))
    rows = _all_rows(part, stored)
    page = page_of_rows(rows, query)
    grid = _Grid(
        rows=page.items,
        spare=[] if page.has_next or query.is_filtered else _spare_rows(rows),
        shared=SharedForm(stored=stored.cells(each.id for each in page.items)),
        rows_elsewhere=len(rows) - len(page.items),
    )
    return _sheet_page(visit, draft, part, stored, rows, grid, query)


@router.post("")
def save_worksheet(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: str, query: _Query
) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    row, sheet = get_row(visit.db, declaration, balance_id), get_sheet(sheet_name)
    form, row_ids = visit.read(SheetForm), posted_rows(visit.form)
    typed = SheetFields(sheet, visit.typed_language).read(visit.form)
    if sheet.name == "stacks":
        typed = with_typed_runs_apart(read_sheet(visit.db, row, sheet), typed)
    edit = read_edit(visit, typed, group_of=row_of)
    # While someone types, a row that they have emptied keeps its place.
    filled = {row_of(name) for name, entry in typed.items() if entry}
    emptied = [] if visit.is_live else [row_id for row_id in row_ids if row_id not in filled]
    remove = [form.remove, *emptied]
    saved = save_cells(visit.db, visit.actor, declaration, row, sheet, edit=edit, remove=remove)
    if not visit.is_live:
        _report_conflicts(visit, saved, form)
        if not visit.errors and form.then != "stay":
            return _move_on(visit, saved.sheet, form, query)

    draft = read_draft(visit.db, declaration)
    part = draft.part(balance_id)
    rows = _all_rows(part, saved.sheet)
    shown = _as_posted(row_ids, rows)
    elsewhere = len(saved.sheet.rows.keys() - row_ids)
    is_at_end = bool(shown) and shown[-1].id == next(reversed(saved.sheet.rows), None)
    grid = _Grid(
        rows=shown,
        spare=_spare_rows(shown) if is_at_end and not query.is_filtered else [],
        shared=after_edit(
            saved.sheet.cells(row_ids),
            typed,
            edit,
            saved.conflicts,
            partial(_cell_label, saved.sheet),
        ),
        rows_elsewhere=form.rows_elsewhere,
        is_out_of_date=elsewhere != form.rows_elsewhere,
    )
    return _sheet_page(visit, draft, part, saved.sheet, rows, grid, query)


def _cell_label(stored: DraftSheet, name: str) -> Message:
    if row_of(name) not in stored.rows:
        return msg("A removed row")
    number = list(stored.rows).index(row_of(name)) + 1
    column = stored.sheet.column(name.partition("-")[2])
    return msg("Row {number}, {columns}", number=number, columns=column.label)


def _report_conflicts(visit: Visit, saved: SavedCells, form: SheetForm) -> None:
    headings: dict[str, list[Param]] = {}
    for name in saved.conflicts:
        column = saved.sheet.sheet.column(name.partition("-")[2])
        headings.setdefault(row_of(name), []).append(column.label)
    numbers = {row_id: number for number, row_id in enumerate(saved.sheet.rows, 1)}
    for row_id, columns in headings.items():
        if number := numbers.get(row_id):
            cells = msg("Row {number}, {columns}", number=number, columns=Listing(tuple(columns)))
            visit.errors[row_id] = changed_meanwhile(cells)
        else:
            visit.errors[row_id] = msg(
                "Someone else removed this row while you were editing it. Should it count?"
            )
    if form.remove in saved.spared:
        visit.errors[form.remove] = msg(
            "Someone else has changed this row, so it was not removed. Check it first."
        )
    if visit.errors:
        visit.status = HTTPStatus.CONFLICT


def _move_on(visit: Visit, stored: DraftSheet, form: SheetForm, query: SheetQuery) -> Response:
    if form.then == "balance":
        return visit.go_to("show_balance")
    view = query.model_dump(exclude_defaults=True, exclude={"cell"})
    if form.remove:
        return visit.go_to("show_worksheet", msg("The row is removed."), **view)
    if not query.is_filtered and next(reversed(stored.rows), None) in posted_rows(visit.form):
        view["page"] = page_holding(len(stored.rows))
    return visit.go_to("show_worksheet", **view)


def _all_rows(part: DraftPart, stored: DraftSheet) -> list[ShownRow]:
    return shown_rows(stored.sheet, stored.rows.items(), part.worked, part.assessed.remarks)


def _as_posted(row_ids: list[str], rows: list[ShownRow]) -> list[ShownRow]:
    by_id, unstored = {each.id: each for each in rows}, count(len(rows) + 1)
    return [by_id.get(row_id) or ShownRow(id=row_id, number=next(unstored)) for row_id in row_ids]


def _spare_rows(after: list[ShownRow]) -> list[ShownRow]:
    last = max((each.number for each in after), default=0)
    return [ShownRow(id=new_row_id(), number=last + n) for n in range(1, _SPARE_ROWS + 1)]


def _sheet_page(
    visit: Visit,
    draft: Draft,
    part: DraftPart,
    stored: DraftSheet,
    rows: list[ShownRow],
    grid: _Grid,
    query: SheetQuery,
) -> Response:
    unfilled = unfilled_sheets(part)
    mistakes = (x for x in part.assessed.errors if not awaits_figures(x, unfilled))
    wrong = (CellAddress.of(remark.finding.field) for remark in mistakes)
    waiting_ids = {
        each.id
        for each in rows
        if each.remarks and all(awaits_figures(x, unfilled) for _, x in each.remarks)
    }
    return visit.page(
        "operator/worksheet_live.html" if visit.is_live else "operator/worksheet.html",
        declaration=draft.declaration,
        part=part,
        typed_g=to_balance(part.row.entries.values).flows_g,
        sheet=stored.sheet,
        stored=stored,
        sheets=sheets().values(),
        error_counts=Counter(cell.sheet for cell in wrong if cell),
        waiting_ids=waiting_ids,
        wrong_rows=[each for each in rows if each.wrong_columns and each.id not in waiting_ids],
        grid=grid,
        shared=grid.shared,
        fields=SheetFields(stored.sheet, visit.typed_language),
        query=query,
        page=page_of_rows(rows, query),
    )
