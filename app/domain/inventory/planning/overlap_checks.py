"""Find the emissions that a plan counts twice, within a sector or across sectors."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from app.domain.inventory.methods.table import READING_A_SHARE
from app.domain.inventory.plan import Method, Plan, PlanSector, snaps_of
from app.domain.inventory.planning.concerns import Concern, Gravity, Use, reach_of
from app.domain.inventory.results import Notation
from app.domain.messages import Listing, Message, msg
from app.domain.reference.factors import Factor

CODE = "double-counting"
# 2G's factor for the use of shoes cites a study of their manufacture (2.D.3.i, Table 3-16).
_ONE_SOURCE = {"2D3g.shoes", "2G.shoes"}


def overlaps(plan: Plan, uses: list[Use]) -> Iterator[Concern]:
    by_sector: dict[int, list[Use]] = {id(sector): [] for sector in plan.sectors}
    for use in uses:
        by_sector[id(use.sector)].append(use)
    for sector in plan.sectors:
        for one, other in combinations(by_sector[id(sector)], 2):
            if one.activity is not other.activity and (found := _between_uses(one, other)):
                yield found
    for first, second in combinations(plan.sectors, 2):
        if first.shares_a_year_with(second):
            yield from _between_sectors(first, second, by_sector[id(first)], by_sector[id(second)])


def _between_sectors(
    first: PlanSector, second: PlanSector, ours: list[Use], theirs: list[Use]
) -> list[Concern]:
    """The gravest concerns alone, as one reason settles the pair."""
    whole = _on_one_ground(first, second, [*ours, *theirs])
    if whole and whole.gravity is Gravity.CERTAIN:
        return [whole]
    if series := _shared_statistic(first, second):
        problem = msg(
            "It estimates all of {series}, and so does {other} in the same year. "
            "Their emissions would be counted twice.",
            series=series,
            other=first.key,
        )
        return [Concern(CODE, Gravity.CERTAIN, (second, first), problem)]
    parts = [found for one in ours for other in theirs if (found := _between_uses(one, other))]
    if not parts:
        parts += filter(None, (_reaching_into(use, second) for use in ours))
        parts += filter(None, (_reaching_into(use, first) for use in theirs))
    return [each for each in parts if not whole or each.gravity > whole.gravity] or (
        [whole] if whole else []
    )


def _on_one_ground(first: PlanSector, second: PlanSector, uses: list[Use]) -> Concern | None:
    """Two entries that name a SNAP code in common."""
    if first.key == second.key:
        problem = msg("It has two entries for the same year. Set first_year and last_year.")
        return Concern(CODE, Gravity.CERTAIN, (second, first), problem)
    common = sorted(set(snaps_of(first)) & set(snaps_of(second)))
    if not common or _is_included(first, second) or _is_included(second, first):
        return None
    items = set(first.ied_activities), set(second.ied_activities)
    if any(items) and not items[0] & items[1]:
        wide, narrow = (second, first) if items[0] else (first, second)
        return _beside_a_part(wide, narrow, [use for use in uses if use.sector is wide])
    if _may_share(first, second) and not any(use.covers_everyone for use in uses):
        problem = msg(
            "It covers {snaps}, and so does {other} in the same year. "
            "Their emissions are counted twice unless one statistic leaves out the other's part.",
            snaps=Listing(tuple(common)),
            other=first.key,
        )
        return Concern(CODE, Gravity.LIKELY, (second, first), problem, tuple(uses))
    problem = msg(
        "It covers {snaps}, and so does {other} in the same year. "
        "Their emissions would be counted twice.",
        snaps=Listing(tuple(common)),
        other=first.key,
    )
    return Concern(CODE, Gravity.CERTAIN, (second, first), problem)


def _is_included(sector: PlanSector, host: PlanSector) -> bool:
    within = set(snaps_of(sector)) <= set(snaps_of(host)) and not host.ied_activities
    return sector.notation is Notation.INCLUDED_ELSEWHERE and host.method is not None and within


def _may_share(first: PlanSector, second: PlanSector) -> bool:
    """A statistic can leave out what another statistic, or the sites of fewer codes, stand for."""
    return any(
        wide.method is Method.ACTIVITY_FACTOR
        and (
            narrow.method is Method.ACTIVITY_FACTOR
            or (narrow.method is Method.FACILITY_SUM and {*snaps_of(narrow)} < {*snaps_of(wide)})
        )
        for wide, narrow in ((first, second), (second, first))
    )


def _beside_a_part(wide: PlanSector, narrow: PlanSector, uses: list[Use]) -> Concern | None:
    """`wide` gets only the reports that `narrow` leaves, but its estimate may be of everything."""
    if wide.subsector or narrow.method is None or wide.method in (None, Method.FACILITY_SUM):
        return None
    if wide.method is Method.ESIG or any(use.covers_everyone for use in uses):
        return _covering(wide, narrow)
    general = [use for use in uses if not use.part]
    if uses and not general:
        return None
    problem = msg(
        "Its estimate may be of all {code}, which would count {other} twice.",
        code=wide.key,
        other=narrow.key,
    )
    likely = any(use.per_person or (use.factor and not use.factor.snaps) for use in general)
    if not likely and wide.snap is not None:
        return None
    gravity = Gravity.LIKELY if likely else Gravity.POSSIBLE
    return Concern(CODE, gravity, (wide, narrow), problem, tuple(general))


def _covering(wide: PlanSector, narrow: PlanSector) -> Concern:
    problem = msg(
        "Its estimate is for the whole country, and already holds {other}, which would be counted "
        "twice. Remove {other}, or estimate the rest from a statistic that leaves it out.",
        other=narrow.key,
    )
    return Concern(CODE, Gravity.CERTAIN, (wide, narrow), problem)


def _shared_statistic(first: PlanSector, second: PlanSector) -> str | None:
    """A series from which both sectors would estimate the same emissions in the same way."""
    if first.series is not None and first.series == second.series:
        return None if first.method in READING_A_SHARE else first.series
    for ours, theirs in product(first.activities, second.activities):
        if ours.series == theirs.series and replace(ours, reason_text=theirs.reason_text) == theirs:
            return ours.series
    return None


def _reaching_into(use: Use, other: PlanSector) -> Concern | None:
    """A factor or a statistic that stands for more than the sector that it is put in."""
    if other.method is None:
        return None
    if use.takes_all_of(other.series) and other.nfr == use.sector.nfr:
        problem = _statistic_used_twice(use, other)
        return Concern(CODE, Gravity.POSSIBLE, (use.sector, other), problem, (use,))
    if use.factor is None or not use.beyond or use.beyond.isdisjoint(snaps_of(other)):
        return None
    if use.per_person and use.is_published:
        return _covering(use.sector, other)
    used_there = {each.factor.id for activity in other.activities for each in activity.technologies}
    if use.is_borrowed or use.factor.id in used_there or not (use.is_published or use.per_person):
        return None
    problem = msg(
        "The factor “{id}” also stands for {other}, which is counted twice unless {series} "
        "leaves it out.",
        id=use.factor.id,
        other=other.key,
        series=use.activity.series,
    )
    return Concern(CODE, Gravity.POSSIBLE, (use.sector, other), problem, (use,))


def _between_uses(one: Use, other: Use) -> Concern | None:
    sectors, uses = (other.sector, one.sector), (other, one)
    if gravity := _factor_overlap(one, other):
        names = {"one": one.name_from(other.sector), "other": other.name_from(other.sector)}
        if gravity is Gravity.CERTAIN:
            problem = msg(
                "The factors {one} and {other} estimate the same emissions, and are never added. "
                "Keep one, or make them technologies of one activity.",
                **names,
            )
        else:
            problem = msg("The factors {one} and {other} may estimate the same emissions.", **names)
        return Concern(CODE, gravity, sectors, problem, uses)
    series = one.activity.series
    if other.takes_all_of(series) and one.takes_all_of(series) and sectors[0].nfr == sectors[1].nfr:
        gravity = Gravity.LIKELY if one.is_published and other.is_published else Gravity.POSSIBLE
        return Concern(CODE, gravity, sectors, _statistic_used_twice(other, one.sector), uses)
    return None


def _factor_overlap(one: Use, other: Use) -> Gravity | None:
    ours, theirs = one.factor, other.factor
    if ours and theirs and {ours.id, theirs.id} == _ONE_SOURCE:
        return Gravity.POSSIBLE
    if not (ours and theirs and (ours.id == theirs.id or ours.is_alternative_to(theirs))):
        return None
    same_series = one.activity.series == other.activity.series
    together = not set(snaps_of(one.sector)).isdisjoint(snaps_of(other.sector))
    if same_series and together:
        return Gravity.CERTAIN
    if ours.id == theirs.id and one.sector is other.sector:
        return None
    # A factor for each inhabitant leaves out nothing of its product, whatever sector it is put in.
    for use, wide, narrow in ((one, ours, theirs), (other, theirs, ours)):
        if use.per_person and use.is_published and _holds(wide, narrow) and (together or use.part):
            return Gravity.CERTAIN
    if one.sector is other.sector:
        alike = _holds(ours, theirs) and _holds(theirs, ours)
        return Gravity.CERTAIN if alike else Gravity.LIKELY
    # Elsewhere a factor stands for its own sector, unless it names a product.
    of_products = one.part and other.part and one.sector.nfr == other.sector.nfr
    return Gravity.LIKELY if of_products and ours.part[0] == theirs.part[0] else None


def _holds(wide: Factor, narrow: Factor) -> bool:
    return reach_of(narrow) <= reach_of(wide) and narrow.part[: len(wide.part)] == wide.part


def _statistic_used_twice(use: Use, other: PlanSector) -> Message:
    return msg(
        "All of {series} is used here, and again in {other}. Give each its own statistic, or make "
        "them technologies that share one activity.",
        series=use.activity.series,
        other=other.key,
    )
