"""Where a table is in its sheet, and what each of its headers stands for."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from app.formats.numbers import excerpt, is_blank
from app.formats.tables.cells import Grid, Line, is_words
from app.formats.tables.choices import header_key
from app.formats.tables.columns import Column, Kind, simplified
from app.formats.tables.faults import Place, column_letters
from app.formats.tables.headings import ColumnHeading

_ROWS_SAMPLED = 200
YEAR = re.compile(r"((?:19|20|21)\d\d|[12][\s,.'’][019]\d\d)(?:[.,]0{1,2})?", re.ASCII)


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header_line: int
    """The last row of the headers, or their column when they run down the side."""
    headers: list[str]
    """With what the cells around each add to it, as in "I1 (t)"."""
    headings: list[ColumnHeading]
    written: list[str]
    """Each header as its own cells have it."""
    turned: list[Line] | None = None
    """The records, when the headers run down the side."""
    year: int | None = None
    """That of every record, from the sheet's name or the headers."""
    run: str = ""
    """That of every record, where the headers give several side by side."""
    has_years_across: bool = False
    supplied: frozenset[str] = frozenset()
    """The columns for which the headers or the sheet's name stand in."""
    title: str = ""
    """The lines of text above the table."""
    asides: Mapping[int, str] = field(default_factory=dict)
    """Down the side, the columns that are about the figures, such as a share, and their heads."""

    @property
    def sideways(self) -> bool:
        return self.turned is not None

    @cached_property
    def columns(self) -> list[Column | None]:
        return [heading.column for heading in self.headings]

    @cached_property
    def names(self) -> set[str]:
        """The columns that it gives."""
        read = [column for column in self.columns if column]
        return {each.name for each in read} | {each.part_of for each in read if each.part_of}

    @cached_property
    def named(self) -> set[str]:
        """Those too that a header names, and that may be something else."""
        return self.names | {each.named.name for each in self.headings if each.named}

    @cached_property
    def handles(self) -> list[str]:
        """What a choice calls each column."""
        uses = Counter(map(header_key, self.written))
        return [
            header_key(header) and " ".join(header.split())
            if header.strip() and uses[header_key(header)] == 1
            else self.position(index)
            for index, header in enumerate(self.written)
        ]

    def position(self, index: int) -> str:
        return f"@{index + 1 if self.sideways else column_letters(index + 1)}"

    def missing(self, columns: Sequence[Column]) -> list[str]:
        there = self.named | self.supplied
        return [column.name for column in columns if column.required and column.name not in there]

    def has_kind(self, kind: Kind) -> bool:
        return any(column and column.kind is kind for column in self.columns)

    def sample(self, index: int) -> list[str]:
        """The first cells under a header that are not blank."""
        cells = (cells[index] for cells in self._first_records if index < len(cells))
        return [cell for cell in cells if not is_blank(cell)]

    def has_figures(self, index: int) -> bool:
        return not all(map(is_words, self.sample(index)))

    @cached_property
    def _first_records(self) -> list[list[str]]:
        return [cells for _, cells in islice(self.records(), _ROWS_SAMPLED)]

    def unknown(self, ignore: Sequence[str]) -> list[str]:
        """The headers that stand for no column, but for those to `ignore`."""
        expected = {simplified(header) for header in ignore}
        return [
            excerpt(header)
            for header, heading in zip(self.headers, self.headings, strict=True)
            if header.strip()
            and not (heading.column or heading.reason or heading.doubt)
            and simplified(header) not in expected
        ]

    def place(self, line: int, index: int | None = None) -> Place:
        """Where a record is, or its cell under the header at `index`."""
        position = None if index is None else index + 1
        header = None
        if index is not None and index < len(self.headers):
            header = excerpt(self.headers[index])
        row, column = (position, line) if self.sideways else (line, position)
        return Place(self.grid.name, row, column, header)

    def records(self) -> Iterator[Line]:
        if self.turned is not None:
            return ((line, list(cells)) for line, cells in self.turned)
        return islice(self.grid.lines(), self.header_line, None)
