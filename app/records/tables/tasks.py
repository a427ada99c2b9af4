from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.messages import Message
from app.records.tables.columns import Base, Json


@dataclass(frozen=True, slots=True)
class TaskProgress:
    """Its messages are worded for whoever looks. Release 1.0.0 stored a stage as text."""

    stage: Message | str = ""
    done: int = 0
    total: int | None = None
    title: Message | None = None


class LongTask(Base):
    """Work that outlasts its request. It is stored, so that any worker can show how it goes."""

    __tablename__ = "long_tasks"

    token: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), index=True)
    title: Mapped[str]
    progress: Mapped[TaskProgress] = mapped_column(Json(TaskProgress))
    seen_at: Mapped[datetime]
    """When its worker last gave a sign of life."""

    # The reply that the request would have had, once there is one.
    status: Mapped[int | None]
    headers: Mapped[list[tuple[str, str]] | None] = mapped_column(Json(list[tuple[str, str]]))
    body: Mapped[bytes | None]
