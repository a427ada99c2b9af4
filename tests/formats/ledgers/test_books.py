"""Exports of other accounts systems."""

from datetime import date
from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.ledgers.catalogue import code_key
from app.domain.ledgers.ledger import Book, LineDoubt
from app.domain.ledgers.units import PackSize
from app.formats.ledgers import facts
from app.formats.ledgers.books import read_book
from app.formats.ledgers.dates import Calendar, read_day
from app.formats.ledgers.product_list import product_list_table, read_product_list
from app.formats.tables.choices import Choices
from app.formats.tables.faults import TableError
from app.formats.tables.writer import write_csv, write_xlsx
from app.language.catalogue import Language
from app.language.wording import Wording
from tests.support.messages import said

HEAD = "Date,Item,Description,Qty,Unit\n"


def read(text, book=Book.PURCHASES):
    ledger = read_book(book, text.encode(), "export.csv", year=2025)
    return [(x.role, x.quantity, *(word.doubt for word in x.words)) for x in ledger.items]


@pytest.mark.parametrize(
    "text",
    [
        "Buchungsdatum;Artikelnummer;Bezeichnung;Menge;ME;Betrag\n"
        "14.01.2025;7;Lack;1.200;KG;9.000,50\n02.02.25;7;Lack;-200;KG;-1.500,00\n",
        "Date comptable;Référence;Désignation;Qté;Unité;Nature\n"
        "14 janv. 2025;7;Laque;1 200;kg;Facture\n2025-02-02 10:30;7;Laque;200;kg;Retour\n",
        "Invoice date,SKU,Product,Quantity,UOM,Net amount\n"
        '1/14/2025,7,Paint,1200,lb,"$9,000.00"\n20250202,7,Paint,-200,lb,($150.00)\n',
        HEAD + "45671,7,Paint,1200,kg\n2-Feb-25,7,Paint,200-,kg\n",
    ],
)
def test_other_languages_and_date_forms_are_read(text):
    assert read(text) == [("counted", 1200), ("returned", 200)]


@pytest.mark.parametrize(
    "total",
    [",7,Paint,30,kg", ",,,30,", "Total,,,30,kg", "2025-12-31,7,Total Paint,30,kg", ",,Summe,99,"],
)
def test_a_total_is_not_a_line(total):
    lines = "2025-01-01,7,Paint,10,kg\n2025-01-02,7,Paint,20,kg\n"
    assert read(f"{HEAD}{lines}{total}\n") == [("counted", 30)]


def test_a_delivery_that_equals_the_sum_so_far_and_a_product_called_total_are_lines():
    lines = "2025-01-01,7,Paint,10,kg\n2025-01-02,7,Paint,10,kg\n2025-01-03,7,Paint,20,kg\n"
    oil = "2025-01-04,8,Total Spirdane,5,L\n"
    assert read(HEAD + lines + oil) == [("counted", 40), ("counted", 5)]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Item,Qty,Unit\n7,10,kg\n", LineDoubt.UNDATED),
        ("Date,Item,Qty,Unit,Value\n2025-01-01,7,10,kg,-50\n", LineDoubt.CREDIT),
        ("Date,Item,Qty,Unit,Movement type\n2025-01-01,7,-10,kg,261\n", LineDoubt.TYPE),
        ("Date,Item,Qty,Unit,Plant\n2025-01-01,7,1,kg,A\n2025-01-01,7,5,kg,B\n", LineDoubt.PLANT),
        (HEAD + "2025-01-01,7,Paint,,kg\n", LineDoubt.NO_QUANTITY),
    ],
)
def test_a_line_that_could_count_in_two_ways_is_a_question(text, doubt):
    assert {item[2] for item in read(text)} == {doubt}


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("2024-01-01,7,Paint,10,kg\n", "No line is of"),
        ("2025-01-01,7,Paint,10,kg\n,7,Paint,4,kg\n", "has no date"),
        ("14/01,7,Paint,10,kg\n", "is not a date"),
        ("2025-01-01,7,Paint,10,kg\n2025-01-02,,,4,kg\n", "names no product"),
    ],
)
def test_a_line_that_cannot_be_placed_stops_the_file(lines, words):
    with pytest.raises(TableError) as refusal:
        read(HEAD + lines)
    assert words in refusal.value.faults[0].problem.text


def test_a_count_is_placed_by_its_date_only_at_the_turn_of_the_year():
    counts = "31/12/2024,7,,1,kg\n12/31/2025,7,,2,kg\n01/06/2025,7,,3,kg\n"
    expected = [("opening", 1), ("closing", 2), ("counted", 3, LineDoubt.COUNT_DATE)]
    assert read(HEAD + counts, Book.STOCKS) == expected


def test_a_stock_column_is_known_by_its_date_and_one_that_is_not_is_a_question():
    dated = "Item,Unit,Stock 31/12/2024,Stock au 31.12.2025\n7,L,1,2\n"
    assert read(dated, Book.STOCKS) == [("opening", 1), ("closing", 2)]
    unclear = "Item,Unit,Opening stock,Stock\n7,L,1,2\n"
    assert read(unclear, Book.STOCKS) == [("opening", 1), ("counted", 2, LineDoubt.COUNT_DATE)]


@pytest.mark.parametrize(
    ("header", "read_as"),
    [
        ("Stock au 01/01/2025", ("opening", 1)),
        ("Bestand zum 31.12.24 (kg)", ("opening", 1)),
        ("2025-01-01", ("opening", 1)),
        ("Stock as at 1 Jan 2026", ("closing", 1)),
        ("Stock (12/31/2025)", ("closing", 1)),
        ("Stock 30/06/2025", ("counted", 1, LineDoubt.COUNT_DATE)),
        ("Stock 01/01/2024", ("counted", 1, LineDoubt.COUNT_DATE)),
    ],
)
def test_the_day_in_a_stocks_header_counts_and_not_only_its_year(header, read_as):
    assert read(f"Item,Unit,{header}\n7,kg,1\n", Book.STOCKS) == [read_as]


@pytest.mark.parametrize(
    "text",
    [
        "Buch.dat.;Materialbeleg;BwA;Material;Menge in ErfassME;EME;Betrag Hauswähr\n"
        "14.01.2025;5002;101;471;1.200;KG;21.600,00\n",
        "Belegdatum;Artikel;Menge;ME\n3. März 2025;7;1200;kg\n3. März 2024;7;0;kg\n",
        "Belegdatum;Buchungsdatum;Artikel;Menge;ME\n30.12.2024;02.01.2025;7;1200;kg\n",
        "Date;Article;Nb colis;Poids net (kg)\n15/03/2025;7;48;1200\n",
        "Date;Article;Qté;Unité;Poids net (kg)\n15/03/2025;7;1200;L;1500\n",
    ],
)
def test_a_second_best_header_is_used_only_where_the_best_is_missing(text):
    assert read(text)[0] == ("counted", 1200)


def test_a_lines_own_pack_size_counts_where_the_line_counts_such_packs():
    packs = ("EA,25 kg", "EA,5 kg", "kg,25 kg", "box,5 L", "box,box of 20 L", "DR,5 L", "EA,25")
    text = "Date,Item,Qty,Unit,Pack size\n" + "".join(
        f"2025-01-01,P{number},7,{pack}\n" for number, pack in enumerate(packs)
    )
    items = read_book(Book.PURCHASES, text.encode(), "export.csv", year=2025).items
    assert [x.size and x.size.amount for x in items] == [25, 5, None, None, 20, None, None]


def listed(text):
    return read_product_list(text.encode(), "list.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Name,VOC (g/L),Density,Solids (%)\nPaint,4.2E+02,1.25E+00,6.0E+01\n",
        "Code,Name,VOC,Density,Solids\n,,g/L,kg/L,%\nA,Paint,420,1.25,60\n",
        "Code,Name,VOC,Density,Solids\n,,[g/L],[kg/m3],[%]\nA,Paint,420,1250,60\n",
        "Name,VOC (g/L),Density (kg/L),Solids (%)\n-,g/L,-,%\nPaint,420,1.25,60\n",
        "Name,VOC (g/L),Density (kg/m³),Solids (%),Solids (% vol)\nPaint,420,1250,60,45\n",
        "Nom;COV (g/l);Densité;Extrait sec (%)\nPaint;max. 420;1,25 g/cm3;env. 60\n",
        "Bezeichnung;VOC (g/l);Dichte;Festkörper [%]\nPaint;ca. 420;1,2 - 1,3;~60\n",
    ],
)
def test_a_data_sheets_figures_are_read_as_it_writes_them(text):
    [paint] = listed(text).materials
    read_as = (paint.solvent_g_l.high, paint.density_kg_l, paint.solids_pct.low)
    assert read_as == (420, Decimal("1.25"), 60)


def test_a_share_by_volume_or_less_water_is_not_taken_for_the_content():
    text = "Name,Density,Solids (% by volume),VOC (% v/v),VOC (g/L less water)\nPaint,1,45,55,300\n"
    [paint] = listed(text).materials
    assert (paint.solids_pct, paint.has_content) == (None, False)


def test_a_unit_under_a_header_that_names_another_is_not_read_as_the_headers():
    [paint] = listed("Name,VOC (%),Solids (%)\n,g/L,%\nPaint,42,50\n").materials
    assert (paint.solvent_pct, paint.solids_pct.low) == (None, 50)


def test_a_code_that_a_spreadsheet_rounded_is_still_refused():
    with pytest.raises(TableError):
        listed("Code,Name\n1.25E+11,Paint\n")


def test_the_order_of_a_data_sheets_date_is_learnt_from_the_others_or_left_blank():
    read_list = listed("Name,SDS date\nA,12/03/2023\nB,25/04/2024\nC,mars 2024\n")
    days = [date(2023, 3, 12), date(2024, 4, 25), None]
    assert [x.sheet_date for x in read_list.materials] == days
    assert read_list.notes[-1].params["text"] == "mars 2024"
    assert listed("Name,SDS date\nA,12/03/2023\n").materials[0].sheet_date is None


@pytest.mark.parametrize(
    ("text", "packs"),
    [
        ("Seau de 25 kg", [("Seau", 25)]),
        ("KAR = 6 x 2,5 l", [("KAR", 15)]),
        ("4 x 5 L", [("", 20), ("", 5)]),
    ],
)
def test_a_pack_is_read_with_its_name_and_a_box_with_no_name_keeps_both_sizes(text, packs):
    assert [(x.unit, x.size.amount) for x in facts.read_packs(text)] == packs


def test_a_code_is_the_same_however_a_system_formats_its_number():
    assert {code_key(x) for x in ("000100231", "100 231", "100,231", "100231.0")} == {"100231"}
    assert code_key("100.231") != code_key("100231")


def test_a_year_of_two_digits_is_found_at_either_end():
    days = ["25-01-14", "25-03-02", "24-12-25"]
    assert [Calendar(days, 2025).year_of(day) for day in days] == [2025, 2025, 2024]


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [("35-45", 35, 45), (">= 25 - < 50 %", 25, 50), ("<5", 0, 5), ("10 à 12,5", 10, 12.5)],
)
def test_a_range_is_read_as_data_sheets_write_it(text, low, high):
    span = facts.read_pct(text)
    assert (span.low, span.high) == (low, high)


@pytest.mark.parametrize(
    ("read_fact", "text"),
    [
        (facts.read_pct, "> 50"),
        (facts.read_pct, "45-35"),
        (facts.read_pct, "140"),
        (facts.read_g_l, "1,200"),
        (facts.read_density, "1250"),
        (facts.read_density, "< 1"),
        (facts.read_packs, "55 gal"),
        (read_day, "03/04/2025"),
    ],
)
def test_a_fact_with_two_meanings_or_none_is_refused(read_fact, text):
    with pytest.raises(InputError):
        read_fact(text)


@pytest.mark.parametrize("language", Language)
@pytest.mark.parametrize("write", [lambda x: b"".join(write_csv(x)), lambda x: write_xlsx([x])])
def test_a_product_list_comes_back_from_its_export(language, write):
    text = (
        "Code,Name,VOC (%),Density (kg/L),Pack,Composition,SDS date\n"
        '007,=Paint,35-45,1.255,"DR = 200 L; 3.7850 L","2-butoxyethanol 1-5 % H302",31.03.2025\n'
    )
    [paint] = read_product_list(text.encode(), "list.csv").materials
    assert (paint.density_kg_l, paint.sheet_date) == (Decimal("1.255"), date(2025, 3, 31))
    assert (paint.packs[0].size, paint.composition[0].name) == (
        PackSize(200, "L"),
        "2-butoxyethanol",
    )
    exported = write(product_list_table([paint], Wording(language)))
    assert read_product_list(exported, "list").materials == (paint,)


@pytest.mark.parametrize(
    ("header", "nothing", "something"),
    [("Cancelled", "no", "yes"), ("Storno", "", "X"), ("Quantity returned", "0.00", "2")],
)
def test_a_column_that_takes_a_delivery_back_is_asked_about(header, nothing, something):
    line = "2025-03-01,7,Paint,10,kg,"
    text = f"Date,Item,Description,Quantity delivered,Unit,{header}\n" + f"{line}{nothing}\n" * 300
    assert read(text) == [("counted", 3_000)]
    with pytest.raises(TableError):
        read(text + line + something)


def test_the_invoices_of_a_product_with_receipts_in_the_year_are_a_question():
    text = "Date,Item,Qty,Unit,Type\n2025-03-13,A,1000,kg,Goods receipt\n"
    text += "2025-03-20,A,900,kg,Invoice\n2024-12-20,B,70,kg,GR\n2025-03-20,B,50,kg,Invoice\n"
    asked = ("counted", 900, LineDoubt.INVOICED)
    assert read(text) == [("counted", 1000), asked, ("left-out", 70), ("counted", 50)]


def test_a_content_with_no_unit_in_its_header_takes_that_of_its_cells_or_is_a_question():
    assert listed("Name,VOC content\nInk,55 %").materials[0].solvent_pct.high == 55
    assert listed("Nom;Teneur en COV\nEncre;85 g/l").materials[0].solvent_g_l.high == 85
    assert listed("Name,VOC (%),VOC\nInk,55,600").materials[0].solvent_g_l is None
    assert listed("Name,Solvent\nInk,ethanol").materials[0].solvent_pct is None
    with pytest.raises(TableError) as refusal:
        listed("Name,VOC content\nInk,55")
    assert "in % or in g/L" in said(refusal.value.faults[0].message)


def test_a_line_that_is_there_twice_is_a_question():
    line = "2025-03-23,A,1013,kg,{}\n"
    text = "Date,Item,Qty,Unit,Invoice\n" + "".join(map(line.format, ("F1", "F2", "F2", "", "")))
    assert read(text) == [("counted", 4 * 1013), ("counted", 1013, LineDoubt.REPEATED)]


@pytest.mark.parametrize("header", ["Delivery date", "GR date"])
def test_a_delivery_is_of_the_year_in_which_it_came_whenever_it_was_billed(header):
    text = f"Invoice date,{header},Item,Qty,Unit,Damaged\n2026-01-10,2025-12-19,A,10,kg,\n"
    text += "2025-01-10,2024-12-19,A,7,kg,2\n"
    assert read(text) == [("counted", 10), ("left-out", 7)]


def test_a_supplier_or_a_product_called_total_may_deliver_the_same_again():
    lines = (f"2025-01-0{day},8,Total Spirdane,{kg},kg,TOTAL\n" for day, kg in enumerate("448", 1))
    assert read(f"{HEAD.strip()},Supplier\n{''.join(lines)}") == [("counted", 16)]


def test_subtotals_with_no_word_are_found_whatever_their_sign_and_are_listed():
    text = HEAD + "2025-01-01,7,Paint,10,kg\n2025-01-02,7,Paint,30-,kg\n,7,Paint,20-,kg\n"
    text += "2025-01-03,8,Ink,5,kg\n,8,Ink,5,kg\n*,,,99,kg\n"
    assert read(text) == [("counted", 10), ("returned", 30), ("counted", 5)]
    reports = []
    choices = Choices(witness=reports.append)
    read_book(Book.PURCHASES, text.encode(), "f", year=2025, choices=choices)
    assert [row.place.row for row in reports[-1].rows] == [4, 6, 7]


def months(first, count):
    """The 15th of each, from a month of 2024 on."""
    return [date(2024 + n // 12, n % 12 + 1, 15) for n in range(first - 1, first - 1 + count)]


@pytest.mark.parametrize("written", ["%Y-%m-%d", "%d/%m/%y", "%m/%d/%Y", "%d-%b-%y", "%Y%m"])
@pytest.mark.parametrize(
    ("days", "span"),
    [
        (months(4, 12), "2025-01-01 – 2025-03-15"),
        (months(22, 12), "2025-10-15 – 2025-12-31"),
        ([date(2025, n, d) for n in range(1, 10) for d in (1, 8, 15, 22)], "2025-01-"),
        (months(13, 12), None),
        (months(14, 9), None),
        (months(13, 3), None),
        (months(4, 24), None),
    ],
)
def test_a_file_that_covers_part_of_the_year_is_a_question(days, span, written):
    if span == "2025-01-" and written == "%Y%m":
        span = None  # Nine months, of which three more are too few to tell.
    text = HEAD + "".join(f"{day:{written}},7,Paint,{100 + day.day},kg\n" for day in days)

    ledger = read_book(Book.PURCHASES, text.encode(), "export.csv", year=2025)

    asked = [word.text for x in ledger.items for word in x.words]
    assert [x[: len(span or "")] for x in asked] == ([span] if span else [])


@pytest.mark.parametrize(
    ("line", "count"),
    [("400,t,5600", 1), ("0.4,kg,5600", 1), ("0.4,t,5600", 0), ("1,kg,0", 0), ("2,drum,5600", 0)],
)
def test_a_line_whose_price_shows_a_slip_of_unit_gets_a_note(line, count):
    lines = "".join(f"2025-03-01,7,Paint,{x}\n" for x in ("400,kg,5600", line, "300,kg,4500"))
    content = f"{HEAD.strip()},Value\n{lines}".encode()
    notes = map(said, read_book(Book.PURCHASES, content, "f", year=2025).notes)
    assert sum("row 3: For its quantity" in each for each in notes) == count


@pytest.mark.parametrize("status", ["Awaiting Payment", "Unpaid", "Overdue"])
def test_a_bill_that_is_not_yet_paid_counts(status):
    line = "2025-12-14,7,Paint,200,kg"
    assert read(f"{HEAD.strip()},Status\n{line},{status}") == read(HEAD + line)
