"""A declaration, its draft and its revisions."""

from datetime import datetime
from typing import Any, Self

from app.api.shapes.assessments import Assessed, assessed_values
from app.api.shapes.base import Reply, kilograms
from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import Action, State
from app.language.wording import Wording
from app.records.declarations.revisions.standings import RevisionRecord, RevisionStanding
from app.records.tables import declarations as tables


class Declaration(Reply):
    """One site's report for one year."""

    id: int
    facility_id: str
    year: int
    state: State
    latest_number: int | None
    """Its latest revision. `null` until it is first signed."""
    counted_number: int | None
    """The approved revision that the inventory uses."""
    submitted_at: datetime | None
    late: bool | None
    emissions_kg: float | None
    """Of the latest revision, never of the draft."""

    @classmethod
    def of(cls, row: Any, **more: Any) -> Self:
        """`row` is a declaration, or a row of the queue."""
        return cls.read(
            row,
            latest_number=row.latest_number or None,
            late=row.late if row.latest_number else None,
            emissions_kg=kilograms(row.emissions_g),
            **more,
        )


class FiledAttachment(Reply):
    name: str
    size_bytes: int
    sha256: str


class Attachment(FiledAttachment):
    id: int


class Draft(Assessed):
    """What would be signed now. Nothing in it is filed until then."""

    declaration_id: int
    state: State
    version: int
    """Rises with each change. In quotes, it is the `ETag`."""
    saved_at: datetime
    obstacle: str | None
    """Why it cannot be signed yet. `null` when it can."""
    attachments: list[Attachment]
    notes: list[str]
    """What the change that you just made did besides."""


class Move(Reply):
    action: Action
    at: datetime
    account_name: str | None
    comment: str | None


class RevisionSummary(Reply):
    number: int
    origin: Origin
    signed_at: datetime
    standing: RevisionStanding
    moves: list[Move]
    """What was done with it, the newest first. An inspector's comments are here."""

    @classmethod
    def of(cls, record: RevisionRecord) -> Self:
        return cls.read(record.revision, standing=record.standing, moves=record.moves)


class Revision(Assessed):
    """A signed, imported or entered version. It never changes."""

    declaration_id: int
    number: int
    reference: str
    """What the receipt calls it."""
    hash: str
    """SHA-256 of its record."""
    origin: Origin
    signer_name: str | None
    signed_at: datetime
    late: bool
    note: str | None
    """Why the authority entered it, or where it was imported from."""
    rules_version: str
    attachments: list[FiledAttachment]

    @classmethod
    def of(cls, revision: tables.Revision, wording: Wording) -> Self:
        content = revision.content
        assessed = assessed_values(
            content.assessment, wording, facility_id=content.site.id, year=content.year
        )
        return cls.read(
            content, declaration_id=revision.declaration_id, hash=revision.hash, **assessed
        )
