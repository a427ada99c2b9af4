"""Figures for part of a year are named, and those of a seasonal plant are not."""

import pytest

from app.domain.balance.worksheets.sheets import sheets
from app.formats.filings.balance_asides import cautions
from app.formats.filings.balances import read_balances
from app.formats.filings.worksheets import read_worksheet
from app.language.wording import ENGLISH


def said(header, cell, title=""):
    rows = f"A;2025;060108;t;9{';' * (header.count(';') + 1)}\nB;2025;060108;t;4;{cell}"
    content = f"{title}facility_id;year;snap;unit;I1;{header}\n{rows}"
    return " ".join(map(ENGLISH.text, cautions(read_balances(content.encode(), "f"))))


@pytest.mark.parametrize(
    "column",
    [
        *("Period=Jan-Jun", "Période=janvier à septembre", "Zeitraum=Juli bis Dezember 2025"),
        *("Period=H1", "Quarter=Q1-Q3", "Période=1er semestre", "Period=March", "Period=6 months"),
        *("Period=01/01/2025 - 30/06/2025", "From;To=01/01/2025;30/06/2025", "Months covered=6"),
        *("Basis=per month", "Basis=monthly", "Remarks=Jan to Sep only", "Status=YTD"),
        *("Status=Budget", "Remarks=figures in litres", "Période=février-août"),
        "Notes=Jan-Jun only as the audit is late",
    ],
)
def test_a_row_that_is_not_a_whole_years_masses_is_named(column):
    assert "in row 3, and is not read" in said(*column.split("="))


@pytest.mark.parametrize(
    "column",
    [
        *("Period=Jan-Dec", "Period=2025", "Period=Q1-Q4", "Period=Apr 2024 - Mar 2025"),
        *("Period=01/01/2025 - 31/12/2025", "From;To=01/01/2025;31/12/2025", "Period=12 months"),
        *("Operating season=Aug-Nov", "Shutdown=July-August", "Hall=H1", "Contact=Jan Mayer"),
        *("Contact=May", "Monitoring=quarterly", "Next audit=Q2 2026", "Months covered=12"),
        *("Status=Actual", "Période=janvier à décembre", "Remarks=New oven since March"),
        *("Notes=Shutdown July-August", "Remarques=Arrêt juillet-août"),
    ],
)
def test_a_whole_year_and_other_times_are_not(column):
    assert not said(*column.split("="))


@pytest.mark.parametrize(
    ("title", "is_named"),
    [
        ("January to June 2025", True),
        ("Q1 2025", True),
        ("Q1-Q4 2025", False),
        ("2025", False),
        ("2025, issued Q1 2026", False),
        ("Jan 2025 to Jan 2026", False),
    ],
)
def test_a_title_is_named_if_it_gives_part_of_a_year(title, is_named):
    assert ("The title says" in said("Town", "Lyon", f"Balances {title}\n\n")) == is_named


def test_a_plants_own_limit_is_said_not_to_count():
    assert "the limits under “Permit limit (%)”" in said("Permit limit (%)", "10")


@pytest.mark.parametrize(
    ("header", "cells", "is_noted"),
    [("Period", "Jan-Jun Jan-Jun", True), ("Period", "H1 H2", False), ("Season", "H1 H1", False)],
)
def test_a_worksheet_for_one_part_of_the_year_gets_a_note(header, cells, is_noted):
    content = "Product;Purchases (kg);{}\nLacquer;900;{}\nPrimer;50;{}".format(
        header, *cells.split()
    )
    table = read_worksheet(sheets()["products"], content.encode(), "f", year=2025)
    assert any("whole year" in ENGLISH.text(each) for each in table.notes) == is_noted


def test_a_stack_reading_is_said_not_to_count():
    assert "figures under: Reading (mg C/Nm3)" in said("Reading (mg C/Nm3)", "180")


@pytest.mark.parametrize(
    ("header", "is_named"),
    [("I1 Paint bought", True), ("I1 Solvent in paints", False), ("I1 Bought", False)],
)
def test_an_input_headed_as_the_product_is_named(header, is_named):
    table = read_balances(f"facility_id,year,snap,unit,{header}\nA,2025,060108,t,30".encode(), "f")
    assert bool(cautions(table)) is is_named
