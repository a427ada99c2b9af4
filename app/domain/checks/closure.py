"""Whether the figures of a balance add up."""

from collections.abc import Iterator
from decimal import Decimal

from app.domain.balance.balance import Balance, BalanceMethod
from app.domain.balance.findings import Finding, Level, flows_basis
from app.domain.balance.flows import OUTPUTS, Flow
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.checks.thresholds import is_over_pct
from app.domain.messages import Mass, Percent, msg

_OUTPUTS_BUT_O4 = tuple(flow for flow in OUTPUTS if flow is not Flow.O4)


def outputs_exceed_input(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    purchased_g = results.purchased_g
    if purchased_g is None or purchased_g < 0:
        return
    if balance.is_totals_only:
        if (emissions_g := results.emissions_g or 0) > purchased_g:
            yield Finding(
                code="outputs-exceed-input",
                level=Level.ERROR,
                field="emissions",
                message=msg(
                    "Emissions of {emissions} are more than the {input} of solvent used (I1). "
                    "Check both figures and their unit.",
                    emissions=Mass(emissions_g),
                    input=Mass(purchased_g),
                ),
                basis=(purchased_g, emissions_g),
            )
    elif balance.method is BalanceMethod.INDIRECT:
        outputs_g = balance.total_g(_OUTPUTS_BUT_O4)
        if outputs_g > purchased_g:
            yield Finding(
                code="outputs-exceed-input",
                level=Level.ERROR,
                field=Flow.I1.value,
                message=msg(
                    "The outputs add up to {outputs}, which is {excess} more than the {input} of "
                    "solvent used (I1). Check the units, and that waste and products count their "
                    "solvent alone.",
                    outputs=Mass(outputs_g),
                    excess=Mass(outputs_g - purchased_g),
                    input=Mass(purchased_g),
                ),
                basis=(purchased_g, *flows_basis(balance, _OUTPUTS_BUT_O4)),
            )


def balance_not_closed(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    gap_g, purchased_g = results.closure_gap_g, results.purchased_g
    if not gap_g or purchased_g is None or purchased_g < 0:
        return
    thresholds = context.thresholds
    graded = _grade(
        gap_g, purchased_g, thresholds.closure_warning_pct, thresholds.closure_error_pct
    )
    if graded:
        level, limit = graded
        yield Finding(
            code="balance-not-closed",
            level=level,
            field=Flow.O4.value,
            message=msg(
                "The outputs add up to {outputs} and the solvent used (I1) is {input}. The gap of "
                "{gap} is more than {limit} of I1. Look for a flow that is missing or counted "
                "twice. If you did not measure O4, leave it blank and work by difference.",
                outputs=Mass(purchased_g - gap_g),
                input=Mass(purchased_g),
                gap=Mass(abs(gap_g)),
                limit=limit,
            ),
            basis=(purchased_g, *flows_basis(balance, OUTPUTS)),
        )


def total_mismatch(balance: Balance, results: Results, context: CheckContext) -> Iterator[Finding]:
    stated_g, computed_g = balance.stated_emissions_g, results.emissions_g
    if stated_g is None or computed_g is None or stated_g == computed_g:
        return
    thresholds = context.thresholds
    graded = _grade(
        stated_g - computed_g,
        computed_g,
        thresholds.mismatch_warning_pct,
        thresholds.mismatch_error_pct,
    )
    if graded:
        level, limit = graded
        yield Finding(
            code="total-mismatch",
            level=level,
            field="emissions",
            message=msg(
                "You stated total emissions of {stated}, but the flows give {computed}. They "
                "differ by more than {limit}. Correct the flows or the stated total.",
                stated=Mass(stated_g),
                computed=Mass(computed_g),
                limit=limit,
            ),
            basis=(stated_g, computed_g),
        )


def _grade(
    gap_g: int, whole_g: int, warning_pct: Decimal, error_pct: Decimal
) -> tuple[Level, Percent] | None:
    for level, limit_pct in ((Level.ERROR, error_pct), (Level.WARNING, warning_pct)):
        if is_over_pct(abs(gap_g), whole_g, limit_pct):
            return level, Percent(float(limit_pct), 3)
    return None
