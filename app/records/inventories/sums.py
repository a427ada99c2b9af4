"""A year's sums by sector, from those that are kept: what `sum_reports` gives from rows."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Subquery,
    bindparam,
    extract,
    func,
    or_,
    select,
)

from app.domain.inventory.absences import absent_sites
from app.domain.inventory.methods.site_scatter import Site
from app.domain.inventory.methods.table import NEEDING_INPUT
from app.domain.inventory.placement import Placement
from app.domain.inventory.plan import Method, Plan
from app.domain.inventory.reported import (
    AbsentSite,
    CountedBalance,
    ExcludedBalance,
    Exclusion,
    NilReturn,
    ReportedFigures,
    SectorSums,
)
from app.domain.inventory.summing import in_listing_order, with_scatter
from app.records.database import Transaction
from app.records.inventories.counted import COUNTED_COLUMNS, counted, sector_of
from app.records.kept_sums.counting import SumKey, kind_from
from app.records.kept_sums.keeping import kept_sums, kept_sums_settled
from app.records.tables.declarations import COUNTED_BALANCE, Declaration, RevisionBalance
from app.records.tables.facilities import Facility
from app.records.tables.kept_sums import IS_LAPSED, KeptSite

_EXCLUSIONS = [exclusion.value for exclusion in Exclusion]
_SITES_OF_KINDS = select(
    KeptSite.purchased_g, KeptSite.facility_id, KeptSite.collected_g, KeptSite.emissions_g
).where(KeptSite.year == bindparam("year"), KeptSite.kind.in_(bindparam("kinds", expanding=True)))


def reported_figures(db: Transaction, *, plan: Plan, year: int) -> ReportedFigures:
    placement = Placement(plan, year)
    with kept_sums_settled(db):
        placed: dict[str, dict[SumKey, list[int]]] = defaultdict(dict)
        for key, total in kept_sums(db.connection(), [year]).items():
            placed[placement.place(**kind_from(key[2])._asdict())][key] = total
        left_out = {kind for why in Exclusion for _, _, kind in placed.pop(why, ())}
        return ReportedFigures(
            sums=tuple(_sums(db, placement, year, key, placed[key]) for key in sorted(placed)),
            absent=_stored_absences(db, placement, year),
            excluded=_excluded(db, placement, year, left_out) if left_out else (),
        )


def _sums(
    db: Transaction, placement: Placement, year: int, sector: str, kept: dict[SumKey, list[int]]
) -> SectorSums:
    totals: Counter[str] = Counter()
    sites_of_mix = {}
    for (_, mix, text), (sites, balances, purchased_g, collected_g, emissions_g) in kept.items():
        kind, sites_of_mix[mix] = kind_from(text), sites
        totals["balances"] += balances
        totals["purchased_g"] += purchased_g
        totals["emissions_g"] += emissions_g
        if not kind.has_input:
            totals["balances_without_input"] += balances
        if not kind.totals_only:
            totals["full_purchased_g"] += purchased_g
            totals["collected_g"] += collected_g
    figures: dict[str, Any] = {**totals, "facilities": sum(sites_of_mix.values())}
    sums, method = SectorSums(sector=sector, **figures), placement.methods.get(sector)
    if method not in NEEDING_INPUT:
        return sums
    if method is Method.REMAINING_SHARE:
        kept = {key: total for key, total in kept.items() if not kind_from(key[2]).totals_only}
    return with_scatter(sums, method, _sites(db, year, kept))


def _sites(db: Transaction, year: int, keys: Collection[SumKey]) -> list[Site]:
    """One row a site: the jackknife and the thirds by size follow from no running sum."""
    kinds = sorted({kind for _, _, kind in keys})
    with db.connection().execute(_SITES_OF_KINDS, {"year": year, "kinds": kinds}) as result:
        # The driver's own tuples, as SQLAlchemy's rows would cost as much again.
        parts: list[Any] = list(result.cursor.fetchall())
    has_twice = len({mix for _, mix, _ in keys}) < len(keys)
    return _joined(parts) if has_twice else parts


def _joined(parts: Iterable[Site]) -> list[Site]:
    sites: dict[str, Site] = {}
    for part in parts:
        if (other := sites.setdefault(part[1], part)) is not part:
            sites[part[1]] = (part[0] + other[0], part[1], part[2] + other[2], part[3] + other[3])
    return list(sites.values())


def _excluded(
    db: Transaction, placement: Placement, year: int, kinds: set[str]
) -> tuple[ExcludedBalance, ...]:
    sector = sector_of(placement)
    sites = select(KeptSite.facility_id).filter_by(year=year).where(KeptSite.kind.in_(kinds))
    columns = Declaration.facility_id, RevisionBalance.snap, RevisionBalance.emissions_g, sector
    query = counted(year, *columns).where(Declaration.facility_id.in_(sites))
    rows = db.execute(query.where(sector.in_(_EXCLUSIONS)))
    return in_listing_order(
        ExcludedBalance(facility_id=site, snap=snap, emissions_g=emissions_g, why=Exclusion(why))
        for site, snap, emissions_g, why in rows
    )


def lapsed_sites(placement: Placement, year: int, *among: ColumnElement[bool]) -> Subquery:
    """Open sites with an activity that the year lacks, and `since` when their filings matter.

    The database narrows the search, and `absent_sites` alone decides.
    """
    followed = placement.followed_sectors
    # Not the bare column, or SQLite looks each code up in turn for every declaration.
    snap = func.coalesce(RevisionBalance.snap, "")
    activities = (
        select(
            Declaration.facility_id,
            sector_of(placement).label("sector"),
            func.max(Declaration.year).label("last_year"),
        )
        .join(RevisionBalance, COUNTED_BALANCE)
        .where(Declaration.year <= year, snap.in_(placement.snaps_in(followed)))
        .where(*among)
        .group_by(Declaration.facility_id, RevisionBalance.snap, "sector")
        .having(func.max(Declaration.year) < year)
        .subquery()
    )
    return (
        select(activities.c.facility_id, func.min(activities.c.last_year).label("since"))
        .join(Facility, Facility.id == activities.c.facility_id)
        .where(activities.c.sector.in_(sorted(followed)))
        .where(or_(Facility.closed_on.is_(None), extract("year", Facility.closed_on) >= year))
        .group_by(activities.c.facility_id)
        .subquery()
    )


def _stored_absences(db: Transaction, placement: Placement, year: int) -> tuple[AbsentSite, ...]:
    """It reads the history of no site but those that the kept rows show a gap for."""
    with_a_gap = select(KeptSite.facility_id).where(
        IS_LAPSED, KeptSite.year < year, KeptSite.lapsed_until > year
    )
    if not db.scalar(with_a_gap.with_only_columns(func.count(KeptSite.year))):
        return ()
    lapsed = lapsed_sites(placement, year, Declaration.facility_id.in_(with_a_gap))
    query = (
        select(*COUNTED_COLUMNS)
        .select_from(lapsed)
        .join(Declaration, Declaration.facility_id == lapsed.c.facility_id)
        .outerjoin(RevisionBalance, COUNTED_BALANCE)
        .where(Declaration.year.between(lapsed.c.since, year))
        .where(Declaration.counted_number.is_not(None))
    )
    balances, nil_returns = [], []
    for row in db.execute(query).mappings():
        if row["emissions_g"] is None:
            nil_returns.append(NilReturn(row["facility_id"], row["year"]))
        else:
            balances.append(CountedBalance(**row))
    return absent_sites(balances, placement=placement, year=year, nil_returns=nil_returns)
