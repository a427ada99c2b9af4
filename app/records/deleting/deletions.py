"""What stands in the way of deleting each kind of record, and what goes with it."""

from typing import Any

from sqlalchemy import select, update

from app.domain.messages import msg
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.campaigns.campaigns import get_campaign
from app.records.database import Lock, Transaction
from app.records.deleting.dependants import DependantKind, Ties
from app.records.facilities.areas import get_area
from app.records.facilities.register import site_to_keep
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.access_requests import AccessRequest, RequestState
from app.records.tables.accounts import Account, InspectorArea, SiteGrant
from app.records.tables.audit_events import Event
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area, Facility


def _account(column: Any, account_id: Any) -> Any:
    return select(column).where(Account.id == account_id).correlate_except(Account).label("named")


_WAITING = DependantKind(
    msg("Requests for access that are waiting"),
    msg("An inspector can refuse them."),
    only=AccessRequest.state == RequestState.WAITING,
)
_TERMS = {
    "extensions": DependantKind(msg("Extended deadlines")),
    "rulings": DependantKind(msg("Decisions on who must file")),
}

AREA_TIES = Ties(
    key=Area.code,
    in_the_way={
        "facilities": DependantKind(msg("Sites"), msg("Move them to another area."), Facility.name),
        "areas": DependantKind(
            msg("Areas inside it"), msg("Move them to another area."), Area.name
        ),
        "inspector_areas": DependantKind(
            msg("Inspectors"),
            msg("Change the areas of their accounts."),
            _account(Account.name, InspectorArea.account_id),
        ),
        "access_requests": _WAITING,
    },
    going_too={},
)

SITE_TIES = Ties(
    key=Facility.id,
    unkeyed=("frozen_revisions", "public_sites", "site_files"),
    unkeyed_column="facility_id",
    in_the_way={
        "declarations": DependantKind(
            msg("Declarations and drafts"),
            msg("The site’s team can discard a draft. A site that has filed can only be closed."),
            Declaration.year,
        ),
        "site_grants": DependantKind(
            msg("People with access"),
            msg("Withdraw their access under Team."),
            _account(Account.email, SiteGrant.account_id),
        ),
        "facilities": DependantKind(msg("Sites merged into it"), named_by=Facility.id),
        "access_requests": _WAITING,
        "permits": DependantKind(msg("Permit limits"), msg("An inspector can remove them.")),
        "transfers": DependantKind(msg("Transfers to a new operator"), msg("Undo them.")),
        "listed_materials": DependantKind(
            msg("Product list"), msg("The site’s team can empty it.")
        ),
        "stopped_activities": DependantKind(msg("Activities marked as stopped")),
        "frozen_revisions": DependantKind(msg("Frozen inventories")),
        "public_sites": DependantKind(msg("Public register")),
    },
    going_too={
        **_TERMS,
        "site_actions": DependantKind(msg("Action plan")),
        "year_requests": DependantKind(msg("Requests to file an earlier year")),
        **dict.fromkeys(("ledger_answers", "list_shares", "site_files")),
    },
)

CAMPAIGN_TIES = Ties(
    key=Campaign.year,
    unkeyed=("declarations",),
    unkeyed_column="year",
    in_the_way={
        "declarations": DependantKind(
            msg("Declarations and drafts"),
            msg("A site’s team can discard its draft. Once a site has filed, the campaign stays."),
            Declaration.facility_id,
        )
    },
    going_too={**_TERMS, **dict.fromkeys(("reminders", "screenings", "stored_progress"))},
)


def delete_area(db: Transaction, actor: Actor, code: str) -> None:
    begin_sealed_change(db, Sealed.REGISTER)
    area = get_area(db, actor, code)
    # A request that became a site follows that site's area, and stays as its history.
    with_site = AccessRequest.facility_id.is_not(None)
    db.execute(
        update(AccessRequest).filter_by(area_code=code).where(with_site).values(area_code=None)
    )
    AREA_TIES.delete(db, code)
    record(db, Event.AREA_DELETED, actor, area=f"{area.name} ({area.code})")


def delete_site(db: Transaction, actor: Actor, facility_id: str) -> None:
    begin_sealed_change(db, Sealed.REGISTER)
    facility = site_to_keep(db, actor, facility_id, to_change=True).facility
    begin_sealed_change(db, Sealed.CAMPAIGNS)
    SITE_TIES.delete(db, facility.id)
    record(db, Event.FACILITY_DELETED, actor, facility_id=facility.id, name=facility.name)


def delete_campaign(db: Transaction, actor: Actor, year: int) -> None:
    require(actor, Permission.MANAGE_CAMPAIGNS)
    db.hold(Lock.REMINDERS)
    get_campaign(db, year)
    begin_sealed_change(db, Sealed.CAMPAIGNS)
    CAMPAIGN_TIES.delete(db, year)
    record(db, Event.CAMPAIGN_DELETED, actor, year=year)
