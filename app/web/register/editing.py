"""Add a site, correct its details, close it, and record a change of operator."""

from collections.abc import Callable
from datetime import date
from operator import gt, lt

from fastapi import APIRouter, Response
from pydantic import BaseModel, Json, TypeAdapter

from app.domain.campaigns.slips import doubt_about_coming_year, doubt_about_idle_years
from app.domain.company_numbers import COLUMNS
from app.domain.facility import SiteDetails
from app.domain.messages import msg
from app.records.facilities.areas import area_choices
from app.records.facilities.register import (
    EditConflictError,
    add_facility,
    close_facility,
    doubt_about_twin,
    edit_facility,
    reopen_facility,
    site_to_keep,
    years_with_emissions,
)
from app.records.facilities.transfers import Handover, transfer_facility, undo_transfer
from app.records.policy import Permission
from app.web.access import RegisterKeeper
from app.web.forms import Line, Text, TypedDay, Year
from app.web.register.fields import Code, CompanyNumberForm, DetailsForm, Name
from app.web.visit import Visit

router = APIRouter()

_DETAILS_JSON = TypeAdapter(SiteDetails)


class NewSiteForm(DetailsForm):
    facility_id: Code


class EditForm(DetailsForm):
    seen: Json[SiteDetails]
    """The details as the page first showed them."""


class ClosureForm(BaseModel):
    closed_on: TypedDay
    reason: Text = ""


@router.get("/register/new")
def show_new_site(visit: RegisterKeeper) -> Response:
    return visit.page("register/new.html", areas=_areas(visit))


@router.post("/register/new")
def add_site(visit: RegisterKeeper) -> Response:
    with visit.attempt():
        form = visit.read(NewSiteForm)
        site = add_facility(
            visit.db, visit.actor, form.facility_id, form.details(visit.installation.profile)
        )
        visit.require_meant(doubt_about_twin(visit.db, site))
        return visit.go_to(
            "show_site",
            msg("The site is in the register. Appoint its operator under Team."),
            facility_id=form.facility_id,
        )
    return show_new_site(visit)


@router.get("/sites/{facility_id:key}/edit")
def show_site_details(visit: RegisterKeeper, facility_id: str) -> Response:
    standing = site_to_keep(visit.db, visit.actor, facility_id)
    if isinstance(visit.refusal, EditConflictError):
        seen: object = _DETAILS_JSON.dump_json(visit.refusal.seen).decode()
    else:
        seen = visit.typed("seen", _DETAILS_JSON.dump_json(standing.details).decode())
    return visit.page("register/edit.html", standing=standing, seen=seen, areas=_areas(visit))


@router.post("/sites/{facility_id:key}/edit")
def save_site_details(visit: RegisterKeeper, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(EditForm)
        edit_facility(
            visit.db,
            visit.actor,
            facility_id,
            seen=form.seen,
            wanted=form.details(visit.installation.profile),
        )
        if form.opened_on and form.opened_on != form.seen.opened_on:
            _require_meant_day(visit, facility_id, form.opened_on, is_idle=lt)
        return visit.go_to("show_site", msg("The details are saved."))
    return show_site_details(visit, facility_id)


@router.get("/sites/{facility_id:key}/closure")
def show_closure(visit: RegisterKeeper, facility_id: str) -> Response:
    standing = site_to_keep(visit.db, visit.actor, facility_id)
    return visit.page("register/closure.html", standing=standing)


@router.post("/sites/{facility_id:key}/closure")
def close_site(visit: RegisterKeeper, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(ClosureForm)
        close_facility(
            visit.db, visit.actor, facility_id, closed_on=form.closed_on, reason=form.reason
        )
        _require_meant_day(visit, facility_id, form.closed_on, is_idle=gt)
        return visit.go_to("show_site", msg("The closure is recorded."))
    return show_closure(visit, facility_id)


@router.post("/sites/{facility_id:key}/closure/undo")
def reopen_site(visit: RegisterKeeper, facility_id: str) -> Response:
    reopen_facility(visit.db, visit.actor, facility_id)
    return visit.go_to("show_site", msg("The site is open again."))


def _require_meant_day(
    visit: Visit, facility_id: str, day: date, *, is_idle: Callable[[int, int], bool]
) -> None:
    """A wrong opening or closure takes the site off the lists of those that are missed."""
    filed = years_with_emissions(visit.db, facility_id)
    visit.require_meant(
        doubt_about_coming_year(day.year, visit.db.today),
        doubt_about_idle_years([year for year in filed if is_idle(year, day.year)]),
    )


def _areas(visit: Visit) -> list[tuple[str, str]]:
    return area_choices(visit.db, (visit.actor, Permission.EDIT_REGISTER))


class TransferForm(CompanyNumberForm):
    transferred_on: TypedDay
    first_year: Year
    site_name: Name
    company: Name
    name: Line
    email: Name
    passes_drafts: bool = False


class UndoForm(BaseModel):
    undone_year: Year


@router.get("/sites/{facility_id:key}/transfer")
def show_transfer(visit: RegisterKeeper, facility_id: str) -> Response:
    standing = site_to_keep(visit.db, visit.actor, facility_id)
    return visit.page("register/transfer.html", standing=standing)


@router.post("/sites/{facility_id:key}/transfer")
def transfer_site(visit: RegisterKeeper, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(TransferForm)
        number = form.number(visit.installation.profile)
        handover = Handover(**form.model_dump(exclude=set(COLUMNS)), siret=number)
        transfer_facility(visit.db, visit.actor, facility_id, handover)
        return visit.go_to(
            "show_site",
            msg(
                "The site is transferred. The new operator files from {year}.",
                year=handover.first_year,
            ),
        )
    return show_transfer(visit, facility_id)


@router.post("/sites/{facility_id:key}/transfer/undo")
def undo_site_transfer(visit: RegisterKeeper, facility_id: str) -> Response:
    with visit.attempt():
        first_year = visit.read(UndoForm).undone_year
        undo_transfer(visit.db, visit.actor, facility_id, first_year=first_year)
        return visit.go_to("show_site", msg("The transfer is undone."))
    return show_transfer(visit, facility_id)
