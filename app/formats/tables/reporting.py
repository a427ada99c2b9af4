"""Say how each header was read: as questions, as notes, and in the report for a preview."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, first_few, msg, plural, verbatim
from app.formats.numbers import excerpt
from app.formats.tables.cells import shown
from app.formats.tables.choices import ADDED, ColumnReport, header_key
from app.formats.tables.columns import Column, Kind
from app.formats.tables.faults import Choice, Fault, Place, placed
from app.formats.tables.headings import UNKNOWN, ColumnHeading
from app.formats.tables.layout import Layout

_MOST_NAMED = 30
_FIRST_VALUES = 3
_ROWS_SAMPLED = 20


def header_questions(file_name: str, layout: Layout) -> Iterator[Fault]:
    for index, heading in enumerate(layout.headings):
        if heading.doubt:
            place = layout.place(layout.header_line, index)
            handle = layout.handles[index]
            yield Fault(file_name, place, heading.doubt, Choice.COLUMN, handle, _answers(heading))


def _answers(heading: ColumnHeading) -> tuple[str, ...]:
    if heading.answers is not None:
        return heading.answers
    return (heading.concerns[0].name if heading.concerns else "COLUMN",)


def header_notes(
    file_name: str, layouts: list[Layout], ignore: Sequence[str] | None, unheaded: dict[str, None]
) -> Iterator[Message]:
    if ignore is not None:
        unknown = dict.fromkeys(name for layout in layouts for name in layout.unknown(ignore))
        if names := [*unknown, *unheaded]:
            yield placed(file_name, Place(), _unknown_headers(names))
    told = set(map(header_key, ignore or ()))
    for layout in layouts:
        if layout.year and layout.grid.name:
            note = msg("The year {year} was taken from the sheet's name.", year=layout.year)
            yield placed(file_name, Place(layout.grid.name), note)
        for index, heading in enumerate(layout.headings):
            key = header_key(layout.headers[index])
            if heading.column and heading.is_added:
                note = msg("Added to {name}, as you chose.", name=heading.column.name)
                yield placed(file_name, layout.place(layout.header_line, index), note)
            if heading.reason and key not in told and len(told) < 10 * _MOST_NAMED:
                told.add(key)
                text = heading.reason if heading.is_chosen else _ignored(heading.reason)
                yield placed(file_name, layout.place(layout.header_line, index), text)


def _ignored(reason: Message) -> Message:
    return msg("This column was ignored. {reason}", reason=reason)


def _unknown_headers(names: list[str]) -> Message:
    return plural(
        "{count} column is not known, and was ignored: {names}.",
        "{count} columns are not known, and were ignored: {names}.",
        count=len(names),
        names=Listing(first_few(names, _MOST_NAMED)),
    )


def signature(layout: Layout, columns: Sequence[Column]) -> str:
    """Whichever code page the headers were read in, so that the encoding can be recalled too."""
    headers = [re.sub(r"[^\x00-\x7f]", "?", header).lower().split() for header in layout.written]
    required = [column.name for column in columns if column.required]
    return hashlib.sha256(repr((required, list(filter(None, headers)))).encode()).hexdigest()


def column_reports(layouts: list[Layout], faults: Sequence[Fault]) -> list[ColumnReport]:
    """Sheets with the same headers share their reports, as they share the choices."""
    asked = {fault.subject: fault for fault in faults if fault.choice is Choice.COLUMN}
    reports: dict[str, ColumnReport] = {}
    for layout in layouts:
        records = _first_records(layout)
        for index, heading in enumerate(layout.headings):
            cells = (shown(cells[index]) for cells in records if index < len(cells))
            values = tuple(islice((_sample(cell) for cell in cells if cell.strip()), _FIRST_VALUES))
            handle = layout.handles[index]
            if not (values or layout.headers[index].strip()) or header_key(handle) in reports:
                continue
            reports[header_key(handle)] = ColumnReport(
                header=excerpt(layout.headers[index], 120),
                handle=handle,
                place=layout.place(layout.header_line, index)._replace(header=None),
                name=heading.column.name if heading.column else None,
                reading=_question(asked[handle], layout)
                if heading == UNKNOWN and handle in asked
                else _reading(heading),
                is_asked=handle in asked,
                may_be_mass=not heading.named or heading.named.kind is Kind.MASS,
                first_values=values,
                adds_to=_added_to(heading, layout),
            )
    return list(reports.values())


def _question(fault: Fault, layout: Layout) -> Message:
    """One about a cell needs its row, as the preview shows only the first values."""
    if fault.place.row is None or fault.place.row == layout.place(layout.header_line, 0).row:
        return fault.problem
    return msg("Row {row}: {problem}", row=fault.place.row, problem=fault.problem)


def _added_to(heading: ColumnHeading, layout: Layout) -> str | None:
    column = heading.named
    if column is None or column.kind is not Kind.MASS:
        return None
    is_beside_another = column.name in layout.names and not heading.column
    return column.name if heading.is_added or is_beside_another else None


def _first_records(layout: Layout) -> list[list[str]]:
    try:
        return [cells for _, cells in islice(layout.records(), _ROWS_SAMPLED)]
    except InputError:
        return []


def _sample(cell: str) -> str:
    if getattr(cell, "shown_as_percent", False):
        return f"{float(cell) * 100:g} %"
    return excerpt(f"{cell} {getattr(cell, 'unit', '')}", 24)


def _reading(heading: ColumnHeading) -> Message:
    if not heading.column:
        return (
            heading.doubt
            or (heading.reason if heading.is_chosen else None)
            or (_ignored(heading.reason) if heading.reason else msg("Not known, so ignored."))
        )
    unit = heading.mass_unit or heading.unit
    scale = f"× {heading.scale}" if heading.scale != 1 else ""
    details = ", ".join(str(each) for each in (unit, scale, heading.year) if each)
    name = f"{ADDED if heading.is_added else ''}{heading.column.name}"
    return msg("{label} ({unit})", label=name, unit=details) if details else verbatim(name)
