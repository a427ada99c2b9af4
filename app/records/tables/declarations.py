from collections.abc import Iterable
from datetime import datetime
from functools import cached_property

from pydantic import TypeAdapter
from sqlalchemy import (
    CheckConstraint,
    ColumnElement,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    UniqueConstraint,
    and_,
    false,
    func,
    or_,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.domain.balance.balance import Balance
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.declarations.actions import PlannedAction
from app.domain.declarations.draft_sheets import SheetEdits
from app.domain.declarations.editing import SharedEntries
from app.domain.declarations.revision import Origin, RevisionContent, revision_reference
from app.domain.declarations.workflow import Action, State
from app.domain.quantities import MassUnit
from app.records.tables.anonymity import alias_of, read_under_alias
from app.records.tables.columns import APPEND_ONLY, Base, Grams, Id, Json
from app.records.tables.facilities import Facility

REVISION_JSON = TypeAdapter(RevisionContent)
BALANCE_JSON = TypeAdapter(Balance)


def of_revision() -> ForeignKeyConstraint:
    """For a table whose `declaration_id` and `number` name a revision."""
    return ForeignKeyConstraint(
        ["declaration_id", "number"], ["revisions.declaration_id", "revisions.number"]
    )


class Declaration(Base):
    """One facility's report for one year: its draft, and where it stands in the workflow."""

    __tablename__ = "declarations"
    __table_args__ = (
        UniqueConstraint("facility_id", "year"),
        Index(None, "year", "state", "doubtful_g"),
        CheckConstraint("state IN ('draft', 'submitted', 'returned', 'approved')", name="state"),
        CheckConstraint("state = 'draft' OR latest_number > 0", name="only_revisions_are_reviewed"),
        CheckConstraint("counted_number BETWEEN 1 AND latest_number", name="counted_exists"),
        # A page of a discarded draft must never act on a later one that took over its id.
        {"sqlite_autoincrement": True},
    )

    id: Mapped[Id]
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"))
    year: Mapped[int]
    state: Mapped[State]
    latest_number: Mapped[int] = mapped_column(default=0)
    counted_number: Mapped[int | None]
    """The approved revision that trends and the inventory use."""
    accepted_number: Mapped[int | None]
    """The same, where an inspector accepted it and left no question unanswered."""
    vouched: Mapped[bool] = mapped_column(server_default=false())
    """Whether the inspector said why its figures are right."""
    withdrawn_number: Mapped[int | None]
    """The last revision that its signer took back."""

    version: Mapped[int] = mapped_column(default=1)
    """Rises with each change to the draft, so that nobody signs what they have not seen."""
    saved_at: Mapped[datetime]
    nil_reason: Mapped[str | None]
    """Set for a nil return, whose draft balances are kept but not filed."""
    reasons: Mapped[SharedEntries] = mapped_column(Json(SharedEntries), default=SharedEntries)
    texts: Mapped[SharedEntries] = mapped_column(
        Json(SharedEntries), default=SharedEntries, server_default="{}"
    )
    """The description of the process, and replies to the authority."""
    preparer_ids: Mapped[tuple[int, ...]] = mapped_column(Json(tuple[int, ...]), default=())

    # Of the latest revision, for lists and the queue.
    submitted_at: Mapped[datetime | None]
    late: Mapped[bool] = mapped_column(default=False)
    emissions_g: Mapped[Grams | None]
    doubtful_g: Mapped[Grams] = mapped_column(default=0)
    effect_g: Mapped[Grams | None]
    """Of the figures in doubt, on the national total. Unknown until it has been screened."""
    effect_size_g: Mapped[Grams] = mapped_column(server_default="0")
    """Without its sign. While it is unknown, the emissions in doubt stand in."""
    finding_codes: Mapped[str] = mapped_column(default="")
    """Each warning's code between spaces, as in " trend-input unit-slip ". Empty for none."""

    facility: Mapped[Facility] = relationship(lazy="raise")

    def reference(self, number: int) -> str:
        return revision_reference(facility_id=self.facility_id, year=self.year, number=number)

    @property
    def best_number(self) -> int:
        """The revision that counts, or else the latest. 0 for a first draft."""
        return self.counted_number or self.latest_number

    @property
    def is_withdrawn(self) -> bool:
        return self.withdrawn_number == self.latest_number

    @property
    def is_set_aside(self) -> bool:
        """Approved, with nothing that counts and no correction under way."""
        return self.state is State.APPROVED and self.counted_number is None

    def is_over_today(self, number: int | None) -> bool:
        """Whether that revision is known to be over a limit, under permits recorded since too."""
        return number == self.latest_number and " limit-exceeded " in self.finding_codes

    @property
    def has_filed(self) -> bool:
        return self.counted_number is not None or (self.latest_number > 0 and not self.is_withdrawn)


def best_number(table: type[Declaration]) -> ColumnElement[int]:
    return func.coalesce(table.counted_number, table.latest_number)


def is_withdrawn(table: type[Declaration]) -> ColumnElement[bool]:
    return func.coalesce(table.withdrawn_number, -1) == table.latest_number


def has_filed(table: type[Declaration]) -> ColumnElement[bool]:
    """False too where an outer join finds no declaration."""
    stands = and_(func.coalesce(table.latest_number, 0) > 0, ~is_withdrawn(table))
    return or_(table.counted_number.is_not(None), stands)


IS_WITHDRAWN, HAS_FILED = is_withdrawn(Declaration), has_filed(Declaration)
IS_SET_ASIDE = and_(Declaration.state == State.APPROVED, Declaration.counted_number.is_(None))


class DraftBalance(Base):
    __tablename__ = "draft_balances"
    # An open page must never save into a later balance that took over its id.
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[Id]
    declaration_id: Mapped[int] = mapped_column(ForeignKey("declarations.id"), index=True)
    unit: Mapped[MassUnit] = mapped_column(default=MassUnit.KG)
    """The unit that its form shows. The entries are in grams."""
    entries: Mapped[SharedEntries] = mapped_column(Json(SharedEntries))
    worksheets: Mapped[Worksheets] = mapped_column(Json(Worksheets), default=Worksheets)
    variants_aside: Mapped[dict[str, str]] = mapped_column(
        Json(dict[str, str]), default=dict, server_default="{}"
    )
    """The variant chosen under each activity that it had before, should it go back to one."""


class EditedSheet(Base):
    """Goes with one sheet of `DraftBalance.worksheets`, from the first time that it is edited."""

    __tablename__ = "edited_sheets"

    balance_id: Mapped[int] = mapped_column(
        ForeignKey("draft_balances.id", ondelete="CASCADE"), primary_key=True
    )
    sheet: Mapped[str] = mapped_column(primary_key=True)
    edits: Mapped[SheetEdits] = mapped_column(Json(SheetEdits))


class SiteAction(Base):
    """It belongs to the site, as it is carried out after its declaration was signed."""

    __tablename__ = "site_actions"

    id: Mapped[Id]
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), index=True)
    year: Mapped[int]
    action: Mapped[PlannedAction] = mapped_column(Json(PlannedAction))
    is_signed: Mapped[bool] = mapped_column(default=False)
    """A revision holds it, so it can be given up and no longer removed."""


class Revision(Base):
    __tablename__ = "revisions"
    __table_args__ = (APPEND_ONLY,)

    declaration_id: Mapped[int] = mapped_column(ForeignKey("declarations.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    origin: Mapped[Origin]
    draft_version: Mapped[int | None]
    """The version that was signed, by which a second click is known for one."""
    signer_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    signed_at: Mapped[datetime]
    is_nil: Mapped[bool]
    content_json: Mapped[str] = mapped_column(deferred=True)
    hash: Mapped[str]
    """SHA-256 of `content_json`."""

    @cached_property
    def content(self) -> RevisionContent:
        return REVISION_JSON.validate_json(self.content_json)


class RevisionBalance(Base):
    """A revision's balance again, in columns that the database can add up."""

    __tablename__ = "revision_balances"
    __table_args__ = (of_revision(), APPEND_ONLY)

    declaration_id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    snap: Mapped[str | None]
    ied_activity: Mapped[int | None]
    totals_only: Mapped[bool]
    purchased_g: Mapped[Grams | None]
    consumption_g: Mapped[Grams | None]
    collected_g: Mapped[Grams | None]
    emissions_g: Mapped[Grams]
    balance: Mapped[Balance] = mapped_column(Json(Balance))


class Transition(Base):
    """Each move of a declaration, with the comment that the operator reads."""

    __tablename__ = "transitions"
    __table_args__ = (of_revision(), Index(None, "declaration_id"), APPEND_ONLY)

    id: Mapped[Id]
    declaration_id: Mapped[int]
    number: Mapped[int]
    action: Mapped[Action]
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    account_name: Mapped[str | None]
    comment: Mapped[str | None]
    at: Mapped[datetime]

    alias: Mapped[str | None] = alias_of(account_id)


read_under_alias(Transition, "account_name")

COUNTED_REVISION = and_(
    Revision.declaration_id == Declaration.id, Revision.number == Declaration.counted_number
)
COUNTED_BALANCE = and_(
    RevisionBalance.declaration_id == Declaration.id,
    RevisionBalance.number == Declaration.counted_number,
)
"""Joins a declaration to the balances that count."""
LATEST_REVISION = and_(
    Revision.declaration_id == Declaration.id, Revision.number == Declaration.latest_number
)
LATEST_BALANCE = and_(
    RevisionBalance.declaration_id == Declaration.id,
    RevisionBalance.number == Declaration.latest_number,
)


def spaced_codes(codes: Iterable[str]) -> str:
    """As `Declaration.finding_codes` holds them."""
    listed = " ".join(sorted(set(codes)))
    return f" {listed} " if listed else ""
