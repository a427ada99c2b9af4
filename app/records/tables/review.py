"""What the authority and the agency ask, or are asked, and decide."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.findings import Finding
from app.domain.balance.permits import PermitLimits
from app.domain.messages import Labelled, msg
from app.records.tables.columns import Base, Id, Json
from app.records.tables.declarations import of_revision


class Permit(Base):
    """An installation's own limits, for the years from `first_year` until a later permit."""

    __tablename__ = "permits"

    id: Mapped[Id]
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), index=True)
    balance_key: Mapped[BalanceKey] = mapped_column(Json(BalanceKey))
    first_year: Mapped[int]
    limits: Mapped[PermitLimits] = mapped_column(Json(PermitLimits))


class RequestStatus(Labelled):
    WAITING = "waiting", msg("Waiting for the inspector")
    GRANTED = "granted", msg("Granted")
    REFUSED = "refused", msg("Refused")
    WITHDRAWN = "withdrawn", msg("Withdrawn")
    LAPSED = "lapsed", msg("Lapsed")
    """Of a waiver whose figures have changed."""


class SiteRequest:
    """The columns of what a site asks, and an inspector grants or refuses."""

    id: Mapped[Id]
    requested_at: Mapped[datetime]
    granted: Mapped[bool | None]
    """None until an inspector decides, and for good if it is withdrawn."""
    decision_reason: Mapped[str | None]
    decided_at: Mapped[datetime | None]

    @property
    def status(self) -> RequestStatus:
        if self.granted is None:
            return RequestStatus.WITHDRAWN if self.decided_at else RequestStatus.WAITING
        return RequestStatus.GRANTED if self.granted else RequestStatus.REFUSED


class NamedRequest(SiteRequest):
    """One that keeps its people's names, where a waiver keeps their accounts."""

    reason: Mapped[str]
    requested_by_name: Mapped[str]
    decided_by_name: Mapped[str | None]


class WaiverRequest(SiteRequest, Base):
    """Holds the figures that it is about, as an inspector cannot open a draft."""

    __tablename__ = "waiver_requests"

    declaration_id: Mapped[int] = mapped_column(ForeignKey("declarations.id"), index=True)
    balance: Mapped[Balance] = mapped_column(Json(Balance))
    finding: Mapped[Finding] = mapped_column(Json(Finding))
    explanation: Mapped[str]
    requested_by_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    decided_by_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))


class AmendmentRequest(NamedRequest, Base):
    """An operator's request to reopen an approved revision."""

    __tablename__ = "amendment_requests"
    __table_args__ = (of_revision(), Index(None, "declaration_id"))

    declaration_id: Mapped[int]
    number: Mapped[int]
    requested_by_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))


class YearRequest(NamedRequest, Base):
    """A site's request to file for a year that had no campaign."""

    __tablename__ = "year_requests"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), index=True)
    year: Mapped[int]


class AgencyQuery(Base):
    """The agency's doubt about an approved revision. The operator never reads it."""

    __tablename__ = "agency_queries"
    __table_args__ = (of_revision(),)

    id: Mapped[Id]
    declaration_id: Mapped[int] = mapped_column(index=True)
    number: Mapped[int]
    text: Mapped[str]
    asked_by_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    asked_by_name: Mapped[str]
    asked_at: Mapped[datetime]
    answer: Mapped[str | None]
    closed_by_name: Mapped[str | None]
    closed_at: Mapped[datetime | None] = mapped_column(index=True)
    reopened: Mapped[bool] = mapped_column(default=False)
    """Whether the inspector answered by handing the declaration back to the operator."""
