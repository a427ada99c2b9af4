"""Check balances as a draft's would be, and store nothing."""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.balance.balance import Balance
from app.domain.checks.context import CheckContext
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.drafting import DraftFigures, assess_draft
from app.domain.declarations.entries import to_entries
from app.records.campaigns.campaigns import find_campaign
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.lookup import declarations_in_scope
from app.records.facilities.lookup import get_facility
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.declarations import Declaration


def try_balances(
    db: Transaction,
    actor: Actor,
    balances: Sequence[Balance],
    *,
    year: int,
    facility_id: str | None = None,
) -> Assessment:
    """With a site, they are also held against its history, peers, permits and waivers."""
    figures = [DraftFigures(entries=to_entries(balance)) for balance in balances]
    context = replace(_context(db, actor, year, facility_id), this_year=db.today.year)
    return assess_draft(figures, context, reasons={})[0]


def _context(db: Transaction, actor: Actor, year: int, facility_id: str | None) -> CheckContext:
    if facility_id is None:
        campaign = find_campaign(db, year)
        thresholds = campaign.thresholds if campaign else DEFAULT_THRESHOLDS
        return CheckContext(year=year, thresholds=thresholds)
    facility = get_facility(db, actor, facility_id, Permission.READ_DECLARATION, year=year)
    readable = declarations_in_scope(db, actor, Permission.READ_DECLARATION)
    declaration = db.scalar(
        readable.where(Declaration.facility_id == facility_id, Declaration.year == year)
    )
    unstarted = Declaration(facility=facility, facility_id=facility_id, year=year)
    return check_context(db, declaration or unstarted)
