"""Article 59(6): the emissions of several activities, against the sum of what each is allowed."""

from collections.abc import Sequence
from typing import NamedTuple

from app.domain.balance.balance import Route
from app.domain.balance.limits.in_force import DirectivePlacement
from app.domain.balance.limits.lines import SiteLine, add_up, emissions_g, errors_in
from app.domain.balance.limits.verdicts import (
    Outcome,
    RouteAssessment,
    SiteTotal,
    UnjudgedRoute,
    Verdict,
)
from app.domain.messages import Mass, Message, msg

# Its solvents are those of Article 59(5), which each activity must keep in bounds by itself.
_HAZARDOUS_CLEANING = 4


class JudgedActivity(NamedTuple):
    """Lines that have the same limits, and are judged as one."""

    lines: Sequence[SiteLine]
    placement: DirectivePlacement
    outcomes: Sequence[Outcome]

    @property
    def joins_total(self) -> bool:
        """A permit's own limit binds its installation, whatever the others emit."""
        first, placement = self.lines[0], self.placement
        if placement.activity is None or placement.activity.item == _HAZARDOUS_CLEANING:
            return False
        return first.permit is None and (bool(self.outcomes) or placement.consumption_g is None)

    @property
    def usable(self) -> list[Outcome]:
        chosen = {line.balance.route for line in self.lines}
        return [each for each in self.outcomes if None in chosen or each.route in chosen]


def judge_site_total(activities: Sequence[JudgedActivity]) -> SiteTotal | None:
    """`None` unless two may be above their thresholds. Two variants of one item count as two."""
    joined = [each for each in activities if each.joins_total] if len(activities) > 1 else []
    if len(joined) < 2:
        return None
    emitted_g = over_g = 0
    for activity in joined:
        emitted = add_up(activity.lines, emissions_g)
        excesses = [excess_g(x) for x in activity.usable if isinstance(x, RouteAssessment)]
        if emitted.ceiling is None or not excesses or errors_in(activity.lines):
            return SiteTotal(verdict=Verdict.NOT_JUDGED, explanation=_lacking(activity))
        # What a measured balance leaves unaccounted for earns the others no room.
        emitted_g += int(emitted.ceiling)
        over_g += min(excesses) + int(emitted.ceiling - emitted.least)
    return SiteTotal(
        verdict=Verdict.of(over_g <= 0),
        emissions_g=emitted_g,
        allowed_g=emitted_g - over_g,
        explanation=msg(
            "The site's activities emit {emitted} together, "
            "and their own limits would allow {allowed}.",
            emitted=Mass(emitted_g),
            allowed=Mass(emitted_g - over_g),
        ),
    )


def excess_g(route: RouteAssessment) -> int:
    """A stack within its limit is allowed what it emits, and no more."""
    stacks_g = sum(stack.over_g for stack in route.stacks) if route.route is Route.FUGITIVE else 0
    return (route.over_g or 0) + stacks_g


def _lacking(activity: JudgedActivity) -> Message:
    lack = errors_in(activity.lines) or add_up(activity.lines, emissions_g).lack
    reasons = (each.reason for each in activity.usable if isinstance(each, UnjudgedRoute))
    reason = next(reasons, lack.reason if lack else msg("Choose a route that it has."))
    return msg(
        "It needs a verdict on item {item} first. {reason}",
        item=activity.lines[0].balance.ied_activity or 0,
        reason=reason,
    )
