"""What is kept of a person's uploads, for them alone: files for a while, and how each was read."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select

from app.records.accounts.tokens import new_token
from app.records.database import Transaction
from app.records.roles import Actor
from app.records.tables.uploads import KeptFile, RememberedReading, Settled

_KEPT_FOR = timedelta(hours=12)
_MOST_UPLOADS_A_PERSON = 5
_MOST_READINGS_A_PERSON = 50


class File(NamedTuple):
    name: str
    content: bytes


def keep_files(db: Transaction, actor: Actor, files: Sequence[File]) -> str:
    """Returns the token that finds them again. Older uploads make room."""
    surplus = (
        select(KeptFile.token)
        .filter_by(account_id=actor.id)
        .group_by(KeptFile.token)
        .order_by(func.max(KeptFile.kept_at).desc())
        .offset(_MOST_UPLOADS_A_PERSON - 1)
    )
    is_stale = (KeptFile.kept_at < db.now - _KEPT_FOR) | KeptFile.token.in_(surplus)
    db.execute(delete(KeptFile).where(is_stale).execution_options(synchronize_session=False))
    token = new_token()
    db.add_all(
        KeptFile(token=token, position=n, account_id=actor.id, kept_at=db.now, **file._asdict())
        for n, file in enumerate(files)
    )
    return token


def kept_files(db: Transaction, actor: Actor, token: str) -> list[File]:
    query = (
        select(KeptFile.name, KeptFile.content)
        .where(KeptFile.token == token, KeptFile.account_id == actor.id)
        .where(KeptFile.kept_at >= db.now - _KEPT_FOR)
        .order_by(KeptFile.position)
    )
    return [File(*row) for row in db.execute(query)]


def discard_files(db: Transaction, actor: Actor, token: str) -> None:
    db.execute(delete(KeptFile).filter_by(token=token, account_id=actor.id))


def remembered_readings(db: Transaction, actor: Actor) -> dict[str, Settled]:
    """By the signature of the headers."""
    query = select(RememberedReading).filter_by(account_id=actor.id).order_by(RememberedReading.id)
    return {row.signature: row.settled for row in db.scalars(query)}


def remember_reading(db: Transaction, actor: Actor, signature: str, settled: Settled) -> None:
    """With nothing chosen, what was remembered is forgotten. The oldest make room."""
    own = RememberedReading.account_id == actor.id
    surplus = (
        select(RememberedReading.id)
        .where(own)
        .order_by(RememberedReading.id.desc())
        .offset(_MOST_READINGS_A_PERSON - 1)
    )
    is_replaced = (RememberedReading.signature == signature) | RememberedReading.id.in_(surplus)
    db.execute(
        delete(RememberedReading)
        .where(own, is_replaced)
        .execution_options(synchronize_session=False)
    )
    if settled != Settled():
        db.add(RememberedReading(account_id=actor.id, signature=signature, settled=settled))
