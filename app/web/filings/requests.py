"""What a site asks and an inspector decides: an amendment, a waiver, or an earlier year."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.balance.results import compute_results
from app.domain.declarations.assessment import AssessedBalance
from app.domain.messages import msg
from app.records.declarations.drafts.draft import read_draft
from app.records.declarations.lookup import get_declaration, holds_on
from app.records.facilities.lookup import get_facility
from app.records.policy import Permission
from app.records.review import amendments, waivers
from app.records.review.earlier_years import (
    ask_for_year,
    decide_year_request,
    get_year_request,
    own_year_requests,
)
from app.records.tables.accounts import Account
from app.web.access import DeclarationReader, Inspector, Preparer, Signer
from app.web.forms import Line, Text, Year

router = APIRouter()


class RequestDecisionForm(BaseModel):
    granted: bool
    reason: Text = ""


class AmendmentForm(BaseModel):
    reason: Text = ""


@router.get("/declarations/{declaration_id:int}/amendment")
def show_amendment(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    return visit.page(
        "filings/amendment.html",
        declaration=declaration,
        requests=amendments.list_amendments(db, declaration),
        pending=amendments.pending_amendment(db, declaration),
        awaits_own_figures=amendments.awaits_own_figures(db, declaration),
        prepares=holds_on(db, actor, declaration, Permission.PREPARE),
        signs=holds_on(db, actor, declaration, Permission.SIGN),
        decides=holds_on(db, actor, declaration, Permission.DECIDE),
    )


@router.post("/declarations/{declaration_id:int}/amendment")
def ask_to_amend(visit: Signer, declaration_id: int) -> Response:
    with visit.attempt():
        reason = visit.read(AmendmentForm).reason
        amendments.request_amendment(visit.db, visit.actor, declaration_id, reason=reason)
        return visit.go_to(
            "show_amendment",
            msg("Your request is sent. You will get a notice when the inspector decides."),
        )
    return show_amendment(visit, declaration_id)


@router.post("/declarations/{declaration_id:int}/amendment/own-figures")
def file_own_figures(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        amendments.start_own_figures(visit.db, visit.actor, declaration_id)
        return visit.go_to(
            "show_declaration",
            msg("The draft is open. The authority's figures count until yours are approved."),
        )
    return show_amendment(visit, declaration_id)


@router.post("/declarations/{declaration_id:int}/amendment/{request_id:int}")
def decide_on_amendment(visit: Inspector, declaration_id: int, request_id: int) -> Response:
    with visit.attempt():
        form = visit.read(RequestDecisionForm)
        amendments.decide_amendment(
            visit.db, visit.actor, declaration_id, request_id, **form.model_dump()
        )
        return visit.go_to(
            "show_amendment",
            msg("The declaration is reopened.") if form.granted else msg("The request is refused."),
        )
    return show_amendment(visit, declaration_id)


class WaiverForm(BaseModel):
    remark_key: Line
    explanation: Text = ""


@router.get("/declarations/{declaration_id:int}/waivers")
def show_waivers(visit: DeclarationReader, declaration_id: int) -> Response:
    db, actor = visit.db, visit.actor
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_DECLARATION)
    prepares = holds_on(db, actor, declaration, Permission.PREPARE)
    draft = read_draft(db, declaration) if prepares and declaration.state.is_editable else None
    return visit.page(
        "filings/waivers.html",
        declaration=declaration,
        draft=draft,
        asked=waivers.list_waivers(db, declaration, draft),
        imbalances=waivers.errors_to_waive(db, draft) if draft else [],
    )


@router.post("/declarations/{declaration_id:int}/waivers")
def ask_for_waiver(visit: Preparer, declaration_id: int) -> Response:
    with visit.attempt():
        form = visit.read(WaiverForm)
        waivers.request_waiver(visit.db, visit.actor, declaration_id, **form.model_dump())
        return visit.go_to(
            "show_waivers",
            msg("Your request is sent. You will get a notice when the inspector decides."),
        )
    return show_waivers(visit, declaration_id)


@router.post("/declarations/{declaration_id:int}/waivers/{waiver_id:int}/withdraw")
def withdraw_waiver_request(visit: Preparer, declaration_id: int, waiver_id: int) -> Response:
    with visit.attempt():
        waivers.withdraw_waiver(visit.db, visit.actor, declaration_id, waiver_id)
        return visit.go_to("show_waivers", msg("Your request is withdrawn."))
    return show_waivers(visit, declaration_id)


@router.get("/waivers/{waiver_id:int}")
def show_waiver(visit: Inspector, waiver_id: int) -> Response:
    request, declaration = waivers.get_waiver(visit.db, visit.actor, waiver_id)
    return visit.page(
        "filings/waiver.html",
        declaration=declaration,
        request=request,
        status=waivers.waiver_status(visit.db, request, declaration),
        requester=visit.db.get_one(Account, request.requested_by_id),
        assessed=AssessedBalance(balance=request.balance, results=compute_results(request.balance)),
    )


@router.post("/waivers/{waiver_id:int}")
def decide_on_waiver(visit: Inspector, waiver_id: int) -> Response:
    with visit.attempt():
        form = visit.read(RequestDecisionForm)
        waivers.decide_waiver(visit.db, visit.actor, waiver_id, **form.model_dump())
        done = msg("The waiver is granted.") if form.granted else msg("The waiver is refused.")
        return visit.go_to("show_waiver", done)
    return show_waiver(visit, waiver_id)


class YearForm(BaseModel):
    year: Year
    reason: Text = ""


@router.get("/sites/{facility_id:key}/earlier-year")
def show_earlier_year(visit: Preparer, facility_id: str) -> Response:
    facility = get_facility(visit.db, visit.actor, facility_id, Permission.PREPARE)
    requests = own_year_requests(visit.db, visit.actor, facility)
    return visit.page("filings/earlier_year.html", facility=facility, requests=requests)


@router.post("/sites/{facility_id:key}/earlier-year")
def ask_for_earlier_year(visit: Preparer, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(YearForm)
        declaration = ask_for_year(
            visit.db, visit.actor, facility_id=facility_id, year=form.year, reason=form.reason
        )
        if declaration:
            return visit.go_to("show_declaration", declaration_id=declaration.id)
        return visit.go_to(
            "show_earlier_year",
            msg("Your request is sent. You will get a notice when an inspector has decided."),
        )
    return show_earlier_year(visit, facility_id)


@router.get("/year-requests/{request_id:int}")
def show_year_request(visit: Inspector, request_id: int) -> Response:
    request, facility = get_year_request(visit.db, visit.actor, request_id)
    return visit.page("filings/year_request.html", request=request, facility=facility)


@router.post("/year-requests/{request_id:int}")
def decide_on_year(visit: Inspector, request_id: int) -> Response:
    with visit.attempt():
        form = visit.read(RequestDecisionForm)
        decide_year_request(visit.db, visit.actor, request_id, **form.model_dump())
        return visit.go_to("show_queue", msg("The site is told of your decision."))
    return show_year_request(visit, request_id)
