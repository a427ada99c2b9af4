"""What may be wrong with a plan whose entries can each be worked out, and what settles it."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from app.domain.inventory.plan import Activity, Plan, PlanSector, Technology, snaps_of
from app.domain.inventory.statistics import POPULATION
from app.domain.messages import Message, msg
from app.domain.reference.factors import Factor
from app.domain.reference.library import FactorLibrary
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import Unit, parse_factor_unit

# The Guidebook tables medicines under household products, though they have a code of their own.
_CODE_OF_PART: dict[tuple[str, ...], str] = {("pharmaceuticals",): "060411"}


class Gravity(IntEnum):
    POSSIBLE = 1
    """It is named, and the plan runs."""
    LIKELY = 2
    """The plan runs once it gives a reason."""
    CERTAIN = 3
    """No reason can make it right."""


@dataclass(frozen=True)
class Use:
    """One factor, on one statistic, in one sector."""

    sector: PlanSector
    activity: Activity
    technology: Technology
    factor: Factor | None
    """`None` for a figure that is not in the library."""

    @property
    def is_published(self) -> bool:
        return self.factor is not None and self.factor.citation.publication is not None

    @property
    def part(self) -> tuple[str, ...]:
        """The product that its factor is for. Nobody knows that of an agency's own factor."""
        return self.factor.part if self.factor and self.is_published else ()

    @property
    def per_person(self) -> bool:
        per = self._per()
        return self.activity.series == POPULATION or bool(per and per.dimension == "persons")

    @property
    def covers_everyone(self) -> bool:
        """Whether it estimates all that its codes emit, with no statistic to narrow it."""
        return self.per_person and self.is_published and not self.part

    @property
    def is_borrowed(self) -> bool:
        return self.factor is not None and reach_of(self.factor).isdisjoint(snaps_of(self.sector))

    @cached_property
    def beyond(self) -> set[str]:
        """The codes outside its sector that its factor estimates whole."""
        if self.factor is None:
            return set()
        in_part = (self.factor.snaps or reach_of(self.factor)) if self.part else ()
        return reach_of(self.factor) - {*snaps_of(self.sector), *in_part}

    def takes_all_of(self, series: str | None) -> bool:
        """A mass of product emits once, whereas one car is both painted and dewaxed."""
        if series != self.activity.series or self.activity.conversions:
            return False
        per, pollutant = self._per(), self.factor.pollutant if self.factor else NMVOC
        is_mass = per is not None and per.dimension == "mass"
        return is_mass and pollutant == NMVOC and not self.technology.conversions

    def name_from(self, sector: PlanSector) -> Message:
        name = self.technology.factor.id or ""
        if sector is self.sector:
            return msg("“{id}”", id=name)
        return msg("“{id}” (in {sector})", id=name, sector=self.sector.key)

    def _per(self) -> Unit | None:
        if self.factor is not None:
            return self.factor.unit.denominator
        unit = self.technology.factor.unit
        return parse_factor_unit(unit).denominator if unit else None


@dataclass(frozen=True, slots=True)
class Concern:
    code: str
    gravity: Gravity
    sectors: tuple[PlanSector, ...]
    """The one to correct comes first."""
    problem: Message
    uses: tuple[Use, ...] = ()
    """Those whose activity may give the reason."""


def uses_of(plan: Plan, library: FactorLibrary) -> list[Use]:
    """Technologies of one activity that have the same factor are one use of it."""
    return [
        Use(sector, activity, each, library.factor_values(name)[0] if name else None)
        for sector in plan.sectors
        for activity in sector.on_its_default.activities
        for name, each in {each.factor.id: each for each in activity.technologies}.items()
    ]


def reach_of(factor: Factor) -> set[str]:
    """The SNAP codes that a factor was made for."""
    codes = set(factor.snaps or snaps_of(PlanSector(nfr=factor.nfr)))
    own_code = _CODE_OF_PART.get(factor.part) if factor.citation.publication else None
    return codes | {own_code} if own_code else codes
