"""The action plan: the site keeps it, and the authority reads it."""

from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.domain.declarations.actions import PlannedAction
from app.domain.messages import msg
from app.domain.quantities import GRAMS_PER_KG, LARGEST_QUANTITY_G, MassUnit, to_grams
from app.records.declarations.action_plans import (
    add_actions,
    change_action,
    get_action,
    list_actions,
    remove_action,
)
from app.records.declarations.lookup import get_declaration, holds_on
from app.records.policy import Permission
from app.web.access import DeclarationReader, Preparer
from app.web.forms import Text, TypedDay, TypedNumber
from app.web.operator.journey import find_draft

router = APIRouter(prefix="/declarations/{declaration_id:int}/actions")


_SAVED = msg("The action plan is saved.")


class ActionForm(BaseModel):
    description: Text
    due_on: TypedDay
    cut_kg: Annotated[TypedNumber, Field(ge=0, le=LARGEST_QUANTITY_G // GRAMS_PER_KG)] | None = None
    done_on: TypedDay | None = None
    given_up: Text | None = None

    @property
    def cut_g(self) -> int | None:
        return None if self.cut_kg is None else to_grams(self.cut_kg, MassUnit.KG)


@router.get("")
def show_action_plan(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    actions = list_actions(db, declaration)
    may_change = holds_on(db, actor, declaration, Permission.PREPARE)
    draft = find_draft(visit, declaration_id) if may_change and actions else None
    return visit.page(
        "operator/action_plan.html",
        declaration=declaration,
        actions=actions,
        may_change=may_change,
        emitted_g=draft.assessment.emissions_g if draft else None,
    )


@router.post("")
def add_planned_action(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
        form = visit.read(ActionForm)
        action = PlannedAction(
            year=declaration.year,
            about=msg("The whole site"),
            description=form.description,
            due_on=form.due_on,
            cut_g=form.cut_g,
        )
        add_actions(visit.db, visit.actor, declaration_id, [action])
        return visit.go_to("show_action_plan", _SAVED)
    return show_action_plan(visit, declaration_id)


@router.get("/{action_id:int}")
def show_planned_action(visit: Preparer, declaration_id: int, action_id: int) -> Response:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    row = get_action(visit.db, declaration, action_id)
    return visit.page("operator/planned_action.html", declaration=declaration, row=row)


@router.post("/{action_id:int}")
def change_planned_action(visit: Preparer, declaration_id: int, action_id: int) -> Response:
    with visit.attempt():
        form = visit.read(ActionForm)
        change_action(
            visit.db,
            visit.actor,
            declaration_id,
            action_id,
            description=form.description,
            due_on=form.due_on,
            cut_g=form.cut_g,
            done_on=form.done_on,
            given_up=form.given_up,
        )
        return visit.go_to("show_action_plan", _SAVED)
    return show_planned_action(visit, declaration_id, action_id)


@router.post("/{action_id:int}/remove")
def remove_planned_action(visit: Preparer, declaration_id: int, action_id: int) -> Response:
    with visit.attempt():
        remove_action(visit.db, visit.actor, declaration_id, action_id)
        return visit.go_to("show_action_plan", _SAVED)
    return show_planned_action(visit, declaration_id, action_id)
