"""The sentences and titles of the staff's pages say no more than their figures."""

from datetime import timedelta

import pytest
from sqlalchemy import update

from app.language.wording import ENGLISH
from app.records.review.decisions import return_for_correction
from app.records.review.screening import refresh_screening
from app.records.tables.campaigns import Campaign
from app.web.authority.charts import history_finding
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

pytestmark = pytest.mark.once
PLAIN = balance(I1=50_000, O6=10_000)


@pytest.mark.parametrize(
    ("emissions_g", "expected"),
    [
        ({2017: 1, 2018: 10, 2019: 12_345}, "Emissions are 1,230 times those of 2018"),
        ({2018: 10, 2019: 15}, "Emissions rose by 50 % from 2018 to 2019"),
        ({2017: 10, 2018: None, 2019: 4, 2020: 99}, "Emissions fell by 60 % from 2017 to 2019"),
        ({2018: 10, 2019: 10}, "Emissions were about the same in 2019 as in 2018"),
        ({2018: 10, 2019: None}, "The site's history"),
        ({2018: 0, 2019: 10}, "The site's history"),
        ({2019: 10, 2020: 20}, "The site's history"),
    ],
)
def test_the_year_under_review_is_compared_with_the_last_known_before_it(emissions_g, expected):
    assert (
        ENGLISH.text(history_finding(emissions_g, 2019, ENGLISH)).replace("\xa0", " ") == expected
    )


def test_the_charts_of_a_decision_state_their_finding_and_download(world, visitor, database):
    for number in range(5):
        world.add_site(f"P{number}")
        world.approved(PLAIN, year=YEAR - 1, site=f"P{number}")
    world.approved(PLAIN, year=YEAR - 1)
    declaration_id = world.submitted(balance(I1=210_000, O6=10_000))
    with database.writing() as db:
        refresh_screening(db, YEAR)

    page = visitor(world.inspector).get(f"/review/{declaration_id}")

    assert page.texts(".dossier .chart h2") == [
        f"Emissions are 5.00 times those of {YEAR - 1}",
        "Balance 1 emits about 5 times the median of comparable sites",
    ]
    rows = page.follow("Download the figures").response.text.splitlines()
    assert f"{SITE},{YEAR - 1},,emissions,40000" in rows
    assert f"{SITE},{YEAR},,I1,210000" in rows
    assert f"{SITE},{YEAR},1,peers_median,40000" in rows


def test_what_the_checks_found_opens_with_what_changed_and_what_waits(world, visitor, database):
    def said():
        return visitor(world.agency).get(f"/campaigns/{YEAR}/checks").texts(".answer")[0]

    world.approved(PLAIN, year=YEAR - 1)
    declaration_id = world.submitted(balance(I1=210_000, O6=10_000))
    assert said() == (
        "1 declaration was signed with a warning. No figure has changed since. "
        "1 is not settled yet."
    )

    with database.writing() as db:
        return_for_correction(db, world.inspector, declaration_id, number=1, comment="Check I1.")
    world.submitted(balance(I1=51_000, O6=10_000))
    assert "A figure then changed in 1, which corrected 159.0 t of emissions." in said()


def test_a_campaign_is_called_open_from_its_first_day_to_its_last(world, visitor, database):
    for opens, ends, is_open in ((0, 0, True), (1, 2, False), (-2, -1, False)):
        with database.writing() as db:
            opens_on, deadline = (db.today + timedelta(days) for days in (opens, ends))
            db.execute(update(Campaign).values(opens_on=opens_on, deadline=deadline))
        (said,) = visitor(world.inspector).get("/campaigns").texts(".answer")
        assert (f"Filing for {YEAR} is open until" if is_open else "No campaign is between") in said
