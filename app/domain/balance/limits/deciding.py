"""The figure that a stored verdict turns on. It is picked out, and never judged anew."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.domain.balance.balance import Route
from app.domain.balance.limits.summary import is_met_on_total, verdict_on
from app.domain.balance.limits.verdicts import (
    Judgement,
    LimitStanding,
    Outcome,
    RouteAssessment,
    Verdict,
)
from app.domain.messages import Message
from app.domain.quantities import GRAMS_PER_KG
from app.domain.reference.production_units import LimitUnit


@dataclass(frozen=True, slots=True)
class DecidingReading:
    label: Message
    actual: float
    limit: float
    unit: Message
    stacks_unlisted: bool = False
    """It is met, but the waste-gas limit that goes with it was not judged."""

    @property
    def fullness(self) -> float:
        """1 at the limit."""
        if self.limit > 0:
            return self.actual / self.limit
        return math.inf if self.actual > 0 else 1


def deciding_reading(judgement: Judgement, chosen: Route | None) -> DecidingReading | None:
    """None where no figure bears the verdict out, so that a picture never contradicts it."""
    return max(deciding_readings(judgement, chosen), key=lambda each: each.fullness, default=None)


def deciding_readings(judgement: Judgement, chosen: Route | None) -> list[DecidingReading]:
    """One for Annex VII and one for the BAT levels, where each has the balance's verdict."""
    standing = judgement.standing
    annex = [each for each in judgement.outcomes if chosen in (None, each.route)]
    if verdict_on(annex) is not Verdict.MET and is_met_on_total(standing):
        of_annex = _site_total(standing) if standing.verdict is Verdict.MET else None
    else:
        of_annex = _best(annex, standing.verdict)
    return [x for x in (of_annex, _best(judgement.bat_outcomes, standing.verdict)) if x]


def _best(routes: Sequence[Outcome], verdict: Verdict | None) -> DecidingReading | None:
    """Routes are alternatives, so the one that does best speaks for them."""
    if verdict_on(routes) is not verdict:
        return None
    readings = (x for route in routes if route.verdict is verdict for x in _readings(route))
    return min(readings, key=lambda each: (each.stacks_unlisted, each.fullness), default=None)


def _readings(route: Outcome) -> Iterator[DecidingReading]:
    if isinstance(route, RouteAssessment) and (route.met or route.figure_is_over):
        unit = LimitUnit.PERCENT_OF_INPUT if route.unit is LimitUnit.PERCENT else route.unit
        yield DecidingReading(
            route.figure_label,
            route.actual,
            route.limit,
            unit.label,
            stacks_unlisted=route.met and route.stacks_unlisted,
        )
    elif over := [x for x in route.stacks_over if x.worst > x.worst_limit]:
        stack = max(over, key=lambda each: each.worst - each.worst_limit)
        yield DecidingReading(stack.label, stack.worst, stack.worst_limit, stack.unit)


def _site_total(standing: LimitStanding) -> DecidingReading | None:
    total = standing.site_total
    if total is None or total.emissions_g is None or total.allowed_g is None:
        return None
    emitted_kg, allowed_kg = total.emissions_g / GRAMS_PER_KG, total.allowed_g / GRAMS_PER_KG
    return DecidingReading(total.label, emitted_kg, allowed_kg, LimitUnit.KG.label)
