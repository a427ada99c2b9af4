"""Listed sites in order. No other site is counted, so a rank tells nothing of one."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import aliased

from app.records.database import Transaction
from app.records.open_data.places import ListedSum
from app.records.tables.public_register import ListedSite


@dataclass(frozen=True, slots=True, kw_only=True)
class Field:
    """The listed sites of one year that are ranked together."""

    year: int
    sector: str | None = None
    nace: str | None = None
    areas: Collection[str] | None = None

    @property
    def conditions(self) -> list[ColumnElement[bool]]:
        conditions = [ListedSite.year == self.year]
        if self.sector is not None:
            conditions.append(ListedSite.sector == self.sector)
        if self.nace is not None:
            conditions.append(ListedSite.nace == self.nace)
        if self.areas is not None:
            conditions.append(ListedSite.area.in_(self.areas))
        return conditions


@dataclass(frozen=True, slots=True)
class Rank:
    position: int
    among: int


@dataclass(frozen=True, slots=True)
class Mover:
    site: ListedSite
    before_g: int

    @property
    def change_g(self) -> int:
        return self.site.emissions_g - self.before_g


def peers_of(site: ListedSite) -> Field | None:
    """Its sector's sites. Where no sector was published, those with its NACE code."""
    if site.sector:
        return Field(year=site.year, sector=site.sector)
    return Field(year=site.year, nace=site.nace) if site.nace else None


def largest_sites(field: Field) -> Select[ListedSite]:
    order = (ListedSite.emissions_g.desc(), ListedSite.facility_id)
    return select(ListedSite).where(*field.conditions).order_by(*order)


def ranked_sites(field: Field) -> Select[int, ListedSite]:
    """Equal emissions share a rank."""
    rank = func.rank().over(order_by=ListedSite.emissions_g.desc())
    order = (ListedSite.emissions_g.desc(), ListedSite.facility_id)
    return select(rank, ListedSite).where(*field.conditions).order_by(*order)


def rank_of(db: Transaction, site: ListedSite, field: Field) -> Rank:
    larger = func.count().filter(ListedSite.emissions_g > site.emissions_g)
    above, among = db.execute(select(larger, func.count()).where(*field.conditions)).one()
    return Rank(above + 1, among)


def listed_total(db: Transaction, field: Field) -> ListedSum:
    query = select(func.count(), func.sum(ListedSite.emissions_g)).where(*field.conditions)
    sites, grams = db.execute(query).one()
    return ListedSum(sites, int(grams or 0))


def sectors_listed(db: Transaction) -> set[str]:
    return set(filter(None, db.scalars(select(ListedSite.sector).distinct())))


def movers(db: Transaction, field: Field, *, since: int, fell: bool, most: int) -> list[Mover]:
    """Of the sites listed in both years: a difference from an unlisted year would give it away."""
    before = aliased(ListedSite)
    change = (ListedSite.emissions_g - before.emissions_g) * (-1 if fell else 1)
    query = (
        select(ListedSite, before.emissions_g)
        .join(before, (before.facility_id == ListedSite.facility_id) & (before.year == since))
        .where(*field.conditions, change > 0)
        .order_by(change.desc(), ListedSite.facility_id)
    )
    return [Mover(*row) for row in db.execute(query.limit(most))]


def histories(
    db: Transaction, sites: Sequence[ListedSite], years: Sequence[int]
) -> dict[str, dict[int, int | None]]:
    """Each site's emissions in each of the years, in grams. `None` where it is not listed."""
    query = select(ListedSite.facility_id, ListedSite.year, ListedSite.emissions_g).where(
        ListedSite.facility_id.in_([site.facility_id for site in sites]), ListedSite.year.in_(years)
    )
    found: dict[str, dict[int, int | None]] = defaultdict(lambda: dict.fromkeys(years))
    for facility_id, year, grams in db.execute(query):
        found[facility_id][year] = grams
    return found
