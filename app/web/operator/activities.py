"""Choose what a balance is for, in plain words."""

from itertools import groupby

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.reference.plant_activities import (
    PlantActivity,
    find_plant_activity,
    plant_activities,
)
from app.records.declarations.drafts.balances import add_balance, change_activity, remove_balance
from app.records.declarations.drafts.draft import open_draft
from app.web.access import Preparer
from app.web.forms import Line, Serial
from app.web.operator.journey import draft_to_show
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/balances")


class RemovalForm(BaseModel):
    version: Serial | None = None


class ActivityForm(BaseModel):
    activity: str = ""
    installation: Line = ""

    @property
    def chosen(self) -> PlantActivity:
        if self.activity not in plant_activities():
            raise InputError(msg("Choose what the plant does."), field="activity")
        return plant_activities()[self.activity]


def activity_groups() -> list[tuple[Message, list[PlantActivity]]]:
    grouped = groupby(plant_activities().values(), key=lambda activity: activity.group)
    return [(group, list(activities)) for group, activities in grouped]


@router.get("/new")
def show_new_activity(visit: Preparer, declaration_id: int) -> Response:
    return _activity_page(visit, declaration_id, None)


@router.post("/new")
def add_activity(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        declaration = open_draft(visit.db, visit.actor, declaration_id)
        form = visit.read(ActivityForm)
        row = add_balance(
            visit.db, visit.actor, declaration, activity=form.chosen, installation=form.installation
        )
        return visit.go_to("show_balance", balance_id=row.id)
    return _activity_page(visit, declaration_id, None)


@router.get("/{balance_id:int}/activity")
def show_activity(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    return _activity_page(visit, declaration_id, balance_id)


@router.post("/{balance_id:int}/activity")
def save_activity(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    with visit.attempt():
        declaration = open_draft(visit.db, visit.actor, declaration_id)
        form = visit.read(ActivityForm)
        change_activity(
            visit.db,
            visit.actor,
            declaration,
            balance_id,
            activity=form.chosen,
            installation=form.installation,
        )
        return visit.go_to("show_balance")
    return _activity_page(visit, declaration_id, balance_id)


@router.get("/{balance_id:int}/remove")
def show_activity_removal(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part = draft.part(balance_id)
    return visit.page("operator/remove_activity.html", declaration=draft.declaration, part=part)


@router.post("/{balance_id:int}/remove")
def remove_activity(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    with visit.attempt():
        version = visit.read(RemovalForm).version
        remove_balance(visit.db, visit.actor, declaration, balance_id, version=version)
        return visit.go_to("show_declaration", msg("The activity is removed."))
    return show_activity_removal(visit, declaration_id, balance_id)


def _activity_page(visit: Visit, declaration_id: int, balance_id: int | None) -> Response:
    draft = draft_to_show(visit, declaration_id)
    balance = None if balance_id is None else draft.part(balance_id).assessed.balance
    return visit.page(
        "operator/activity.html",
        declaration=draft.declaration,
        groups=activity_groups(),
        balance=balance,
        current=balance
        and find_plant_activity(balance.snap, balance.ied_activity, balance.ied_variant),
    )
