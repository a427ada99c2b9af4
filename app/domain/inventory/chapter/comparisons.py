"""A reviewer's checks, made on the figures as they are told so that they tell nothing more."""

from dataclasses import replace

from app.domain.inventory.chapter.told import ToldYear
from app.domain.inventory.plan import Plan
from app.domain.inventory.results import CrossCheck, Inventory, SectorResult
from app.domain.inventory.reviewer_checks import ReviewCheck, checks_made
from app.domain.inventory.snapshot import Snapshot


def comparisons(
    inventory: Inventory, snapshot: Snapshot, told: ToldYear, *, second: Plan
) -> tuple[ReviewCheck, ...]:
    """Only those that had two figures to compare."""
    public = replace(
        inventory,
        sectors=tuple(_sector(each, told) for each in inventory.sectors),
        categories=tuple(
            replace(each, emissions_t=told.of(each.nfr).emissions.value)
            for each in inventory.categories
        ),
        total=replace(inventory.total, emissions_t=told.total.emissions.value),
        cross_checks=tuple(_cross_check(x, inventory, told) for x in inventory.cross_checks),
    )
    made = checks_made(public, snapshot, second=second)
    return tuple(each for each in made if each.ours is not None and each.theirs is not None)


def _sector(sector: SectorResult, year: ToldYear) -> SectorResult:
    told = year.sectors[sector.key]
    # One that is withheld counts for nothing, and with no activity makes the sum a lower bound.
    if told.emissions.value is None:
        return replace(sector, emissions_t=sector.emissions_t and 0, activity=None)
    activity = told.activity.value if told.activity else None
    return replace(sector, emissions_t=told.emissions.value, activity=activity)


def _cross_check(check: CrossCheck, inventory: Inventory, year: ToldYear) -> CrossCheck:
    true_t, told_t = inventory.category(check.nfr).emissions_t, year.of(check.nfr).emissions.value
    if not true_t or told_t is None or check.inventory_t is None:
        return replace(check, inventory_t=None)
    return replace(check, inventory_t=check.inventory_t * told_t / true_t)
