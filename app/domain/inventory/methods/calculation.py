"""What a method works with: its inputs, and the record of its steps and reservations."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction

from app.domain.inventory.anchors import Anchor
from app.domain.inventory.esig_values import EsigValues
from app.domain.inventory.methods.statistic_lookup import SeriesBook, SeriesReading
from app.domain.inventory.options import Options
from app.domain.inventory.phrases import no_statistics
from app.domain.inventory.plan import Plan, PlanSector
from app.domain.inventory.reported import AbsentSite, ExcludedBalance, SectorSums
from app.domain.inventory.results import BackTest, Remark
from app.domain.inventory.statistics import SOLVENT_TONNES
from app.domain.inventory.uncertainty import Estimate
from app.domain.inventory.working import Basis, BasisKind, Step, StepRole
from app.domain.messages import Message
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.library import FactorLibrary
from app.domain.reference.units import Unit


@dataclass(frozen=True, slots=True, kw_only=True)
class MethodInputs:
    """`InventoryInputs` as the methods look things up in it. A trial replaces a part."""

    plan: Plan
    year: int
    sums: dict[str, SectorSums]
    absent: tuple[AbsentSite, ...]
    series: SeriesBook
    library: FactorLibrary
    options: Options
    esig: EsigValues
    excluded: tuple[ExcludedBalance, ...] = ()
    anchors: tuple[Anchor, ...] = ()

    def sums_of(self, key: str) -> SectorSums:
        return self.sums.get(key) or SectorSums(sector=key)


@dataclass(frozen=True, slots=True, kw_only=True)
class MethodOutcome:
    """What a method found. Emissions are in tonnes."""

    nmvoc: Estimate | None = None
    other_pollutants: dict[str, Estimate] = field(default_factory=dict)
    missing_pollutants: tuple[str, ...] = ()
    tier: int | None = None
    upper_bound: bool = False
    activity: Fraction | None = None
    activity_unit: Unit = SOLVENT_TONNES
    site_emissions_t: Fraction | None = None
    reduction_factor: Fraction | None = None
    remaining_input_t: Fraction | None = None
    remaining_emissions_t: Fraction | None = None
    excess_input_t: Fraction | None = None
    back_test: BackTest | None = None

    def tier_under(self, sector: PlanSector) -> int | None:
        """A plan may state the tier of an estimate, but cannot promote a mere bound."""
        return self.tier if self.upper_bound else sector.tier or self.tier


@dataclass(slots=True)
class Calculation:
    inputs: MethodInputs
    sector: PlanSector
    steps: list[Step] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    missing: list[Message] = field(default_factory=list)
    missing_series: list[str] = field(default_factory=list)

    @property
    def sums(self) -> SectorSums:
        return self.inputs.sums_of(self.sector.key)

    def step(
        self,
        label: Message,
        value: Estimate | Fraction,
        role: StepRole = StepRole.DETAIL,
        *rests_on: Basis,
        unit: str = "t",
    ) -> None:
        self.steps.append(
            Step(label=label, value=float(value), unit=unit, role=role, rests_on=rests_on)
        )

    def over_reports(self, emissions: Estimate) -> Estimate:
        """For a top-down estimate: the sites' reports are not added, yet they bound it below."""
        return emissions.resting_on(tonnes(self.sums.emissions_g))

    def withdraw_steps(self, first: int = 0) -> None:
        """Steps that lead to no figure stay on the record, but are no bars of a waterfall."""
        self.steps[first:] = [replace(step, role=StepRole.DETAIL) for step in self.steps[first:]]

    def warn(self, code: str, message: Message) -> None:
        if Remark(code, message) not in self.warnings:
            self.warnings.append(Remark(code, message))

    def lack(self, code: str, message: Message) -> None:
        """A warning that also makes the sector incomplete."""
        self.warn(code, message)
        if message not in self.missing:
            self.missing.append(message)

    @contextmanager
    def aside(self, code: str) -> Iterator["Calculation"]:
        """For work that NMVOC does not need: what it lacks is only a warning, under `code`."""
        side = Calculation(self.inputs, self.sector, steps=self.steps)
        yield side
        side.report_missing_series()
        for each in side.warnings:
            self.warn(code if each.message in side.missing else each.code, each.message)

    def sites(self, key: str | None = None) -> Basis:
        return Basis(kind=BasisKind.SITES, key=key or self.sector.key, year=self.inputs.year)

    def statistic(self, series: str | None, *, needed: bool = True) -> SeriesReading | None:
        """The year's figure. Its absence, or what stands in for it, goes on the record."""
        if series is None:
            return None
        reading = self.inputs.series.read(series, self.inputs.year)
        if reading is None and needed and series not in self.missing_series:
            self.missing_series.append(series)
        if reading is not None and reading.filled is not None:
            self.warn("statistic-filled", reading.filled)
        return reading

    def report_missing_series(self) -> None:
        """Name them in one sentence, as a sector can need dozens."""
        if self.missing_series:
            self.lack("statistic-missing", no_statistics(self.inputs.year, self.missing_series))


def tonnes(grams: int) -> Fraction:
    return Fraction(grams, GRAMS_PER_TONNE)
