"""The one activity behind a category's emissions, where its sectors have one."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

from app.domain.inventory.plan import Method, Plan, PlanSector
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.messages import Listing, Message, msg

_PERSONS = "persons"
_NO_QUANTITIES = ("%", "fraction")


@dataclass(frozen=True, slots=True, kw_only=True)
class CategoryActivity:
    amount: float
    unit: str
    """`t` for any mass."""
    material: str | None
    sectors: tuple[SectorResult, ...]


def category_activity(inventory: Inventory, plan: Plan, nfr: str) -> CategoryActivity | Message:
    """Or why it has none. It is that of the sectors which have a figure, as the emissions are."""
    sectors = [
        each
        for each in inventory.sectors_in(nfr)
        if each.pollutants_t and (each.activity or any(each.pollutants_t.values()))
    ]
    if not sectors:
        return msg("No sector of it has a figure that rests on an activity.")
    if without := [
        x.key for x in sectors if x.activity is None or x.activity_unit in _NO_QUANTITIES
    ]:
        return msg(
            "The emissions of {sectors} do not rest on one known quantity.",
            sectors=Listing(tuple(without)),
        )
    kinds = {(each.activity_unit or "", each.activity_material): each for each in sectors[::-1]}
    if len(kinds) > 1:
        units = sorted((x.key, " ".join(filter(None, kind))) for kind, x in kinds.items())
        named = tuple(msg("{sector} ({unit})", sector=key, unit=unit) for key, unit in units)
        return msg("Its sectors are measured in different things: {kinds}.", kinds=Listing(named))
    ((unit, material),) = kinds
    if unit == "t" and material is None and len(sectors) > 1:
        return msg("The plan does not say what its sectors' tonnes are of, so they may not add up.")
    entries = {each.key: each for each in plan.sectors_in(inventory.year)}
    amount = _persons(sectors) if unit == _PERSONS else _sum(sectors, entries)
    if isinstance(amount, Message):
        return amount
    return CategoryActivity(amount=amount, unit=unit, material=material, sectors=tuple(sectors))


def _persons(sectors: list[SectorResult]) -> float | Message:
    """A population that serves several factors counts once."""
    first, *others = {each.activity or 0 for each in sectors}
    return msg("Its sectors count different populations.") if others else first


def _sum(sectors: list[SectorResult], entries: dict[str, PlanSector]) -> float | Message:
    """Sectors that rest on just the same statistics count once. Any other overlap has no sum."""
    amounts: dict[Hashable, float] = {}
    seen: set[tuple[str, Hashable]] = set()
    for sector in sectors:
        sources = _sources(entries.get(sector.key))
        same = (frozenset(sources), sector.activity) if sources else sector.key
        if same in amounts:
            continue
        amounts[same] = sector.activity or 0
        for source in sources:
            if source in seen:
                return msg(
                    "The statistic {series} serves more than once, so a sum would overstate it.",
                    series=source[0],
                )
            seen.add(source)
    return math.fsum(amounts.values())


def _sources(entry: PlanSector | None) -> list[tuple[str, Hashable]]:
    """Each statistic of its activity, with what turns it into the sector's own."""
    if entry is None or entry.method is Method.SCALE_UP:
        return []
    if entry.activities:
        return [(each.series, each.conversions) for each in entry.activities]
    return [(entry.series, ())] if entry.series else []
