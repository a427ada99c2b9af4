"""Compare the lines of one activity with the limit on a route.

A route is met when it is whatever the missing figures turn out to be, and not met likewise.
Anything between is not judged, and names the figure that would settle it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from app.domain.balance.balance import Route
from app.domain.balance.limits import lines as figures
from app.domain.balance.limits.in_force import RESIDUE_NOTE, Lack, Limit
from app.domain.balance.limits.lines import SiteLine, Sum, add_up
from app.domain.balance.limits.verdicts import Outcome, RouteAssessment, UnjudgedRoute, Verdict
from app.domain.balance.limits.waste_gas import judge_stack
from app.domain.messages import Listing, Mass, Message, Number, Percent, msg
from app.domain.quantities import GRAMS_PER_KG
from app.domain.reference.directive import VehicleRule, directive_notes
from app.domain.reference.production_units import LimitUnit

_NO_STACKS = msg("This route also has a waste-gas limit. List the stacks' readings to judge it.")


class _Allowance(NamedTuple):
    """The limit, and the grams that one of its units stands for."""

    value: Sum
    unit_g: Sum
    notes: tuple[Message, ...] = ()


def judge_route(
    route: Route, limit: Limit, lines: Sequence[SiteLine], *, without_residue: bool = False
) -> Outcome:
    if route is not Route.FUGITIVE:
        emitted = add_up(lines, figures.emissions_g)
    elif without_residue:
        emitted = add_up(lines, partial(figures.fugitive_g, without_residue=True))
        limit = replace(limit, notes=(*limit.notes, directive_notes()[RESIDUE_NOTE]))
    else:
        emitted = add_up(lines, figures.fugitive_g)
    if limit.vehicles and (contradiction := _other_vehicles(limit.vehicles, lines)):
        return UnjudgedRoute(route, "vehicles", contradiction, in_doubt=True)
    outcome = _compare(route, limit, emitted, _allowance(limit, lines))
    if limit.waste_gas:
        outcome = _with_stacks(outcome, limit, lines)
    if isinstance(outcome, RouteAssessment) and outcome.met and (lack := figures.errors_in(lines)):
        return UnjudgedRoute(route, lack.field, lack.reason, stacks=outcome.stacks)
    return outcome


def _compare(route: Route, limit: Limit, emitted: Sum, allowance: _Allowance) -> Outcome:
    value, unit_g, notes = allowance
    lack = emitted.lack or unit_g.lack or value.lack
    if lack and (not unit_g.least or (value.lack and not value.least)):
        return UnjudgedRoute(route, lack.field, lack.reason)

    def exceeds(grams: Fraction | int, at: Fraction | int) -> bool:
        over, _ = _excess_g(grams, at, unit_g.least)
        return over > 0 or (limit.exclusive and over == 0)

    most_g, highest = emitted.ceiling, value.ceiling
    if most_g is not None and not exceeds(most_g, value.least):
        met, held_to = True, value.least
    elif lack is None:
        met, held_to = False, value.least
    elif unit_g.lack is None and highest is not None and exceeds(emitted.least, highest):
        met, held_to = False, highest
    else:
        in_doubt = exceeds(emitted.least, value.least)
        return UnjudgedRoute(route, lack.field, lack.reason, in_doubt)

    if most_g is None or unit_g.lack:
        notes += (msg("Some figures are missing, but they could not change this verdict."),)
    over, per = _excess_g(emitted.least, held_to, unit_g.least)
    unit, unit_per = unit_g.least.as_integer_ratio()
    return RouteAssessment(
        route=route,
        limit=float(held_to),
        actual=float(emitted.least * unit_per / unit),
        unit=limit.unit,
        met=met,
        margin=float(-over * unit_per / (per * unit)),
        source=limit.source,
        from_permit=limit.from_permit,
        notes=(*notes, *limit.notes),
        over_g=over // per + 1 if limit.exclusive else -(-over // per),
    )


def _excess_g(
    grams: Fraction | int, limit: Fraction | int, unit_g: Fraction | int
) -> tuple[Fraction | int, int]:
    """grams − limit × unit_g, as a numerator and a denominator: a `Fraction` is slow to reduce."""
    (value, value_per), (unit, unit_per) = limit.as_integer_ratio(), unit_g.as_integer_ratio()
    per = value_per * unit_per
    return grams * per - value * unit, per


def _allowance(limit: Limit, lines: Sequence[SiteLine]) -> _Allowance:
    if limit.scheme:
        return _target(limit.value, limit.scheme, add_up(lines, figures.solids_g))
    value = Sum(limit.value)
    if limit.or_up_to:
        value = Sum(limit.value, limit.or_up_to[1], limit.or_up_to[0])
    if limit.unit is LimitUnit.KG:
        return _Allowance(value, Sum(GRAMS_PER_KG))
    if limit.unit in (LimitUnit.PERCENT, LimitUnit.PERCENT_OF_INPUT):
        input_g = add_up(lines, figures.input_g)
        return _Allowance(value, Sum(Fraction(input_g.least, 100), input_g.lack))
    if limit.unit is LimitUnit.KG_PER_KG_SOLIDS:
        solids_g = add_up(lines, figures.solids_g)
        none = Lack("solids", msg("This limit is set against the solids, so it needs some."))
        return _Allowance(value, solids_g if solids_g.least or solids_g.lack else Sum(0, none))
    unit_g = add_up(lines, partial(figures.allowed_at_one_g, unit=limit.unit))
    if limit.vehicles and unit_g.least:
        return _per_body(limit.value, limit.vehicles, lines, area_m2=unit_g)
    return _Allowance(value, unit_g)


def _target(per_kg: Fraction, scheme: tuple[Fraction, Fraction, int], solids_g: Sum) -> _Allowance:
    if solids_g.lack and not solids_g.least:
        return _Allowance(solids_g, Sum(GRAMS_PER_KG))
    factor, fugitive_pct, margin_pct = scheme
    working = msg(
        "The target is {solids} of solids × {factor} × ({fugitive} + {margin}).",
        solids=Mass(int(solids_g.least)),
        factor=Number(float(factor)),
        fugitive=Percent(float(fugitive_pct)),
        margin=Percent(margin_pct),
    )
    target_kg = Sum(solids_g.least * per_kg / GRAMS_PER_KG, solids_g.lack)
    return _Allowance(target_kg, Sum(GRAMS_PER_KG), (working,))


def _per_body(
    per_m2: Fraction, rule: VehicleRule, lines: Sequence[SiteLine], *, area_m2: Sum
) -> _Allowance:
    """Cars meet the higher of two limits. Their type bounds the bodies until they are counted."""
    if rule.formula is None:
        return _Allowance(Sum(per_m2), area_m2)
    g_per_body, g_per_m2 = rule.formula

    def at(bodies: Fraction | int) -> Fraction:
        return max(per_m2, g_per_m2 + g_per_body * bodies / area_m2.least)

    counted, emitted_g = add_up(lines, figures.vehicles), add_up(lines, figures.emissions_g).least
    formula = msg(
        "{per_body} kg a body plus {per_area} g/m²",
        per_body=Number(float(g_per_body / GRAMS_PER_KG)),
        per_area=Number(float(g_per_m2)),
    )
    bodies = max(counted.least, rule.fewest)
    needs_formula = emitted_g > per_m2 * area_m2.least
    if counted.lack and not needs_formula:
        return _Allowance(Sum(per_m2), area_m2)
    working = msg(
        "The alternative limit, {formula}, allows {allowed} for {bodies} bodies.",
        formula=formula,
        allowed=Mass(int(g_per_body * bodies + g_per_m2 * area_m2.least)),
        bodies=Number(float(bodies), 0),
    )
    if counted.lack is None:
        return _Allowance(Sum(at(bodies)), area_m2, (working,))
    reason = msg(
        "The limit per m² is exceeded. The alternative, {formula}, "
        "is met from {bodies} bodies. {request}",
        formula=formula,
        bodies=Number(math.ceil((emitted_g - g_per_m2 * area_m2.least) / g_per_body), 0),
        request=counted.lack.reason,
    )
    value = Sum(at(bodies), Lack("vehicles", reason), at(rule.most) if rule.most else None)
    return _Allowance(
        value, area_m2, (working,) if emitted_g <= value.least * area_m2.least else ()
    )


def _other_vehicles(rule: VehicleRule, lines: Sequence[SiteLine]) -> Message | None:
    counted = add_up(lines, figures.vehicles)
    too_few = counted.lack is None and counted.least < rule.fewest
    if not too_few and (rule.most is None or counted.least <= rule.most):
        return None
    return msg(
        "The type of vehicle that you chose is not for {bodies} bodies a year. "
        "Correct the type or the number.",
        bodies=Number(float(counted.least), 0),
    )


def _with_stacks(outcome: Outcome, limit: Limit, lines: Sequence[SiteLine]) -> Outcome:
    waste_gas = limit.waste_gas
    stacks = tuple(
        judge_stack(stack, waste_gas) for line in lines for stack in line.stacks if waste_gas
    )
    is_over = any(stack.verdict is Verdict.NOT_MET for stack in stacks)
    if isinstance(outcome, UnjudgedRoute):
        in_doubt, source = outcome.in_doubt or is_over, limit.source if is_over else None
        return UnjudgedRoute(outcome.route, outcome.field, outcome.reason, in_doubt, stacks, source)
    open_stack = next((each for each in stacks if each.verdict is Verdict.NOT_JUDGED), None)
    if outcome.met and not is_over and open_stack and open_stack.note:
        return UnjudgedRoute(outcome.route, "stacks", open_stack.note, True, stacks)
    unlisted = [line for line in lines if line.may_have_waste_gas and not line.stacks]
    notes = list(outcome.notes)
    if outcome.met and is_over:
        notes.append(msg("Its own figure is within the limit, but its waste gas is not."))
    if unlisted and stacks:
        names = Listing(tuple(line.name for line in unlisted))
        notes.append(msg("No stack reading is listed for {lines}.", lines=names))
    elif unlisted:
        notes.append(_NO_STACKS)
    return replace(
        outcome,
        met=outcome.met and not is_over,
        stacks=stacks,
        stacks_unlisted=bool(unlisted),
        notes=tuple(notes),
    )
