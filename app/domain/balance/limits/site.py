"""Judge a site's balances together: how its figures are split over lines changes no verdict."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from app.domain.balance.balance import Route
from app.domain.balance.limits import large_plants
from app.domain.balance.limits.in_force import (
    DirectivePlacement,
    Limit,
    describe_band,
    limits_in_force,
    place,
)
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.limits.routes import judge_route
from app.domain.balance.limits.site_total import JudgedActivity, judge_site_total
from app.domain.balance.limits.summary import summarise
from app.domain.balance.limits.uncounted import (
    in_open_band,
    in_possible_band,
    uncounted_lines,
)
from app.domain.balance.limits.verdicts import (
    Judgement,
    LimitStanding,
    Outcome,
    RouteAssessment,
    UnjudgedRoute,
)
from app.domain.messages import Mass, Message, msg


def judge_site(lines: Sequence[SiteLine], *, year: int) -> list[Judgement]:
    """In the order of the lines."""
    judged: dict[int, tuple[JudgedActivity, Message]] = {}
    activities = []
    for same_item in _grouped(lines, _installation):
        for same_limits in _grouped(same_item, _limits_key):
            activities.append(activity := _judge_activity(same_limits, same_item, lines))
            band = _band(activity.placement, same_item)
            for line in same_limits:
                judged[id(line)] = activity, band
    total, large = judge_site_total(activities), large_plants.is_large(lines)
    judgements = []
    for line in lines:
        activity, band = judged[id(line)]
        is_large = large and large_plants.treats_surfaces(line.balance)
        bat = _judge_bat(line, activity, year) if is_large else []
        own_total = total if total and activity.joins_total else None
        verdict, summary = summarise(activity.outcomes, bat, own_total, chosen=line.balance.route)
        routes, unjudged = _sorted_out(activity.outcomes)
        bat_levels, bat_unjudged = _sorted_out(bat)
        standing = LimitStanding(
            verdict=verdict,
            summary=summary,
            band=band,
            consumption_g=activity.placement.consumption_g,
            together_with=_others(line, activity),
            unjudged=unjudged,
            site_total=own_total,
            is_large=is_large,
            bat_levels=bat_levels,
            bat_unjudged=bat_unjudged,
        )
        judgements.append(Judgement(routes, standing))
    return judgements


def judge_alone(line: SiteLine) -> tuple[RouteAssessment, ...]:
    """The routes of Annex VII, for a site that has no other line."""
    routes, _ = _sorted_out(_judge_activity([line], [line], [line]).outcomes)
    return routes


def _others(line: SiteLine, activity: JudgedActivity) -> tuple[str, ...]:
    if len(activity.lines) == 1 or not activity.outcomes:
        return ()
    return tuple(each.balance.installation for each in activity.lines if each is not line)


def _grouped(
    lines: Sequence[SiteLine], key: Callable[[SiteLine], Hashable]
) -> list[Sequence[SiteLine]]:
    if len(lines) == 1:
        return [lines]
    groups: dict[Hashable, list[SiteLine]] = defaultdict(list)
    for line in lines:
        groups[key(line)].append(line)
    return list(groups.values())


def _installation(line: SiteLine) -> Hashable:
    item = line.balance.ied_activity
    return item, id(line.permit) if item is None or (line.permit and line.permit.separate) else None


def _limits_key(line: SiteLine) -> Hashable:
    """Two permits with the same figures are still those of two installations."""
    balance, variant = line.balance, place(line.balance, None).variant
    if variant is None:
        return id(line.permit), None, balance.ied_variant, balance.existing
    age_matters = any(band.new != band.existing for band in variant.bands)
    return id(line.permit), variant.name, age_matters and balance.existing


def _judge_activity(
    lines: Sequence[SiteLine], same_item: Sequence[SiteLine], site: Sequence[SiteLine]
) -> JudgedActivity:
    known = [max(c, 0) for line in same_item if (c := line.results.consumption_g) is not None]
    first = lines[0]
    placement = place(first.balance, sum(known) if known else None)
    limits = limits_in_force(placement, existing=first.balance.existing, permit=first.permit)
    outcomes = _judge_routes(limits, lines, placement)
    if placement.open_bands and Route.TOTAL not in limits:
        outcomes.append(_variant_lacking(lines, placement))
    if len(known) < len(same_item) and placement.band and placement.band.up_to_g is not None:
        unknown = next(line for line in same_item if line.results.consumption_g is None)
        outcomes = [in_open_band(each, unknown) for each in outcomes]
    if len(site) > 1:
        outcomes = in_possible_band(outcomes, placement, lines, uncounted_lines(same_item, site))
    return JudgedActivity(lines, placement, outcomes)


def _judge_routes(
    limits: Mapping[Route, Limit], lines: Sequence[SiteLine], placement: DirectivePlacement
) -> list[Outcome]:
    without_residue = placement.excludes_residue
    return [
        judge_route(route, limit, lines, without_residue=without_residue)
        for route, limit in limits.items()
    ]


def _variant_lacking(lines: Sequence[SiteLine], placement: DirectivePlacement) -> UnjudgedRoute:
    """It is in doubt when the figures exceed the limit of some variant that it could be."""
    reason, existing = describe_band(placement), lines[0].balance.existing
    limits = (
        Limit(value=total, unit=band.total_unit, source=band.source)
        for band in placement.open_bands
        if band.total_unit and (total := (band.existing if existing else band.new).total)
    )
    tried, _ = _sorted_out([judge_route(Route.TOTAL, limit, lines) for limit in limits])
    if all(each.met for each in tried):
        return UnjudgedRoute(Route.TOTAL, "ied_variant", reason)
    lowest, highest = min(x.limit for x in tried), max(x.limit for x in tried)
    reason = msg(
        "{request} Emissions are {actual}, and the limits run from {lowest} to {highest}.",
        request=reason,
        actual=tried[0].figure(tried[0].actual),
        lowest=tried[0].figure(lowest),
        highest=tried[0].figure(highest),
    )
    return UnjudgedRoute(Route.TOTAL, "ied_variant", reason, in_doubt=True)


def _band(placement: DirectivePlacement, same_item: Sequence[SiteLine]) -> Message:
    if len(same_item) == 1 or placement.consumption_g is None:
        return describe_band(placement)
    return msg(
        "The site consumes {amount} for this item, over all its lines. {band}",
        amount=Mass(placement.consumption_g, "t"),
        band=describe_band(placement),
    )


def _judge_bat(line: SiteLine, activity: JudgedActivity, year: int) -> list[Outcome]:
    def kind(each: SiteLine) -> tuple[tuple[str, ...], bool | None]:
        sectors = large_plants.possible_sectors(each.balance)
        return tuple(x.name for x in sectors), large_plants.is_new_plant(each.balance)

    if year < large_plants.FIRST_YEAR_NEW:
        return []
    placement = activity.placement
    # A side activity below the threshold of Annex VII is not held to them, unless it says so.
    if not (placement.band or placement.open_bands or line.balance.large_plant):
        return []
    sectors, is_new = own = kind(line)
    limits = large_plants.bat_limits(sectors, is_new=is_new, year=year, permit=line.permit)
    return _judge_routes(limits, [x for x in activity.lines if kind(x) == own], placement)


def _sorted_out(
    outcomes: Sequence[Outcome],
) -> tuple[tuple[RouteAssessment, ...], tuple[UnjudgedRoute, ...]]:
    assessed, unjudged = [], []
    for each in outcomes:
        if isinstance(each, RouteAssessment):
            assessed.append(each)
        else:
            unjudged.append(each)
    return tuple(assessed), tuple(unjudged)
