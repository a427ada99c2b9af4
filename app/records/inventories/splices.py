"""Find where the methods change, and write a splice into the plan in use."""

from contextlib import suppress
from dataclasses import dataclass

from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs, with_evidence
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.joins import Join, find_joins, preview
from app.domain.inventory.plan import Splice
from app.records.database import Transaction
from app.records.inventories.changes import begin_change, require_compiler
from app.records.inventories.compiling import StoredInputs, inventory_years
from app.records.inventories.plans import (
    StalePlanError,
    plan_in_use,
    plan_stamp,
    revise_plan_in_use,
)
from app.records.roles import Actor

_MOST_YEARS = 80


@dataclass(frozen=True, slots=True)
class Joins:
    found: list[Join]
    inputs: dict[int, InventoryInputs]
    """Of each year that can be compiled."""

    def at(self, key: str, year: int) -> Join | None:
        return next((x for x in self.found if (x.entry.key, x.year) == (key, year)), None)


def method_joins(db: Transaction, actor: Actor) -> Joins:
    require_compiler(actor)
    inputs, sectors, stored = {}, {}, StoredInputs(db)
    known = inventory_years(db)
    years = range(known[0], known[-1] + 1)[-_MOST_YEARS:] if known else ()
    for each in with_evidence(years, (), stored.of_year, lambda inputs, before: Evidence()):
        with suppress(InputError):
            sectors[each.year], inputs[each.year] = each.sectors(), each
    return Joins(find_joins(stored.plan, sectors), inputs)


def save_splice(
    db: Transaction, actor: Actor, *, key: str, year: int, splice: Splice, stamp: str
) -> str:
    """Returns the key of the plan now in use. One that loses a method is kept beside it."""
    begin_change(db, actor)
    joins = method_joins(db, actor)
    if stamp != plan_stamp(plan_in_use(db)) or (join := joins.at(key, year)) is None:
        raise StalePlanError
    shown = preview(join, splice, joins.inputs)
    return revise_plan_in_use(db, actor, shown.plan, as_copy=shown.drops_a_method)
