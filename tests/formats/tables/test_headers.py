"""The one grammar of headers."""

from decimal import Decimal

import pytest

from app.domain.balance.flows import Flow
from app.formats.filings.balance_columns import O1_PARTS, balance_columns
from app.formats.tables.choices import Choices
from app.formats.tables.columns import Column, Kind
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.reader import read_table
from app.language.catalogue import Language
from app.language.wording import Wording
from tests.support.workbooks import faults_of, workbook

MATCHER = HeaderMatcher([*balance_columns(), *O1_PARTS])
# Directive 2010/75/EU, Annex VII, Part 7.
LEGAL = [
    "I1 The quantity of organic solvents or their quantity in mixtures purchased which are used as "
    "input into the process in the time frame over which the mass balance is being calculated.",
    "O2 Organic solvents lost in water, taking into account waste water treatment when "
    "calculating O5.",
    "O5 Organic solvents and/or organic compounds lost due to chemical or physical reactions "
    "(including those destroyed by incineration or other waste gas or waste water treatments, or "
    "captured, as long as they are not counted under O6, O7 or O8).",
    "O8 Solvants organiques contenus dans des mélanges, récupérés en vue d'une réutilisation, mais "
    "non utilisés à l'entrée de l'unité, à condition qu'ils ne soient pas comptés dans O7.",
]
OWN_WORDS = [
    f"{flow} {Wording(language).text(text)}"
    for flow in Flow
    for language in Language
    for text in (flow.label, flow.help)
]


def read_as(header):
    heading = MATCHER.heading(header)
    return heading.column.name if heading.column else "asked" if heading.doubt else "ignored"


def test_a_flows_own_description_is_understood_whichever_flows_it_names():
    assert [text for text in (*LEGAL, *OWN_WORDS) if read_as(text) != text[:2]] == []


@pytest.mark.parametrize(
    ("name", "headers"),
    [
        ("O6", "O/6|o-6|06|Déchets (O6)|5. O6 Abfall|O6_kg|O6 [t/a]|О6|O6¹|O6 Waste sent to Acme"),
        ("O5", "O5 Détruits par oxydation|Solvents destroyed, not counted in O6 (O5)"),
        ("I1", "I1 Solvent in coatings|I1 Solvants mis en œuvre|Make-up solvent (I1)"),
        ("I2", "I2 Distilled on site|In-house recovery (I2)|I2 Recyclage interne"),
        ("O1", "O1 Spray booth stack|O1 Channelled emissions|O1 Rejets atmosphériques canalisés"),
        ("O6", "O6 Rags and sludge|O6 Solvants usés|O6 Gefährliche Abfälle|O6 Special waste"),
        ("asked", "O6 Oven|O6 Waste drums|O6 Waste contractor|I1 Purchases returned"),
        ("asked", "O1 Authorised emissions|O1 Unabated emissions|I1 Supplier"),
        ("asked", "I1 Coatings purchased|O7 Varnish sold"),
        ("ignored", "Booth emissions|Coating emissions"),
        ("O1.2", "O1.2|O/1.2 Emissionen in den gefassten unbehandelten Abgasen"),
        ("emissions", "E (t)|Émissions totales (COV)|Total emissions, kg/year"),
        ("ignored", "O5 Wirkungsgrad|O6 Abfallkosten|O6 ₽|O6 Vorjahr|O6 #|O1 NOx|C = I1 − O8"),
        ("asked", "O6 fûts|O6 Waste in tuny|O6 waste per car|O6 (to)|O6 + O8|O6a|O6.1|O6 January"),
        ("asked", "O5 %|O1 kg/h|O1 (kg C)|O6 x1000|O6 destroyed|O5 not destroyed|O6 废物"),
        ("asked", "O5 Destroyed in the oxidiser as a percentage of input|Waste other than O6"),
        ("asked", "O6 Waste collected by the contractor in the previous year|Emissions (stack)"),
        ("asked", "O5 Détruits (rendement 95 %)|O1 Stack (concentration × flow)"),
        ("asked", "O5 Destroyed by emission control|O6 waste in the first half of the year"),
        ("asked", "Émissions (captées)|Emissions (waste gases)|I1 Consommation (inventaire)"),
        ("asked", "O6 residuos en el año pasado|O6 Abfall im letzten Jahr gesammelt"),
        ("asked", "O6 Waste with the water that it holds|O5 Burnt as a fraction of the input"),
        ("O2", "O2 Lost with the water|O2 Lost in water in the calendar year"),
        ("I1", "I1 (purchases +/- stock change)|I1 (achats + stock initial - stock final)"),
        ("O1", "O1 Point source emissions|O1 Emisje w gazach odlotowych|O1 Afgasemissies"),
        ("O5", "O5 by difference|O5 Solventi organici persi a causa di reazioni chimiche"),
        ("O6", "O6 Disolventes contenidos en los residuos recogidos|O6 Waste content (kg)"),
    ],
)
def test_a_header_is_read_ignored_or_asked_about(name, headers):
    assert {header: read_as(header) for header in headers.split("|")} == dict.fromkeys(
        headers.split("|"), name
    )


@pytest.mark.parametrize("word", ["efficiency", "waste", "qwxz", "brut", "N-1", "Tonnen", "€"])
def test_brackets_change_nothing(word):
    plain, *bracketed = (
        MATCHER.heading(form.format(word)) for form in ("O6 {}", "O6 ({})", "O6 [{}]")
    )
    assert bracketed == [plain, plain]


FIGURES = (
    Column("series", required=True),
    Column("year", Kind.YEAR, required=True),
    Column("value", Kind.NUMBER, required=True, unit_column="unit", adds_up=True, marks="-"),
    Column("unit", required=True),
)


def figures(content, **options):
    rows = read_table(content, "f", FIGURES, **options).rows
    return [(row["year"], row["value"], row["unit"]) for row in rows]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("series;year;value (kt)\na;2019;2", [(2019, 2, "kt")]),
        ("series;year;value (t);unit\na;2019;2;tonnes of paint", [(2019, 2, "tonnes of paint")]),
        ("series;year;value en milliers;unit\na;2019;2;persons", [(2019, 2_000, "persons")]),
        ("series;unit;2018;2019*;Total\na;t;2;3;5", [(2018, 2, "t"), (2019, 3, "t")]),
        (
            "series;year;value;unit\na;2018;2;t\na;2019;3;t\na;Razem;5;t",
            [(2018, 2, "t"), (2019, 3, "t")],
        ),
        ("series;year;value;unit\na;2019;12 %;fraction", [(2019, Decimal("0.12"), "fraction")]),
        ("series;year;value;unit\na;2019;900 (1);t", [(2019, 900, "t")]),
    ],
)
def test_a_number_takes_the_unit_and_the_year_that_its_header_gives(content, expected):
    assert figures(content) == expected


@pytest.mark.parametrize(
    "content",
    [
        "series;year;value (Mg);unit\na;2019;2;mg",
        "series;year;value (thousands);unit\na;2019;2;thousand persons",
        workbook(S=[["series", "year", "value", "unit"], ["a", 2019, (0.12, "0%"), "t"]]),
    ],
    ids=["case", "scaled twice", "format"],
)
def test_two_units_that_disagree_stop_the_file(content):
    [fault] = faults_of(figures, content)
    assert "Make them agree" in fault


def test_a_negative_in_brackets_is_marked_where_the_caller_takes_a_minus():
    [row] = read_table("series;year;value;unit\na;2019;(250);t", "f", FIGURES).rows
    assert (row["value"], row.marks) == (250, {"value": "-"})


def test_headers_in_any_language_are_read_once_each_is_named():
    said = Choices(columns={"seria": "series", "rok": "year", "@c": "value (t)"})
    assert figures("Dane\nSeria;Rok;Ilość\na;2019;2", choices=said) == [(2019, 2, "t")]
