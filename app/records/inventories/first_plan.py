"""The plan that a new portal starts from. The admin chooses it, until the agency takes over."""

from sqlalchemy import exists, select

from app.domain.errors import InputError
from app.domain.inventory.plan import Plan
from app.domain.messages import msg
from app.domain.profiles import is_in_western_europe, profile_of, shipped_profiles
from app.formats.plans import SHIPPED_PLANS, shipped_plan, shipped_plan_text
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.errors import ConflictError
from app.records.inventories.plans import find_plan, plan_in_use, put_in_use
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.inventories import OwnPlan
from app.records.tables.publication import FrozenInventory

_WESTERN, _ELSEWHERE = "2D3a.per-capita.western-europe", "2D3a.per-capita.other-countries"


def first_plans(country: str) -> dict[str, Plan]:
    """The profile's own comes first. Another country's national methods are not offered."""
    own = profile_of(country).plan
    national = {each.plan for each in shipped_profiles().values()} - {profile_of(None).plan}
    keys = [own, *(key for key in SHIPPED_PLANS if key not in {own, *national})]
    return {key: shipped_plan(key) for key in keys}


def may_start_anew(db: Transaction) -> bool:
    """Not once the agency has frozen a year, or works from a plan of its own."""
    kept = plan_in_use(db)
    is_untouched = kept.is_shipped or kept.text in map(_text_elsewhere, SHIPPED_PLANS)
    return is_untouched and not db.scalar(select(exists(FrozenInventory.id)))


def start_from(db: Transaction, actor: Actor, key: str, *, country: str) -> None:
    require(actor, Permission.MANAGE_ACCOUNTS)
    begin_sealed_change(db, Sealed.INPUTS)
    if key not in first_plans(country):
        raise InputError(msg("Choose one of the options."), field="plan")
    if not may_start_anew(db):
        raise ConflictError(msg("The agency has begun its work, so only it can change the plan."))
    text = shipped_plan_text(key) if is_in_western_europe(country) else _text_elsewhere(key)
    put_in_use(db, actor, _kept_as(db, actor, key, text, country=country))


def _text_elsewhere(key: str) -> str:
    """Outside western Europe, the Guidebook has another factor for domestic solvent use."""
    return shipped_plan_text(key).replace(f'"{_WESTERN}"', f'"{_ELSEWHERE}"')


def _kept_as(db: Transaction, actor: Actor, key: str, text: str, *, country: str) -> str:
    """The key of a plan with this text. One of the agency's own is never written over."""
    name, number = key, 0
    while kept := find_plan(db, name):
        if kept.text == text:
            return name
        number += 1
        name = f"{key}-{country.lower()}" + (f"-{number}" if number > 1 else "")
    db.add(OwnPlan(key=name, text=text, version=1, saved_at=db.now))
    record(db, Event.PLAN_CHANGED, actor, plan=name, change="added")
    return name
