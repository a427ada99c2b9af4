"""Statistics pasted from a spreadsheet. Each cell becomes a row for the one reader of tables."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from app.domain.errors import InputError
from app.domain.inventory.statistics import Statistic, series_name
from app.domain.messages import Listing, Message, msg, plural
from app.formats.inventory.pasted_block import Block, Direction, Start, Strip, is_list, lay_out
from app.formats.inventory.pasted_cells import (
    NOT_OCCURRING,
    UNKNOWN,
    heading_unit,
    is_sum,
    name_readings,
    refusal,
    speaks_of_a_unit,
    split_cells,
    two_units,
    unit_of,
)
from app.formats.inventory.statistics_file import COLUMNS, read_statistic_rows, read_statistics
from app.formats.numbers import DecimalMark, excerpt, is_blank
from app.formats.tables.cells import Grid
from app.formats.tables.choices import Choices
from app.formats.tables.columns import simplified
from app.formats.tables.faults import Fault, Place, TableError
from app.formats.tables.total_names import is_called_total

_UNIT_OF_ALL = re.compile(r"(?:units?|unités?)\s*:", re.IGNORECASE)
_FIRST_LINE = 2


@dataclass(frozen=True, slots=True, kw_only=True)
class Known:
    """What the portal already has, which stands in for what a block leaves unsaid."""

    stored: Mapping[str, Mapping[int, Statistic]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    """By series: the unit that its row of the grid shows."""
    labels: Sequence[tuple[str, str]] = ()
    """Each is a label in some language, and its series."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Paste:
    text: str
    name: str
    """What a fault calls it."""
    start: Start
    unit: str = ""
    source: str = ""
    decimal_mark: DecimalMark | None = None


@dataclass(frozen=True, slots=True)
class Pasted:
    places: dict[Statistic, Place]
    """The figures, each with its cell."""
    notes: list[Message]


def read_pasted(paste: Paste, known: Known) -> Pasted:
    """A blank cell gives no figure. Raises `TableError` for cells, and `InputError` for layout."""
    if not paste.text.strip(' \t\r\n;,"'):
        raise refusal(msg("Paste some cells first."))
    lines = split_cells(paste.text)
    if is_list(lines):
        table = read_statistics(paste.text, paste.name, decimal_mark=paste.decimal_mark)
        places = (origin.place("value") for origin in table.origins)
        return Pasted(dict(zip(table.rows, places, strict=True)), table.notes)
    return _Reading(paste, known, lay_out(lines, paste.start)).read()


class _Reading:
    def __init__(self, paste: Paste, known: Known, block: Block) -> None:
        self._paste, self._known, self._block = paste, known, block
        self._rows: list[list[str]] = []
        self._places: list[Place] = []
        self._assumed: dict[str, str] = {}
        self._totals, self._remarks = list(block.totals), list(block.remarks)
        self._strips = self._series_among(block.strips)
        headings = [*block.headings, *filter(_UNIT_OF_ALL.match, self._remarks)]
        units = {*map(_stated_unit, headings), paste.unit} - {""}
        if len(set(map(unit_of, units))) > 1:
            raise two_units(*sorted(units))
        self._unit = min(units, default="")

    def _series_among(self, strips: list[Strip]) -> list[Strip]:
        """The others are totals and remarks. A series that the grid has is neither."""
        kept: list[Strip] = []
        for strip in strips:
            name = strip.about["series"]
            if _found(name, self._known):
                kept.append(strip)
            elif all(map(is_blank, _texts(strip))):
                self._remarks += [" ".join(words)] if (words := _words(strip)) else []
            elif is_called_total(name) or (
                not name and is_sum(_texts(strip), [*map(_texts, kept)], fewest=2)
            ):
                self._totals.append(name or next(filter(None, _texts(strip))))
            else:
                kept.append(strip)
        return kept

    def read(self) -> Pasted:
        for remark in self._remarks:
            if speaks_of_a_unit(remark) and not _UNIT_OF_ALL.match(remark):
                text = msg(
                    "“{text}” may give the unit of some figures. Leave it out, and put the unit "
                    "in brackets after the name of each series.",
                    text=excerpt(remark),
                )
                raise refusal(text)
        for strip in self._strips:
            self._add(strip)
        if not self._rows:
            raise refusal(msg("The pasted cells hold no figure."))
        header = [column.name for column in COLUMNS]
        grid = Grid(None, lambda: enumerate(map(list, (header, *self._rows)), 1), "\t")
        # Every row is a figure of its own: none is a total or a remark.
        counted = {str(_FIRST_LINE + at): False for at in range(len(self._rows))}
        choices = Choices(decimal_mark=self._paste.decimal_mark, totals=counted)
        try:
            table = read_statistic_rows(grid, self._paste.name, choices=choices, fill=self._filled)
        except TableError as error:
            raise TableError(map(self._in_block, error.faults)) from None
        places = (self._places[origin.line - _FIRST_LINE] for origin in table.origins)
        notes = [*self._notes(table.rows), *(x for x in table.notes if "place" not in x.params)]
        return Pasted(dict(zip(table.rows, places, strict=True)), notes)

    def _add(self, strip: Strip) -> None:
        cells = {
            year: cell._replace(text="0") if cell.text == NOT_OCCURRING else cell
            for year, cell in strip.figures.items()
            if not is_blank(cell.text) and cell.text not in UNKNOWN
        }
        if not cells:
            return
        series, bracketed = _named(strip.about["series"], self._known)
        unit = strip.about.get("unit") or bracketed or self._unit
        if bracketed and unit_of(bracketed) != unit_of(unit):
            raise two_units(bracketed, unit)
        source = strip.about.get("source") or self._paste.source
        for year, cell in cells.items():
            margin = strip.about.get("uncertainty_pct", "")
            self._rows.append([str(year), series, cell.text, unit, source, margin])
            self._places.append(Place(None, cell.row, cell.column, f"{series}, {year}"))

    def _filled(self, given: Statistic) -> Statistic:
        years = self._known.stored.get(given.series, {})
        unit = given.unit
        if not unit:
            if len({each.unit for each in years.values()}) > 1:
                raise InputError(msg("This series is stored in several units. Give the unit."))
            unit = self._assumed[given.series] = self._known.units.get(given.series, "")
        if (stored := years.get(given.year)) is None:
            return replace(given, unit=unit)
        margin = stored.uncertainty_pct if given.uncertainty_pct is None else given.uncertainty_pct
        source = given.source or stored.source
        return replace(given, unit=unit, source=source, uncertainty_pct=margin)

    def _in_block(self, fault: Fault) -> Fault:
        if (fault.place.row or 0) < _FIRST_LINE:
            return replace(fault, place=Place())
        problem = fault.problem
        if "place" in problem.params:
            problem = msg("This number has another decimal mark than others. Use the same in all.")
        place = self._places[(fault.place.row or 0) - _FIRST_LINE]
        return replace(fault, place=place, problem=problem)

    def _notes(self, figures: list[Statistic]) -> list[Message]:
        block = self._block
        years = [year for strip in self._strips for year in strip.figures]
        span = {"first": years[0], "last": years[-1]}
        notes = [
            msg("The years run across, from {first} to {last}.", **span)
            if block.direction is Direction.ACROSS
            else msg("The years run down, from {first} to {last}.", **span)
        ]
        notes += [
            msg("“{text}” was taken for a heading.", text=excerpt(each))
            for each in block.headings
            if not heading_unit(each)
        ]
        notes += [
            msg("“{text}” was taken for a remark.", text=excerpt(each))
            for each in self._remarks
            if not _UNIT_OF_ALL.match(each)
        ]
        notes += [
            msg("The row or column of “{text}” is a total, and is left out.", text=excerpt(each))
            for each in self._totals
        ]
        texts = {text for strip in self._strips for text in _texts(strip)}
        if NOT_OCCURRING in texts:
            notes.append(msg("NO means “not occurring”, and is read as 0."))
        if keys := tuple(each for each in UNKNOWN if each in texts):
            notes.append(msg("Read as no figure: {keys}", keys=Listing(keys)))
        if self._assumed:
            units = tuple(f"{series} ({unit or '–'})" for series, unit in self._assumed.items())
            notes.append(
                msg(
                    "No unit was given, so that of the grid is used: {units}.", units=Listing(units)
                )
            )
        if blanks := len(years) - len(figures):
            notes.append(
                plural(
                    "{count} cell has no figure, and changes nothing.",
                    "{count} cells have no figure, and change nothing.",
                    blanks,
                )
            )
        return notes


def _texts(strip: Strip) -> list[str]:
    return [cell.text for cell in strip.figures.values()]


def _words(strip: Strip) -> list[str]:
    return [text for text in strip.about.values() if not is_blank(text)]


def _stated_unit(heading: str) -> str:
    if match := _UNIT_OF_ALL.match(heading):
        unit = heading[match.end() :].strip()
        unit_of(unit)
        return unit
    return heading_unit(heading)


def _found(written: str, known: Known) -> tuple[str, str] | None:
    """A series of the grid, and the unit after its name."""
    for name, unit in name_readings(written):
        if name in known.units:
            return name, unit
        words = simplified(name)
        labels = (*known.labels, *((each, each) for each in known.units))
        if len(found := {series for label, series in labels if simplified(label) == words}) == 1:
            return found.pop(), unit
    return None


def _named(written: str, known: Known) -> tuple[str, str]:
    if not written:
        raise refusal(msg("Some figures have no series. Give each its name."))
    if found := _found(written, known):
        return found
    *_, (name, unit) = name_readings(written)
    try:
        return series_name(name), unit
    except InputError as error:
        raise refusal(error.message) from None
