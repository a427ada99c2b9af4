"""The sites that the public register lists: those that emit more than its threshold."""

from collections import Counter
from dataclasses import dataclass

from app.domain.inventory.reported import Exclusion
from app.domain.inventory.snapshot import Snapshot


@dataclass(frozen=True, slots=True, kw_only=True)
class PublicSite:
    facility_id: str
    emissions_g: int
    sector: str | None = None
    """The key of the one that it emits most in. How its emissions are split is not told."""


def listed_sites(snapshot: Snapshot, threshold_g: int) -> tuple[PublicSite, ...]:
    sectors = _main_sectors(snapshot)
    return tuple(
        PublicSite(facility_id=facility_id, emissions_g=grams, sector=sectors[facility_id])
        for (year, facility_id), grams in sorted(above_threshold(snapshot, threshold_g).items())
        if year == snapshot.year
    )


def _main_sectors(snapshot: Snapshot) -> dict[str, str | None]:
    """`None` for a site most of whose emissions the inventory leaves out."""
    places, left_out = snapshot.places or snapshot.places_today(), set(Exclusion)
    emitted_g: Counter[tuple[str, str]] = Counter()
    for row in snapshot.balances:
        if row.year == snapshot.year:
            emitted_g[row.facility_id, places[row.kind]] += row.emissions_g
    # The largest comes last, and so is the one that stays.
    ordered = sorted(emitted_g, key=lambda each: (emitted_g[each], each))
    return {facility_id: None if key in left_out else key for facility_id, key in ordered}


def above_threshold(snapshot: Snapshot, threshold_g: int) -> dict[tuple[int, str], int]:
    emitted_g: Counter[tuple[int, str]] = Counter()
    for row in snapshot.balances:
        emitted_g[row.year, row.facility_id] += row.emissions_g
    return {site: grams for site, grams in emitted_g.items() if grams > threshold_g}
