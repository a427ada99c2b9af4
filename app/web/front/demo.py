"""The demo's sign-in without a password, and where each stop lands, whatever was done before."""

from collections.abc import Callable
from dataclasses import replace

from fastapi import APIRouter, Depends, Request, Response
from pydantic import BaseModel
from sqlalchemy import select

from app.domain.balance.carry_over import carry_over
from app.domain.declarations.workflow import State
from app.domain.errors import RefusalError
from app.domain.inventory.plan import Method
from app.records.accounts.demo import demo_account
from app.records.campaigns.campaigns import list_campaigns
from app.records.database import Transaction
from app.records.declarations.drafts.draft import draft_rows, note_change
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.errors import NotFoundError, or_not_found
from app.records.inventories.plans import plan_in_use
from app.records.publication.frozen import frozen_inventories
from app.records.roles import Actor, Role
from app.records.submissions.lookup import submissions
from app.records.tables.accounts import Account
from app.records.tables.declarations import Declaration, DraftBalance
from app.serving.routes import Addresses
from app.web import tour
from app.web.access import Anyone
from app.web.account.admission import admit
from app.web.cookies import LANGUAGE, clear_cookie, read_cookie, set_cookie
from app.web.front.start import start_page
from app.web.navigation import local_path

_FIRST_SITE = "D00001"

Landing = tuple[str, bool]
"""An address, and whether the stop's task can be done there."""


def _require_demo(request: Request) -> None:
    if not tour.is_demo(request):
        raise NotFoundError


router = APIRouter(prefix="/demo", dependencies=[Depends(_require_demo)])


class RoleForm(BaseModel):
    role: Role


@router.get("")
def show_demo(visit: Anyone) -> Response:
    return start_page(visit)


@router.post("/sign-in")
def sign_in_to_demo(visit: Anyone, next: str = "") -> Response:
    with visit.attempt():
        account = demo_account(visit.db, visit.read(RoleForm).role)
        response = _admit(visit, account, next)
        clear_cookie(visit.request, response, tour.COOKIE)
        return response
    return start_page(visit)


@router.post("/stops/{key}")
def take_tour_stop(visit: Anyone, key: str) -> Response:
    stop = or_not_found(next((each for each in tour.STOPS if each.key == key), None))
    with visit.attempt():
        account = demo_account(visit.db, stop.role)
        address, has_task = LANDINGS[key](visit.db, account.actor, visit.url)
        response = _admit(visit, account, address)
        set_cookie(visit.request, response, tour.COOKIE, tour.TourPlace(stop, has_task).cookie)
        return response
    return start_page(visit)


@router.post("/leave-tour")
def leave_tour(visit: Anyone, next: str = "") -> Response:
    response = visit.redirect(local_path(next))
    clear_cookie(visit.request, response, tour.COOKIE)
    return response


def _admit(visit: Anyone, account: Account, address: str) -> Response:
    """The visitor keeps the language that they were reading, whatever the account's is."""
    response = admit(visit, visit.db, account, address)
    if read_cookie(visit.request, LANGUAGE) is None:
        set_cookie(visit.request, response, LANGUAGE, visit.wording.language)
    return response


def _campaign_year(db: Transaction) -> int:
    """The latest that has opened."""
    opened = (each.year for each in list_campaigns(db) if each.opens_on <= db.today)
    return next(opened, db.today.year - 1)


def _plan_to_file(db: Transaction, operator: Actor, url: Addresses) -> Landing:
    try:
        with db.begin_nested():
            draft = start_declaration(
                db, operator, facility_id=_FIRST_SITE, year=_campaign_year(db)
            )
    except RefusalError:
        return url("show_my_sites"), False
    if not draft.state.is_editable:
        return url("show_my_sites"), False
    if draft.nil_reason is None and (rows := draft_rows(db, draft)):
        _fill_in_purchases(db, operator, draft, rows[0])
        return url("show_balance", declaration_id=draft.id, balance_id=rows[0].id), True
    return url("show_declaration", declaration_id=draft.id), True


def _fill_in_purchases(
    db: Transaction, operator: Actor, draft: Declaration, row: DraftBalance
) -> None:
    """As last year's, to keep the stop short. A sheet that somebody has touched is left alone."""
    last_year = db.scalar(
        select(DraftBalance)
        .join(Declaration)
        .where(Declaration.facility_id == draft.facility_id, Declaration.year == draft.year - 1)
        .order_by(DraftBalance.id)
    )
    if last_year is None or row.worksheets != carry_over(last_year.worksheets):
        return
    products = tuple(
        replace(each, opening_stock=each.closing_stock) for each in last_year.worksheets.products
    )
    row.worksheets = replace(row.worksheets, products=products)
    note_change(db, operator, draft)


def _slip_to_catch(db: Transaction, inspector: Actor, url: Addresses) -> Landing:
    slip = db.scalar(
        select(Declaration.id)
        .where(Declaration.state == State.SUBMITTED)
        .where(Declaration.finding_codes.contains(" unit-slip "))
        .order_by(Declaration.facility_id)
    )
    return (url("show_review", declaration_id=slip), True) if slip else (url("show_queue"), False)


def _share_to_fill(db: Transaction, agency: Actor, url: Addresses) -> Landing:
    year = _campaign_year(db)
    for sector in plan_in_use(db).plan.sectors_in(year):
        if sector.method is Method.REMAINING_SHARE:
            return url("show_sector", year=year, key=sector.key), True
    return url("show_plans"), False


def _annex_to_fill(db: Transaction, agency: Actor, url: Addresses) -> Landing:
    if submission := db.scalar(submissions(agency).limit(1)):
        return url("show_submission_annex_i", submission_id=submission.id), True
    if db.scalar(frozen_inventories(agency).limit(1)):
        return url("show_annex_i"), True
    return url("show_frozen_list"), False


LANDINGS: dict[str, Callable[[Transaction, Actor, Addresses], Landing]] = {
    "plan": _plan_to_file,
    "slip": _slip_to_catch,
    "share": _share_to_fill,
    "annex": _annex_to_fill,
}
