"""What a page shows of a worksheet: each row with its working and findings, a page at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pydantic import BaseModel, Field

from app.domain.balance.findings import Level
from app.domain.balance.worksheets.rows import Row, same_name
from app.domain.balance.worksheets.sheets import SheetDefinition, sheets
from app.domain.balance.worksheets.work import Worked
from app.domain.balance.worksheets.working import CellAddress, WorkedLine
from app.domain.declarations.assessment import FindingRemark
from app.domain.declarations.draft_sheets import DraftSheet
from app.records.declarations.drafts.draft import DraftPart
from app.records.errors import NotFoundError
from app.web.forms import LONGEST_LINE
from app.web.paging import LAST_PAGE, PAGE_SIZE, Page, page_of_list


class SheetQuery(BaseModel):
    page: int = Field(default=1, ge=1, le=LAST_PAGE)
    search: str = Field(default="", max_length=LONGEST_LINE)
    findings: bool = False
    cell: str = Field(default="", max_length=LONGEST_LINE)
    """A finding's field. The page is then the one that holds the cell."""

    @property
    def is_filtered(self) -> bool:
        return bool(self.search.strip() or self.findings)


@dataclass(frozen=True, slots=True, kw_only=True)
class ShownRow:
    id: str
    number: int
    row: Row | None = None
    """`None` for a row that is not stored."""
    lines: Sequence[WorkedLine] = ()
    remarks: Sequence[tuple[str, FindingRemark]] = ()
    """Each with its column."""

    @property
    def wrong_columns(self) -> set[str]:
        return {column for column, remark in self.remarks if remark.finding.level is Level.ERROR}


def get_sheet(name: str) -> SheetDefinition:
    if name not in sheets():
        raise NotFoundError
    return sheets()[name]


def shown_rows(
    sheet: SheetDefinition,
    rows: Iterable[tuple[str, Row]],
    worked: Worked,
    remarks: Iterable[FindingRemark],
) -> list[ShownRow]:
    lines: dict[int, list[WorkedLine]] = defaultdict(list)
    for flow in worked.flows.values():
        for line in flow.lines:
            if line.sheet == sheet.name and line.working:
                lines[line.row].append(line)
    at_row: dict[int, list[tuple[str, FindingRemark]]] = defaultdict(list)
    for remark in remarks:
        if (cell := CellAddress.of(remark.finding.field)) and cell.sheet == sheet.name:
            at_row[cell.row].append((cell.column, remark))
    return [
        ShownRow(id=row_id, number=n, row=row, lines=lines.get(n, ()), remarks=at_row.get(n, ()))
        for n, (row_id, row) in enumerate(rows, 1)
    ]


def page_of_rows(rows: Sequence[ShownRow], query: SheetQuery) -> Page[ShownRow]:
    """A page beyond the end, as after a removal, is the last one."""
    words = same_name(query.search)
    found = [
        each
        for each in rows
        if each.row and words in same_name(each.row.name) and (each.remarks or not query.findings)
    ]
    cell = CellAddress.of(query.cell)
    wanted = page_holding(cell.row) if cell else query.page
    return page_of_list(found, min(wanted, page_holding(len(found))))


def page_holding(row_number: int) -> int:
    return max(row_number - 1, 0) // PAGE_SIZE + 1


@dataclass(frozen=True, slots=True, kw_only=True)
class UnfilledSheet:
    """Rows that only wait for this year's figures. They are work to do, not mistakes."""

    sheet: SheetDefinition
    row_numbers: frozenset[int]
    is_whole: bool
    """No row has a figure yet, so a typed total could still take their place."""


def unfilled_sheets(part: DraftPart) -> list[UnfilledSheet]:
    # With no finding there is nothing to explain, and this runs on every pause in typing.
    if not part.worked.findings:
        return []
    found = []
    for sheet in sheets().values():
        draft = DraftSheet.of(sheet, part.row.worksheets, None)
        if row_ids := set(draft.unfilled()):
            numbers = frozenset(n for n, row_id in enumerate(draft.rows, 1) if row_id in row_ids)
            is_whole = len(numbers) == len(draft.rows)
            found.append(UnfilledSheet(sheet=sheet, row_numbers=numbers, is_whole=is_whole))
    return found


def awaits_figures(remark: FindingRemark, unfilled: Iterable[UnfilledSheet]) -> bool:
    """Whether all that it says is that such a row has a blank."""
    cell = CellAddress.of(remark.finding.field)
    return (
        cell is not None
        and remark.finding.code == "worksheet-incomplete"
        and any(cell.sheet == x.sheet.name and cell.row in x.row_numbers for x in unfilled)
    )
