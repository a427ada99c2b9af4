"""A chart's title says only what its figures bear out."""

import re
from types import SimpleNamespace

import pytest

from app.domain.messages import Message
from app.formats.figures.amounts import Amounts
from app.formats.figures.findings import ends_finding, versus_finding
from app.formats.figures.history_line import small_line
from app.formats.figures.palette import Colour
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.figures.waterfall import ChangeBar, TotalBar, largest_step
from app.formats.inventory.figures import totals_by_year
from app.language.wording import ENGLISH

TONNES = Amounts(ENGLISH, "t", None)


def said(message):
    return message and " ".join(ENGLISH.text(message).split())


def test_a_line_that_stops_early_is_named_in_the_key_below_the_years():
    lines = [Series("Old", [Point(2018, 9)]), Series("New", [Point(2019, 8)])]
    svg = time_series(lines, ENGLISH, title="", unit="t").svg
    height = {
        text: float(y) for y, text in re.findall(r'<text x="\S+" y="(\S+)"[^>]*>([^<]*)', svg)
    }
    assert height["New"] < height["2019"] < height["Old"]


def test_the_ends_of_a_series_are_figures_with_no_caveat():
    marked = [Point(2015, 9, caveat=Caveat.FILLED), Point(2016, None)]
    plain = [Point(2017, 1234), Point(2018, 7), Point(2019, 5)]
    assert said(ends_finding("Ink", [*marked, *plain], TONNES)) == (
        "Ink: 1,230 t in 2017 and 5.00 t in 2019"
    )
    assert said(ends_finding("Ink", [*marked, plain[0]], TONNES)) == "Ink: 1,230 t in 2017"
    assert said(ends_finding("Ink", marked, TONNES)) == "Ink"


def test_two_lines_are_compared_in_the_last_year_that_both_have():
    base = Series("Base", [Point(2010, 100), Point(2020, 200)])
    other = Series("Water", [Point(2010, 150), Point(2030, 50)])
    assert said(versus_finding("NMVOC", [base, other], TONNES)) == (
        "NMVOC in 2010: 150 t for “Water”, against 100 t"
    )
    assert (
        said(versus_finding("NMVOC", [base, Series("Late", [Point(2030, 1)])], TONNES)) == "NMVOC"
    )


@pytest.mark.parametrize(
    ("amounts", "title"),
    [
        ((300, -200), "The largest step adds 300 t: Paint"),
        ((100, -200), "The largest step takes away 200 t: Ink"),
        ((200, -200), None),
        ((0, 0), None),
    ],
)
def test_a_waterfall_names_its_largest_step_unless_two_tie(amounts, title):
    steps = [TotalBar("Start", 900), *map(ChangeBar, ("Paint", "Ink"), amounts)]
    assert said(largest_step(steps, TONNES)) == title


@pytest.mark.parametrize(
    ("later_t", "complete", "title"),
    [
        ((110, 100), True, "“May” raises the total for 2018"),
        ((90, 90), True, "“May” lowers the total for 2018 and 2019"),
        ((110, 90), True, "“May” raises 2018, and lowers 2019"),
        ((100, 100), True, "National NMVOC emissions by year"),
        ((90, 90), False, "National NMVOC emissions by year"),
    ],
)
def test_a_recalculation_moves_a_total_only_where_both_are_complete(later_t, complete, title):
    def years(amounts_t, complete=True):
        return [
            SimpleNamespace(year=year, emissions_t=each, complete=complete, tally=None)
            for year, each in enumerate(amounts_t, 2018)
        ]

    lines = [(Message("May"), years(later_t, complete)), (Message("March"), years((100, 100)))]
    assert totals_by_year(lines, ENGLISH).title == title


def test_a_small_line_marks_gaps_filled_years_and_doubts_and_needs_no_figure():
    values = {2016: 5, 2017: 6, 2018: None, 2019: 70}
    plain = small_line(values, title="Ink")
    marked = small_line(values, title="Ink", gaps=[2018], filled=[2017], in_doubt=[2019])
    for colour in (Colour.ERROR, Colour.PAPER, Colour.EMITTED):
        assert (plain.count(colour), marked.count(colour)) == (0, 1)
    assert Colour.ERROR in small_line({2019: None}, title="Ink", gaps=[2019])
