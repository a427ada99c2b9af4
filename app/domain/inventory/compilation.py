"""The one way to compile an inventory. The same inputs always give the same result."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from app.domain.errors import InputError
from app.domain.inventory.account import Doubt
from app.domain.inventory.anchors import Anchor, anchor_of, anchor_years, anchored_keys
from app.domain.inventory.category_totals import add_up_sectors
from app.domain.inventory.doubts.evidence import Evidence, as_baseline
from app.domain.inventory.doubts.inquiry import Inquiry
from app.domain.inventory.doubts.review import reviewed
from app.domain.inventory.esig_values import EsigValues, published_esig
from app.domain.inventory.input_share import input_share
from app.domain.inventory.methods.calculation import MethodInputs, tonnes
from app.domain.inventory.methods.esig import cross_checks
from app.domain.inventory.methods.statistic_lookup import SeriesBook
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.checks import require_runnable, require_sound
from app.domain.inventory.reported import Exclusion, ReportedFigures
from app.domain.inventory.results import Inventory, LeftOut, SectorResult
from app.domain.inventory.sector_results import compile_sectors
from app.domain.inventory.split_profiles import planned_profiles
from app.domain.inventory.statistics import Statistic
from app.domain.messages import msg
from app.domain.reference.library import FactorLibrary

EXCLUSION_REASONS = {
    Exclusion.NO_ACTIVITY: msg("The record has no SNAP code, so it belongs to no sector."),
    Exclusion.NO_SUBSECTOR: msg(
        "The plan splits this sector by the Directive's activity, and the record names none."
    ),
    Exclusion.NO_INPUT: msg(
        "The record has no I1, and the national statistic already covers its solvent."
    ),
}
_NOTHING_FILLED = Options()
# A long series of population alone must not have every one of its years compiled.
_MOST_YEARS_TRIED = 12
_YEARS_KEPT = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class InventoryInputs:
    plan: Plan
    year: int
    reported: ReportedFigures
    statistics: tuple[Statistic, ...]
    """Of every year, as a missing figure may be filled from another."""
    library: FactorLibrary
    options: Options = _NOTHING_FILLED
    evidence: Evidence | None = None
    """Without it, doubts are not looked for."""
    anchors: tuple[Anchor, ...] = ()
    esig: EsigValues = field(default_factory=published_esig)

    def compile(self, *, vet_plan: bool = True) -> Inventory:
        """Raises `InputError` for a plan with errors, or a statistic in a unit that does not fit.

        Without `vet_plan`, any plan that can run is run: other rules may have accepted it.
        """
        (require_sound if vet_plan else require_runnable)(self.plan, self.library)
        inputs = self.for_methods()
        inventory = _compiled(inputs)
        if self.evidence is None:
            return inventory
        return reviewed(Inquiry(inputs, inventory, self.evidence), self.statistics)

    def sectors(self, *, only: Collection[str] | None = None) -> tuple[SectorResult, ...]:
        """Quicker than `compile`: with no totals, and no search for doubts."""
        require_runnable(self.plan, self.library)
        return tuple(each.result for each in compile_sectors(self.for_methods(), only=only))

    def for_methods(self) -> MethodInputs:
        return MethodInputs(
            plan=self.plan,
            year=self.year,
            sums={sums.sector: sums for sums in self.reported.sums},
            absent=self.reported.absent,
            series=SeriesBook(self.statistics, self.options.fill),
            library=self.library,
            options=self.options,
            esig=self.esig,
            excluded=self.reported.excluded,
            anchors=self.anchors,
        )


def with_evidence(
    years: Sequence[int],
    known: Collection[int],
    inputs_of: Callable[[int], InventoryInputs],
    evidence_of: Callable[[InventoryInputs, Inventory | None], Evidence],
) -> Iterator[InventoryInputs]:
    """Each year's inputs, with its anchors and all that its doubts are raised from.

    `evidence_of` is given the latest earlier year of those `known` that has a figure.
    """
    read = lru_cache(_YEARS_KEPT)(inputs_of)

    @cache
    def anchor(year: int) -> Anchor:
        inputs = read(year)
        return anchor_of(inputs.plan, year, inputs.reported, inputs.options)

    def anchored(year: int) -> InventoryInputs:
        inputs = read(year)
        return replace(inputs, anchors=tuple(map(anchor, anchor_years(inputs.plan, year))))

    @lru_cache(_MOST_YEARS_TRIED + 1)
    def baseline(year: int) -> Inventory | None:
        try:
            inventory = anchored(year).compile()
        except InputError:
            return None
        return None if inventory.total.emissions_t is None else as_baseline(inventory)

    def evidence(inputs: InventoryInputs) -> Evidence:
        earlier = sorted((each for each in known if each < inputs.year), reverse=True)
        before = next(filter(None, map(baseline, earlier[:_MOST_YEARS_TRIED])), None)
        return evidence_of(inputs, before)

    @cache
    def anchor_doubts(year: int) -> list[tuple[int, Doubt]]:
        inputs = anchored(year)
        try:
            doubts = replace(inputs, evidence=evidence(inputs)).compile().doubts or ()
        except InputError:
            return []
        keys = anchored_keys(inputs.plan, year)
        return [(year, each) for each in doubts if not keys.isdisjoint(each.sectors)]

    for year in years:
        inputs = anchored(year)
        inherited = tuple(x for each in inputs.anchors for x in anchor_doubts(each.year))
        yield replace(inputs, evidence=replace(evidence(inputs), anchor_doubts=inherited))


def compile_inventory(
    *,
    plan: Plan,
    year: int,
    reported: ReportedFigures,
    statistics: Sequence[Statistic],
    library: FactorLibrary,
    options: Options = _NOTHING_FILLED,
    esig: EsigValues | None = None,
    evidence: Evidence | None = None,
    anchors: tuple[Anchor, ...] = (),
) -> Inventory:
    """`InventoryInputs.compile`, for a script."""
    return InventoryInputs(
        plan=plan,
        year=year,
        reported=reported,
        statistics=tuple(statistics),
        library=library,
        options=options,
        esig=esig or published_esig(),
        evidence=evidence,
        anchors=anchors,
    ).compile()


def _compiled(inputs: MethodInputs) -> Inventory:
    sectors = compile_sectors(inputs)
    categories, total = add_up_sectors(sectors, inputs)
    return Inventory(
        year=inputs.year,
        plan_name=inputs.plan.name,
        sectors=tuple(sector.result for sector in sectors),
        categories=categories,
        total=total,
        left_out=tuple(
            LeftOut(
                facility_id=row.facility_id,
                snap=row.snap,
                emissions_t=float(tonnes(row.emissions_g)),
                reason=EXCLUSION_REASONS[row.why],
            )
            for row in inputs.excluded
        ),
        cross_checks=cross_checks(inputs, categories),
        profiles=planned_profiles(inputs),
        input_share=input_share(inputs),
    )
