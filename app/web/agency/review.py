"""The review before freezing: what is missing, what is in doubt, and what is done about each."""

from decimal import Decimal
from typing import Any

from fastapi import APIRouter, Response
from pydantic import BaseModel, create_model
from starlette.datastructures import FormData

from app.domain.errors import InputError
from app.domain.inventory.planning.editing import open_gaps
from app.domain.inventory.thresholds import (
    DEFAULT_DOUBT_THRESHOLDS,
    DOUBT_SETTINGS,
    DoubtThresholds,
)
from app.domain.messages import msg
from app.records.inventories.compiling import compile_years
from app.records.inventories.options import set_thresholds, thresholds_for
from app.records.inventories.plans import plan_in_use
from app.records.inventories.review import AnswerClashError, GivenAnswer, accept_gaps, answer_doubts
from app.records.publication.live import population_notice
from app.web.access import Compiler
from app.web.agency.layout import inventory_page, known_year
from app.web.agency.links import LiveLinks
from app.web.forms import FormError, Line, Model, Text, TypedNumber, changes_saved
from app.web.visit import Visit

router = APIRouter(prefix="/inventory/{year:int}/review")


class AnswerForm(BaseModel):
    figures: Line = ""
    reason: Text = ""
    was: Text = ""
    """The answer that the page showed, so that an untouched one is left as it is now."""


class GapsForm(BaseModel):
    codes: list[Line] = []
    reason: Text = ""


_FIELDS: dict[str, Any] = dict.fromkeys(DOUBT_SETTINGS, (TypedNumber, ...))
ThresholdsForm = create_model("DoubtThresholdsForm", **_FIELDS)


@router.get("")
def show_inventory_review(visit: Compiler, year: int) -> Response:
    compiled = compile_years(visit.db, visit.actor, years=[known_year(year)])
    if (inventory := compiled.inventories.get(year)) is None:
        return visit.go_to("show_inventory")
    kept = plan_in_use(visit.db)
    return inventory_page(
        visit,
        "agency/review.html",
        year=year,
        inventory=inventory,
        open_gaps=open_gaps(inventory),
        no_population=population_notice(visit.db),
        kept=kept,
        links=LiveLinks(visit.url, year, kept.key),
    )


@router.post("/answers")
def save_doubt_answers(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        answers = [
            GivenAnswer(key=key, **read_answer(visit, AnswerForm, key).model_dump())
            for key in changed_answers(visit)
        ]
        try:
            answer_doubts(visit.db, visit.actor, year=known_year(year), answers=answers)
        except AnswerClashError as clash:
            # The page now shows theirs, so a second save replaces it knowingly.
            visit.form = FormData({**visit.form, f"was-{clash.key}": clash.theirs})
            raise
        return visit.go_to("show_inventory_review", changes_saved(len(answers)))
    return show_inventory_review(visit, year)


def changed_answers(visit: Visit) -> list[str]:
    """What the names of their fields end in."""
    names = (name.removeprefix("reason-") for name in visit.form if name.startswith("reason-"))
    return [x for x in names if visit.text(f"reason-{x}").split() != visit.text(f"was-{x}").split()]


def read_answer(visit: Visit, model: type[Model], name: str) -> Model:
    """Any fault is shown at the answer's box."""
    try:
        return visit.read(model, row=name)
    except FormError as error:
        raise InputError(error.message, field=f"reason-{name}") from error


@router.post("/gaps")
def accept_plan_gaps(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        choice = visit.read(GapsForm).model_dump()
        key = accept_gaps(visit.db, visit.actor, years=[known_year(year)], **choice)
        return visit.go_to(
            "show_inventory_review", msg("The plan “{plan}” now accepts the gap.", plan=key)
        )
    return show_inventory_review(visit, year)


@router.get("/thresholds")
def show_doubt_thresholds(visit: Compiler, year: int) -> Response:
    return inventory_page(
        visit,
        "agency/doubt_thresholds.html",
        year=year,
        settings=DOUBT_SETTINGS,
        current=thresholds_for(visit.db, known_year(year)),
        defaults=DEFAULT_DOUBT_THRESHOLDS,
    )


@router.post("/thresholds")
def save_doubt_thresholds(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        typed: dict[str, Decimal] = visit.read(ThresholdsForm).model_dump()
        thresholds = DoubtThresholds(**typed)
        set_thresholds(visit.db, visit.actor, year=known_year(year), thresholds=thresholds)
        return visit.go_to("show_inventory_review", msg("The thresholds are saved."))
    return show_doubt_thresholds(visit, year)
