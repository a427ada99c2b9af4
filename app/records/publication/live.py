"""Read what a year's inventory rests on today."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from sqlalchemy import func, select

from app.domain.inventory.absences import absent_sites
from app.domain.inventory.anchors import Anchor, anchor_years
from app.domain.inventory.areas import population_gap, populations_of
from app.domain.inventory.disclosure.anchors import anchor_with_secrets
from app.domain.inventory.disclosure.categories import Held, held_emissions
from app.domain.inventory.disclosure.operators import operator_of
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.esig_values import published_esig
from app.domain.inventory.placement import Placement
from app.domain.inventory.results import Inventory
from app.domain.messages import Message
from app.records.database import Transaction
from app.records.inventories.compiling import StoredInputs
from app.records.inventories.options import options_for
from app.records.inventories.sums import lapsed_sites
from app.records.publication.grounds import Grounds, Terms, UsedBalance, UsedRevision
from app.records.tables.declarations import COUNTED_REVISION, Declaration, Revision, RevisionBalance
from app.records.tables.facilities import Area, Facility
from app.records.tables.transfers import Transfer

_REVISION_COLUMNS = (
    *(Declaration.id, Revision.number, Revision.hash, Revision.is_nil),
    *(Facility.id, Declaration.year, Facility.company, Facility.name, Facility.siret),
    *(Facility.nace, Facility.address, Facility.postcode, Facility.town, Facility.area_code),
    *(Facility.longitude, Facility.latitude),
)
BALANCE_COLUMNS = [RevisionBalance.__table__.c[name] for name in UsedBalance._fields]


def reviewed_grounds(db: Transaction, year: int) -> Grounds:
    return next(LiveYears(db).reviewed([year]))


def live_holdings(db: Transaction, inventory: Inventory) -> dict[int, Held]:
    """Whose emissions stand behind each of its sectors."""
    grounds = LiveYears(db).grounds(inventory.year)
    return {inventory.year: held_emissions(inventory, grounds.snapshot, grounds.operators)}


def population_notice(db: Transaction) -> Message | None:
    """What missing populations would do to an inventory that is frozen now."""
    areas = [area.as_record() for area in db.scalars(select(Area))]
    names = {area.code: area.name for area in areas}
    gap = population_gap(populations_of(areas, ()), names=names) if areas else None
    return gap.notice if gap else None


class LiveYears:
    """Like `StoredInputs`, but down to each revision."""

    def __init__(self, db: Transaction) -> None:
        self._db, self._stored = db, StoredInputs(db)
        areas = map(Area.as_record, db.scalars(select(Area)))
        self._areas = tuple(sorted(areas, key=lambda area: area.code))
        self._anchor, self._operator_of = cache(self._read_anchor), cache(operator_of)

    def reviewed(self, years: Sequence[int]) -> Iterator[Grounds]:
        """Each in its turn, with what its doubts are raised from, and their answers."""
        return (self.grounds(x.year, evidence=x.evidence) for x in self._stored.reviewed(years))

    def grounds(self, year: int, *, evidence: Evidence | None = None) -> Grounds:
        grounds = self._unanchored(year, evidence)
        anchors = tuple(map(self._anchor, anchor_years(self._stored.plan, year)))
        return replace(grounds, terms=replace(grounds.terms, anchors=anchors))

    def _read_anchor(self, year: int) -> Anchor:
        grounds = self._unanchored(year, None)
        return anchor_with_secrets(grounds.snapshot, grounds.operators)

    def _unanchored(self, year: int, evidence: Evidence | None) -> Grounds:
        terms = Terms(
            year=year,
            plan=self._stored.plan,
            statistics=self._stored.statistics,
            options=options_for(self._db, year),
            esig=published_esig(),
            areas=self._areas,
            evidence=evidence,
            spreads_past_gaps=True,
        )
        placement = Placement(self._stored.plan, year)
        revisions, balances = _counted_revisions(self._db, placement, year, self._operator_of)
        both = Grounds(
            terms=terms, library=self._stored.library, revisions=revisions, balances=balances
        )
        return _needed(both, placement)


def _needed(both: Grounds, placement: Placement) -> Grounds:
    """Of earlier years it keeps only what tells the absent sites: nothing else has any effect."""
    terms, year = both.terms, both.terms.year
    filed = both.snapshot
    absent = absent_sites(
        filed.balances, placement=placement, year=year, nil_returns=filed.nil_returns
    )
    since: dict[str, int] = {}
    for site in absent:
        since[site.facility_id] = min(site.last_year or year, since.get(site.facility_id, year))
    used = [row for row in both.revisions if row.year >= since.get(row.facility_id, year)]
    ids = {row.declaration_id for row in used}
    return replace(
        both,
        terms=replace(terms, places=tuple(filed.places_today().items())),
        revisions=used,
        balances=[row for row in both.balances if row.declaration_id in ids],
    )


def _counted_revisions(
    db: Transaction, placement: Placement, year: int, operator_of: Callable[..., str]
) -> tuple[list[UsedRevision], list[UsedBalance]]:
    """In one statement, which sees one moment on any database, however many approvals go on."""
    lapsed = lapsed_sites(placement, year)
    query = (
        select(*_REVISION_COLUMNS, *BALANCE_COLUMNS)
        .select_from(Declaration)
        .join(Facility)
        .join(Revision, COUNTED_REVISION)
        .outerjoin(RevisionBalance)
        .outerjoin(lapsed, lapsed.c.facility_id == Declaration.facility_id)
        .where(Declaration.year.between(func.coalesce(lapsed.c.since, year), year))
        .order_by(Declaration.id, RevisionBalance.position)
    )
    sales = defaultdict(list)
    for transfer in db.scalars(select(Transfer).order_by(Transfer.first_year)):
        sales[transfer.facility_id].append(transfer)
    revisions: dict[int, UsedRevision] = {}
    balances, split = [], len(_REVISION_COLUMNS)
    for row in db.connection().execute(query):
        if row[0] not in revisions:
            read = UsedRevision._make(row[:split])
            later = (each for each in sales[read.facility_id] if each.first_year > read.year)
            revisions[row[0]] = _with_operator(read, next(later, None), operator_of)
        if row[split] is not None:
            balances.append(UsedBalance._make(row[split:]))
    return list(revisions.values()), balances


def _with_operator(
    read: UsedRevision, sale: Transfer | None, operator_of: Callable[..., str]
) -> UsedRevision:
    """As read, `operator` holds today's company. A year belongs to whoever ran the site then."""
    company: str | None = read.operator
    name, siret = read.name, read.siret
    if sale:
        company, name, siret = sale.former.company, sale.former.name, sale.former.siret
    operator = operator_of(facility_id=read.facility_id, company=company, siret=siret)
    return read._replace(operator=operator, name=name, siret=siret)
