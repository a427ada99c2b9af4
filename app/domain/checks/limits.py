"""Findings about the verdict on a balance's limits."""

from collections.abc import Iterable, Iterator, Sequence

from app.domain.balance.balance import Balance, Route
from app.domain.balance.findings import Finding, Level
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.limits.site import judge_site
from app.domain.balance.limits.summary import is_met_on_total, verdict_on
from app.domain.balance.limits.verdicts import (
    NO_LIMITS,
    Judgement,
    Outcome,
    RouteAssessment,
    UnjudgedRoute,
    Verdict,
)
from app.domain.balance.permits import permits_of
from app.domain.balance.results import Results
from app.domain.checks.closure import balance_not_closed, outputs_exceed_input
from app.domain.checks.context import CheckContext
from app.domain.checks.waivers import apply_waivers, is_waivable
from app.domain.messages import Listing, Message, msg

BREACH_CODES = ("limit-exceeded", "bat-level-exceeded")
# What a change of permit can raise or settle.
LIMIT_CODES = frozenset(
    {*BREACH_CODES, "limit-not-judged", "limit-met-on-site-total", "production-unit-mismatch"}
)
_CLOSURE_CHECKS = (outputs_exceed_input, balance_not_closed)


def judge_limits(
    balances: Sequence[Balance], results: Sequence[Results], context: CheckContext
) -> list[Judgement]:
    """The balances are all those of one site and year."""
    if not context.permits and all(each.ied_activity is None for each in balances):
        return [NO_LIMITS] * len(balances)
    keys, lines = [each.key for each in balances], []
    permits = permits_of(keys, context.permits)
    for key, balance, own, permit in zip(keys, balances, results, permits, strict=True):
        known = Results() if key in context.unsettled else own
        has_errors = _has_errors(balance, known, context)
        lines.append(SiteLine(balance, known, permit, context.stacks.get(key, ()), has_errors))
    return judge_site(lines, year=context.year)


def _has_errors(balance: Balance, results: Results, context: CheckContext) -> bool:
    found = [
        apply_waivers(each, context.waivers.get(balance.key, ()))
        for check in _CLOSURE_CHECKS
        for each in check(balance, results, context)
    ]
    return contradicts_itself(balance, found)


def contradicts_itself(balance: Balance, findings: Iterable[Finding]) -> bool:
    """Too large an output makes F small, so such a balance would meet any limit."""
    return any(map(is_waivable, findings)) or min(balance.flows_g.values(), default=0) < 0


def limit_findings(balance: Balance, judgement: Judgement) -> Iterator[Finding]:
    """None of them is an error."""
    routes, standing = judgement.outcomes, judgement.standing
    if not routes and not balance.route and not judgement.bat_outcomes:
        return
    verdict, on_total = verdict_on(routes, balance.route), is_met_on_total(standing)
    is_open = verdict is Verdict.NOT_JUDGED and not on_total
    for unjudged in standing.unjudged:
        yield from _unjudged(balance, unjudged, is_open=is_open)
    is_over = verdict is Verdict.NOT_MET
    if is_over:
        breached = [each for each in routes if balance.route in (None, each.route)]
        if on_total and standing.site_total:
            yield _met_on_total(breached, standing.site_total.explanation)
        else:
            yield _exceeded(balance, breached)
    if balance.route and all(x.route != balance.route for x in judgement.outcomes):
        reason = msg("This activity does not have it. Choose another route.")
        if not judgement.outcomes:
            reason = standing.band or msg("This balance names no activity of the Directive.")
        if verdict_on(routes) is Verdict.NOT_MET and not on_total:
            yield _no_such_route(balance.route, routes)
        else:
            absent = UnjudgedRoute(balance.route, "route", reason)
            yield from _unjudged(balance, absent, is_open=True)
    if judgement.bat_outcomes:
        yield from _bat_findings(judgement, is_breach=is_over and not on_total)


def _unjudged(balance: Balance, outcome: UnjudgedRoute, *, is_open: bool) -> Iterator[Finding]:
    """A figure is asked for with a warning only where the others point to a breach."""
    is_chosen = outcome.route == balance.route
    matters = is_open and (is_chosen or balance.route is None)
    if outcome.field == "production_unit":
        yield Finding(
            code="production-unit-mismatch",
            level=Level.WARNING,
            field=outcome.field,
            message=msg(
                "The unit of production is missing or does not fit the limit. {reason}",
                reason=outcome.reason,
            ),
            basis=(balance.production_unit,),
        )
    elif matters and outcome.in_doubt:
        yield _in_doubt(outcome.label, outcome)
    elif is_chosen or (matters and outcome.field == "ied_variant"):
        if is_chosen:
            text = msg(
                "The route that you chose ({route}) cannot be judged. {reason}",
                route=outcome.label,
                reason=outcome.reason,
            )
        else:
            text = msg("The limits cannot be judged yet. {reason}", reason=outcome.reason)
        yield Finding(
            code="limit-not-judged", level=Level.NOTE, field=_field(outcome), message=text
        )


def _in_doubt(what: Message, outcome: UnjudgedRoute, *basis: str) -> Finding:
    return Finding(
        code="limit-not-judged",
        level=Level.WARNING,
        field=_field(outcome),
        message=msg(
            "A limit may be exceeded ({route}), and a figure is missing to judge it. {reason}",
            route=what,
            reason=outcome.reason,
        ),
        basis=(*basis, outcome.route.value, outcome.field),
    )


def _no_such_route(chosen: Route, others: Sequence[Outcome]) -> Finding:
    return Finding(
        code="limit-not-judged",
        level=Level.WARNING,
        field="route",
        message=msg(
            "This activity does not have the route that you chose ({route}), and no other that "
            "can be judged is met: {breaches}. Choose another route.",
            route=chosen.label,
            breaches=_breaches(others),
        ),
        basis=(chosen.value, *_basis(others)),
    )


def _field(outcome: UnjudgedRoute) -> str:
    return "route" if outcome.field == "stacks" else outcome.field


def _exceeded(balance: Balance, judged: Sequence[Outcome]) -> Finding:
    if balance.route is None:
        message = msg(
            "No route that can be judged is met: {breaches}. "
            "Check the figures. If they are right, say why and what you plan to do.",
            breaches=_breaches(judged),
        )
    else:
        message = msg(
            "The route that you chose is not met: {breaches}. "
            "Check the figures. If they are right, say why and what you plan to do.",
            breaches=_breaches(judged),
        )
    return Finding(
        code="limit-exceeded",
        level=Level.WARNING,
        field="route",
        message=_with_open_routes(message, judged),
        basis=_basis(judged),
    )


def _with_open_routes(message: Message, outcomes: Sequence[Outcome]) -> Message:
    """A plant may comply on a route that is one answer short, so the answer is asked for here."""
    for each in outcomes:
        if isinstance(each, UnjudgedRoute) and each.in_doubt and not each.stacks_over:
            message = msg(
                "{finding} Another route ({route}) may still be met. {reason}",
                finding=message,
                route=each.label,
                reason=each.reason,
            )
    return message


def _met_on_total(judged: Sequence[Outcome], explanation: Message) -> Finding:
    """It leaves the verdict to the total's own row, which later findings may qualify."""
    return Finding(
        code="limit-met-on-site-total",
        level=Level.NOTE,
        field="route",
        message=msg(
            "This activity is over its own limit: {breaches}. "
            "Under Article 59(6), the site is judged on its total instead. {total}",
            breaches=_breaches(judged),
            total=explanation,
        ),
    )


def _bat_findings(judgement: Judgement, *, is_breach: bool) -> Iterator[Finding]:
    levels, verdict = judgement.standing.bat_levels, verdict_on(judgement.bat_outcomes)
    sources = {repr(each.source): each.source for each in judgement.bat_outcomes if each.source}
    said_already = is_breach and levels and all(each.from_permit for each in levels)
    if verdict is Verdict.NOT_MET and not said_already:
        message = msg(
            "A large plant is also held to the levels of the best available techniques (BAT), "
            "and none that can be judged is met: {breaches}. Source: {sources}. "
            "If your permit sets its own limit, ask the inspector to record it. "
            "If not, say what you plan to do.",
            breaches=_breaches(judgement.bat_outcomes),
            sources=Listing(tuple(sources.values())),
        )
        yield Finding(
            code="bat-level-exceeded",
            level=Level.WARNING,
            field="large_plant",
            message=_with_open_routes(message, judgement.bat_outcomes),
            basis=_basis(judgement.bat_outcomes),
        )
    elif verdict is Verdict.NOT_JUDGED:
        in_doubt = (each for each in judgement.standing.bat_unjudged if each.in_doubt)
        asked = {each.field for each in judgement.standing.unjudged}
        if outcome := next((each for each in in_doubt if each.field not in asked), None):
            yield _in_doubt(msg("BAT level"), outcome, "bat")


def _breaches(judged: Sequence[Outcome]) -> Listing:
    over = []
    for each in judged:
        if isinstance(each, RouteAssessment) and each.figure_is_over:
            limit = each.figure(each.limit)
            # Only a level that must not be reached is missed by nothing.
            limit = limit if each.margin else msg("under {limit}", limit=limit)
            over.append((each.figure(each.actual), limit, each.label))
        over += [(x.figure(x.worst), x.figure(x.worst_limit), x.label) for x in each.stacks_over]
    return Listing(
        tuple(
            msg("{actual} against {limit} ({route})", actual=actual, limit=limit, route=label)
            for actual, limit, label in over
        )
    )


def _basis(judged: Sequence[Outcome]) -> tuple[str, ...]:
    assessed = (each for each in judged if isinstance(each, RouteAssessment))
    return (
        *(f"{each.route} {each.actual!r} > {each.limit!r}" for each in assessed),
        *(f"{x.name} {x.worst!r} > {x.limit!r}" for each in judged for x in each.stacks_over),
    )
