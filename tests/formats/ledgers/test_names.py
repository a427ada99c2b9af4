"""What a line's name says, beside the code that finds its product."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.ledgers.catalogue import ProductList
from app.domain.ledgers.ledger import Book, LineRole
from app.domain.ledgers.matching import with_pack
from app.domain.ledgers.materials import Material, Span, Stream
from app.domain.ledgers.tally import tally
from app.domain.ledgers.units import PackSize
from app.formats.ledgers.books import read_book
from app.formats.ledgers.facts import read_packs
from app.formats.tables.faults import TableError


def primer(packs=""):
    return Material(
        name="Primer",
        codes=("7",),
        solvent_g_l=Span.at(Decimal(500)),
        density_kg_l=Decimal("1.25"),
        packs=read_packs(packs) if packs else (),
    )


def tallied(material, *lines, answers=None):
    text = "Date,Item,Description,Qty,Unit\n" + "".join(f"2025-03-01,7,{x}\n" for x in lines)
    items = read_book(Book.PURCHASES, text.encode(), "f", year=2025).items
    catalogue = ProductList({1: material})
    return tally(Stream.PRODUCTS, {1: items}, catalogue, answers=answers or {}, year=2025)


@pytest.mark.parametrize(
    ("packs", "line", "litres"),
    [
        ("20 L", "Primer RAL 7035 20L,10,can", 200),
        ("20 L", "Primer 25 kg,10,can", 200),
        ("20 L", "Primer 2K 420 g/L,10,can", 200),
        ("20 L", "Primer 4 x 5 L,10,EA", 200),
        ("20 L", "Primer 5 L x 4,10,EA", 200),
        ("box = 4 x 5 L", "Primer 5 L,10,box", 200),
        ("20 L", "Primer 5 L,10,L", 10),
        ("can = 20 L; 5 L", "Primer 5 L,10,can", 50),
        ("20 L", "Primer in returnable can,10,can", 200),
        ("20 L", "Primer for non-return valves,10,can", 200),
        ("20 L", "Primer clapet anti-retour,10,can", 200),
        ("20 L", "Primer (credit card),10,can", 200),
    ],
)
def test_a_name_that_agrees_with_the_list_is_no_question(packs, line, litres):
    result = tallied(primer(packs), line)
    assert (result.questions, result.rows[0].row.purchased) == ([], litres)


@pytest.mark.parametrize(
    ("packs", "lines", "sizes", "litres"),
    [
        ("20 L", ["Primer 5 L,10,can"], [5], 50),
        ("20 L", ["Primer 5 L,10,can"], [20], 200),
        ("can = 20 L", ["Primer 5L,10,can", "Primer 20L,3,can"], [5], 110),
        ("20 L", ["Primer 5L,10,can", "Primer 20L,3,can"], [5], 110),
        ("", ["Primer 5L,10,can", "Primer 20L,3,can"], [5, 20], 110),
    ],
)
def test_another_size_in_a_name_is_asked_about_once(packs, lines, sizes, litres):
    material = primer(packs)
    for question, size in zip(tallied(material, *lines).questions, sizes, strict=True):
        material = with_pack(material, question.items[0], PackSize(Decimal(size), "L"))
    result = tallied(material, *lines)
    assert (result.questions, result.rows[0].row.purchased) == ([], litres)


@pytest.mark.parametrize("name", ["RETURN Primer", "Primer (returned)", "Avoir Primer"])
def test_a_line_named_as_a_return_is_a_question_unless_it_is_negative(name):
    lines = "Primer,1000,L", f"{name},400,L"
    [question] = tallied(primer(), *lines).questions
    [only] = tallied(primer(), *lines, answers={question.subject: LineRole.RETURNED}).rows
    assert (only.row.purchased, only.row.returned) == (1000, 400)
    assert not tallied(primer(), lines[0], f"{name},-400,L").questions


def read(text):
    return read_book(Book.PURCHASES, text.encode(), "f", year=2025).items


@pytest.mark.parametrize(
    ("name", "spellings", "counted"),
    [
        ("Gun wash", (), []),
        ("Gun wash", ("Gun wash (7)",), [("Gun wash", 10)]),
        ("Apprêt gris", (), [("Primer", 10)]),
    ],
)
def test_one_products_code_with_anothers_name_is_asked_about_once(name, spellings, counted):
    wash = replace(primer(), name="Gun wash", codes=("8",), spellings=spellings)
    items = read(f"Date,Item,Description,Qty,Unit\n2025-03-01,7,{name},10,L\n")
    catalogue = ProductList({1: primer(), 2: wash})
    result = tally(Stream.PRODUCTS, {1: items}, catalogue, answers={}, year=2025)
    assert [(x.row.name, x.row.purchased) for x in result.rows] == counted
    assert len(result.questions) == (not counted)


def test_a_remark_that_sends_a_purchase_back_is_a_question():
    start = "Date,Description,Qty,Unit,Type,Comment\n2025-03-01,Primer,"
    with pytest.raises(TableError):
        read(start + "400,L,,Returned to supplier")
    assert read(start + "-400,L,,Returned to supplier")[0].role is LineRole.RETURNED
    assert read(start + "400,L,Return,Returned to supplier")[0].role is LineRole.RETURNED
    assert read(start + "400,L,,Empty drums returned to supplier")[0].role is LineRole.COUNTED


@pytest.mark.parametrize(
    ("headers", "types"),
    [
        (
            "Description,Qty,Unit of Measure Code,Entry Type,Document Type",
            "Purchase,Purchase Receipt",
        ),
        ("Product/Service,Qty,Unit,Transaction Type,Memo/Description", "Bill,March order"),
        ("Materialkurztext,Menge,Basismengeneinheit,Bewegungsart,Charge", "101,24A1"),
    ],
)
def test_standard_exports_are_read_with_no_question(headers, types):
    [item] = read(f"Date,{headers}\n2025-03-01,Primer,400,L,{types}\n")
    assert (item.name, item.quantity, item.unit, item.words) == ("Primer", 400, "L", ())
