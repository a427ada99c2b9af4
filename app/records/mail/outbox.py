"""Queue mail. It leaves after the commit, and nothing is queued without an SMTP server."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from sqlalchemy import delete

from app.domain.messages import Message
from app.language.catalogue import Language
from app.records.database import Transaction
from app.records.tables.mail import Mail

TRIED_FOR = timedelta(days=5)


def sends_mail(db: Transaction) -> bool:
    return db.settings.smtp_host is not None


def queue_mail(
    db: Transaction, account_ids: Iterable[int], *, subject: Message, body: Message, path: str
) -> None:
    if sends_mail(db):
        times = {"created_at": db.now, "due_at": db.now, "expires_at": db.now + TRIED_FOR}
        db.add_all(
            Mail(account_id=account_id, subject=subject, body=body, path=path, **times)
            for account_id in account_ids
        )


def mail_secret_link(
    db: Transaction,
    email: str,
    *,
    language: Language,
    subject: Message,
    body: Message,
    path: str,
    expires_at: datetime,
) -> bool:
    """Whether it was queued. The secret belongs in `path` alone, which no page ever shows."""
    if not sends_mail(db):
        return False
    # It replaces those that have not left yet.
    db.execute(delete(Mail).where(Mail.email == email, Mail.is_secret))
    db.add(
        Mail(
            email=email,
            language=language,
            subject=subject,
            body=body,
            path=path,
            is_secret=True,
            created_at=db.now,
            due_at=db.now,
            expires_at=expires_at,
        )
    )
    return True
