"""The API's routers, which read JSON exactly, and the media types of its replies."""

import json
from collections.abc import Callable, Coroutine
from decimal import Decimal
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute

from app.domain.messages import Message, msg
from app.serving.admission import NotAdmittedError

PREFIX = "/api/v1"
# Read into objects, JSON takes many times its own size in memory.
LARGEST_JSON_MB = 2


def api_router(prefix: str = "", *, tag: str) -> APIRouter:
    return APIRouter(
        prefix=PREFIX + prefix,
        tags=[tag],
        route_class=_Route,
        generate_unique_id_function=lambda route: route.endpoint.__name__,
    )


def is_api(request: Request) -> bool:
    return f"{request.scope['path']}/".startswith("/api/")


class _Route(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        # A page may have a function of the same name.
        options["name"] = f"api.{endpoint.__name__}"
        super().__init__(path, endpoint, **options)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_exactly(request: Request) -> Response:
            return await handle(_ExactRequest(request.scope, request.receive))

        return handle_exactly


class _ExactRequest(Request):
    async def json(self) -> Any:
        """No number passes through a float. NaN becomes a `Decimal`, which its field refuses."""
        body = await self.body()
        if len(body) > LARGEST_JSON_MB * 1_000_000:
            problem = msg(
                "The JSON is larger than the limit of {limit} MB. Send less at a time.",
                limit=LARGEST_JSON_MB,
            )
            raise NotAdmittedError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, problem)
        try:
            return json.loads(
                body, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object
            )
        except json.JSONDecodeError as error:
            problem = msg(
                "The body is not valid JSON. Look at line {line}, column {column}.",
                line=error.lineno,
                column=error.colno,
            )
            raise _unreadable(problem) from error
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise _unreadable(msg("The body could not be read. Send JSON in UTF-8.")) from error


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    read: dict[str, Any] = {}
    for key, value in pairs:
        if key in read:
            raise _unreadable(msg("The key “{key}” is given twice. Keep one.", key=key[:80]))
        read[key] = value
    return read


def _unreadable(problem: Message) -> NotAdmittedError:
    return NotAdmittedError(HTTPStatus.BAD_REQUEST, problem)


def replies_with(*media_types: str) -> dict[str, Any]:
    """The options of a route that answers with a file."""
    content: dict[str, Any] = {media_type: {} for media_type in media_types}
    return {
        "response_class": Response,
        "responses": {200: {"description": "The file", "content": content}},
    }
