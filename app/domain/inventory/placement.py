"""The one sector that each reported balance belongs to, or the reason that it has none."""

from functools import cached_property

from app.domain.inventory.methods.table import NEEDING_INPUT, RESTING_ON_SITES
from app.domain.inventory.plan import Plan, PlanSector, sector_key, snaps_of
from app.domain.inventory.reported import CountedBalance, Exclusion
from app.domain.inventory.results import Notation
from app.domain.reference.nomenclature import snap_activities

# The brackets keep it apart from any name that a plan can give.
UNPLANNED_SUBSECTOR = "(other)"


class Placement:
    def __init__(self, plan: Plan, year: int) -> None:
        sectors = plan.sectors_in(year)
        self.methods = {sector.key: sector.method for sector in sectors}
        self._entries = {sector.key: sector for sector in sectors}
        self._by_snap: dict[str, list[PlanSector]] = {}
        # Where entries share a code, its reports go to the one that adds them, and never to an IE.
        for sector in sorted(sectors, key=lambda s: (not s.method, bool(s.activities), not s.snap)):
            for snap in snaps_of(sector):
                self._by_snap.setdefault(snap, []).append(sector)

    @cached_property
    def followed_sectors(self) -> set[str]:
        """The sectors whose total can move when a site is missing."""
        return {
            key
            for key, sector in self._entries.items()
            if sector.method in RESTING_ON_SITES
            or sector.notation not in (None, Notation.INCLUDED_ELSEWHERE)
        }

    def follows(self, key: str, *, last_filed: int) -> bool:
        """A notation key that starts after a site's last filing says what became of it."""
        if key not in self.followed_sectors:
            return False
        return self._entries[key].method is not None or self._entries[key].holds_in(last_filed)

    def snaps_in(self, keys: set[str]) -> list[str]:
        """The codes whose balances may belong to one of these sectors."""
        return [snap for snap, own in self._by_snap.items() if any(s.key in keys for s in own)]

    def items_named(self, snap: str) -> tuple[int, ...]:
        """The Directive's activities by which the plan splits a code."""
        return tuple(item for each in self._by_snap.get(snap, ()) for item in each.ied_activities)

    def sector_of(self, balance: CountedBalance) -> str | Exclusion:
        return self.place(
            snap=balance.snap,
            ied_activity=balance.ied_activity,
            totals_only=balance.totals_only,
            has_input=balance.purchased_g is not None,
        )

    def place(
        self, *, snap: str | None, ied_activity: int | None, totals_only: bool, has_input: bool
    ) -> str | Exclusion:
        """A sector's key, which for a sector that the plan does not name is the SNAP code."""
        if snap is None or snap not in snap_activities():
            return Exclusion.NO_ACTIVITY
        sectors = self._by_snap.get(snap)
        if not sectors:
            return snap
        is_split = any(sector.ied_activities for sector in sectors)
        if is_split and ied_activity is None and totals_only:
            return Exclusion.NO_SUBSECTOR
        takers = [sector for sector in sectors if ied_activity in sector.ied_activities] or [
            sector for sector in sectors if not sector.ied_activities
        ]
        if not takers:
            return sector_key(snap, UNPLANNED_SUBSECTOR)
        if not has_input and takers[0].method in NEEDING_INPUT:
            return Exclusion.NO_INPUT
        return takers[0].key
