"""The status and the words for what could not be done, on a page and in the API alike."""

import logging
from http import HTTPStatus

from pydantic_core import ErrorDetails, PydanticCustomError
from sqlalchemy.exc import IntegrityError, SQLAlchemyError

from app.domain.errors import RefusalError
from app.domain.messages import Message, Number, msg
from app.records.accounts.throttle import TooManyAttemptsError
from app.records.errors import ConflictError, ForbiddenError, NotFoundError

logger = logging.getLogger(__name__)

_STATUSES = {
    NotFoundError: HTTPStatus.NOT_FOUND,
    ForbiddenError: HTTPStatus.FORBIDDEN,
    ConflictError: HTTPStatus.CONFLICT,
    TooManyAttemptsError: HTTPStatus.TOO_MANY_REQUESTS,
}


def status_of(refusal: RefusalError) -> HTTPStatus:
    statuses = (status for kind, status in _STATUSES.items() if isinstance(refusal, kind))
    return next(statuses, HTTPStatus.UNPROCESSABLE_ENTITY)


def headers_of(refusal: RefusalError | None) -> dict[str, str]:
    return {"Retry-After": str(refusal.wait_s)} if isinstance(refusal, TooManyAttemptsError) else {}


def breakdown(error: Exception) -> tuple[HTTPStatus, Message]:
    """What to answer to a failure that is no refusal."""
    if isinstance(error, IntegrityError):
        logger.warning("a constraint refused a change", exc_info=error)
        message = msg("Someone else changed this at the same moment, so it was not saved.")
        return HTTPStatus.CONFLICT, message
    if isinstance(error, SQLAlchemyError):
        logger.error("the database failed", exc_info=error)
        message = msg("The database is not available. Try again in a minute.")
        return HTTPStatus.SERVICE_UNAVAILABLE, message
    message = msg("The portal met a fault of its own. If it stays, tell your administrator.")
    return HTTPStatus.INTERNAL_SERVER_ERROR, message


def refused(message: Message) -> PydanticCustomError:
    """For a field's validator to raise."""
    return PydanticCustomError("refused", "refused", {"message": message})


def too_long(longest: int) -> Message:
    return msg("Shorten this to {longest} characters or fewer.", longest=Number(longest, 0))


def value_problem(error: ErrorDetails) -> Message:
    """What is wrong with a value, where a form and a call are told the same."""
    limits = error.get("ctx", {})
    match error["type"]:
        case "refused":
            message: Message = limits["message"]
            return message
        case "string_too_long":
            return too_long(limits["max_length"])
        case "greater_than_equal":
            return msg("Enter {least} or more.", least=str(limits["ge"]))
        case "less_than_equal":
            return msg("Enter {most} or less.", most=str(limits["le"]))
        case "greater_than":
            return msg("Enter more than {least}.", least=str(limits["gt"]))
        case "int_parsing":
            return msg("Enter a whole number, in digits.")
        case _:
            return msg("This could not be understood. Check it and try again.")
