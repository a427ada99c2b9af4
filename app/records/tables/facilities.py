from collections.abc import Iterable
from datetime import date

from sqlalchemy import ColumnElement, Double, ForeignKey, Index, event, extract, false, text
from sqlalchemy.orm import Mapped, mapped_column
from sqlalchemy.orm.attributes import get_history

from app.domain.facility import DETAILS, SiteDetails
from app.domain.reference.names import searchable
from app.domain.register import AreaRecord
from app.records.tables.columns import Base

SEARCHED = ("id", "name", "company", "town", "siret")
_MERGED = text("merged_into IS NOT NULL")
TRIPLES = r"string_to_array(regexp_replace(search_text, '...', '\&|', 'g'), '|')"
"""On PostgreSQL, `search_text` cut after every third letter. It needs no extension."""


class Area(Base):
    """A department or a region. Areas nest one level deep."""

    __tablename__ = "areas"

    code: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]
    parent_code: Mapped[str | None] = mapped_column(ForeignKey("areas.code"))
    population: Mapped[int | None]

    def as_record(self) -> AreaRecord:
        return AreaRecord(
            code=self.code, name=self.name, parent_code=self.parent_code, population=self.population
        )


class Facility(Base):
    __tablename__ = "facilities"
    __table_args__ = (
        # SQLite searches this, in the register's order. PostgreSQL would not: its is empty.
        Index("ix_facilities_search", "name", "id", "search_text", postgresql_where=false()),
        Index("ix_facilities_triples", text(TRIPLES), postgresql_using="gin").ddl_if("postgresql"),
        # Partial, as SQLite would take a whole one for a short way to the sites that stand.
        Index(None, "merged_into", sqlite_where=_MERGED, postgresql_where=_MERGED),
    )

    id: Mapped[str] = mapped_column(primary_key=True)
    """The register's id. SIRET and name both repeat and change."""
    name: Mapped[str] = mapped_column(index=True)
    company: Mapped[str | None]
    siret: Mapped[str | None]
    nace: Mapped[str | None]
    address: Mapped[str | None]
    postcode: Mapped[str | None]
    town: Mapped[str | None]
    area_code: Mapped[str | None] = mapped_column(ForeignKey("areas.code"), index=True)
    longitude: Mapped[float | None] = mapped_column(Double)
    latitude: Mapped[float | None] = mapped_column(Double)
    opened_on: Mapped[date | None]
    closed_on: Mapped[date | None]
    merged_into: Mapped[str | None] = mapped_column(ForeignKey("facilities.id"))
    """Set where this was a second entry for that site. It is then in no list or scope."""
    search_text: Mapped[str | None] = mapped_column(deferred=True)

    @property
    def details(self) -> SiteDetails:
        return SiteDetails(**{name: getattr(self, name) for name in DETAILS})

    def runs_in(self, year: int) -> bool:
        return (self.opened_on or date.min).year <= year <= (self.closed_on or date.max).year


def is_idle_in(year: Mapped[int]) -> ColumnElement[bool]:
    """The opposite of `Facility.runs_in`, for a `CASE`: where the site runs it may be null."""
    opened, closed = extract("year", Facility.opened_on), extract("year", Facility.closed_on)
    return (closed < year) | (opened > year)


def search_text(details: Iterable[str | None]) -> str:
    """From the `SEARCHED` details. No word that is sought reaches from one into the next."""
    return searchable("\n".join(filter(None, details)))


@event.listens_for(Facility, "before_insert")
@event.listens_for(Facility, "before_update")
def _keep_searchable(_mapper: object, _connection: object, facility: Facility) -> None:
    if any(get_history(facility, name).has_changes() for name in SEARCHED):
        facility.search_text = search_text(getattr(facility, name) for name in SEARCHED)
