"""Work that outlasts its request's transaction. It opens short ones of its own, in the queue."""

import asyncio
import logging
from collections.abc import Callable, Iterator
from contextlib import AbstractAsyncContextManager, AbstractContextManager, contextmanager
from contextvars import copy_context
from dataclasses import replace
from typing import Self

from sqlalchemy.exc import SQLAlchemyError
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from app.domain.errors import RefusalError
from app.domain.messages import Message
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.long_tasks import begin_task, finish_task, note_progress
from app.records.roles import Actor
from app.records.tables.tasks import LongTask, TaskProgress
from app.serving.transactions import Transactions

logger = logging.getLogger(__name__)

BEAT_S = 1.0


class _StoppedError(BaseException):
    """Ends the work of a server that was made to stop. No handler of refusals may catch it."""


class Work:
    """What the work, in its thread, uses the database and tells its progress through."""

    def __init__(self, request: Request, wording: Wording) -> None:
        self._transactions: Transactions = request.app.state.transactions
        self._wording, self._loop = wording, asyncio.get_running_loop()
        self.progress = TaskProgress()
        self._title: Message | None = None
        self._is_stopped = False

    async def run(self, work: Callable[[Self], Response]) -> Response:
        """In a thread. If the server is made to stop, the step under way ends, and no other begins.

        The loop must wait for that, or it would close the step's transaction under the thread.
        """
        thread = self._loop.run_in_executor(None, copy_context().run, work, self)
        try:
            await asyncio.wait([thread])
        except asyncio.CancelledError:
            self._is_stopped = True
            await asyncio.gather(thread, return_exceptions=True)
            raise
        return thread.result()

    def reading(self) -> AbstractContextManager[Transaction]:
        """It holds up nobody."""
        return self._opened(self._transactions.reading())

    @contextmanager
    def snapshot(self) -> Iterator[Transaction]:
        """Like `reading`, but every query sees the same moment, as on SQLite it always does."""
        with self.reading() as db:
            if db.is_postgresql:
                db.connection(execution_options={"isolation_level": "REPEATABLE READ"})
            yield db

    def writing(self) -> AbstractContextManager[Transaction]:
        """It commits at the end. On SQLite others wait meanwhile."""
        return self._opened(self._transactions.writing())

    def tell(self, stage: Message, done: int, total: int) -> None:
        self._go_on()
        self.progress = TaskProgress(stage, done, total)

    def stage(self, stage: Message) -> None:
        self._go_on()
        self.progress = TaskProgress(stage)

    async def announce(self, actor: Actor, title: Message) -> str:
        """Returns the token by which its progress, and then its answer, are found."""
        text, self._title = self._wording.text(title), title
        async with self._transactions.writing() as db:
            return await run_in_threadpool(begin_task, db, actor, title=text, progress=self._noted)

    async def follow(
        self, token: str, running: asyncio.Future[Response], failed: Callable[[Exception], Response]
    ) -> None:
        """Await it within the request, so that a server that is told to stop lets the work end."""
        while not await ends_within_a_beat(running):
            try:
                async with self._transactions.writing() as db:
                    await run_in_threadpool(note_progress, db, token, self._noted)
            except SQLAlchemyError:
                logger.warning("progress could not be noted", exc_info=True)
        answer = await run_in_threadpool(_answer, running, failed)
        async with self._transactions.writing() as db:
            await run_in_threadpool(
                finish_task,
                db,
                token,
                status=answer.status_code,
                headers=answer.headers.items(),
                body=bytes(answer.body),
            )

    @property
    def _noted(self) -> TaskProgress:
        return replace(self.progress, title=self._title)

    def _go_on(self) -> None:
        if self._is_stopped:
            raise _StoppedError

    @contextmanager
    def _opened(self, opened: AbstractAsyncContextManager[Transaction]) -> Iterator[Transaction]:
        self._go_on()
        # The event loop keeps the queue of writers, so each step takes its place in it.
        db = asyncio.run_coroutine_threadsafe(opened.__aenter__(), self._loop).result()
        error = None
        try:
            yield db
        except BaseException as raised:
            error = raised
            raise
        finally:
            closing = opened.__aexit__(type(error) if error else None, error, None)
            asyncio.run_coroutine_threadsafe(closing, self._loop).result()


async def ends_within_a_beat(running: asyncio.Future[Response]) -> bool:
    await asyncio.wait([running], timeout=BEAT_S)
    return running.done()


def kept_answer(task: LongTask) -> Response | None:
    """`None` while the work goes on."""
    if task.status is None:
        return None
    answer = Response(task.body, task.status)
    answer.raw_headers = [
        (name.encode("latin-1"), value.encode("latin-1")) for name, value in task.headers or ()
    ]
    return answer


def _answer(ended: asyncio.Future[Response], failed: Callable[[Exception], Response]) -> Response:
    try:
        return ended.result()
    except Exception as error:
        if not isinstance(error, RefusalError):
            logger.exception("long work failed")
        return failed(error)
