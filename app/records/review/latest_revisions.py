"""Read many declarations' latest revisions, with what the checks need, a batch at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import ColumnElement, select

from app.domain.balance.balance import Balance
from app.domain.checks.context import CheckContext
from app.domain.checks.peers import PeerStatistics
from app.domain.checks.thresholds import Thresholds
from app.domain.declarations.assessment import Assessment
from app.records.database import Transaction
from app.records.declarations.context import earlier_histories, permits_of, revisions_of
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    LATEST_REVISION,
    REVISION_JSON,
    Declaration,
    Revision,
    RevisionBalance,
)
from app.records.tables.facilities import Facility

_BATCH = 500


class LatestRevision(NamedTuple):
    declaration_id: int
    number: int
    assessment: Assessment
    context: CheckContext


def read_filed(
    db: Transaction,
    year: int,
    *conditions: ColumnElement[bool],
    thresholds: Thresholds,
    peers: PeerStatistics | None,
) -> Iterator[LatestRevision]:
    """In the order of their ids, which is also the order in which to lock them."""
    query = (
        select(Declaration.id, Revision.number, Facility.id, Facility.nace, Revision.content_json)
        .select_from(Declaration)
        .join(Declaration.facility)
        .join(Revision, LATEST_REVISION)
        .where(Declaration.year == year, *conditions)
        .order_by(Declaration.id)
        .limit(_BATCH)
    )
    last_id = 0
    while rows := db.execute(query.where(Declaration.id > last_id)).all():
        last_id = rows[-1][0]
        facility_ids = [row[2] for row in rows]
        histories = earlier_histories(db, facility_ids, year)
        permits = permits_of(db, facility_ids, year)
        for declaration_id, number, facility_id, nace, content_json in rows:
            context = CheckContext(
                year=year,
                nace=nace,
                history=histories[facility_id].balances,
                revisions=revisions_of(db, declaration_id) if number > 1 else {},
                accepted=histories[facility_id].accepted,
                peers=peers,
                thresholds=thresholds,
                permits=permits[facility_id],
            )
            assessment = REVISION_JSON.validate_json(content_json).assessment
            yield LatestRevision(declaration_id, number, assessment, context)


def accepted_years(db: Transaction, facility_id: str) -> dict[int, tuple[Balance, ...]]:
    """For staff: every year that counts, whoever ran the site. A nil return has no balance."""
    query = (
        select(Declaration.year, RevisionBalance.balance)
        .outerjoin(RevisionBalance, COUNTED_BALANCE)
        .where(Declaration.facility_id == facility_id, Declaration.counted_number.is_not(None))
        .order_by(RevisionBalance.position)
    )
    years: dict[int, tuple[Balance, ...]] = {}
    for year, balance in db.execute(query):
        years[year] = years.get(year, ()) + (() if balance is None else (balance,))
    return years


def latest_before(accepted: dict[int, tuple[Balance, ...]], year: int) -> int | None:
    """The latest earlier year that has balances."""
    return max((each for each in accepted if each < year and accepted[each]), default=None)
