"""The wood-coating scenarios that the agency has saved, beside the published one."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.inventory.scenarios.projection import project
from app.domain.inventory.scenarios.scenario import Scenario, french_scenario
from app.domain.messages import Message, msg
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.errors import ConflictError, or_not_found
from app.records.inventories.changes import begin_change
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.scenarios import SavedScenario

PUBLISHED_ID = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class NamedScenario:
    id: int
    name: str | Message
    scenario: Scenario
    version: int = 0
    saved_at: datetime | None = None

    @property
    def is_published(self) -> bool:
        return self.id == PUBLISHED_ID


def list_scenarios(db: Transaction) -> list[NamedScenario]:
    saved = db.scalars(select(SavedScenario).order_by(SavedScenario.name))
    return [_published(), *map(_named, saved)]


def get_scenario(db: Transaction, scenario_id: int) -> NamedScenario:
    return _published() if scenario_id == PUBLISHED_ID else _named(_row(db, scenario_id))


def add_scenario(db: Transaction, actor: Actor | None, *, name: str, scenario: Scenario) -> int:
    begin_change(db, actor)
    _check(db, name, scenario, own_id=PUBLISHED_ID)
    db.add(row := SavedScenario(name=name, scenario=scenario, version=1, saved_at=db.now))
    db.flush()
    record(db, Event.SCENARIO_CHANGED, actor, scenario=name, change="added")
    return row.id


def save_scenario(
    db: Transaction,
    actor: Actor | None,
    scenario_id: int,
    *,
    name: str,
    scenario: Scenario,
    version: int,
) -> None:
    begin_change(db, actor)
    row = db.get(SavedScenario, scenario_id, populate_existing=True)
    if row is not None and (row.name, row.scenario) == (name, scenario):
        return
    if row is None or row.version != version:
        raise ConflictError(
            msg(
                "Someone has changed this scenario since you opened it. "
                "To keep your figures, save them as a new scenario."
            )
        )
    _check(db, name, scenario, own_id=row.id)
    row.name, row.scenario, row.version, row.saved_at = name, scenario, version + 1, db.now
    record(db, Event.SCENARIO_CHANGED, actor, scenario=name, change="edited")


def remove_scenario(db: Transaction, actor: Actor | None, scenario_id: int) -> None:
    begin_change(db, actor)
    db.delete(row := _row(db, scenario_id))
    record(db, Event.SCENARIO_CHANGED, actor, scenario=row.name, change="removed")


def _check(db: Transaction, name: str, scenario: Scenario, *, own_id: int) -> None:
    project(scenario)
    if db.scalar(select(SavedScenario.id).filter_by(name=name)) not in (None, own_id):
        raise InputError(
            msg("There is already a scenario called “{name}”. Choose another name.", name=name),
            field="name",
        )


def _row(db: Transaction, scenario_id: int) -> SavedScenario:
    return or_not_found(db.get(SavedScenario, scenario_id))


def _published() -> NamedScenario:
    name = msg("France, current legislation (EGTEI)")
    return NamedScenario(id=PUBLISHED_ID, name=name, scenario=french_scenario())


def _named(row: SavedScenario) -> NamedScenario:
    return NamedScenario(
        id=row.id, name=row.name, scenario=row.scenario, version=row.version, saved_at=row.saved_at
    )
