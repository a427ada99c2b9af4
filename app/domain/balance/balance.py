"""What a plant declares for one activity in one year."""

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from app.domain.balance.flows import OUTPUTS, Flow
from app.domain.errors import InputError
from app.domain.messages import Message, Number, msg


class BalanceMethod(StrEnum):
    INDIRECT = "indirect"
    DIRECT = "direct"

    @property
    def label(self) -> Message:
        return msg("Measured") if self is BalanceMethod.DIRECT else msg("By difference")


class Route(StrEnum):
    """A way of meeting the Directive's limits."""

    FUGITIVE = "fugitive"
    TOTAL = "total"
    REDUCTION_SCHEME = "reduction-scheme"

    @property
    def label(self) -> Message:
        return {
            Route.FUGITIVE: msg("Fugitive limit"),
            Route.TOTAL: msg("Total limit"),
            Route.REDUCTION_SCHEME: msg("Reduction scheme"),
        }[self]


class Mark(StrEnum):
    """How a flow's figure was obtained."""

    MEASURED = "M"
    CALCULATED = "C"
    ESTIMATED = "E"

    @property
    def label(self) -> Message:
        return {"M": msg("Measured (M)"), "C": msg("Calculated (C)"), "E": msg("Estimated (E)")}[
            self
        ]


class BalanceKey(NamedTuple):
    """What makes a balance the same one from year to year, within a facility."""

    snap: str | None
    ied_activity: int | None
    installation: str


# Printing is the one SNAP code that holds activities which the inventory treats differently.
PRINTING_SNAP = "060403"
MOST_VEHICLES = 10**8


@lru_cache(maxsize=1_024)
def _key(snap: str | None, ied_activity: int | None, installation: str) -> BalanceKey:
    printing_item = ied_activity if snap == PRINTING_SNAP else None
    return BalanceKey(snap, printing_item, installation.casefold())


def count_of_vehicles(number: Decimal) -> int:
    if not 0 <= number <= MOST_VEHICLES or number % 1:
        most = Number(MOST_VEHICLES, 0)
        problem = msg("Give the vehicles as a whole number from 0 to {most}.", most=most)
        raise InputError(problem, field="vehicles")
    return int(number)


@dataclass(frozen=True, slots=True, kw_only=True)
class Balance:
    """A blank flow is absent from `flows_g`: blank is not zero."""

    snap: str | None = None
    installation: str = ""
    method: BalanceMethod = BalanceMethod.INDIRECT
    flows_g: dict[Flow, int] = field(default_factory=dict)
    stated_emissions_g: int | None = None
    marks: dict[Flow, Mark] = field(default_factory=dict)
    uncertainties_pct: dict[Flow, Decimal] = field(default_factory=dict)
    ied_activity: int | None = None
    ied_variant: str | None = None
    route: Route | None = None
    existing: bool = False
    solids_g: int | None = None
    production: Decimal | None = None
    production_unit: str | None = None
    vehicles: int | None = None
    """The bodies coated in the year."""
    large_plant: bool | None = None
    """Whether the site has the capacity of Annex I, activity 6.7, as far as the operator says."""
    permitted_after_2020: bool | None = None
    bat_sector: str | None = None
    """What is coated, where the BAT levels tell apart more than the variant does."""

    @property
    def key(self) -> BalanceKey:
        return _key(self.snap, self.ied_activity, self.installation)

    @property
    def is_totals_only(self) -> bool:
        return self.stated_emissions_g is not None and self.flows_g.keys().isdisjoint(OUTPUTS)

    def total_g(self, flows: tuple[Flow, ...]) -> int:
        """The sum of some flows, to which a blank adds nothing."""
        total_g = 0
        for flow, grams in self.flows_g.items():
            if flow in flows:
                total_g += grams
        return total_g


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteBalance:
    """A balance with its facility and year: one row of a balances file."""

    facility_id: str
    year: int
    balance: Balance
    facility_name: str | None = None
    nace: str | None = None
    area: str | None = None
