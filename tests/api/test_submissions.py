import base64
import io

import openpyxl
import pytest

from tests.support.submissions import FIRST, YEARS, Series
from tests.support.world import YEAR

SPAN = {"first_year": FIRST, "last_year": YEAR}


@pytest.fixture
def country(world):
    return Series(world)


def test_years_are_reviewed_answered_frozen_compared_exported_and_published(country, api):
    agency = api(country.agency)
    review = agency("GET", "/submissions/review", params=SPAN)
    sizes = [each["effect_t"] for each in review["doubts"]]
    assert (review["can_be_frozen"], sizes) == (True, sorted(sizes, reverse=True))
    answers = [
        {
            "key": doubt["key"],
            "years": [{"year": x["year"], "figures": x["figures"]} for x in doubt["years"]],
            "reason": "Checked.",
        }
        for doubt in review["doubts"]
    ]
    stale = answers[0] | {"years": [{"year": YEAR, "figures": "other"}]}
    agency("PUT", "/submissions/review/answers", {"answers": [*answers, stale]}, status=409)
    assert agency("GET", "/submissions/review", params=SPAN) == review
    sent = agency.client.put(
        "/api/v1/submissions/review/answers",
        json={"answers": answers},
        headers={"Authorization": f"Bearer {agency.token}"},
    )
    assert sent.status_code == 204

    first = agency("POST", "/submissions", SPAN | {"name": "February"}, status=201)
    assert [(x["year"], x["open_doubts"]) for x in first["years"]] == [(x, 0) for x in YEARS]
    agency("POST", "/submissions", SPAN | {"name": "February"}, status=422)
    agency("GET", f"/submissions/{first['id']}/comparison", status=422)
    country.correct()
    second = agency("POST", "/submissions", SPAN | {"name": "March"}, status=201)
    path = f"/submissions/{second['id']}"
    compared = agency("GET", f"{path}/comparison")["years"]
    assert [each["parts_t"] for each in compared] == [{}, {}, {"corrected-declarations": 10}]

    filled = agency("POST", f"{path}/annex-i", params={"allow_incomplete": True})
    book = openpyxl.load_workbook(io.BytesIO(base64.b64decode(filled["workbook"])))
    assert (book[str(YEAR)]["F85"].value, book[str(FIRST)]["AK85"].value) == (0.6, 1)
    assert agency("GET", f"{path}/download", params={"table": "areas"}).count(b"North") == 3

    assert agency("PUT", f"/submissions/{first['id']}/publication", {})["published"]
    agency("PUT", f"{path}/publication", {}, status=422)
    agency("PUT", f"{path}/publication", {"accept_difference": True})
    assert [each["published"] for each in agency("GET", "/submissions")["items"]] == [True, False]
    agency("DELETE", f"/submissions/{first['id']}/publication", status=409)
    assert not agency("DELETE", f"{path}/publication")["published"]


@pytest.mark.once
def test_a_caller_who_will_not_wait_is_told_where_the_reply_will_be(country, api):
    agency, later = api(country.agency), {"Prefer": "respond-async"}
    for status in (201, 422):
        agency("POST", "/submissions", SPAN | {"name": "February"}, headers=later, status=202)
        place = agency.reply.headers["location"].removeprefix("/api/v1")
        reply = agency("GET", place, status=status)
    assert "already a submission called" in str(reply)
    api(country.world.inspector)("GET", place, status=404)


@pytest.mark.once
def test_a_name_that_a_command_would_take_for_a_reference_is_refused(country, api):
    reply = api(country.agency)("POST", "/submissions", SPAN | {"name": "S1"}, status=422)
    assert "reference" in str(reply)
