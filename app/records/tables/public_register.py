"""All that the public register shows. A hidden figure is in none of these tables."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.inventory.disclosure.public import PublicInventory
from app.domain.licences import Licence
from app.domain.maps.area_map import AreaMap
from app.domain.register import AreaRecord
from app.records.tables.columns import Base, Grams, Json, KeptJson
from app.records.tables.publication import SiteColumns


class PublicYear(Base):
    __tablename__ = "public_years"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    published_at: Mapped[datetime]
    listed_sites: Mapped[int]
    figures: Mapped[PublicInventory] = mapped_column(KeptJson(PublicInventory))
    """Without its sites, which are rows of their own."""
    areas: Mapped[tuple[AreaRecord, ...]] = mapped_column(KeptJson(tuple[AreaRecord, ...]))


class ListedSite(SiteColumns, Base):
    __tablename__ = "public_sites"
    __table_args__ = (Index(None, "year", "emissions_g"),)

    facility_id: Mapped[str] = mapped_column(primary_key=True)
    year: Mapped[int] = mapped_column(ForeignKey("public_years.year"), primary_key=True)
    emissions_g: Mapped[Grams]
    area_name: Mapped[str | None]
    search_text: Mapped[str]
    """Without case or accents, which the two databases would not ignore alike."""
    sector: Mapped[str | None]
    """The key of the one that it emits most in. Release 1.0.0 did not publish it."""


class PublicMap(Base):
    """One row at most."""

    __tablename__ = "public_map"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    drawn: Mapped[AreaMap] = mapped_column(KeptJson(AreaMap))
    file_name: Mapped[str]
    credit: Mapped[str | None]


class PublicLicence(Base):
    """One row at most."""

    __tablename__ = "public_licence"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    licence: Mapped[Licence] = mapped_column(Json(Licence))
