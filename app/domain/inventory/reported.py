"""What sites reported in one year, added up for each sector of a plan.

`sum_reports` fills these from rows in memory, and `reported_figures` from the sums that are kept.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from app.domain.inventory.results import SizeGroup


class BalanceKind(NamedTuple):
    """All of a balance that decides its sector."""

    snap: str | None
    ied_activity: int | None
    totals_only: bool
    has_input: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class CountedBalance:
    """All that the inventory needs of one approved balance."""

    facility_id: str
    year: int
    snap: str | None
    ied_activity: int | None = None
    totals_only: bool = False
    purchased_g: int | None
    """I1."""
    collected_g: int | None = None
    """O6 + O8, which a totals-only record does not have."""
    emissions_g: int

    @property
    def kind(self) -> BalanceKind:
        has_input = self.purchased_g is not None
        return BalanceKind(self.snap, self.ied_activity, self.totals_only, has_input)


@dataclass(frozen=True, slots=True)
class NilReturn:
    facility_id: str
    year: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Scatter:
    """Sums over sites that give the standard error of a ratio Σy / Σx, where x is I1 in grams."""

    sites: int
    sum_xx: float
    sum_xy: float
    sum_yy: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Spread:
    """How a rate differs between sites that have an input. Their sizes are I1."""

    sites: int
    deviation: float
    """The standard deviation of the sites' own rates."""
    standard_error: float
    """Of their ratio of sums."""
    smallest_g: int
    typical_g: float
    typical_small_g: float
    small_rate: float
    """E / I1. Like `typical_small_g`, it is of the smallest third."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SmallestThird:
    """The full balances of the `sites // 3` sites with the least I1, ties going by facility id."""

    sites: int
    purchased_g: int
    collected_g: int
    emissions_g: int


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorSums:
    """The balances placed in one sector. Those that are left out are in none of these sums."""

    sector: str
    balances: int = 0
    facilities: int = 0
    purchased_g: int = 0
    emissions_g: int = 0
    balances_without_input: int = 0
    full_purchased_g: int = 0
    """I1 of the full balances alone: the denominator of Rf."""
    collected_g: int = 0
    scatter: Scatter | None = None
    """For `remaining-share`, y is O6 + O8 of the full balances. For `site-factor`, y is E."""
    spread: Spread | None = None
    """Of the same ratio, from a row for each site. Without it, `scatter` gives a rougher one."""
    size_groups: tuple[SizeGroup, ...] = ()
    smallest_third: SmallestThird | None = None
    """For `remaining-share` alone."""
    sites_with_input: int = 0
    largest_purchased_g: int = 0
    """These two are of the sites in `scatter`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AbsentSite:
    """The last figures of an activity that its site has not accounted for since."""

    sector: str
    facility_id: str
    purchased_g: int | None
    """`None` when any of its records had no I1."""
    emissions_g: int
    files_elsewhere: bool = False
    """The site has a new activity this year, so this one has moved and is not missing."""
    snap: str | None = None
    successors_g: int | None = None
    """Where it files elsewhere: the emissions of its new activities."""
    last_year: int | None = None
    full_purchased_g: int = 0
    collected_g: int = 0


class Exclusion(StrEnum):
    NO_ACTIVITY = "no-activity"
    NO_SUBSECTOR = "no-subsector"
    NO_INPUT = "no-input"


@dataclass(frozen=True, slots=True, kw_only=True)
class ExcludedBalance:
    facility_id: str
    snap: str | None
    emissions_g: int
    why: Exclusion


@dataclass(frozen=True, slots=True, kw_only=True)
class ReportedFigures:
    sums: tuple[SectorSums, ...] = ()
    absent: tuple[AbsentSite, ...] = ()
    """Needed only where `Placement.follows`."""
    excluded: tuple[ExcludedBalance, ...] = ()


def changed_sums(
    sums: dict[str, SectorSums], added: Sequence[SectorSums], removed: Sequence[SectorSums] = ()
) -> dict[str, SectorSums]:
    """The totals alone change. The scatter stays that of the sites which are counted."""
    sums = dict(sums)
    for sign, parts in ((1, added), (-1, removed)):
        for part in parts:
            whole = sums.get(part.sector) or SectorSums(sector=part.sector)
            totals = {name: getattr(whole, name) + sign * getattr(part, name) for name in _TOTALS}
            sums[part.sector] = replace(whole, **totals)
    return sums


_TOTALS = (
    *("balances", "facilities", "balances_without_input"),
    *("purchased_g", "emissions_g", "full_purchased_g", "collected_g"),
)
