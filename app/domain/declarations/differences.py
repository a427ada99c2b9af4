"""What changed between two declarations of a site: two revisions, or two years."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from app.domain.balance.balance import Balance
from app.domain.balance.description import (
    Detail,
    FigureLine,
    cell_value,
    details,
    emissions_line,
    flow_lines,
    flow_quality,
    result_lines,
)
from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.balance.worksheets.rows import Row, Worksheets, same_name
from app.domain.balance.worksheets.sheets import SheetDefinition, sheets
from app.domain.checks.codes import finding_title
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark
from app.domain.declarations.revision import FiledAttachment, RevisionContent
from app.domain.messages import Labelled, Message, Param, msg

Item = TypeVar("Item")
_ABSENT = AssessedBalance(balance=Balance(), results=Results())


class ChangeKind(Labelled):
    ADDED = "added", msg("Added")
    REMOVED = "removed", msg("Removed")
    MOVED = "moved", msg("Moved")
    CHANGED = "changed", msg("Changed")
    SAME = "same", msg("No change")


@dataclass(frozen=True, slots=True)
class FigureChange:
    before: FigureLine
    after: FigureLine

    @property
    def is_changed(self) -> bool:
        return self.before.amount != self.after.amount

    @property
    def change(self) -> Fraction | None:
        """Unknown when either side is blank, as blank is not zero."""
        if self.before.amount is None or self.after.amount is None:
            return None
        return self.after.amount - self.before.amount

    @property
    def change_pct(self) -> Fraction | None:
        if self.change is None or not self.before.amount or self.after.unit != "kg":
            return None
        return 100 * self.change / abs(self.before.amount)


@dataclass(frozen=True, slots=True)
class DetailChange:
    label: Message
    before: Param | None
    after: Param | None


@dataclass(frozen=True, slots=True)
class RowChange:
    kind: ChangeKind
    name: str
    cells: tuple[DetailChange, ...]


@dataclass(frozen=True, slots=True)
class SheetChange:
    label: Message
    rows: tuple[RowChange, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class BalanceChange:
    kind: ChangeKind
    label: Message
    former_label: Message
    figures: tuple[FigureChange, ...]
    """Every flow and result that either side has, changed or not."""
    details: tuple[DetailChange, ...]
    reasons: tuple[DetailChange, ...]
    sheets: tuple[SheetChange, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Differences:
    emissions: FigureChange
    balances: tuple[BalanceChange, ...]
    reasons: tuple[DetailChange, ...]
    """Those about the declaration as a whole."""
    attachments: tuple[tuple[ChangeKind, str], ...] = ()

    @property
    def is_empty(self) -> bool:
        same_balances = all(each.kind is ChangeKind.SAME for each in self.balances)
        return same_balances and not self.reasons and not self.attachments


def compare_revisions(before: RevisionContent, after: RevisionContent) -> Differences:
    differences = compare_assessments(before.assessment, after.assessment)
    return replace(
        differences, attachments=compare_attachments(before.attachments, after.attachments)
    )


def compare_assessments(before: Assessment, after: Assessment) -> Differences:
    nil_return = msg("Reason for a nil return")
    return Differences(
        emissions=FigureChange(
            emissions_line(before.emissions_g), emissions_line(after.emissions_g)
        ),
        balances=tuple(_balance(old, new) for old, new in _pairs(before.balances, after.balances)),
        reasons=(
            *_changed_details(
                [Detail(nil_return, before.nil_reason)], [Detail(nil_return, after.nil_reason)]
            ),
            *_reasons(before.remarks, after.remarks),
        ),
    )


def _pairs(
    before: Sequence[AssessedBalance], after: Sequence[AssessedBalance]
) -> list[tuple[AssessedBalance | None, AssessedBalance | None]]:
    """A balance has moved when it keeps its figures, or its installation's name, or its activity.

    Where each side has only one, they stand for the same thing: the site.
    """
    if len(before) == len(after) == 1:
        return [(before[0], after[0])]
    return _pair_up(
        before,
        after,
        lambda each: each.balance.key,
        lambda each: (frozenset(each.balance.flows_g.items()), each.balance.stated_emissions_g),
        lambda each: each.balance.key.installation or None,
        lambda each: (each.balance.snap, each.balance.key.ied_activity),
    )


def _balance(before: AssessedBalance | None, after: AssessedBalance | None) -> BalanceChange:
    old, new = before or _ABSENT, after or _ABSENT
    figures = tuple(
        change
        for change in map(FigureChange, _figures(old), _figures(new))
        if (change.before.amount, change.after.amount) != (None, None)
    )
    changed = _changed_details(_details(old), _details(new)) if before and after else ()
    reasons = _reasons(old.remarks, new.remarks)
    sheets = _sheet_changes(old.worksheets, new.worksheets)
    if before is None or after is None:
        kind = ChangeKind.ADDED if after else ChangeKind.REMOVED
    elif old.balance.key != new.balance.key:
        kind = ChangeKind.MOVED
    elif changed or reasons or sheets or any(each.is_changed for each in figures):
        kind = ChangeKind.CHANGED
    else:
        kind = ChangeKind.SAME
    return BalanceChange(
        kind=kind,
        label=(after or old).label,
        former_label=(before or new).label,
        figures=figures,
        details=changed,
        reasons=reasons,
        sheets=sheets,
    )


def _figures(assessed: AssessedBalance) -> list[FigureLine]:
    return [*flow_lines(assessed.balance), *result_lines(assessed.results)]


def _details(assessed: AssessedBalance) -> list[Detail]:
    balance = assessed.balance
    qualities = (
        Detail(msg("How {flow} was obtained", flow=flow.value), flow_quality(balance, flow))
        for flow in Flow
    )
    return [*details(balance), *qualities]


def _reasons(
    before: Sequence[FindingRemark], after: Sequence[FindingRemark]
) -> tuple[DetailChange, ...]:
    """The warnings that came or went, and those that are explained in other words."""
    old, new = ([x for x in side if x.finding.level is Level.WARNING] for side in (before, after))
    pairs = _pair_up(
        old, new, lambda each: (each.finding.code, each.finding.field), lambda x: x.finding.code
    )
    return tuple(
        DetailChange(finding_title(remark.finding.code), _reason(was), _reason(now))
        for was, now in pairs
        if (remark := now or was) and _reason(was) != _reason(now)
    )


def _reason(remark: FindingRemark | None) -> Param:
    return msg("No warning") if remark is None else remark.reason or msg("No reason given")


def compare_attachments(
    before: Sequence[FiledAttachment], after: Sequence[FiledAttachment]
) -> tuple[tuple[ChangeKind, str], ...]:
    return tuple(
        (
            ChangeKind.ADDED
            if old is None
            else ChangeKind.REMOVED
            if new is None
            else ChangeKind.CHANGED,
            file.name,
        )
        for old, new in _pair_up(before, after, lambda file: file.name)
        if old != new and (file := new or old)
    )


def _sheet_changes(before: Worksheets | None, after: Worksheets | None) -> tuple[SheetChange, ...]:
    """Rows are known by their name, so that sorting a sheet changes nothing."""
    changes = []
    for sheet in sheets().values():
        pairs = _pair_up(
            _filled_rows(sheet, before),
            _filled_rows(sheet, after),
            lambda row: row,
            lambda row: same_name(row.name),
        )
        rows = (_row_change(sheet, old, new) for old, new in pairs if old != new)
        if changed := tuple(row for row in rows if row.cells or row.kind is not ChangeKind.CHANGED):
            changes.append(SheetChange(sheet.label, changed))
    return tuple(changes)


def _filled_rows(sheet: SheetDefinition, worksheets: Worksheets | None) -> list[Row]:
    return [row for row in sheet.rows(worksheets or Worksheets()) if not sheet.is_blank(row)]


def _row_change(sheet: SheetDefinition, before: Row | None, after: Row | None) -> RowChange:
    kind = (
        ChangeKind.ADDED
        if before is None
        else ChangeKind.REMOVED
        if after is None
        else ChangeKind.CHANGED
    )
    old, new = before or sheet.row({}), after or sheet.row({})
    cells = _changed_details(_cells(sheet, old), _cells(sheet, new))
    return RowChange(kind, new.name or old.name, cells)


def _cells(sheet: SheetDefinition, row: Row) -> list[Detail]:
    values = sheet.values(row)
    return [
        Detail(column.heading, cell_value(column, values[column.name]))
        for column in sheet.columns
        if column.name != "name"
    ]


def _changed_details(before: Iterable[Detail], after: Iterable[Detail]) -> tuple[DetailChange, ...]:
    """Both sides have the same labels, in the same order."""
    return tuple(
        DetailChange(new.label, old.value, new.value)
        for old, new in zip(before, after, strict=True)
        if old.value != new.value
    )


def _pair_up(
    before: Sequence[Item], after: Sequence[Item], *keys: Callable[[Item], Hashable | None]
) -> list[tuple[Item | None, Item | None]]:
    """Pair by the first key, then what is left by the next. A key of `None` matches nothing.

    The pairs are in the order of `after`, followed by what has gone.
    """
    partners: dict[int, Item] = {}
    left = dict(enumerate(before))
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index, item in left.items():
            waiting[key(item)].append(index)
        waiting.pop(None, None)
        for index, item in enumerate(after):
            if index not in partners and (found := waiting.get(key(item))):
                partners[index] = left.pop(found.popleft())
    kept = [(partners.get(index), item) for index, item in enumerate(after)]
    return [*kept, *((item, None) for item in left.values())]
