from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.ledgers.ledger import Book, Item, LedgerLine, LineRole
from app.domain.ledgers.materials import Material, Stream
from app.domain.messages import Message
from app.records.tables.columns import Base, Id, Json


class ListedMaterial(Base):
    """A product or waste on the list that one operator keeps for a site."""

    __tablename__ = "listed_materials"
    __table_args__ = (Index(None, "facility_id", "term"), {"sqlite_autoincrement": True})

    id: Mapped[Id]
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"))
    term: Mapped[str]
    """See `Keeper`."""
    stream: Mapped[Stream]
    material: Mapped[Material] = mapped_column(Json(Material))
    version: Mapped[int] = mapped_column(default=1)
    source_id: Mapped[int | None]
    """Another site's product, whose data sheet this one follows for as long as it is shared."""
    sheet_name: Mapped[str | None]
    sheet_sha256: Mapped[str | None] = mapped_column(ForeignKey("stored_files.sha256"))


class ListShare(Base):
    """An operator's leave for another of its sites to read its product list."""

    __tablename__ = "list_shares"

    reader_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    reader_term: Mapped[str] = mapped_column(primary_key=True)
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    term: Mapped[str] = mapped_column(primary_key=True)


class LedgerAnswer(Base):
    """What a word in a site's records means."""

    __tablename__ = "ledger_answers"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    term: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    role: Mapped[LineRole]


class LedgerFile(Base):
    """Its lines never change. Prices are not kept."""

    __tablename__ = "ledger_files"
    # A row's trace must never lead to a later file that took over the id.
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[Id]
    declaration_id: Mapped[int] = mapped_column(
        ForeignKey("declarations.id", ondelete="CASCADE"), index=True
    )
    book: Mapped[Book]
    name: Mapped[str]
    added_at: Mapped[datetime]
    is_current: Mapped[bool]
    """One that was replaced stays while a worksheet or a revision may lead back to it."""
    notes: Mapped[tuple[Message, ...]] = mapped_column(Json(tuple[Message, ...]))
    items: Mapped[tuple[Item, ...]] = mapped_column(Json(tuple[Item, ...]))
    lines: Mapped[tuple[LedgerLine, ...]] = mapped_column(
        Json(tuple[LedgerLine, ...]), deferred=True
    )

    @property
    def line_count(self) -> int:
        return sum(item.line_count for item in self.items)
