"""Whole exports, with the columns that their systems add."""

import pytest

from app.domain.balance.worksheets.sheets import sheets
from app.domain.ledgers.ledger import Book
from app.formats.filings.worksheets import read_worksheet
from app.formats.ledgers.books import read_book
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.faults import TableError

STOCKS = "Item,Opening stock,Closing stock,Unit\nP1,200,100,kg\n"


def read(text, book=Book.PURCHASES, choices=NO_CHOICES):
    return read_book(book, text.encode(), "f", year=2025, choices=choices).items


@pytest.mark.parametrize(
    "text",
    [
        "Date;Code article;Qté;Unité;PU HT;Montant HT;Montant TTC\n"
        "14/01/2025;P1;200;kg;6,20;1 240,00;1 488,00\n",
        "Date,Ref,Stock Code,Qty,Unit\n14/01/2025,PO11,P1,200,kg\n",
        "Date,Type,Item,Quantity,Units\n1/14/2025,Item Receipt,P1,200,kg\n",
        "Date,Item,Quantity (kg),Units\n14/01/2025,P1,200,1\n",
    ],
)
def test_a_standard_export_raises_no_question(text):
    assert [(x.code, x.quantity, x.unit, x.words) for x in read(text)] == [("P1", 200, "kg", ())]


def test_headers_alone_are_not_called_another_year():
    with pytest.raises(TableError) as refusal:
        read("Date,Item,Qty,Unit\n")
    assert "has a quantity" in refusal.value.faults[0].problem.text


def test_closing_stocks_titled_with_last_year_are_asked_about():
    with pytest.raises(TableError) as refusal:
        read(f"Stocktake 2024\n\n{STOCKS}", Book.STOCKS)
    assert refusal.value.faults[0].subject == "Closing stock"
    settled = Choices(columns={"closing stock": "closing"})
    assert len(read(f"Stocktake 2024\n\n{STOCKS}", Book.STOCKS, settled)) == 2


@pytest.mark.parametrize(
    "text",
    [f"Stocktake 2025\n\n{STOCKS}", "Stocktake 2024\n\nItem,Opening stock,Unit\nP1,200,kg\n"],
)
def test_a_title_that_fits_is_not(text):
    assert read(text, Book.STOCKS)[0].quantity == 200


def test_the_question_about_a_count_names_the_day_in_its_header():
    items = read("Item,Stock 31/12/2023,Stock 31/12/2024,Unit\nP1,200,100,kg\n", Book.STOCKS)
    assert [word.text for x in items for word in x.words] == ["31/12/2023"]


def test_suppliers_are_not_taken_for_products_and_other_guesses_are_told():
    rows = ",Purchases (kg),Solvent (%)\nAcme,1000,40\nApex,800,100\n"
    with pytest.raises(TableError):
        read_worksheet(sheets()["products"], f"Supplier{rows}", "f")
    [note] = read_worksheet(sheets()["products"], f"Material{rows}", "f").notes
    assert "names were taken" in note.text
    assert not read_worksheet(sheets()["products"], f"Product{rows}", "f").notes


@pytest.mark.parametrize("name", ["Total VOC as C", "TVOC as C"])
def test_a_report_in_carbon_is_read(name):
    text = f"Stack,{name} (mg/Nm3),Volumetric flow (Nm3/h),Hours\nA1,42,18000,3800\n"
    [row] = read_worksheet(sheets()["stacks"], text, "f").rows
    assert (row.concentration_mg_nm3, row.reading, row.flow_nm3_h) == (42, "carbon", 18000)
