"""All that an inventory is compiled from, down to each site's balances."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from app.domain.inventory.anchors import Anchor
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.esig_values import EsigValues, published_esig
from app.domain.inventory.options import Options
from app.domain.inventory.placement import Placement
from app.domain.inventory.plan import Plan
from app.domain.inventory.reported import (
    BalanceKind,
    CountedBalance,
    Exclusion,
    NilReturn,
    ReportedFigures,
)
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.inventory.statistics import Statistic
from app.domain.inventory.summing import sum_reports
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.library import FactorLibrary, published_library


@dataclass(frozen=True, slots=True, kw_only=True)
class Snapshot:
    plan: Plan
    year: int
    balances: tuple[CountedBalance, ...] = ()
    """Those of the year, and the earlier ones that tell the missing sites."""
    nil_returns: tuple[NilReturn, ...] = ()
    statistics: tuple[Statistic, ...] = ()
    library: FactorLibrary = field(default_factory=published_library)
    options: Options = field(default_factory=Options)
    esig: EsigValues = field(default_factory=published_esig)
    places: Mapping[BalanceKind, str] | None = None
    """Where a stored result counted each kind of balance. Compiling never reads it."""
    evidence: Evidence | None = None
    anchors: tuple[Anchor, ...] = ()

    def reported(self) -> ReportedFigures:
        return sum_reports(
            self.balances, plan=self.plan, year=self.year, nil_returns=self.nil_returns
        )

    def compile(self, *, vet_plan: bool = True) -> Inventory:
        return InventoryInputs(
            plan=self.plan,
            year=self.year,
            reported=self.reported(),
            statistics=self.statistics,
            library=self.library,
            options=self.options,
            esig=self.esig,
            evidence=self.evidence,
            anchors=self.anchors,
        ).compile(vet_plan=vet_plan)

    def places_today(self) -> dict[BalanceKind, str]:
        """For each kind of balance, a sector's key or the value of an `Exclusion`."""
        placement = Placement(self.plan, self.year)
        examples = {row.kind: row for row in self.balances}
        return {kind: str(placement.sector_of(row)) for kind, row in examples.items()}

    def balances_by_sector(self, inventory: Inventory) -> dict[str, list[CountedBalance]]:
        """The balances behind each sector of its inventory, with those carried forward."""
        places, left_out = self.places or self.places_today(), set(Exclusion)
        carried = {
            (sector.key, *each)
            for sector in inventory.sectors
            for each in sector.carried_rows(self.year)
        }
        placed = defaultdict(list)
        for row in self.balances:
            key = places[row.kind]
            counted = row.year == self.year or any(
                (key, row.facility_id, row.year, snap) in carried for snap in (row.snap, None)
            )
            if counted and key not in left_out:
                placed[key].append(row)
        return dict(placed)


def emissions_g(sector: SectorResult) -> int | None:
    """In whole grams, so that the parts of a split add up exactly."""
    return None if sector.emissions_t is None else round(sector.emissions_t * GRAMS_PER_TONNE)
