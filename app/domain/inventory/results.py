"""A compiled inventory. Emissions are NMVOC unless named otherwise, and an unknown is `None`."""

from dataclasses import dataclass, field

from app.domain.inventory.account import Absence, AbsenceState, CodeAccount, Doubt, JudgedFigure
from app.domain.inventory.split_settings import SectorProfiles
from app.domain.inventory.working import Step
from app.domain.messages import Labelled, Message, msg
from app.domain.quantities import GRAMS_PER_TONNE


class Notation(Labelled):
    NOT_ESTIMATED = "NE", msg("Not estimated")
    NOT_OCCURRING = "NO", msg("Not occurring")
    NOT_APPLICABLE = "NA", msg("Not applicable")
    INCLUDED_ELSEWHERE = "IE", msg("Included elsewhere")


_FILLED_CODES = ("statistic-filled", "factor-filled", "carried-forward")


@dataclass(frozen=True, slots=True)
class Remark:
    code: str
    message: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class Interval:
    """A 95 % interval. It is too narrow for as long as `unstated` names anything."""

    lower_t: float | None
    upper_t: float | None
    """Both are `None` when no part has a stated uncertainty."""
    unstated: tuple[Message, ...] = ()
    """The parts that have no stated uncertainty, and so add nothing to the interval."""


@dataclass(frozen=True, slots=True, kw_only=True)
class BackTest:
    """The smallest third of the reporting sites, estimated as if they had not reported."""

    sites: int
    reduction_factor: float
    estimated_t: float
    reported_t: float

    @property
    def error_pct(self) -> float | None:
        return 100 * (self.estimated_t / self.reported_t - 1) if self.reported_t else None


@dataclass(frozen=True, slots=True, kw_only=True)
class SizeGroup:
    """Sites of like I1, and the shares of it that they emit and collect (O6 + O8)."""

    sites: int
    least_t: float
    most_t: float
    emitted_pct: float
    collected_pct: float


@dataclass(frozen=True, slots=True, kw_only=True)
class GuidebookRange:
    """The span of the Guidebook's 95 % intervals, in grams for each unit of the activity."""

    lower_g: float
    upper_g: float
    factor_ids: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class AnchorFigure:
    year: int
    sector: str
    method: str | None
    emissions_t: float
    weight: float
    """The spliced figure is the sum of its anchors' emissions, each times its weight."""
    confidential_t: float = 0
    """The part of `emissions_t` that would give an operator away."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Splicing:
    technique: str
    description: Message
    ratios: tuple[float, ...]
    """For each anchor year, its emissions over the entry's own method or over the surrogate."""
    figures: tuple[AnchorFigure, ...]

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(each.year for each in self.figures))

    @property
    def confidential_t(self) -> float:
        return sum(each.weight * each.confidential_t for each in self.figures)


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorResult(JudgedFigure):
    key: str
    """`060108`, `060403/rotogravure`, or `2D3a` for a sector that is a whole category."""
    snap: str | None
    subsector: str | None = None
    nfr: str
    label: Message
    note: Message | None = None
    method: str | None = None
    """`None` where the plan gives a notation key, or nothing for the year."""
    notation: Notation | None = None
    """Set exactly when `emissions_t` is `None`."""
    partial: bool = False
    """The plan has no estimate here, and the figure is only what sites happened to report."""
    tier: int | None = None
    emissions_t: float | None = None
    pollutants_t: dict[str, float] = field(default_factory=dict)
    """Every pollutant that has a figure, NMVOC included."""
    interval: Interval | None = None
    activity: float | None = None
    activity_unit: str | None = None
    """`t` for any mass."""
    activity_material: str | None = None
    guidebook_range: GuidebookRange | None = None
    facilities: int = 0
    reported_input_t: float | None = None
    reported_emissions_t: float | None = None
    site_emissions_t: float | None = None
    """The part of `emissions_t` that is the sites' own figures, carried ones included."""
    reduction_factor: float | None = None
    remaining_input_t: float | None = None
    remaining_emissions_t: float | None = None
    excess_input_t: float | None = None
    """What the sites report beyond the national statistic."""
    back_test: BackTest | None = None
    size_groups: tuple[SizeGroup, ...] = ()
    splice: Splicing | None = None
    missing_series: tuple[str, ...] = ()
    missing_facilities: tuple[str, ...] = ()
    carried_facilities: tuple[str, ...] = ()
    absences: tuple[Absence, ...] = ()
    steps: tuple[Step, ...] = ()
    warnings: tuple[Remark, ...] = ()

    def carried_rows(self, year: int) -> list[tuple[str, int, str | None]]:
        """The site, year and code of each activity carried. Release 1.0.0 recorded no code."""
        carried = [each for each in self.absences if each.state is AbsenceState.CARRIED]
        if not carried:
            return [(facility_id, year - 1, None) for facility_id in self.carried_facilities]
        return [(each.facility_id, each.last_year, each.snap) for each in carried]

    @property
    def is_filled(self) -> bool:
        """Whether a figure of another year stands in for some part of it."""
        return any(remark.code in _FILLED_CODES for remark in self.warnings)

    @property
    def scaled_by(self) -> float:
        """Its emissions for each tonne that its sites report."""
        return (self.emissions_t or 0) / self.site_emissions_t if self.site_emissions_t else 1

    @property
    def activity_t(self) -> float | None:
        return self.activity if self.activity_unit == "t" else None

    @property
    def implied_factor_g(self) -> float | None:
        """Grams emitted for each `activity_unit`."""
        if self.emissions_t is None or not self.activity:
            return None
        return GRAMS_PER_TONNE * self.emissions_t / self.activity

    @property
    def emission_factor_g_per_t(self) -> float | None:
        return self.implied_factor_g if self.activity_unit == "t" else None

    @property
    def factor_reads_as_share(self) -> bool:
        """Whether its implied factor is a mass over a mass, and large enough for a percentage."""
        factor_g = self.emission_factor_g_per_t
        return factor_g is not None and not 0 < factor_g < GRAMS_PER_TONNE / 1000

    @property
    def coverage_pct(self) -> float | None:
        """The share of the sector's emissions that sites report. Unknown while its whole is."""
        if self.reported_emissions_t is None or not self.emissions_t:
            return None
        # What was frozen before doubts were looked for keeps the share that it gave then.
        if not self.complete and self.open_doubts is not None:
            return None
        return 100 * self.reported_emissions_t / self.emissions_t


@dataclass(frozen=True, slots=True, kw_only=True)
class Total(JudgedFigure):
    emissions_t: float | None = None
    notation: Notation | None = None
    pollutants_t: dict[str, float] = field(default_factory=dict)
    interval: Interval | None = None


def interval_ends_t(figure: SectorResult | Total) -> tuple[float, float] | None:
    """`None` with no figure, and where no part of it has a stated uncertainty."""
    interval = figure.interval
    if interval is None or interval.lower_t is None or interval.upper_t is None:
        return None
    return interval.lower_t, interval.upper_t


def unstated_parts(figure: SectorResult | Total) -> tuple[Message, ...]:
    return figure.interval.unstated if figure.interval else ()


@dataclass(frozen=True, slots=True, kw_only=True)
class CategoryResult(Total):
    nfr: str
    label: Message
    warnings: tuple[Remark, ...] = ()
    codes: tuple[CodeAccount, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class LeftOut:
    facility_id: str
    snap: str | None
    emissions_t: float
    reason: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class CrossCheck:
    """ESIG's estimate of a category beside the inventory's own."""

    nfr: str
    inventory_t: float | None
    """Less the share that lies outside ESIG's scope, where the plan states one."""
    esig_t: float | None
    missing: tuple[Message, ...] = ()
    steps: tuple[Step, ...] = ()
    warnings: tuple[Remark, ...] = ()

    @property
    def difference_pct(self) -> float | None:
        if self.inventory_t is None or not self.esig_t:
            return None
        return 100 * (self.inventory_t / self.esig_t - 1)


@dataclass(frozen=True, slots=True, kw_only=True)
class InputShare:
    """The sites' I1 beside all the solvent that the nation consumes."""

    reported_t: float
    national_t: float | None
    missing: tuple[Message, ...] = ()
    cautions: tuple[Message, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def share_pct(self) -> float | None:
        return 100 * self.reported_t / self.national_t if self.national_t else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Inventory:
    year: int
    plan_name: str
    sectors: tuple[SectorResult, ...]
    categories: tuple[CategoryResult, ...]
    """Every NFR category, in reporting order."""
    total: Total
    left_out: tuple[LeftOut, ...] = ()
    cross_checks: tuple[CrossCheck, ...] = ()
    doubts: tuple[Doubt, ...] | None = None
    """The largest first, answered or not. `None` where they were not looked for."""
    profiles: tuple[SectorProfiles, ...] = ()
    input_share: InputShare | None = None

    @property
    def standing_doubts(self) -> list[Doubt]:
        return [each for each in self.doubts or () if each.answer is None]

    def sector(self, key: str) -> SectorResult:
        return {sector.key: sector for sector in self.sectors}[key]

    def sectors_in(self, nfr: str) -> list[SectorResult]:
        return [each for each in self.sectors if each.nfr == nfr]

    def category(self, nfr: str) -> CategoryResult:
        return {category.nfr: category for category in self.categories}[nfr]
