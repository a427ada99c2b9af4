"""The public register. It needs no sign-in, so its figures come from the public tables alone."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Select, select
from sqlalchemy.orm import aliased

from app.domain.reference.names import fold
from app.domain.register import FacilityRecord
from app.records.database import Transaction
from app.records.errors import NotFoundError, or_not_found
from app.records.publication.grounds import UsedRevision
from app.records.searching import contains
from app.records.tables.public_register import ListedSite, PublicYear
from app.records.tables.publication import SITE_FIELDS

_MOST_WORDS = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteRecord:
    site: ListedSite
    """Its latest entry."""
    emissions_g: dict[int, int | None]
    """For each published year. `None` is below the threshold or not reported, and never zero."""


def public_years(db: Transaction) -> Sequence[PublicYear]:
    """The earliest first."""
    return db.scalars(select(PublicYear).order_by(PublicYear.year)).all()


def get_public_year(db: Transaction, year: int) -> PublicYear:
    return or_not_found(db.get(PublicYear, year))


def search_sites(*, words: str = "", year: int | None = None) -> Select[ListedSite]:
    """The largest first. With no year, each site's latest entry, found by any name it has had."""
    query = select(ListedSite).order_by(ListedSite.emissions_g.desc(), ListedSite.facility_id)
    if year is None:
        later = aliased(ListedSite)
        same_site = later.facility_id == ListedSite.facility_id
        query = query.where(~select(later).where(same_site, later.year > ListedSite.year).exists())
    else:
        query = query.where(ListedSite.year == year)
    if wanted := fold(words).split()[:_MOST_WORDS]:
        entry = aliased(ListedSite)
        matches = (contains(entry.search_text, word) for word in wanted)
        query = query.where(ListedSite.facility_id.in_(select(entry.facility_id).where(*matches)))
    return query


def all_entries() -> Select[ListedSite]:
    return select(ListedSite).order_by(ListedSite.facility_id, ListedSite.year)


def latest_names(db: Transaction) -> dict[str, str]:
    query = select(ListedSite.facility_id, ListedSite.name).order_by(ListedSite.year)
    return dict(db.execute(query).all())


def facility_record(site: ListedSite | UsedRevision) -> FacilityRecord:
    details = {name: getattr(site, name) for name in SITE_FIELDS}
    return FacilityRecord(facility_id=site.facility_id, **details)


def get_public_site(db: Transaction, facility_id: str) -> SiteRecord:
    """A site that was never listed is not found, whether or not it exists."""
    entries = db.scalars(all_entries().filter_by(facility_id=facility_id)).all()
    if not entries:
        raise NotFoundError
    listed_g = {entry.year: entry.emissions_g for entry in entries}
    years = db.scalars(select(PublicYear.year).order_by(PublicYear.year))
    return SiteRecord(site=entries[-1], emissions_g={year: listed_g.get(year) for year in years})
