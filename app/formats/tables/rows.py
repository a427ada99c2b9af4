"""A row as it is read: its cells to typed values, where it was, and a fault for each doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, NamedTuple

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.quantities import LARGEST_QUANTITY_G, MassUnit, to_grams
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.columns import NUMERIC_KINDS, TRAILING_MINUS, Column, Kind
from app.formats.tables.faults import Choice, Fault, Place, QuestionError
from app.formats.tables.header_units import is_scaled
from app.formats.tables.headings import ColumnHeading
from app.formats.tables.layout import Layout
from app.formats.tables.quantities import check_thousands, number_in_unit, unit_of_mass
from app.formats.tables.values import NumberReader, UndecidedMarkError, read_word
from app.formats.tables.years import other_year

_NOTHING: Mapping[str, str] = MappingProxyType({})
# Whole numbers this short are within the largest quantity, in either unit.
_SAFE_DIGITS = len(str(LARGEST_QUANTITY_G // MassUnit.TONNE.grams)) - 1
_PLACES = {unit: len(str(unit.grams)) - 1 for unit in MassUnit}
_MOST_REMEMBERED = 10_000


@dataclass(frozen=True, slots=True)
class RowOrigin:
    """Where a row was read, for messages about it."""

    file_name: str
    layout: Layout = field(repr=False)
    line: int

    def index(self, column_name: str | None) -> int | None:
        for index, column in enumerate(self.layout.columns):
            if column and column_name and column_name in (column.name, column.part_of):
                return index
        return None

    def heading(self, column_name: str) -> ColumnHeading | None:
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
    origin: RowOrigin
    marks: Mapping[str, str] = field(default_factory=dict)
    """The footnote mark or flag after a number, by column name."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit that a cell shows beside a number that is not a mass."""

    def __getitem__(self, column_name: str) -> Any:
        """A column's value, or `None` where it is blank or not in the file."""
        return self.values.get(column_name)


class RowProblem(NamedTuple):
    at: int | None
    text: Message
    choice: Choice | None = None
    cause: int | None = None
    """The cell that could not be read, where another is the one to correct."""
    answers: tuple[str, ...] = ()


class RowReader:
    """Reads the records of one sheet."""

    def __init__(
        self,
        file_name: str,
        layout: Layout,
        columns: Sequence[Column],
        numbers: NumberReader,
        unit: MassUnit | None,
    ) -> None:
        self.file_name, self.layout = file_name, layout
        self._numbers, self._default_unit = numbers, unit
        self._by_name = {column.name: column for column in columns}
        read = [(at, each.column, each) for at, each in enumerate(layout.headings) if each.column]
        self._words: list[tuple[int, Column, dict[str, object]]] = [
            (at, column, {}) for at, column, _ in read if column.kind not in NUMERIC_KINDS
        ]
        self._quantities = [
            (at, column, column.kind is Kind.MASS and not heading.is_added, heading)
            for at, column, heading in sorted(read, key=lambda each: each[2].is_added)
            if column.kind in NUMERIC_KINDS
        ]
        self._required = [
            (at, column.name)
            for at, column, _ in read
            if column.required and not column.may_be_blank
        ]
        self._parts = [
            (at, column.name, column.part_of) for at, column, _ in read if column.part_of
        ]
        self._dated = [(at, column.name, each.year) for at, column, each in read if each.year]
        self._unit_name = next((c.name for _, c, _ in read if c.kind is Kind.MASS_UNIT), "")
        self._year_name = next((each.name for each in columns if each.kind is Kind.YEAR), "")
        self._run_name = next((each.name for each in columns if each.split_run), "")
        self._asked: set[tuple[int | None, Choice | None]] = set()
        self._marks: dict[str, str] = {}
        self._units: dict[str, str] = {}

    def learn_mark(self, line: int, cells: list[str]) -> None:
        """Show the row's numbers to the number reader, and report nothing."""
        self._read_quantities(line, cells, {}, [], may_wait=False)

    def read(self, line: int, cells: list[str], *, may_wait: bool) -> tuple[Row, list[RowProblem]]:
        """The row lacks what has a problem. With `may_wait`, an undecided number raises."""
        values: dict[str, Any] = {self._year_name: self.layout.year} if self.layout.year else {}
        problems: list[RowProblem] = []
        for index, column, known in self._words:
            if cell := cells[index]:
                # Years, codes and units repeat, so each spelling is worked out once.
                value = known.get(cell) if type(cell) is str else None
                if value is None:
                    try:
                        value = read_word(cell, column)
                    except InputError as error:
                        problems.append(RowProblem(index, error.message))
                    if value is None:
                        continue
                    if type(cell) is str and len(known) < _MOST_REMEMBERED:
                        known[cell] = value
                values[column.name] = value
        if self.layout.run:
            # The row may have a date besides, which tells two campaigns apart.
            values[self._run_name] = f"{values.get(self._run_name, '')} {self.layout.run}".strip()
        if self._dated and (year := values.get(self._year_name)):
            cells = self._of_year(year, cells, problems)
        self._read_quantities(line, cells, values, problems, may_wait)
        if self._parts:
            self._add_parts(values, problems)
        for index, name in self._required:
            if name not in values and all(index not in (each.at, each.cause) for each in problems):
                problems.append(RowProblem(index, msg("This cell is blank. Fill it in.")))
        origin = RowOrigin(self.file_name, self.layout, line)
        marks, units = self._marks or _NOTHING, self._units or _NOTHING
        if marks or units:
            self._marks, self._units = {}, {}
        return Row(values, origin, marks, units), problems

    def faults(self, line: int, problems: list[RowProblem]) -> list[Fault]:
        """What one answer settles for a whole column or file is asked once."""
        faults = []
        for index, text, choice, _, answers in problems:
            is_for_file = choice is Choice.UNIT and not self._unit_name
            question = (None if is_for_file else index, choice)
            if (is_for_file or choice is Choice.COLUMN) and question in self._asked:
                continue
            self._asked.add(question)
            fault = Fault(self.file_name, self.layout.place(line, index), text, choice)
            if choice is Choice.COLUMN and index is not None:
                handle = self.layout.handles[index]
                own = (self._suggestion(index),) if self.layout.columns[index] else ()
                fault = replace(fault, subject=handle, suggestions=answers or own)
            faults.append(fault)
        return faults

    def _suggestion(self, index: int) -> str:
        heading = self.layout.headings[index]
        name = heading.column.name if heading.column else ""
        is_mass = heading.column and heading.column.kind is Kind.MASS and not heading.year
        return f"{name} ({heading.mass_unit or MassUnit.TONNE})" if is_mass else name

    def _of_year(self, year: int, cells: list[str], problems: list[RowProblem]) -> list[str]:
        """Less the cells under a header that names another year."""
        cells = list(cells)
        given = {name for _, name, stated in self._dated if stated == year}
        for index, name, stated in self._dated:
            if stated != year:
                if name not in given and not is_blank(cells[index]):
                    problems.append(RowProblem(index, other_year(stated, year), Choice.COLUMN))
                cells[index] = ""
        return cells

    def _add_parts(self, values: dict[str, Any], problems: list[RowProblem]) -> None:
        for whole in {whole for _, _, whole in self._parts}:
            given = [
                (at, values[name]) for at, name, of in self._parts if of == whole and name in values
            ]
            total = sum(grams for _, grams in given)
            is_all = len(given) == sum(each.part_of == whole for each in self._by_name.values())
            if given and (
                values.setdefault(whole, total) < total or (is_all and values[whole] != total)
            ):
                problem = msg("The parts of {name} do not add up to it. Correct one.", name=whole)
                problems.append(RowProblem(given[0][0], problem))

    def _read_quantities(
        self,
        line: int,
        cells: list[str],
        values: dict[str, Any],
        problems: list[RowProblem],
        may_wait: bool,
    ) -> None:
        row_unit: MassUnit | None = values.get(self._unit_name)
        without_unit = None
        symbol = self._numbers.trusted_symbol
        for index, column, is_whole_mass, heading in self._quantities:
            if not (cell := cells[index]):
                continue
            unit = heading.mass_unit or row_unit or self._default_unit
            if is_whole_mass and unit and (not row_unit or unit is row_unit) and type(cell) is str:
                # Nearly every cell of a large file is plain digits, which need no `Decimal`.
                whole, _, decimals = cell.partition(symbol) if symbol else (cell, "", "")
                digits, places = whole + decimals.ljust(_PLACES[unit], "0"), _PLACES[unit]
                plain = digits.isdecimal() and digits.isascii()
                if plain and 0 < len(whole) <= _SAFE_DIGITS and len(decimals) <= places:
                    values[column.name] = int(digits)
                    continue
            try:
                if not self._read_quantity(cell, column, heading, (line, index), values):
                    without_unit = index if without_unit is None else without_unit
            except InputError as error:
                choice, answers = (
                    (error.choice, error.answers)
                    if isinstance(error, QuestionError)
                    else (None, ())
                )
                at = next((at for at, each, _ in self._words if each.name == error.field), index)
                problems.append(RowProblem(at, error.message, choice, index, answers))
            except UndecidedMarkError as undecided:
                if may_wait:
                    self._marks, self._units = {}, {}
                    raise
                problems.append(RowProblem(index, undecided.problem(cell), Choice.DECIMAL_MARK))
        if without_unit is not None and not self._unit_was_refused(problems):
            problem = msg(
                "Nothing says whether this quantity is in kg or t. Fill in a “unit” column, "
                "write the unit in each header, as in “{header} (kg)”, or say which unit it is.",
                header=excerpt(self.layout.headers[without_unit]),
            )
            problems.append(RowProblem(without_unit, problem, Choice.UNIT))

    def _read_quantity(
        self,
        cell: str,
        column: Column,
        heading: ColumnHeading,
        position: tuple[int, int],
        values: dict[str, Any],
    ) -> bool:
        """Whether it is not a mass that lacks its unit."""
        figure = self._numbers.read(cell, column, (self.layout, *position))
        if figure.mark:
            self._marks[column.name] = figure.mark
        if figure.amount is None:
            return True
        if column.kind is Kind.MASS:
            unit = unit_of_mass(heading, values.get(self._unit_name), figure) or self._default_unit
            check_thousands(figure, heading, is_multiple=unit is MassUnit.TONNE)
            if unit:
                before = values.get(column.name, 0) if heading.is_added else 0
                values[column.name] = before + to_grams(figure.amount, unit)
            return unit is not None
        is_credit = column.marks == TRAILING_MINUS and (figure.mark or "").upper() in ("-", "CR")
        amount = -abs(figure.amount) if is_credit else figure.amount
        if figure.unit:
            self._units[column.name] = figure.unit
        unit_column = self._by_name.get(column.unit_column or "")
        if figure.is_shown_in_thousands:
            unit_text = heading.unit or str(values.get(column.unit_column or "", ""))
            check_thousands(figure, heading, is_multiple=heading.scale != 1 or is_scaled(unit_text))
        values[column.name] = number_in_unit(amount, figure.unit, heading, unit_column, values)
        return True

    def _unit_was_refused(self, problems: list[RowProblem]) -> bool:
        refused = (self.layout.columns[each.at] for each in problems if each.at is not None)
        return any(column and column.kind is Kind.MASS_UNIT for column in refused)
