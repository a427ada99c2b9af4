"""The pass over a file's records: read each, take out the totals, and convert the rest."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from app.domain.errors import InputError
from app.domain.messages import Number, msg
from app.formats.numbers import DecimalMark, excerpt, is_blank
from app.formats.tables import limits
from app.formats.tables.choices import Choices
from app.formats.tables.columns import BELOW, NUMERIC_KINDS, Column
from app.formats.tables.faults import Fault, QuestionError
from app.formats.tables.headings import ColumnHeading
from app.formats.tables.layout import Layout
from app.formats.tables.records import TOTAL_LEFT_OUT, LeftOutRows, Records
from app.formats.tables.reporting import header_questions
from app.formats.tables.rows import Row, RowOrigin, RowProblem, RowReader
from app.formats.tables.total_evidence import Hints, RowKind
from app.formats.tables.total_names import may_say_total
from app.formats.tables.totals import find_totals
from app.formats.tables.unit_hints import held_to_lines
from app.formats.tables.values import NumberReader, UndecidedMarkError
from app.formats.tables.years import year_by_year

_QUESTIONS = {
    RowKind.MAY_BE_CHANCE: msg(
        "This row equals the sum of others, which may be chance. Say whether it is a total."
    ),
    RowKind.DOES_NOT_ADD_UP: msg(
        "This row is called a total, but is not the sum of the others. Say whether it is one."
    ),
    RowKind.DERIVED: msg(
        "This row is called an average or a part of other rows. Say whether it counts."
    ),
}


class _Sheet:
    """The rows of one sheet and year, while totals may still be among them."""

    def __init__(self, reader: RowReader) -> None:
        self.reader = reader
        self.rows: list[Any] = []
        """A `Row`, or where no column adds up, what `convert` made of it."""
        self.hints = Hints()
        self.kinds: dict[int, RowKind] = {}
        self.problems: dict[int, list[RowProblem]] = {}
        self.has_sums = any(column and column.is_summed for column in reader.layout.columns)


class Reading:
    def __init__(
        self,
        file_name: str,
        columns: Sequence[Column],
        convert: Callable[[Row], Any],
        choices: Choices,
    ) -> None:
        self._file_name, self._columns, self._convert = file_name, columns, convert
        self._choices = choices
        self.left_out = LeftOutRows(file_name, choices)
        self.faults = self.left_out.faults
        self.entries: list[tuple[Any, RowOrigin]] = []
        self.unheaded: dict[str, None] = {}
        self._waiting: list[tuple[_Sheet, int, int, list[str]]] = []
        self._held_faults = 0

    def read(self, layouts: list[Layout], usual_mark: DecimalMark | None = None) -> None:
        """`usual_mark` serves where neither the person nor the file gives the decimal mark."""
        is_csv = layouts[0].grid.separator == ","
        numbers = NumberReader(self._choices.decimal_mark, comma_separated=is_csv)
        sheets = [
            self._read_sheet(
                RowReader(self._file_name, each, self._columns, numbers, self._choices.unit)
            )
            for layout in layouts
            for of_year in year_by_year(layout)
            for each in _run_by_run(of_year)
        ]
        # A waiting row may show the mark itself, in a cell after the one that stopped it.
        for sheet, _, line, cells in self._waiting:
            if numbers.shown:
                break
            sheet.reader.learn_mark(line, cells)
        self._settle_mark(numbers)
        numbers.mark = numbers.mark or usual_mark
        for sheet, position, line, cells in self._waiting:
            self._put(sheet, position, *sheet.reader.read(line, cells, may_wait=False))
        for sheet in sheets:
            if sheet.has_sums:
                sheet.kinds = find_totals(sheet.rows, self._columns, sheet.hints)
        if len(layouts) > 1:
            self._look_across([sheet for sheet in sheets if sheet.has_sums])
        for sheet in sheets:
            self._finish(sheet)

    def _look_across(self, sheets: list[_Sheet]) -> None:
        """A sheet may sum up the others."""
        places = [
            (sheet, position)
            for sheet in sheets
            for position in range(len(sheet.rows))
            if sheet.kinds.get(position) in (None, RowKind.RECORD, RowKind.ROUND_SUM)
        ]
        hints = Hints()
        for at, (sheet, position) in enumerate(places):
            if at and places[at - 1][0] is not sheet:
                hints.breaks.add(at)
            if position in sheet.hints.labels:
                hints.labels[at] = sheet.hints.labels[position]
        rows = [sheet.rows[position] for sheet, position in places]
        for at, kind in find_totals(rows, self._columns, hints).items():
            sheet, position = places[at]
            # Only on a sheet of summaries: elsewhere its own rows have cleared it.
            if len(sheet.rows) < len(rows) / 2:
                sheet.kinds[position] = kind

    def _read_sheet(self, reader: RowReader) -> _Sheet:
        sheet, layout = _Sheet(reader), reader.layout
        own = _own_figures(layout)
        labels = [
            at
            for at, each in enumerate(layout.columns)
            if not each or each.kind not in NUMERIC_KINDS
        ]
        records = Records(layout, self.left_out, self.unheaded)
        for line, cells, after_break in records:
            if own and all(
                is_blank(cells[at]) if layout.run else not cells[at].strip() for at in own
            ):
                continue
            position = len(sheet.rows)
            sheet.rows.append(None)
            if after_break:
                sheet.hints.breaks.add(position)
            words = (cells[at] for at in labels if cells[at])
            if sheet.has_sums and (totals := list(filter(may_say_total, words))):
                sheet.hints.labels[position] = totals
            try:
                self._put(sheet, position, *reader.read(line, cells, may_wait=True))
            except UndecidedMarkError:
                self._waiting.append((sheet, position, line, cells))
        held = held_to_lines(layout, records.remarks, self._choices.unit)
        self._refuse(list(header_questions(self._file_name, held)) if records.remarks else [])
        return sheet

    def _put(self, sheet: _Sheet, position: int, row: Row, problems: list[RowProblem]) -> None:
        if (
            problems
            and sheet.has_sums
            and _may_be_total(row, problems)
            and self._held_faults < limits.MOST_FAULTS
        ):
            self._held_faults += 1
            sheet.rows[position], sheet.problems[position] = row, problems
            sheet.hints.nameless.add(position)
        elif problems:
            self._refuse(sheet.reader.faults(row.origin.line, problems))
            sheet.rows[position], sheet.problems[position] = row if sheet.has_sums else None, []
        else:
            sheet.rows[position] = row if sheet.has_sums else self._entry(sheet, row)

    def _finish(self, sheet: _Sheet) -> None:
        if not sheet.has_sums:
            self.entries += filter(None, sheet.rows)
            return
        kinds = sheet.kinds
        for position, row in enumerate(sheet.rows):
            # So that a large file is not held twice.
            sheet.rows[position] = None
            if position in kinds and self._is_left_out(row, kinds[position]):
                continue
            if position in sheet.problems:
                self._refuse(sheet.reader.faults(row.origin.line, sheet.problems[position]))
            elif entry := self._entry(sheet, row):
                self.entries.append(entry)

    def _is_left_out(self, row: Row, kind: RowKind) -> bool:
        layout, line = row.origin.layout, row.origin.line
        names = [str(row[c.name]) for c in self._columns if c.identifies and row[c.name]]
        is_said = self.left_out.said(layout, line) is not None
        if kind is RowKind.RECORD and not is_said:
            note = msg(
                "“{facility}” was read as a site. If this row is a total, remove it.",
                facility=excerpt(names[0]),
            )
            self.left_out.note(layout, line, note)
            return False
        if kind is RowKind.ROUND_SUM and not is_said:
            note = msg("This row equals the sum of those above it, and was counted all the same.")
            self.left_out.note(layout, line, note)
            return False
        reason, is_sure = _QUESTIONS.get(kind, TOTAL_LEFT_OUT), kind is RowKind.TOTAL
        return self.left_out.leaves_out(layout, line, ", ".join(names), reason, is_sure=is_sure)

    def _entry(self, sheet: _Sheet, row: Row) -> tuple[Any, RowOrigin] | None:
        for name, mark in row.marks.items():
            if mark != BELOW and not any(
                column.marks for column in self._columns if column.name == name
            ):
                note = msg("“{mark}” after this figure was taken for a footnote mark.", mark=mark)
                self.left_out.note(row.origin.layout, row.origin.line, note, row.origin.index(name))
        try:
            item = self._convert(row)
        except InputError as error:
            choice, at = (
                (error.choice, error.at) if isinstance(error, QuestionError) else (None, None)
            )
            problem = RowProblem(
                row.origin.index(error.field) if at is None else at, error.message, choice
            )
            self._refuse(sheet.reader.faults(row.origin.line, [problem]))
            return None
        return None if item is None else (item, row.origin)

    def _refuse(self, faults: list[Fault]) -> None:
        if faults and len(self.faults) >= limits.MOST_FAULTS:
            raise InputError(
                msg(
                    "Reading stopped at the limit of {limit} faults. There may be more.",
                    limit=Number(limits.MOST_FAULTS),
                )
            )
        # With years or runs across, a row is met more than once.
        self.faults += [fault for fault in faults if fault not in self.faults]

    def _settle_mark(self, numbers: NumberReader) -> None:
        if not numbers.shown:
            return
        usual, *others = sorted(numbers.shown, key=lambda mark: -len(numbers.shown[mark]))
        numbers.mark = usual
        layout, line, index = numbers.shown[usual][0]
        example = layout.place(line, index).label or ""
        for layout, line, index in numbers.shown[others[0]] if others else ():
            problem = msg(
                "This number has another decimal mark than the one in {place}. "
                "Use the same mark, a comma or a dot, in the whole file.",
                place=example,
            )
            self.faults.append(Fault(self._file_name, layout.place(line, index), problem))


def _run_by_run(layout: Layout) -> list[Layout]:
    """Runs side by side, as one table for each. A header that names no run holds for all."""
    runs = {each.run.casefold(): each.run for each in layout.headings if each.column and each.run}

    def within(heading: ColumnHeading, key: str) -> ColumnHeading:
        is_read = heading.run.casefold() in ("", key)
        return (
            heading
            if is_read
            else ColumnHeading(reason=msg("It is read for another run."), run=heading.run)
        )

    return [
        replace(layout, run=run, headings=[within(each, key) for each in layout.headings])
        for key, run in runs.items()
    ] or [layout]


def _own_figures(layout: Layout) -> list[int]:
    """Of one year or run among several, the cells without which a row has no record in it."""
    read = [(at, each) for at, each in enumerate(layout.headings) if each.column]
    if layout.run:
        # The first run keeps a row that has no figure yet.
        first = next(each.run for each in layout.headings if each.run)
        return [at for at, each in read if each.run and layout.run != first]
    return [at for at, each in read if each.year and layout.year]


def _may_be_total(row: Row, problems: list[RowProblem]) -> bool:
    """Its figures were read, and only its names are at fault."""
    columns = row.origin.layout.columns
    faulty = (columns[each.at] for each in problems if each.at is not None)
    return all(column and column.kind not in NUMERIC_KINDS for column in faulty)
