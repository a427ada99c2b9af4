"""Find the table in a sheet: its headers may be under a title, or down the side."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from app.formats.numbers import excerpt
from app.formats.tables import limits
from app.formats.tables.cells import Grid, Line
from app.formats.tables.columns import Column, HeaderMatcher, Kind, simplified
from app.formats.tables.faults import Place

YEAR = re.compile(r"((?:19|20|21)\d\d|[12][\s,.'’][019]\d\d)(?:[.,]0{1,2})?", re.ASCII)

_ROWS_SEARCHED = 80
_COLUMNS_SEARCHED = 300
_SIDE_COLUMNS_SEARCHED = 6


@dataclass(frozen=True, slots=True)
class Layout:
    grid: Grid
    header_line: int
    """The row that holds the headers, or their column when they run down the side."""
    headers: list[str]
    columns: list[Column | None]
    """What each header stands for."""
    sideways: bool = False

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns if column}

    def missing(self, columns: Sequence[Column]) -> list[str]:
        names = self.names
        return [column.name for column in columns if column.required and column.name not in names]

    def unknown(self, ignore: Sequence[str]) -> list[str]:
        """The headers that stand for no column, but for those to `ignore`."""
        expected = {simplified(header) for header in ignore}
        return [
            excerpt(header)
            for header, column in zip(self.headers, self.columns, strict=True)
            if header.strip() and not column and simplified(header) not in expected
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
        if self.sideways:
            return self._columns_as_records()
        return islice(self.grid.lines(), self.header_line, None)

    def _columns_as_records(self) -> Iterator[Line]:
        rows = [cells[self.header_line :] for _, cells in self.grid.lines()]
        while rows and not any(rows[-1]):
            rows.pop()
        width = max(map(len, rows), default=0)
        limits.check_extent(rows=width, cells=width * len(rows), most_cells=limits.MOST_CELLS)
        rows = [cells + [""] * (width - len(cells)) for cells in rows]
        self._spread_shared_values(rows)
        for offset, cells in enumerate(zip(*rows, strict=True), 1):
            yield self.header_line + offset, list(cells)

    def _spread_shared_values(self, rows: list[list[str]]) -> None:
        kinds = [column and column.kind for column in self.columns]
        if Kind.YEAR not in kinds[: len(rows)]:
            return
        years = rows[kinds.index(Kind.YEAR)]
        above = zip(self.columns[: kinds.index(Kind.YEAR)], rows, strict=False)
        shared = [
            (cells, [cell for cell in cells if cell.strip()])
            for column, cells in above
            if column and column.shared
        ]
        # Once any of them is given column by column, a blank among them is a blank.
        if all(len(filled) <= 1 for _, filled in shared):
            for cells, filled in shared:
                value = filled[0] if filled else ""
                cells[:] = [value if YEAR.fullmatch(year.strip()) else "" for year in years]


def find_layout(grid: Grid, columns: Sequence[Column]) -> Layout:
    """The row or column that looks most like the headers. It may still lack required ones."""
    matcher = HeaderMatcher(columns)
    top: list[list[str]] = []
    filled = 0
    best = Layout(grid, 1, [], [])
    for number, cells in grid.lines():
        top.append(cells[:_COLUMNS_SEARCHED])
        if any(cells):
            filled += 1
            if len({matcher.column(cell) for cell in top[-1]} - {None}) > len(best.names):
                best = Layout(grid, number, cells, [matcher.column(cell) for cell in cells])
            if len(best.names) > 2 and not best.missing(columns):
                return best
        if filled == _ROWS_SEARCHED:
            break
    for index in range(_SIDE_COLUMNS_SEARCHED):
        side = _side_layout(grid, top, index, matcher, columns)
        if len(side.names) > len(best.names):
            best = side
    return best


def _side_layout(
    grid: Grid, top: list[list[str]], index: int, matcher: HeaderMatcher, columns: Sequence[Column]
) -> Layout:
    headers = [cells[index] if index < len(cells) else "" for cells in top]
    found = [matcher.column(header) for header in headers]
    year = next((column for column in columns if column.kind is Kind.YEAR), None)
    if year and year not in found and any(found):
        # The row of years is often headed "Flow", or not at all.
        counts = [
            0 if column else _count_years(cells[index + 1 :])
            for column, cells in zip(found, top, strict=True)
        ]
        if any(counts):
            found[counts.index(max(counts))] = year
    return Layout(grid, index + 1, headers, found, sideways=True)


def _count_years(cells: list[str]) -> int:
    """0 unless the row holds only years, and words such as "Unit" or "Total"."""
    figures = [text for cell in cells if (text := cell.strip()) and not text[0].isalpha()]
    return len(figures) if all(map(YEAR.fullmatch, figures)) else 0
