"""Gather all that a year's inventory is compiled from, and compile it."""

from dataclasses import dataclass

from sqlalchemy import select, union

from app.domain.inventory.compilation import compile_inventory
from app.domain.inventory.options import Options
from app.domain.inventory.plan import Plan
from app.domain.inventory.reported import ReportedFigures
from app.domain.inventory.results import Inventory
from app.domain.inventory.statistics import Statistic
from app.domain.reference.library import FactorLibrary
from app.records.accounts.policy import Permission, require
from app.records.accounts.roles import Actor
from app.records.campaigns.tables import Campaign
from app.records.database import Transaction
from app.records.declarations.tables import Declaration
from app.records.inventories.library import factor_library
from app.records.inventories.options import options_for
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import list_statistics
from app.records.inventories.sums import reported_figures
from app.records.inventories.tables import StoredStatistic


@dataclass(frozen=True, slots=True, kw_only=True)
class InventoryInputs:
    plan: Plan
    year: int
    reported: ReportedFigures
    statistics: tuple[Statistic, ...]
    """Of every year, as a missing figure may be filled from another."""
    library: FactorLibrary
    options: Options

    def compile(self) -> Inventory:
        return compile_inventory(
            plan=self.plan,
            year=self.year,
            reported=self.reported,
            statistics=self.statistics,
            library=self.library,
            options=self.options,
        )


def gather_inputs(
    db: Transaction, by: Actor | None, *, year: int, plan: Plan | None = None
) -> InventoryInputs:
    """With the plan in use, unless another is given. `None` is the command line."""
    if by is not None:
        require(by, Permission.COMPILE)
    plan = plan or plan_in_use(db).plan
    return InventoryInputs(
        plan=plan,
        year=year,
        reported=reported_figures(db, plan=plan, year=year),
        statistics=tuple(list_statistics(db)),
        library=factor_library(db),
        options=options_for(db, year),
    )


def compile_year(db: Transaction, by: Actor | None, *, year: int) -> Inventory:
    """Raises `InputError` where a statistic's unit does not fit the plan."""
    return gather_inputs(db, by, year=year).compile()


def inventory_years(db: Transaction) -> list[int]:
    """Those with a campaign, a filed declaration or a statistic, the earliest first."""
    years = union(
        select(Campaign.year),
        select(StoredStatistic.year),
        select(Declaration.year).where(Declaration.latest_number > 0).distinct(),
    )
    return sorted(db.scalars(years))
