"""A row that was read, and where."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from app.domain.messages import Message
from app.formats.tables.faults import Fault, Place
from app.formats.tables.headings import Heading
from app.formats.tables.layout import Layout

NOTHING: Mapping[str, str] = MappingProxyType({})


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a row was read, for messages about it."""

    file_name: str
    layout: Layout = field(repr=False)
    line: int

    def index(self, column_name: str | None) -> int | None:
        for index, column in enumerate(self.layout.columns):
            if column and column_name and column_name in (column.name, column.part_of):
                return index
        return None

    def heading(self, column_name: str) -> Heading | None:
        index = self.index(column_name)
        return None if index is None else self.layout.headings[index]

    def place(self, column_name: str | None = None) -> Place:
        return self.layout.place(self.line, self.index(column_name))

    def fault(self, problem: Message, column_name: str | None = None) -> Fault:
        return Fault(self.file_name, self.place(column_name), problem)


@dataclass(frozen=True, slots=True)
class Row:
    values: dict[str, Any]
    """By column name. A blank cell is absent."""
    origin: Origin
    marks: Mapping[str, str] = field(default_factory=dict)
    """The footnote mark or flag after a number, by column name."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit that a cell shows beside a number that is not a mass."""

    def __getitem__(self, column_name: str) -> Any:
        """A column's value, or `None` where it is blank or not in the file."""
        return self.values.get(column_name)
