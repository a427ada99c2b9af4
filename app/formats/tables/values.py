"""One cell's text to its value."""

import re
import unicodedata
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from app.domain.errors import InputError
from app.domain.messages import Message, Number, msg
from app.formats.numbers import INVISIBLE, DecimalMark, excerpt, is_blank, possible_readings
from app.formats.tables.cells import (
    CONTROL_CHARACTER,
    NOT_APPLICABLE,
    SPREADSHEET_ERROR,
    BrokenCell,
    StoredDate,
    StoredNumber,
    unguarded,
)
from app.formats.tables.columns import BELOW, Column, Kind, read_mass_unit
from app.formats.tables.header_units import names_a_unit
from app.formats.tables.layout import YEAR, Layout
from app.formats.tables.limits import MOST_FAULTS

Position: TypeAlias = tuple[Layout, int, int]
"""A cell's sheet, line and index."""

_SYMBOLS = {DecimalMark.DOT: ".", DecimalMark.COMMA: ","}
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_ROUNDED_CODE = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
# Most quantities of a ledger. They read the same under either decimal mark.
_WHOLE = re.compile(r"[0-9]{1,18}")
_UNIT_AFTER_NUMBER = re.compile(r"(.*?\d)\s*(%|(?![eE][+-]?\d)[^\W\d_][\w/ ²³]*)")
# "<2", "< LQ (2)" and "<2 (LOQ)".
_LIMIT = r"(?:\(?(?:LO?[QD]|[QD]L|BG|NWG)\)?)?"
_BOUND = re.compile(rf"[<≤]=?\s*{_LIMIT}[\s(=:]*(\d[^()]*?)\)?\s*{_LIMIT}", re.IGNORECASE)
# 10³ is a power.
_FOOTNOTE_MARK = r"[*†‡]{1,3}|[(\[]\w[)\]]|(?<!\b10)(?<![m⁰¹²³⁴⁵⁶⁷⁸⁹])⁽?[¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉ][⁾)]?"


class CellFigure(NamedTuple):
    amount: Decimal | None
    unit: str = ""
    """What the cell shows beside it."""
    mark: str = ""
    is_shown_in_thousands: bool = False


class UndecidedMarkError(Exception):
    """A number depends on the decimal mark, which only the rest of the file can tell."""

    def __init__(self, readings: dict[DecimalMark, Decimal]) -> None:
        self.readings = readings

    def problem(self, text: str) -> Message:
        smaller, larger = sorted(self.readings.values(), key=abs)
        return msg(
            "“{text}” could be {smaller} or {larger}, and nothing in the file decides. "
            "Say whether the decimal mark is a comma or a dot.",
            text=excerpt(text),
            smaller=Number(float(smaller), 3),
            larger=int(larger),
        )


def cell_text(cell: str, column: Column) -> str | None:
    """What the cell says, or `None` for a blank."""
    if isinstance(cell, BrokenCell):
        raise InputError(cell.problem)
    if len(cell) > column.longest:
        raise InputError(
            msg(
                "This cell is longer than the limit of {limit} characters. Shorten it.",
                limit=Number(column.longest),
            )
        )
    text = cell.strip().strip(INVISIBLE).strip()
    if is_blank(text) or text.lower() in column.blanks:
        return None
    if SPREADSHEET_ERROR.fullmatch(text):
        raise InputError(
            msg(
                "This cell shows the spreadsheet error {error}. Correct it, or type the value.",
                error=excerpt(text),
            )
        )
    if CONTROL_CHARACTER.search(text):
        raise InputError(msg("This cell holds an invisible control character. Type it again."))
    return text


def read_word(cell: str, column: Column) -> object:
    """The value of any cell that is not a quantity."""
    text = cell_text(cell, column)
    if text is None:
        return None
    if column.kind is Kind.YEAR:
        return _read_year(text)
    if column.kind is Kind.MASS_UNIT:
        return read_mass_unit(text)
    if column.kind is Kind.CODE:
        text = _read_code(cell if isinstance(cell, StoredNumber | StoredDate) else text, column)
    if not isinstance(text, StoredNumber):
        text = unicodedata.normalize("NFC", unguarded(text))
    return column.parse(text) if column.parse else text


def _read_year(text: str) -> int:
    if match := YEAR.fullmatch(" ".join(text.lstrip("'").rstrip("*†¹²³").split())):
        return int(re.sub(r"\D", "", match[1]))
    raise InputError(
        msg("“{text}” is not a year. Write its four digits, such as 2019.", text=excerpt(text))
    )


def _read_code(text: str, column: Column) -> str:
    if isinstance(text, StoredDate) or (_ROUNDED_CODE.fullmatch(text) and not column.holds_figures):
        raise InputError(
            msg(
                "A spreadsheet has turned this code into {text}. "
                "Format the column as text, and type the code again.",
                text=excerpt(text),
            )
        )
    if text.startswith("'") and text[1:2].isdigit():
        return text[1:]
    return match[1] if (match := _TEXT_FORMULA.fullmatch(text)) else text


class NumberReader:
    """Reads the numbers of one file, and learns its decimal mark from those that show it."""

    def __init__(self, mark: DecimalMark | None, *, comma_separated: bool) -> None:
        self.mark = mark
        self._comma_separated = comma_separated
        self.shown: dict[DecimalMark, list[Position]] = defaultdict(list)
        """The first cells that allow one mark alone."""
        self.trusted_symbol = _SYMBOLS[mark] if mark else None
        """The mark, once no further cell needs to be noted for it."""

    def read(self, cell: str, column: Column, position: Position) -> CellFigure:
        if isinstance(cell, StoredNumber):
            amount = possible_readings(str(cell.amount))[DecimalMark.DOT]
            if cell.shown_as_percent:
                return CellFigure(amount.scaleb(2).normalize() + 0, "%")
            return CellFigure(amount, cell.unit, is_shown_in_thousands=cell.shown_in_thousands)
        if type(cell) is str and _WHOLE.fullmatch(cell) and cell not in column.blanks:
            return CellFigure(Decimal(cell))
        text, unit, mark = cell_text(cell, column), "", ""
        if text and column.may_be_bound and text[0] in "<≤":
            text, mark = _bound(text), BELOW
        elif text and not text[-1].isdecimal():
            text, mark = _without_mark(text, column)
        if not text or text.lower() in (*NOT_APPLICABLE, *column.blanks):
            return CellFigure(None, mark=mark)
        if (match := _UNIT_AFTER_NUMBER.fullmatch(text)) and _takes_unit(column, match[2]):
            text, unit = match[1], match[2]
        return CellFigure(self._amount(text.removeprefix("'"), position), unit, mark)

    def _amount(self, text: str, position: Position) -> Decimal:
        readings = possible_readings(text)
        if self.mark is not None:
            if self.mark not in readings:
                raise InputError(
                    msg(
                        "“{text}” does not use the decimal mark that was chosen. "
                        "Correct the figure, or choose the other mark.",
                        text=excerpt(text),
                    )
                )
            return readings[self.mark]
        if len(readings) == 1:
            [mark] = readings
        elif readings[DecimalMark.DOT] == readings[DecimalMark.COMMA]:
            return readings[DecimalMark.DOT]
        elif self._comma_separated and "." in text:
            mark = DecimalMark.DOT
        elif self.shown:
            # Should the other mark turn up later, the whole file is refused.
            return readings[next(iter(self.shown))]
        else:
            raise UndecidedMarkError(readings)
        if len(self.shown[mark]) < MOST_FAULTS:
            self.shown[mark].append(position)
        elif len(self.shown) == 1:
            self.trusted_symbol = _SYMBOLS[mark]
        return readings[mark]


def _bound(text: str) -> str:
    if not (match := _BOUND.fullmatch(text)):
        raise InputError(
            msg("“{text}” does not say what the limit is. Give it, as in “<2”.", text=excerpt(text))
        )
    return match[1].strip()


def _without_mark(text: str, column: Column) -> tuple[str, str]:
    # Accounts put a negative figure in brackets.
    if column.marks and re.fullmatch(column.marks, "-") and text[0] + text[-1] == "()":
        return text[1:-1].strip(), "-"
    marks = f"{_FOOTNOTE_MARK}|{column.marks}" if column.marks else _FOOTNOTE_MARK
    match = re.fullmatch(rf"(.+?)\s?({marks})", text)
    if not match or names_a_unit(match[2]) or (match[1][-1].isalpha() and match[2].isalpha()):
        return text, ""
    return match[1].strip(), match[2]


def _takes_unit(column: Column, text: str) -> bool:
    has_units = column.kind is not Kind.NUMBER or column.unit_column or column.units
    return bool(has_units) and names_a_unit(text)
