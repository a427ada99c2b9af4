"""Which sites differ between two inventories, and under which cause each falls."""

from collections import Counter, defaultdict
from dataclasses import replace

from app.domain.inventory.recalculation.results import Cause, SiteChange
from app.domain.inventory.reported import CountedBalance
from app.domain.inventory.results import Inventory
from app.domain.inventory.snapshot import Snapshot

_Sites = dict[str, Counter[CountedBalance]]


def site_changes(
    before: Snapshot, after: Snapshot, inventories: tuple[Inventory, Inventory]
) -> dict[Cause, list[SiteChange]]:
    old, old_carried = _figures(before, inventories[0])
    new, new_carried = _figures(after, inventories[1])
    changes: dict[Cause, list[SiteChange]] = defaultdict(list)
    for facility_id in sorted({*old, *old_carried, *new, *new_carried}):
        was = old.get(facility_id), old_carried.get(facility_id)
        now = new.get(facility_id), new_carried.get(facility_id)
        if was == now:
            continue
        cause = Cause.MISSING_SITES
        if now[0] and now[0] != was[0]:
            cause = Cause.CORRECTED if was[0] else Cause.NEW_SITES
        changes[cause].append(
            SiteChange(
                facility_id=facility_id,
                before_g=_emissions_g(was[0] or was[1]),
                after_g=_emissions_g(now[0] or now[1]),
                carried=bool(was[1] or now[1]),
            )
        )
    return changes


def with_sites(state: Snapshot, source: Snapshot, sites: list[SiteChange]) -> Snapshot:
    """Take these sites' balances of the year from the other snapshot."""
    swapped = {(site.facility_id, state.year) for site in sites}
    kept = (row for row in state.balances if (row.facility_id, row.year) not in swapped)
    taken = (row for row in source.balances if (row.facility_id, row.year) in swapped)
    return replace(state, balances=(*kept, *taken))


def _figures(snapshot: Snapshot, inventory: Inventory) -> tuple[_Sites, _Sites]:
    """The balances filed and those carried forward, without their years."""
    filed: _Sites = defaultdict(Counter)
    carried: _Sites = defaultdict(Counter)
    for row in snapshot.balances:
        if row.year == snapshot.year:
            filed[row.facility_id][replace(row, year=0)] += 1
    for rows in snapshot.balances_by_sector(inventory).values():
        for row in rows:
            if row.year != snapshot.year:
                carried[row.facility_id][replace(row, year=0)] += 1
    return filed, carried


def _emissions_g(rows: Counter[CountedBalance] | None) -> int | None:
    return None if rows is None else sum(row.emissions_g for row in rows.elements())
