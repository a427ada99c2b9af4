"""Find the sheets of a file that have the table."""

from collections.abc import Sequence

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg, plural
from app.formats.tables.cells import Grid
from app.formats.tables.choices import Choices
from app.formats.tables.columns import Column, Kind, simplified
from app.formats.tables.faults import Choice, Fault, Place, QuestionError, TableError, placed
from app.formats.tables.finding import find_layout
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.layout import Layout
from app.formats.tables.opening import open_grids


def columns_in(
    content: bytes, file_name: str, columns: Sequence[Column], choices: Choices
) -> set[str]:
    """Those that the file has, for a caller that tells kinds of file apart by them."""
    layouts = sheet_layouts(open_grids(content, choices.encoding), columns, choices)
    return with_table(on_sheet(layouts, choices.sheet), file_name, columns)[0].names


def sheet_layouts(
    grids: list[Grid], columns: Sequence[Column], choices: Choices, year: int | None = None
) -> list[Layout]:
    """One for each sheet. A text file has one, at the separator that suits its headers."""
    matcher = HeaderMatcher(columns, choices.columns)
    layouts, errors = [], []
    for grid in grids:
        try:
            layouts.append(find_layout(grid, matcher, year))
        except InputError as error:
            # Split at the wrong separator, a sound file can seem to leave a quote open.
            if not grid.separator:
                raise
            errors.append(error)
    if errors and not any(_is_complete(layout, columns) for layout in layouts):
        raise errors[0]
    if layouts and layouts[0].grid.separator:
        return [closest(layouts, columns)]
    return layouts


def closest(layouts: list[Layout], columns: Sequence[Column]) -> Layout:
    def fit(layout: Layout) -> tuple[bool, int, int, int]:
        width = 0 if layout.sideways else len(layout.headers)
        return _is_complete(layout, columns), len(layout.named), len(layout.names), width

    return max(layouts, key=fit)


def with_table(
    layouts: list[Layout],
    file_name: str,
    columns: Sequence[Column],
    *,
    every_sheet: bool = False,
    notes: list[Message] | None = None,
) -> list[Layout]:
    """Those to read. A sheet that nearly has the table goes to `notes`."""
    complete = [layout for layout in layouts if _is_complete(layout, columns)]
    if not complete:
        raise TableError([_no_table(file_name, layouts, columns)])
    # A sheet of help lists the headers down its side too.
    complete = [layout for layout in complete if not layout.sideways] or complete
    # Where the rows have their years, a sheet that lacks them holds the working.
    complete = [layout for layout in complete if not layout.year or _adds_year(layout, complete)]
    years = {layout.year for layout in complete} - {None}
    if len(complete) > 1 and not every_sheet and len(years) < len(complete):
        problem = msg(
            "The sheets {sheets} each hold such a table. Choose one.",
            sheets=Listing(tuple(layout.grid.name or "" for layout in complete)),
        )
        raise QuestionError(problem, Choice.SHEET)
    for layout in layouts:
        is_read = any(layout is each for each in complete)
        if not is_read and len(layout.named) > 2 and notes is not None:
            note = msg("This sheet is not laid out like the one that was read, so it was left out.")
            notes.append(placed(file_name, Place(layout.grid.name), note))
    return complete


def on_sheet(layouts: list[Layout], sheet: str | None) -> list[Layout]:
    if sheet is None or any(layout.grid.name is None for layout in layouts):
        return layouts
    named = [layout for layout in layouts if layout.grid.name == sheet] or [
        layout for layout in layouts if simplified(layout.grid.name or "") == simplified(sheet)
    ]
    if not named:
        problem = msg(
            "The workbook has no sheet “{sheet}”. It has {sheets}.",
            sheet=sheet,
            sheets=Listing(tuple(layout.grid.name or "" for layout in layouts)),
        )
        raise QuestionError(problem, Choice.SHEET)
    return named


def _adds_year(layout: Layout, complete: list[Layout]) -> bool:
    """Whether no sheet with a column of years has this sheet's year too."""
    year = str(layout.year)
    return not any(
        cells[index].strip() == year
        for other in complete
        for index, column in enumerate(other.columns)
        if column and column.kind is Kind.YEAR
        for _, cells in other.records()
        if index < len(cells)
    )


def _is_complete(layout: Layout, columns: Sequence[Column]) -> bool:
    return bool(layout.named) and not layout.missing(columns)


def _no_table(file_name: str, layouts: list[Layout], columns: Sequence[Column]) -> Fault:
    layout = closest(layouts, columns) if layouts else None
    if layout is None or not layout.named:
        expected = [column for column in columns if column.required] or columns
        problem = msg(
            "No row of headers was found. Add one, with the columns {names}.",
            names=Listing(tuple(column.name for column in expected)),
        )
        return Fault(file_name, Place(), problem, Choice.COLUMN, suggestions=(expected[0].name,))
    missing = layout.missing(columns)
    problem = plural(
        "The column {names} is missing. Add it, or correct its header.",
        "The columns {names} are missing. Add them, or correct their headers.",
        count=len(missing),
        names=Listing(tuple(missing)),
    )
    place = layout.place(layout.header_line)
    return Fault(file_name, place, problem, Choice.COLUMN, suggestions=(missing[0],))
