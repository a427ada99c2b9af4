"""Every failure under /api as RFC 9457's problem details, with each wrong value and its remedy."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from fastapi.exceptions import RequestValidationError
from pydantic import Field
from pydantic_core import ErrorDetails
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from app.api.access import TokenNeededError, wording_for
from app.api.shapes.base import Reply
from app.api.versions import StaleError
from app.domain.errors import InputError, RefusalError
from app.domain.messages import Message, Number, msg, plural
from app.records.errors import NotFoundError
from app.serving.admission import NotAdmittedError
from app.serving.logs import request_id
from app.serving.refusals import breakdown, status_of, value_problem
from app.serving.routes import allowed_methods

_PROBLEMS = {
    "missing": msg("This is needed. Add it."),
    "extra_forbidden": msg("This key is not known. Check its spelling, or leave it out."),
    "int_type": msg("Send a whole number, with no quotes."),
    "string_type": msg("Send text, in quotes."),
    "bool_type": msg("Send true or false."),
    "bool_parsing": msg("Send true or false."),
    "list_type": msg("Send a list."),
    "dict_type": msg("Send an object."),
    "model_attributes_type": msg("Send an object."),
}
MEDIA_TYPE = "application/problem+json"
_MOST_FAULTS = 100


@dataclass(frozen=True, slots=True)
class Fault:
    place: tuple[str | int, ...]
    """The part of the request, such as `body`, then the keys that lead to the value."""
    problem: Message

    @property
    def pointer(self) -> str | None:
        if self.place[0] != "body":
            return None
        keys = (str(key).replace("~", "~0").replace("/", "~1") for key in self.place[1:])
        return "#" + "".join(f"/{quote(key[:80], errors='replace')}" for key in keys)

    @property
    def parameter(self) -> str | None:
        return None if self.place[0] == "body" else str(self.place[-1])[:80]


def fault_of(error: ErrorDetails) -> Fault:
    return Fault(tuple(key for key in error["loc"] if key != "[key]"), _problem(error))


def _problem(error: ErrorDetails) -> Message:
    match error["type"]:
        case "too_long":
            return msg("Send at most {most} of these.", most=Number(error["ctx"]["max_length"], 0))
        case "enum" | "literal_error":
            options = str(error["ctx"]["expected"]).replace(" or ", ", ").replace("'", '"')
            return msg("Send one of these: {options}.", options=options)
        case kind:
            return _PROBLEMS.get(kind) or value_problem(error)


class WrongValue(Reply):
    detail: str
    pointer: str | None
    """Where in the body, as a JSON Pointer: `#/balances/0/I1`."""
    parameter: str | None
    """Or which parameter of the path, the query or the headers."""


class Problem(Reply):
    """Why nothing was done (RFC 9457)."""

    type: str = Field(examples=["about:blank"])
    title: str
    status: int
    detail: str
    """What went wrong and what to do, in the language of `Accept-Language`."""
    errors: list[WrongValue]
    """Up to 100 wrong values."""
    request_id: str | None
    """Finds the call in the server's log."""


@dataclass(frozen=True, slots=True)
class _Failure:
    status: HTTPStatus
    detail: Message
    faults: Sequence[Fault] = ()
    headers: dict[str, str] = field(default_factory=dict)


def problem_reply(request: Request, error: Exception) -> Response:
    failure, wording = _failure(request, error), wording_for(request)
    problem = {
        "type": "about:blank",
        "title": failure.status.phrase,
        "status": failure.status.value,
        "detail": wording.text(failure.detail),
        "errors": [
            {"detail": wording.text(x.problem), "pointer": x.pointer, "parameter": x.parameter}
            for x in failure.faults
        ],
        "request_id": request_id.get(),
    }
    # Quoted input may hold half a surrogate pair, which UTF-8 cannot carry.
    content = json.dumps(problem, ensure_ascii=False).encode(errors="replace")
    headers = {"Content-Language": wording.language.value, **failure.headers}
    return Response(content, failure.status, headers, MEDIA_TYPE)


def _failure(request: Request, error: Exception) -> _Failure:
    match error:
        case TokenNeededError():
            return _unauthorised(was_offered=error.was_offered)
        case StaleError():
            return _Failure(HTTPStatus.PRECONDITION_FAILED, error.message)
        case InputError(field=str(name)):
            is_parameter = request.method == "GET" or name in request.path_params
            place = ("address", name) if is_parameter else ("body", *name.split("/"))
            return _Failure(status_of(error), error.message, [Fault(place, error.message)])
        case RefusalError():
            return _Failure(status_of(error), error.message)
        case RequestValidationError():
            return _invalid(error.errors())
        case NotAdmittedError():
            headers = dict(error.headers or {})
            return _Failure(HTTPStatus(error.status_code), error.message, headers=headers)
        case HTTPException(status_code=404):
            return _Failure(HTTPStatus.NOT_FOUND, NotFoundError().message)
        case HTTPException(status_code=405):
            allowed = allowed_methods(request)
            message = msg("This address takes only {methods}.", methods=allowed)
            return _Failure(HTTPStatus.METHOD_NOT_ALLOWED, message, headers={"Allow": allowed})
        case HTTPException():
            message = msg("The body could not be read. Check it against its Content-Type.")
            return _Failure(HTTPStatus.BAD_REQUEST, message)
        case _:
            status, message = breakdown(error)
            is_passing = status is HTTPStatus.SERVICE_UNAVAILABLE
            return _Failure(status, message, headers={"Retry-After": "60"} if is_passing else {})


def _unauthorised(*, was_offered: bool) -> _Failure:
    if was_offered:
        message = msg("This token is unknown, has expired or was revoked. Make a new one.")
    else:
        message = msg("Send a personal token in the header “Authorization: Bearer …”.")
    challenge = 'Bearer error="invalid_token"' if was_offered else "Bearer"
    return _Failure(HTTPStatus.UNAUTHORIZED, message, headers={"WWW-Authenticate": challenge})


def _invalid(errors: Sequence[Any]) -> _Failure:
    if any(tuple(error["loc"]) == ("header", "If-Match") for error in errors):
        message = msg("Send the ETag of what you last read, with its quotes, as If-Match.")
        return _Failure(HTTPStatus.PRECONDITION_REQUIRED, message)
    if any(isinstance(x.get("input"), bytes) and len(x["loc"]) == 1 for x in errors):
        message = msg("Send the body with the header “Content-Type: application/json”.")
        return _Failure(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, message)
    message = plural(
        "{count} value is wrong. “errors” says where, and what to do.",
        "{count} values are wrong. “errors” says where, and what to do.",
        len(errors),
    )
    faults = [fault_of(error) for error in errors[:_MOST_FAULTS]]
    return _Failure(HTTPStatus.UNPROCESSABLE_ENTITY, message, faults)
