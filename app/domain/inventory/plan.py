"""A plan names one method, or a notation key, for each sector and period."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum

from app.domain.inventory.esig_values import EsigTrade, published_esig, sales_series
from app.domain.inventory.results import Notation
from app.domain.inventory.split_settings import Months, Speciation
from app.domain.inventory.statistics import FIXED_SERIES
from app.domain.messages import Labelled, Message, msg, verbatim
from app.domain.reference.nomenclature import nfr_categories, snap_activities


class Method(StrEnum):
    FACILITY_SUM = "facility-sum"
    REMAINING_SHARE = "remaining-share"
    SITE_FACTOR = "site-factor"
    SCALE_UP = "scale-up"
    ACTIVITY_FACTOR = "activity-factor"
    ESIG = "esig"
    SPLICED = "spliced"
    """The entry's `splice` gives the whole figure."""


class Technique(Labelled):
    OVERLAP = "overlap", msg("Overlap")
    SURROGATE = "surrogate", msg("Surrogate statistic")
    INTERPOLATION = "interpolation", msg("Interpolation")


@dataclass(frozen=True, slots=True, kw_only=True)
class Splice:
    """How an entry's years are made consistent with years that have another method."""

    technique: Technique
    years: tuple[int, ...]
    """The anchor years, whose figures it rests on."""
    series: str | None = None
    uncertainty_pct: Decimal | None = None
    """That of the splice itself, besides that of its figures."""
    reason_text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Parameter:
    """A factor, content, share or efficiency: an id in the library, a series, or a stated value."""

    id: str | None = None
    series: str | None = None
    value: Decimal | None = None
    unit: str | None = None
    source: str = ""
    lower: Decimal | None = None
    upper: Decimal | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Technology:
    """One way of carrying out an activity. With no share, it takes what the others leave."""

    label_text: str = ""
    share: Parameter | None = None
    conversions: tuple[Parameter, ...] = ()
    factor: Parameter
    """One from the library brings its technology's other pollutants with it."""
    abatement: tuple[Parameter, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Derivation:
    """Another statistic, and the conversions that lead from it to the activity's own."""

    series: str
    conversions: tuple[Parameter, ...] = ()
    reason_text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class StandIn:
    """The factor of a like fuel, for the pollutants that the activity's own factor lacks."""

    factor: Parameter
    conversions: tuple[Parameter, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Activity:
    """A statistic, and the technologies that share it."""

    series: str
    material: str | None = None
    """What the statistic measures, for when its unit is a bare `t`."""
    conversions: tuple[Parameter, ...] = ()
    technologies: tuple[Technology, ...]
    reason_text: str = ""
    """Why it overlaps no other estimate, or why its factor suits the sector."""
    otherwise: Derivation | None = None
    stand_in: StandIn | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class EsigSettings:
    """How a country departs from the Guidebook's defaults for the solvent industry's figures."""

    cross_check: bool = False
    """Ask for the sales even when no sector uses them."""
    non_solvent: Parameter | None = None
    coverage: Parameter | None = None
    group_population: str | None = None
    """A series, where the sales are those of a group of countries."""
    exported_share: Parameter | None = None
    """For a net exporter: the share of its sales that is used abroad."""
    exporters_surplus: str | None = None
    """For a net importer: a series of what all the exporters send out, shared by population."""
    importers_population: str | None = None
    trade: EsigTrade | None = None
    """Derives the exported share, or the surplus, from trade in chemicals."""
    out_of_scope: Parameter | None = None
    """The share of the agency's own estimate that ESIG does not cover, for the cross-check."""
    releases: dict[str, Parameter] = field(default_factory=dict)
    nfr_shares_pct: dict[str, dict[str, Decimal]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, kw_only=True)
class PlanSector:
    snap: str | None = None
    """`None` for a sector that stands for the whole of `nfr`."""
    nfr: str
    subsector: str | None = None
    ied_activities: tuple[int, ...] = ()
    """The items that a subsector takes. One subsector may name none, and takes the rest."""
    includes: tuple[str, ...] = ()
    """Other SNAP codes that are counted with this one."""
    label_text: str = ""
    first_year: int | None = None
    last_year: int | None = None
    method: Method | None = None
    notation: Notation | None = None
    included_in: str | None = None
    """For `IE`: the sector or category that holds its emissions."""
    accepted_gap_text: str = ""
    """For `NE`: why the agency accepts that nobody estimates it."""
    note_text: str = ""
    tier: int | None = None
    series: str | None = None
    """The national activity, or for `scale-up` the share that reports."""
    deduct: tuple[str, ...] = ()
    reduction_factor_series: str | None = None
    reported_uncertainty_pct: Decimal | None = None
    splice: Splice | None = None
    activities: tuple[Activity, ...] = ()
    speciation: Speciation | None = None
    months: Months | None = None
    default: Activity | None = None
    """For `remaining-share`: what stands in until there are full balances and the statistic."""

    def as_run(self, method: str | None) -> "PlanSector":
        """The entry behind a result that names this method."""
        return self if method == self.method else self.on_its_default

    @property
    def on_its_default(self) -> "PlanSector":
        """The entry as it is run in a year that takes the default."""
        if self.default is None:
            return self
        return replace(
            self,
            method=Method.ACTIVITY_FACTOR,
            activities=(self.default,),
            default=None,
            series=None,
            deduct=(),
            reduction_factor_series=None,
            tier=None,
        )

    @property
    def key(self) -> str:
        return sector_key(self.snap or self.nfr, self.subsector)

    @property
    def label(self) -> Message:
        if self.label_text:
            return prose(self.label_text)
        whole = snap_activities()[self.snap].label if self.snap else nfr_categories()[self.nfr]
        if self.subsector is None:
            return whole
        return msg("{sector}: {subsector}", sector=whole, subsector=self.subsector)

    @property
    def accepted_gap(self) -> Message | None:
        reason = self.accepted_gap_text.strip()
        return prose(reason) if reason and self.notation is Notation.NOT_ESTIMATED else None

    def holds_in(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)

    def shares_a_year_with(self, other: "PlanSector") -> bool:
        start = max(self.first_year or 0, other.first_year or 0)
        return all(
            sector.last_year is None or start <= sector.last_year for sector in (self, other)
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    name: str
    description_text: str = ""
    accepted_left_out_text: str = ""
    """Why the agency accepts that records with no SNAP code are not counted."""
    sectors: tuple[PlanSector, ...] = ()
    series_labels: dict[str, str] = field(default_factory=dict)
    series_sources: dict[str, str] = field(default_factory=dict)
    """Where a country finds each."""
    esig: EsigSettings = EsigSettings()

    def sectors_in(self, year: int) -> tuple[PlanSector, ...]:
        return tuple(sector for sector in self.sectors if sector.holds_in(year))

    def with_deducting(self, keys: Collection[str], year: int) -> set[str]:
        """These sectors, and those that deduct their input and so move with them."""
        hosts = (x.key for x in self.sectors_in(year) if any(key in keys for key in x.deduct))
        return {*keys, *hosts}

    def series_source(self, series: str) -> Message | None:
        return prose(self.series_sources[series]) if series in self.series_sources else None

    def series_label(self, series: str) -> Message:
        if series in self.series_labels:
            return prose(self.series_labels[series])
        if series in FIXED_SERIES:
            return FIXED_SERIES[series].label
        for use in published_esig().uses:
            if series == sales_series(use.id):
                return msg("Solvent sales (ESIG): {name}", name=use.label)
        if self.esig.trade and series in self.esig.trade.labels:
            return self.esig.trade.labels[series]
        return verbatim(series.replace("_", " ").capitalize())


def prose(text: str) -> Message:
    """A plan's own words, braces and all. Those of the shipped plans have translations."""
    return Message(text.replace("{", "{{").replace("}", "}}"))


def sector_key(code: str, subsector: str | None) -> str:
    return code if subsector is None else f"{code}/{subsector}"


def snaps_of(sector: PlanSector) -> tuple[str, ...]:
    """Every SNAP code that a sector stands for."""
    if sector.snap is not None:
        return (sector.snap, *sector.includes)
    whole = (code for code, activity in snap_activities().items() if activity.nfr == sector.nfr)
    return (*whole, *sector.includes)


def way_of(sector: PlanSector) -> str:
    """All of an entry that decides its figure, without the words that describe it."""
    rates = [
        (activity.series, rate.id, rate.series, rate.value and float(rate.value), rate.unit)
        for activity in sector.activities
        for each in activity.technologies
        for rate in (each.factor, *activity.conversions, *each.conversions, *each.abatement)
    ]
    scope = sorted(snaps_of(sector)), sorted(sector.ied_activities), sorted(sector.deduct)
    way = str(sector.method or sector.notation)
    parts = way, sector.series, scope, sorted(map(repr, rates))
    if splice := sector.splice:
        return repr((*parts, str(splice.technique), sorted(splice.years), splice.series))
    return repr(parts)
