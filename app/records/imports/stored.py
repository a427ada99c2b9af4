"""Read what an import of balances must respect, and what it is checked against."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from itertools import pairwise

from sqlalchemy import and_, select

from app.domain.balance.balance import Balance, BalanceKey, SiteBalance
from app.domain.balance.permits import PermitLimits
from app.domain.checks.batch import History
from app.domain.checks.later_years import Emissions
from app.domain.checks.peers import PEER_YEARS
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS, Thresholds
from app.domain.declarations.revision import FiledSite
from app.records.database import Transaction
from app.records.declarations.context import emissions_alone
from app.records.declarations.revisions.writing import filed_site
from app.records.imports.batches import in_batches
from app.records.imports.facilities import locked_facilities
from app.records.imports.merging import StoredYear
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    LATEST_BALANCE,
    LATEST_REVISION,
    Declaration,
    Revision,
    RevisionBalance,
)
from app.records.tables.facilities import Facility
from app.records.tables.review import Permit
from app.records.tables.transfers import Transfer

SiteYear = tuple[str, int]


def lock_stored_years(db: Transaction, wanted: Collection[SiteYear]) -> dict[SiteYear, StoredYear]:
    """The declarations stay locked, so that none is signed or reopened under the import."""
    years = sorted({year for _, year in wanted})
    stored: dict[SiteYear, StoredYear] = {}
    for batch in in_batches(sorted({facility_id for facility_id, _ in wanted})):
        concerned = and_(Declaration.facility_id.in_(batch), Declaration.year.in_(years))
        # Locked first and read after, so as to see a revision that was signed during the wait.
        db.execute(
            select(Declaration.id).where(concerned).order_by(Declaration.id).with_for_update()
        )
        for row in db.execute(_LATEST_BALANCES.where(concerned)):
            facility_id, year, declaration_id, state, latest, counted, origin, balance = row
            if (facility_id, year) not in stored:
                stored[facility_id, year] = StoredYear(
                    declaration_id=declaration_id,
                    state=state,
                    latest_number=latest,
                    counts=counted is not None,
                    origin=origin,
                    balances=[],
                )
            if balance is not None:
                stored[facility_id, year].balances.append(balance)
    return stored


_LATEST_BALANCES = (
    select(
        Declaration.facility_id,
        Declaration.year,
        Declaration.id,
        Declaration.state,
        Declaration.latest_number,
        Declaration.counted_number,
        Revision.origin,
        RevisionBalance.balance,
    )
    .outerjoin(Revision, LATEST_REVISION)
    .outerjoin(RevisionBalance, LATEST_BALANCE)
    .order_by(Declaration.id, RevisionBalance.position)
)


def merged_away(db: Transaction) -> dict[SiteYear, list[Balance]]:
    """The balances that gave way in a merge, by the site that stayed."""
    query = (
        select(Facility.merged_into, Declaration.year, RevisionBalance.balance)
        .join(Declaration, Declaration.facility_id == Facility.id)
        .join(RevisionBalance, RevisionBalance.declaration_id == Declaration.id)
        .where(Facility.merged_into.is_not(None))
        .where(RevisionBalance.number == Declaration.latest_number)
    )
    found = defaultdict(list)
    for facility_id, year, balance in db.execute(query):
        found[str(facility_id), year].append(balance)
    return dict(found)


def accepted_balances(db: Transaction, written: Collection[SiteYear]) -> Iterator[SiteBalance]:
    """The history of the sites concerned, and the figures of every site that may be a peer."""
    years = {year for _, year in written}
    first_peer_year = min(years) - PEER_YEARS
    counted = (
        select(Declaration.facility_id, Declaration.year, Facility.nace, RevisionBalance.balance)
        .join(Declaration.facility)
        .join(RevisionBalance, COUNTED_BALANCE)
        .order_by(Declaration.id, RevisionBalance.position)
    )
    queries = [counted.where(Declaration.year.between(first_peer_year, max(years)))]
    for batch in in_batches(sorted({facility_id for facility_id, _ in written})):
        earlier = counted.where(Declaration.year < first_peer_year)
        queries.append(earlier.where(Declaration.facility_id.in_(batch)))
    for query in queries:
        for facility_id, year, nace, balance in db.execute(query):
            yield SiteBalance(facility_id=facility_id, year=year, nace=nace, balance=balance)


def later_emissions(
    db: Transaction, written: Collection[SiteYear]
) -> Iterator[tuple[SiteYear, int, Emissions]]:
    """Each written year whose next year with figures stays as stored, with that year's."""
    by_site: dict[str, dict[int, Counter[str | None] | None]] = defaultdict(dict)
    for facility_id, year in written:
        by_site[facility_id][year] = None
    counted = (
        select(Declaration.facility_id, Declaration.year)
        .add_columns(RevisionBalance.snap, RevisionBalance.emissions_g)
        .join(RevisionBalance, COUNTED_BALANCE)
        .where(Declaration.year > min(year for _, year in written))
    )
    for batch in in_batches(sorted(by_site)):
        for site, year, snap, grams in db.execute(
            counted.where(Declaration.facility_id.in_(batch))
        ):
            if (sums := by_site[site].setdefault(year, Counter())) is not None:
                sums[snap] += grams
    for site, years in by_site.items():
        for year, next_year in pairwise(sorted(years)):
            if years[year] is None and (later := years[next_year]):
                yield (site, year), next_year, later


class Rules:
    """Each campaign's thresholds and each site's permits, read once."""

    def __init__(self, db: Transaction) -> None:
        self._thresholds = dict(db.execute(select(Campaign.year, Campaign.thresholds)).all())
        self._permits: dict[str, list[Permit]] = defaultdict(list)
        for permit in db.scalars(select(Permit).order_by(Permit.first_year, Permit.id)):
            self._permits[permit.facility_id].append(permit)

    def thresholds(self, year: int) -> Thresholds:
        return self._thresholds.get(year, DEFAULT_THRESHOLDS)

    def permits(self, facility_id: str, year: int) -> dict[BalanceKey, PermitLimits]:
        permits = self._permits.get(facility_id, ())
        return {each.balance_key: each.limits for each in permits if each.first_year <= year}


class Sites:
    """The sites concerned, locked, each as its operator of the time had it."""

    def __init__(self, db: Transaction, ids: Collection[str]) -> None:
        transfers: dict[str, list[Transfer]] = defaultdict(list)
        for transfer in db.scalars(select(Transfer).order_by(Transfer.first_year)):
            transfers[transfer.facility_id].append(transfer)
        self._present: dict[str, FiledSite] = {}
        self._times: dict[str, tuple[date, date]] = {}
        self._former: dict[str, list[tuple[int, FiledSite]]] = {}
        for facility in locked_facilities(db, ids):
            self._present[facility.id] = filed_site(facility)
            if facility.opened_on or facility.closed_on:
                self._times[facility.id] = (
                    facility.opened_on or date.min,
                    facility.closed_on or date.max,
                )
            if facility.id in transfers:
                self._former[facility.id] = [
                    (each.first_year, filed_site(facility, each.former))
                    for each in transfers[facility.id]
                ]

    def runs_in(self, facility_id: str, year: int) -> bool:
        opened, closed = self._times.get(facility_id, (date.min, date.max))
        return opened.year <= year <= closed.year

    def as_in(self, facility_id: str, year: int) -> FiledSite:
        for handed_over_in, site in self._former.get(facility_id, ()):
            if year < handed_over_in:
                return site
        return self._present[facility_id]

    def visible_history(self, facility_id: str, year: int, history: History) -> History:
        """As in a filing, only the emissions of a former operator's years are compared."""
        sales = [first for first, _ in self._former.get(facility_id, ()) if first <= year]
        if not sales:
            return history
        return {
            earlier: tuple(map(emissions_alone, balances)) if earlier < sales[-1] else balances
            for earlier, balances in history.items()
        }
