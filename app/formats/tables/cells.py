"""A sheet of cells, whichever kind of file it came from. Every cell is text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from app.domain.messages import Message
from app.formats.numbers import DASHES

Line: TypeAlias = tuple[int, list[str]]
"""A row's number, and its cells."""

CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
SPREADSHEET_ERROR = re.compile(
    r"#(?:REF!|DIV/0!|N/A|NAME\?|NOM ?\?|NULL?!|NUM!|NOMBRE!|VALUE!|VALEUR!|SPILL!|CALC!|##+)"
    r"|Err ?:\d{3}"
)
_FORMULA_START = re.compile(rf"'*\s*[{DASHES}=+@＝＋－＠]|'*[\t\r]")


@dataclass(frozen=True, slots=True)
class Grid:
    name: str | None
    lines: Callable[[], Iterator[Line]]
    """Starts again from the top on each call."""
    separator: str | None = None
    doubt: Message | None = None
    """About how the text was decoded, to show with the result."""


class StoredNumber(str):
    """A workbook's number. Its value does not depend on any decimal mark."""

    amount: Decimal
    shown_as_percent: bool = False


class StoredDate(str):
    """A workbook's date, in ISO form."""


class BrokenCell(str):
    """A workbook's cell that has no value to read."""

    problem: Message


def needs_guard(text: str) -> bool:
    """Whether a spreadsheet would take this text for a formula or an error."""
    return bool(_FORMULA_START.match(text) or SPREADSHEET_ERROR.fullmatch(text.lstrip("'")))


def guarded(text: str) -> str:
    """An apostrophe in front is how spreadsheets mark text."""
    return f"'{text}" if needs_guard(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and needs_guard(text) else text
