"""Try only the routes that begin as the address does. The router tries all of them, in turn."""

from copy import copy
from functools import lru_cache

from fastapi import APIRouter
from starlette.types import Receive, Scope, Send


def index_routes(router: APIRouter) -> None:
    # The count is in the key, as a script may add routes to a running application.
    @lru_cache(256)
    def narrowed(segment: str, _count: int) -> APIRouter:
        few = copy(router)
        few.routes = [x for x in router.routes if _may_begin_with(getattr(x, "path", ""), segment)]
        return few

    async def route(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope.get("root_path"):
            return await router.app(scope, receive, send)
        scope.setdefault("router", router)
        few = narrowed(_first_segment(scope["path"]), len(router.routes))
        return await few.app(scope, receive, send)

    router.middleware_stack = route


def _may_begin_with(pattern: str, segment: str) -> bool:
    own = _first_segment(pattern)
    return not pattern or "{" in own or own == segment


def _first_segment(path: str) -> str:
    return path[1:].partition("/")[0]
