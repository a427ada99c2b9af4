from decimal import Decimal

import pytest

from app.domain.errors import InputError
from app.domain.reference.units import parse_unit
from app.formats.inventory.pasted_block import Direction, Start
from app.formats.inventory.pasted_statistics import Known, Paste, read_pasted
from app.formats.numbers import DecimalMark
from app.formats.tables.faults import Choice, TableError
from tests.support.inventories import statistic

KNOWN = Known(units={"ink": "t", "glue": "t"}, labels=[("Encre vendue", "ink")])
FROM_INK = {"series": ["ink", "glue"], "year": 2017}
BOTH = {
    ("ink", 2017): "10 t",
    ("ink", 2019): "0 t",
    ("glue", 2017): "1250.5 t",
    ("glue", 2018): "7 t",
}


def pasted(text, known=KNOWN, *, decimal_mark=None, unit="", **start):
    text = text.replace("|", "\t").replace("/", "\r\n") + "\r\n"
    paste = Paste(
        text=text, name="cells", start=Start(**start), unit=unit, decimal_mark=decimal_mark
    )
    return read_pasted(paste, known)


def figures(*given, **named):
    return {(x.series, x.year): f"{x.value} {x.unit}" for x in pasted(*given, **named).places}


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("series|unit|2017|2018|2019/ink|t|10||0/glue|t|1 250,5|7|", {}),
        ("|2017|2018|2019/Encre vendue|10|-|0//Glue (t)|1,250.5|7", {}),
        ("||2019|2018|2017/ink|t|0|:|10/glue|t|n.a.|7|1'250.5", {}),
        ("Année|ink|glue/2017|10|1.250,5/2018||7/2019|0|", {}),
        ("year|ink|glue/unit|t|t/2017|10|1250.5/2018||7 e/2019|0|", {}),
        ("Sales of 2020 edition//|2017|2018|2019/ink|10||0/glue|1250,5|7|", {}),
        ("year;ink;glue/2017;10;1250,5/2018;;7/2019;0;", {}),
        ("year,ink,glue/2017,10,1250.5/2018,,7/2019,0,", {}),
        ("2017|2018|2019/10||0/1250,5|7|", FROM_INK),
        ("ink|10||0/glue|1250,5|7|", {"year": 2017}),
        ("ink|t|10||0/glue|t|1250,5|7|", {"year": 2017}),
        ("ink|glue/10|1250,5/|7/0|", {"year": 2017}),
        ("10||0/1250,5|7|", FROM_INK | {"direction": Direction.ACROSS}),
        ("10|1250,5/|7/0|", FROM_INK | {"direction": Direction.DOWN}),
        ("year|series|value|unit/2017|ink|10|t/2019|ink|0|t/2017|glue|1250,5|t/2018|glue|7|t", {}),
    ],
)
def test_every_layout_gives_the_same_figures(text, start):
    assert figures(text, **start) == BOTH


@pytest.mark.parametrize("text", ["/5//6,5", "|5||6,5"])
def test_blanks_before_and_between_bare_figures_keep_their_years(text):
    assert figures(text, **FROM_INK) == {("ink", 2018): "5 t", ("ink", 2020): "6.5 t"}


def test_a_named_series_that_equals_the_sum_of_others_is_no_total():
    read = figures("|2017|2018|2019/ink|11|22|33/wax|12|23|34/glue|23|45|67", unit="t")
    assert (len(read), read["glue", 2019]) == (9, "67 t")


@pytest.mark.parametrize(
    "text",
    [
        "t|2017|2018/ink|1|2/glue|3|4/Total|4|6",
        "|2017|2018/ink|1|2/glue|3|4/|4|6",
        "year|ink|glue/2017|1|3/2018|2|4/Total|3|7",
        "|2017|2018|Total/ink|1|2|3/glue|3|4|7",
    ],
)
def test_a_total_is_left_out_and_named(text):
    assert sorted(figures(text).values()) == ["1 t", "2 t", "3 t", "4 t"]
    assert any("is a total" in note.text for note in pasted(text).notes)


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("2017|2018|2019/10|11|12/5|6|7/15|17|19", {}),
        ("2017|2018|2019/1 500,3|17|19/1 000,1|11|12/500,1|6|7", {}),
        ("10|11|12|33", {"year": 2017}),
        ("ink|10|11|12|33/glue|1|1|1|3", {"year": 2017}),
    ],
)
def test_a_total_is_never_placed_as_the_next_series_or_year(text, start):
    with pytest.raises(InputError) as refusal:
        pasted(text, series=["ink", "glue", "wax"], unit="t", **start)
    assert "is the sum of the others" in refusal.value.message.text


def test_three_years_may_add_up_by_chance():
    assert figures("10|20|30", **FROM_INK)["ink", 2019] == "30 t"


@pytest.mark.parametrize(
    ("text", "start"),
    [("|2017|2018|2019|2020|2021/ink|NE|NO|5|C|..", {}), ("NE|NO|5|IE", FROM_INK)],
)
def test_notation_keys_keep_their_years_and_only_not_occurring_is_zero(text, start):
    assert figures(text, **start) == {("ink", 2018): "0 t", ("ink", 2019): "5 t"}


def test_years_that_are_out_of_line_are_said_to_be():
    with pytest.raises(InputError) as refusal:
        pasted("2017|2018|2019/ink|1|2|3")
    assert "out of line" in refusal.value.message.text


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Sales (kt)|2019/ink|5", "kt"),
        ("in kg|2019/ink|5", "kg"),
        ("Sales (kt)|2019/ink (kg)|5", "kg"),
        ("Sales, kt/year|ink/2019|5", "kt"),
        ("|2019/ink|5 kt", "kt"),
        ("|2019/ink|5/Unit: kt", "kt"),
        ("year|ink/2019|5/Unité : kt", "kt"),
        ("Sales in kt/|2019/ink|5", "kt"),
        ("|2019/Encre vendue, kt|5", "kt"),
        ("|2019/Encre vendue¹ (kt)|5", "kt"),
        ("|2019/ink (1)|5/glue (kt)|/(1) Provisional/Source: a survey (2021)", "t"),
    ],
)
def test_a_unit_in_the_corner_or_the_cell_beats_that_of_the_grid(text, unit):
    assert figures(text) == {("ink", 2019): f"5 {unit}"}


@pytest.mark.parametrize(
    ("text", "start", "field"),
    [
        (" | ", {}, "pasted"),
        ("5|6", {"series": ["ink"]}, "first_year"),
        ("5|6", {"year": 2017}, "first_series"),
        ("5|6/7|8", FROM_INK, "direction"),
        ("5|6/7|8/9|1", FROM_INK | {"direction": Direction.ACROSS}, "first_series"),
        ("2000|2010/7|8", FROM_INK, "has_years"),
        ("5|6", FROM_INK | {"has_years": True}, "has_years"),
        ("|2017|2017/ink|1|2", {}, "pasted"),
        ("|2016|2017|2O18|2019/ink|1|2|3|4", FROM_INK, "pasted"),
        ("|2017|change/ink|1|2", {}, "pasted"),
        ("|2017|2018/ink|1|2/|3|4", {}, "pasted"),
        ("|2017/ink (bottles of it)|1", {}, "pasted"),
        ("Sales in thousands of pots|2017/ink|1", {}, "pasted"),
        ("Sales (lots)|2017/ink|1", {}, "pasted"),
        ("|unit|2017/ink (kt)|t|1", {}, "pasted"),
        ("|2017/ink (1)|1/(1) In thousands of tonnes", {}, "pasted"),
        ("|2017/ink|1/In kg/glue|2", {}, "pasted"),
        ("|2017|2018|kt/ink|1|2", {}, "pasted"),
        ("year|ink/2017|1/All figures are in kt.", {}, "pasted"),
        ("|2017/ink|1/Unit: barrels", {}, "pasted"),
        ("Sales Gg|2017/ink|1", {}, "pasted"),
        ("Thousands (t)|2017/ink|1", {}, "pasted"),
    ],
)
def test_what_could_be_misplaced_is_asked(text, start, field):
    with pytest.raises(InputError) as refusal:
        pasted(text, **start)
    assert refusal.value.field == field


def test_figures_that_look_like_years_can_be_declared_figures():
    read = figures("2000|2010/7|8", has_years=False, direction=Direction.ACROSS, **FROM_INK)
    assert read["ink", 2018] == "2010 t"


def test_a_number_that_reads_two_ways_is_a_question():
    with pytest.raises(TableError) as refusal:
        pasted("|2019/ink|1,250")
    assert refusal.value.choices == {Choice.DECIMAL_MARK}
    assert figures("|2019/ink|1,250", decimal_mark=DecimalMark.DOT) == {("ink", 2019): "1250 t"}


@pytest.mark.parametrize("bad", ["lots", "#REF!", "-4", "2,5"])
def test_a_fault_names_the_cell_as_it_was_pasted(bad):
    with pytest.raises(TableError) as refusal:
        pasted(f"year|ink|glue/2017|1.5|2.5/2018|3.5|{bad}")
    assert [tuple(x.place)[1:] for x in refusal.value.faults] == [(3, 3, "glue, 2018")]


def test_a_replaced_figure_keeps_its_uncertainty_and_two_stored_units_are_asked_about():
    ink = {2019: statistic("ink", 1, uncertainty_pct=5)}
    (read,) = pasted("|2019/ink|2", Known(stored={"ink": ink}, units={"ink": "t"})).places
    assert (read.value, read.uncertainty_pct) == (2, Decimal(5))
    ink[2018] = statistic("ink", 1, "kt", year=2018)
    with pytest.raises(TableError):
        pasted("|2019/ink|2", Known(stored={"ink": ink}, units={"ink": "t"}))


@pytest.mark.parametrize("corner", ["'000 t", "000s tonnes", "x 1000 t", "Sales, 10³ t", "1000 t"])
def test_thousands_in_the_corner_scale_the_figures(corner):
    read = pasted(f"{corner}|2018|2019/ink|5|6").places
    assert [(x.value, parse_unit(x.unit).size) for x in read] == [(5, 10**9), (6, 10**9)]


@pytest.mark.parametrize("corner", ["THS_T", "000s", "10,000 t", "Mio. t"])
def test_a_scale_in_the_corner_that_is_not_known_is_named(corner):
    with pytest.raises(InputError, match="is not known"):
        pasted(f"{corner}|2018|2019/ink|5|6")


def test_thousands_are_spelt_out_so_as_not_to_read_as_digits():
    assert figures("'000 t|2018|2019/ink|5.1|") == {("ink", 2018): "5.1 thousand t"}
