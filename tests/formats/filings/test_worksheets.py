import io

import openpyxl
import pytest

from app.domain.balance.carry_over import carry_over
from app.domain.balance.worksheets.sheets import sheets
from app.formats.filings.worksheets import read_worksheet, worksheet_table
from app.formats.numbers import DecimalMark
from app.formats.tables.choices import Choices
from app.formats.tables.faults import Choice, TableError
from app.formats.tables.writer import write_csv, write_xlsx
from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording
from tests.support.worksheets import PAINT, PLANT, PRIMER, STACK, THINNER, worksheets

AWKWARD = worksheets(
    products=[
        PAINT | {"name": '=SUM(A1), "red"; 5 L', "purchased": 1.125},
        PAINT | {"name": "007"},
        PAINT | {"name": "Total"},
    ]
)


def read(sheet, content, **options):
    return read_worksheet(sheets()[sheet], content, "rows.csv", **options)


def faults(sheet, content):
    with pytest.raises(TableError) as refusal:
        read(sheet, content)
    return refusal.value.faults


@pytest.mark.parametrize("language", Language)
@pytest.mark.parametrize("plant", [PLANT, carry_over(PLANT), AWKWARD])
def test_every_export_and_template_comes_back_unchanged(plant, language):
    for name, sheet in sheets().items():
        table = worksheet_table(sheet, sheet.rows(plant), Wording(language))
        for content in (b"".join(write_csv(table)), write_xlsx([table])):
            found = read(name, content)
            assert (found.rows, found.notes) == (sheet.rows(plant), ())


def test_a_french_spreadsheet_gives_the_same_rows():
    content = (
        "Inventaire 2025\r\n\r\n"
        "Désignation;Unité;Achats;Teneur en solvant (%);Teneur en solvant (g/L);Densité\r\n"
        "Thinner;litres;10 000;;870;\r\nPrimer;l;5 000;40 %;;1,3\r\nTotal;;15 000;;;\r\n"
    ).encode("cp1252")
    assert read("products", content).rows == worksheets(products=[THINNER, PRIMER]).products


def test_a_cell_shown_as_a_percentage_is_read_as_shown():
    workbook, output = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["Product", "Purchases (kg)", "VOC"])
    workbook.active.append(["Paint", 60_000, 0.5])
    workbook.active["C2"].number_format = "0%"
    workbook.save(output)
    assert read("products", output.getvalue()).rows == worksheets(products=[PAINT]).products


def test_a_header_in_carbon_says_how_the_stack_was_measured():
    content = "Cheminée;Concentration (mgC/Nm3);Débit (Nm3/h);Heures (h/an)\nChimney;20;10000;2000"
    assert read("stacks", content).rows == worksheets(stacks=[STACK | {"reading": "carbon"}]).stacks


@pytest.mark.parametrize(
    ("sheet", "content", "row", "column"),
    [
        ("products", "Product,Purchases (lb)\nPaint,5", 1, 2),
        ("products", "Product,Purchases (kg),Closing stock (t)\nPaint,5,1", 1, 3),
        ("products", "Product,Unit,Purchases t\nPaint,kg,5", 2, 2),
        ("products", "Product,Purchases,Solvent (kg)\nPaint,5,2", 1, 3),
        ("products", "Product,Purchases,Solvent kg\nPaint,5,2", 1, 3),
        ("products", "Product,Purchases,Density (kg/m3)\nPaint,5,900", 1, 3),
        ("products", "Product,Unit,Purchases\nPaint,gallons,5", 2, 2),
        ("products", "Product,Purchases,Solvent\nPaint,5,40-60", 2, 3),
        ("stacks", "Stack,Concentration (g/Nm3),Flow,Hours\nA,1,2,3", 1, 2),
        ("stacks", "Stack,Concentration (mg C/Nm3),Measured as,Flow,Hours\nA,1,solvent,2,3", 2, 3),
        ("substances", "Substance,CAS,Hazards,Used (t)\nPerc,127-18-4,H351,1", 1, 4),
    ],
)
def test_a_doubtful_unit_or_figure_is_refused_at_its_cell(sheet, content, row, column):
    assert [(f.place.row, f.place.column) for f in faults(sheet, content)] == [(row, column)]


def test_another_sheets_file_is_refused():
    [fault] = faults("products", b"Name,Concentration,Flow,Hours\nA,1,2,3")
    assert "purchased" in ENGLISH.text(fault.message)


def test_pasted_cells_without_headers_are_read_in_the_sheets_order_with_a_note():
    found = read("stacks", "Chimney\t20\tSolvent\t10 000\t2000\n")
    assert found.rows == PLANT.stacks
    assert "Stack, Concentration, Measured as" in ENGLISH.text(found.notes[0])


def test_a_fault_in_pasted_cells_counts_rows_as_they_were_pasted():
    [fault] = faults("stacks", "A\t20\tsolvent\t1\t2\nB\t#REF!\tsolvent\t1\t2")
    assert (fault.place.row, fault.place.column) == (2, 2)


def test_an_undecided_decimal_mark_is_asked_for():
    text = "Paint\tkg\t60,000\t\t\t\t50"
    assert faults("products", text)[0].choice is Choice.DECIMAL_MARK
    rows = read("products", text, choices=Choices(decimal_mark=DecimalMark.DOT)).rows
    assert rows == worksheets(products=[PAINT]).products


def test_of_two_years_purchases_the_declarations_own_are_read():
    content = "Product;Purchases 2018 (kg);Purchases 2019 (kg);VOC %\nPaint;7;60000;50"
    assert read("products", content, year=2019).rows == worksheets(products=[PAINT]).products
