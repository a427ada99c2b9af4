"""Eurostat's three downloads (TSV, SDMX-CSV and the spreadsheet), as lines of yearly cells."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from app.formats.official.tops import Top
from app.formats.tables.faults import Place
from app.formats.tables.layout import YEAR

_PART_OF_A_YEAR = re.compile(r"\d{4}(?:-?[SQMWD]\d+|(?:-\d\d){1,2})+")
_CORNER = re.compile(r"(\w+(?:,\w+)*)\\time(?:_period)?", re.IGNORECASE)
_NOT_A_DIMENSION = re.compile(r"DATAFLOW|STRUCTURE.*|LAST UPDATE|TIME_PERIOD|OBS_.*|CONF_STATUS")
_REQUIRED = frozenset(("TIME_PERIOD", "OBS_VALUE"))
_DIMENSION = re.compile(r"[a-z][a-z0-9_]*")
_CODE_IN_BRACKETS = re.compile(r"\[(\w+)\]\s*$")
_SIDE_HEADER = re.compile(r"(\w+) \((Codes|Labels|Libellés|Beschriftungen)\)")


class Observation(NamedTuple):
    text: str
    flags: str
    place: Place


@dataclass(slots=True)
class EurostatRow:
    dimensions: dict[str, str]
    place: Place
    title: str = ""
    """What the file says of the data set."""
    years: dict[int, list[Observation]] = field(default_factory=dict)
    undated: list[Place] = field(default_factory=list)
    """Figures whose period cannot be read."""

    def add(self, period: str, text: str, flags: str, place: Place) -> None:
        period = unicodedata.normalize("NFKC", period).strip()
        if match := YEAR.fullmatch(period):
            year = int(re.sub(r"\D", "", match[1]))
            self.years.setdefault(year, []).append(Observation(text, flags, place))
        elif text and not _PART_OF_A_YEAR.fullmatch(period):
            self.undated.append(place)


def eurostat_lines(tops: list[Top]) -> list[EurostatRow]:
    """Empty for a file that is not Eurostat's."""
    return [line for top in tops if top.rows for read in _LAYOUTS for line in read(top)]


def _cell(cells: list[str], index: int | None) -> str:
    return cells[index].strip() if index is not None and index < len(cells) else ""


def _tab_separated(top: Top) -> Iterator[EurostatRow]:
    headers = top.rows[0]
    if len(headers) < 2 or not (corner := _CORNER.fullmatch(headers[0].strip())):
        return
    names = corner[1].lower().split(",")
    for row, cells in islice(top.grid.lines(), 1, None):
        if any(cells):
            codes = dict(zip(names, cells[0].strip().split(","), strict=False))
            line = EurostatRow(codes, Place(top.grid.name, row))
            for index, period in enumerate(headers[1:], 1):
                line.add(period, _cell(cells, index), "", Place(top.grid.name, row, index + 1))
            yield line


def _one_figure_a_row(top: Top) -> Iterator[EurostatRow]:
    rows = enumerate(top.rows, 1)
    header_row = next((row for row, cells in rows if {*map(_fixed, cells)} >= _REQUIRED), None)
    if header_row is None:
        return
    at = {_fixed(header): index for index, header in enumerate(top.rows[header_row - 1])}
    # Codes have columns in lower case, and their labels have headers in words.
    names = [x for x in at if x and not _NOT_A_DIMENSION.fullmatch(x) and _is_dimension(x, at)]
    lines: dict[tuple[str, ...], EurostatRow] = {}
    for row, cells in islice(top.grid.lines(), header_row, None):
        if sum(map(bool, cells)) > 1:
            codes = {name.lower(): _cell(cells, at[name]).partition(":")[0] for name in names}
            title = _cell(cells, at.get("DATAFLOW", at.get("STRUCTURE_ID")))
            first = EurostatRow(codes, Place(top.grid.name, row), title)
            lines.setdefault(tuple(codes.values()), first).add(
                _cell(cells, at["TIME_PERIOD"]).partition(":")[0],
                _cell(cells, at["OBS_VALUE"]),
                _cell(cells, at.get("OBS_FLAG")).partition(":")[0],
                Place(top.grid.name, row, at["OBS_VALUE"] + 1),
            )
    yield from lines.values()


def _fixed(header: str) -> str:
    """SDMX's own headers in capitals, however they were saved."""
    capitals = header.strip().upper()
    return capitals if _NOT_A_DIMENSION.fullmatch(capitals) else header.strip()


def _is_dimension(header: str, headers: dict[str, int]) -> bool:
    return bool(_DIMENSION.fullmatch(header)) or "STRUCTURE_NAME" not in headers


def _spreadsheet(top: Top) -> Iterator[EurostatRow]:
    """The years are in the row "TIME", with a column of flags after each."""
    for at, (periods, sides) in enumerate(pairwise(top.rows)):
        named = {
            x: m for x, cell in enumerate(sides) if (m := _SIDE_HEADER.fullmatch(cell.strip()))
        }
        if _cell(periods, 0) != "TIME" or not named:
            continue
        above = [[cell.strip() for cell in cells if cell.strip()] for cells in top.rows[:at]]
        title = " ".join(cell for cells in above for cell in cells)
        fixed = {
            _coded(cells[0]).lower(): _coded(cells[-1])
            for cells in above
            if len(cells) == 2 and not cells[0].endswith(":")
        }
        for row, cells in islice(top.grid.lines(), at + 2, None):
            if not _cell(cells, min(named)):
                return
            # A code comes before its label, and is the one to keep.
            own = {match[1].lower(): _cell(cells, x) for x, match in reversed(named.items())}
            line = EurostatRow(fixed | own, Place(top.grid.name, row), title)
            for index, period in enumerate(periods):
                if index in named or not period.strip():
                    continue
                flags = "" if _cell(periods, index + 1) else _cell(cells, index + 1)
                line.add(period, _cell(cells, index), flags, Place(top.grid.name, row, index + 1))
            yield line


def _coded(label: str) -> str:
    return match[1] if (match := _CODE_IN_BRACKETS.search(label)) else label


_LAYOUTS = (_tab_separated, _one_figure_a_row, _spreadsheet)
