"""Find a package's routes, build their addresses, and refuse to serve one that has no guard."""

import pkgutil
from collections.abc import Callable, Collection, Iterator
from copy import copy
from functools import lru_cache
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar
from urllib.parse import urlencode

from fastapi import APIRouter, FastAPI, Request
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute, RouteContext, iter_route_contexts
from starlette.convertors import Convertor, IntegerConvertor, register_url_convertor
from starlette.types import Receive, Scope, Send

from app.domain.path_keys import from_path_key, path_key
from app.records.policy import Permission

Guard = TypeVar("Guard", bound=Callable[..., Any])
_GUARDS: dict[Callable[..., Any] | None, Permission | None] = {}


class _Key(Convertor[str]):
    """`{facility_id:key}`: any text."""

    regex = "[^/]+"

    def convert(self, value: str) -> str:
        return from_path_key(value)

    def to_string(self, value: str) -> str:
        return path_key(str(value))


class _SmallInteger(IntegerConvertor):
    """`{year:int}`: more digits than these would overflow a column instead of finding nothing."""

    regex = "[0-9]{1,9}"


register_url_convertor("key", _Key())
register_url_convertor("int", _SmallInteger())


def guards(permission: Permission | None) -> Callable[[Guard], Guard]:
    """Mark a dependency as the one that enforces a permission. `None` is open to anyone."""

    def mark(dependency: Guard) -> Guard:
        _GUARDS[dependency] = permission
        return dependency

    return mark


def routers_in(package: ModuleType) -> Iterator[APIRouter]:
    """The `router` of every module in a package, so that a new page needs no registration."""
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        if isinstance(router := getattr(import_module(module.name), "router", None), APIRouter):
            yield router


def endpoints(app: FastAPI) -> list[RouteContext]:
    routes = iter_route_contexts(app.routes)
    return [route for route in routes if isinstance(route.original_route, APIRoute)]


def allowed_methods(request: Request) -> str:
    """For `Allow`. The router names those of the first route alone."""
    here = (x for x in endpoints(request.app) if x.path_regex.match(request.scope["path"]))
    methods = {method for route in here for method in route.methods or ()}
    return ", ".join(sorted(methods | {"HEAD"} if "GET" in methods else methods))


def route_permission(route: RouteContext) -> Permission | None:
    """What a route asks for, or `None` if it is open. A route that does not say is an error."""
    found = [_GUARDS[call] for call in _calls(route.dependant) if call in _GUARDS]
    if not found:
        raise LookupError(f"{route.path} has no guard")
    return next((permission for permission in found if permission), None)


def _calls(dependant: Dependant) -> Iterator[Callable[..., Any] | None]:
    for dependency in dependant.dependencies:
        yield dependency.call
        yield from _calls(dependency)


class Addresses:
    """`url("show_site", facility_id=…)`. Arguments that the path does not take become the query."""

    def __init__(self, app: FastAPI) -> None:
        self._routes: dict[str | None, tuple[str, dict[str, Convertor[Any]]]] = {}
        for route in endpoints(app):
            if route.name in self._routes:
                raise LookupError(f"two routes are called {route.name}")
            self._routes[route.name] = str(route.path_format), route.param_convertors

    def parts(self, name: str) -> Collection[str]:
        """The arguments that a route's path takes."""
        return self._routes[name][1].keys()

    def __call__(self, name: str, /, **arguments: object) -> str:
        pattern, convertors = self._routes[name]
        path = pattern.format_map(
            {part: each.to_string(arguments.pop(part)) for part, each in convertors.items()}
        )
        if not arguments:
            return path
        query = {key: value for key, value in arguments.items() if value not in (None, "")}
        return f"{path}?{urlencode(query, doseq=True)}" if query else path


def index_routes(router: APIRouter) -> None:
    """Try only the routes that begin as the address does. The router tries all, in turn."""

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
