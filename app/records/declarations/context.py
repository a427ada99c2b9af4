"""Gather what the checks need to know about a site's year."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import Text, bindparam, select, type_coerce

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.results import compute_results
from app.domain.checks.context import Acceptance, CheckContext, Waiver
from app.domain.checks.peers import PeerStatistics
from app.domain.checks.thresholds import Thresholds
from app.records.database import Transaction
from app.records.declarations.lookup import COUNTED_BALANCE
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration, RevisionBalance
from app.records.tables.review import Permit, WaiverRequest
from app.records.tables.transfers import Transfer

# Built once: these run on every pause in typing.
_SOLD_SINCE = select(Transfer.first_year).where(
    Transfer.facility_id == Declaration.facility_id,
    Transfer.first_year > Declaration.year,
    Transfer.first_year <= bindparam("year"),
)
_HISTORY = (
    select(Declaration.facility_id, Declaration.year, RevisionBalance.balance, _SOLD_SINCE.exists())
    .add_columns(Declaration.accepted_number == Declaration.counted_number, Declaration.vouched)
    .outerjoin(RevisionBalance, COUNTED_BALANCE)
    .where(Declaration.facility_id.in_(bindparam("facility_ids", expanding=True)))
    .where(Declaration.year < bindparam("year"), Declaration.counted_number.is_not(None))
    .order_by(Declaration.year, RevisionBalance.position)
)
_REVISIONS = (
    select(RevisionBalance.number, RevisionBalance.balance)
    .where(RevisionBalance.declaration_id == bindparam("declaration_id"))
    .order_by(RevisionBalance.number.desc(), RevisionBalance.position)
)
_PERMITS = (
    select(Permit.balance_key, Permit.limits)
    .where(Permit.facility_id == bindparam("facility_id"), Permit.first_year <= bindparam("year"))
    .order_by(Permit.first_year, Permit.id)
)
_WAIVERS = select(WaiverRequest.balance, WaiverRequest.finding).where(
    WaiverRequest.declaration_id == bindparam("declaration_id"), WaiverRequest.granted.is_(True)
)
_CAMPAIGN_AND_EXCEPTIONS = select(
    *(
        select(type_coerce(column, Text))
        .where(Campaign.year == bindparam("year"))
        .scalar_subquery()
        for column in (Campaign.thresholds, Campaign.peers)
    ),
    _PERMITS.exists(),
    _WAIVERS.exists(),
)
_THRESHOLDS_JSON, _PEERS_JSON = TypeAdapter(Thresholds), TypeAdapter(PeerStatistics)


class EarlierYears(NamedTuple):
    balances: dict[int, tuple[Balance, ...]]
    """Those that count. A nil return has none."""
    accepted: dict[int, Acceptance]


def earlier_histories(
    db: Transaction, facility_ids: Sequence[str], year: int
) -> dict[str, EarlierYears]:
    histories = {each: EarlierYears({}, {}) for each in facility_ids}
    rows = db.execute(_HISTORY, {"facility_ids": facility_ids, "year": year})
    for facility_id, earlier, balance, sold_since, is_accepted, is_vouched in rows:
        history, accepted = histories[facility_id]
        history.setdefault(earlier, ())
        if balance is not None:
            history[earlier] += (emissions_alone(balance) if sold_since else balance,)
        if is_accepted:
            accepted[earlier] = Acceptance.VOUCHED if is_vouched else Acceptance.APPROVED
    return histories


def emissions_alone(balance: Balance) -> Balance:
    """A former operator's inputs are its secret, and must not show in its successor's findings."""
    return Balance(
        snap=balance.snap,
        ied_activity=balance.ied_activity,
        installation=balance.installation,
        stated_emissions_g=compute_results(balance).emissions_g,
    )


@lru_cache(8)
def _campaign_from(
    thresholds: str | None, peers: str | None
) -> tuple[Thresholds, PeerStatistics | None]:
    """Kept by the stored text itself, which is read each time, so it cannot go stale."""
    return (
        _THRESHOLDS_JSON.validate_json(thresholds) if thresholds else Thresholds(),
        _PEERS_JSON.validate_json(peers) if peers else None,
    )


def check_context(db: Transaction, declaration: Declaration) -> CheckContext:
    facility_id, year = declaration.facility_id, declaration.year
    names = {"facility_id": facility_id, "year": year, "declaration_id": declaration.id}
    *texts, has_permits, has_waivers = db.execute(_CAMPAIGN_AND_EXCEPTIONS, names).one()
    thresholds, peers = _campaign_from(*texts)
    permits = db.execute(_PERMITS, names).all() if has_permits else []
    waivers: dict[BalanceKey, tuple[Waiver, ...]] = defaultdict(tuple)
    for balance, finding in db.execute(_WAIVERS, names) if has_waivers else ():
        waivers[balance.key] += (Waiver(finding.code, finding.basis),)
    earlier = earlier_histories(db, [facility_id], year)[facility_id]
    revisions: dict[int, tuple[Balance, ...]] = defaultdict(tuple)
    for number, balance in db.execute(_REVISIONS, names) if declaration.latest_number else ():
        revisions[number] += (balance,)
    return CheckContext(
        year=year,
        nace=declaration.facility.nace,
        history=earlier.balances,
        revisions=dict(revisions),
        accepted=earlier.accepted,
        peers=peers,
        thresholds=thresholds,
        permits=dict(permits),
        waivers=dict(waivers),
    )
