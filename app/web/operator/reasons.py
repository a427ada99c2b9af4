"""A reason for each cause of warnings."""

import re
from collections.abc import Mapping
from functools import partial
from http import HTTPStatus

from fastapi import APIRouter, Response

from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.causes import says_something
from app.domain.checks.codes import finding_title
from app.domain.declarations.assessment import Question, for_same_cause
from app.domain.declarations.editing import Entry, Unread
from app.domain.messages import Message, msg
from app.records.declarations.drafts.draft import Draft, open_draft, read_draft, save_reasons
from app.records.declarations.drafts.mending import offer
from app.serving.refusals import too_long
from app.web.access import Preparer
from app.web.forms import LONGEST_TEXT
from app.web.operator.journey import draft_to_show, next_step
from app.web.operator.mending import mend_if_asked
from app.web.operator.shared_form import SharedForm, after_edit, changed_meanwhile, read_edit
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/reasons")

_REMARK_KEY = re.compile(r"[0-9a-f]{12}-[0-9a-f]{12}")
_SAY_MORE = msg("Say in a few words why the figures are right. The inspector reads this.")


@router.get("")
def show_reasons(visit: Preparer, declaration_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    return _reasons_page(visit, draft, SharedForm(stored=draft.declaration.reasons.values))


@router.post("")
def save_reasons_form(visit: Preparer, declaration_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    draft, stored = read_draft(visit.db, declaration), declaration.reasons.values
    # Keys of warnings that have just lapsed are saved too, so that their words are not lost.
    typed = {key: _read(visit, key, stored) for key in visit.form if _REMARK_KEY.fullmatch(key)}
    fields = {
        remark.key: next((x.key for x in question.remarks if x.key in typed), remark.key)
        for question in draft.assessment.questions()
        for remark in question.remarks
    }
    given = for_same_cause(draft.assessment, stored, typed, rewording=True)
    edit = read_edit(visit, given, group_of=lambda key: fields.get(key, key))
    conflicts = save_reasons(visit.db, visit.actor, declaration, edit)
    if not visit.is_live:
        draft = read_draft(visit.db, declaration)
        for key in conflicts.keys() & typed.keys():
            visit.errors[key] = changed_meanwhile(_reason_label(draft, key))
        if done := mend_if_asked(visit, draft):
            return done
        for question in draft.assessment.questions():
            if not question.is_answered:
                entry = declaration.reasons.values.get(
                    key := question.key_in(declaration.reasons.values)
                )
                problem = entry.problem if isinstance(entry, Unread) else None
                visit.errors[key] = problem or msg("Give a reason, or correct the figure.")
        if not visit.errors:
            return visit.redirect(next_step(visit, draft))
        visit.status = HTTPStatus.UNPROCESSABLE_ENTITY
    label_of = partial(_reason_label, draft)
    shared = after_edit(declaration.reasons.values, typed, edit, conflicts, label_of)
    return _reasons_page(visit, draft, shared)


def _reason_label(draft: Draft, key: str) -> Message:
    for remark in draft.assessment.warnings:
        if remark.key == key:
            return msg("The reason for “{warning}”", warning=finding_title(remark.finding.code))
    return msg("Reason")


def _read(visit: Visit, key: str, stored: Mapping[str, Entry]) -> Entry | None:
    """The usual reason that was chosen, then the person's own words."""
    parts = (visit.text(name) for name in (f"{key}-usual", key))
    text = " ".join(filter(None, parts))
    if len(text) > LONGEST_TEXT:
        return Unread(text[: 4 * LONGEST_TEXT], too_long(LONGEST_TEXT))
    # One that was accepted before, or by the API, stays a reason.
    if text and text != stored.get(key) and not says_something(text):
        return Unread(text, _SAY_MORE)
    return text or None


def _reasons_page(visit: Visit, draft: Draft, shared: SharedForm) -> Response:
    stored = draft.declaration.reasons.values
    current = {remark.key for remark in draft.assessment.warnings}

    def lapsed_reason(question: Question) -> Entry | None:
        subjects = tuple(remark.subject for remark in question.remarks)
        earlier = (
            entry
            for key, entry in reversed(stored.items())
            if key.startswith(subjects) and key not in current
        )
        return None if question.key_in(stored) in stored else next(earlier, None)

    def choice_and_words(question: Question | None, key: str) -> tuple[str, str]:
        entry = shared.shown(key) or ""
        text = entry.text if isinstance(entry, Unread) else entry
        usual = map(visit.wording.text, question.usual_reasons if question else ())
        chosen = next((each for each in usual if f"{text} ".startswith(f"{each} ")), "")
        return chosen, text.removeprefix(chosen).lstrip()

    asked = draft.assessment.questions()
    return visit.page(
        "operator/reasons_live.html" if visit.is_live else "operator/reasons.html",
        declaration=draft.declaration,
        draft=draft,
        shared=shared,
        questions=asked,
        question_of={remark.key: each for each in asked for remark in each.remarks},
        lapsed_reason=lapsed_reason,
        choice_and_words=choice_and_words,
        cell_of=CellAddress.of,
        mend_offer=offer,
    )
