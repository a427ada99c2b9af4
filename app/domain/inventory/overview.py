"""What a reader first asks of an inventory: how much of it sites declared, and what moved it."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from app.domain.inventory.results import CategoryResult, Inventory, SectorResult, Total

Part = Total | SectorResult


class Break(Enum):
    """Why the difference between two figures is no trend."""

    INCOMPLETE = auto()
    GAPS = auto()
    METHOD = auto()


@dataclass(frozen=True, slots=True)
class YearDifference:
    now_t: float
    before_t: float
    broken_by: Break | None

    @property
    def change_t(self) -> float:
        return self.now_t - self.before_t

    @property
    def change_pct(self) -> float | None:
        return 100 * self.change_t / self.before_t if self.before_t else None


def sectors_of(inventory: Inventory, part: Part) -> list[SectorResult]:
    """`part` may be that of another year."""
    if isinstance(part, SectorResult):
        return [each for each in inventory.sectors if each.key == part.key]
    if isinstance(part, CategoryResult):
        return inventory.sectors_in(part.nfr)
    return list(inventory.sectors)


def declared_t(sectors: Iterable[SectorResult]) -> float:
    """The sites' own figures for the year. One that is carried forward is an estimate."""
    return sum(
        min(each.site_emissions_t or 0, each.reported_emissions_t or 0, each.emissions_t or 0)
        for each in sectors
    )


def difference(inventory: Inventory, before: Inventory, part: Part) -> YearDifference | None:
    """Of the total, a category or a sector of `inventory`. None unless both have a figure."""
    sectors, earlier = sectors_of(inventory, part), sectors_of(before, part)
    was: Part | None = before.total
    if isinstance(part, SectorResult):
        was = next(iter(earlier), None)
    elif isinstance(part, CategoryResult):
        was = next((each for each in before.categories if each.nfr == part.nfr), None)
    if was is None or was.emissions_t is None or part.emissions_t is None:
        return None
    broken_by = break_between(part, was) or (Break.METHOD if _recast(sectors, earlier) else None)
    return YearDifference(part.emissions_t, was.emissions_t, broken_by)


def break_between(now: Part, before: Part) -> Break | None:
    if not (now.complete and before.complete):
        return Break.INCOMPLETE
    if now.gaps != before.gaps:
        return Break.GAPS
    if isinstance(now, SectorResult) and isinstance(before, SectorResult):
        return Break.METHOD if _recast([now], [before]) else None
    return None


def _recast(sectors: list[SectorResult], earlier: list[SectorResult]) -> bool:
    """Whether one method gave way to another in some category, with no splice between them."""

    def unmatched(own: list[SectorResult], other: list[SectorResult]) -> set[str]:
        there = {(each.key, each.method) for each in other if each.emissions_t is not None}
        return {
            each.nfr
            for each in own
            if each.emissions_t is not None and not each.splice
            if (each.key, each.method) not in there
        }

    return bool(unmatched(sectors, earlier) & unmatched(earlier, sectors))


def category_differences(
    inventory: Inventory, before: Inventory
) -> list[tuple[CategoryResult, YearDifference]]:
    """The largest first, up or down."""
    found = [
        (x, moved) for x in inventory.categories if (moved := difference(inventory, before, x))
    ]
    return sorted(found, key=lambda pair: -abs(pair[1].change_t))


def largest_difference(
    inventory: Inventory, before: Inventory
) -> tuple[CategoryResult, YearDifference] | None:
    """None where nothing moved, or where a category that only one of them has may be larger."""
    found = category_differences(inventory, before)
    now, was = ({x.nfr: x.emissions_t for x in each.categories} for each in (inventory, before))
    one_sided_t = [
        now.get(nfr) or was.get(nfr) or 0
        for nfr in now.keys() | was.keys()
        if None in (now.get(nfr), was.get(nfr))
    ]
    return found[0] if found and abs(found[0][1].change_t) > max([0, *one_sided_t]) else None
