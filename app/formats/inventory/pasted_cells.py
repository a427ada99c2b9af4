"""Split pasted statistics into cells, and tell what they hold: a name, a unit, a key or a sum."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.inventory.statistics import statistic_unit
from app.domain.messages import Listing, Message, Number, msg
from app.formats.numbers import DecimalMark, is_blank, possible_readings
from app.formats.tables.cells import is_words
from app.formats.tables.opening import open_grids

NOT_OCCURRING = "NO"
# The inventories' other notation keys, and what statistical offices print for a missing figure.
UNKNOWN = ("NE", "IE", "NR", "C", "..", "...", "…", "n.d.", "nd", "n.c.")
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]+)[)\]]")
_FOOTNOTE = re.compile(r"\s*(?:[*†‡]+|[(\[][\da-e][)\]]|(?<!\bm)[¹²³⁴⁵⁶⁷⁸⁹])$")
_BEFORE_UNIT = re.compile(r"(?:,(?!\d)|:)\s*|\b(?:in|en)\s+", re.IGNORECASE)
# A heading that scales its figures cannot be passed over.
_SCALE = re.compile(
    r"thousand|[mb]illi[eoa]|[1'’][ ,.]?000\b|\b10[³⁶^]|\b(?:[kmg][tg]|(?:kilo)?ton(?:ne)?s?)\b"
    r"|(?:^|\(|\d[ ,.])000|\b(?:ths|tsd|mio|mln)(?![a-z])",
    re.IGNORECASE,
)
# A total of rounded figures may miss their sum, but by no more than this share.
_MOST_ROUNDING = Decimal("0.005")
MOST_CELLS = 20_000
YEAR = re.compile(r"((?:19|20|21)\d\d) ?(?:[*†¹²³]|\(?[pe]\)?)?")


class PastedCell(NamedTuple):
    text: str
    row: int
    column: int


Lines = list[list[PastedCell]]


def split_cells(text: str) -> Lines:
    """Blank lines and cells before a figure are kept, as they decide its year."""
    grids = {each.separator: each for each in open_grids(text)}
    rows = [cells for _, cells in grids[_separator(text)].lines()]
    while rows and not any(map(str.strip, rows[-1])):
        rows.pop()
    width = max(map(len, rows), default=0)
    if width * len(rows) > MOST_CELLS:
        raise refusal(
            msg("Paste at most {most} cells at a time, or upload a file.", most=Number(MOST_CELLS))
        )
    return [
        [
            PastedCell(each.strip(), row, at)
            for at, each in enumerate([*cells, *[""] * width][:width], 1)
        ]
        for row, cells in enumerate(rows, 1)
    ]


def _separator(text: str) -> str:
    for separator in "\t;":
        if separator in text:
            return separator
    # A comma may be a decimal mark, so it parts cells only where a line can be no number.
    first = next(line for line in text.splitlines() if line.strip())
    is_years = all(YEAR.fullmatch(each.strip()) for each in first.split(","))
    return "," if "," in first and (is_years or not is_number(first)) else "\t"


def is_number(text: str) -> bool:
    try:
        return bool(possible_readings(text))
    except InputError:
        return False


def refusal(message: Message) -> InputError:
    return InputError(message, field="pasted")


def is_label(text: str) -> bool:
    """A notation key stands in a figure's place, and so holds its year."""
    return is_words(text) and text not in (NOT_OCCURRING, *UNKNOWN)


def is_unit(text: str) -> bool:
    try:
        statistic_unit(text)
    except InputError:
        return False
    return not is_blank(text)


def unit_of(text: str) -> object:
    try:
        return statistic_unit(text)
    except InputError as error:
        raise refusal(error.message) from None


def two_units(*units: str) -> InputError:
    return refusal(
        msg("The same figures are given in {units}. Keep one unit.", units=Listing(units))
    )


def name_readings(written: str) -> Iterator[tuple[str, str]]:
    """A name and its unit, as in `Ink`, `Ink (1)`, `Ink, kt` and `Ink (kt)`."""
    yield written, ""
    plain = _FOOTNOTE.sub("", written)
    yield plain, ""
    name, _, unit = plain.rpartition(", ")
    if match := _BRACKETS.fullmatch(plain):
        yield _FOOTNOTE.sub("", match[1]), match[2]
    elif name and is_unit(unit):
        yield name, unit


def heading_unit(heading: str) -> str:
    """As in `Sales (kt)`, `Sales, kt`, `Unit: kt` or `kt`. What is in brackets must be a unit."""
    heading = _FOOTNOTE.sub("", heading)
    if match := _BRACKETS.fullmatch(heading):
        unit_of(match[2])
        if _SCALE.search(match[1]):
            raise two_units(match[1], match[2])
        return match[2]
    *before, last = _BEFORE_UNIT.split(heading)
    if is_unit(last) and not any(map(_SCALE.search, before)):
        return last
    if _SCALE.search(heading):
        unit_of(heading if is_unit(last) else last)
    return ""


def speaks_of_a_unit(remark: str) -> bool:
    text = _FOOTNOTE.sub("", remark).rstrip(". ")
    match = _BRACKETS.fullmatch(text)
    last = match[2] if match else _BEFORE_UNIT.split(text)[-1]
    return bool(_SCALE.search(text)) or (is_unit(last) and not last.isdecimal())


def is_sum(total: Sequence[str], parts: Sequence[Sequence[str]], *, fewest: int) -> bool:
    """In every place that it has a figure, and in one of `fewest` figures above 0 or more."""
    return any(_adds_up(total, parts, mark, fewest) for mark in DecimalMark)


def _adds_up(
    total: Sequence[str], parts: Sequence[Sequence[str]], mark: DecimalMark, fewest: int
) -> bool:
    most_terms = 0
    for text, *texts in zip(total, *parts, strict=True):
        if (whole := _number(text, mark)) is None:
            continue
        terms = [term for each in texts if (term := _number(each, mark))]
        rounding = sum(Decimal(10) ** int(x.as_tuple().exponent) for x in (whole, *terms)) / 2
        if abs(whole - sum(terms)) > min(rounding, abs(whole) * _MOST_ROUNDING):
            return False
        most_terms = max(most_terms, len(terms))
    return most_terms >= fewest


def _number(text: str, mark: DecimalMark) -> Decimal | None:
    try:
        return possible_readings(text).get(mark)
    except InputError:
        return None
