"""A sheet of cells, whichever kind of file it came from. Every cell is text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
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
NOT_APPLICABLE = ("na", "n/a", "n.a.", "s.o.", "s/o", "null")
_FORMULA_START = re.compile(rf"'*\s*[{DASHES}=+@＝＋－＠]|'*[\t\r]")


@dataclass(frozen=True, slots=True)
class Grid:
    name: str | None
    lines: Callable[[], Iterator[Line]]
    """Starts again from the top on each call."""
    separator: str | None = None
    doubt: Message | None = None
    """About how the text was decoded, to show with the result."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


class StoredNumber(str):
    """A workbook's number. Its value does not depend on any decimal mark."""

    amount: Decimal
    shown_as_percent: bool = False
    shown_in_thousands: bool = False
    """Its format divides it by 1,000, and nothing beside it says so."""
    unit: str = ""
    """What its format shows beside it, such as "t" or "€"."""


class MergedCell(str):
    """A blank that a merged cell covers."""

    source: str
    is_below: bool
    is_beside: bool


class StoredDate(str):
    """A workbook's date, in ISO form."""


class BrokenCell(str):
    """A workbook's cell that has no value to read."""

    problem: Message


def shown(cell: str) -> str:
    return cell.source if isinstance(cell, MergedCell) else cell


def is_words(cell: str) -> bool:
    """Whether it is a label or a unit: neither a figure, nor a blank, nor an error."""
    text = cell.strip().lstrip("([ ")
    is_label = text[:1].isalpha() or text[:1] in ("%", "€", "$", "£")
    return is_label and text.lower() not in NOT_APPLICABLE and not SPREADSHEET_ERROR.match(text)


def needs_guard(text: str) -> bool:
    """Whether a spreadsheet would take this text for a formula or an error."""
    return bool(_FORMULA_START.match(text) or SPREADSHEET_ERROR.fullmatch(text.lstrip("'")))


def guarded(text: str) -> str:
    """An apostrophe in front is how spreadsheets mark text."""
    return f"'{text}" if needs_guard(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and needs_guard(text) else text
