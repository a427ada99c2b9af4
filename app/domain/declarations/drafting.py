"""Assess a draft, whose entries may be unreadable and whose flows may come from worksheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.stack_readings import stack_readings
from app.domain.balance.worksheets.work import Worked, work_out
from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.context import CheckContext
from app.domain.checks.run import CheckedBalance, CheckedDeclaration, check_declaration
from app.domain.declarations.assessment import Assessment, assess
from app.domain.declarations.draft_sheets import DraftSheet
from app.domain.declarations.editing import Entry, Unread
from app.domain.declarations.entries import to_balance
from app.domain.messages import msg

_OUTPUTS_MISSING = "outputs-missing"
_NO_WORKSHEETS = Worksheets()
_BEHIND_RESULTS = frozenset({*Flow, "emissions"})
# No column allows it, so its row, and all that rests on the row, is unknown. A blank could pass.
_STAND_IN = Decimal(-1)


@dataclass(frozen=True, slots=True, kw_only=True)
class DraftFigures:
    entries: Mapping[str, Entry]
    worksheets: Worksheets = _NO_WORKSHEETS
    unread_cells: Mapping[CellAddress, Unread] = field(default_factory=dict)
    last_years_worksheets: Worksheets | None = None

    def with_sheet(self, draft: DraftSheet) -> "DraftFigures":
        others = {k: x for k, x in self.unread_cells.items() if k.sheet != draft.sheet.name}
        return replace(
            self,
            worksheets=draft.sheet.with_rows(self.worksheets, draft.rows.values()),
            unread_cells=others | dict(draft.unread_cells()),
        )


def assess_draft(
    figures: Sequence[DraftFigures], context: CheckContext, *, reasons: Mapping[str, str]
) -> tuple[Assessment, list[Worked]]:
    """The assessment, and each balance's working."""
    worked = [work_out_draft(each) for each in figures]
    drafted = list(zip(figures, worked, strict=True))
    context = replace(
        context,
        stacks={
            **{x.balance.key: stack_readings(_with_stand_ins(each)) for each, x in drafted},
            **context.stacks,
        },
        listed_solids_g={each.balance.key: each.solids_g for each in worked},
        unsettled=frozenset(x.balance.key for each, x in drafted if _is_unsettled(each, x)),
    )
    checked = check_declaration([each.balance for each in worked], context)
    balances = tuple(map(_with_draft_findings, checked.balances, figures, worked))
    assessment = assess(
        CheckedDeclaration(balances, checked.findings),
        permits=context.permits,
        reasons=reasons,
        worksheets=[None if x.worksheets == _NO_WORKSHEETS else x.worksheets for x in figures],
    )
    return assessment, worked


def work_out_draft(figures: DraftFigures) -> Worked:
    balance = to_balance(figures.entries)
    if figures.worksheets == _NO_WORKSHEETS:
        return Worked(balance=balance)
    worked = work_out(balance, _with_stand_ins(figures), last_year=figures.last_years_worksheets)
    if not figures.unread_cells:
        return worked
    return replace(worked, findings=tuple(_about_unread(worked.findings, figures.unread_cells)))


def _with_stand_ins(figures: DraftFigures) -> Worksheets:
    worksheets = figures.worksheets
    for cell in figures.unread_cells:
        sheet = sheets()[cell.sheet]
        rows = list(sheet.rows(worksheets))
        rows[cell.row - 1] = sheet.row(sheet.values(rows[cell.row - 1]) | {cell.column: _STAND_IN})
        worksheets = sheet.with_rows(worksheets, rows)
    return worksheets


def _about_unread(
    findings: Sequence[Finding], unread: Mapping[CellAddress, Unread]
) -> Iterator[Finding]:
    """Say what is wrong with the typed text, and nothing that the stand-in gave rise to."""
    unsettled, waiting = {cell.sheet for cell in unread}, dict(unread)
    for finding in findings:
        cell = CellAddress.of(finding.field)
        if cell in waiting:
            params = finding.message.params | {"problem": waiting.pop(cell).problem}
            message = replace(finding.message, params=params)
            yield replace(finding, code="unreadable-entry", message=message)
        elif (
            cell is None
            or cell.sheet not in unsettled
            or (cell not in unread and finding.level is not Level.WARNING)
        ):
            yield finding


def is_about_draft(finding: Finding) -> bool:
    """Whether it came from here, so that the checks of the balance alone cannot raise it again."""
    return finding.code == _OUTPUTS_MISSING or CellAddress.of(finding.field) is not None


def _is_unsettled(figures: DraftFigures, worked: Worked) -> bool:
    """Results that left a flow out would be wrong and look right."""
    return any(flow.grams is None for flow in worked.flows.values()) or any(
        isinstance(entry, Unread) and name in _BEHIND_RESULTS and name not in worked.flows
        for name, entry in figures.entries.items()
    )


def _with_draft_findings(
    checked: CheckedBalance, figures: DraftFigures, worked: Worked
) -> CheckedBalance:
    unread = [
        Finding(code="unreadable-entry", level=Level.ERROR, field=name, message=entry.problem)
        for name, entry in figures.entries.items()
        if isinstance(entry, Unread) and name not in worked.flows
    ]
    own = (*unread, *worked.findings)
    if _is_unsettled(figures, worked):
        return replace(checked, results=Results(), findings=own)
    if checked.balance.is_totals_only:
        own += (_outputs_missing(checked),)
    return replace(checked, findings=(*own, *checked.findings))


def _outputs_missing(checked: CheckedBalance) -> Finding:
    return Finding(
        code=_OUTPUTS_MISSING,
        level=Level.WARNING,
        field="emissions",
        message=msg(
            "You gave your own total and no outputs, so the total is taken as it stands and cannot "
            "be checked. Enter the outputs, or say why you cannot."
        ),
        basis=(checked.results.purchased_g, checked.results.emissions_g),
    )
