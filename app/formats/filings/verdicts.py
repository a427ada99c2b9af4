"""The verdict on a balance's limits as rows, the same for a page, a PDF and a terminal."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.domain.balance.limits.lines import line_name
from app.domain.balance.limits.verdicts import (
    Ground,
    Judgement,
    LimitStanding,
    Outcome,
    RouteAssessment,
    SiteTotal,
    StackAssessment,
    UnjudgedRoute,
    Verdict,
    bat_label,
    question_about,
)
from app.domain.messages import Listing, Mass, Message, Param, msg
from app.domain.reference.production_units import LimitUnit


@dataclass(frozen=True, slots=True, kw_only=True)
class VerdictRow:
    label: Message
    verdict: Verdict
    outcome: Message
    limit: Param | None = None
    actual: Param | None = None
    margin: Param | None = None
    source: Message | None = None
    notes: tuple[Message, ...] = ()
    is_condition: bool = False
    """A stack, which belongs to the route above it."""
    is_in_question: bool = False


def verdict_rows(judgement: Judgement) -> list[VerdictRow]:
    standing = judgement.standing
    rows = [row for each in judgement.outcomes for row in _route(each, each.label)]
    if standing.site_total and not all(row.verdict is Verdict.MET for row in rows):
        rows.append(_site_total(standing.site_total))
    for each in judgement.bat_outcomes:
        rows += _route(each, bat_label(each))
    return rows


def together_note(standing: LimitStanding) -> Message | None:
    if not standing.together_with:
        return None
    names = tuple(map(line_name, standing.together_with))
    return msg(
        "The limits hold for the activity as a whole, so these figures include {lines}.",
        lines=Listing(names),
    )


def _route(route: Outcome, label: Message) -> Iterator[VerdictRow]:
    if isinstance(route, UnjudgedRoute):
        verdict = route.verdict
        is_repeated = any(stack.note == route.reason for stack in route.stacks)
        notes = () if is_repeated else (route.reason,)
        yield VerdictRow(label=label, verdict=verdict, outcome=verdict.label, notes=notes)
    else:
        yield VerdictRow(
            label=label,
            verdict=route.verdict,
            outcome=route.outcome,
            limit=route.figure(route.limit),
            actual=route.figure(route.actual),
            margin=_margin(route),
            source=route.source,
            notes=(*_question(route.in_question), *route.notes),
            is_in_question=bool(route.in_question),
        )
    yield from map(_stack, route.stacks)


def _question(grounds: tuple[Ground, ...]) -> tuple[Message, ...]:
    return (question_about(grounds),) if grounds else ()


def _margin(route: RouteAssessment) -> Message:
    """Two percentages differ by points: 20 % less 11 % is not 9 % of anything."""
    figure = route.figure(route.margin)
    if route.unit not in (LimitUnit.PERCENT, LimitUnit.PERCENT_OF_INPUT):
        return figure
    amount = figure.params["amount"]
    if abs(route.margin) == 1:
        return msg("{amount} point", amount=amount)
    return msg("{amount} points", amount=amount)


def _stack(stack: StackAssessment) -> VerdictRow:
    return VerdictRow(
        label=stack.label,
        verdict=stack.verdict,
        outcome=stack.verdict.label,
        limit=stack.figure(stack.limit),
        actual=None if stack.mean is None else stack.figure(stack.mean),
        margin=None if stack.mean is None else stack.figure(stack.limit - stack.mean),
        notes=(stack.note,) if stack.note else (),
        is_condition=True,
    )


def _site_total(total: SiteTotal) -> VerdictRow:
    emitted_g, allowed_g = total.emissions_g, total.allowed_g
    is_known = emitted_g is not None and allowed_g is not None
    return VerdictRow(
        label=total.label,
        verdict=total.verdict,
        outcome=total.outcome,
        limit=Mass(allowed_g or 0) if is_known else None,
        actual=Mass(emitted_g or 0) if is_known else None,
        margin=Mass((allowed_g or 0) - (emitted_g or 0)) if is_known else None,
        source=total.source,
        notes=_question(total.in_question) if is_known else (total.explanation,),
        is_in_question=bool(total.in_question),
    )
