"""Where emissions occur: reporting sites where they stand, and the remainder where people live."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from app.domain.inventory.account import FigureTally
from app.domain.inventory.results import Inventory
from app.domain.inventory.snapshot import Snapshot, emissions_g
from app.domain.messages import Listing, Mass, Message, msg, plural
from app.domain.register import AreaRecord

Key = TypeVar("Key")

# The remainder is still spread while no more than one area in this many has no population.
_FEW_LACKING = 20


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaTotal:
    area: str | None
    """`None` holds what could not be placed."""
    population: int | None
    sites_g: int
    remainder_g: int | None
    """`None` when the remainder could not be spread: the area's total is then unknown."""
    categories_g: dict[str, int]
    """What is placed here, for each category that has a figure."""

    @property
    def emissions_g(self) -> int | None:
        return None if self.remainder_g is None else self.sites_g + self.remainder_g


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaTotals:
    year: int
    areas: tuple[AreaTotal, ...]
    """They add up to the national total, each sector being rounded to the gram."""
    complete: bool
    tally: FigureTally | None = None
    warnings: tuple[Message, ...]
    notice: Message | None = None
    """What missing populations did to the figures, for each output to repeat."""


class PopulationGap(NamedTuple):
    notice: Message
    stops_spreading: bool


def totals_by_area(
    inventory: Inventory,
    snapshot: Snapshot,
    *,
    site_areas: Mapping[str, str | None],
    populations: Mapping[str, int | None],
    past_gaps: bool = False,
    names: Mapping[str, str] | None = None,
) -> AreaTotals:
    """`populations` has every area of the country. These totals are not fit to be published.

    With `past_gaps`, a few areas with no population do not stop the remainder from being spread.
    """
    sites_g, remainders_g, warnings = _place_sites(inventory, snapshot, site_areas)
    unplaced_g = sum(placed[None] for placed in sites_g.values())
    named = sorted({*populations, *(a for placed in sites_g.values() for a in placed if a)})
    weights: dict[str | None, int] = {area: populations.get(area) or 0 for area in named}
    people = {area: populations.get(area) for area in named}
    has_remainder = any(remainders_g.values())
    gap = population_gap(people, past_gaps=past_gaps, names=names) if has_remainder else None
    obstacle = gap and gap.stops_spreading
    unknown = {area for area in named if obstacle or (gap and people[area] is None)}
    if obstacle:
        # Spreading over the other areas alone would overstate every one of them.
        weights = {None: 1}
    if gap:
        warnings.append(gap.notice)
    if unplaced_g:
        text = msg(
            "Sites with no area emit {amount}, shown as not placed. Give each site its area.",
            amount=Mass(unplaced_g, "t"),
        )
        warnings.append(text)
    spread_g = {nfr: apportion(grams, weights) for nfr, grams in remainders_g.items()}

    def total(area: str | None) -> AreaTotal:
        remainder_g = sum(shares.get(area, 0) for shares in spread_g.values())
        return AreaTotal(
            area=area,
            population=populations.get(area) if area else None,
            sites_g=sum(placed[area] for placed in sites_g.values()),
            remainder_g=None if area in unknown or not spread_g else remainder_g,
            categories_g={nfr: sites_g[nfr][area] + spread_g[nfr].get(area, 0) for nfr in spread_g},
        )

    return AreaTotals(
        year=inventory.year,
        areas=tuple(map(total, [*named, None] if obstacle or unplaced_g else named)),
        complete=inventory.total.complete,
        tally=inventory.total.tally,
        warnings=(*warnings, *inventory.total.missing, *inventory.total.gaps),
        notice=gap.notice if gap and past_gaps else None,
    )


def apportion(grams: int, weights: Mapping[Key, int]) -> dict[Key, int]:
    """Whole shares that add up exactly: the largest fractions take the grams left over."""
    if not grams:
        return {}
    whole = sum(weights.values())
    shares = {key: grams * weight // whole for key, weight in weights.items()}
    by_fraction = sorted(weights, key=lambda key: -(grams * weights[key] % whole))
    for key in by_fraction[: grams - sum(shares.values())]:
        shares[key] += 1
    return shares


def _place_sites(
    inventory: Inventory, snapshot: Snapshot, site_areas: Mapping[str, str | None]
) -> tuple[dict[str, Counter[str | None]], dict[str, int], list[Message]]:
    """For each category, the sites' emissions by area and the remainder."""
    balances = snapshot.balances_by_sector(inventory)
    sites_g: dict[str, Counter[str | None]] = defaultdict(Counter)
    remainders_g: dict[str, int] = defaultdict(int)
    warnings = []
    for sector in inventory.sectors:
        if (sector_g := emissions_g(sector)) is None:
            continue
        placed: Counter[str | None] = Counter()
        for row in balances.get(sector.key, ()):
            placed[site_areas.get(row.facility_id) or None] += row.emissions_g
        if placed.total() > sector_g:
            placed = Counter(apportion(sector_g, placed))
            text = msg(
                "Sites report more than the estimate for {sector}, so they are scaled down to it.",
                sector=sector.key,
            )
            warnings.append(text)
        sites_g[sector.nfr].update(placed)
        remainders_g[sector.nfr] += sector_g - placed.total()
    return sites_g, remainders_g, warnings


def populations_of(
    areas: Sequence[AreaRecord], with_sites: Collection[str | None]
) -> dict[str, int | None]:
    """A region's people are counted once, in the areas inside it."""
    regions = {area.parent_code for area in areas}
    return {
        area.code: 0 if area.code in regions else area.population
        for area in areas
        if area.code not in regions or area.code in with_sites
    }


def population_gap(
    populations: Mapping[str, int | None],
    *,
    past_gaps: bool = True,
    names: Mapping[str, str] | None = None,
) -> PopulationGap | None:
    if not any(populations.values()):
        text = msg("No area has a population, so the remainder is not spread. Add the populations.")
        return PopulationGap(text, stops_spreading=True)
    codes = (area for area in sorted(populations) if populations[area] is None)
    if not (lacking := tuple((names or {}).get(code, code) for code in codes)):
        return None
    if past_gaps and _FEW_LACKING * len(lacking) <= len(populations):
        text = plural(
            "{count} area has no population: {areas}. Its total is unknown, and its share of the "
            "remainder goes to the other areas, which are overstated by as much. Add it.",
            "{count} areas have no population: {areas}. Their totals are unknown, and their share "
            "of the remainder goes to the other areas, which are overstated by as much. Add them.",
            len(lacking),
            areas=Listing(lacking),
        )
        return PopulationGap(text, stops_spreading=False)
    text = plural(
        "The remainder is not spread, as {count} area has no population: {areas}. Add it.",
        "The remainder is not spread, as {count} areas have no population: {areas}. Add them.",
        len(lacking),
        areas=Listing(lacking),
    )
    return PopulationGap(text, stops_spreading=True)
