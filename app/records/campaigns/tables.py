from datetime import date

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.checks.peers import PeerStatistics
from app.domain.checks.thresholds import Thresholds
from app.records.columns import Base, Json


class Campaign(Base):
    __tablename__ = "campaigns"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    """The year reported on, not the one in which it is filed."""
    opens_on: Mapped[date]
    deadline: Mapped[date]
    thresholds: Mapped[Thresholds] = mapped_column(Json(Thresholds), default=Thresholds)
    peers: Mapped[PeerStatistics | None] = mapped_column(Json(PeerStatistics), deferred=True)


class Extension(Base):
    """A later deadline for one site."""

    __tablename__ = "extensions"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    year: Mapped[int] = mapped_column(ForeignKey("campaigns.year"), primary_key=True)
    deadline: Mapped[date]
    reason: Mapped[str]
