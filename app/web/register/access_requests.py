"""A person asks for access to a site, or for a new one, and an inspector decides."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.errors import ForbiddenError
from app.records.facilities.access_requests import (
    approve_request,
    get_request,
    refuse_request,
    requests_to_decide,
)
from app.records.facilities.areas import area_choices
from app.records.facilities.register import doubt_about_twin
from app.records.facilities.requesting import (
    own_requests,
    request_access,
    request_new_site,
    site_to_ask_for,
    withdraw_request,
)
from app.records.facilities.search import MOST_SITES_FOUND, find_sites, look_alikes
from app.records.facilities.teams import get_team
from app.records.policy import Permission
from app.records.roles import Role
from app.records.tables.facilities import Facility
from app.web.access import Inspector, Requester, SignedIn
from app.web.forms import Search, Text
from app.web.paging import PageNumber, page_of
from app.web.register.fields import Code, DetailsForm, SiteRole

router = APIRouter(prefix="/access-requests")

_SENT = msg("Your request is sent. You will get a notice when an inspector has decided.")


class RequestForm(BaseModel):
    justification: Text


class NewSiteRequestForm(DetailsForm, RequestForm):
    pass


@router.get("")
def show_access_requests(visit: SignedIn, page: PageNumber = 1) -> Response:
    """An inspector's list, a requester's own, or both for someone who is both."""
    asks, decides = visit.may(Permission.REQUEST_ACCESS), visit.may(Permission.DECIDE)
    if not (asks or decides):
        raise ForbiddenError
    db, actor, words = visit.db, visit.actor, visit.filters(Search).search
    found = find_sites(db, actor, words) if asks else []
    return visit.page(
        "register/requests.html",
        to_decide=page_of(db, requests_to_decide(db, actor), page) if decides else None,
        own=page_of(db, own_requests(actor), page) if asks else None,
        words=words,
        found=found[:MOST_SITES_FOUND],
        has_more=len(found) > MOST_SITES_FOUND,
    )


@router.get("/sites/{facility_id:key}")
def show_site_request(visit: Requester, facility_id: str) -> Response:
    facility = site_to_ask_for(visit.db, visit.actor, facility_id)
    return visit.page("register/ask.html", facility=facility)


@router.post("/sites/{facility_id:key}")
def ask_for_site(visit: Requester, facility_id: str) -> Response:
    with visit.attempt():
        form = visit.read(RequestForm)
        request_access(visit.db, visit.actor, facility_id, justification=form.justification)
        return visit.go_to("show_access_requests", _SENT)
    return show_site_request(visit, facility_id)


@router.get("/new-site")
def show_new_site_request(visit: Requester) -> Response:
    return visit.page("register/ask.html", facility=None, areas=area_choices(visit.db))


@router.post("/new-site")
def ask_for_new_site(visit: Requester) -> Response:
    with visit.attempt():
        form = visit.read(NewSiteRequestForm)
        request_new_site(
            visit.db,
            visit.actor,
            form.details(visit.installation.profile),
            justification=form.justification,
        )
        return visit.go_to("show_access_requests", _SENT)
    return show_new_site_request(visit)


@router.post("/{request_id:int}/withdraw")
def withdraw_access_request(visit: Requester, request_id: int) -> Response:
    with visit.attempt():
        withdraw_request(visit.db, visit.actor, request_id)
        return visit.go_to("show_access_requests", msg("Your request is withdrawn."))
    return show_access_requests(visit)


class ApprovalForm(BaseModel):
    role: SiteRole
    facility_id: Code | None = None
    is_registered: bool = False


class RefusalForm(BaseModel):
    reason: Text = ""


@router.get("/{request_id:int}")
def show_access_request(visit: Inspector, request_id: int) -> Response:
    db, actor = visit.db, visit.actor
    request = get_request(db, actor, request_id)
    if request.facility_id is None:
        return visit.page(
            "register/request.html",
            request=request,
            team=None,
            areas=area_choices(db, (actor, Permission.DECIDE)),
            look_alikes=look_alikes(db, actor, request.site),
        )
    team = get_team(db, actor, request.facility_id)
    return visit.page("register/request.html", request=request, team=team)


@router.post("/{request_id:int}/approve")
def approve_access_request(visit: Inspector, request_id: int) -> Response:
    with visit.attempt():
        form = visit.read(ApprovalForm)
        is_new = form.facility_id is not None and not form.is_registered
        approve_request(
            visit.db,
            visit.actor,
            request_id,
            role=Role(form.role),
            facility_id=form.facility_id,
            new_site=visit.read(DetailsForm).details(visit.installation.profile)
            if is_new
            else None,
        )
        if is_new and (site := visit.db.get(Facility, form.facility_id)):
            visit.require_meant(doubt_about_twin(visit.db, site))
        return visit.go_to("show_access_requests", msg("The request is approved."))
    return show_access_request(visit, request_id)


@router.post("/{request_id:int}/refuse")
def refuse_access_request(visit: Inspector, request_id: int) -> Response:
    with visit.attempt():
        refuse_request(visit.db, visit.actor, request_id, reason=visit.read(RefusalForm).reason)
        return visit.go_to("show_access_requests", msg("The request is refused."))
    return show_access_request(visit, request_id)
