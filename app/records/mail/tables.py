from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.messages import Message
from app.records.columns import Base, Id, Json


class Notice(Base):
    """Shown in the portal, and the outbox from which mail is sent after the commit."""

    __tablename__ = "notices"

    id: Mapped[Id]
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), index=True)
    subject: Mapped[Message] = mapped_column(Json(Message))
    body: Mapped[Message] = mapped_column(Json(Message))
    path: Mapped[str]
    """The page that it leads to."""
    created_at: Mapped[datetime]
