"""The documents that support a declaration. Staff reach those of a revision, never a draft's."""

import hashlib
import logging
import unicodedata

from sqlalchemy import func, select
from sqlalchemy.dialects import postgresql, sqlite

from app.domain.errors import InputError
from app.domain.messages import Number, msg
from app.records.database import Transaction
from app.records.declarations.drafts.draft import note_change, open_draft
from app.records.declarations.drafts.narrative import list_attachments
from app.records.declarations.lookup import get_declaration, readable_revision
from app.records.declarations.virus_check import require_clean
from app.records.errors import ConflictError, NotFoundError, or_not_found
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.attachments import Attachment, SiteFile, StoredFile
from app.records.tables.declarations import Declaration

LARGEST_ATTACHMENT_MB = 20
LARGEST_ATTACHMENT_BYTES = LARGEST_ATTACHMENT_MB * 2**20
MOST_ATTACHMENTS = 30
LONGEST_ATTACHMENT_NAME = 150

_log = logging.getLogger(__name__)


def add_attachment(
    db: Transaction, actor: Actor, declaration_id: int, *, name: str, content: bytes
) -> Attachment:
    """Adding the same file again changes nothing."""
    declaration = open_draft(db, actor, declaration_id)
    name = _plain_name(name)
    _check_file(name, len(content))
    sha256 = hashlib.sha256(content).hexdigest()
    others = list_attachments(db, declaration)
    if namesake := next((each for each in others if each.name == name), None):
        if namesake.sha256 == sha256:
            return namesake
        problem = msg(
            "Another file called “{name}” is attached. Remove it first, or rename this one.",
            name=name,
        )
        raise InputError(problem, field="file")
    if len(others) >= MOST_ATTACHMENTS:
        problem = msg(
            "A declaration holds at most {most} files. Remove one, or put several in a ZIP file.",
            most=MOST_ATTACHMENTS,
        )
        raise InputError(problem, field="file")
    _store(db, declaration.facility_id, name=name, sha256=sha256, content=content)
    attachment = Attachment(
        declaration_id=declaration.id,
        name=name,
        size_bytes=len(content),
        sha256=sha256,
        added_at=db.now,
    )
    db.add(attachment)
    db.flush()
    note_change(db, actor, declaration)
    return attachment


def _store(db: Transaction, facility_id: str, *, name: str, sha256: str, content: bytes) -> None:
    others = (SiteFile.facility_id == facility_id, SiteFile.sha256 != sha256)
    used_bytes = db.scalar(select(func.sum(SiteFile.size_bytes)).where(*others)) or 0
    is_new = db.get(SiteFile, (facility_id, sha256)) is None
    if is_new and used_bytes + len(content) > db.settings.attachment_quota_mb * 2**20:
        problem = msg(
            "“{name}” would take this site past its {most} MB of attachments. "
            "Compress it, or ask the portal's administrator for more room.",
            name=name,
            most=Number(db.settings.attachment_quota_mb, 0),
        )
        raise InputError(problem, field="file")
    require_clean(db.settings, name=name, content=content)
    insert = postgresql.insert if db.is_postgresql else sqlite.insert
    own = insert(SiteFile).values(facility_id=facility_id, sha256=sha256, size_bytes=len(content))
    for statement in (insert(StoredFile).values(sha256=sha256, content=content), own):
        db.execute(statement.on_conflict_do_nothing())


def remove_attachment(
    db: Transaction, actor: Actor, declaration_id: int, attachment_id: int
) -> None:
    """From the draft alone: a revision keeps its files. Removing it again changes nothing."""
    declaration = open_draft(db, actor, declaration_id)
    if attachment := _find(db, declaration, attachment_id):
        db.delete(attachment)
        note_change(db, actor, declaration)


def read_draft_attachment(
    db: Transaction, actor: Actor, declaration_id: int, attachment_id: int
) -> tuple[str, bytes]:
    """Its name and content."""
    declaration = get_declaration(db, actor, declaration_id, Permission.PREPARE)
    attachment = or_not_found(_find(db, declaration, attachment_id))
    return attachment.name, kept_document(db, attachment.sha256)


def read_filed_attachment(
    db: Transaction, actor: Actor, declaration_id: int, *, number: int, position: int
) -> tuple[str, bytes]:
    """The name and content of a revision's file. `position` counts from 0."""
    _, revision = readable_revision(db, actor, declaration_id, number)
    attachments = revision.content.attachments
    if not 0 <= position < len(attachments):
        raise NotFoundError
    return attachments[position].name, kept_document(db, attachments[position].sha256)


def keep_document(db: Transaction, facility_id: str, name: str, content: bytes) -> tuple[str, str]:
    """Its plain name, and the checksum by which `kept_document` finds it."""
    name, sha256 = _plain_name(name), hashlib.sha256(content).hexdigest()
    _check_file(name, len(content))
    _store(db, facility_id, name=name, sha256=sha256, content=content)
    return name, sha256


def _find(db: Transaction, declaration: Declaration, attachment_id: int) -> Attachment | None:
    return db.scalar(select(Attachment).filter_by(id=attachment_id, declaration_id=declaration.id))


def kept_document(db: Transaction, sha256: str) -> bytes:
    content = db.scalar(select(StoredFile.content).filter_by(sha256=sha256))
    if content is None or hashlib.sha256(content).hexdigest() != sha256:
        _log.error("Stored file %s does not match its checksum", sha256)
        raise ConflictError(
            msg(
                "This file no longer matches its checksum, so it cannot be trusted. "
                "Ask the portal's administrator to restore it from a backup."
            )
        )
    return content


def _plain_name(name: str) -> str:
    """With no folder, and none of the invisible characters that can disguise an extension."""
    last_part = unicodedata.normalize("NFC", name).replace("\\", "/").rpartition("/")[2]
    spaced = " ".join(last_part.split())
    return "".join(filter(str.isprintable, spaced)).strip()


def _check_file(name: str, size_bytes: int) -> None:
    if not name.strip("."):
        problem = msg("This file has no name. Rename it and try again.")
    elif len(name) > LONGEST_ATTACHMENT_NAME:
        problem = msg(
            "The name “{start}…” has more than {most} characters. Shorten it and try again.",
            start=name[:40],
            most=LONGEST_ATTACHMENT_NAME,
        )
    elif size_bytes == 0:
        problem = msg("“{name}” is empty. Save it again, then attach it.", name=name)
    elif size_bytes > LARGEST_ATTACHMENT_BYTES:
        problem = msg(
            "“{name}” is larger than {most} MB. Compress it, or split it into parts.",
            name=name,
            most=LARGEST_ATTACHMENT_MB,
        )
    else:
        return
    raise InputError(problem, field="file")
