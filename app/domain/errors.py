"""The refusals that reach a person, each with a message that says what to do."""

from app.domain.messages import Message


class RefusalError(Exception):
    """What was asked cannot be done, and nothing was changed."""

    def __init__(self, message: Message) -> None:
        super().__init__(message.text)
        self.message = message


class InputError(RefusalError):
    """A value is wrong. `field` names the entry to correct, where there is one."""

    def __init__(self, message: Message, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
