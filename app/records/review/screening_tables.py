from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.records.columns import Base


class Screening(Base):
    """How much of the audit log a campaign's peers and queue have taken in."""

    __tablename__ = "screenings"

    year: Mapped[int] = mapped_column(
        ForeignKey("campaigns.year"), primary_key=True, autoincrement=False
    )
    audit_position: Mapped[int]
