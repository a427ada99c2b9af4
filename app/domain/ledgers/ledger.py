"""A file of records as it is kept: its lines, and their sums by what they have in common."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from app.domain.ledgers.materials import Stream
from app.domain.ledgers.units import PackSize, keys_of, ledger_words
from app.domain.messages import Message, msg
from app.domain.reference.names import name_key


class Book(StrEnum):
    PURCHASES = "purchases"
    STOCKS = "stocks"
    WASTE = "waste"

    @property
    def stream(self) -> Stream:
        return Stream.WASTE if self is Book.WASTE else Stream.PRODUCTS

    @property
    def label(self) -> Message:
        return {
            Book.PURCHASES: msg("Purchase ledger"),
            Book.STOCKS: msg("Stock counts"),
            Book.WASTE: msg("Waste consignment notes"),
        }[self]


class LineRole(StrEnum):
    """What a line does to the year's figure."""

    COUNTED = "counted"
    RETURNED = "returned"
    OPENING = "opening"
    CLOSING = "closing"
    LEFT_OUT = "left-out"

    @property
    def label(self) -> Message:
        return {
            LineRole.COUNTED: msg("Counted"),
            LineRole.RETURNED: msg("Taken off, as a return"),
            LineRole.OPENING: msg("Opening stock"),
            LineRole.CLOSING: msg("Closing stock"),
            LineRole.LEFT_OUT: msg("Left out"),
        }[self]


class LineDoubt(StrEnum):
    """Why a line's role is a question, or a stock that no line gives."""

    TYPE = "type"
    PLANT = "plant"
    CREDIT = "credit"
    INVOICED = "invoiced"
    REPEATED = "repeated"
    UNDATED = "undated"
    PART_YEAR = "part-year"
    NO_QUANTITY = "no-quantity"
    COUNT_DATE = "count-date"
    GONE = "gone"
    NO_OPENING = "no-opening"
    NO_CLOSING = "no-closing"


class DoubtfulWord(NamedTuple):
    doubt: LineDoubt
    text: str = ""

    def key(self, file_id: int, year: int) -> str:
        """An answer about a type or a plant holds for good, and any other for its file alone."""
        if self.doubt in (LineDoubt.TYPE, LineDoubt.PLANT):
            return f"{self.doubt}:{name_key(self.text)}"
        return f"{self.doubt}:{year}:{file_id}:{self.text}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """The lines of one file that differ only in their date, document and quantity."""

    code: str = ""
    name: str = ""
    unit: str = ""
    size: PackSize | None = None
    """Where the unit itself gives it, as “drum 200 L” does."""
    role: LineRole = LineRole.COUNTED
    words: tuple[DoubtfulWord, ...] = ()
    solvent_pct: Decimal | None = None
    quantity: Decimal = Decimal(0)
    """Never below zero: the role gives the sign."""
    line_count: int = 0

    def role_by(self, answers: Mapping[str, LineRole], file_id: int, year: int) -> LineRole | None:
        """`None` while a word is a question."""
        said = [answers.get(word.key(file_id, year)) for word in self.words]
        if self.role is LineRole.LEFT_OUT or LineRole.LEFT_OUT in said:
            return LineRole.LEFT_OUT
        if None in said:
            return None
        return next((role for role in said if role is not LineRole.COUNTED), self.role)


class LedgerLine(NamedTuple):
    item: int
    """Its place among the file's items."""
    row: int
    day: str
    document: str
    quantity: Decimal | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Ledger:
    items: tuple[Item, ...]
    lines: tuple[LedgerLine, ...]
    notes: tuple[Message, ...] = ()


def add_up_items(items: Iterable[Item], lines: Iterable[LedgerLine]) -> tuple[Item, ...]:
    """Each item with the quantity and the count of its lines."""
    quantities: dict[int, list[Decimal]] = defaultdict(list)
    for line in lines:
        quantities[line.item].append(abs(line.quantity or Decimal(0)))
    return tuple(
        replace(item, quantity=sum(quantities[at], Decimal(0)), line_count=len(quantities[at]))
        for at, item in enumerate(items)
    )


def meaning_of(word: str) -> str | None:
    """“counted”, “received”, “invoiced”, “returned” or “credit”, for a type that is known."""
    return _meanings().get(name_key(word))


@cache
def _meanings() -> dict[str, str]:
    meanings = ledger_words()["meanings"]
    return {key: meaning for meaning, words in meanings.items() for key in keys_of(words)}
