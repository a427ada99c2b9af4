"""The caller's account, and the sites that it may see."""

from dataclasses import asdict
from datetime import date
from typing import Annotated

from fastapi import Query

from app.api.access import SiteReader, TokenHolder
from app.api.paging import Page, Paging
from app.api.routing import api_router
from app.api.shapes.base import Line, Reply
from app.domain.facility import SiteDetails
from app.records.facilities.search import visible_details, visible_sites
from app.records.facilities.standing import standing_on
from app.records.roles import Role

router = api_router(tag="Sites")


class Account(Reply):
    name: str
    email: str
    roles: list[Role]


class Facility(Reply):
    facility_id: str
    name: str
    company: str | None
    company_number: str | None
    siret: str | None
    """Another name for `company_number`."""
    nace: str | None
    address: str | None
    postcode: str | None
    town: str | None
    area_code: str | None
    longitude: float | None
    latitude: float | None
    opened_on: date | None


class FacilityPage(Page[Facility]):
    pass


class FacilityFilter(Paging):
    search: Line = ""
    """Words of the id, name, company, town or company number."""


@router.get("/me", summary="See whose token this is")
def read_account(call: TokenHolder) -> Account:
    return Account(name=call.actor.name, email=call.actor.email, roles=sorted(call.actor.roles))


@router.get("/facilities", summary="List the sites that you may see")
def list_facilities(call: SiteReader, wanted: Annotated[FacilityFilter, Query()]) -> FacilityPage:
    rows = wanted.fetch(call.db, visible_sites(call.db, call.actor, words=wanted.search))
    details = visible_details(call.db, call.actor, rows)
    return FacilityPage.of(wanted, rows, lambda row: _facility(row.id, details[row.id]))


@router.get("/facilities/{facility_id:key}", summary="Read a site")
def read_facility(call: SiteReader, facility_id: str) -> Facility:
    """In the address, write an id's `~` as `~7E` and its `/` as `~2F`."""
    standing = standing_on(call.db, call.actor, facility_id)
    return _facility(facility_id, standing.details)


def _facility(facility_id: str, details: SiteDetails) -> Facility:
    return Facility(facility_id=facility_id, company_number=details.siret, **asdict(details))
