"""A worksheet's rows, from a file or pasted text, and back."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from app.domain.balance.worksheets.rows import Row
from app.domain.balance.worksheets.sheets import MOST_ROWS, TOO_MANY_ROWS, SheetDefinition
from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg
from app.formats.filings.worksheet_asides import ask_about_asides, period_notes
from app.formats.filings.worksheet_headers import (
    is_in_carbon,
    names_carbon,
    says_by_mass,
    table_columns,
)
from app.formats.numbers import excerpt
from app.formats.tables import rows as tables
from app.formats.tables import writer
from app.formats.tables.cells import is_words
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.columns import BELOW
from app.formats.tables.faults import Choice, Fault, Place, QuestionError, TableError
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.reader import Table, read_table
from app.language.wording import Wording

_MOST_TOLD = 20


@dataclass(frozen=True, slots=True)
class ReadRows:
    rows: tuple[Row, ...]
    notes: tuple[Message, ...]
    """What was assumed or passed over. Show these."""


def read_worksheet(
    sheet: SheetDefinition,
    content: bytes | str,
    file_name: str,
    *,
    year: int | None = None,
    choices: Choices = NO_CHOICES,
) -> ReadRows:
    """Raises `TableError`. Rows may be incomplete or implausible: `work_out` judges them.

    Pasted text, given as `str`, may lack headers. Its cells are then in the sheet's own order.
    """
    if isinstance(content, str) and _lacks_headers(sheet, content, choices):
        return _read_without_headers(sheet, content, file_name, choices)
    bounds: list[Message] = []

    def convert(row: tables.Row) -> Row | None:
        return sheet.row(_cells(row) | _bounds(sheet, row, bounds)) if row.values else None

    table = read_table(
        content,
        file_name,
        table_columns(sheet.name, year),
        convert=convert,
        year=year,
        choices=choices,
    )
    if len(table.rows) > MOST_ROWS:
        raise TableError([Fault(file_name, Place(), TOO_MANY_ROWS)])
    ask_about_asides(sheet, table, year)
    # Runs that lie side by side are read one after another, and belong with their stack.
    lines = sorted(zip(table.origins, table.rows, strict=True), key=lambda pair: pair[0].line)
    rows = [row for _, row in lines] if any(x.layout.run for x in table.origins) else table.rows
    notes = (
        *period_notes(sheet, table),
        *_guessed_names(sheet, table),
        *table.notes,
        *bounds[:_MOST_TOLD],
    )
    return ReadRows(tuple(rows), notes)


def worksheet_table(sheet: SheetDefinition, rows: Iterable[Row], wording: Wording) -> writer.Sheet:
    """For `write_csv` or `write_xlsx`. With no rows it is the template."""
    return writer.Sheet(
        wording.text(sheet.label),
        [wording.for_reading_back.text(column.heading) for column in sheet.columns],
        [list(sheet.values(row).values()) for row in rows if not sheet.is_blank(row)],
    )


def _guessed_names(sheet: SheetDefinition, table: Table[Row]) -> Iterator[Message]:
    for origin in table.origins[:1]:
        if (at := origin.index("name")) is None or origin.layout.headings[at].is_chosen:
            continue
        header = origin.layout.headers[at]
        if not HeaderMatcher(table_columns(sheet.name)).column(header):
            yield msg(
                "The names were taken from “{column}”, the only column of text that is not known.",
                column=excerpt(header),
            )


def _cells(row: tables.Row) -> dict[str, Any]:
    _check_content_unit(row)
    units = (*(heading.unit for heading in row.origin.layout.headings), *row.units.values())
    at = row.origin.index("concentration_mg_nm3")
    is_named_carbon = at is not None and names_carbon(row.origin.layout.headers[at])
    if not is_named_carbon and not any(map(is_in_carbon, units)):
        return row.values
    if row["reading"] not in (None, "carbon"):
        problem = msg("This cell contradicts the unit in the headers. Make them agree.")
        raise InputError(problem, field="reading")
    return row.values | {"reading": "carbon"}


def _bounds(sheet: SheetDefinition, row: tables.Row, notes: list[Message]) -> dict[str, Any]:
    """A stack's row keeps its "<". Elsewhere the limit itself is the cautious figure."""
    names = [name for name, mark in row.marks.items() if mark == BELOW]
    if sheet.name == "stacks":
        note = msg("This result is below its limit. Half of the limit counts in O1.")
    else:
        note = msg("This result is below its limit, and was read as the limit itself.")
    notes += (row.origin.fault(note, name).message for name in names)
    return {"bound": "below"} if names and sheet.name == "stacks" else {}


def _check_content_unit(row: tables.Row) -> None:
    """For a product in litres, a data sheet gives the content in g/L as often as in %."""
    index = row.origin.index("solvent_pct")
    if index is None or row["unit"] != "L" or not row["solvent_pct"] or "solvent_pct" in row.units:
        return
    layout = row.origin.layout
    is_said = layout.headings[index].is_chosen or says_by_mass(layout.headers[index])
    if not is_said and "solvent_g_l" not in layout.names:
        problem = msg(
            "This product is in litres, and nothing says whether its solvent content is in % "
            "(solvent_pct) or in g/L (solvent_g_l). Say which."
        )
        raise QuestionError(problem, Choice.COLUMN, field="solvent_pct")


def _lacks_headers(sheet: SheetDefinition, text: str, choices: Choices) -> bool:
    """Cells copied from a spreadsheet are separated by tabs."""
    matcher = HeaderMatcher(table_columns(sheet.name), choices.columns)
    lines = [line.split("\t") for line in text.splitlines()[:20]]
    # A first line with no figure is headers too, in words that are not known.
    is_unknown = len(lines) > 1 and len(lines[0]) > 2 and all(map(is_words, lines[0]))
    # "Run 1" is as likely to be a row's own cell.
    named = ({x.named for x in map(matcher.heading, line) if not x.run} - {None} for line in lines)
    return "\t" in text and not is_unknown and all(len(each) < 2 for each in named)


def _read_without_headers(
    sheet: SheetDefinition, text: str, file_name: str, choices: Choices
) -> ReadRows:
    headers = "\t".join(column.name for column in sheet.columns)
    try:
        read = read_worksheet(sheet, f"{headers}\n{text}", file_name, choices=choices)
    except TableError as error:
        raise TableError(_one_row_up(fault) for fault in error.faults) from error
    note = msg(
        "The text has no headers, so its cells were read in this order: {columns}.",
        columns=Listing(tuple(column.label for column in sheet.columns)),
    )
    return ReadRows(read.rows, (note, *read.notes))


def _one_row_up(fault: Fault) -> Fault:
    """The person never saw the row of headers that was added."""
    row = fault.place.row
    return replace(fault, place=fault.place._replace(row=row and row - 1))
