"""The page for a request that could not be carried out. What was typed stays on it."""

from http import HTTPStatus

from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import SQLAlchemyError
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from app.domain.errors import RefusalError
from app.domain.messages import Message, msg
from app.records.errors import NotFoundError
from app.serving.admission import NotAdmittedError
from app.serving.refusals import breakdown, status_of
from app.serving.routes import allowed_methods
from app.serving.transactions import SAFE_METHODS
from app.web import csrf
from app.web.access import SignInNeededError
from app.web.visit import ElsewhereError, Reader

HANDLED = (
    ElsewhereError,
    SignInNeededError,
    csrf.ForgedFormError,
    RefusalError,
    HTTPException,
    RequestValidationError,
    SQLAlchemyError,
    Exception,
)

_TITLES = {
    HTTPStatus.NOT_FOUND: msg("Page not found"),
    HTTPStatus.FORBIDDEN: msg("You cannot do this"),
}
_NOT_DONE = msg("This could not be done")


def reader_of(request: Request) -> Reader:
    return Reader(
        request=request,
        person=getattr(request.state, "person", None),
        form=getattr(request.state, "form", FormData()),
    )


def failure_page(request: Request, error: Exception) -> Response:
    reader = reader_of(request)
    match error:
        case ElsewhereError():
            return reader.redirect(error.path)
        case SignInNeededError() if request.method in SAFE_METHODS:
            return reader.go_to("show_sign_in", next=reader.return_path)
        case SignInNeededError():
            message = msg("You are no longer signed in, so this was not saved.")
            return _offer_retry(reader, HTTPStatus.UNAUTHORIZED, message)
        case csrf.ForgedFormError() if request.headers.get("sec-fetch-site") == "same-origin":
            message = msg(
                "This page was out of date, so it was not saved. The portal needs cookies."
            )
            return _offer_retry(reader, HTTPStatus.FORBIDDEN, message)
        case csrf.ForgedFormError():
            message = msg("This form did not come from the portal. Open the page again.")
            return _explain(reader, HTTPStatus.FORBIDDEN, message)
        case RefusalError():
            reader.refusal = error
            return _explain(reader, status_of(error), error.message)
        case NotAdmittedError():
            response = _explain(reader, HTTPStatus(error.status_code), error.message)
            response.headers.update(error.headers or {})
            return response
        case HTTPException(status_code=404 | 405):
            response = _explain(reader, HTTPStatus(error.status_code), NotFoundError().message)
            if error.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
                response.headers["Allow"] = allowed_methods(request)
            return response
        case HTTPException() | RequestValidationError():
            message = msg("The request could not be understood. Go back and try again.")
            return _explain(reader, HTTPStatus.BAD_REQUEST, message)
        case _:
            return _offer_retry(reader, *breakdown(error))


def _explain(reader: Reader, status: HTTPStatus, message: Message) -> Response:
    reader.status = status
    return reader.page("failure.html", title=_TITLES.get(status, _NOT_DONE), message=message)


def _offer_retry(reader: Reader, status: HTTPStatus, message: Message) -> Response:
    if not reader.form:
        return _explain(reader, status, message)
    reader.status = status
    kept = [
        (name, value)
        for name, value in reader.form.multi_items()
        if isinstance(value, str) and name != csrf.FIELD and "password" not in name
    ]
    return reader.page("retry.html", message=message, kept=kept)
