"""An inspector enters the figures of a site that did not file, one activity at a time."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.domain.balance.balance import Balance, BalanceMethod
from app.domain.balance.flows import OUTPUTS, Flow
from app.domain.declarations.editing import Unread
from app.domain.declarations.entries import to_balance, to_entries
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.quantities import MassUnit
from app.domain.reference.plant_activities import find_plant_activity
from app.records.campaigns.deadlines import deadline_of
from app.records.review.activity_moves import under_activity
from app.records.review.entered_figures import (
    UnconfirmedError,
    doubts_about_first_year,
    doubts_about_revived,
    doubts_about_whole_site,
    enter_figures,
    standing_figures,
)
from app.web.access import Inspector
from app.web.forms import FormError, Serial, Text
from app.web.operator.activities import ActivityForm, activity_groups
from app.web.operator.balance_fields import BalanceFields
from app.web.visit import Visit

router = APIRouter(prefix="/sites/{facility_id:key}/years/{year:int}/figures")

Position = Annotated[int, Query(ge=0, le=1_000)]
"""Of the balance to correct. One past the last adds another."""


class FiguresForm(ActivityForm):
    number: Serial
    unit: MassUnit
    reason: Text = ""
    confirmed: str = ""
    remove: bool = False


@router.get("")
def show_figures_entry(
    visit: Inspector, facility_id: str, year: int, position: Position = 0
) -> Response:
    standing = standing_figures(visit.db, visit.actor, facility_id=facility_id, year=year)
    position = min(position, len(standing.balances))
    balance = next(iter(standing.balances[position:]), None)
    like = balance or standing.next_activity
    deadline = deadline_of(visit.db, facility_id=facility_id, year=year)
    return visit.page(
        "authority/figures.html",
        standing=standing,
        year=year,
        position=position,
        balance=balance or Balance(),
        fields=BalanceFields(MassUnit.KG, visit.typed_language),
        is_full=any(
            visit.typed(flow, balance and flow in balance.flows_g) for flow in (Flow.I2, *OUTPUTS)
        ),
        methods=BalanceMethod,
        groups=activity_groups(),
        current=like and find_plant_activity(like.snap, like.ied_activity, like.ied_variant),
        installation=like and like.installation,
        coming_deadline=deadline if deadline and visit.db.today <= deadline else None,
        warnings=visit.refusal.warnings if isinstance(visit.refusal, UnconfirmedError) else [],
    )


@router.post("")
def save_entered_figures(
    visit: Inspector, facility_id: str, year: int, position: Position = 0
) -> Response:
    with visit.attempt():
        standing = standing_figures(visit.db, visit.actor, facility_id=facility_id, year=year)
        balances = standing.balances
        form = visit.read(FiguresForm)
        former = next(iter(balances[position:]), Balance())
        typed = () if form.remove else (_typed_balance(visit, form, former),)
        entered = (*balances[:position], *typed, *balances[position + 1 :])
        idle = msg("The register shows this site as not in operation in {year}.", year=year)
        visit.require_meant(
            None if balances or standing.facility.runs_in(year) else idle,
            *doubts_about_first_year(visit.db, standing, year, entered),
            *doubts_about_whole_site(standing, entered),
            *doubts_about_revived(standing, position),
        )
        declaration = enter_figures(
            visit.db,
            visit.actor,
            facility_id=facility_id,
            year=year,
            number=form.number,
            balances=entered,
            reason=form.reason,
            confirmed=form.confirmed.split(),
        )
        return visit.go_to(
            "show_review",
            msg("The figures are entered, and count from now."),
            declaration_id=declaration.id,
        )
    return show_figures_entry(visit, facility_id, year, position)


def _typed_balance(visit: Visit, form: FiguresForm, former: Balance) -> Balance:
    typed = BalanceFields(form.unit, visit.typed_language).read(visit.form)
    if unread := {name: each.problem for name, each in typed.items() if isinstance(each, Unread)}:
        raise FormError(unread)
    merged = {**to_entries(former), **typed}
    balance = to_balance({name: entry for name, entry in merged.items() if entry is not None})
    if balance.stated_emissions_g is None and balance.flows_g.keys().isdisjoint(OUTPUTS):
        raise InputError(
            msg("Enter the total emissions, or the outputs of a full balance."), field="emissions"
        )
    # An imported balance may have codes that no choice stands for, or none. It can keep them.
    if not form.activity and former != Balance():
        return replace(balance, installation=form.installation)
    return under_activity(balance, form.chosen, form.installation)
