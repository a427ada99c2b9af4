"""Results go to standard output; messages go to standard error."""

import sys
from enum import IntEnum, StrEnum

from app.domain.messages import Message
from app.language.wording import ENGLISH


class Exit(IntEnum):
    DATA_ERRORS = 1
    NOT_UNDERSTOOD = 2


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"


def tell(message: Message | str) -> None:
    print(plain(message), file=sys.stderr)


def plain(message: Message | str) -> str:
    """English text that a terminal cannot take for a control sequence."""
    text = ENGLISH.text(message).replace("\N{NO-BREAK SPACE}", " ")
    return "".join(char if char.isprintable() or char == "\n" else " " for char in text)
