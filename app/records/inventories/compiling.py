"""Gather all that a year's inventory is compiled from, and compile it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from sqlalchemy import func, select, union

from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs, with_evidence
from app.domain.inventory.plan import Plan
from app.domain.inventory.results import Inventory, SectorResult
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.inventories.changes import require_compiler
from app.records.inventories.evidence import gather_evidence
from app.records.inventories.library import factor_library
from app.records.inventories.options import options_for
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import list_statistics
from app.records.inventories.sums import reported_figures
from app.records.roles import Actor
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration
from app.records.tables.inventories import StoredStatistic


@dataclass(frozen=True, slots=True)
class CompiledYears:
    inventories: dict[int, Inventory]
    problems: dict[int, InputError]
    """Why each of the other years cannot be compiled."""


class StoredInputs:
    """Reads once what all years share. It serves one transaction, while that changes nothing."""

    def __init__(self, db: Transaction, plan: Plan | None = None) -> None:
        self._db, self.plan = db, plan or plan_in_use(db).plan
        self.statistics, self.library = tuple(list_statistics(db)), factor_library(db)

    def of_year(self, year: int) -> InventoryInputs:
        """Without what its doubts are raised from."""
        return InventoryInputs(
            plan=self.plan,
            year=year,
            reported=reported_figures(self._db, plan=self.plan, year=year),
            statistics=self.statistics,
            library=self.library,
            options=options_for(self._db, year),
        )

    def reviewed(
        self,
        years: Sequence[int],
        *,
        adjust: Callable[[InventoryInputs], InventoryInputs] = lambda inputs: inputs,
        other_years: Iterable[int] = (),
    ) -> Iterator[InventoryInputs]:
        """With what their doubts are raised from. Each year is read only when its turn comes.

        `adjust` changes each year's inputs, and those of the years that they are compared with.
        `other_years` are those for which it brings figures of its own.
        """
        known = {*inventory_years(self._db), *other_years}
        gather = partial(gather_evidence, self._db)
        return with_evidence(years, known, lambda year: adjust(self.of_year(year)), gather)


def gather_inputs(db: Transaction, actor: Actor | None, *, year: int) -> InventoryInputs:
    """With the plan in use. `None` is the command line."""
    require_compiler(actor)
    return next(StoredInputs(db).reviewed([year]))


def compile_year(db: Transaction, actor: Actor | None, *, year: int) -> Inventory:
    """Raises `InputError` where a statistic's unit does not fit the plan."""
    return gather_inputs(db, actor, year=year).compile()


def compile_in_turn(
    db: Transaction, actor: Actor | None, years: Sequence[int]
) -> Iterator[tuple[int, Inventory | InputError]]:
    """Each year's inventory, or why it has none."""
    require_compiler(actor)
    for inputs in StoredInputs(db).reviewed(years):
        try:
            yield inputs.year, inputs.compile()
        except InputError as error:
            yield inputs.year, error


def compile_years(db: Transaction, actor: Actor | None, *, years: Sequence[int]) -> CompiledYears:
    compiled = dict(compile_in_turn(db, actor, years))
    return CompiledYears(
        {year: each for year, each in compiled.items() if isinstance(each, Inventory)},
        {year: each for year, each in compiled.items() if isinstance(each, InputError)},
    )


def get_sector(inventory: Inventory, key: str) -> SectorResult:
    try:
        return inventory.sector(key)
    except KeyError:
        raise NotFoundError from None


def current_year(db: Transaction) -> int:
    """The latest for which a site has filed, or else the latest with anything at all."""
    latest = db.scalar(select(func.max(Declaration.year)).where(Declaration.latest_number > 0))
    begun = (year for year in inventory_years(db) if year <= db.today.year)
    return latest or max(begun, default=db.today.year - 1)


def inventory_years(db: Transaction) -> list[int]:
    """Those with a declaration, a statistic or, once begun, a campaign. The earliest first."""
    # From one year to the next through the index, where DISTINCT would read every declaration.
    filed = select(func.min(Declaration.year).label("year")).cte(recursive=True)
    following = select(func.min(Declaration.year)).where(Declaration.year > filed.c.year)
    filed = filed.union_all(select(following.scalar_subquery()).where(filed.c.year.is_not(None)))
    begun = select(Campaign.year).where(Campaign.year <= db.today.year)
    years = union(begun, select(StoredStatistic.year), select(filed.c.year))
    return sorted(filter(None, db.scalars(years)))
