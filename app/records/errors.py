"""The refusals that use cases share."""

from typing import TypeVar

from app.domain.errors import InputError, RefusalError
from app.domain.messages import Message, msg

Row = TypeVar("Row")


class NotFoundError(RefusalError):
    """There is no such record, or none that this person may know of."""

    def __init__(self) -> None:
        super().__init__(msg("This does not exist, or your account has no access to it."))


class ForbiddenError(RefusalError):
    def __init__(self, message: Message | None = None) -> None:
        super().__init__(message or msg("Your role does not allow this."))


class ConflictError(RefusalError):
    """The record is no longer as the person saw it."""


def or_not_found(row: Row | None) -> Row:
    if row is None:
        raise NotFoundError
    return row


def required_text(text: str, remedy: Message, *, field: str = "reason") -> str:
    """Without the spaces around it. Spaces alone say nothing."""
    if not text.strip():
        raise InputError(remedy, field=field)
    return text.strip()
