"""Tell a table's records from what lies around them: totals, footnotes and stray cells."""

import re
from collections.abc import Iterator

from app.domain.messages import Message, msg
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.cells import Line
from app.formats.tables.columns import NUMERIC_KINDS
from app.formats.tables.faults import column_letters, placed
from app.formats.tables.rows import RowReader

TOTAL_LEFT_OUT = msg("This looks like a total, so it was left out.")

_FOOTNOTE = re.compile(r"\s*(?:[#*(] ?\w|(?:sources?|notes?|nb|remarques?)\s*:)", re.IGNORECASE)


def records(reader: RowReader, ignored: dict[str, None], notes: list[Message]) -> Iterator[Line]:
    """Each record, padded to the headers. What is passed over goes to `ignored` or `notes`."""
    layout = reader.layout
    headers = list(layout.headers)
    width = len(headers)
    unheaded = [
        index
        for index, header in enumerate(layout.headers)
        if not header.strip() and not layout.columns[index]
    ]
    after_gap = started = False
    for line, cells in layout.records():
        if not any(cells) or (not cells[0].strip()[:1].isalnum() and all(map(is_blank, cells))):
            after_gap = True
            continue
        count = len(cells)
        if count < width:
            cells += [""] * (width - count)
        if cells == headers or (not started and reader.take_units(line, cells)):
            continue
        if reader.is_total(cells):
            note = TOTAL_LEFT_OUT
        elif _is_remark(reader, cells, after_gap):
            note = msg("This looks like a remark, so it was left out.")
        elif count > width and _overflows(reader, cells):
            problem = msg(
                "This row has {cells} cells, and the headers have {headers}. "
                "Remove the extra cell, or put quotes around a value that holds the separator.",
                cells=count,
                headers=width,
            )
            reader.refuse(line, width, problem)
            continue
        else:
            after_gap, started = False, True
            for index in (*unheaded, *range(width, count)) if count > width else unheaded:
                if cells[index].strip():
                    ignored[str(index + 1) if layout.sideways else column_letters(index + 1)] = None
            yield line, cells
            continue
        notes.append(placed(reader.file_name, layout.place(line), note))


def _overflows(reader: RowReader, cells: list[str]) -> bool:
    layout = reader.layout
    if layout.sideways or layout.grid.separator is None:
        return False
    # An unquoted decimal comma pushes every later cell along, even where the last one is blank.
    return layout.grid.separator == "," or any(map(str.strip, cells[len(layout.headers) :]))


def _is_remark(reader: RowReader, cells: list[str], after_gap: bool) -> bool:
    layout = reader.layout
    if layout.sideways:
        # A column of labels between the flows' symbols and their figures.
        return all(
            is_blank(cell) or (column.kind in NUMERIC_KINDS and cell.strip()[0].isalpha())
            for cell, column in zip(cells, layout.columns, strict=False)
            if column and (column.required or column.kind in NUMERIC_KINDS)
        ) and any(column and column.required for column in layout.columns)
    if cells.count("") != len(cells) - 1 or len(layout.names) < 2:
        return False
    text = excerpt(max(cells))
    return bool(_FOOTNOTE.match(text)) or (after_gap and len(text.split()) > 2)
