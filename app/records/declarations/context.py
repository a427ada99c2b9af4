"""Gather what the checks need to know about a site's year."""

from collections import defaultdict

from sqlalchemy import bindparam, select

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.checks.context import CheckContext, Waiver
from app.domain.checks.thresholds import Thresholds
from app.records.campaigns.tables import Campaign
from app.records.database import Transaction
from app.records.declarations.lookup import COUNTED_BALANCE
from app.records.declarations.tables import Declaration, RevisionBalance
from app.records.review.tables import Permit, WaiverRequest

# Built once: these run on every pause in typing.
_HISTORY = (
    select(Declaration.year, RevisionBalance.balance)
    .outerjoin(RevisionBalance, COUNTED_BALANCE)
    .where(Declaration.facility_id == bindparam("facility_id"))
    .where(Declaration.counted_number.is_not(None))
    .order_by(Declaration.year, RevisionBalance.position)
)
_CAMPAIGN = select(Campaign.thresholds, Campaign.peers).where(Campaign.year == bindparam("year"))
_PERMITS = (
    select(Permit.balance_key, Permit.limits)
    .where(Permit.facility_id == bindparam("facility_id"), Permit.first_year <= bindparam("year"))
    .order_by(Permit.first_year, Permit.id)
)
_WAIVERS = select(WaiverRequest.balance, WaiverRequest.finding).where(
    WaiverRequest.declaration_id == bindparam("declaration_id"), WaiverRequest.granted.is_(True)
)


def accepted_history(db: Transaction, facility_id: str) -> dict[int, tuple[Balance, ...]]:
    """The balances that count, by year. A nil return has none."""
    history: dict[int, tuple[Balance, ...]] = {}
    for year, balance in db.execute(_HISTORY, {"facility_id": facility_id}):
        history[year] = history.get(year, ()) + (() if balance is None else (balance,))
    return history


def check_context(db: Transaction, declaration: Declaration) -> CheckContext:
    facility_id, year = declaration.facility_id, declaration.year
    thresholds, peers = db.execute(_CAMPAIGN, {"year": year}).first() or (Thresholds(), None)
    permits = db.execute(_PERMITS, {"facility_id": facility_id, "year": year})
    waivers: dict[BalanceKey, tuple[Waiver, ...]] = defaultdict(tuple)
    for balance, finding in db.execute(_WAIVERS, {"declaration_id": declaration.id}):
        waivers[balance.key] += (Waiver(finding.code, finding.basis),)
    return CheckContext(
        year=year,
        nace=declaration.facility.nace,
        history=accepted_history(db, facility_id),
        peers=peers,
        thresholds=thresholds,
        permits=dict(permits.all()),
        waivers=dict(waivers),
    )
