"""Refuse at once a request that is too large, too frequent or for another host."""

import time
from collections import Counter
from collections.abc import Callable
from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from app.domain.messages import Message, Number, msg
from app.settings import Settings

_MEGABYTE = 1_000_000
# Load balancers and scrapers call these by address, and often.
_ALWAYS_ADMITTED = ("/healthz", "/metrics", "/static/")


class NotAdmittedError(HTTPException):
    """An `HTTPException`, as FastAPI turns any other error in reading a body into a 400."""

    def __init__(self, status: HTTPStatus, message: Message, *, wait_s: int | None = None) -> None:
        super().__init__(status, headers={"Retry-After": str(wait_s)} if wait_s else None)
        self.message = message


class RequestRates:
    """Requests from each address in the current minute. Each worker counts its own."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._counts: Counter[str] = Counter()

    def count(self, address: str, *, most: int) -> None:
        elapsed_s = time.monotonic() - self._started
        if elapsed_s >= 60:
            self._started, self._counts, elapsed_s = time.monotonic(), Counter(), 0
        self._counts[address] += 1
        if self._counts[address] > most:
            raise NotAdmittedError(
                HTTPStatus.TOO_MANY_REQUESTS,
                msg(
                    "Your network has sent more than the limit of {limit} requests a minute. "
                    "Wait a minute and try again.",
                    limit=Number(most, 0),
                ),
                wait_s=int(61 - elapsed_s),
            )


def with_admission(app: ASGIApp, explain: Callable[[Request, Exception], Response]) -> ASGIApp:
    async def admitted(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await app(scope, receive, send)
        request = Request(scope)
        settings: Settings = request.app.state.settings
        try:
            if not scope["path"].startswith(_ALWAYS_ADMITTED):
                _admit(request, settings)
        except NotAdmittedError as refusal:
            response = await run_in_threadpool(explain, request, refusal)
            return await response(scope, receive, send)
        received = 0

        async def receive_within_limit() -> Event:
            nonlocal received
            event = await receive()
            received += len(event.get("body", b""))
            _check_size(received, settings)
            return event

        return await app(scope, receive_within_limit, send)

    return admitted


def _admit(request: Request, settings: Settings) -> None:
    host = request.headers.get("host", "").lower()
    name = host if host.endswith("]") else host.rsplit(":", 1)[0]
    if not settings.trusts_host(name.strip("[]")):
        raise NotAdmittedError(
            HTTPStatus.MISDIRECTED_REQUEST,
            msg(
                "The portal is not set up for this address. Its administrator can add it to "
                "SOLVENT_LEDGER_TRUSTED_HOSTS."
            ),
        )
    rates: RequestRates = request.app.state.request_rates
    rates.count(request.client.host if request.client else "", most=settings.requests_per_minute)
    length = request.headers.get("content-length", "")
    if length.isdecimal():
        _check_size(int(length[:20]), settings)


def _check_size(size_bytes: int, settings: Settings) -> None:
    if size_bytes > settings.largest_request_mb * _MEGABYTE:
        raise NotAdmittedError(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            msg(
                "What you sent is larger than the limit of {limit} MB. Go back and send less.",
                limit=settings.largest_request_mb,
            ),
        )
