"""Filed figures as a review sees them: checked again, and as they would be without their doubts.

Peers, history, permits and thresholds move on after signing.
"""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.findings import Finding, Level
from app.domain.balance.worksheets.stack_readings import stack_readings
from app.domain.checks.context import CheckContext, Waiver
from app.domain.checks.run import CheckedBalance, check_declaration
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark, assess
from app.domain.declarations.drafting import is_about_draft


def rescreen(filed: Assessment, context: CheckContext) -> Assessment:
    """What the checks say today."""
    return reassess(filed, [each.balance for each in filed.balances], context)


def reassess(filed: Assessment, balances: Sequence[Balance], context: CheckContext) -> Assessment:
    """`balances` are the filed ones in their order, perhaps under other activities.

    Waivers, worksheets and reasons follow each balance, for as long as its figures are the same.
    """
    waivers = {
        balance.key: tuple(
            Waiver(remark.finding.code, remark.finding.basis)
            for remark in each.remarks
            if remark.finding.waived
        )
        for balance, each in zip(balances, filed.balances, strict=True)
    }
    stacks = {
        balance.key: stack_readings(each.worksheets)
        for balance, each in zip(balances, filed.balances, strict=True)
        if each.worksheets
    }
    solids_g = {
        balance.key: each.worked.solids_g
        for balance, each in zip(balances, filed.balances, strict=True)
        if each.worksheets and balance.solids_g
    }
    context = replace(context, waivers=waivers, stacks=stacks, listed_solids_g=solids_g)
    checked = check_declaration(balances, context)
    completed = tuple(map(_with_draft_findings, checked.balances, filed.balances))
    today = assess(
        replace(checked, balances=completed),
        permits=context.permits,
        worksheets=[each.worksheets for each in filed.balances],
        nil_reason=filed.nil_reason,
    )
    return replace(
        today,
        remarks=_with_reasons(today.remarks, filed.remarks),
        balances=tuple(
            replace(new, remarks=_with_reasons(new.remarks, old.remarks))
            for new, old in zip(today.balances, filed.balances, strict=True)
        ),
    )


def doubts(assessment: Assessment) -> list[FindingRemark]:
    """Errors and warnings. A note only informs."""
    return assessment.errors + assessment.warnings


def has_arisen(remark: FindingRemark, filed: Assessment) -> bool:
    """Whether this is a doubt that the signer was never shown."""
    level = remark.finding.level
    return level is not Level.NOTE and not any(
        (each.key, each.finding.level) == (remark.key, level) for each in doubts(filed)
    )


def doubt_codes(filed: Assessment, today: Assessment) -> set[str]:
    """A warning that has lapsed stays: its reason is still there to be read."""
    return {remark.finding.code for remark in doubts(filed) + doubts(today)}


def _with_draft_findings(checked: CheckedBalance, filed: AssessedBalance) -> CheckedBalance:
    own = (remark.finding for remark in filed.remarks if is_about_draft(remark.finding))
    return replace(checked, findings=(*own, *checked.findings))


def _with_reasons(
    remarks: tuple[FindingRemark, ...], filed: tuple[FindingRemark, ...]
) -> tuple[FindingRemark, ...]:
    def figures(remark: FindingRemark) -> object:
        return remark.finding.code, remark.finding.field, remark.finding.basis

    reasons = {figures(remark): remark.reason for remark in filed}
    return tuple(replace(remark, reason=reasons.get(figures(remark))) for remark in remarks)


def expected_balances(assessment: Assessment) -> list[Balance]:
    """As in the emissions in doubt, the largest of the findings about the same balances counts."""
    balances = [each.balance for each in assessment.balances]
    doubts: list[tuple[Finding, int | None]] = [(x.finding, None) for x in assessment.remarks]
    for position, each in enumerate(assessment.balances):
        doubts += [(remark.finding, position) for remark in each.remarks]
    settled: set[BalanceKey] = set()
    for finding, place in sorted(doubts, key=lambda doubt: -(doubt[0].impact_g or 0)):
        keys = finding.covers or (() if place is None else (balances[place].key,))
        if finding.expected is None or not settled.isdisjoint(keys):
            continue
        settled.update(keys)
        if place is None:
            balances.append(finding.expected)
        else:
            balances[place] = finding.expected
    return balances
