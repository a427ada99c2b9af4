import csv
import io
from decimal import Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import load_workbook

from app.formats.tables.columns import Column, Kind
from app.formats.tables.reader import read_table
from app.formats.tables.writer import Sheet, write_csv, write_xlsx

FORMULAS = ["=1+1", "+33 1", "-2+3", "@SUM(A1)", "{=A1}", "https://example.org"]
COLUMNS = [Column("code", Kind.CODE, required=True), Column("text"), Column("value", Kind.NUMBER)]
texts = st.text("=+-@'\"#,;\n aé1–", min_size=1, max_size=6).map(str.strip).filter(bool)
numbers = st.decimals(min_value=-(10**14), max_value=10**14, places=6)


def as_csv(sheet):
    return b"".join(write_csv(sheet))


@pytest.mark.parametrize("write", [as_csv, lambda sheet: write_xlsx([sheet])], ids=["csv", "xlsx"])
@given(st.lists(st.tuples(st.just("060108"), texts | st.none(), numbers | st.none()), max_size=8))
@example([("1", text, Decimal("1.234")) for text in [*FORMULAS, "-", "#REF!", "'=1", "_x0000_"]])
def test_what_is_written_reads_back_unchanged(write, rows):
    content = write(Sheet("s", ["code", "text", "value"], rows))
    table = read_table(content, "f", COLUMNS)
    assert [(row["code"], row["text"], row["value"]) for row in table.rows] == rows


def test_csv_guards_text_but_not_negative_numbers():
    content = as_csv(Sheet("s", ["=a", "b", "c"], [["=1+1", Decimal("-1E+3"), "x;=1"]]))
    assert content.decode("utf-8-sig") == "'=a,b,c\r\n'=1+1,-1000,\"x;=1\"\r\n"


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers():
    content = write_xlsx([Sheet("a/b", ["h"], [[*FORMULAS, "060108", Decimal("1.5")]])])
    cells = load_workbook(io.BytesIO(content))["a b"][2]
    assert [cell.value for cell in cells] == [*FORMULAS, "060108", 1.5]
    assert [cell.data_type for cell in cells] == ["s"] * 7 + ["n"]


def test_csv_is_streamed_without_taking_all_rows_first():
    rows = iter([[number] for number in range(5_000)])
    first = next(write_csv(Sheet("s", ["n"], rows), byte_order_mark=False))
    assert list(csv.reader(io.StringIO(first.decode())))[:2] == [["n"], ["0"]]
    assert len(list(rows)) > 3_000
