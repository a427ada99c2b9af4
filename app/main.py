"""Build the application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from app import web
from app.api import docs as api_docs
from app.api import routes as api_routes
from app.api.access import TokenNeededError
from app.api.problems import problem_reply
from app.api.routing import is_api
from app.records.accounts.app_keys import renew_encryption
from app.records.database import Database
from app.records.languages import load_languages
from app.records.upkeep.upgrading import bring_up_to_date
from app.secret import load_secret
from app.serving import health, observation
from app.serving.admission import RequestRates, with_admission
from app.serving.background import running_jobs
from app.serving.compression import with_compression
from app.serving.headers import with_head_requests, with_security_headers
from app.serving.routes import Addresses, endpoints, index_routes, route_permission, routers_in
from app.serving.static_files import static_files
from app.serving.transactions import Transactions
from app.settings import Settings
from app.web.failures import HANDLED, failure_page
from app.web.operator.unsaved import unsaved_page


class _Portal(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        # Outside FastAPI's own, so that the page for a crash gets its id and headers too.
        admitted = with_admission(super().build_middleware_stack(), _explain)
        secured = with_security_headers(with_compression(admitted))
        return with_head_requests(observation.with_observation(secured))


def create_app(settings: Settings | None = None) -> FastAPI:
    app = _Portal(lifespan=_lifespan, openapi_url=None, redirect_slashes=False)
    app.state.settings = settings or Settings()
    app.mount("/static/swagger", StaticFiles(packages=[("fastapi_offline", "static")]))
    app.mount("/static", static_files)
    own = (health.router, observation.router, api_docs.router)
    for router in (*own, *routers_in(web), *routers_in(api_routes)):
        # `include_router` would analyse each route again, and match addresses far more slowly.
        app.router.routes += router.routes
    index_routes(app.router)
    for kind in (*HANDLED, TokenNeededError):
        app.add_exception_handler(kind, _explain)
    for route in endpoints(app):
        route_permission(route)
    app.state.addresses = Addresses(app)
    return app


def _explain(request: Request, error: Exception) -> Response:
    if is_api(request):
        return problem_reply(request, error)
    return unsaved_page(request, error) or failure_page(request, error)


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.secret = load_secret(app.state.settings)
    app.state.request_rates = RequestRates()
    app.state.database = database = Database(app.state.settings)
    app.state.transactions = Transactions(database)
    try:
        await run_in_threadpool(bring_up_to_date, database)
        await run_in_threadpool(renew_encryption, database)
        with database.reading() as db:
            load_languages(db)
        with running_jobs(database):
            yield
    finally:
        database.close()
