"""A purchase ledger, a stock count or a register of waste, as its system exports it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from statistics import median_low

from app.domain.errors import InputError
from app.domain.ledgers.ledger import (
    Book,
    DoubtfulWord,
    Item,
    Ledger,
    LedgerLine,
    LineDoubt,
    LineRole,
    add_up_items,
    meaning_of,
)
from app.domain.ledgers.units import PackSize, may_hold, measured_size, pack_key
from app.domain.messages import Message, msg, plural
from app.formats.ledgers import facts, headers
from app.formats.ledgers.book_columns import day_in_header, read_book_table
from app.formats.ledgers.dates import Calendar
from app.formats.numbers import excerpt
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.faults import Fault, Place, TableError, placed
from app.formats.tables.last_years_title import of_last_year
from app.formats.tables.left_aside import (
    Aside,
    Doubt,
    Result,
    ask_about_unknown,
    may_not_count,
    result,
)
from app.formats.tables.limits import MOST_FAULTS
from app.formats.tables.reader import Table
from app.formats.tables.rows import Row

Watch = Callable[[Sequence[Row]], Iterable[Row]]

_LONGEST_NAME = 200
_MOST_NOTES = 30
_LARGEST = 10**11
_UNIT_SLIP = 300
_GOES_BACK = re.compile(
    r"(?i)(?<!\bno[ -])(?<!\bnon[ -])(?<!\banti[ -])(?<!\bsans )"
    r"\b(?:return(?:s|ed)?|credit|retour(?:e|née?s?)?|avoir|gutschrift|rück(?:gabe|lieferung))\b"
    r"(?! (?:valve|line|pipe|card)s?\b)"
)
_TO_THE_SUPPLIER = re.compile(
    r"(?i)\s*(?:goods )?(?:(?:return(?:ed)?|sent back) to (?:the )?(?:supplier|vendor)"
    r"|retour(?:née?s?)? (?:au )?fournisseur|rücklieferung)\b"
)
_STOCKS = {"opening": LineRole.OPENING, "closing": LineRole.CLOSING}


def read_book(
    book: Book,
    content: bytes,
    file_name: str,
    *,
    year: int,
    choices: Choices = NO_CHOICES,
    watch: Watch = iter,
) -> Ledger:
    """Raises `TableError`. A line of another year is kept, and marked as left out."""
    table = read_book_table(book, content, file_name, year=year, choices=choices)
    reading = _Reading(book, table, year)
    lines = tuple(reading.lines(watch(table.rows)))
    if reading.faults:
        raise TableError(reading.faults)
    rows = list(filter(reading.is_in_year, table.rows)) if book is not Book.STOCKS else table.rows
    counted = replace(table, rows=rows, origins=[row.origin for row in rows])

    def more(asides: list[Aside]) -> Iterator[Doubt]:
        yield from _remarked_returns(book, rows, asides)
        yield from of_last_year(table.origins[0].layout, year, ("closing",))

    ask_about_unknown(counted, {"", "mass", "volume", "share"}, _results, more, only_parts=True)
    items = add_up_items(reading.items, lines)
    outside = sum(item.line_count for item in items if item.role is LineRole.LEFT_OUT)
    if not lines:
        problem = msg("No line under the headers has a quantity. Check the export, and upload it.")
        raise TableError([Fault(file_name, Place(), problem)])
    if outside == len(lines):
        problem = msg("No line is of {year}. Export that year, and upload it.", year=year)
        raise TableError([Fault(file_name, Place(), problem)])
    notes = [*_price_notes(rows, file_name), *table.notes]
    if outside:
        text = plural(
            "{count} line is not of {year}, and is left out.",
            "{count} lines are not of {year}, and are left out.",
            count=outside,
            year=year,
        )
        notes.insert(0, text)
    return Ledger(items=items, lines=lines, notes=tuple(notes[:_MOST_NOTES]))


class _Reading:
    def __init__(self, book: Book, table: Table[Row], year: int) -> None:
        self._book, self._year, self._has_dates = book, year, "date" in table.headers
        self._calendar = Calendar((row["date"] for row in table.rows if row["date"]), year)
        part = None if book is Book.STOCKS else self._calendar.part_covered(year)
        self._of_every_line = (
            [DoubtfulWord(LineDoubt.PART_YEAR, f"{part[0]} – {part[1]}")] if part else []
        )
        self._has_plants = len({row["plant"] for row in table.rows} - {None}) > 1
        self._amounts = [name for name in (*_STOCKS, "quantity") if name in table.headers]
        self._counted_on = day_in_header(table.headers.get("quantity", ""), year)
        self._met: set[tuple[object, ...]] = set()
        self._years: dict[str, int] = {}
        self._received = {
            _identity(row)
            for row in table.rows
            if _is_of_type(row, "received") and self.is_in_year(row)
        }
        self.items: dict[Item, int] = {}
        """Each with its place, in the order met."""
        self.faults: list[Fault] = []

    def lines(self, rows: Iterable[Row]) -> Iterator[LedgerLine]:
        for row in rows:
            try:
                yield from self._lines(row)
            except InputError as error:
                self.faults.append(row.origin.fault(error.message, error.field))
                if len(self.faults) >= MOST_FAULTS:
                    return

    def _lines(self, row: Row) -> Iterator[LedgerLine]:
        amounts = {name: _amount(row, name) for name in self._amounts}
        code, name = _identity(row)
        is_named, has_amount = bool(code or name), any(x is not None for x in amounts.values())
        if not has_amount and not (is_named and row["date"] and self._book is not Book.STOCKS):
            return  # A heading, or a product that was not counted.
        if not is_named:
            raise InputError(msg("This line names no product. Fill it in, or remove the line."))
        unit, pct = _short(row["unit"]), row["solvent_pct"]
        for column, amount in amounts.items():
            if amount is None and self._book is Book.STOCKS:
                continue
            role, words = self._role(row, column, amount)
            if amount and role is not LineRole.LEFT_OUT and self._is_repeat(row):
                words += (DoubtfulWord(LineDoubt.REPEATED),)
            if self._has_plants and row["plant"]:
                words += (DoubtfulWord(LineDoubt.PLANT, _short(row["plant"])),)
            item = Item(
                code=code,
                name=name,
                unit=unit,
                size=_size(unit) or _pack_size(unit, _short(row["pack"])),
                role=role,
                words=words,
                solvent_pct=pct.low if pct else None,
            )
            place = self.items.setdefault(item, len(self.items))
            yield LedgerLine(
                place, row.origin.line, _short(row["date"]), _short(row["document"]), amount
            )

    def _is_repeat(self, row: Row) -> bool:
        """As where two exports overlap. With no document, equal deliveries are nothing odd."""
        if self._book is Book.STOCKS or not row["document"]:
            return False
        count = len(self._met)
        self._met.add(tuple(row.values.items()))
        return len(self._met) == count

    def _role(
        self, row: Row, column: str, amount: Decimal | None
    ) -> tuple[LineRole, tuple[DoubtfulWord, ...]]:
        day = row["date"]
        if self._book is Book.STOCKS:
            if amount and amount < 0:
                raise InputError(msg("A stock cannot be below zero. Check it."), field=column)
            return (_STOCKS[column], ()) if column in _STOCKS else self._count(day)
        if self._has_dates and not day:
            raise InputError(msg("This line has no date. Fill it in, or remove it."), field="date")
        if day and self._year_of(day) != self._year:
            return LineRole.LEFT_OUT, ()
        if amount is None:
            return LineRole.COUNTED, (DoubtfulWord(LineDoubt.NO_QUANTITY),)
        role, words = LineRole.RETURNED if amount < 0 else LineRole.COUNTED, []
        for text in filter(None, (row[each.name] for each in headers.TYPES)):
            meaning = meaning_of(text)
            if meaning == LineRole.RETURNED:
                role = LineRole.RETURNED
            elif meaning is None or (meaning == "credit" and amount > 0):
                words.append(DoubtfulWord(LineDoubt.TYPE, _short(text)))
        if role is LineRole.COUNTED and not words and _has_negative_value(row):
            words.append(DoubtfulWord(LineDoubt.CREDIT))
        if role is LineRole.COUNTED and not words and self._is_named_a_return(row):
            words.append(DoubtfulWord(LineDoubt.TYPE, _short(row["name"])))
        if _is_of_type(row, "invoiced") and _identity(row) in self._received:
            words.append(DoubtfulWord(LineDoubt.INVOICED))
        return role, (*words, *(self._of_every_line if day else (DoubtfulWord(LineDoubt.UNDATED),)))

    def _is_named_a_return(self, row: Row) -> bool:
        """A line with a code finds its product whatever its name says. Any other is asked about."""
        return self._book is Book.PURCHASES and bool(
            row["code"] and _GOES_BACK.search(_short(row["name"]))
        )

    def _count(self, day: str | None) -> tuple[LineRole, tuple[DoubtfulWord, ...]]:
        opens = self._calendar.turn_of_year(day) if day else None
        if opens is None:
            return LineRole.COUNTED, (
                DoubtfulWord(LineDoubt.COUNT_DATE, _short(day or self._counted_on)),
            )
        roles = {self._year: LineRole.OPENING, self._year + 1: LineRole.CLOSING}
        return roles.get(opens, LineRole.LEFT_OUT), ()

    def is_in_year(self, row: Row) -> bool:
        try:
            return not row["date"] or self._year_of(row["date"]) == self._year
        except InputError:
            return False  # Its own line reports the date.

    def _year_of(self, day: str) -> int:
        if day not in self._years:
            self._years[day] = self._calendar.year_of(day)
        return self._years[day]


def _is_of_type(row: Row, meaning: str) -> bool:
    return any(row[name] and meaning_of(row[name]) == meaning for name in ("type", "movement"))


def _remarked_returns(book: Book, rows: Sequence[Row], asides: list[Aside]) -> Iterator[Doubt]:
    """Lines that would count as bought, and that only a remark sends back."""
    for aside in asides if book is Book.PURCHASES else ():
        for at, cell in aside.cells.items():
            if _TO_THE_SUPPLIER.match(cell) and (rows[at]["quantity"] or 0) > 0:
                meanings = {meaning_of(x) for kind in headers.TYPES if (x := rows[at][kind.name])}
                if meanings.isdisjoint({None, "returned", "credit"}):
                    yield may_not_count(aside, at)
                    break


def _identity(row: Row) -> tuple[str, str]:
    return _named(*map(row.values.get, ("code", "waste_code", "name", "operation")))


@lru_cache(maxsize=4096)
def _named(
    code: str | None, waste_code: str | None, name: str | None, operation: str | None
) -> tuple[str, str]:
    """One waste code covers many wastes, so all that describes a waste goes into its name."""
    parts = (waste_code, name, operation and f"({operation})")
    return _short(code), _short(" ".join(filter(None, parts)))


def _amount(row: Row, column: str) -> Decimal | None:
    amount: Decimal | None = row[column]
    if amount is not None and abs(amount) > _LARGEST:
        raise InputError(msg("This is too large. Check the figure and its unit."), field=column)
    return amount


def _results(row: Row) -> list[Result]:
    amounts = [row[name] for name in ("quantity", "closing", "opening") if row[name] is not None]
    if row["opening"] is not None and row["closing"] is not None:
        amounts.append(row["closing"] - row["opening"])
    if amounts and (pct := row["solvent_pct"]):
        amounts.append(amounts[0] * pct.low / 100)
    return [result(amount, row["unit"]) for amount in amounts]


def _price_notes(rows: Sequence[Row], file_name: str) -> Iterator[Message]:
    """Tonnes typed for kilograms show in the price. Only a note, as a sample may cost anything."""
    prices: dict[object, list[tuple[Decimal, Row]]] = {}
    for row in rows:
        value, amount = row.values.get("value"), row.values.get("quantity")
        if isinstance(value, Decimal) and value and amount and (size := _one(_short(row["unit"]))):
            price = abs(value / amount / size.amount)
            prices.setdefault((_identity(row), size.measure), []).append((price, row))
    for lines in prices.values():
        usual = median_low(price for price, _ in lines)
        for price, row in lines if len(lines) > 2 else ():
            if max(price / usual, usual / price) >= _UNIT_SLIP:
                note = msg(
                    "For its quantity, this line's value is hundreds of times off the product's "
                    "other lines. Check its quantity and unit: it counts as it stands."
                )
                yield placed(file_name, row.origin.layout.place(row.origin.line), note)


@lru_cache(maxsize=256)
def _one(unit: str) -> PackSize | None:
    return measured_size(unit) or _size(unit)


def _has_negative_value(row: Row) -> bool:
    if isinstance(row["value"], str):
        return bool(re.search(r"[-−(]|CR", row["value"]))
    return bool(row["value"]) and row["value"] < 0


@lru_cache(maxsize=4096)
def _short(text: str | None) -> str:
    return excerpt(" ".join((text or "").split()), _LONGEST_NAME)


@lru_cache(maxsize=1024)
def _pack_size(unit: str, pack: str) -> PackSize | None:
    """A line's own pack size, where the line counts packs of that kind."""
    if not unit or measured_size(unit) or not (size := _size(pack)):
        return None
    sized = facts.size_in(pack)
    is_named = sized is not None and pack_key(sized[1]) == pack_key(unit)
    return size if is_named or may_hold(unit, size) else None


@lru_cache(maxsize=256)
def _size(unit: str) -> PackSize | None:
    try:
        sized = facts.size_in(unit)
    except InputError:
        return None
    return sized[0] if sized else None
