"""Send what is in the outbox.

A worker claims a mail in one short transaction, talks to the server with no lock held, and notes
the outcome in another. If it dies in between, the claim lapses and the mail is sent again under
the same Message-ID.
"""

import logging
import time
from contextlib import closing
from datetime import timedelta
from email.errors import MessageError
from email.message import EmailMessage

from sqlalchemy import ColumnElement, and_, delete, exists, or_, select, update

from app.records.database import Database, Lock, Transaction
from app.records.languages import load_languages
from app.records.mail.letters import write_letter
from app.records.mail.outbox import sends_mail
from app.records.mail.pause import current_pause, end_pause, next_attempt, pause_outbox
from app.records.mail.smtp import MailServer, RejectedError, SenderRefusedError, ServerError
from app.records.tables.accounts import Account
from app.records.tables.mail import Mail, OutboxPause

logger = logging.getLogger(__name__)

_CLAIM = timedelta(minutes=10)
_KEPT_AFTER_EXPIRY = timedelta(days=30)
_LONGEST_ERROR = 300
# Other jobs, and a worker that is asked to stop, wait for a run to end.
_RUN_S = 10


def send_due_mail(database: Database) -> int:
    """Returns how many mails the server took."""
    _drop_expired(database)
    sent, stop_at = 0, time.monotonic() + _RUN_S
    with closing(MailServer(database.settings)) as server:
        while time.monotonic() < stop_at and (claimed := _claim(database)):
            mail, reader = claimed
            try:
                server.send(_letter(mail, reader, database))
            except (RejectedError, ServerError) as error:
                _note_failure(database, mail, error)
            else:
                with database.writing() as db:
                    db.execute(delete(Mail).filter_by(key=mail.key))
                    end_pause(db)
                sent += 1
    return sent


def _letter(mail: Mail, reader: Account | None, database: Database) -> EmailMessage:
    if reader and not reader.active:
        raise RejectedError("The account is turned off.", for_good=True)
    with database.reading() as db:
        installation = db.installation
    try:
        return write_letter(mail, reader, database.settings, installation)
    except (ValueError, LookupError, MessageError) as error:
        reason = "The address of the reader is not valid."
        raise RejectedError(reason, for_good=True) from error


def _is_due(db: Transaction) -> ColumnElement[bool]:
    is_free = or_(Mail.claimed_until.is_(None), Mail.claimed_until < db.now)
    is_paused = exists().where(OutboxPause.until > db.now)
    # A link lapses within the hour, so it gets one try whatever the server said before.
    may_go = or_(~is_paused, and_(Mail.is_secret, Mail.attempts == 0))
    return and_(Mail.due_at <= db.now, Mail.expires_at > db.now, is_free, may_go)


def _next_due(db: Transaction) -> Mail | None:
    """Someone is waiting for a secret link, so it passes a campaign's reminders."""
    for is_secret in (True, False):
        due = select(Mail).where(Mail.is_secret == is_secret, _is_due(db))
        if mail := db.scalar(due.order_by(Mail.due_at).limit(1).with_for_update()):
            return mail
    return None


def _claim(database: Database) -> tuple[Mail, Account | None] | None:
    with database.reading() as db:
        if not sends_mail(db) or not db.scalar(select(Mail.key).where(_is_due(db)).limit(1)):
            return None
        load_languages(db)
    with database.writing() as db:
        db.hold(Lock.OUTBOX)
        if (mail := _next_due(db)) is None:
            return None
        mail.claimed_until = db.now + _CLAIM
        return mail, db.get(Account, mail.account_id) if mail.account_id else None


def _note_failure(database: Database, mail: Mail, error: RejectedError | ServerError) -> None:
    logger.warning("mail %s was not sent: %s", mail.key, type(error).__name__)
    # A spam filter may quote the link that it disliked.
    reply = str(error).replace(mail.path.rpartition("/")[2], "…") if mail.is_secret else str(error)
    reply = " ".join(reply.replace("\0", "").split())[:_LONGEST_ERROR]
    with database.writing() as db:
        db.hold(Lock.OUTBOX)
        due_at = next_attempt(db, failures=mail.attempts + 1)
        # Refused again after others have gone through, it is this mail that the server dislikes.
        is_alone = isinstance(error, SenderRefusedError) and mail.attempts and not current_pause(db)
        if isinstance(error, ServerError) and not is_alone:
            refused = reply[:3].isdigit()
            # Due after the pause ends, so that another mail is tried first.
            pause = pause_outbox(db, reason=reply, refused=refused)
            due_at = pause.until + timedelta(seconds=2 * db.settings.job_round_s * refused)
        is_final = isinstance(error, RejectedError) and error.for_good
        db.execute(
            update(Mail)
            .filter_by(key=mail.key)
            .values(
                due_at=None if is_final else due_at,
                claimed_until=None,
                attempts=Mail.attempts + 1,
                last_error=reply,
            )
        )


def _drop_expired(database: Database) -> None:
    """A secret link goes at once. Other mail stays a while, for an admin to send again."""
    with database.reading() as db:
        is_old = or_(Mail.is_secret, Mail.expires_at <= db.now - _KEPT_AFTER_EXPIRY)
        expired = and_(Mail.expires_at <= db.now, is_old)
        if not db.scalar(select(Mail.key).where(expired).limit(1)):
            return
    with database.writing() as db:
        db.hold(Lock.OUTBOX)
        db.execute(delete(Mail).where(expired))
