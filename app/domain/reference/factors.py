"""Emission factors, and which of them are alternatives for one activity."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from app.domain.reference.loader import DATA_DIR, read_rows
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.rates import Rate, rate_fields
from app.domain.reference.source_intervals import FactorSources
from app.domain.reference.units import Unit, multiply

_LISTED_FIRST = (
    "factors_tier_1.csv",
    "factors_domestic.csv",
    "factors_coating.csv",
    "factors_database.csv",
    "factors_other_use.csv",
    "factors_uk.csv",
    "factors_us.csv",
)
_FOUND = sorted(path.name for path in DATA_DIR.glob("factors_*.csv"))
FACTOR_FILES = tuple(dict.fromkeys((*_LISTED_FIRST, *_FOUND)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Factor(Rate):
    """`tier` is `None` for a national factor.

    A factor covers its `snaps`, or with none its whole NFR category. `part` narrows that, a step
    at a time: `cosmetics`, then `form:aerosol`. The word before a colon names a way to divide.
    """

    nfr: str
    snaps: tuple[str, ...] = ()
    part: tuple[str, ...] = ()
    pollutant: str = NMVOC
    tier: int | None = None
    sources: FactorSources | None = field(default=None, compare=False)
    """What the interval of an agency's factor was derived from."""

    @property
    def technology_id(self) -> str:
        """What the factors for the several pollutants of one technology have in common."""
        return self.id.partition(":")[0]

    @property
    def is_share_of_particles(self) -> bool:
        """As black carbon is, so that it has no unit of activity of its own."""
        return self.unit.scale != 1 and self.unit.denominator.material == "PM2.5"

    def emissions_g(self, amount: Fraction | int, unit: Unit) -> Fraction:
        """Grams emitted by an activity, and grams I-TEQ for dioxins."""
        return multiply(amount, unit, by=self.value, per=self.unit) * self.unit.numerator.size

    def is_alternative_to(self, other: "Factor") -> bool:
        """Whether both estimate some of the same emissions, so that a sum would count twice."""
        if self.id == other.id or (self.nfr, self.pollutant) != (other.nfr, other.pollutant):
            return False
        if self.snaps and other.snaps and set(self.snaps).isdisjoint(other.snaps):
            return False
        for mine, theirs in zip(self.part, other.part, strict=False):
            if mine != theirs:
                # Two pieces of one division are apart; pieces of different divisions may overlap.
                return mine.rpartition(":")[0] != theirs.rpartition(":")[0]
        return True


@cache
def published_factors() -> tuple[Factor, ...]:
    return tuple(
        Factor(
            **rate_fields(row),
            nfr=row["nfr"],
            snaps=tuple(row["snap"].split()),
            part=tuple(row.get("part", "").split()),
            pollutant=row.get("pollutant", NMVOC),
            tier=int(row["tier"]) if row.get("tier") else None,
        )
        for name in FACTOR_FILES
        for row in read_rows(name)
    )
