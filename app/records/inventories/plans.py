"""The shipped plans and the agency's own, and the one that is in use."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from itertools import count

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.checks import require_no_worse, require_sound
from app.domain.messages import msg
from app.domain.reference.names import fold
from app.formats.plans import (
    DEFAULT_PLAN,
    SHIPPED_PLANS,
    read_plan,
    shipped_plan,
    shipped_plan_text,
    write_plan,
)
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError, or_not_found
from app.records.inventories.changes import begin_change
from app.records.inventories.library import factor_library
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.inventories import OwnPlan, PlanChoice

_LONGEST_KEY = 60
# A plan's key is cut at 60 characters, and must keep its number.
_LONGEST_STEM = 50


@dataclass(frozen=True, slots=True, kw_only=True)
class KeptPlan:
    key: str
    plan: Plan
    text: str
    version: int = 0
    saved_at: datetime | None = None

    @property
    def is_shipped(self) -> bool:
        return self.saved_at is None


class StalePlanError(ConflictError):
    def __init__(self) -> None:
        super().__init__(
            msg("Someone has changed this plan since you opened it, so nothing was saved.")
        )


def list_plans(db: Transaction) -> list[KeptPlan]:
    own = {row.key: _own(row) for row in db.scalars(select(OwnPlan).order_by(OwnPlan.key))}
    return [*(_shipped(key) for key in SHIPPED_PLANS if key not in own), *own.values()]


def find_plan(db: Transaction, key: str) -> KeptPlan | None:
    """The agency's own comes first, as a later release may ship a plan of the same name."""
    if key == _key_of(key) and (row := db.get(OwnPlan, key)):
        return _own(row)
    return _shipped(key) if key in SHIPPED_PLANS else None


def get_plan(db: Transaction, key: str) -> KeptPlan:
    return or_not_found(find_plan(db, key))


def plan_in_use(db: Transaction) -> KeptPlan:
    return get_plan(db, db.scalar(select(PlanChoice.key)) or DEFAULT_PLAN)


def add_plan(db: Transaction, actor: Actor | None, *, name: str, text: str) -> KeptPlan:
    """The plan is called `name`, whatever its text says."""
    begin_change(db, actor)
    if not (key := _key_of(name)):
        raise InputError(msg("Give the plan a name with letters or digits in it."), field="name")
    if find_plan(db, key):
        raise InputError(
            msg("There is already a plan called “{name}”. Choose another name.", name=key),
            field="name",
        )
    row = OwnPlan(key=key, text=text, version=1, saved_at=db.now)
    kept = _own(row)
    db.add(row)
    db.flush()
    record(db, Event.PLAN_CHANGED, actor, plan=key, change="added")
    return kept


def save_plan(
    db: Transaction, actor: Actor | None, key: str, *, text: str, version: int
) -> KeptPlan:
    """A plan may be saved with errors, to finish later, but one in use may not gain any."""
    row = _to_change(db, actor, key)
    if row.text == text:
        return _own(row)
    require_version(row.version, version)
    plan = _read(text, key)
    if plan_in_use(db).key == key:
        require_no_worse(plan, factor_library(db), than=_own(row).plan)
    row.text, row.version, row.saved_at = text, row.version + 1, db.now
    record(db, Event.PLAN_CHANGED, actor, plan=key, change="edited", version=row.version)
    return _own(row)


def require_version(stored: int, seen: int) -> None:
    if stored != seen:
        raise StalePlanError


def use_plan(db: Transaction, actor: Actor | None, key: str) -> None:
    begin_change(db, actor)
    require_sound(get_plan(db, key).plan, factor_library(db))
    put_in_use(db, actor, key)


def put_in_use(db: Transaction, actor: Actor | None, key: str) -> None:
    """Within a sealed change, for a plan that is known to be sound."""
    if plan_in_use(db).key != key:
        db.merge(PlanChoice(id=1, key=key))
        db.flush()
        record(db, Event.PLAN_CHANGED, actor, plan=key, change="put in use")


def remove_plan(db: Transaction, actor: Actor | None, key: str) -> None:
    row = _to_change(db, actor, key)
    if plan_in_use(db).key == key:
        raise ConflictError(msg("This plan is in use. Choose another before you remove it."))
    db.delete(row)
    record(db, Event.PLAN_CHANGED, actor, plan=key, change="removed")


def revise_plan_in_use(db: Transaction, actor: Actor, plan: Plan, *, as_copy: bool = False) -> str:
    """Returns the key of the plan in use afterwards. A shipped one always gives way to a copy."""
    kept = plan_in_use(db)
    if plan == kept.plan:
        return kept.key
    if not (kept.is_shipped or as_copy):
        return save_plan(db, actor, kept.key, text=write_plan(plan), version=kept.version).key
    stem = re.sub(r"-copy-\d+$", "", kept.key)[:_LONGEST_STEM].rstrip("-")
    name = next(x for n in count(1) if not find_plan(db, x := f"{stem}-copy-{n}"))
    copy = add_plan(db, actor, name=name, text=write_plan(plan))
    use_plan(db, actor, copy.key)
    return copy.key


def plan_stamp(kept: KeptPlan) -> str:
    """Goes out with a form, to tell later whether it is still the same plan."""
    return f"{kept.key} {kept.version}"


def _to_change(db: Transaction, actor: Actor | None, key: str) -> OwnPlan:
    begin_change(db, actor)
    if get_plan(db, key).is_shipped:
        raise ConflictError(msg("A shipped plan cannot be changed. Make a copy, and change that."))
    return db.get_one(OwnPlan, key, populate_existing=True)


def _key_of(name: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", fold(name)))[:_LONGEST_KEY].rstrip("-")


def _shipped(key: str) -> KeptPlan:
    return KeptPlan(key=key, plan=shipped_plan(key), text=shipped_plan_text(key))


def _own(row: OwnPlan) -> KeptPlan:
    plan = _read(row.text, row.key)
    return KeptPlan(
        key=row.key, plan=plan, text=row.text, version=row.version, saved_at=row.saved_at
    )


@lru_cache(maxsize=32)
def _read(text: str, key: str) -> Plan:
    return replace(read_plan(text, f"{key}.toml"), name=key)
