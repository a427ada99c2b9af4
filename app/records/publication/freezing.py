"""Freeze a year's inventory with all that it rests on."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.inventory.account import FigureTally
from app.domain.inventory.rules import RULES_VERSION
from app.domain.inventory.statistics import check_year
from app.domain.messages import msg
from app.records.audit.log import record
from app.records.bulk_inserts import insert_rows
from app.records.database import Lock, Transaction
from app.records.declarations.revisions.writing import hash_content
from app.records.policy import Permission, require
from app.records.publication.grounds import Grounds, UsedBalance, UsedRevision
from app.records.publication.live import reviewed_grounds
from app.records.publication.sealing import LIBRARY_JSON, RESULT_JSON, TERMS_JSON, frozen_hash
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.publication import FrozenInventory, FrozenLibrary, FrozenRevision


@dataclass(frozen=True, slots=True, kw_only=True)
class WrittenYear:
    """A compiled year as it will be stored, before it has a name."""

    year: int
    emissions_t: float
    complete: bool
    tally: FigureTally
    library_json: str
    terms_json: str
    result_json: str
    revisions: Sequence[UsedRevision]
    balances: Sequence[UsedBalance]

    def sealed(self, *, name: str, note: str | None, at: datetime, by: str) -> FrozenInventory:
        frozen = FrozenInventory(
            year=self.year,
            name=name,
            note=note,
            frozen_at=at,
            frozen_by=by,
            emissions_t=self.emissions_t,
            complete=self.complete,
            tally=self.tally,
            rules_version=RULES_VERSION,
            library_sha256=hash_content(self.library_json),
            terms_json=self.terms_json,
            result_json=self.result_json,
        )
        frozen.hash = frozen_hash(
            frozen, library_json=self.library_json, revisions=self.revisions, balances=self.balances
        )
        return frozen


def freeze_inventory(
    db: Transaction, actor: Actor, *, year: int, name: str, note: str | None = None
) -> FrozenInventory:
    """One that is incomplete or in doubt may be frozen, and says so. One with no figure may not."""
    require(actor, Permission.PUBLISH)
    check_year(year)
    # The plan, statistics, factors and options change under this lock too.
    db.hold(Lock.PUBLICATION)
    name = free_name(db, year, name)
    if (written := written_year(reviewed_grounds(db, year))) is None:
        raise InputError(
            msg(
                "The inventory for {year} has no figure yet. "
                "Enter its statistics, or wait for approved declarations.",
                year=year,
            ),
            field="year",
        )
    frozen = written.sealed(name=name, note=(note or "").strip() or None, at=db.now, by=actor.name)
    store_frozen(db, frozen, library_json=written.library_json)
    store_revisions(db, frozen.id, written.revisions)
    record(db, Event.INVENTORY_FROZEN, actor, year=year, frozen=frozen.id, hash=frozen.hash)
    return frozen


def written_year(grounds: Grounds) -> WrittenYear | None:
    """`None` if it has no figure."""
    inventory = grounds.snapshot.compile()
    if inventory.total.emissions_t is None:
        return None
    return WrittenYear(
        year=inventory.year,
        emissions_t=float(inventory.total.emissions_t),
        complete=inventory.total.complete,
        tally=inventory.total.tally,
        library_json=LIBRARY_JSON.dump_json(grounds.library).decode(),
        terms_json=TERMS_JSON.dump_json(grounds.terms).decode(),
        result_json=RESULT_JSON.dump_json(inventory).decode(),
        revisions=grounds.revisions,
        balances=grounds.balances,
    )


def store_frozen(db: Transaction, frozen: FrozenInventory, *, library_json: str) -> None:
    sha256 = frozen.library_sha256
    if db.scalar(select(FrozenLibrary.sha256).filter_by(sha256=sha256)) is None:
        db.add(FrozenLibrary(sha256=sha256, content_json=library_json))
        db.flush()
    db.add(frozen)
    db.flush()


def store_revisions(db: Transaction, frozen_id: int, revisions: Sequence[UsedRevision]) -> None:
    insert_rows(db, FrozenRevision, [row._asdict() for row in revisions], frozen_id=frozen_id)


def free_name(db: Transaction, year: int, name: str) -> str:
    """Being unique, it also keeps a second click from freezing twice."""
    if not (name := " ".join(name.split())):
        raise InputError(msg("Give the frozen inventory a name."), field="name")
    if db.scalar(select(FrozenInventory.id).filter_by(year=year, name=name)):
        raise InputError(
            msg(
                "{year} already has a frozen inventory called “{name}”. Choose another name.",
                year=year,
                name=name,
            ),
            field="name",
        )
    return name
