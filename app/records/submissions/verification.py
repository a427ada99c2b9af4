"""Check each submission against its hash, its years and the audit log."""

from collections.abc import Iterator

from app.domain.messages import Message, msg
from app.records.audit.verification import logged_hashes
from app.records.database import Transaction
from app.records.publication.sealing import submission_hash
from app.records.submissions.lookup import submissions, years_of
from app.records.tables.audit_events import Event
from app.records.tables.publication import Submission


def altered_submissions(db: Transaction) -> Iterator[Message]:
    """Each of their years is checked as any frozen inventory is."""
    logged = _logged_hashes(db)
    for submission in db.scalars(submissions(None)).all():
        if alteration := _alteration(db, submission, logged.pop(submission.id, None)):
            yield alteration
    for number in logged:
        yield msg("Submission {reference} is gone.", reference=f"S{number}")


def submission_alteration(db: Transaction, submission: Submission) -> Message | None:
    return _alteration(db, submission, _logged_hashes(db).get(submission.id))


def _logged_hashes(db: Transaction) -> dict[object, object]:
    return logged_hashes(db, Event.SUBMISSION_FROZEN, "submission")


def _alteration(db: Transaction, submission: Submission, logged_hash: object) -> Message | None:
    years = [(each.id, each.hash) for each in years_of(db, submission)]
    if submission_hash(submission, years) == submission.hash == logged_hash:
        return None
    return msg(
        "Submission {reference}, “{name}”, has been altered.",
        reference=submission.reference,
        name=submission.name,
    )
