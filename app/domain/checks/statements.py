"""What a site says of itself chooses its limits, so taking it back must not ease them unseen."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.limits.large_plants import treats_surfaces
from app.domain.balance.limits.verdicts import Judgement, LimitStanding, RouteAssessment, Verdict
from app.domain.balance.permits import permits_of
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import HistoryComparison
from app.domain.checks.limits import judge_limits
from app.domain.checks.traps import MOST_ROOM
from app.domain.messages import Listing, Message, msg
from app.domain.reference.production_units import LimitUnit

_STATEMENTS = {
    "ied_activity": msg("the activity of the Directive"),
    "ied_variant": msg("its variant"),
    "existing": msg("whether the installation is an existing one"),
    "large_plant": msg("whether the plant is a large one"),
    "permitted_after_2020": msg("whether it was first permitted after 9 December 2020"),
    "bat_sector": msg("what the plant coats"),
}
# Consumption leaves out O8 but not O6, so the box of collected solvent can choose the band.
_LABELS = {**_STATEMENTS, Flow.O8: msg("whether solvent is recovered (O8) or waste (O6)")}
_all_that_is_said = attrgetter("snap", "installation", *_STATEMENTS)
_STRICTNESS = {Verdict.NOT_MET: 2, Verdict.NOT_JUDGED: 1, Verdict.MET: 0, None: 0}


def statement_changed(
    balances: Sequence[Balance],
    results: Sequence[Results],
    _comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    """Today's figures are judged again under what the site said before."""
    found: dict[int, Finding] = {}
    for when, earlier in _earlier_filings(context):
        taken_back = _taken_back(balances, earlier)
        if not any(taken_back):
            continue
        restored = [_restored(*pair) for pair in zip(balances, taken_back, strict=True)]
        judged = (
            judge_limits(restored, list(map(compute_results, restored)), context),
            judge_limits(balances, results, context),
        )
        eased = [
            then.standing
            for then, now in zip(*judged, strict=True)
            if _STRICTNESS[then.standing.verdict] > _STRICTNESS[now.standing.verdict]
        ]
        if not eased:
            continue
        worst = max(eased, key=lambda standing: _STRICTNESS[standing.verdict])
        for index, said in enumerate(taken_back):
            if said and (index not in found or found[index].level is Level.NOTE):
                found[index] = _finding(balances[index], said, when, worst)
    yield from found.items()


def _earlier_filings(context: CheckContext) -> Iterator[tuple[Message, Sequence[Balance]]]:
    for number, balances in context.revisions.items():
        yield msg("revision {number}", number=number), balances
    # A register's totals say nothing about limits.
    for year, balances in sorted(context.history.items(), reverse=True):
        if year < context.year and not all(each.is_totals_only for each in balances):
            yield msg("the declaration for {year}", year=year), balances
            return


def _taken_back(balances: Sequence[Balance], earlier: Sequence[Balance]) -> list[dict[str, Any]]:
    """For each balance, the earlier statements that it lacks. A first answer takes none back."""
    is_as_before = list(map(_all_that_is_said, balances)) == list(map(_all_that_is_said, earlier))
    recovers = any(each.flows_g.get(Flow.O8) for each in balances)
    if (is_as_before and not recovers) or all(each.ied_activity is None for each in earlier):
        return []
    taken_back = []
    for balance in balances:
        before = _forerunner(balance, balances, earlier)
        was = {name: getattr(before, name) for name in _STATEMENTS} if before else {}
        differing = {k: v for k, v in was.items() if v is not None and v != getattr(balance, k)}
        if "ied_activity" in differing:
            # A variant and a sector mean something only under their own activity.
            differing |= {k: was[k] for k in ("ied_variant", "bat_sector") if getattr(balance, k)}
        taken_back.append(differing | (_box_as_before(balance, before) if before else {}))
    # One line says it for the whole site, and that line may be the one that has gone.
    is_dropped = any(x.large_plant for x in earlier) and not any(x.large_plant for x in balances)
    if is_dropped and not any(said.get("large_plant") for said in taken_back):
        treating = (
            said for x, said in zip(balances, taken_back, strict=True) if treats_surfaces(x)
        )
        next(treating, {})["large_plant"] = True
    return taken_back


def _box_as_before(balance: Balance, before: Balance) -> dict[str, int]:
    """O8 at its earlier share of O6 + O8, where over a quarter of that has left O6 for it."""
    (waste, recovered), (waste_then, recovered_then) = (
        (each.flows_g.get(Flow.O6, 0), each.flows_g.get(Flow.O8, 0)) for each in (balance, before)
    )
    if min(waste, recovered, recovered_then) < 0 or waste >= waste_then:
        return {}
    at_share = (waste + recovered) * recovered_then // (waste_then + recovered_then)
    return {Flow.O8: at_share} if 4 * (recovered - at_share) > waste + recovered else {}


def _restored(balance: Balance, said: dict[str, Any]) -> Balance:
    flows_g = dict(balance.flows_g)
    if Flow.O8 in said:
        flows_g[Flow.O6] = flows_g.get(Flow.O6, 0) + flows_g[Flow.O8] - said[Flow.O8]
        flows_g[Flow.O8] = said[Flow.O8]
    return replace(balance, flows_g=flows_g, **{k: said[k] for k in _STATEMENTS if k in said})


def _forerunner(
    balance: Balance, balances: Sequence[Balance], earlier: Sequence[Balance]
) -> Balance | None:
    """The same line, or else one of its activity that has since been renamed or merged."""
    keys = {each.key for each in balances} - {balance.key}
    alike = [each for each in earlier if each.snap == balance.snap and each.key not in keys]
    return max(
        alike,
        key=lambda x: (x.key == balance.key, x.key.installation == balance.key.installation),
        default=None,
    )


def _finding(balance: Balance, said: dict[str, Any], when: Message, then: LimitStanding) -> Finding:
    is_breach = then.verdict is Verdict.NOT_MET
    message = msg(
        "Since {filing}, what you say of the plant has changed: {statements}. "
        "As it was, the verdict on these figures would be: {verdict}",
        filing=when,
        statements=Listing(tuple(_LABELS[name] for name in said)),
        verdict=then.summary or "",
    )
    if is_breach:
        message = msg("{finding} Put it back, or say why it has changed.", finding=message)
    now = {name: getattr(balance, name, balance.flows_g.get(Flow.O8)) for name in said}
    return Finding(
        code="statement-changed",
        level=Level.WARNING if is_breach else Level.NOTE,
        field=str(next(iter(said))),
        message=message,
        basis=tuple(f"{name}: {was} > {now[name]}" for name, was in said.items()),
    )


def permit_unused(
    balances: Sequence[Balance],
    results: Sequence[Results],
    _comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    """A line with no permit is judged again under one of its activity that names no line."""
    if not context.permits:
        return
    keys = [each.key for each in balances]
    unused = [
        (key, x) for key, x in context.permits.items() if key.installation and key not in keys
    ]
    for index, own in enumerate(permits_of(keys, context.permits)):
        for key, permit in () if own else unused:
            if key.snap != keys[index].snap:
                continue
            applied = replace(context, permits={**context.permits, keys[index]: permit})
            then, now = (judge_limits(balances, results, x)[index] for x in (applied, context))
            if _STRICTNESS[then.standing.verdict] > _STRICTNESS[now.standing.verdict]:
                yield index, _permit_finding(key.installation, permit.reference, then.standing)
                break


def _permit_finding(installation: str, reference: str, then: LimitStanding) -> Finding:
    return Finding(
        code="limit-not-judged",
        level=Level.WARNING if then.verdict is Verdict.NOT_MET else Level.NOTE,
        field="installation",
        message=msg(
            "The permit {reference} sets limits for “{installation}”, and no balance has that "
            "name. If this is that installation, give it the name. The verdict on these figures "
            "would then be: {verdict}",
            reference=reference,
            installation=installation,
            verdict=then.summary or "",
        ),
        basis=(installation, reference),
    )


def permit_implausible(
    balances: Sequence[Balance],
    results: Sequence[Results],
    _comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    """A note, since it is the inspector who typed the limit."""
    if not context.permits:
        return
    factor = float(context.thresholds.slip_factor)
    judged = (judge_limits(balances, results, x) for x in (context, replace(context, permits={})))
    for index, (now, unpermitted) in enumerate(zip(*judged, strict=True)):
        used_g = now.standing.consumption_g or 0
        if any(_is_far_laxer(x, unpermitted, used_g, factor) for x in now.routes if x.met):
            message = msg(
                "A limit that is recorded from the permit is far laxer than is usual, and the "
                "verdict rests on it. Ask the inspector to check its figure and its unit."
            )
            note = Finding(
                code="permit-implausible", level=Level.NOTE, field="installation", message=message
            )
            yield index, note


def _is_far_laxer(route: RouteAssessment, directive: Judgement, used_g: int, factor: float) -> bool:
    own = next(
        (x for x in directive.routes if (x.route, x.unit) == (route.route, route.unit)), None
    )
    if own is None:
        is_target = route.from_permit and route.unit is LimitUnit.KG
        return is_target and 0 < MOST_ROOM * used_g < -(route.over_g or 0)
    limits = {each.name: each.limit for each in own.stacks_over}
    return (own.figure_is_over and route.limit >= factor * own.limit) or any(
        each.limit >= factor * limits[each.name] for each in route.stacks if each.name in limits
    )
