"""Workbooks for tests, and the faults of a refused file as text."""

import io

import pytest
from openpyxl import Workbook

from app.formats.tables.faults import TableError
from app.language.wording import ENGLISH


def workbook(**sheets):
    """A list of rows for each sheet. A cell is a value, or a value and its number format."""
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                value, number_format = cell if isinstance(cell, tuple) else (cell, None)
                written = sheet.cell(row, column, value)
                written.number_format = number_format or written.number_format
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def faults_of(read, *arguments, **options):
    with pytest.raises(TableError) as refusal:
        read(*arguments, **options)
    return [ENGLISH.text(fault.message) for fault in refusal.value.faults]
