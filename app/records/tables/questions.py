from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.domain.balance.balance import BalanceKey
from app.domain.messages import Labelled, Message, msg
from app.records.tables.anonymity import alias_of, read_under_alias
from app.records.tables.columns import APPEND_ONLY, Base, Id, Json
from app.records.tables.declarations import of_revision


class ThreadState(Labelled):
    ASKED = "asked", msg("Waiting for an answer")
    ANSWERED = "answered", msg("Answered")
    CLOSED = "closed", msg("Settled")


class Thread(Base):
    """A question to the operator, or a note among staff, with the replies to it."""

    __tablename__ = "threads"
    __table_args__ = (of_revision(), Index(None, "declaration_id"))

    id: Mapped[Id]
    declaration_id: Mapped[int]
    number: Mapped[int]
    balance_key: Mapped[BalanceKey | None] = mapped_column(Json(BalanceKey))
    field: Mapped[str | None]
    subject: Mapped[Message] = mapped_column(Json(Message))
    """With the figure as it then stood, since a later revision may change it."""
    internal: Mapped[bool]
    state: Mapped[ThreadState]

    posts: Mapped[list["Post"]] = relationship(lazy="selectin", order_by="Post.id")


class Post(Base):
    __tablename__ = "posts"
    __table_args__ = (APPEND_ONLY,)

    id: Mapped[Id]
    thread_id: Mapped[int] = mapped_column(ForeignKey("threads.id"), index=True)
    author_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"))
    author_name: Mapped[str]
    from_site: Mapped[bool]
    text: Mapped[str]
    at: Mapped[datetime]

    alias: Mapped[str | None] = alias_of(author_id)


read_under_alias(Post, "author_name")
