"""Assess a draft, whose entries may be unreadable and whose flows may come from worksheets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.domain.assessment import Assessment, assess
from app.domain.balance.entries import to_balance
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.work import Worked, work_out
from app.domain.checks.context import CheckContext
from app.domain.checks.findings import Finding, Level
from app.domain.checks.run import CheckedBalance, CheckedDeclaration, check_declaration
from app.domain.editing import Entry, Unread
from app.domain.messages import msg

_NO_WORKSHEETS = Worksheets()
_BEHIND_RESULTS = frozenset({*Flow, "emissions"})


@dataclass(frozen=True, slots=True, kw_only=True)
class DraftFigures:
    entries: Mapping[str, Entry]
    worksheets: Worksheets = _NO_WORKSHEETS
    last_years_worksheets: Worksheets | None = None


def assess_draft(
    figures: Sequence[DraftFigures], context: CheckContext, *, reasons: Mapping[str, str]
) -> tuple[Assessment, list[Worked]]:
    """The assessment, and each balance's working."""
    worked = [_work_out(each) for each in figures]
    checked = check_declaration([each.balance for each in worked], context)
    balances = tuple(map(_with_draft_findings, checked.balances, figures, worked))
    assessment = assess(
        CheckedDeclaration(balances, checked.findings),
        permits=context.permits,
        reasons=reasons,
        worksheets=[None if x.worksheets == _NO_WORKSHEETS else x.worksheets for x in figures],
    )
    return assessment, worked


def _work_out(figures: DraftFigures) -> Worked:
    balance = to_balance(figures.entries)
    if figures.worksheets == _NO_WORKSHEETS:
        return Worked(balance=balance)
    return work_out(balance, figures.worksheets, last_year=figures.last_years_worksheets)


def _with_draft_findings(
    checked: CheckedBalance, figures: DraftFigures, worked: Worked
) -> CheckedBalance:
    unread = [
        Finding(code="unreadable-entry", level=Level.ERROR, field=name, message=entry.problem)
        for name, entry in figures.entries.items()
        if isinstance(entry, Unread) and name not in worked.flows
    ]
    own = (*unread, *worked.findings)
    if any(finding.field in _BEHIND_RESULTS for finding in unread) or any(
        flow.grams is None for flow in worked.flows.values()
    ):
        # Results that left a flow out would be wrong and look right.
        return CheckedBalance(checked.balance, Results(), own)
    if checked.balance.is_totals_only:
        own += (_outputs_missing(checked),)
    return CheckedBalance(checked.balance, checked.results, (*own, *checked.findings))


def _outputs_missing(checked: CheckedBalance) -> Finding:
    return Finding(
        code="outputs-missing",
        level=Level.WARNING,
        field="emissions",
        message=msg(
            "You gave your own total and no outputs, so the total is taken as it stands and cannot "
            "be checked. Enter the outputs, or say why you cannot."
        ),
        basis=(checked.results.purchased_g, checked.results.emissions_g),
    )
