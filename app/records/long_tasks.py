"""Keep how far long work has got, and then its answer, for the person who started it alone."""

from datetime import timedelta

from sqlalchemy import delete, select, update

from app.records.accounts.tokens import new_token
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.roles import Actor
from app.records.tables.tasks import LongTask, TaskProgress

_KEPT_FOR = timedelta(hours=12)
_MOST_ANSWERS_A_PERSON = 5
_LONGEST_SILENCE = timedelta(minutes=2)


def begin_task(db: Transaction, actor: Actor, *, title: str, progress: TaskProgress) -> str:
    """Returns the token that finds it again. Older answers make room."""
    surplus = (
        select(LongTask.token)
        .where(LongTask.account_id == actor.id, LongTask.status.is_not(None))
        .order_by(LongTask.seen_at.desc())
        .offset(_MOST_ANSWERS_A_PERSON - 1)
    )
    is_stale = (LongTask.seen_at < db.now - _KEPT_FOR) | LongTask.token.in_(surplus)
    db.execute(delete(LongTask).where(is_stale).execution_options(synchronize_session=False))
    token = new_token()
    db.add(
        LongTask(token=token, account_id=actor.id, title=title, progress=progress, seen_at=db.now)
    )
    return token


def note_progress(db: Transaction, token: str, progress: TaskProgress) -> None:
    db.execute(update(LongTask).filter_by(token=token).values(progress=progress, seen_at=db.now))


def finish_task(
    db: Transaction, token: str, *, status: int, headers: list[tuple[str, str]], body: bytes
) -> None:
    answer = {"status": status, "headers": headers, "body": body, "seen_at": db.now}
    db.execute(update(LongTask).filter_by(token=token).values(answer))


def get_task(db: Transaction, actor: Actor, token: str) -> LongTask:
    query = select(LongTask).filter_by(token=token, account_id=actor.id)
    return or_not_found(db.scalar(query.where(LongTask.seen_at >= db.now - _KEPT_FOR)))


def has_stopped(db: Transaction, task: LongTask) -> bool:
    """Whether its worker went away, as in a restart, before there was an answer."""
    return task.status is None and task.seen_at < db.now - _LONGEST_SILENCE
