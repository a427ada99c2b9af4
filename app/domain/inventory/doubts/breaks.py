"""Breaks in the series: emissions, a method or an implied factor unlike the year before's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.inquiry import Inquiry, digest, doubt, rounded_mass
from app.domain.inventory.methods.table import NEEDING_INPUT
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.plan import PlanSector, snaps_of, way_of
from app.domain.inventory.results import Inventory, SectorResult, Total
from app.domain.inventory.thresholds import has_jumped
from app.domain.inventory.trends import factor_jump
from app.domain.messages import Listing, Message, msg
from app.domain.quantities import GRAMS_PER_TONNE

_Entry = tuple[PlanSector, SectorResult]


def emissions_jumps(inquiry: Inquiry, before: Inventory) -> Iterator[Doubt]:
    """A category is asked about only where none of its sectors is."""
    now = inquiry.inventory
    for category in now.categories:
        own = now.sectors_in(category.nfr)
        earlier = {each.key: each for each in before.sectors_in(category.nfr)}
        found = [
            doubt("emissions-jump", each, jump[0], effect_t=jump[1] - jump[2], figures=jump[1:])
            for each in own
            if each.key in earlier
            and (
                jump := _jump(
                    inquiry, before, (each, [each]), (earlier[each.key], [earlier[each.key]])
                )
            )
        ]
        yield from found
        was = before.category(category.nfr), [*earlier.values()]
        if own and not found and (jump := _jump(inquiry, before, (category, own), was)):
            yield Doubt(
                code="emissions-jump",
                nfr=category.nfr,
                message=jump[0],
                effect_t=abs(jump[1] - jump[2]),
                figures=digest(jump[1:]),
            )


def _jump(
    inquiry: Inquiry,
    before: Inventory,
    new: tuple[SectorResult | Total, Sequence[SectorResult]],
    old: tuple[SectorResult | Total, Sequence[SectorResult]],
) -> tuple[Message, float, float] | None:
    """Each side is a figure, with the sectors that make it up."""
    now_t, was_t = new[0].emissions_t, old[0].emissions_t
    if now_t is None or was_t is None or not inquiry.matters(now_t - was_t):
        return None
    years, factor = inquiry.inputs.year - before.year, inquiry.thresholds.jump_factor
    # What a year is known to lack explains a move away from it, and needs no second question.
    if now_t < was_t:
        overstated = (not each.complete and each.method in NEEDING_INPUT for each in old[1])
        is_explained = any(map(_falls_short, new[1])) or any(overstated)
    else:
        # Missing sites explain no more than they used to emit.
        short = [each for each in old[1] if _falls_short(each)]
        whole_t = was_t + sum(each.missing_t or 0 for each in short)
        is_explained = any(x.missing_series or x.emissions_t is None for x in short) or (
            now_t <= whole_t or not has_jumped(now_t, whole_t, years=years, factor=factor)
        )
    if is_explained or not has_jumped(now_t, was_t, years=years, factor=factor):
        return None
    message = msg(
        "Emissions are {now}, against {before} in {year}. Find what changed in the working.",
        now=rounded_mass(now_t),
        before=rounded_mass(was_t),
        year=before.year,
    )
    return message, now_t, was_t


def _falls_short(sector: SectorResult) -> bool:
    """Where a statistic covers the missing sites, their absence can as well raise the figure."""
    lacks_sites = sector.missing_facilities and sector.method not in NEEDING_INPUT
    return not sector.complete and bool(
        sector.missing_series or lacks_sites or sector.emissions_t is None
    )


def factor_jumps(inquiry: Inquiry, before: Inventory) -> Iterator[Doubt]:
    earlier = {each.key: each for each in before.sectors}
    years = before.year, inquiry.inputs.year
    for sector in inquiry.inventory.sectors:
        old = earlier.get(sector.key)
        if old is None or not (old.complete and sector.complete):
            continue
        if message := factor_jump(old, sector, *years, inquiry.thresholds.factor_jump_factor):
            now_g, was_g = sector.implied_factor_g or 0, old.implied_factor_g or 0
            effect_t = (now_g - was_g) * (sector.activity or 0) / GRAMS_PER_TONNE
            if inquiry.matters(effect_t):
                yield doubt(
                    "factor-jump", sector, message, effect_t=effect_t, figures=(now_g, was_g)
                )


def method_breaks(inquiry: Inquiry, before: Inventory) -> Iterator[Doubt]:
    """One doubt for each stretch of codes that is worked out otherwise than it was."""
    old, new = _entries(inquiry, before), _entries(inquiry, inquiry.inventory)
    for key in old.keys() & new.keys():
        if _same_way(old[key], new[key]):
            del old[key], new[key]
    for was, now in _overlapping([*old.values()], [*new.values()]):
        was_t, now_t = (math.fsum(each.emissions_t or 0 for _, each in side) for side in (was, now))
        if (not was_t and not now_t) or _is_spliced(inquiry, was, now):
            continue
        if _is_bridged(inquiry, before.year, [*was, *now]):
            continue
        message = msg(
            "The method is now {now}, and gives {amount}. In {year} it was {before}, and gave "
            "{earlier}. Recalculate the earlier years, or say why the series holds.",
            now=_ways(now, was),
            amount=rounded_mass(now_t),
            year=before.year,
            before=_ways(was, now),
            earlier=rounded_mass(was_t),
        )
        results = [result for _, result in now]
        keys = {result.key for _, result in (*was, *now)}
        found = doubt(
            "method-changed",
            (results or [was[0][1]])[0],
            message,
            effect_t=now_t - was_t,
            figures=(now_t, was_t, *sorted(keys), *(way_of(entry) for entry, _ in now)),
            subject=min(keys),
            also={result.key: 1 for result in results},
        )
        yield found if len(results) == 1 else replace(found, snap=None, sector=None)


def _is_spliced(inquiry: Inquiry, was: list[_Entry], now: list[_Entry]) -> bool:
    """Whether both years are one series: the same methods give them, or anchor their splices."""
    if any(entry.splice and result.emissions_t is None for entry, result in (*was, *now)):
        # The splice lacks a figure, and says so itself.
        return True
    if not any(result.splice for _, result in (*was, *now)):
        return False
    old, new = ([_roots(inquiry, each) for each in side] for side in (was, now))
    return all(
        any(root <= {way for each in others for one in each for way in one} for root in roots)
        for side, others in ((old, new), (new, old))
        for roots in side
    )


def _is_bridged(inquiry: Inquiry, since: int, entries: list[_Entry]) -> bool:
    """Whether a line joins the two years. Those between them need no figure of their own."""
    year = inquiry.inputs.year
    bridged = {
        snap
        for each in inquiry.inputs.plan.sectors
        if each.splice and min(each.splice.years) <= since and year <= max(each.splice.years)
        if each.holds_in(since + 1) and each.holds_in(year - 1) and year - since > 1
        for snap in snaps_of(each)
    }
    return all(bridged.issuperset(snaps_of(entry)) for entry, _ in entries)


def _roots(inquiry: Inquiry, entry: _Entry) -> list[set[str]]:
    """The ways of an entry's own figure, or those of each of its anchor years."""
    splicing = entry[1].splice
    if splicing is None:
        return [{way_of(entry[0])}]
    return [
        {
            way_of(each.as_run(figure.method))
            for figure in splicing.figures
            if figure.year == year
            for each in inquiry.inputs.plan.sectors_in(year)
            if each.key == figure.sector
        }
        for year in splicing.years
    ]


def _entries(inquiry: Inquiry, inventory: Inventory) -> dict[str, _Entry]:
    results = {each.key: each for each in inventory.sectors}
    planned = inquiry.inputs.plan.sectors_in(inventory.year)
    pairs = ((each, results[each.key]) for each in planned if each.key in results)
    return {entry.key: (entry.as_run(result.method), result) for entry, result in pairs}


def _same_way(old: _Entry, new: _Entry) -> bool:
    # A figure that lacks something may have a lower tier for that reason alone.
    tiers = {result.tier for _, result in (old, new) if result.complete}
    return way_of(old[0]) == way_of(new[0]) and len(tiers) <= 1


def _overlapping(
    old: list[_Entry], new: list[_Entry]
) -> Iterator[tuple[list[_Entry], list[_Entry]]]:
    stretches: list[set[str]] = []
    for entry, _ in (*old, *new):
        snaps = set(snaps_of(entry))
        apart = [each for each in stretches if each.isdisjoint(snaps)]
        stretches = [*apart, snaps.union(*(each for each in stretches if each & snaps))]
    for snaps in stretches:
        was, now = ([x for x in side if snaps_of(x[0])[0] in snaps] for side in (old, new))
        yield was, now


def _parts(sector: PlanSector) -> list[str]:
    """Its factors, statistics and scope, as the plan writes them."""
    rates = [
        rate.id or rate.series or f"{float(rate.value or 0):.12g} {rate.unit}"
        for activity in sector.activities
        for each in activity.technologies
        for rate in (each.factor, *activity.conversions, *each.conversions, *each.abatement)
    ]
    series = [sector.series, *(each.series for each in sector.activities)]
    scope = [*(f"+ {snap}" for snap in sector.includes), *(f"− {key}" for key in sector.deduct)]
    return [*dict.fromkeys(each for each in (*rates, *series, *scope) if each)]


def _ways(entries: list[_Entry], others: list[_Entry]) -> Listing | Message:
    """Each entry, with what tells it from the other year's."""
    names, shared = [], {part for entry, _ in others for part in _parts(entry)}
    for entry, result in entries:
        own = [each for each in _parts(entry) if each not in shared]
        details = [*([f"Tier {result.tier}"] if result.tier else []), *own[:3]]
        way = f"{entry.key}: {entry.method or entry.notation}"
        names.append(f"{way} ({', '.join(details)})" if details else way)
    return shortlist(names) if names else msg("none")
