"""What waits for the operator, on the list of sites and on a declaration."""

from datetime import date
from functools import partial

import pytest

from app.records.review.decisions import return_for_correction
from app.records.review.questions import open_thread
from app.records.tables.campaigns import Campaign, Ruling
from benchmarks.queries import count_queries
from tests.support.builders import balance
from tests.support.world import SITE, YEAR


def test_many_sites_are_paged_and_can_be_searched(world, visitor):
    for number in range(21):
        world.add_site(f"S{number:02}", town="Lille" if number == 7 else "Lyon")

    first = visitor(world.operator).get("/sites")

    assert first.follow("Next page").texts("h2") == ["S19", "S20"]
    assert first.submit("Find", {"search": "lille"}).texts("h2") == ["S07"]
    assert "No site matches" in first.submit("Find", {"search": "Paris"}).text


def test_a_question_puts_a_filed_site_back_among_those_with_something_to_do(world, visitor):
    world.approved(balance(I1=1_000), year=YEAR - 1)
    declaration_id = world.submitted(balance(I1=1_100))
    operator = visitor(world.operator)
    assert operator.get("/sites?to_do=true").texts("h2") == []

    with world.database.writing() as db:
        open_thread(db, world.inspector, declaration_id, number=1, text="Which paints?")

    sites = operator.get("/sites?to_do=true")
    assert "Submitted 1 question" in sites.text
    assert answer(world, visitor).startswith("Answer the authority's question on the 2019")
    assert "Which paints?" in sites.follow(f"View {YEAR}").follow("Read and answer").text


def coating(**flows):
    """Above 15 t a year, item 8 allows fugitive emissions of 20 % of the input."""
    return balance(ied_activity=8, I1=100_000, **flows)


WITHIN, OVER = coating(O1=0, O6=90_000), coating(O1=0, O6=70_000)


def set_deadline(world, day, year=YEAR):
    with world.database.writing() as db:
        db.get(Campaign, year).deadline = day


def answer(world, visitor):
    said = visitor(world.operator).get("/sites").texts(".answer, .chart > h2")
    return " ".join(filter(None, said))


def test_the_first_page_says_what_to_file_by_when_and_leads_there(world, visitor):
    world.approved(WITHIN, year=YEAR - 1)
    set_deadline(world, date(2999, 3, 31))

    page = visitor(world.operator).get("/sites")

    assert page.texts("#work") == ["File the 2019 declaration of Paint shop by 31 March 2999."]
    assert page.submit("Open the declaration of Paint shop").path == "/declarations/2/balances/2"


def test_what_is_overdue_comes_first_and_the_rest_is_counted(world, visitor):
    world.approved(WITHIN, year=YEAR - 1)
    for site in "AB":
        world.add_site(site)
        with world.database.writing() as db:
            db.add(Ruling(facility_id=site, year=YEAR - 1, must_file=True, reason="Asked."))
    set_deadline(world, date(2019, 3, 31), YEAR - 1)
    set_deadline(world, date(2999, 3, 31))

    assert answer(world, visitor).startswith(
        "File the 2018 declaration of A now: it was due on 31 March 2019. "
        "4 other declarations need work. 1 of them is overdue. "
        "Their next deadline is 31 March 2999."
    )


def test_a_year_that_is_owed_is_listed_however_old(world, visitor):
    with world.database.writing() as db:
        for year in (YEAR - 3, YEAR - 2):
            db.add(Campaign(year=year, opens_on=date(2017, 1, 1), deadline=date(2018, 3, 31)))
        db.flush()
        db.add(Ruling(facility_id=SITE, year=YEAR - 3, must_file=True, reason="Asked."))
    for year in (YEAR - 2, YEAR - 1, YEAR):
        world.approved(WITHIN, year=year)

    assert answer(world, visitor).startswith("File the 2016 declaration of Paint shop now")


def test_a_returned_year_is_to_correct_and_gives_no_verdict(world, visitor):
    world.approved(OVER, year=YEAR - 1)
    declaration_id = world.submitted(WITHIN)
    # Its emissions fell to a third, which has a warning.
    assert answer(world, visitor) == (
        "Nothing is asked of you now. "
        "In 2019, Paint shop met the limits that were judged, but on figures in question."
    )

    with world.database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Check O5.")
    set_deadline(world, date(2020, 3, 31))

    assert visitor(world.operator).get("/sites").texts("#work, .chart > h2") == [
        "Correct and sign the 2019 declaration of Paint shop.",
        "Paint shop was over a limit in 2018.",
    ]


def test_a_year_that_is_not_asked_for_is_no_task_until_it_is_begun(world, visitor):
    world.approved(balance(I1=1_000), year=YEAR - 1)
    assert answer(world, visitor).startswith(
        "Nothing is asked of you now. A site that was above a threshold must still file."
    )

    world.draft(WITHIN)

    assert answer(world, visitor).startswith("Finish and sign the 2019 draft of Paint shop by")


@pytest.mark.parametrize(
    ("balances", "said", "gauge"),
    [
        ([WITHIN], "Paint shop was within its limits in 2019.", "10.0 % of input"),
        ([coating(O1=0, O5=90_000)], "but on figures in question.", "10.0 % of input"),
        ([OVER], "Paint shop was over a limit in 2019.", "30.0 % of input"),
        ([coating(O5=90_000)], "The limits of Paint shop could not be judged for 2019.", None),
        ([coating(O1=5_000, O5=90_000)], "within the limits that were judged.", "5.0 % of input"),
        ([WITHIN, balance("060405", I1=900)], "within the limits that were judged.", "10.0 %"),
        ([balance(I1=1_000)], "Paint shop has no verdict on limits for 2019.", None),
        ([], "Paint shop has no verdict on limits for 2019.", None),
    ],
)
def test_the_verdict_on_a_site_is_no_better_than_its_stored_ones(
    world, visitor, balances, said, gauge
):
    world.submitted(*balances)

    page = visitor(world.operator).get("/sites")

    assert said in " ".join(page.texts(".answer, .chart > h2"))
    drawn = " ".join(page.texts(".chart svg text"))
    assert f"Fugitive emissions: {gauge}" in drawn if gauge else not drawn


def test_a_draft_gives_no_verdict(world, visitor):
    world.draft(WITHIN)

    assert "There is no verdict on limits until" in answer(world, visitor)


def test_many_sites_are_counted_by_verdict_and_the_worst_is_drawn(world, visitor):
    world.submitted(WITHIN)
    filed = {"A": coating(O1=0, O5=75_000), "B": OVER, "C": coating(O5=90_000), "D": None}
    for site, figures in filed.items():
        world.add_site(site)
        if figures:
            world.submitted(figures, site=site)

    page = visitor(world.operator).get("/sites")

    assert page.texts("#limits")[0].endswith(
        "2 sites were over a limit, 1 site could not be judged, "
        "1 site was within its limits and 1 site had no verdict."
    )
    assert page.texts(".chart > h2") == ["B was over a limit in 2019."]
    assert visitor(world.operator).get("/sites?over=true").texts("h2") == ["A", "B"]


def test_the_count_says_when_it_falls_back_on_an_earlier_year(world, visitor):
    world.add_site("A")
    world.submitted(WITHIN, site="A")
    world.approved(WITHIN, year=YEAR - 1)
    declaration_id = world.submitted(OVER)
    with world.database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Check O5.")

    assert (
        visitor(world.operator)
        .get("/sites")
        .texts("#limits")[0]
        .endswith(
            "approved, all 2 sites were within their limits. "
            "That omits the newer draft or returned declaration of 1 site."
        )
    )


def test_a_site_has_a_line_of_its_filed_emissions(world, visitor):
    world.approved(OVER, year=YEAR - 1)
    world.submitted(WITHIN)

    line = visitor(world.operator).get("/sites").soup.select_one(".history-line svg")

    assert " ".join(line["aria-label"].split()) == "30,000 kg in 2018 and 10,000 kg in 2019"


def test_the_page_makes_as_many_queries_for_many_sites_as_for_one(world, visitor):
    world.submitted(WITHIN)
    look = partial(visitor(world.operator).get, "/sites")
    look()
    few = count_queries(look)
    for site in "ABCDEF":
        world.add_site(site)
        world.submitted(OVER, site=site)

    # Revisions that are new to the process are read once, and all together.
    assert [count_queries(look), count_queries(look)] == [few + 1, few]


def test_a_declaration_opens_with_its_finding_unless_its_figures_are_in_error(world, visitor):
    operator = visitor(world.operator)
    filed = operator.get(f"/declarations/{world.submitted(OVER, year=YEAR - 1)}")
    wrong = operator.get(f"/declarations/{world.draft(coating(O5=200_000))}/answers")

    assert "emissions were 30,000 kg" in filed.texts(".answer")[0]
    assert filed.texts(".answer")[0].endswith("Paint shop was over a limit in 2018.")
    assert filed.texts(".gauge text")[0] == "Fugitive emissions: 30.0 % of input"
    assert wrong.texts(".answer, .gauge") == []
