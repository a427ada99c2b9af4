from datetime import datetime

from sqlalchemy import Double, ForeignKey, Index, UniqueConstraint, select
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.inventory.account import FigureTally
from app.records.tables.columns import APPEND_ONLY, Base, Id, Json
from app.records.tables.declarations import of_revision


class SiteColumns:
    """A site as the register had it then, in the terms of `FacilityRecord`."""

    name: Mapped[str]
    siret: Mapped[str | None]
    nace: Mapped[str | None]
    address: Mapped[str | None]
    postcode: Mapped[str | None]
    town: Mapped[str | None]
    area: Mapped[str | None]
    longitude: Mapped[float | None] = mapped_column(Double)
    latitude: Mapped[float | None] = mapped_column(Double)


SITE_FIELDS = tuple(SiteColumns.__annotations__)


class FrozenLibrary(Base):
    """Every factor, conversion and efficiency. Inventories that had the same ones share a row."""

    __tablename__ = "frozen_libraries"
    __table_args__ = (APPEND_ONLY,)

    sha256: Mapped[str] = mapped_column(primary_key=True)
    content_json: Mapped[str]


class SubmissionNumber(Base):
    """Taken when the writing of a submission begins. If that is cut short, it stays unused."""

    __tablename__ = "submission_numbers"
    __table_args__ = (APPEND_ONLY,)

    id: Mapped[Id]
    taken_at: Mapped[datetime]


class Submission(Base):
    """A range of years, frozen as one. It is written last, and its years count only once it is."""

    __tablename__ = "submissions"
    __table_args__ = (APPEND_ONLY,)

    id: Mapped[int] = mapped_column(
        ForeignKey("submission_numbers.id"), primary_key=True, autoincrement=False
    )
    name: Mapped[str] = mapped_column(unique=True)
    note: Mapped[str | None]
    first_year: Mapped[int]
    last_year: Mapped[int]
    frozen_at: Mapped[datetime]
    frozen_by: Mapped[str]
    hash: Mapped[str]
    """Covers every other column, and the id and hash of each of its years."""

    @property
    def reference(self) -> str:
        return f"S{self.id}"

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)


class FrozenInventory(Base):
    __tablename__ = "frozen_inventories"
    __table_args__ = (UniqueConstraint("year", "name"), APPEND_ONLY)

    id: Mapped[Id]
    year: Mapped[int]
    name: Mapped[str]
    note: Mapped[str | None]
    frozen_at: Mapped[datetime]
    frozen_by: Mapped[str]

    # Of the result, for lists.
    emissions_t: Mapped[float | None] = mapped_column(Double)
    complete: Mapped[bool]
    tally: Mapped[FigureTally | None] = mapped_column(Json(FigureTally))
    """`None` where doubts were not looked for."""

    rules_version: Mapped[int] = mapped_column(server_default="1")
    library_sha256: Mapped[str] = mapped_column(ForeignKey("frozen_libraries.sha256"))
    terms_json: Mapped[str] = mapped_column(deferred=True)
    result_json: Mapped[str] = mapped_column(deferred=True)
    hash: Mapped[str]
    """Covers the columns above, the library, and the revisions with their balances."""
    submission_id: Mapped[int | None] = mapped_column(
        ForeignKey("submission_numbers.id"), index=True
    )

    @property
    def reference(self) -> str:
        return f"{self.year}-F{self.id}"


IS_WHOLE = FrozenInventory.submission_id.is_(None) | FrozenInventory.submission_id.in_(
    select(Submission.id)
)
"""Leaves out the years of a submission that is being written, or whose writing was cut short."""


class FrozenRevision(SiteColumns, Base):
    """A revision that an inventory rests on. Its balances stay where they cannot change either."""

    __tablename__ = "frozen_revisions"
    __table_args__ = (of_revision(), Index(None, "declaration_id"), APPEND_ONLY)

    frozen_id: Mapped[int] = mapped_column(ForeignKey("frozen_inventories.id"), primary_key=True)
    declaration_id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int]
    revision_hash: Mapped[str]
    is_nil: Mapped[bool]
    facility_id: Mapped[str]
    year: Mapped[int]
    operator: Mapped[str]


class Publication(Base):
    """Kept after it ends, since what the public has once seen stays known."""

    __tablename__ = "publications"

    id: Mapped[Id]
    frozen_id: Mapped[int] = mapped_column(ForeignKey("frozen_inventories.id"), index=True)
    published_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]
