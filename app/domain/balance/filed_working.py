"""The working behind a filed balance, from the worksheets that were frozen with it."""

from dataclasses import dataclass

from app.domain.balance.balance import Balance
from app.domain.balance.description import cell_value
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import ColumnKind, SheetDefinition, sheets
from app.domain.balance.worksheets.work import WorkedFlow, work_out
from app.domain.messages import Message, Param


@dataclass(frozen=True, slots=True)
class ListedSheet:
    """A sheet's rows as they were entered, without the columns that are blank throughout."""

    label: Message
    headings: tuple[Message, ...]
    numeric: tuple[int, ...]
    rows: tuple[tuple[Param | None, ...], ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class FiledWorking:
    flows: dict[Flow, WorkedFlow]
    mixes: tuple[Message, ...]
    listed: tuple[ListedSheet, ...]
    """The sheets that no working shows."""


def filed_working(balance: Balance, worksheets: Worksheets) -> FiledWorking:
    """A working is shown only if it gives the filed figure, which it may not if a formula changed.

    The rows behind it are then listed instead.
    """
    worked = work_out(balance, worksheets)
    flows = {x: each for x, each in worked.flows.items() if each.grams == balance.flows_g.get(x)}
    shown = {line.sheet for each in flows.values() for line in each.lines}
    shown -= {
        x.sheet for flow, each in worked.flows.items() if flow not in flows for x in each.lines
    }
    listed = (_listed(sheet, worksheets) for sheet in sheets().values() if sheet.name not in shown)
    return FiledWorking(
        flows=flows,
        mixes=tuple(step for mix in worked.mixes for step in mix.working),
        listed=tuple(each for each in listed if each.rows),
    )


def _listed(sheet: SheetDefinition, worksheets: Worksheets) -> ListedSheet:
    rows = [sheet.values(row) for row in sheet.rows(worksheets) if not sheet.is_blank(row)]
    columns = [x for x in sheet.columns if any(row[x.name] not in (None, "") for row in rows)]
    return ListedSheet(
        label=sheet.label,
        headings=tuple(column.heading for column in columns),
        numeric=tuple(n for n, column in enumerate(columns) if column.kind is ColumnKind.NUMBER),
        rows=tuple(tuple(cell_value(x, row[x.name]) for x in columns) for row in rows),
    )
