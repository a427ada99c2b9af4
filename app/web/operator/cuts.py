"""What must I cut? The kilograms over, and trials that leave the declaration as it is."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from fastapi import APIRouter, Response
from pydantic import create_model

from app.domain.balance.limits.trials import CAPTURE, LESS, OXIDISER
from app.domain.balance.limits.verdicts import Verdict
from app.domain.declarations.actions import PlannedAction
from app.domain.declarations.assessment import AssessedBalance, Assessment
from app.domain.declarations.cutting import CutTrial, cuts_of, run_trial, sources_of
from app.domain.declarations.rescreening import rescreen
from app.domain.messages import msg
from app.domain.quantities import GRAMS_PER_KG
from app.records.declarations.action_plans import add_actions
from app.records.declarations.context import check_context
from app.records.declarations.drafts.draft import read_draft
from app.records.declarations.lookup import get_declaration, latest_revision
from app.records.errors import NotFoundError
from app.records.policy import Permission
from app.records.tables.declarations import Declaration
from app.web.access import Preparer
from app.web.forms import TypedDay, TypedNumber
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/cuts/{position:int}")

_SMALLEST_STEP = Decimal("0.000001")


@dataclass(frozen=True, slots=True)
class _Subject:
    declaration: Declaration
    assessment: Assessment
    """The draft, or else what was filed, under today's rules and permits."""
    position: int
    differs_from_filed: bool = False

    @property
    def assessed(self) -> AssessedBalance:
        return self.assessment.balances[self.position]


@router.get("")
def show_cuts(visit: Preparer, declaration_id: int, position: int) -> Response:
    return _page(visit, _subject(visit, declaration_id, position), None)


@router.post("")
def try_cuts(visit: Preparer, declaration_id: int, position: int) -> Response:
    trial = None
    with visit.attempt():
        trial = _trial(visit, _subject(visit, declaration_id, position))
    return _page(visit, _subject(visit, declaration_id, position), trial)


@router.post("/plan")
def plan_cuts(visit: Preparer, declaration_id: int, position: int) -> Response:
    trial = None
    with visit.attempt():
        subject = _subject(visit, declaration_id, position)
        trial = _trial(visit, subject)
        days: dict[str, date] = _read(visit, [f"{x.name}_due" for x in trial.measures], TypedDay)
        actions = [
            PlannedAction(
                year=subject.declaration.year,
                about=subject.assessed.label,
                description=visit.wording.text(each.description),
                due_on=days[f"{each.name}_due"],
                cut_g=round(each.cut_g, -3) if each.cut_g >= GRAMS_PER_KG else None,
            )
            for each in trial.measures
        ]
        add_actions(visit.db, visit.actor, declaration_id, actions)
        return visit.go_to("show_action_plan", msg("The action plan is saved."))
    return _page(visit, _subject(visit, declaration_id, position), trial)


def _subject(visit: Visit, declaration_id: int, position: int) -> _Subject:
    db = visit.db
    declaration = get_declaration(db, visit.actor, declaration_id, Permission.PREPARE)
    if declaration.state.is_editable:
        filed = today = read_draft(db, declaration).assessment
    else:
        filed = latest_revision(db, declaration).content.assessment
        today = rescreen(filed, check_context(db, declaration))
    if position >= len(today.balances):
        raise NotFoundError
    then, now = filed.balances[position], today.balances[position]
    differs = (then.limits, then.standing) != (now.limits, now.standing)
    return _Subject(declaration, today, position, differs)


def _trial(visit: Visit, subject: _Subject) -> CutTrial:
    names = [*(each.field for each in sources_of(subject.assessed)), LESS, CAPTURE, OXIDISER]
    typed = _read(visit, names, TypedNumber | None, None)
    # A figure out of range is left as it is, to be refused at its field.
    figures = {
        name: number.quantize(_SMALLEST_STEP) if number.copy_abs() < 10**6 else number
        for name, number in typed.items()
        if number is not None
    }
    return run_trial(subject.assessment, subject.position, figures, year=subject.declaration.year)


def _read(visit: Visit, names: list[str], kind: Any, default: Any = ...) -> dict[str, Any]:
    """Fields whose names depend on the products and on the trial."""
    fields: dict[str, Any] = dict.fromkeys(names, (kind, default))
    return dict(visit.read(create_model("TrialForm", **fields)))


def _page(visit: Visit, subject: _Subject, trial: CutTrial | None) -> Response:
    assessed = subject.assessed
    return visit.page(
        "operator/cuts.html",
        declaration=subject.declaration,
        position=subject.position,
        differs_from_filed=subject.differs_from_filed,
        assessed=assessed,
        is_over=assessed.standing.verdict is Verdict.NOT_MET,
        cuts_of=cuts_of,
        sources=sources_of(assessed),
        trial=trial,
    )
