from datetime import datetime

from sqlalchemy import CheckConstraint, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.domain.facility import SiteDetails
from app.domain.messages import Labelled, msg
from app.records.tables.accounts import Account
from app.records.tables.columns import Base, Id, Json
from app.records.tables.facilities import Facility


class RequestState(Labelled):
    WAITING = "waiting", msg("Waiting")
    APPROVED = "approved", msg("Approved")
    REFUSED = "refused", msg("Refused")
    WITHDRAWN = "withdrawn", msg("Withdrawn")


class AccessRequest(Base):
    __tablename__ = "access_requests"
    __table_args__ = (
        CheckConstraint("facility_id IS NOT NULL OR area_code IS NOT NULL", name="has_a_place"),
    )

    id: Mapped[Id]
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), index=True)
    facility_id: Mapped[str | None] = mapped_column(ForeignKey("facilities.id"))
    """None for a new site, until the request is approved."""
    area_code: Mapped[str | None] = mapped_column(ForeignKey("areas.code"))
    """Of a new site. A request for a known one follows that site's area."""
    site: Mapped[SiteDetails] = mapped_column(Json(SiteDetails))
    """As the register had it then, or as the person described it."""
    justification: Mapped[str]
    created_at: Mapped[datetime]
    state: Mapped[RequestState] = mapped_column(default=RequestState.WAITING, index=True)
    decided_at: Mapped[datetime | None]
    decider_name: Mapped[str | None]
    reason: Mapped[str | None]

    account: Mapped[Account] = relationship(lazy="raise")
    facility: Mapped[Facility | None] = relationship(lazy="raise")
