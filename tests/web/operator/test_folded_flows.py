"""The balance form folds away the flows that an activity seldom has, and never one in use."""

import pytest

from app.domain.balance.flows import Flow
from app.domain.reference.loader import read_rows
from app.domain.reference.nomenclature import snap_activities
from tests.support.builders import balance
from tests.support.world import YEAR

pytestmark = pytest.mark.once

OF_COATING = {"I2", "O2", "O3", "O4", "O7", "O9", "emissions"}


def folded(page):
    return {each["id"] for each in page.soup.select(".rare-flows input")}


def form_of(world, visitor, figures):
    tasks = visitor(world.operator).get(f"/declarations/{world.draft(figures)}")
    return visitor(world.operator).get(tasks.soup.select_one(".tasks a")["href"])


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        (balance(I1=1_000), OF_COATING),
        (balance(I1=1_000, O2=0, emissions=1_000), OF_COATING - {"O2", "emissions"}),
        (balance("060307", I1=1_000), OF_COATING - {"I2", "O7"}),
        (balance("060403", ied_activity=3), OF_COATING - {"I2"}),
        (balance("060403", ied_activity=1), OF_COATING - {"I2", "O3"}),
    ],
)
def test_what_is_folded_follows_the_activity_and_its_figures(world, visitor, figures, expected):
    assert folded(form_of(world, visitor, figures)) == expected


def test_last_years_flow_is_not_folded(world, visitor):
    world.approved(balance(I1=1_000, O3=5), year=YEAR - 1)

    assert folded(form_of(world, visitor, balance(I1=1_000))) == OF_COATING - {"O3"}


def test_a_measured_balance_shows_every_flow_that_it_adds_up(world, visitor):
    form = form_of(world, visitor, balance(I1=1_000))

    assert folded(form.submit("Recalculate", {"method": "direct"})) == {"I2", "O7", "emissions"}


def test_the_error_summary_leads_to_a_field_in_view_and_folded_flows_stay_blank(world, visitor):
    page = form_of(world, visitor, balance(I1=1_000)).submit("Save and continue", {"O9": "much"})

    assert "#O9" in [each["href"] for each in page.soup.select(".error-summary a")]
    assert folded(page) == OF_COATING - {"O9"}
    assert [page.value(name) for name in ("O9", "O2")] == ["much", ""]


def test_the_list_names_real_codes_and_spares_the_flows_that_weigh_most():
    for row in read_rows("seldom_flows.csv"):
        assert any(code.startswith(row["snap"]) for code in snap_activities())
        assert set(row["flows"].split()) <= set(Flow) - {"I1", "O1", "O5", "O6"}


def test_what_the_limits_lack_stays_in_view_while_their_table_is_folded(world, visitor):
    form = form_of(world, visitor, balance(I1=100_000, ied_activity=8))

    assert "Fugitive emissions are unknown while O1 is blank." in form.texts("#limits-in-force > p")
    assert form.soup.select("#limits-in-force > details:not([open]) table")


@pytest.mark.parametrize(("stacks_kg", "margin"), [(81_000, "1 point"), (75_000, "−5 points")])
def test_a_margin_between_two_percentages_is_in_points(world, visitor, stacks_kg, margin):
    form = form_of(world, visitor, balance(I1=100_000, O1=stacks_kg, ied_activity=8))

    assert form.texts("#limits-in-force td.num")[2] == margin


@pytest.mark.parametrize(
    ("figures", "sentence"),
    [(balance(), "Fill in the figures first."), (balance(I1=1, O6=900), "Correct 1 error")],
)
def test_a_draft_that_only_waits_for_figures_is_not_told_of_errors(
    world, visitor, figures, sentence
):
    tasks = visitor(world.operator).get(f"/declarations/{world.draft(figures)}")

    assert sentence in tasks.texts(".answer")[0]
