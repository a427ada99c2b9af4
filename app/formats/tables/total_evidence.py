"""What the rows of a table show of one another: their sums, and how they are named."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from app.formats.tables.columns import NUMERIC_KINDS, Column, Kind
from app.formats.tables.rows import Row
from app.formats.tables.total_names import is_called_total, is_marked_total, pattern_of, says_total

# A spreadsheet saves rounded figures, so its total is not quite their sum.
ROUNDING = 0.005
MOST_COMPARED = 50
_COARSEST_STEP_G = 1_000_000


class RowKind(Enum):
    TOTAL = auto()
    MAY_BE_CHANCE = auto()
    DOES_NOT_ADD_UP = auto()
    """It is called a total, and is larger than any other row."""
    DERIVED = auto()
    """It is called an average, or a part of another row."""
    RECORD = auto()
    """It is called a total, and is none."""
    ROUND_SUM = auto()
    """It is named like its rows, and round figures often add up. It counts, with a note."""


@dataclass
class Hints:
    """Positions among the rows."""

    breaks: set[int] = field(default_factory=set)
    """Those after a gap or a row that was left out."""
    nameless: set[int] = field(default_factory=set)
    """Those that lack what a record needs, such as a year."""
    labels: dict[int, list[str]] = field(default_factory=dict)
    """The cells that may say "total", in whichever column."""


class TotalEvidence:
    def __init__(self, rows: Sequence[Row], columns: Sequence[Column], hints: Hints) -> None:
        self.rows = [row.values for row in rows]
        self.hints = hints
        self.summed = [column.name for column in columns if column.is_summed]
        self.averaged = [c.name for c in columns if c.kind in NUMERIC_KINDS and not c.is_summed]
        self.names = [column for column in columns if column.identifies]
        self.codes = [c.name for c in columns if c.kind is Kind.CODE and not c.identifies]
        self.year = next((column.name for column in columns if column.kind is Kind.YEAR), "")
        self.called = {
            at
            for at, cells in hints.labels.items()
            if any(map(is_called_total, cells)) and not self.is_truly_named(at)
        }
        self.stated: set[int] = set()
        """The rows of a ledger that say that they are totals, whatever they add up to."""
        self._referred: set[object] | None = None
        given = rows[0].origin.layout.names if rows else set()
        told = [c for c in columns if c.tells and c.name in given and self.summed]
        self.items = [column.name for column in told if column.tells == "item"]
        """In a ledger, where a name comes back line after line, the columns that hold it."""
        if self.items:
            self._weigh_lines([column.name for column in told if column.tells == "day"])

    def _weigh_lines(self, days: list[str]) -> None:
        """A supplier may be called Total, so in a whole line only the item's name speaks."""
        hints = self.hints
        for at, row in enumerate(self.rows):
            names = [row[name] for name in self.items if name in row]
            dates = (row.get(name, "") for name in days)
            if not (names and all(map(_is_a_day, dates))):
                hints.nameless.add(at)
                texts = (x for x in row.values() if isinstance(x, str))
                if any(says_total(x) or is_marked_total(x) for x in texts):
                    self.stated.add(at)
            elif at in hints.labels and is_called_total(names[0]):
                self.stated.add(at)
            elif at in hints.labels and not any(map(says_total, (*names, row.get("document", "")))):
                del hints.labels[at]
        self.called = set(self.stated)

    def is_ledger_total(self, at: int, run: list[int], is_downward: bool) -> bool:
        """For a row that is the sum of `run`. Two lines may well be equal."""
        row, last = self.rows[at], self.rows[run[-1]]
        is_same_item = all(row[name] == last.get(name) for name in self.items if name in row)
        if at in self.hints.nameless:
            return len(run) > 1 or (is_downward and is_same_item)
        return at in self.hints.labels and len(run) > 1 and is_downward and not is_same_item

    def is_truly_named(self, at: int) -> bool:
        """As department 80 is the Somme. Whatever it adds up to, it is no total."""
        labels, row = self.hints.labels.get(at), self.rows[at]
        return bool(labels) and any(
            all(column.is_proper_name(str(row.get(column.name)), each) for each in labels or ())
            for column in self.names
            if column.is_proper_name
        )

    def may_be_named_so(self, at: int) -> bool:
        """It has an id of its own."""
        key = self.rows[at].get(self.names[0].name) if self.names else None
        return bool(key) and not says_total(str(key))

    def pattern(self, row: dict[str, Any]) -> tuple[str, ...]:
        return tuple(pattern_of(row.get(column.name)) for column in self.names)

    def is_named_alike(self, row: dict[str, Any], members: list[dict[str, Any]]) -> bool:
        patterns = [self.pattern(each) for each in members[:MOST_COMPARED]]
        return bool(self.names) and all(
            own in others for own, *others in zip(self.pattern(row), *patterns, strict=True)
        )

    def is_next_site(self, at: int, members: list[dict[str, Any]]) -> bool:
        """In mid-file, a row with an id of its own, next to the lines of one other site."""
        name = self.names[0].name
        ids = {each.get(name) for each in members}
        is_inside = 0 < at < len(self.rows) - 1 and at + 1 not in self.hints.breaks
        return is_inside and len(ids) == 1 and self.rows[at].get(name) not in (None, *ids)

    def is_parent(self, row: dict[str, Any]) -> bool:
        """A region is the sum of its departments, which name it, and is an area all the same."""
        if self._referred is None:
            self._referred = {each.get(name) for name in self.codes for each in self.rows} - {None}
        return any(row.get(column.name) in self._referred for column in self.names[:1])

    def is_average(self, row: dict[str, Any], members: list[dict[str, Any]]) -> bool:
        """What does not add up, such as a share, is in a total their mean, or summed in error."""
        for name in self.averaged:
            others = [each[name] for each in members if name in each]
            is_between = name not in row or (others and min(others) <= row[name] <= max(others))
            if not is_between and (len(others) < 2 or row[name] != sum(others)):
                return False
        return True


@lru_cache(maxsize=1_024)
def _is_a_day(text: str) -> bool:
    return any(map(str.isdecimal, text)) and not says_total(text)


def adds_up(
    value: Any, members: list[dict[str, Any]], name: str, rounding: float = ROUNDING
) -> bool:
    parts = [each[name] for each in members if name in each]
    gap = abs(value - sum(parts))
    if not gap or gap > rounding * float(abs(value)):
        return not gap
    return bool(2 * gap <= sum(map(_last_step, (value, *parts))))


def _last_step(value: int | Decimal) -> int | Decimal:
    """What the figure may have been rounded to. A mass is in grams, whatever the file had."""
    if isinstance(value, Decimal):
        return Decimal(1).scaleb(min(int(value.as_tuple().exponent), 0))
    digits = str(value)
    return min(int(10 ** (len(digits) - len(digits.rstrip("0")))), _COARSEST_STEP_G)


def independent_sums(row: dict[str, Any], members: list[dict[str, Any]], names: list[str]) -> int:
    """A column that is a tenth of another adds up whenever that one does."""
    shares = {
        tuple(round(float(each.get(name, 0) / row[name]), 4) for each in members[:MOST_COMPARED])
        for name in names
    }
    return len(shares)
