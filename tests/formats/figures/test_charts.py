import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.formats.figures.bars import Bar, bars
from app.formats.figures.fills import StackPart
from app.formats.figures.findings import trend_finding
from app.formats.figures.gauges import limit_gauge
from app.formats.figures.history_line import history_line
from app.formats.figures.palette import Colour
from app.formats.figures.peer_strip import Quantiles, peer_strip
from app.formats.figures.plot import linear_scale, log_scale
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.formats.figures.stacked_series import Stratum, stacked_series
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.figures.waterfall import ChangeBar, TotalBar, waterfall
from app.language.wording import ENGLISH
from tests.support.figures import labels, shapes, table

NAMED = {"title": "Emissions", "unit": "t"}


def test_a_waterfall_signs_its_changes_and_keeps_a_running_total():
    steps = [
        TotalBar("Paint", 1_000),
        ChangeBar("Cars", -600),
        ChangeBar("New", 100),
        TotalBar("Left", 500),
    ]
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
    assert table(waterfall([ChangeBar("Tiny", 0.004)], ENGLISH, **NAMED))[0][1] == "+0.004"


def test_a_line_breaks_at_an_unknown_year():
    points = [Point(2015, 5), Point(2016, 6), Point(2017, None), Point(2018, 7), Point(2019, 0)]
    figure = time_series([Series("Coating", points)], ENGLISH, **NAMED)
    lines = shapes(figure, "path", stroke=Colour.PRIMARY, fill="none")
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


def test_a_stacked_series_tells_a_missing_year_from_zero_and_names_its_strata():
    strata = [
        Stratum("Paint", Colour.AMBER, {2016: 0, 2017: None, 2018: 61_234}),
        Stratum("Ink", Colour.LEAF, {2018: 30_617}),
    ]
    figure = stacked_series(strata, ENGLISH, incomplete={2018}, **NAMED)
    assert table(figure) == [
        ["2016", "0", "–", "0"],
        ["2017", "–", "–", "–"],
        ["2018", "61,200", "30,600", "91,900 (incomplete)"],
    ]
    paint, ink = ({k: float(x[k]) for k in ("y", "height")} for x in shapes(figure, "rect"))
    assert paint["height"] == pytest.approx(2 * ink["height"], abs=0.02)
    assert ink["y"] + ink["height"] == pytest.approx(paint["y"], abs=0.02)
    assert {"Paint", "Ink", "91,900*"} <= set(labels(figure))


def test_ranked_bars_put_the_largest_first_and_a_hidden_figure_last():
    rows = [Ranked("C", None, instead="Confidential"), Ranked("B", 10), Ranked("A", 40, (20, 80))]
    figure = ranked_bars(rows, ENGLISH, label_header="Area", **NAMED)
    assert table(figure) == [
        ["A", "40.0", "20.0 to 80.0"],
        ["B", "10.0", "–"],
        ["C", "Confidential", "–"],
    ]
    first, second = (float(bar["width"]) for bar in shapes(figure, "rect"))
    assert first == pytest.approx(4 * second, abs=0.05)


def test_bars_ranked_by_size_put_a_large_fall_before_a_small_rise():
    rows = [Ranked("Small", 1), Ranked("Fall", -30), Ranked("Rise", 40)]
    figure = ranked_bars(rows, ENGLISH, label_header="Site", by_size=True, **NAMED)
    assert [row[0] for row in table(figure)] == ["Rise", "Fall", "Small"]


@pytest.mark.parametrize(("value", "shown", "hatched"), [(20, "20.0", 0), (20.04, "20.04", 1)])
def test_a_gauge_never_rounds_an_excess_away(value, shown, hatched):
    figure = limit_gauge(value, 20, ENGLISH, title="Limit", label="Fugitive", unit="%")
    assert table(figure)[0] == ["Fugitive", shown]
    assert len(shapes(figure, "path", stroke=Colour.ERROR)) == hatched


def test_a_history_line_reads_its_figures_out_and_breaks_at_an_unknown_year():
    svg = history_line({2016: 5, 2017: 6, 2018: None, 2019: 7}, ENGLISH, unit="t", decimals=0)
    assert 'aria-label="5 t in 2016, 6 t in 2017 and 7 t in 2019"' in svg.replace("\xa0", " ")
    # 30 across for each year, and 22 up for the 7 t.
    assert 'd="M3.0 9.3L3.0 9.3L33.0 6.1M93.0 3.0L93.0 3.0"' in svg
    assert history_line({2018: None, 2019: 7}, ENGLISH, unit="t") is None


@pytest.mark.parametrize(
    ("last", "finding"),
    [
        (Point(2019, 150), "Emissions fell by 25 % from 2015 to 2019"),
        (Point(2019, 0.6), "Emissions fell by 99.7 % from 2015 to 2019"),
        (Point(2019, 500), "Emissions rose by 150 % from 2015 to 2019"),
        (Point(2019, 200.5), "Emissions were about the same in 2019 as in 2015"),
        (Point(2019, 150, (140, 160)), "Emissions fell from 2015 to 2019"),
        (Point(2019, 195, (185, 205)), None),
        (Point(2019, 150, caveat=Caveat.INCOMPLETE), None),
        (Point(2019, None), None),
    ],
)
def test_a_title_claims_only_the_change_that_is_certain(last, finding):
    found = trend_finding([Point(2015, 200), last], within_intervals=True)
    assert (found and ENGLISH.text(found).replace("\xa0", " ")) == finding


def test_stacked_parts_lie_end_to_end_and_differ_in_more_than_colour():
    rows = [Bar("North", (30, 10)), Bar("South", (None, None))]
    parts = [StackPart("Approved"), StackPart("Late")]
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
    assert stacked_series([Stratum("Ink", Colour.LEAF, {2019: None})], ENGLISH, **NAMED) is None
    assert bars([], ENGLISH, label_header="Area", **NAMED) is None


@given(st.lists(st.integers(-(10**14), 10**14).map(lambda grams: grams / 1e6), min_size=1))
def test_an_axis_takes_in_every_value_with_few_ticks(values):
    for scale in (linear_scale(values), log_scale(values)):
        assert 2 <= len(scale.ticks) <= 8
        assert all(-1e-9 <= scale.share(value) <= 1 + 1e-9 for value in values)
