from datetime import date, datetime
from typing import Any

from sqlalchemy import Exists, ForeignKey, bindparam, select
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.facility import SiteDetails
from app.records.tables.columns import Base, Json


class Transfer(Base):
    """A change of operator."""

    __tablename__ = "transfers"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    first_year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    """The first year that the new operator files."""
    transferred_on: Mapped[date]
    recorded_at: Mapped[datetime]
    former: Mapped[SiteDetails] = mapped_column(Json(SiteDetails))
    """The site as the former operator left it."""


def sold_since(row: Any) -> Exists:
    """Whether the row's site changed operator after the row's year, and by the bound `year`."""
    sales = select(Transfer.first_year).where(
        Transfer.facility_id == row.facility_id,
        Transfer.first_year > row.year,
        Transfer.first_year <= bindparam("year"),
    )
    return sales.exists()
