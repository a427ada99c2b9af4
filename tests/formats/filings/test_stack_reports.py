"""A laboratory's report: runs side by side, and results that were too low to measure."""

from dataclasses import replace

import pytest

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.stack_readings import stack_readings
from app.domain.balance.worksheets.work import work_out
from app.formats.filings.worksheets import read_worksheet, worksheet_table
from app.formats.tables.choices import IGNORE, Choices
from app.formats.tables.faults import TableError
from app.formats.tables.writer import write_csv
from app.language.catalogue import Language
from app.language.wording import Wording
from tests.support.builders import balance
from tests.support.limits import TOLUENE, judged
from tests.support.messages import said
from tests.support.worksheets import worksheets

GAS = "Reading;Flow (Nm3/h);Hours"


def read(text, sheet="stacks"):
    return read_worksheet(sheets()[sheet], text.encode() if isinstance(text, str) else text, "f")


def o1_kg(rows):
    return work_out(balance(I1=90_000), Worksheets(stacks=rows)).balance.flows_g[Flow.O1] / 1000


@pytest.mark.parametrize(
    "text",
    [
        f"Stack;Run 1;Run 2;Run 3;{GAS}\nBooth;10;20;30;solvent;10000;2000",
        f"Stack;Essai 1 (mg/Nm3);Essai 2 (mg/Nm3);Essai 3 (mg/Nm3);Moyenne;{GAS}\n"
        "Booth;10;20;30;20;solvent;10000;2000",
        f"Stack;Concentration;Concentration (run 1);TVOC run 2;Run 3 concentration;{GAS}\n"
        "Booth;20;10;20;30;solvent;10000;2000",
        "Stack;Concentration (mg/Nm3);;;Flow (Nm3/h);;;Reading;Hours\n"
        ";Run 1;Run 2;Run 3;Run 1;Run 2;Run 3;;\nBooth;10;20;30;20000;5000;10000;solvent;2000",
        "Stack;Booth\nReading;solvent\nParamètre;Essai 1;Essai 2;Essai 3\n"
        "Concentration (mg/Nm3);10;20;30\nFlow (Nm3/h);10000;10000;10000\nHours;2000",
        "Stack;Booth\nReading;solvent\nParameter;Unit;Run 1;Run 2;Run 3\n"
        "Concentration;mg/Nm3;10;20;30\nFlow;Nm3/h;10000;10000;10000\nHours;h;2000",
    ],
    ids=["bare", "with a mean", "named", "two rows", "down the side", "with a column of units"],
)
def test_runs_in_columns_are_averaged(text):
    rows = read(text).rows
    assert [(x.name, x.run[-1], x.concentration_mg_nm3) for x in rows] == [
        ("Booth", "1", 10),
        ("Booth", "2", 20),
        ("Booth", "3", 30),
    ]
    # 0.2 kg an hour on average, for 2,000 hours.
    assert o1_kg(rows) == pytest.approx(400, abs=0.002)


def test_each_stack_has_the_runs_that_were_made_of_it():
    gas = "solvent;10000;2000"
    rows = read(f"Stack;Run 1;Run 2;{GAS}\nA;10;30;{gas}\nB;5;-;{gas}\nC;;;{gas}").rows
    found = [(x.name, x.concentration_mg_nm3) for x in rows]
    assert found == [("A", 10), ("A", 30), ("B", 5), ("C", None)]


def test_each_run_is_in_carbon_where_its_own_header_says_so():
    text = "Stack;Run 1 (mg C/Nm3);Run 2 TOC;Flow (Nm3/h);Hours\nA;10;30;10000;2000"
    assert [row.reading for row in read(text).rows] == ["carbon", "carbon"]


@pytest.mark.parametrize("cell", ["<2", "< 2,0", "≤2", "<LQ (2)", "<2 (LOQ)", "<2 mg/Nm3"])
def test_a_result_below_its_limit_is_half_in_o1_and_whole_against_the_waste_gas_limit(cell):
    found = read(f"Stack;Concentration;{GAS}\nBooth;{cell};solvent;10000;2000")
    assert o1_kg(found.rows) == 20
    assert stack_readings(Worksheets(stacks=found.rows))[0].solvent_mg_nm3 == (2,)
    assert "Half of the limit" in said(found.notes[0])
    exported = write_csv(worksheet_table(sheets()["stacks"], found.rows, Wording(Language("fr"))))
    assert read(b"".join(exported)).rows == found.rows


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [("<2;90", "met"), ("<200;40", "not-judged"), ("<2;250", "not-met")],
)
def test_a_limit_of_detection_decides_no_breach(cells, verdict):
    # Coating with 10 t of solvent is allowed 100 mg C/Nm³.
    rows = read(f"Stack;Run 1;Run 2;{GAS}\nBooth;{cells};carbon;100;2000").rows
    line = balance(I1=10_000, O5=9_000, ied_activity=8), Worksheets(stacks=rows, mix=TOLUENE)
    [assessed] = judged(line)
    [stack] = [x for each in (*assessed.limits, *assessed.standing.unjudged) for x in each.stacks]
    assert stack.verdict == verdict


def test_an_efficiency_on_such_a_result_is_asked_about():
    rows = read(f"Stack;Concentration;{GAS}\nRTO;<2;solvent;10000;2000").rows
    sheets_ = replace(worksheets(abatement=[{"name": "RTO", "efficiency_pct": 99}]), stacks=rows)
    [finding] = work_out(balance(I1=90_000), sheets_).findings
    assert (finding.code, finding.level) == ("outlet-unmeasured", "warning")


def test_an_outlet_below_its_limit_is_read_as_the_limit():
    text = f"name;inlet_mg_nm3;outlet_mg_nm3;{GAS}\nRTO;1002;<2;solvent;10000;2000"
    assert read(text, "abatement").rows[0].outlet_mg_nm3 == 2


@pytest.mark.parametrize(
    "text",
    [
        f"Stack;Concentration;{GAS}\nBooth;<LQ;solvent;10000;2000",
        f"Stack;Concentration;{GAS}\nBooth;2;solvent;<10000;2000",
        f"Stack;Run 1 (kg/h);Run 2 (kg/h);{GAS}\nBooth;2;3;solvent;10000;2000",
        f"Stack;Run 1;Run 1;{GAS}\nBooth;2;3;solvent;10000;2000",
    ],
)
def test_what_gives_no_figure_is_still_refused(text):
    with pytest.raises(TableError):
        read(text)


def test_two_campaigns_of_runs_are_told_apart_by_their_dates():
    lines = (f"A;{day};10;30;solvent;10000;2000" for day in ("12/03/2019", "12/09/2019"))
    rows = read("\n".join((f"Stack;Date;Run 1;Run 2;{GAS}", *lines))).rows
    assert (len(rows), o1_kg(rows)) == (4, 400)


@pytest.mark.parametrize(
    ("first", "second", "is_asked"),
    [
        ("VOC", "NOx", True),
        ("COVT", "Poussières", True),
        ("outlet", "Oxidiser inlet", True),
        ("mg/Nm3", "g/Nm3", True),
        ("ppm", "ppm", True),
        ("COV totaux", "Oxydes d'azote (NOx)", True),
        ("COV totaux", "Poussières totales", True),
        ("Après traitement", "Avant traitement", True),
        ("COV hors CH4", "COV hors CH4", False),
        ("mg/Nm³", "mg/Nm3", False),
        ("VOC", "VOC", False),
        ("yes", "no", False),
    ],
)
def test_an_unknown_column_that_changes_what_a_reading_is_stops_the_file(first, second, is_asked):
    text = f"Stack;Detail;Concentration;{GAS}\n"
    text += f"A;{first};90;solvent;10000;4000\nA;{second};20;solvent;10000;4000"
    if is_asked:
        with pytest.raises(TableError) as refusal:
            read(text)
        assert f"says “{second}”" in said(refusal.value.faults[0].message)
        ignoring = Choices(columns={"detail": IGNORE})
        rows = read_worksheet(sheets()["stacks"], text.encode(), "f", choices=ignoring).rows
    else:
        rows = read(text).rows
    assert o1_kg(rows) == 2_200


def test_a_content_in_grams_a_litre_is_not_read_as_a_percentage():
    with pytest.raises(TableError):
        read("Product;Purchases (kg);Solvent content;Content unit\nPaint;1000;85;g/L", "products")


def test_the_unit_of_a_limit_is_not_that_of_the_readings():
    text = f"Stack;Concentration;{GAS};VLE;Unité VLE\nA;40;solvent;10000;4000;2;kg/h"
    assert o1_kg(read(text).rows) == 1_600


@pytest.mark.parametrize(
    ("header", "cells", "second", "is_asked"),
    [
        ("Autres polluants mesurés", ("NOx", "CO"), "B", False),
        ("Remarks", ("", "NOx within its limit"), "B", False),
        ("Zone", ("Entrée", "Sortie"), "B", False),
        ("Compound", ("Toluene", "Ethanol"), "B", False),
        ("Number of stacks", ("1", "1"), "B", False),
        ("Zone", ("Entrée", "Sortie"), "A", True),
        ("Remarks", ("", "NOx"), "A run 2", True),
        ("Remarks", ("", "Inlet"), "B", True),
        ("Parameter", ("VOC", "NOx"), "B", True),
        ("Compound", ("Toluene", "Ethanol"), "A", True),
        ("Number of stacks", ("1", "3"), "B", True),
    ],
)
def test_a_column_is_asked_about_only_where_it_may_change_a_row(header, cells, second, is_asked):
    text = f"Stack;{header};Concentration;{GAS}\nA;{cells[0]};90;solvent;10000;4000\n"
    text += f"{second};{cells[1]};20;solvent;10000;4000"
    if is_asked:
        with pytest.raises(TableError) as refusal:
            read(text)
        assert refusal.value.faults[0].subject == header
    else:
        assert o1_kg(read(text).rows) == 4_400


@pytest.mark.parametrize("stocks", ["Opening;Closing", "Beginning inventory;Ending inventory"])
def test_stocks_and_returns_are_read_under_their_short_and_long_names(stocks):
    text = f"Product;Unit;Purchases;{stocks};Returned to supplier (kg);Allocation (%)\n"
    [ink] = read(text + "Ink;kg;900;200;100;50;100", "products").rows
    assert (ink.opening_stock, ink.closing_stock, ink.returned) == (200, 100, 50)
    with pytest.raises(TableError) as refusal:
        read(text + "Ink;kg;900;200;100;50;40", "products")
    assert refusal.value.faults[0].subject == "Allocation (%)"


def test_a_row_of_units_may_repeat_those_of_the_headers_and_not_contradict_them():
    text = "Product;Purchases (kg);Solvent content (%)\n;{};%\nInk;900;60"
    [ink] = read(text.format("kg"), "products").rows
    assert (ink.purchased, ink.unit, ink.solvent_pct) == (900, "kg", 60)
    with pytest.raises(TableError):
        read(text.format("t"), "products")


def dated_runs(*cells):
    lines = (f"A;{each};solvent;10000;4000" for each in cells)
    text = "\n".join((f"Stack;Date;Run;Concentration;{GAS}", *lines))
    return read_worksheet(sheets()["stacks"], text.encode(), "f", year=2019).rows


def test_a_report_may_give_each_run_both_a_number_and_a_date():
    rows = dated_runs("2019-05-02;1;20", "2019-05-02;2;40", ";Max;40")
    assert ([row.run for row in rows], o1_kg(rows)) == (["1", "2", "Max"], 1_200)


@pytest.mark.parametrize("second", ["2018-05-02;1;40", "Limit;;75"])
def test_a_date_beside_the_runs_still_tells_of_a_row_that_may_not_count(second):
    with pytest.raises(TableError) as refusal:
        dated_runs("2019-05-02;1;20", second)
    assert "may not count" in said(refusal.value.faults[0].message)


def test_each_stack_may_have_its_own_substance_and_a_dust_filter():
    stacks = ("A;Toluene;Dust filter", "B;Ethanol;none")
    lines = (f"{x};{run};solvent;10000;4000" for x in stacks for run in ("1;20", "2;40"))
    text = "\n".join((f"Stack;Substance;Abatement;Run;Concentration;{GAS}", *lines))
    assert o1_kg(read(text).rows) == 2_400
