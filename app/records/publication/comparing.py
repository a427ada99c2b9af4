"""Explain the difference between two inventories, each of them frozen or live."""

import re
from dataclasses import dataclass

from app.domain.errors import InputError
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import Recalculation
from app.domain.inventory.results import Inventory
from app.domain.inventory.statistics import YEARS
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.inventories.compiling import inventory_years
from app.records.policy import Permission, require
from app.records.publication.cautions import rules_cautions
from app.records.publication.frozen import frozen_inventories, get_frozen, grounds_of, result_of
from app.records.publication.grounds import Grounds
from app.records.publication.live import reviewed_grounds
from app.records.roles import Actor
from app.records.tables.publication import FrozenInventory

_VERSION = re.compile(r"(live-)?([0-9]{1,9})")


@dataclass(frozen=True, slots=True, kw_only=True)
class InventoryComparison:
    before: Message
    after: Message
    explained: Recalculation
    site_names: dict[str, str]
    cautions: list[Message]
    """Of a side that was frozen under rules which have since been corrected."""


def version_choices(db: Transaction, actor: Actor) -> list[tuple[str, Message]]:
    """Every key that `compare_inventories` takes, with its label."""
    frozen = db.scalars(frozen_inventories(actor)).all()
    return [
        *((str(each.id), frozen_label(each)) for each in frozen),
        *((f"live-{year}", _live_label(year)) for year in reversed(inventory_years(db))),
    ]


def compare_inventories(
    db: Transaction, actor: Actor, *, before: str, after: str
) -> InventoryComparison:
    """Each side is a frozen inventory's id, such as `12`, or a year as it stands: `live-2019`."""
    require(actor, Permission.PUBLISH)
    first_label, first, first_result = _version(db, actor, before, field="before")
    last_label, last, last_result = _version(db, actor, after, field="after")
    frozen = (
        get_frozen(db, actor, int(x)) for x in dict.fromkeys((before, after)) if x.isdecimal()
    )
    return InventoryComparison(
        cautions=rules_cautions(db, *frozen),
        before=first_label,
        after=last_label,
        explained=explain_recalculation(
            first.snapshot, last.snapshot, before_result=first_result, after_result=last_result
        ),
        site_names={key: site.name for key, site in (first.sites | last.sites).items()},
    )


def frozen_label(frozen: FrozenInventory) -> Message:
    return msg("{year}: {name}", year=frozen.year, name=frozen.name)


def _live_label(year: int) -> Message:
    return msg("{year} as it stands today", year=year)


def _version(
    db: Transaction, actor: Actor, key: str, *, field: str
) -> tuple[Message, Grounds, Inventory | None]:
    match = _VERSION.fullmatch(key)
    if match is None or (match[1] and int(match[2]) not in YEARS):
        raise InputError(msg("Choose a frozen inventory, or a year as it stands."), field=field)
    if match[1]:
        return _live_label(int(match[2])), reviewed_grounds(db, int(match[2])), None
    frozen = get_frozen(db, actor, int(key))
    return frozen_label(frozen), grounds_of(db, frozen), result_of(frozen)
