"""The form for one balance. Each post saves it and works it out again, with or without a script."""

from functools import cache
from http import HTTPStatus

from fastapi import APIRouter, Response

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.sheets import SheetDefinition, sheets
from app.domain.checks.history import earlier_balances
from app.domain.declarations.entries import to_balance
from app.records.declarations.action_plans import list_actions
from app.records.declarations.drafts.balances import row_among, save_balance, stored_unit
from app.records.declarations.drafts.draft import (
    Draft,
    DraftPart,
    draft_rows,
    open_draft,
    read_draft,
)
from app.records.declarations.drafts.mending import offer
from app.records.declarations.drafts.narrative import asked_correction
from app.web.access import Preparer
from app.web.operator.balance_fields import UNANSWERED, BalanceFields, UnitChoice, read_unit_choice
from app.web.operator.balance_view import form_values, place_of
from app.web.operator.entry_words import entry_label
from app.web.operator.journey import draft_to_show, next_step
from app.web.operator.mending import mend_if_asked
from app.web.operator.shared_form import SharedForm, after_edit, changed_meanwhile, read_edit
from app.web.operator.worksheet_view import awaits_figures, unfilled_sheets
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/balances/{balance_id:int}")


@router.get("")
def show_balance(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part = draft.part(balance_id)
    shared = SharedForm(stored=part.row.entries.values)
    return _balance_page(visit, draft, part, shared, UnitChoice.of(part.row.unit))


@router.post("")
def save_balance_form(visit: Preparer, declaration_id: int, balance_id: int) -> Response:
    declaration = open_draft(visit.db, visit.actor, declaration_id)
    rows = draft_rows(visit.db, declaration)
    row = row_among(rows, balance_id)
    units = read_unit_choice(visit, lambda: stored_unit(row))
    continues = visit.typed("then") == "continue"
    typed = BalanceFields(units.read_in, visit.typed_language).read(visit.form)
    edit = read_edit(visit, typed)
    conflicts = save_balance(
        visit.db, visit.actor, declaration, row, edit=edit, unit=units.shown_in
    )
    draft = read_draft(visit.db, declaration, rows=rows)
    part = draft.part(balance_id)
    if not visit.is_live:
        for name in conflicts:
            visit.errors[name] = changed_meanwhile(entry_label(name))
        if units.asked:
            visit.errors["unit_change"] = UNANSWERED
        if done := mend_if_asked(visit, draft):
            return done
        if continues:
            for remark in part.assessed.errors:
                visit.errors.setdefault(place_of(remark.finding.field), remark.finding.message)
        if visit.errors:
            visit.status = HTTPStatus.UNPROCESSABLE_ENTITY
        elif continues:
            return visit.redirect(next_step(visit, draft))
    shared = after_edit(part.row.entries.values, typed, edit, conflicts, entry_label)
    return _balance_page(visit, draft, part, shared, units)


def _balance_page(
    visit: Visit, draft: Draft, part: DraftPart, shared: SharedForm, units: UnitChoice
) -> Response:
    balances = [each.assessed.balance for each in draft.parts]
    unfilled = unfilled_sheets(part)
    # A form that nobody has typed in yet is not greeted with errors.
    is_begun = (
        visit.form
        or part.assessed.balance.flows_g
        or shared.stored.keys() & {"I1", "emissions"}
        or part.worked.flows
        or part.worked.findings
    )
    remarks = (x for x in part.assessed.remarks if is_begun and not awaits_figures(x, unfilled))
    earlier = earlier_balances(balances, draft.context)[draft.parts.index(part)]
    worked = (*part.worked.flows, "worksheets") if unfilled else part.worked.flows
    return visit.page(
        "operator/balance_live.html" if visit.is_live else "operator/balance.html",
        **form_values(
            visit,
            part.assessed,
            shared,
            units,
            remarks=remarks,
            earlier=earlier,
            from_worksheets=worked,
        ),
        declaration=draft.declaration,
        correction=None if visit.is_live else asked_correction(visit.db, draft.declaration),
        part=part,
        position=draft.parts.index(part),
        planned=() if visit.is_live else list_actions(visit.db, draft.declaration),
        unfilled=unfilled,
        sheet_of=_sheet_of_each_flow(),
        typed_g=to_balance(part.row.entries.values).flows_g if worked else {},
        mend_offer=offer,
    )


@cache
def _sheet_of_each_flow() -> dict[Flow, SheetDefinition]:
    return {flow: sheet for sheet in reversed(sheets().values()) for flow in sheet.flows}
