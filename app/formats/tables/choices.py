"""How a table was read, for the person to check, and what they say of it in return."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

from app.domain.messages import Message
from app.domain.quantities import MassUnit
from app.formats.numbers import DecimalMark
from app.formats.tables.faults import Place

IGNORE = "ignore"
ADDED = "+"
"""Before a mass, as in "+O6": the column is one more part of it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ColumnReport:
    header: str
    handle: str
    """What a choice calls it: its header, or its place where that is blank or repeated."""
    place: Place
    name: str | None
    """The column that it was read as."""
    reading: Message
    is_asked: bool
    may_be_mass: bool
    first_values: tuple[str, ...]
    adds_to: str | None = None
    """The mass of which it may be one more part."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RowReport:
    key: str
    place: Place
    text: str
    reason: Message
    is_total: bool | None
    """Whether it was left out. `None` while that is a question."""


@dataclass(slots=True, kw_only=True)
class Report:
    file_name: str
    offered: dict[str, Message | None]
    """The columns that this kind of table has, each with its label."""
    has_masses: bool = False
    signature: str = ""
    """The same for files of one kind with the same headers."""
    columns: list[ColumnReport] = field(default_factory=list)
    header_keys: set[str] = field(default_factory=set)
    """Every way in which a choice can name one of its columns."""
    rows: list[RowReport] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    needs_encoding: bool = False
    has_hidden_rows: bool = False
    recalled: "Choices | None" = None
    """Those of an earlier upload, where they were used."""


class HiddenRows(StrEnum):
    COUNT = "count"
    SKIP = "skip"


@dataclass(frozen=True, slots=True, kw_only=True)
class Choices:
    """Pages and commands make one, and every reader passes it on to `read_table`."""

    decimal_mark: DecimalMark | None = None
    unit: MassUnit | None = None
    """For masses to which the file gives none."""
    encoding: str | None = None
    """For text that is not Unicode."""
    sheet: str | None = None
    hidden_rows: HiddenRows | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """By `header_key`: a column's name, perhaps with a unit as in "O6 (t)", or `IGNORE`."""
    totals: Mapping[str, bool] = field(default_factory=dict)
    """Whether a row in doubt is a total, by one of its `row_keys`."""
    recall: "Callable[[str], Choices | None] | None" = None
    """Gives what was chosen the last time for a `Report.signature`."""
    witness: Callable[[Report], None] | None = None
    """Is told how each table was read, even one that is then refused."""

    def over(self, earlier: "Choices", sheets: Sequence[str]) -> "Choices":
        """With what was chosen for another file. This one may show its own decimal mark."""
        return replace(
            self,
            unit=self.unit or earlier.unit,
            encoding=self.encoding or earlier.encoding,
            sheet=self.sheet or (earlier.sheet if earlier.sheet in sheets else None),
            hidden_rows=self.hidden_rows or earlier.hidden_rows,
            columns={**earlier.columns, **self.columns},
        )


NO_CHOICES = Choices()


def header_key(header: str) -> str:
    """Signs are kept, since "O6 €" is not "O6"."""
    text = unicodedata.normalize("NFKC", header).casefold()
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def row_keys(file_name: str, sheet: str | None, line: int) -> tuple[str, ...]:
    """The ways to name a row, from the fullest: "plan.xlsx:2019:4", "2019:4" and "4"."""
    if sheet is None:
        return f"{file_name}:{line}", str(line)
    return f"{file_name}:{sheet}:{line}", f"{sheet}:{line}", f"{file_name}:{line}", str(line)
