import json
from copy import deepcopy
from pathlib import Path

import pytest
from playwright.sync_api import expect

from app.api.description import describe_api
from tests.api.calling import token_for
from tests.api.compatibility import breaks

RELEASED = json.loads((Path(__file__).parents[1] / "released/openapi.json").read_text("utf-8"))
QUEUE = "paths", "/api/v1/review", "get"
SCHEMAS = "components", "schemas"


def changed(place, change):
    description = part = deepcopy(RELEASED)
    for key in place:
        part = part[key]
    change(part)
    return description


def test_nothing_that_was_released_is_removed_or_narrowed():
    assert breaks(RELEASED, describe_api()) == []


@pytest.mark.parametrize(
    ("place", "change", "expected"),
    [
        (["paths"], lambda x: x.pop("/api/v1/me"), "GET /api/v1/me is gone"),
        (["paths", "/api/v1/frozen"], lambda x: x.pop("post"), "POST /api/v1/frozen is gone"),
        ([*QUEUE, "parameters"], lambda x: x.pop(0), "query:page is gone"),
        ([*QUEUE, "parameters", 0], lambda x: x.update(required=True), "page is now required"),
        ([*QUEUE, "parameters", 0, "schema"], lambda x: x.update(maximum=9), "takes fewer values"),
        ([*SCHEMAS, "Limit", "properties"], lambda x: x.pop("met"), "limits[].met is gone"),
        ([*SCHEMAS, "Limit", "properties", "met"], lambda x: x.update(type="string"), "be string"),
        ([*SCHEMAS, "State", "enum"], lambda x: x.remove("returned"), "has lost returned"),
        ([*SCHEMAS, "SentBalance", "required"], lambda x: x.append("O1"), "O1 is now required"),
        ([*SCHEMAS, "SentBalance", "properties", "O1", "anyOf"], list.pop, "longer takes null"),
    ],
)
def test_a_removal_or_a_narrowing_is_a_break(place, change, expected):
    found = breaks(RELEASED, changed(place, change))
    assert found
    assert all(each.endswith(expected) for each in found)


@pytest.mark.parametrize(
    ("place", "change"),
    [
        (["paths"], lambda x: x.update({"/api/v1/more": x["/api/v1/me"]})),
        ([*QUEUE, "parameters"], lambda x: x.append({"in": "query", "name": "z", "schema": {}})),
        ([*SCHEMAS, "Limit", "properties"], lambda x: x.update(margin={"type": "number"})),
        ([*SCHEMAS, "SentBalance", "properties"], lambda x: x.update(note={"type": "string"})),
        ([*SCHEMAS, "State", "enum"], lambda x: x.append("archived")),
    ],
)
def test_an_addition_is_no_break(place, change):
    assert breaks(RELEASED, changed(place, change)) == []


def test_only_open_data_needs_no_token():
    for path, operations in describe_api()["paths"].items():
        for operation in operations.values():
            assert ("security" not in operation) == path.startswith("/api/v1/public/"), path


def test_the_docs_work_offline_under_the_security_policy(world, database, tab, server):
    page, complaints, addresses = tab(), [], []
    page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
    page.on("request", lambda request: addresses.append(request.url))
    page.set_default_timeout(90_000)
    page.goto("/api/v1/docs")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(token_for(database, world.operator))
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).click()
    page.get_by_text("Check balances, and save nothing").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text('"emissions_kg": 81000')
    assert complaints == []
    assert all(address.startswith((server, "data:")) for address in addresses)
