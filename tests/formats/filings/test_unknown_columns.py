"""A column that is not known is asked about if it may move a mass, and only then."""

from pathlib import Path

import pytest

from app.domain.balance.worksheets.sheets import sheets
from app.domain.ledgers.ledger import Book
from app.formats.filings.worksheets import read_worksheet
from app.formats.ledgers.books import read_book
from app.formats.ledgers.product_list import read_product_list
from app.formats.tables.choices import IGNORE, NO_CHOICES, Choices, header_key
from app.formats.tables.faults import Choice, TableError

# 900, 500 and 1,950 kg are used. The stacks give 0.3, 0.1 and 0.96 kg an hour.
TABLES = {
    "products": (
        "Product;Purchases (kg);Opening stock (kg);Closing stock (kg);VOC (%)",
        *("Lacquer;1000;100;200;60", "Primer;500;0;0;40", "Thinner;2000;50;100;100"),
    ),
    "stacks": (
        "Stack;Concentration (mg/Nm3);Measured as;Flow (Nm3/h);Hours",
        *("Booth;30;solvent;10000;4000", "Oven;20;solvent;5000;6000", "Mix;80;solvent;12000;2000"),
    ),
    "shipments": (
        "Description;Flow;Quantity (kg);Solvent content (%)",
        *("Sludge;O6;800;30", "Spent thinner;O6;2400;70", "Rags;O6;300;10"),
    ),
    "abatement": ("Equipment;Efficiency (%)", "RTO;98", "RCO;95", "Carbon;85"),
    "purchases": (
        "Delivery date;Item;Description;Qty;Unit",
        "2025-03-13;P1;Lacquer;200;kg",
        *("2025-06-20;P2;Primer;50;kg", "2025-12-19;P3;Thinner;1000;kg"),
    ),
    "list": ("Name;VOC (%)", "Lacquer;60", "Primer;40", "Thinner;100"),
}
LINES = Path(__file__).with_name("unknown_columns.txt").read_text("utf-8").splitlines()[1:]


def read(table, lines, choices=NO_CHOICES):
    content = "\n".join(lines).encode()
    if table == "list":
        return read_product_list(content, "f", choices=choices).materials
    if table == "purchases":
        return read_book(Book.PURCHASES, content, "f", year=2025, choices=choices).items
    return read_worksheet(sheets()[table], content, "f", year=2025, choices=choices).rows


@pytest.mark.parametrize("line", LINES)
def test_a_column_is_judged_by_what_it_holds(line):
    table, is_asked, *cells = line.split("|")
    lines = [f"{row};{cell}" for row, cell in zip(TABLES[table], cells, strict=True)]
    choices = NO_CHOICES
    if is_asked == "yes":
        with pytest.raises(TableError) as refusal:
            read(table, lines)
        [fault] = refusal.value.faults
        assert (fault.choice, fault.subject) == (Choice.COLUMN, cells[0].split(";")[0])
        choices = Choices(columns={header_key(each): IGNORE for each in cells[0].split(";")})
    assert read(table, lines, choices) == read(table, TABLES[table])


def test_every_such_column_is_asked_about_at_once_and_can_be_said_to_be_one_of_the_sheets():
    lines = ("Product;Purchases (kg);Sent back;Ours (%)", "Lacquer;1000;120;40")
    reports = []
    with pytest.raises(TableError):
        read("products", lines, Choices(witness=reports.append))
    assert [x.header for x in reports[-1].columns if x.is_asked] == ["Sent back", "Ours (%)"]
    said = Choices(columns={"sent back": "returned", "ours (%)": "share_pct"})
    [row] = read("products", lines, said)
    assert (row.returned, row.share_pct) == (120, 40)


@pytest.mark.parametrize(
    ("table", "header"),
    [("shipments", "Waste"), ("products", "Article"), ("stacks", "Point"), ("list", "Handelsname")],
)
def test_the_one_column_of_text_holds_the_names(table, header):
    headers, *rows = TABLES[table]
    renamed = f"{header};{headers.partition(';')[2]}"
    assert read(table, [renamed, *rows]) == read(table, TABLES[table])


@pytest.mark.parametrize(
    "lines",
    [
        ("Waste;Carrier;Flow;Quantity (kg)", "Sludge;Acme;O6;800"),
        ("Waste;Flow;Quantity (kg)", "Sludge;O6;800", "Sludge;O6;700"),
    ],
)
def test_names_that_are_not_evident_are_offered(lines):
    with pytest.raises(TableError) as refusal:
        read("shipments", lines)
    [fault] = refusal.value.faults
    assert (fault.subject, fault.suggestions) == ("Waste", ("name",))


def test_a_waste_name_is_known_beside_other_text():
    [row] = read("shipments", ("Carrier;Waste name;Flow;Quantity (kg)", "Acme;Sludge;O6;800"))
    assert row.name == "Sludge"


def test_a_list_with_only_codes_is_named_by_them():
    assert [x.name for x in read("list", ("Article;VOC (%)", "Lacquer;60"))] == ["Lacquer"]


@pytest.mark.parametrize("header", ["Expressed as", "Reported as", "Angegeben als"])
def test_a_laboratorys_words_for_what_was_measured_are_known(header):
    headers, *rows = TABLES["stacks"]
    renamed = headers.replace("Measured as", header)
    assert read("stacks", [renamed, *rows]) == read("stacks", TABLES["stacks"])
