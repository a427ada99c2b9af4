"""Give each request an id, a line in the log, and its place in the metrics."""

import hmac
import logging
import os
import secrets
import time
from http import HTTPMethod

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    REGISTRY,
    CollectorRegistry,
    Counter,
    Histogram,
    generate_latest,
    multiprocess,
)
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.serving.logs import request_id
from app.serving.routes import guards

logger = logging.getLogger("app.requests")
router = APIRouter(include_in_schema=False)

# Where prometheus_client lets the workers of one machine pool their figures.
METRICS_DIR_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
_REQUESTS = Counter("solvent_ledger_requests", "Requests answered", ["method", "route", "status"])
_DURATION = Histogram(
    "solvent_ledger_request_seconds",
    "Time to answer a request",
    ["route"],
    buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 0.8, 2.5, 10),
)


def with_observation(app: ASGIApp) -> ASGIApp:
    async def observed(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await app(scope, receive, send)
        own_id, started, status = secrets.token_hex(8), time.perf_counter(), 500
        request_id.set(own_id)

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = int(message["status"])
                MutableHeaders(scope=message)["X-Request-ID"] = own_id
            await send(message)

        try:
            return await app(scope, receive, send_with_id)
        finally:
            _note(scope, status, time.perf_counter() - started)

    return observed


def _note(scope: Scope, status: int, duration_s: float) -> None:
    # The route's name and not its address, which may hold a one-time link or a search.
    route = getattr(scope.get("endpoint"), "__name__", "other")
    method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
    _REQUESTS.labels(method, route, status).inc()
    _DURATION.labels(route).observe(duration_s)
    fields = {
        "method": method,
        "route": route,
        "status": status,
        "duration_ms": round(duration_s * 1000, 1),
        "account_id": getattr(scope.get("state", {}).get("person"), "id", None),
    }
    logger.info("request", extra={"fields": fields})


@guards(None)
async def _scraper(request: Request) -> None:
    token = request.app.state.settings.metrics_token
    offered = request.headers.get("authorization", "").encode()
    if not token or not hmac.compare_digest(offered, f"Bearer {token.get_secret_value()}".encode()):
        raise HTTPException(404)


@router.get("/metrics", dependencies=[Depends(_scraper)])
def show_metrics() -> Response:
    registry = REGISTRY
    if METRICS_DIR_VARIABLE in os.environ:
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
