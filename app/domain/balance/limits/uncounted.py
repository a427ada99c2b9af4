"""Lines that the band leaves out, though they may belong to the activity and change its limits."""

from collections.abc import Sequence
from typing import NamedTuple

from app.domain.balance.flows import Flow
from app.domain.balance.limits.in_force import DirectivePlacement, Lack, limits_in_force, place
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.limits.routes import judge_route
from app.domain.balance.limits.verdicts import Outcome, UnjudgedRoute, Verdict
from app.domain.messages import msg
from app.domain.reference.plant_activities import find_plant_activity


class Uncounted(NamedTuple):
    grams: int
    """What it seems to consume."""
    lack: Lack


def uncounted_lines(same_item: Sequence[SiteLine], site: Sequence[SiteLine]) -> list[Uncounted]:
    """Those of the item that give totals only, and those of its SNAP codes that name no item."""
    first = same_item[0]
    if first.balance.ied_activity is None or (first.permit and first.permit.separate):
        return []
    found = []
    for line in same_item:
        if line.results.consumption_g is None:
            found.append(Uncounted(_used_g(line), _unknown_consumption(line)))
    snaps = {line.balance.snap for line in same_item}
    for line in site:
        if line.balance.snap in snaps and _omits_its_item(line):
            reason = msg(
                "The limit depends on whether {line} is part of this activity. "
                "It has the same SNAP code: give its activity of the Directive.",
                line=line.name,
            )
            found.append(Uncounted(_used_g(line), Lack("ied_activity", reason)))
    return [each for each in found if each.grams > 0]


def _unknown_consumption(line: SiteLine) -> Lack:
    reason = msg(
        "The limit depends on the consumption of {line} too, which is not known.", line=line.name
    )
    return Lack(Flow.I1.value, reason)


def in_open_band(outcome: Outcome, unknown: SiteLine) -> Outcome:
    """A line whose consumption is unknown could take the site into a stricter band."""
    if isinstance(outcome, UnjudgedRoute) or outcome.from_permit or not outcome.met:
        return outcome
    lack = _unknown_consumption(unknown)
    return UnjudgedRoute(outcome.route, lack.field, lack.reason, stacks=outcome.stacks)


def in_possible_band(
    outcomes: list[Outcome],
    placement: DirectivePlacement,
    lines: Sequence[SiteLine],
    more: Sequence[Uncounted],
) -> list[Outcome]:
    """Neither "met" nor "no limit applies" is said where the higher band could say otherwise."""
    if not more or placement.consumption_g is None:
        return outcomes
    first, lack = lines[0], more[0].lack
    higher = place(first.balance, placement.consumption_g + sum(each.grams for each in more))
    if higher.band == placement.band:
        return outcomes
    by_route = {each.route: each for each in outcomes}
    limits = limits_in_force(higher, existing=first.balance.existing, permit=first.permit)
    counted = [line for line in lines if line.results.consumption_g is not None] or lines
    for route, limit in limits.items():
        now = by_route.get(route)
        then = judge_route(route, limit, counted, without_residue=higher.excludes_residue)
        if now is None or (now.verdict is Verdict.MET and then.verdict is not Verdict.MET):
            in_doubt = then.verdict is Verdict.NOT_MET
            by_route[route] = UnjudgedRoute(route, lack.field, lack.reason, in_doubt)
    return list(by_route.values())


def _used_g(line: SiteLine) -> int:
    results = line.results
    if results.consumption_g is not None:
        return results.consumption_g
    return results.purchased_g or results.emissions_g or 0


def _omits_its_item(line: SiteLine) -> bool:
    """Some work, such as sheet-fed offset, shares a code with an item and rightly has none."""
    balance = line.balance
    if balance.ied_activity is not None or (line.permit and line.permit.separate):
        return False
    return find_plant_activity(balance.snap, None, balance.ied_variant) is None
