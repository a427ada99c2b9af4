"""Figures that add up, but are seldom true."""

from collections.abc import Iterator, Sequence

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level, emissions_field, flows_basis
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import HistoryComparison
from app.domain.checks.thresholds import is_over_pct
from app.domain.messages import Mass, Percent, msg
from app.domain.reference.nomenclature import snap_activities

_KINDS_THAT_SELL_NO_SOLVENT = frozenset({"coating", "cleaning", "printing"})


def zero_emissions(balance: Balance, results: Results, context: CheckContext) -> Iterator[Finding]:
    if results.emissions_g == 0 and (purchased_g := results.purchased_g or 0) > 0:
        yield Finding(
            code="zero-emissions",
            level=Level.WARNING,
            field=emissions_field(balance),
            message=msg(
                "The plant used {input} of solvent and emitted none. Some nearly always escapes. "
                "Check that no output was worked out as the remainder, or explain why none does.",
                input=Mass(purchased_g),
            ),
            basis=(purchased_g,),
        )


def recovery_counted_twice(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    reused_g = balance.flows_g.get(Flow.I2, 0)
    if reused_g > 0 and reused_g == balance.flows_g.get(Flow.O8):
        yield Finding(
            code="recovery-counted-twice",
            level=Level.WARNING,
            field=Flow.O8.value,
            message=msg(
                "I2 and O8 are both {amount}. Recovered solvent goes in I2 if it was fed back "
                "into the process, and in O8 if it was not. Keep it in one of them, or explain "
                "why the two are equal.",
                amount=Mass(reused_g),
            ),
            basis=(reused_g,),
        )


def counted_twice(
    balances: Sequence[Balance],
    results: Sequence[Results],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    """A site's total under a second activity, or beside the lines that make it up."""
    for index, balance in enumerate(balances if len(balances) > 1 else ()):
        flows = _given(balance)
        used_g = flows.get(Flow.I1, 0)
        # One figure, or a round one, is often equal by chance.
        if len(flows) < 2 or len(str(used_g).rstrip("0")) < 3:
            continue
        others = [*balances[:index], *balances[index + 1 :]]
        lines = [each for each in others if each.snap == balance.snap]
        # Twin lines of one activity often share its total equally.
        is_copy = any(x.snap != balance.snap and _given(x) == flows for x in balances[:index])
        if is_copy or _adds_up(flows, lines) or _adds_up(flows, others):
            yield (
                index,
                Finding(
                    code="balance-counted-twice",
                    level=Level.WARNING,
                    field=Flow.I1.value,
                    message=msg(
                        "These flows, starting with {input} of solvent used (I1), equal those of "
                        "another balance or the sum of several. The site's balances are added up, "
                        "so give each only its own share, or explain why they are equal.",
                        input=Mass(used_g),
                    ),
                    basis=flows_basis(balance, tuple(Flow)),
                ),
            )


def _given(balance: Balance) -> dict[Flow, int]:
    return {flow: grams for flow, grams in balance.flows_g.items() if grams}


def _adds_up(flows: dict[Flow, int], parts: Sequence[Balance]) -> bool:
    return len(parts) > 1 and all(
        sum(part.flows_g.get(flow, 0) for part in parts) == grams for flow, grams in flows.items()
    )


def abatement_implausible(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    stack_g, destroyed_g = balance.flows_g.get(Flow.O1), balance.flows_g.get(Flow.O5, 0)
    if stack_g is None or stack_g < 0 or destroyed_g <= 0:
        return
    limit_pct = context.thresholds.abatement_highest_pct
    if is_over_pct(destroyed_g, stack_g + destroyed_g, limit_pct):
        yield Finding(
            code="abatement-implausible",
            level=Level.WARNING,
            field=Flow.O5.value,
            message=msg(
                "With {destroyed} destroyed (O5) and {stack} in waste gases (O1), the treatment "
                "would remove more than {limit} of the solvent. Check that O1 includes the hours "
                "when it was stopped or bypassed, or explain how this was measured.",
                destroyed=Mass(destroyed_g),
                stack=Mass(stack_g),
                limit=Percent(float(limit_pct), 3),
            ),
            basis=(stack_g, destroyed_g),
        )


def sales_unexpected(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    sold_g = balance.flows_g.get(Flow.O7, 0)
    if sold_g <= 0:
        return
    activity = snap_activities().get(balance.snap or "")
    if activity and activity.kind in _KINDS_THAT_SELL_NO_SOLVENT:
        yield Finding(
            code="sales-unexpected",
            level=Level.WARNING,
            field=Flow.O7.value,
            message=msg(
                "O7 has {amount} of solvent sold in a product, which is unusual for “{activity}”. "
                "Solvent in waste goes in O6, and solvent recovered for use elsewhere in O8. "
                "Move the figure, or explain what you sell.",
                amount=Mass(sold_g),
                activity=activity.label,
            ),
            basis=(sold_g,),
        )
