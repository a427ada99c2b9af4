"""The one reader of tables. An ordinary file gives its rows; a doubtful one, all its faults."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar, overload

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit
from app.formats.numbers import DecimalMark, excerpt
from app.formats.tables.cells import Grid
from app.formats.tables.choices import NO_CHOICES, Choices, Report, header_key
from app.formats.tables.columns import Column, Kind
from app.formats.tables.faults import Fault, Place, QuestionError, TableError, placed
from app.formats.tables.layout import Layout
from app.formats.tables.opening import is_text, open_grids, table_content
from app.formats.tables.reading import Reading
from app.formats.tables.reporting import column_reports, header_notes, header_questions, signature
from app.formats.tables.rows import Row, RowOrigin
from app.formats.tables.sheets import closest, on_sheet, sheet_layouts, with_table
from app.formats.tables.text_files import is_unicode
from app.formats.tables.unit_hints import held_to_hints

Item = TypeVar("Item")

# Every byte is a letter in it, so it shows the headers of a file whose encoding is not yet known.
_ANY_BYTES = "latin-1"


@dataclass(frozen=True, slots=True)
class Table(Generic[Item]):
    rows: list[Item]
    origins: list[RowOrigin]
    """Where each of `rows` was read."""
    headers: dict[str, str]
    """The columns that the file has, each with its header as written."""
    notes: list[Message]
    """What was passed over, such as unknown columns or a totals row. Show these."""
    tell: Callable[[Sequence[Fault]], None] = field(
        default=lambda _: None, compare=False, repr=False, kw_only=True
    )
    """Passes questions about columns that arise later to the `witness` of the choices."""


@overload
def read_table(
    content: bytes | str | Grid,
    file_name: str,
    columns: Sequence[Column],
    *,
    decimal_mark: DecimalMark | None = None,
    unit: MassUnit | None = None,
    sheet: str | None = None,
    every_sheet: bool = False,
    ignore: Sequence[str] | None = (),
    year: int | None = None,
    choices: Choices = NO_CHOICES,
) -> Table[Row]: ...
@overload
def read_table(
    content: bytes | str | Grid,
    file_name: str,
    columns: Sequence[Column],
    *,
    convert: Callable[[Row], Item | None],
    decimal_mark: DecimalMark | None = None,
    unit: MassUnit | None = None,
    sheet: str | None = None,
    every_sheet: bool = False,
    ignore: Sequence[str] | None = (),
    year: int | None = None,
    choices: Choices = NO_CHOICES,
) -> Table[Item]: ...
def read_table(
    content: bytes | str | Grid,
    file_name: str,
    columns: Sequence[Column],
    *,
    convert: Callable[[Row], Any] = lambda row: row,
    decimal_mark: DecimalMark | None = None,
    unit: MassUnit | None = None,
    sheet: str | None = None,
    every_sheet: bool = False,
    ignore: Sequence[str] | None = (),
    year: int | None = None,
    choices: Choices = NO_CHOICES,
) -> Table[Any]:
    """Read a text file, a workbook, or pasted text with its headers. Raises `TableError`.

    `convert` turns a row into the caller's value, or `None` to drop it. An `InputError` that it
    raises joins the other faults, at the column that its `field` names. `unit` serves masses for
    which the file gives none. A workbook with the table on several sheets is refused, unless
    `sheet` names one, each is for a year, or `every_sheet` is set. Unknown columns get a note, but
    for the headers in `ignore`, or all of them when it is `None`. Where rows have no year, a header
    that names another than `year` is a question.
    """
    choices = replace(
        choices,
        decimal_mark=decimal_mark or choices.decimal_mark,
        unit=unit or choices.unit,
        sheet=choices.sheet if sheet is None else sheet,
    )
    file = _File(excerpt(file_name, 120), columns, choices, year)
    try:
        file.open(content)
        table = file.read(convert, every_sheet, ignore)
    except TableError as error:
        file.tell(error.faults)
        raise
    except InputError as error:
        choice = error.choice if isinstance(error, QuestionError) else None
        faults = [*file.faults, Fault(file.name, Place(), error.message, choice)]
        file.tell(faults)
        raise TableError(sorted(faults, key=_in_file_order)) from None
    file.tell(())
    return table


class _File:
    def __init__(
        self, name: str, columns: Sequence[Column], choices: Choices, year: int | None
    ) -> None:
        self.name, self._columns, self._choices, self._year = name, columns, choices, year
        self.faults: list[Fault] = []
        self._layouts: list[Layout] = []
        self._report = Report(
            file_name=name,
            offered={column.name: column.label for column in columns},
            has_masses=any(column.kind is Kind.MASS for column in columns),
        )

    def open(self, content: bytes | str | Grid) -> None:
        """Find the headers, and again if the person has settled the same ones before."""
        if not isinstance(content, Grid):
            content = table_content(content)
            self._report.needs_encoding = is_text(content) and not is_unicode(content)
        try:
            grids = self._grids(content)
        except QuestionError:
            if isinstance(content, Grid) or not self._choices.recall:
                raise
            self._find(open_grids(content, _ANY_BYTES))
            self._layouts = []
            self._recall()
            grids = self._grids(content)
        self._find(grids)
        if not self._report.recalled and self._recall():
            self._find(self._grids(content) if self._report.needs_encoding else grids)

    def _grids(self, content: bytes | Grid) -> list[Grid]:
        return (
            [content] if isinstance(content, Grid) else open_grids(content, self._choices.encoding)
        )

    def _find(self, grids: list[Grid]) -> None:
        self._layouts = [
            held_to_hints(layout, self._columns, self._choices.unit)
            for layout in sheet_layouts(grids, self._columns, self._choices, self._year)
        ]
        self._report.sheets = [grid.name for grid in grids if grid.name is not None]
        if self._layouts and not self._report.signature and self._choices.witness:
            # As the headers are found unaided, which is how they will be met next time.
            aided = bool(self._choices.columns)
            plain = (
                sheet_layouts(grids, self._columns, NO_CHOICES, self._year)
                if aided
                else self._layouts
            )
            self._report.signature = signature(closest(plain, self._columns), self._columns)

    def _recall(self) -> bool:
        choices = self._choices
        if not choices.recall or not (earlier := choices.recall(self._report.signature)):
            return False
        self._report.recalled = earlier
        self._choices = choices.over(earlier, self._report.sheets)
        return True

    def read(
        self, convert: Callable[[Row], Any], every_sheet: bool, ignore: Sequence[str] | None
    ) -> Table[Any]:
        notes: list[Message] = []
        sheet = self._choices.sheet
        candidates = on_sheet(self._layouts, sheet)
        self._layouts = [closest(candidates, self._columns)] if candidates else []
        layouts = self._layouts = with_table(
            candidates, self.name, self._columns, every_sheet=every_sheet, notes=notes
        )
        if doubt := layouts[0].grid.doubt:
            notes.append(placed(self.name, Place(), doubt))
        if recalled := self._report.recalled:
            note = msg("It was read with the choices that you made for the same headers last time.")
            notes.append(placed(self.name, Place(), note))
        reading = Reading(self.name, self._columns, convert, self._choices)
        self.faults = reading.faults
        self.faults += (fault for each in layouts for fault in header_questions(self.name, each))
        required = {column.name for column in self._columns if column.required}
        if all(required <= layout.names | layout.supplied for layout in layouts):
            reading.read(layouts, recalled.decimal_mark if recalled else None)
        self._report.rows = list(reading.left_out.rows.values())
        self._report.has_hidden_rows = reading.left_out.has_hidden_rows
        if self.faults:
            raise TableError(sorted(self.faults, key=_in_file_order))
        return Table(
            rows=[item for item, _ in reading.entries],
            origins=[origin for _, origin in reading.entries],
            headers={
                column.name: header.strip()
                for layout in layouts
                for column, header in zip(layout.columns, layout.headers, strict=True)
                if column
            },
            notes=[
                *header_notes(self.name, layouts, ignore, reading.unheaded),
                *notes,
                *reading.left_out.notes,
            ],
            tell=self.tell,
        )

    def tell(self, faults: Sequence[Fault]) -> None:
        if self._choices.witness:
            self._report.columns = column_reports(self._layouts, faults)
            self._report.header_keys = {
                header_key(name)
                for layout in self._layouts
                for index, header in enumerate(layout.headers)
                for name in (header, layout.written[index], layout.position(index))
            }
            self._choices.witness(self._report)


def _in_file_order(fault: Fault) -> tuple[str, int, int]:
    return fault.place.sheet or "", fault.place.row or 0, fault.place.column or 0
