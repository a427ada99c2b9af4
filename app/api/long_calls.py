"""Long work for a call, which holds up nobody's saves.

The caller waits for the reply, or sends `Prefer: respond-async` and is told where to ask for it.
"""

import asyncio
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from typing import Annotated, Any

from fastapi import Header
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from app.api.access import Call
from app.api.problems import problem_reply
from app.api.routing import PREFIX
from app.api.shapes.base import Reply
from app.domain.messages import Message
from app.language.wording import Wording
from app.records.tables.tasks import TaskProgress
from app.serving.downloads import JSON
from app.serving.long_requests import Work

Prefer = Annotated[
    str | None,
    Header(description="`respond-async` is answered at once, with where to follow the work."),
]


class UnderWay(Reply):
    """Ask at the `Location` until the status is no longer 202. That reply is the call's own."""

    token: str
    stage: str | None
    done: int | None
    total: int | None


MAY_BE_UNDER_WAY: dict[int | str, dict[str, Any]] = {
    202: {"description": "The work is under way", "model": UnderWay}
}


def json_reply(reply: Reply, status: int = HTTPStatus.OK, **headers: str) -> Response:
    return Response(reply.model_dump_json(), status, headers, media_type=JSON)


def under_way(token: str, progress: TaskProgress, wording: Wording) -> Response:
    reply = UnderWay(
        token=token,
        stage=wording.text(progress.stage) or None,
        done=progress.done,
        total=progress.total,
    )
    return json_reply(reply, HTTPStatus.ACCEPTED, Location=f"{PREFIX}/tasks/{token}")


class LongCall(Response):
    """`work` starts once the call's own transaction has ended. It may not stream its reply."""

    def __init__(
        self, call: Call, prefer: str | None, title: Message, work: Callable[[Work], Response]
    ) -> None:
        super().__init__()
        self._call, self._wording, self._title, self._work = call, call.wording, title, work
        self._is_awaited = "respond-async" not in (prefer or "").lower()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = self._call.request
        work = Work(request, self._wording)
        if self._is_awaited:
            reply = await work.run(self._work)
            await reply(scope, receive, send)
            return
        token = await work.announce(self._call.actor, self._title)
        running = asyncio.ensure_future(work.run(self._work))
        await under_way(token, work.progress, self._wording)(scope, receive, send)
        await work.follow(token, running, partial(problem_reply, request))
