from datetime import date, datetime

from sqlalchemy import ColumnElement, ForeignKey, case
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.campaigns.progress import AreaProgress
from app.domain.checks.peers import PeerStatistics
from app.domain.checks.thresholds import Thresholds
from app.domain.installation import Installation
from app.records.tables.columns import Base, Grams, Json, KeptJson


class Campaign(Base):
    __tablename__ = "campaigns"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    """The year reported on, not the one in which it is filed."""
    opens_on: Mapped[date]
    deadline: Mapped[date]
    filing_consumption_g: Mapped[Grams] = mapped_column(
        default=lambda: Installation().profile.campaign.filing_consumption_g
    )
    filing_emissions_g: Mapped[Grams] = mapped_column(
        default=lambda: Installation().profile.campaign.filing_emissions_g
    )
    """A site above either of these must file."""
    announced_on: Mapped[date | None]
    """When the operators were told that it is open."""
    thresholds: Mapped[Thresholds] = mapped_column(KeptJson(Thresholds), default=Thresholds)
    peers: Mapped[PeerStatistics | None] = mapped_column(KeptJson(PeerStatistics, 8), deferred=True)


class StoredProgress(Base):
    """The national dashboard, for the queue and for a register too large to count at each visit."""

    __tablename__ = "stored_progress"

    year: Mapped[int] = mapped_column(ForeignKey("campaigns.year"), primary_key=True)
    areas: Mapped[tuple[AreaProgress, ...]] = mapped_column(Json(tuple[AreaProgress, ...]))
    counted_at: Mapped[datetime]


class Extension(Base):
    """A later deadline for one site."""

    __tablename__ = "extensions"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    year: Mapped[int] = mapped_column(ForeignKey("campaigns.year"), primary_key=True)
    deadline: Mapped[date]
    reason: Mapped[str]


class Ruling(Base):
    """The authority's word on whether one site must file, which overrides the thresholds."""

    __tablename__ = "rulings"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    year: Mapped[int] = mapped_column(ForeignKey("campaigns.year"), primary_key=True)
    must_file: Mapped[bool]
    reason: Mapped[str]


class Reminder(Base):
    """That a person was told something about a campaign, so that they are told it once."""

    __tablename__ = "reminders"

    year: Mapped[int] = mapped_column(ForeignKey("campaigns.year"), primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), primary_key=True)
    occasion: Mapped[str] = mapped_column(primary_key=True)


SITE_DEADLINE: ColumnElement[date] = case(
    (Extension.deadline > Campaign.deadline, Extension.deadline), else_=Campaign.deadline
)
"""The later of the two, as a campaign's deadline may be moved past an extension."""
