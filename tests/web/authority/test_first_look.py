"""What the queue opens with, and working through it in any order."""

from datetime import date

import pytest

from app.domain.campaigns.progress import SiteTally, Standing
from app.domain.messages import Number
from app.records.campaigns.dashboard import store_progress
from app.records.tables.declarations import Declaration
from app.web.campaigns.progress import progress_sentences
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, YEAR

pytestmark = pytest.mark.once


def file(world, site, tonnes):
    world.add_site(site, name=site)
    return world.submitted(balance(I1=1_000 * tonnes), site=site)


def test_the_first_sentence_says_no_more_than_the_head_of_the_queue_shows(world, visitor):
    inspector = visitor(world.inspector)
    assert inspector.get("/review").texts("#start") == ["No declaration is waiting for a decision."]
    declaration_id = file(world, "Mill", 50)

    for codes, doubt_t, effect_t, expected in [
        ("", 0, None, "The checks raised no warning. Start with Mill"),
        (" unit-slip ", 0, 0, "which has findings."),
        (" unit-slip ", 40, None, "which has 40.0 t in doubt."),
        (" unit-slip ", 40, 0, "which has 40.0 t in doubt."),
        (" unit-slip ", 40, 12_345, "would raise the national total by 12.3 kt."),
        (" unit-slip ", 40, -1_234, "would lower the national total by 1,230 t."),
    ]:
        with world.database.writing() as db:
            stored = db.get(Declaration, declaration_id)
            stored.finding_codes, stored.doubtful_g = codes, doubt_t * 10**6
            stored.effect_g = effect_t and effect_t * 10**6
        (said,) = inspector.get("/review").texts("#start")
        assert said.startswith("1 declaration waits for a decision.")
        assert expected in said

    chart = inspector.get("/review").texts(".first-look > div")[0]
    assert "Mill would move the national total by −1,230 t" in chart
    assert "Mill −1,230" in chart, "a fall is not drawn as a rise"
    assert "40.0 t are in doubt, in 1 declaration." in chart


@pytest.mark.parametrize(
    ("day", "missing", "expected"),
    [
        (1, 0, ["The deadline is in {count} day."]),
        (10, 0, ["The deadline is today."]),
        (11, 0, ["The deadline was {day}."]),
        (11, 2, ["The deadline was {day}.", "{count} site is missing."]),
    ],
)
def test_a_returned_declaration_is_not_counted_as_in(day, missing, expected):
    counts = {"expected": 9, "approved": 3, "submitted": 2, "returned": 1, "missing": missing}
    total = {each: SiteTally(counts.get(each, 0), None) for each in Standing}
    first, *rest = progress_sentences(
        total, year=2019, deadline=date(2020, 3, 10), today=date(2020, 3, day)
    )
    assert (first.params["filed"], first.params["count"]) == (Number(5), 9)
    assert [each.text for each in rest] == expected


def test_the_campaign_is_that_of_ones_own_areas_whether_kept_or_counted(world, visitor):
    world.submitted(balance(I1=50_000))
    world.submitted(balance(I1=50_000), site=OTHER_SITE)
    for is_kept in (False, True):
        for who, expected in ((world.inspector, "1 of 1"), (world.agency, "2 of 2")):
            page = visitor(who).get("/review")
            assert expected in page.texts("#campaign")[0]
            assert ("Counted on" in page.text) is is_kept
        store_progress(world.database)


def test_a_line_ends_with_what_is_filed_and_an_admin_sees_none(world, visitor):
    world.approved(balance(I1=45_000), year=YEAR - 1)
    world.submitted(balance(I1=50_000))

    def lines(who, path):
        return [x["aria-label"] for x in visitor(who).get(path).soup.select(".history-line svg")]

    (queued,) = lines(world.inspector, "/review")
    assert all(figure in queued for figure in ("45", "50"))
    assert lines(world.inspector, f"/campaigns/{YEAR}/sites") == [], "one year counts so far"
    visitor(world.inspector).get("/review").follow("Paint shop").submit("Approve")
    assert lines(world.inspector, f"/campaigns/{YEAR}/sites") == [queued]
    assert lines(world.admin, f"/campaigns/{YEAR}/sites") == lines(world.admin, "/register") == []


def test_decisions_follow_the_order_and_the_way_back_keeps_it(world, visitor):
    for site, tonnes in {
        "Mill a": 30,
        "Mill b": 50,
        "Mill c": 40,
        "Mill d": 40,
        "Else": 45,
    }.items():
        file(world, site, tonnes)
    page = visitor(world.inspector).get("/review?search=mill").follow("Emissions (t)")
    page = page.follow("Mill c")
    seen = []
    for _ in range(3):
        page = page.follow("Questions").follow("Declaration").submit("Approve")
        seen.append(page.heading)

    assert seen == [f"Mill {each}, {YEAR}" for each in "dab"]
    back = page.follow("Questions").soup.select_one(".trail a")["href"]
    assert back == "/review?search=mill&sort=-emissions"


def test_a_breadcrumb_leads_to_the_list_as_it_was_last_left(world, visitor):
    inspector = visitor(world.inspector)

    def way_back(query):
        site = inspector.get(f"/register{query}").follow("Paint shop")
        return site.soup.select_one(".trail a")["href"]

    assert way_back("?search=paint&area=&sort=town") == "/register?search=paint&sort=town"
    assert way_back("") == "/register"
