"""The columns of each kind of records."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

from app.domain.errors import InputError
from app.domain.ledgers.ledger import Book
from app.domain.messages import Message, msg
from app.formats.ledgers import facts, headers
from app.formats.ledgers.dates import Calendar
from app.formats.tables.choices import Choices
from app.formats.tables.columns import TRAILING_MINUS, Column, Kind, simplified
from app.formats.tables.faults import TableError
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.reader import Table, read_table
from app.formats.tables.rows import Row


def _quantity(name: str, aliases: tuple[str, ...], label: Message, *, required: bool) -> Column:
    return Column(
        name,
        Kind.NUMBER,
        aliases,
        required=required,
        may_be_blank=True,
        label=label,
        adds_up=True,
        unit_column="unit",
        marks=TRAILING_MINUS,
    )


_DATED_STOCK = re.compile(
    rf"\s*(?:(?:{'|'.join(headers.COUNTS + headers.QUANTITIES)}|quantity)\s+)?"
    r"(?:(?:as )?(?:at|on|of|au|le|am|per|zum)\s+)?\(?"
    r"(?P<day>[0-9]{1,4}[/.-][0-9]{1,2}[/.-][0-9]{2,4}|[0-9]{1,2}\w{0,2}\.? \w{3,9}\.? [0-9]{4})"
    r"\)?(?P<unit>\D*)",
    re.IGNORECASE,
)
_BARE_DAY = re.compile(r"(?<![0-9/])(?:0?1/0?1|31/12|12/31)(?![0-9/])")
_COMMON = (headers.DAY, headers.DOCUMENT, headers.UNIT, headers.PLANT)
_COLUMNS = {
    Book.PURCHASES: (
        *(*_COMMON, *headers.TYPES, headers.CODE, headers.NAME, headers.SUPPLIER, headers.VALUE),
        headers.PACK,
        _quantity("quantity", headers.QUANTITIES, msg("Quantity"), required=True),
    ),
    Book.STOCKS: (
        *(*_COMMON, headers.CODE, headers.NAME),
        _quantity("opening", headers.OPENING, msg("Opening stock"), required=False),
        _quantity("closing", headers.CLOSING, msg("Closing stock"), required=False),
        _quantity("quantity", headers.QUANTITIES + headers.COUNTS, msg("Count"), required=False),
    ),
    Book.WASTE: (
        *(*_COMMON, headers.TYPES[1], headers.WASTE_CODE, headers.OPERATION),
        replace(headers.NAME, aliases=headers.NAME.aliases + headers.WASTE_NAMES),
        _quantity("quantity", headers.QUANTITIES + headers.WEIGHTS, msg("Quantity"), required=True),
        Column(
            "solvent_pct",
            Kind.CODE,
            headers.SOLVENT_BY_MASS,
            parse=facts.read_pct,
            holds_figures=True,
            label=msg("Solvent by mass (%)"),
        ),
    ),
}


def read_book_table(
    book: Book, content: bytes, file_name: str, *, year: int, choices: Choices
) -> Table[Row]:
    """A second-best header counts only where the best is missing, since many files have both."""
    read = partial(_read, content, file_name, choices)
    columns = [with_dated_headers(column, year) for column in _COLUMNS[book]]
    try:
        table = read(columns)
    except TableError as refusal:
        if book is not Book.PURCHASES:
            raise
        columns = _also_known_as(columns, "quantity", headers.WEIGHTS)
        try:
            table = read(columns)
        except TableError:
            raise refusal from None
    if not any(row["unit"] for row in table.rows) and _has_header(table, "units"):
        # Beside a quantity that has its unit, "Units" counts the drums.
        with suppress(TableError):
            table = read(wider := _also_known_as(columns, "unit", ("units",)))
            columns = wider
    day = simplified(table.headers.get("date", ""))
    if (not day or day in headers.DAY.last_resorts) and table.origins:
        more = headers.MOVEMENT_DATES if day else headers.OTHER_DATES
        columns = _also_known_as(columns, "date", more)
        found = map(HeaderMatcher(columns).column, table.origins[0].layout.headers)
        if sum(bool(column and column.name == "date") for column in found) > bool(day):
            with suppress(TableError):
                return read(columns)
    return table


def _has_header(table: Table[Row], header: str) -> bool:
    return any(header in map(simplified, each.layout.headers) for each in table.origins[:1])


def _also_known_as(columns: list[Column], name: str, more: tuple[str, ...]) -> list[Column]:
    return [replace(x, aliases=x.aliases + more) if x.name == name else x for x in columns]


def _read(content: bytes, file_name: str, choices: Choices, columns: list[Column]) -> Table[Row]:
    try:
        table = read_table(content, file_name, columns, choices=choices)
    except TableError:
        if headers.VALUE not in columns:
            raise
        # Values show the decimal mark, but their currency signs must not stop the file.
        as_text = replace(headers.VALUE, kind=Kind.TEXT, marks="")
        lenient = [as_text if column is headers.VALUE else column for column in columns]
        table = read_table(content, file_name, lenient, choices=choices)
    for wanted in ({"code", "name", "waste_code"}, {"quantity", "opening", "closing"}):
        if wanted.isdisjoint(table.headers):
            # Read again, so that the person is asked which column it is.
            name = "name" if "name" in wanted else "closing"
            strict = [replace(x, required=True) if x.name == name else x for x in columns]
            return read_table(content, file_name, strict, choices=choices)
    return table


def _dated_stock(header: str, year: int) -> re.Match[str] | None:
    return _DATED_STOCK.fullmatch(_BARE_DAY.sub(rf"\g<0>/{year}", header))


def day_in_header(header: str, year: int) -> str | None:
    """That of a count which neither opens nor closes the year."""
    match = _dated_stock(header, year)
    return match["day"] if match else None


def with_dated_headers(column: Column, year: int) -> Column:
    """“Stock 31/12/2024” is the opening stock of 2025."""
    if not column.name.startswith(("opening", "closing")):
        return column
    begins = year if column.name.startswith("opening") else year + 1

    def reword(header: str) -> str | None:
        match = _dated_stock(header, year)
        with suppress(InputError):
            if match and Calendar([match["day"]], year).turn_of_year(match["day"]) == begins:
                return f"{column.name} {match['unit']}"
        return None

    return replace(column, reword=reword)
