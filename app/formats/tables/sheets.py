"""Open a file by what it holds, whatever its name, and find the sheets that have the table."""

from collections.abc import Sequence

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg, plural
from app.formats.tables import limits
from app.formats.tables.cells import Grid
from app.formats.tables.columns import Column, simplified
from app.formats.tables.faults import Fault, Place, TableError, placed
from app.formats.tables.layout import Layout, find_layout
from app.formats.tables.text_files import text_grids

_ZIP_START = b"PK\x03\x04"
_OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"


class MissingColumnsError(TableError):
    """The file can be opened, but it is not this kind of table."""


def find_tables(
    content: bytes | str,
    file_name: str,
    columns: Sequence[Column],
    *,
    sheet: str | None = None,
    every_sheet: bool = False,
    notes: list[Message] | None = None,
) -> list[Layout]:
    """Where the table is. A sheet that nearly has it, or a doubtful letter, goes to `notes`."""
    if isinstance(content, str):
        content = content.encode(errors="replace")
    layouts = _layouts(_grids(content, sheet), columns)
    complete = [layout for layout in layouts if layout.names and not layout.missing(columns)]
    if not complete:
        raise MissingColumnsError([_no_table(file_name, layouts, columns)])
    if (doubt := complete[0].grid.doubt) and notes is not None:
        notes.append(placed(file_name, Place(), doubt))
    if complete[0].grid.separator:
        return [max(complete, key=lambda layout: len(layout.names))]
    # A sheet of help lists the headers down its side too.
    complete = [layout for layout in complete if not layout.sideways] or complete
    if len(complete) > 1 and not every_sheet:
        raise InputError(
            msg(
                "The sheets {sheets} each hold such a table. Keep one, or hide the others.",
                sheets=Listing(tuple(layout.grid.name or "" for layout in complete)),
            )
        )
    for layout in layouts:
        if layout not in complete and len(layout.names) > 2 and notes is not None:
            note = msg("This sheet is not laid out like the one that was read, so it was left out.")
            notes.append(placed(file_name, Place(layout.grid.name), note))
    return complete


def _grids(content: bytes, sheet: str | None) -> list[Grid]:
    limits.check_file_size(len(content))
    if not content or content.isspace():
        raise InputError(msg("The file is empty. Check that it was saved."))
    if content.startswith(_OLD_OFFICE_START):
        raise InputError(
            msg(
                "This is an XLS workbook, or one with a password. "
                "Save it as XLSX or CSV, without a password."
            )
        )
    if not content.startswith(_ZIP_START):
        return text_grids(content)
    # openpyxl is slow to import, and most files are text.
    from app.formats.tables.workbooks import workbook_grids

    grids = workbook_grids(content)
    if sheet is not None:
        grids = [grid for grid in grids if simplified(grid.name or "") == simplified(sheet)]
        if not grids:
            raise InputError(msg("The workbook has no sheet “{sheet}”. Add it.", sheet=sheet))
    return grids


def _layouts(grids: list[Grid], columns: Sequence[Column]) -> list[Layout]:
    layouts, errors = [], []
    for grid in grids:
        try:
            layouts.append(find_layout(grid, columns))
        except InputError as error:
            # Split at the wrong separator, a sound file can seem to leave a quote open.
            if not grid.separator:
                raise
            errors.append(error)
    if errors and all(layout.missing(columns) or not layout.names for layout in layouts):
        raise errors[0]
    return layouts


def _no_table(file_name: str, layouts: list[Layout], columns: Sequence[Column]) -> Fault:
    closest = max(layouts, key=lambda layout: len(layout.names), default=None)
    if closest is None or not closest.names:
        expected = [column for column in columns if column.required] or columns
        problem = msg(
            "No row of headers was found. Add one, with the columns {names}.",
            names=Listing(tuple(column.name for column in expected)),
        )
        return Fault(file_name, Place(), problem)
    missing = closest.missing(columns)
    problem = plural(
        "The column {names} is missing. Add it, or correct its header.",
        "The columns {names} are missing. Add them, or correct their headers.",
        count=len(missing),
        names=Listing(tuple(missing)),
    )
    return Fault(file_name, closest.place(closest.header_line), problem)
