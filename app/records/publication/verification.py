"""Check a frozen inventory against its hash and the audit log, and compile it again."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.inventory.doubts.inquiry import rounded_mass
from app.domain.inventory.results import Inventory
from app.domain.inventory.rules import same_figures
from app.domain.messages import Listing, Mass, Message, msg
from app.records.audit.verification import logged_hashes
from app.records.database import Transaction
from app.records.publication.frozen import (
    get_frozen,
    grounds_of,
    result_of,
    stored_balances,
    stored_library,
    stored_revisions,
)
from app.records.publication.sealing import frozen_hash
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.publication import IS_WHOLE, FrozenInventory


class FrozenStanding(StrEnum):
    REPRODUCED = "reproduced"
    EARLIER_RULES = "earlier-rules"
    ALTERED = "altered"


@dataclass(frozen=True, slots=True)
class Recomputed:
    standing: FrozenStanding
    message: Message
    today: Inventory | None = None
    """What today's rules give, unless it is altered or they refuse what it rests on."""


def recompute_frozen(db: Transaction, actor: Actor, frozen_id: int) -> Recomputed:
    frozen = get_frozen(db, actor, frozen_id)
    if alteration := alteration_of(db, frozen):
        return Recomputed(FrozenStanding.ALTERED, alteration)
    return recompute(db, frozen)


def alteration_of(db: Transaction, frozen: FrozenInventory) -> Message | None:
    return _alteration(db, frozen, _logged_hashes(db).get(frozen.id))


def altered_inventories(db: Transaction) -> Iterator[Message]:
    logged = _logged_hashes(db)
    for frozen in _each_frozen(db):
        if alteration := _alteration(db, frozen, logged.pop(frozen.id, None)):
            yield alteration
    for number in logged:
        yield msg("Frozen inventory number {number} is gone.", number=str(number))


def recompute_intact(db: Transaction) -> Iterator[Recomputed]:
    """Each frozen inventory that has not been altered, under today's rules."""
    logged = _logged_hashes(db)
    for frozen in _each_frozen(db):
        if not _alteration(db, frozen, logged.get(frozen.id)):
            yield recompute(db, frozen)


def _each_frozen(db: Transaction) -> Iterator[FrozenInventory]:
    ids = select(FrozenInventory.id).where(IS_WHOLE).order_by(FrozenInventory.id)
    for frozen_id in db.scalars(ids).all():
        yield db.get_one(FrozenInventory, frozen_id)


def _logged_hashes(db: Transaction) -> dict[object, object]:
    return logged_hashes(db, Event.INVENTORY_FROZEN, "frozen")


def _alteration(db: Transaction, frozen: FrozenInventory, logged_hash: object) -> Message | None:
    actual_hash = frozen_hash(
        frozen,
        library_json=stored_library(db, frozen),
        revisions=stored_revisions(db, frozen),
        balances=stored_balances(db, frozen),
    )
    if actual_hash == frozen.hash == logged_hash:
        return None
    return msg(
        "Frozen inventory {reference}, “{name}”, has been altered.",
        reference=frozen.reference,
        name=frozen.name,
    )


def recompute(db: Transaction, frozen: FrozenInventory) -> Recomputed:
    then, today = result_of(frozen), None
    try:
        today = grounds_of(db, frozen).snapshot.compile()
    except InputError as refusal:
        outcome = msg("Today's rules would refuse to compile it: {cause}", cause=refusal.message)
    else:
        if same_figures(today, then):
            text = msg("Nothing has been altered, and compiling it again gives the same figures.")
            return Recomputed(FrozenStanding.REPRODUCED, text, today)
        outcome = outcome_today(then, today)
    text = msg(
        "Frozen inventory {reference}, “{name}”, is intact, but was made under earlier rules. "
        "It keeps its figures. {outcome}",
        reference=frozen.reference,
        name=frozen.name,
        outcome=outcome,
    )
    return Recomputed(FrozenStanding.EARLIER_RULES, text, today)


def outcome_today(then: Inventory, today: Inventory) -> Message:
    was, now = _total(then), _total(today)
    if was == now:
        return msg(
            "Today's rules would give the same total, {total}, "
            "with other intervals, verdicts or figures beneath it.",
            total=now,
        )
    if _amount(then) == _amount(today):
        verdicts = {each.nfr: each.complete for each in then.categories}
        rejudged = tuple(x.nfr for x in today.categories if x.complete != verdicts.get(x.nfr))
        return msg(
            "Today's rules would give the same total, but another verdict on {categories}: {now}.",
            categories=Listing(rejudged),
            now=now,
        )
    return msg(
        "Today's rules would give a national total of {now} instead of {was}.", now=now, was=was
    )


def _amount(inventory: Inventory) -> Mass | None:
    tonnes = inventory.total.emissions_t
    return None if tonnes is None else rounded_mass(tonnes)


def _total(inventory: Inventory) -> Message:
    if (amount := _amount(inventory)) is None:
        return msg("no figure")
    if inventory.total.complete:
        return msg("{amount} (complete)", amount=amount)
    return msg("{amount} (incomplete)", amount=amount)
