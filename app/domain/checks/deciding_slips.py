"""Ask about a suspect figure only where a limit is met with it, and would not be without it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import OUTPUTS, Flow
from app.domain.balance.limits.summary import is_met_on_total, verdict_on
from app.domain.balance.limits.verdicts import Judgement, Verdict
from app.domain.balance.results import compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.grounds import Judged, ground_of, questioned_by
from app.domain.checks.history import HistoryComparison, own_past
from app.domain.checks.limits import judge_limits
from app.domain.checks.suspects import PRODUCTION, SOLIDS, Suspect, shown, suspects_of
from app.domain.messages import msg

_CODES: dict[str, str] = {
    Flow.I2: "recycling-implausible",
    SOLIDS: "allowance-implausible",
    PRODUCTION: "allowance-implausible",
}
_NAMES = {SOLIDS: msg("solids"), PRODUCTION: msg("production")}


def deciding_slips(
    site: Sequence[Judged], comparisons: Sequence[HistoryComparison], context: CheckContext
) -> Iterator[tuple[int, Finding]]:
    """The whole site is judged again, so every route counts, and its total and its bands too."""
    balances = [each.balance for each in site]
    met = _met(balances, [each.judgement for each in site])
    suspects = list(_not_yet_asked(site, comparisons, context)) if met else []

    def lost_without(some: Sequence[tuple[int, Suspect]]) -> set[tuple[int, str]]:
        mended = list(balances)
        for index, suspect in some:
            mended[index] = _without(mended[index], suspect)
        results = list(map(compute_results, mended))
        return met - _met(mended, judge_limits(mended, results, context))

    alone = [lost_without([each]) for each in suspects]
    # Two slips may each be enough, so that undoing either one changes nothing.
    together = len(suspects) > 1 and bool(lost_without(suspects).difference(*alone))
    for (index, suspect), lost in zip(suspects, alone, strict=True):
        if lost or together:
            yield index, _finding(balances[index], suspect)


def _not_yet_asked(
    site: Sequence[Judged], comparisons: Sequence[HistoryComparison], context: CheckContext
) -> Iterator[tuple[int, Suspect]]:
    for index, (balance, _, findings) in enumerate(site):
        past, asked = own_past(index, comparisons, balances=len(site)), questioned_by(findings)
        for suspect in suspects_of(balance, past.baseline if past else None, context):
            if ground_of(suspect.field) not in asked:
                yield index, suspect


def _met(balances: Sequence[Balance], judgements: Sequence[Judgement]) -> set[tuple[int, str]]:
    met = set()
    for index, (balance, each) in enumerate(zip(balances, judgements, strict=True)):
        if verdict_on(each.routes, balance.route) is Verdict.MET or is_met_on_total(each.standing):
            met.add((index, "Annex VII"))
        if verdict_on(each.standing.bat_levels) is Verdict.MET:
            met.add((index, "BAT"))
    return met


def _without(balance: Balance, suspect: Suspect) -> Balance:
    likely = suspect.likely
    if suspect.field == PRODUCTION:
        return replace(balance, production=Decimal(likely.numerator) / likely.denominator)
    if suspect.field == SOLIDS:
        return replace(balance, solids_g=round(likely))
    flow = Flow(suspect.field)
    flows_g = balance.flows_g | {flow: round(likely)}
    # What did not leave by this output escaped, and the balance closes as before.
    if flow in OUTPUTS and Flow.O4 in flows_g:
        flows_g[Flow.O4] += balance.flows_g[flow] - flows_g[flow]
    return replace(balance, flows_g=flows_g)


def _finding(balance: Balance, suspect: Suspect) -> Finding:
    field = str(suspect.field)
    message = msg(
        "The figure for {name} is {amount}. {why} A limit is met with it that would not be met "
        "with {likely}. Check the figure, its unit and its box, or explain it.",
        name=_NAMES.get(field, field),
        amount=shown(field, suspect.amount),
        why=suspect.why,
        likely=shown(field, suspect.likely),
    )
    if suspect.accepted_in:
        message = msg(
            "{finding} It was the same in {year}, so no reason is needed.",
            finding=message,
            year=suspect.accepted_in,
        )
    return Finding(
        code=_CODES.get(field, "output-implausible"),
        level=Level.NOTE if suspect.accepted_in or suspect.may_be_right else Level.WARNING,
        field=field,
        message=message,
        basis=(balance.flows_g[Flow.I1], str(suspect.amount)),
    )
