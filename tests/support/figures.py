"""Ordinary and awkward figures of every kind, and ways to read one back."""

from xml.etree import ElementTree

from app.domain.balance.balance import BalanceMethod
from app.domain.balance.results import compute_results
from app.domain.quantities import MassUnit
from app.domain.reference.nomenclature import nfr_categories
from app.formats.figures.bars import Bar, bars
from app.formats.figures.fills import StackPart
from app.formats.figures.gauges import limit_gauge
from app.formats.figures.palette import Colour, category_colour
from app.formats.figures.peer_strip import Quantiles, peer_strip
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.formats.figures.sankey import sankey
from app.formats.figures.stacked_series import Stratum, stacked_series
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.figures.waterfall import ChangeBar, TotalBar, waterfall
from tests.support.builders import balance

AWKWARD = '<script>alert("é")</script> & \x00 WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW ' * 3
STATES = [
    StackPart(name) for name in ("Approved", "Submitted", "Returned", "Draft", "Missing", "Late")
]
BALANCES = (
    balance(I1=90_000, I2=12_000, O1=20_000, O5=30_000, O6=9_000, O8=1_000),
    balance(I1=1e11, I2=1, O1=0.001, O2=1, O3=2, O4=5e10, O5=1, O6=3, O7=4e10, O8=0, O9=5),
    balance(I1=100, I2=5_000, O1=20, O4=30, O6=10, method=BalanceMethod.DIRECT),
    balance(I1=100, emissions=160),
    balance(I1=100, O1=-5, O6=20),
    balance(I1=0, O6=1_000),
)


def sankeys(wording, **options):
    return [sankey(one, compute_results(one), wording, MassUnit.KG, **options) for one in BALANCES]


def categories(years):
    sizes = (110, 80, 4, 0.4, 30, 25, 20, 1)
    return [
        Stratum(label, category_colour(nfr), {y: size * (2060 - y) / 40 for y in years})
        for (nfr, label), size in zip(nfr_categories().items(), sizes, strict=True)
    ]


def charts(wording):
    named = {"title": "Emissions", "unit": "t"}
    remaining_share = [
        TotalBar("National solvent in industrial paints", 46_210),
        ChangeBar("Car manufacture", -6_900),
        ChangeBar("Coil coating", -7_256),
        TotalBar("Activity of other industrial paint", 32_054),
        ChangeBar("Collected as waste or recovered", -4_100),
        ChangeBar("Corrected declarations", 1_250),
        TotalBar("Emissions", 29_204),
    ]
    extremes = [
        TotalBar(AWKWARD, 2.4e10),
        ChangeBar("Tiny", 0.004),
        ChangeBar("", 0),
        ChangeBar("Fall", -3e10),
    ]
    trend = [
        Point(2012, 210, (170, 260)),
        Point(2013, 190, (150, 240), Caveat.FILLED),
        Point(2014, 185, (150, 230)),
        Point(2015, None),
        Point(2016, 150, (120, 190), Caveat.INCOMPLETE),
        Point(2017, 140, (110, 170)),
    ]
    other = [Point(year, 60 + year % 3 * 9) for year in range(2012, 2018)]
    decades = [
        Series(
            f"2D3{letter}",
            [Point(y, 7**power * (2030 - y) * (y != 2001)) for y in range(1990, 2025)],
        )
        for power, letter in enumerate("adefghi")
    ]
    areas = [Bar("Auvergne-Rhône-Alpes", (60, 22, 9, 14, 12, 8)), Bar("Corse", (1, 0, 0, 1, 0, 0))]
    ranked = [
        Ranked("Printing", 21_456, (15_000, 30_000), category_colour("2D3h"), highlight=True),
        Ranked(AWKWARD, None, instead="Confidential"),
        Ranked("Domestic solvent use", 118_432, (60_000, 190_000), category_colour("2D3a")),
    ]
    peers = Quantiles(p10=12, p25=31, median=58, p75=140, p90=390)
    return [
        waterfall(remaining_share, wording, **named),
        waterfall(extremes, wording, **named),
        time_series([Series("Coating", trend), Series("Printing", other)], wording, **named),
        time_series(decades, wording, logarithmic=True, **named),
        time_series([Series(AWKWARD, [Point(2019, -0.04, (-0.1, 0.02))])], wording, **named),
        stacked_series(categories(range(2015, 2020)), wording, incomplete={2016}, **named),
        stacked_series(categories(range(1990, 2025)), wording, incomplete={2016}, **named),
        stacked_series(
            [Stratum(AWKWARD, Colour.INK, {2015: 48, 2016: 0, 2017: None, 2019: 5})],
            wording,
            **named,
        ),
        ranked_bars(ranked, wording, label_header="Category", **named),
        *(
            limit_gauge(value, limit, wording, title="Limit", label=label, unit="%")
            for value, limit, label in ((12, 20, "Fugitive"), (31, 20, "Fugitive"), (9, 0, AWKWARD))
        ),
        bars(areas, wording, title="Campaign", label_header="Area", parts=STATES),
        bars(
            [Bar(AWKWARD, [900]), Bar("Unknown", [None]), Bar("Below zero", [-200])],
            wording,
            label_header="Site",
            **named,
        ),
        peer_strip(210, peers, wording, **named),
        peer_strip(24_534_800, peers, wording, **named),
        peer_strip(0, peers, wording, title=AWKWARD, unit="t"),
    ]


def shapes(figure, tag, **attributes):
    found = (each.attrib for each in ElementTree.fromstring(figure.svg).iterfind(f"{{*}}{tag}"))
    return [shape for shape in found if attributes.items() <= shape.items()]


def labels(figure):
    return [text.replace("\xa0", " ") for text in ElementTree.fromstring(figure.svg).itertext()]


def table(figure):
    return [[cell.replace("\xa0", " ") for cell in row] for row in figure.rows]
