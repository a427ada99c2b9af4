"""Long work for a page. It holds no transaction between its steps, and shows how far it has got.

A handler ends with `return in_background(visit, title, work)`. Work that is soon done answers the
request itself. Otherwise the person waits on `show_progress`, which then gives the same answer.
"""

import asyncio
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractAsyncContextManager, contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from fastapi import APIRouter
from starlette.responses import HTMLResponse, Response
from starlette.types import Receive, Scope, Send

from app.domain.messages import Message
from app.language.wording import Wording
from app.records.database import Transaction
from app.records.long_tasks import get_task, has_stopped
from app.records.long_work import GAP_S
from app.serving.long_requests import Work, ends_within_a_beat, kept_answer
from app.web.access import SignedIn
from app.web.failures import failure_page
from app.web.visit import Visit

router = APIRouter(prefix="/progress")

Item = TypeVar("Item")

# Work with few steps is slow only on a busy server, and a bar would tell nothing.
_FEW_STEPS, _BEATS_FOR_FEW_STEPS = 20, 5
_SLICE_S = 0.05


class Task(Work):
    """Inside each of its transactions, `visit.db` is that transaction."""

    def __init__(self, visit: Visit, wording: Wording) -> None:
        super().__init__(visit.request, wording)
        self._visit = visit
        self._unbind()

    def advance(self, done: int, total: int) -> None:
        self.progress = replace(self.progress, done=done, total=total)

    def counted(self, items: Collection[Item]) -> Iterator[Item]:
        for done, item in enumerate(items):
            self.advance(done, len(items))
            yield item

    def write_in_slices(
        self, items: Collection[Item], write: Callable[[Iterator[Item]], object]
    ) -> None:
        """Calls `write` in one short transaction after another, until it has taken every item."""
        remaining, taken = iter(items), 0
        self.advance(0, len(items))

        def one_slice() -> Iterator[Item]:
            nonlocal taken
            ends_at = time.monotonic() + _SLICE_S
            for item in remaining:
                taken += 1
                yield item
                if time.monotonic() > ends_at:
                    return

        while taken < len(items):
            if taken:
                time.sleep(GAP_S)
            with self.writing():
                write(one_slice())
            self.advance(taken, len(items))

    @contextmanager
    def _opened(self, opened: AbstractAsyncContextManager[Transaction]) -> Iterator[Transaction]:
        try:
            with super()._opened(opened) as self._visit.db:
                yield self._visit.db
        finally:
            self._unbind()

    def _unbind(self) -> None:
        """A query between two steps then fails, where it would take a lock and never return it."""
        self._visit.db.bind = None


def in_background(
    visit: Visit,
    title: Message,
    work: Callable[[Task], Response],
    *,
    again: Callable[[], Response] | None = None,
) -> Response:
    """`work` starts once the request's own transaction has ended. It may not stream its answer.

    `again` shows the form after a refusal, and may keep its upload.
    """
    if again is None:
        return _Awaited(visit, title, work)

    def attempted(task: Task) -> Response:
        with visit.attempt():
            return work(task)
        with task.writing():
            return again()

    return _Awaited(visit, title, attempted)


class _Awaited(Response):
    def __init__(self, visit: Visit, title: Message, work: Callable[[Task], Response]) -> None:
        super().__init__()
        self._visit, self._title, self._work = visit, title, work
        # It takes a query, and so the request's transaction.
        self._wording = visit.wording

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        visit, task = self._visit, Task(self._visit, self._wording)
        running = asyncio.ensure_future(task.run(self._labelled))
        for _ in range(_BEATS_FOR_FEW_STEPS):
            if await ends_within_a_beat(running):
                return await running.result()(scope, receive, send)
            if (task.progress.total or 0) > _FEW_STEPS:
                break
        token = await task.announce(visit.actor, self._title)
        await visit.redirect(visit.url("show_progress", token=token))(scope, receive, send)
        return await task.follow(token, running, partial(failure_page, visit.request))

    def _labelled(self, task: Task) -> Response:
        """A page that is kept says its language, and where it can be had in another."""
        answer, request = self._work(task), self._visit.request
        if isinstance(answer, HTMLResponse):
            answer.headers["Content-Language"] = self._wording.language.value
            if request.method == "GET":
                address = request.url
                answer.headers["Content-Location"] = f"{address.path}?{address.query}".rstrip("?")
        return answer


@router.get("/{token:key}")
def show_progress(
    visit: SignedIn, token: str, watching: str = "", as_written: str = ""
) -> Response:
    task = get_task(visit.db, visit.actor, token)
    answer, address = kept_answer(task), visit.url("show_progress", token=token)
    language = visit.wording.language.value
    if answer and not as_written and answer.headers.get("content-language", language) != language:
        if again := answer.headers.get("content-location"):
            return visit.redirect(again)
        # It answers a form, which cannot safely be sent a second time.
        return visit.page("progress.html", task=task, is_foreign=True)
    # A file replaces no page, so one who watches would see the bar for good.
    if answer and not (watching and "attachment" in answer.headers.get("content-disposition", "")):
        return answer
    is_stopped = not answer and has_stopped(visit.db, task)
    page = visit.page("progress.html", task=task, is_ready=bool(answer), is_stopped=is_stopped)
    if not is_stopped:
        page.headers["Refresh"] = f"1; url={address}{'' if answer else '?watching=yes'}"
    return page
