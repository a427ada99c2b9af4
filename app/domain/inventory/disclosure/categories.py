"""What Annex I would tell of one or two operators, by each category's emissions and activity.

The workbook holds exact figures and is published by those who receive it. So the agency is told of
such emissions, and an activity must tell no more of an input than the register does.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from app.domain.inventory.category_activity import CategoryActivity, category_activity
from app.domain.inventory.disclosure.exposure import Exposure, exposure_of
from app.domain.inventory.disclosure.protection import protect
from app.domain.inventory.plan import Method
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.inventory.snapshot import Snapshot
from app.domain.messages import Message

Held: TypeAlias = Mapping[str, Mapping[str, int]]
"""For each sector, each operator's grams of emissions."""

_OF_NO_SITE = (Method.ACTIVITY_FACTOR, Method.ESIG, Method.SPLICED)


@dataclass(frozen=True, slots=True)
class ConfidentialActivity:
    activity: CategoryActivity
    sector: str
    """The one whose input it would give away."""
    why: Exposure


ReportedActivity = CategoryActivity | ConfidentialActivity | Message
"""A message says why there is none."""


def reported_activities(
    inventory: Inventory, snapshot: Snapshot, operators: Mapping[str, str]
) -> dict[str, ReportedActivity]:
    """By category. A site that `operators` lacks is its own."""
    own = {row.facility_id: row.facility_id for row in snapshot.balances} | dict(operators)
    protection = protect(inventory, snapshot, operators=own, listed=(), inputs_only=True)
    secret = {each.sector: why for each, why in protection.banded.items()} | protection.merged
    deducted = {each.key: each.deduct for each in snapshot.plan.sectors_in(inventory.year)}
    reported: dict[str, ReportedActivity] = {}
    for category in inventory.categories:
        found = reported[category.nfr] = category_activity(inventory, snapshot.plan, category.nfr)
        if isinstance(found, CategoryActivity):
            told = [key for key in sorted(secret) if _tells_input(found, key, deducted)]
            if told:
                reported[category.nfr] = ConfidentialActivity(found, told[0], secret[told[0]])
    return reported


def _tells_input(
    activity: CategoryActivity, key: str, deducted: Mapping[str, tuple[str, ...]]
) -> bool:
    """An input that one sector adds and another deducts leaves just the national statistic."""
    method = next((each.method for each in activity.sectors if each.key == key), None)
    # Beside the emissions, the activity of a site factor gives the sites' own E / I1.
    if method in (Method.SCALE_UP, Method.SITE_FACTOR):
        return True
    times_deducted = sum(key in deducted.get(each.key, ()) for each in activity.sectors)
    return times_deducted != (method == Method.FACILITY_SUM)


@dataclass(frozen=True, slots=True)
class CategoryDisclosure:
    """What filling Annex I must know of a year's sites. Both are by category."""

    exposed: Mapping[str, Exposure]
    activities: Mapping[str, ReportedActivity] | None = None
    """`None` leaves the activity columns alone."""


def disclose_categories(
    inventory: Inventory, snapshot: Snapshot, operators: Mapping[str, str], *, activity: bool
) -> CategoryDisclosure:
    return CategoryDisclosure(
        exposed_categories(inventory, held_emissions(inventory, snapshot, operators)),
        reported_activities(inventory, snapshot, operators) if activity else None,
    )


def held_emissions(inventory: Inventory, snapshot: Snapshot, operators: Mapping[str, str]) -> Held:
    """A site that `operators` lacks is its own."""
    held: dict[str, Counter[str]] = {}
    for key, rows in snapshot.balances_by_sector(inventory).items():
        for row in rows:
            operator = operators.get(row.facility_id, row.facility_id)
            held.setdefault(key, Counter())[operator] += row.emissions_g
    return held


def exposed_categories(inventory: Inventory, held: Held | None = None) -> dict[str, Exposure]:
    """Without `held`, a sector's sites are taken to be alike, and each an operator."""
    exposed = {}
    for category in inventory.categories:
        shares: dict[str, float] = {}
        for sector in inventory.sectors_in(category.nfr):
            own = _alike(sector) if held is None else held.get(sector.key, {})
            if sector.splice:
                shares[f"anchors of {sector.key}"] = sector.splice.confidential_t
            if whole := sum(own.values()):
                for operator, grams in own.items():
                    part_t = _of_sites_t(sector) * grams / whole
                    shares[operator] = shares.get(operator, 0) + part_t
        cover_t = max(0, (category.emissions_t or 0) - sum(shares.values()))
        if why := exposure_of(shares.values(), cover=cover_t):
            exposed[category.nfr] = why
    return exposed


def _alike(sector: SectorResult) -> dict[str, int]:
    sites = sector.facilities + len(sector.carried_facilities)
    return {f"{sector.key} {number}": 1 for number in range(sites)}


def _of_sites_t(sector: SectorResult) -> float:
    """What is scaled up from the sites' figures gives them away as they are."""
    if sector.method in _OF_NO_SITE:
        return 0
    remainder_t = sector.remaining_emissions_t if sector.method == Method.REMAINING_SHARE else 0
    return (sector.emissions_t or 0) - (remainder_t or 0)
