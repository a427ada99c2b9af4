"""Refusals that depend on what is stored."""

from app.domain.errors import RefusalError
from app.domain.messages import Message, msg


class NotFoundError(RefusalError):
    """There is no such record, or none that this person may know of."""

    def __init__(self) -> None:
        super().__init__(msg("This does not exist, or your account has no access to it."))


class ForbiddenError(RefusalError):
    def __init__(self, message: Message | None = None) -> None:
        super().__init__(message or msg("Your role does not allow this."))


class ConflictError(RefusalError):
    """The record is no longer as the person saw it."""
