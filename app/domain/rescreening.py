"""Check filed figures again, as peers, history, permits and thresholds move on after signing."""

from dataclasses import replace

from app.domain.assessment import Assessment, Remark, assess
from app.domain.checks.context import CheckContext, Waiver
from app.domain.checks.findings import Level
from app.domain.checks.run import check_declaration


def rescreen(filed: Assessment, context: CheckContext) -> Assessment:
    """What the checks say today. The waivers that the filing had still hold."""
    waivers = {
        each.balance.key: tuple(
            Waiver(remark.finding.code, remark.finding.basis)
            for remark in each.remarks
            if remark.finding.waived
        )
        for each in filed.balances
    }
    balances = [each.balance for each in filed.balances]
    checked = check_declaration(balances, replace(context, waivers=waivers))
    return assess(checked, permits=context.permits, nil_reason=filed.nil_reason)


def doubts(assessment: Assessment) -> list[Remark]:
    """Errors and warnings. A note only informs."""
    return assessment.errors + assessment.warnings


def has_arisen(remark: Remark, filed: Assessment) -> bool:
    """Whether this is a doubt that the signer was never shown."""
    level = remark.finding.level
    return level is not Level.NOTE and not any(
        (each.key, each.finding.level) == (remark.key, level) for each in doubts(filed)
    )


def doubt_codes(filed: Assessment, today: Assessment) -> set[str]:
    """A warning that has lapsed stays: its reason is still there to be read."""
    return {remark.finding.code for remark in doubts(filed) + doubts(today)}
