"""Keep a site's action plan. It is reached through a declaration, whose readers may read it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import bindparam, select

from app.domain.declarations.actions import PlannedAction
from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.audit.log import record_about
from app.records.database import Transaction
from app.records.declarations.lookup import get_declaration
from app.records.errors import ConflictError, or_not_found
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration, SiteAction
from app.records.tables.transfers import sold_since

MOST_ACTIONS = 100
_ACTIONS = select(SiteAction).where(
    SiteAction.facility_id == bindparam("facility_id"), ~sold_since(SiteAction)
)


def list_actions(db: Transaction, declaration: Declaration) -> list[SiteAction]:
    """Those that bear on its year, the soonest first. A former operator's are its own."""
    year = declaration.year
    found = db.scalars(_ACTIONS, {"facility_id": declaration.facility_id, "year": year})
    rows = (row for row in found if row.action.bears_on(year))
    return sorted(rows, key=lambda row: (row.action.due_on, row.id))


def actions_of(db: Transaction, declaration: Declaration) -> tuple[PlannedAction, ...]:
    """The plan as it stands today. A signed revision holds it as it stood then."""
    return tuple(row.action for row in list_actions(db, declaration))


def sign_actions(db: Transaction, declaration: Declaration) -> tuple[PlannedAction, ...]:
    rows = list_actions(db, declaration)
    for row in rows:
        row.is_signed = True
    return tuple(row.action for row in rows)


def get_action(db: Transaction, declaration: Declaration, action_id: int) -> SiteAction:
    return or_not_found(
        next((row for row in list_actions(db, declaration) if row.id == action_id), None)
    )


def add_actions(
    db: Transaction, actor: Actor, declaration_id: int, actions: Sequence[PlannedAction]
) -> None:
    """One that the plan holds already is not added again, as after a double click."""
    declaration = _to_change(db, actor, declaration_id)
    held = actions_of(db, declaration)
    new = [each for each in actions if each not in held]
    if len(held) + len(new) > MOST_ACTIONS:
        raise InputError(msg("A plan holds at most {most} actions. Group some.", most=MOST_ACTIONS))
    facility_id = declaration.facility_id
    db.add_all(SiteAction(facility_id=facility_id, year=each.year, action=each) for each in new)
    if new:
        _note_change(db, actor, declaration)


def change_action(
    db: Transaction,
    actor: Actor,
    declaration_id: int,
    action_id: int,
    *,
    description: str,
    due_on: date,
    cut_g: int | None,
    done_on: date | None,
    given_up: str | None,
) -> None:
    declaration = _to_change(db, actor, declaration_id)
    row = get_action(db, declaration, action_id)
    if done_on and done_on > db.today:
        problem = msg("This day has not come yet. Leave it blank until the action is done.")
        raise InputError(problem, field="done_on")
    if done_on and given_up:
        problem = msg("An action is either done or given up. Clear one of the two.")
        raise InputError(problem, field="given_up")
    before = row.action
    first_due_on = before.first_due_on or (before.due_on if row.is_signed else None)
    row.action = replace(
        before,
        description=description,
        due_on=due_on,
        first_due_on=None if first_due_on == due_on else first_due_on,
        cut_g=cut_g,
        done_on=done_on,
        given_up=given_up,
        given_up_on=(before.given_up_on or db.today) if given_up else None,
    )
    if row.action != before:
        _note_change(db, actor, declaration)


def remove_action(db: Transaction, actor: Actor, declaration_id: int, action_id: int) -> None:
    declaration = _to_change(db, actor, declaration_id)
    row = get_action(db, declaration, action_id)
    if row.is_signed:
        raise ConflictError(
            msg("This action was signed with a declaration. Say why it is given up instead.")
        )
    db.delete(row)
    _note_change(db, actor, declaration)


def _to_change(db: Transaction, actor: Actor, declaration_id: int) -> Declaration:
    return get_declaration(db, actor, declaration_id, Permission.PREPARE, to_change=True)


def _note_change(db: Transaction, actor: Actor, declaration: Declaration) -> None:
    # The next signature covers the plan, so the signer must have read it as it is now.
    if declaration.state.is_editable:
        declaration.version += 1
    record_about(db, Event.ACTION_PLAN_CHANGED, actor, declaration)
