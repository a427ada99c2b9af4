import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.formats.figures.bars import Bar, bars
from app.formats.figures.columns import columns
from app.formats.figures.fills import Part
from app.formats.figures.palette import Colour
from app.formats.figures.peer_strip import Quantiles, peer_strip
from app.formats.figures.scales import linear_scale, log_scale
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.figures.waterfall import Change, Total, waterfall
from app.language.wording import ENGLISH
from tests.support.figures import labels, shapes, table

NAMED = {"title": "Emissions", "unit": "t"}


def test_a_waterfall_signs_its_changes_and_keeps_a_running_total():
    steps = [Total("Paint", 1_000), Change("Cars", -600), Change("New", 100), Total("Left", 500)]
    figure = waterfall(steps, ENGLISH, **NAMED)
    assert table(figure) == [
        ["Paint", "1,000", "1,000"],
        ["Cars", "−600", "400"],
        ["New", "+100", "500"],
        ["Left", "500", "500"],
    ]
    start, end = (float(bar["width"]) for bar in shapes(figure, "rect"))
    assert start == pytest.approx(2 * end, abs=0.02)


def test_a_small_amount_never_reads_as_zero():
    assert table(waterfall([Change("Tiny", 0.004)], ENGLISH, **NAMED))[0][1] == "+0.004"


def test_a_line_breaks_at_an_unknown_year():
    points = [Point(2015, 5), Point(2016, 6), Point(2017, None), Point(2018, 7), Point(2019, 0)]
    figure = time_series([Series("Coating", points)], ENGLISH, **NAMED)
    *lines, _key = shapes(figure, "path", stroke=Colour.PRIMARY)
    assert [line["d"].count("L") for line in lines] == [1, 1]
    assert [row[1] for row in figure.rows] == ["5", "6", "–", "7", "0"]


def test_caveats_and_intervals_are_in_the_key_and_the_table():
    points = [Point(2018, 5, (4, 7), Caveat.FILLED), Point(2019, 6, caveat=Caveat.INCOMPLETE)]
    figure = time_series([Series("Coating", points, "95 % interval")], ENGLISH, **NAMED)
    assert figure.headers == ("Year", "Coating (t)", "95 % interval (t)")
    assert table(figure) == [["2018", "5 (filled in)", "4 to 7"], ["2019", "6 (incomplete)", "–"]]
    assert {"Filled in from other years", "Incomplete", "95 % interval"} <= set(labels(figure))


def test_a_logarithmic_chart_says_that_it_leaves_zero_out():
    series = [Series("Coating", [Point(2018, 0), Point(2019, 50)])]
    assert "in the table only" in time_series(series, ENGLISH, logarithmic=True, **NAMED).svg


def test_columns_tell_a_missing_year_from_zero():
    figure = columns({2016: [0], 2018: [61]}, ENGLISH, **NAMED)
    assert table(figure) == [["2016", "0"], ["2017", "–"], ["2018", "61"]]
    assert len(shapes(figure, "rect")) == 1


def test_stacked_parts_lie_end_to_end_and_differ_in_more_than_colour():
    rows = [Bar("North", (30, 10)), Bar("South", (None, None))]
    parts = [Part("Approved"), Part("Late")]
    figure = bars(rows, ENGLISH, title="Sites", label_header="Area", parts=parts)
    assert table(figure) == [["North", "30", "10", "40"], ["South", "–", "–", "–"]]
    approved, late, *_keys = shapes(figure, "rect")
    end = float(approved["x"]) + float(approved["width"])
    assert float(late["x"]) == pytest.approx(end, abs=0.02)
    assert approved["fill-opacity"] != late["fill-opacity"]


def test_a_site_stands_among_its_peers_on_a_logarithmic_scale():
    peers = Quantiles(p10=1, p25=10, median=30, p75=1_000, p90=10_000)
    figure = peer_strip(100, peers, ENGLISH, **NAMED)
    [pointer] = shapes(figure, "path", stroke=Colour.EMITTED)
    assert pointer["d"].startswith("M340.0 ")  # 100 is halfway from 1 to 10,000.
    assert ["Middle half of comparable sites", "10 to 1,000"] in table(figure)


def test_with_nothing_known_there_is_no_figure():
    assert waterfall([], ENGLISH, **NAMED) is None
    assert time_series([Series("Coating", [Point(2019, None)])], ENGLISH, **NAMED) is None
    assert columns({2019: [None]}, ENGLISH, **NAMED) is None
    assert bars([], ENGLISH, label_header="Area", **NAMED) is None


@given(st.lists(st.integers(-(10**14), 10**14).map(lambda grams: grams / 1e6), min_size=1))
def test_an_axis_takes_in_every_value_with_few_ticks(values):
    for scale in (linear_scale(values), log_scale(values)):
        assert 2 <= len(scale.ticks) <= 8
        assert all(-1e-9 <= scale.share(value) <= 1 + 1e-9 for value in values)
