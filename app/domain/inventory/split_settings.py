"""What a plan says of a sector's compounds and months, and what that comes to in a year."""

from dataclasses import dataclass, field
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.phrases import require_known
from app.domain.inventory.statistics import check_figure
from app.domain.messages import Message, Percent, msg
from app.domain.reference.speciation import speciation_profiles

MONTHS = range(1, 13)
NO_PROFILE = "none"
# Published shares are rounded.
_MOST_PCT = Decimal("100.1")


@dataclass(frozen=True, slots=True, kw_only=True)
class Speciation:
    """A profile of the library, or the agency's own shares with their source."""

    id: str | None = None
    shares_pct: dict[str, Decimal] = field(default_factory=dict)
    source: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Months:
    """Twelve monthly statistics, or twelve weights with their source."""

    series: str | None = None
    weights: tuple[Decimal, ...] = ()
    source: str = ""

    @property
    def monthly_series(self) -> tuple[str, ...]:
        return tuple(f"{self.series}_{month:02}" for month in MONTHS) if self.series else ()


@dataclass(frozen=True, slots=True, kw_only=True)
class SplitProfile:
    """Fractions of a sector's emissions, and where they come from."""

    shares: tuple[float, ...]
    basis: Message
    compounds: tuple[str, ...] = ()
    """What each share is of. The shares of months need no names."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorProfiles:
    sector: str
    compounds: SplitProfile | None = None
    months: SplitProfile | None = None


def check_speciation(given: Speciation) -> None:
    if (given.id is None) == (not given.shares_pct):
        raise InputError(msg("For speciation, name a profile or give shares_pct: one of them."))
    if given.id is not None:
        require_known(given.id, (*speciation_profiles(), NO_PROFILE))
        return
    for share_pct in given.shares_pct.values():
        check_figure(share_pct, field="value")
    total_pct = sum(given.shares_pct.values())
    # Fractions of 1, taken for percentages, would leave nearly everything without a compound.
    if not 1 < total_pct <= _MOST_PCT:
        raise InputError(
            msg(
                "The compounds add up to {total}. Give percentages that make at most 100 %.",
                total=Percent(float(total_pct), 2),
            )
        )
    _require_source(given.source, "speciation")


def check_months(given: Months) -> None:
    if (given.series is None) == (not given.weights):
        raise InputError(msg("For months, name a series or give weights: one of them."))
    if given.series is not None:
        return
    for weight in given.weights:
        check_figure(weight, field="value")
    if len(given.weights) != len(MONTHS) or not any(given.weights):
        raise InputError(msg("Give twelve weights, from January to December, and not all 0."))
    _require_source(given.source, "months")


def _require_source(source: str, setting: str) -> None:
    if not source.strip():
        raise InputError(msg("Give the source of “{setting}”.", setting=setting))
