"""Columns that a worksheet does not have, and that change what its rows come to."""

import pytest

from app.domain.balance.worksheets.sheets import sheets
from app.domain.ledgers.ledger import Book
from app.formats.filings.worksheets import read_worksheet
from app.formats.ledgers.book_columns import read_book_table
from app.formats.tables.choices import NO_CHOICES
from app.formats.tables.faults import TableError
from tests.support.messages import said

PRODUCTS = ("products", "Produit;Achats (kg);Teneur en solvant (%)", "Laque;1200;45,5")
WASTE = ("shipments", "Déchet;Quantité (t);Teneur en solvant (%);Flux", "Boues;2,5;30;O6")
STACKS = ("stacks", "Émissaire;Concentration;Débit (Nm3/h);Heures", "Four;40;10000;4000")


def read(table, header, cell):
    sheet, headers, row = table
    text = f"{headers};{header}\n{row};{cell}"
    return read_worksheet(sheets()[sheet], text.encode(), "f", year=2025).rows


@pytest.mark.parametrize(
    ("table", "header", "asked", "passed"),
    [
        (PRODUCTS, "Année", "2024", "2025"),
        (PRODUCTS, "Quantité retournée", "200", "0"),
        (WASTE, "Date", "12/03/2024", "12/03/2025"),
        (WASTE, "Date d'enlèvement", "02/01/26", "31/12/25"),
        (WASTE, "Période", "décembre 2024", "T1"),
        (STACKS, "Année", "2024", "2025"),
    ],
)
def test_a_row_of_another_year_or_one_taken_back_is_a_question(table, header, asked, passed):
    with pytest.raises(TableError) as refusal:
        read(table, header, asked)
    assert asked in said(refusal.value.faults[0].message)
    assert len(read(table, header, passed)) == 1


def test_the_date_of_a_data_sheet_may_be_old():
    assert len(read(PRODUCTS, "Date de la FDS", "12/03/2019")) == 1


@pytest.mark.parametrize(
    "headers",
    [
        "SI (kg);SF (kg)",
        "Stock au 01/01;Stock au 31/12",
        "Stock 31/12/2024 (kg);Stock 31/12/2025 (kg)",
    ],
)
def test_stocks_are_read_under_their_short_names(headers):
    (row,) = read(PRODUCTS, headers, "100;300")
    assert (row.opening_stock, row.closing_stock) == (100, 300)


def test_a_change_in_stock_is_a_question_unless_the_stocks_are_there():
    with pytest.raises(TableError) as refusal:
        read(PRODUCTS, "Variation de stock (kg)", "-200")
    assert refusal.value.faults[0].subject == "Variation de stock (kg)"
    assert read(PRODUCTS, "Stock initial;Stock final;Variation de stock", "100;300;-200")


def test_a_french_register_of_waste_notes_gives_its_quantity_and_status():
    text = (
        "N° de bordereau;Date d'expédition;Dénomination usuelle;Quantité réceptionnée (t);"
        "Statut du bordereau;Code opération réalisé\nBSD-1;13/03/2025;Solvant usé;1,2;Refusé;R2"
    )
    table = read_book_table(Book.WASTE, text.encode(), "f", year=2025, choices=NO_CHOICES)
    assert {"document", "quantity", "status", "operation"} <= set(table.headers)


def test_stocks_under_unknown_names_are_asked_about_but_not_their_level_or_value():
    with pytest.raises(TableError) as refusal:
        read(PRODUCTS, "Inventaire janvier;Inventaire décembre", "100;300")
    assert len(refusal.value.faults) == 2
    assert read(PRODUCTS, "Stock mini;Valeur du stock", "100;200")
