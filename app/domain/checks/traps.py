"""Figures and statements that would ease a plant's limits without anyone noticing."""

from collections.abc import Iterator

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.limits.verdicts import Ground, Judgement
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.checks.grounds import allowance_ground
from app.domain.messages import Mass, Number, msg
from app.domain.reference.directive import find_variant
from app.domain.reference.nomenclature import snap_activities
from app.domain.reference.production_units import ProductionUnit, read_production_unit

# A degreaser or an extraction plant sends the same solvent round hundreds of times. These dry it.
_DRYING_KINDS = frozenset({"coating", "printing"})
_DRYING_ITEMS = frozenset({1, 2, 3, 6, 7, 8, 9, 10, 12, 13, 14, 15, 16})
# Publication rotogravure and adhesive coating commonly recover their solvent from the dryers.
_RECOVERING_ITEMS = frozenset({2, 16})
_RECOVERY_ALLOWANCE = 5
_VEHICLE_COATING = 6
# The two limits for new cars are equal at 108 m² a body, and at 100 m² for an existing plant.
_SMALLEST_BODY_M2 = 20
_LARGEST_CAR_M2 = 400
_LARGEST_BODY_M2 = 2_000
# A waterborne wood coater may be allowed about 10 times its solvent, and a slip gives hundreds.
MOST_ROOM = 50
# A plant that treats its waste gas emits little of what it uses, so a slip shows against E.
_MOST_ROOM_IF_TREATED, _MOST_ROOM_FOR_EMISSIONS = 10, 200


def recycling_implausible(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    reused_g, purchased_g = balance.flows_g.get(Flow.I2, 0), balance.flows_g.get(Flow.I1, 0)
    if reused_g <= 0 or purchased_g <= 0:
        return
    highest = context.thresholds.recycling_highest_factor
    if balance.ied_activity in _RECOVERING_ITEMS:
        highest *= _RECOVERY_ALLOWANCE
    if _dries(balance) and reused_g > highest * purchased_g:
        yield Finding(
            code="recycling-implausible",
            level=Level.WARNING,
            field=Flow.I2.value,
            message=msg(
                "I2 is {reused}, which is {times} times the solvent bought (I1). This activity "
                "seldom reuses so much, and a large I2 makes the fugitive share look small. "
                "Check the figure and its unit, or explain how the solvent is recovered.",
                reused=Mass(reused_g),
                times=Number(reused_g / purchased_g, 1),
            ),
            basis=(purchased_g, reused_g),
        )


def _dries(balance: Balance) -> bool:
    activity = snap_activities().get(balance.snap or "")
    return balance.ied_activity in _DRYING_ITEMS or bool(
        activity and activity.kind in _DRYING_KINDS
    )


def vehicles_implausible(
    balance: Balance, results: Results, context: CheckContext
) -> Iterator[Finding]:
    """Each body and each square metre adds to what a car plant may emit."""
    area_m2, bodies = balance.production, balance.vehicles
    if balance.ied_activity != _VEHICLE_COATING or not area_m2 or area_m2 < 0:
        return
    if read_production_unit(balance.production_unit) is not ProductionUnit.M2:
        return
    variant = find_variant(balance.ied_activity, balance.ied_variant, balance.snap)
    rule = variant.bands[-1].new.vehicles if variant and variant.bands else None
    largest_m2 = _LARGEST_CAR_M2 if rule and rule.formula else _LARGEST_BODY_M2
    area = Number(float(area_m2), 0)
    if bodies and not _SMALLEST_BODY_M2 * bodies <= area_m2 <= largest_m2 * bodies:
        message = msg(
            "{bodies} bodies and {area} m² make {each} m² a body, where a car has about 100. "
            "Check both figures, or explain what you coat.",
            bodies=Number(bodies, 0),
            area=area,
            each=Number(float(area_m2) / bodies, 1),
        )
    elif not bodies and rule and rule.most and area_m2 > largest_m2 * rule.most:
        message = msg(
            "The type of vehicle that you chose is for up to {bodies} bodies a year, and {area} m² "
            "is too much for so few. Check the type and the area.",
            bodies=Number(rule.most, 0),
            area=area,
        )
    else:
        return
    yield Finding(
        code="vehicles-implausible",
        level=Level.WARNING,
        field="vehicles" if bodies else "ied_variant",
        message=message,
        basis=(bodies or 0, repr(float(area_m2))),
    )


def allowance_implausible(
    balance: Balance, results: Results, judgement: Judgement
) -> Iterator[Finding]:
    """Solids or production in the wrong unit would meet any limit that grows with them."""
    standing = judgement.standing
    used_g = max(standing.consumption_g or 0, balance.flows_g.get(Flow.I1, 0))
    most_g = MOST_ROOM * used_g
    if results.emissions_g and not standing.together_with:
        for_emissions_g = _MOST_ROOM_FOR_EMISSIONS * results.emissions_g
        most_g = min(most_g, max(_MOST_ROOM_IF_TREATED * used_g, for_emissions_g))
    given = {Ground.SOLIDS: balance.solids_g, Ground.PRODUCTION: balance.production}
    for route in (*judgement.routes, *standing.bat_levels):
        ground = allowance_ground(route)
        if ground and given.get(ground) and 0 < most_g < -(route.over_g or 0):
            yield Finding(
                code="allowance-implausible",
                level=Level.WARNING,
                field=ground.value,
                message=msg(
                    "With this figure the plant could emit {times} times the solvent that it "
                    "uses, and still meet its limit ({route}). Check the figure and its unit, or "
                    "explain why so little solvent is needed.",
                    times=Number(-(route.over_g or 0) / used_g, 0),
                    route=route.label,
                ),
                basis=(used_g, balance.solids_g, repr(float(balance.production or 0))),
            )
            return


def ages_disagree(balance: Balance, results: Results, context: CheckContext) -> Iterator[Finding]:
    """The plant is judged as an existing one, which is the laxer of the two."""
    if balance.existing and balance.permitted_after_2020:
        yield Finding(
            code="ages-disagree",
            level=Level.WARNING,
            field="permitted_after_2020",
            message=msg(
                "The plant is said to be an existing one, permitted before April 2001, and also "
                "to have been first permitted after 2020. It is judged as an existing one. "
                "Correct the statement that is wrong."
            ),
        )
