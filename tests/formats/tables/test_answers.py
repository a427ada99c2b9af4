"""What could be misread is asked, and the answer that comes with the question settles it."""

import pytest

from app.domain.balance.results import compute_results
from app.domain.quantities import MassUnit
from app.formats.filings.balances import read_balances
from app.formats.sites.register import read_areas
from app.formats.tables.choices import Choices, header_key
from app.formats.tables.faults import TableError
from tests.support.workbooks import workbook


def emissions_kg(content, **choices):
    content = content.encode() if isinstance(content, str) else content
    rows = read_balances(content, "f", choices=Choices(unit=MassUnit.KG, **choices)).rows
    return [compute_results(row.balance).emissions_g / 1000 for row in rows]


def faults(read, content):
    with pytest.raises(TableError) as refusal:
        read(content)
    return refusal.value.faults


def answers(read, content):
    return {header_key(each.subject): each.suggestions[0] for each in faults(read, content)}


@pytest.mark.parametrize(
    "content",
    [
        "facility_id;year;I1 (Mg);O6 (ton/jaar)\nA;2019;90;9",
        "facility_id;year;I1;O6 boues;O6 qwxz\nA;2019;90000;5000;4000",
        "facility_id;year;I1;O6 (kg);O6 (t)\nA;2019;90000;5000;4",
        "Bilan (en tonnes)\n\nfacility_id;year;I1;O6\nA;2019;90;9",
        "facility_id;I1 2019;O6 qwxz 2019\nA;90000;9000",
        "facility_id;year;Einheit;I1;O6\nA;2019;t;90;9",
    ],
    ids=[
        "an unread unit",
        "one part is known",
        "two parts",
        "a title's unit",
        "a year across",
        "a column of units",
    ],
)
def test_the_first_answer_offered_settles_the_file(content):
    assert emissions_kg(content, columns=answers(emissions_kg, content)) == [81_000]


@pytest.mark.parametrize(
    "content",
    [
        "facility_id;year;I1;O6;O6 qwxz\nA;2019;90000;9000;4000",
        "facility_id;year;I1;O6 Déchets;O6 poids brut\nA;2019;90000;9000;20000",
        "facility_id;year;I1;O6 Déchets;O6 prestataire\nA;2019;90000;9000;Acme",
        "Sites above 30 t\nfacility_id;year;I1;O6\nA;2019;90000;9000",
        "facility_id;year;Einheit;I1;O6\nA;2019;kg;90000;9000",
        "facility_id;A\nyear;2019\nFlux;t;% de I1\nI1;90;100\nO6;9;10",
        "facility_id;A\nyear;2019\nFlux;N-1;N\nI1;80000;90000\nO6;7000;9000",
        "facility_id;A\nFlow;2019;Change\nI1;90000;10000\nO6;9000;2000",
    ],
)
def test_what_is_only_about_the_figures_raises_no_question(content):
    assert emissions_kg(content) == [81_000]


@pytest.mark.parametrize(
    "content",
    [
        "facility_id;I1;I1 2019\nA;90;80",
        workbook(**{"Rev. 2020": [["Bilan 2019"], ["facility_id", "I1", "O6"], ["A", 90, 9]]}),
    ],
    ids=["its header is not read", "the title has another"],
)
def test_a_year_in_doubt_is_missing(content):
    [fault] = faults(emissions_kg, content)
    assert fault.suggestions == ("year",)


def test_a_title_in_thousands_is_asked_about():
    def populations(content, **choices):
        return [a.population for a in read_areas(content, "f", choices=Choices(**choices)).rows]

    content = b"Population (en milliers)\ncode;name;population\n01;Ain;652"
    assert populations(content, columns=answers(populations, content)) == [652_000]


def test_a_row_for_each_flow_is_refused():
    [fault] = faults(emissions_kg, "facility_id;year;flow;value\nA;2019;I1;900\nB;2019;I1;90")
    assert (fault.place.row, fault.place.header) == (2, "flow")


def test_a_round_sum_among_like_names_counts_with_a_note_unless_it_is_said_to_be_a_total():
    content = "facility_id;year;I1 (kg)\nA;2019;50\nB;2019;50\nC;2019;100"
    assert len(read_balances(content.encode(), "f").notes) == 1
    assert emissions_kg(content) == [50, 50, 100]
    assert emissions_kg(content, totals={"4": True}) == [50, 50]
