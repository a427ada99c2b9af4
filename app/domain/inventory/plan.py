"""A plan names one method, or a notation key, for each sector and period."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from app.domain.inventory.results import Notation
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.nomenclature import nfr_categories, snap_activities


class Method(StrEnum):
    FACILITY_SUM = "facility-sum"
    REMAINING_SHARE = "remaining-share"
    SITE_FACTOR = "site-factor"
    SCALE_UP = "scale-up"
    ACTIVITY_FACTOR = "activity-factor"
    ESIG = "esig"


@dataclass(frozen=True, slots=True, kw_only=True)
class Rate:
    """A factor, content, share or efficiency: from the library, a series, or the plan itself."""

    id: str | None = None
    series: str | None = None
    value: Decimal | None = None
    unit: str | None = None
    source: str = ""
    lower: Decimal | None = None
    upper: Decimal | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Technology:
    """One way in which a share of an activity is carried out."""

    name: str = ""
    share: Rate | None = None
    conversions: tuple[Rate, ...] = ()
    factors: tuple[Rate, ...] = ()
    """At most one for each pollutant."""
    abatement: tuple[Rate, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Activity:
    """A statistic, or production + imports − exports, and the technologies that share it."""

    name: str = ""
    series: str
    imports: str | None = None
    exports: str | None = None
    optional: bool = False
    conversions: tuple[Rate, ...] = ()
    technologies: tuple[Technology, ...] = ()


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
    name: str = ""
    first_year: int | None = None
    last_year: int | None = None
    method: Method | None = None
    notation: Notation | None = None
    note: str = ""
    tier: int | None = None
    series: str | None = None
    """The national activity, or for `scale-up` the share that reports."""
    deduct: tuple[str, ...] = ()
    reduction_factor_series: str | None = None
    activities: tuple[Activity, ...] = ()

    @property
    def key(self) -> str:
        return sector_key(self.snap or self.nfr, self.subsector)

    @property
    def label(self) -> Message:
        if self.name:
            return verbatim(self.name)
        whole = snap_activities()[self.snap].label if self.snap else nfr_categories()[self.nfr]
        if self.subsector is None:
            return whole
        return msg("{sector}: {subsector}", sector=whole, subsector=self.subsector)

    def holds_in(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    name: str
    description: str = ""
    sectors: tuple[PlanSector, ...] = ()
    series_labels: dict[str, str] = field(default_factory=dict)

    def sectors_in(self, year: int) -> tuple[PlanSector, ...]:
        return tuple(sector for sector in self.sectors if sector.holds_in(year))


def sector_key(code: str, subsector: str | None) -> str:
    return code if subsector is None else f"{code}/{subsector}"
