"""What lies beside the known headers is asked about where a result may hang on it."""

import pytest

from app.domain.balance.results import compute_results
from app.domain.quantities import MassUnit
from app.formats.filings.balances import read_balances
from app.formats.sites.register import read_areas, read_facilities
from app.formats.tables.choices import IGNORE, Choices, header_key
from app.formats.tables.faults import TableError
from tests.support.workbooks import workbook

ACROSS = "facility_id;year;I1;{}\nA;2019;90000;{}".format
DOWN = "facility_id;A\nyear;2019\nI1;90000\n{}".format


def emissions_kg(content, **columns):
    content = content.encode() if isinstance(content, str) else content
    choices = Choices(unit=MassUnit.KG, columns=columns)
    rows = read_balances(content, "f", choices=choices).rows
    return [compute_results(row.balance).emissions_g / 1000 for row in rows]


def first_answers(content, read=emissions_kg, **columns):
    with pytest.raises(TableError) as refusal:
        read(content, **columns)
    return {header_key(each.subject): each.suggestions[0] for each in refusal.value.faults}


def in_thousands(unit):
    figures = [(90_000, "#,##0.0,"), (9_000, "#,##0.0,")]
    headers = ["facility_id", "year", f"I1 ({unit})", f"O6 ({unit})"]
    return workbook(Plan=[headers, ["A", 2019, *figures]])


@pytest.mark.parametrize(
    "content",
    [
        ACROSS("Déchets", 9000),
        ACROSS("Solvant détruit (t)", 9),
        ACROSS("Abfall 2019", 9000),
        ACROSS("S6", 9000),
        ACROSS("Ventes (kg)", 9000),
        ACROSS("Boues;Déchets dangereux", "5000;4000"),
        ACROSS("O6;Waste", ";9000"),
        DOWN("O6 Déchets;\nboues;5000\nchiffons;4000\nTotal;9000"),
        DOWN("O6;\n- fûts;5000\n- chiffons;4000"),
        "facility_id;year;I1;O6\nA;2019;90;9\n\nAll figures in tonnes",
        "facility_id;year;I1;O6\nA;2019;90;9\nUnité : t",
        "facility_id;A\nyear;2019\nI1;90\nO6;9\n\nQuantités en tonnes",
    ],
)
def test_the_first_answer_gives_the_flow_that_was_nearly_missed(content):
    assert emissions_kg(content, **first_answers(content)) == [81_000]


def test_thousands_under_tonnes_are_asked_and_under_kilograms_are_not():
    assert emissions_kg(in_thousands("t"), **first_answers(in_thousands("t"))) == [81_000]
    assert emissions_kg(in_thousands("kg")) == [81_000]


@pytest.mark.parametrize("answer", ["+O6", IGNORE])
def test_one_part_that_is_settled_does_not_hide_the_next(answer):
    content = DOWN("O6 Déchets;\nboues;5000\nchiffons;4000")
    assert first_answers(content, boues=answer) == {"chiffons": "+O6"}


def test_a_method_under_an_unknown_header_is_asked():
    content = ACROSS("Verfahren;O1;O4;O6", "direct;40000;40500;9000")
    assert emissions_kg(content, **first_answers(content)) == [80_500]


@pytest.mark.parametrize(
    "content",
    [
        ACROSS("O6 Waste in drums counted at the gate", 45),
        ACROSS("O6 Déchets collectés pour la période de référence passée", 45),
        ACROSS("O6 Poids total des déchets", 45),
        ACROSS("O6 Solvent content of waste", 45),
        ACROSS("O6 [-]", "0,1"),
        ";;Entrées;Fûts\n" + ACROSS("O6", 45),
        "facility_id;A\nFlux;Libellé;2019\nI1;Achats;90000\nO6;Fûts;45",
    ],
)
def test_a_word_that_may_make_it_another_figure_is_asked(content):
    assert emissions_kg(content, **dict.fromkeys(first_answers(content), IGNORE)) == [90_000]


@pytest.mark.parametrize(
    "content",
    [
        ACROSS("O6;Déchets", "9000;20000"),
        ACROSS("O6;Product;Sales (€);Coût du traitement;Q1", "9000;12;5;7;1"),
        ACROSS("O5;Code déchet;Centre;Sales;Usage", "9000;80111;12;500000;3"),
        ACROSS("O6;Recyclage", "9000;oui"),
        ACROSS("O6;Source", "9000;measured"),
        ACROSS("O6 Solvent content of waste", 9000),
        ACROSS("O6 Déchets collectés pendant la période de référence", 9000),
        ACROSS("O6 Total weight of solvent in waste", 9000),
        ACROSS("O6 (-)", 9000),
        "facility_id;year;I1;emissions;Déchets\nA;2019;90000;81000;20000",
        ";;Syötteet;Poistumat\n" + ACROSS("O6", 9000),
        ";;Entrées;Qwxz\n" + ACROSS("O5;O6", "4000;5000"),
        DOWN("O6;9000\nO8;\nEffectif;40"),
        "facility_id;year;I1;O6\nA;2019;90000;9000\n\nAll figures in kg",
    ],
)
def test_what_changes_no_result_raises_no_question(content):
    assert emissions_kg(content) == [81_000]


@pytest.mark.parametrize(
    ("lines", "ids"),
    [
        ("001;Alpha\nUSINE DU NORD;", ["001", "USINE DU NORD"]),
        ("001;Alpha\nDUPONT;\n002;Beta", ["001", "DUPONT", "002"]),
        ("001;Alpha\n002;Beta\nExported from the register;", ["001", "002"]),
        ("001;Alpha\n002;Beta\n\nSource INSEE;", ["001", "002"]),
    ],
)
def test_a_bare_id_among_numbered_ones_is_a_site(lines, ids):
    table = read_facilities(f"facility_id;name\n{lines}".encode(), "f")
    assert [row.facility_id for row in table.rows] == ids
    assert len(table.notes) == 1


@pytest.mark.parametrize(("code", "count"), [("80", 3), ("99", 2)])
def test_the_somme_is_an_area_under_its_own_code_whatever_it_adds_up_to(code, count):
    content = f"code;name;population\n01;Ain;100000\n02;Aisne;200000\n{code};Somme;300000"
    assert len(read_areas(content.encode(), "f").rows) == count
