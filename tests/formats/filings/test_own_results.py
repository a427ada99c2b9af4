"""A file's own result is held against the figures that it should follow from."""

import pytest

from app.domain.balance.worksheets.sheets import sheets
from app.formats.filings.worksheets import read_worksheet
from app.formats.tables.choices import IGNORE, NO_CHOICES, Choices
from app.formats.tables.faults import Choice, TableError
from tests.support.messages import said

# 30 mg/Nm³ × 10,000 Nm³/h is 0.3 kg/h, and 1,000 + 100 − 200 is 900 kg.
ROWS = {
    "stacks": "Stack;Concentration (mg/Nm3);Measured as;Flow (Nm3/h);Hours;{}\n"
    "Booth;30;solvent;10000;4000;{}",
    "products": "Product;Purchases (kg);Opening stock (kg);Closing stock (kg);VOC (%);{}\n"
    "Lacquer;1000;100;200;60;{}",
}


def read(sheet, header, cell, choices=NO_CHOICES):
    content = ROWS[sheet].format(header, cell).encode()
    return read_worksheet(sheets()[sheet], content, "f", choices=choices).rows


@pytest.mark.parametrize(
    ("sheet", "header", "right", "wrong", "ours"),
    [
        ("stacks", "Mass flow (kg/h)", "0.31", "3.0", "0.3"),
        ("stacks", "Flux massique (g/h)", "300", "30", "300"),
        ("products", "Used (kg)", "900", "1400", "900"),
        ("products", "Used (t)", "0,9", "9", "0.9"),
        ("products", "Quantité utilisée", "900", "1000", "900"),
    ],
)
def test_a_result_that_disagrees_is_a_question(sheet, header, right, wrong, ours):
    rows = read(sheet, header, right)
    assert rows == read(sheet, header, "") == read(sheet, header, "n/a")

    with pytest.raises(TableError) as refused:
        read(sheet, header, wrong)
    [fault] = refused.value.faults
    assert (fault.choice, fault.subject, fault.suggestions) == (Choice.COLUMN, header, ())
    assert (fault.place.row, fault.place.column) == (2, 6)
    assert f"says {wrong}, and is not read. The row's other figures give {ours}." in said(
        fault.message
    )
    assert read(sheet, header, wrong, Choices(columns={header.lower(): IGNORE})) == rows


@pytest.mark.parametrize("header", ["Solvent used (kg)", "Used (L)"])
def test_the_solvent_in_it_and_its_volume_follow_too(header):
    assert len(read("products", header, "540")) == 1
