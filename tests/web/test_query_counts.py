"""The pages that `make bench` times make a fixed number of queries, however much is stored."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest
from sqlalchemy import Engine, event, select

from app.records.declarations.context import check_context
from app.records.declarations.lookup import get_declaration
from app.records.policy import Permission
from app.records.tables.accounts import InspectorArea
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import DraftBalance
from benchmarks.queries import count_queries
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

# Each reads who is signed in with the set-up, and each page its count of unread notices.
QUERIES = {"live check": 6, "form": 6, "queue": 12, "dashboard": 5, "site": 10}


def test_the_main_pages_make_as_many_queries_with_many_sites_as_with_few(world, visitor):
    declaration_id = world.draft(balance(I1=1_000))
    with world.database.reading() as db:
        form = f"/declarations/{declaration_id}/balances/{db.scalar(select(DraftBalance.id))}"
    operator, inspector = visitor(world.operator), visitor(world.inspector)

    def queries(*, typed):
        def count(request):
            replies = []
            number = count_queries(lambda: replies.append(request()))
            assert replies[0].status == 200
            return number

        save = partial(operator.get(form).submit, "Save", {"I1": typed}, headers={"X-Live": "1"})
        return {
            "live check": count(save),
            "form": count(partial(operator.get, form)),
            "queue": count(partial(inspector.get, "/review")),
            "dashboard": count(partial(inspector.get, f"/campaigns/{YEAR}")),
            "site": count(partial(operator.get, f"/sites/{SITE}")),
        }

    assert queries(typed="1001") == QUERIES

    world.approved(balance(I1=1_000), year=YEAR - 1)
    for number in range(12):
        world.add_site(site := f"S{number}")
        world.approved(balance(I1=1_000), site=site, year=YEAR - 1)
        world.submitted(balance(I1=1_000 * (1 + number)), site=site)

    assert queries(typed="1002") == QUERIES


def test_a_kept_statement_does_not_keep_access_that_has_ended(world, visitor):
    path = f"/review/{world.submitted(balance(I1=1_000))}"
    inspector = visitor(world.inspector)
    assert inspector.get(path).status == 200
    assert "Paint shop" in inspector.get("/review").text

    with world.database.writing() as db:
        db.delete(db.get(InspectorArea, (world.inspector.id, "N")))

    assert inspector.get(path).status == 404
    assert "Paint shop" not in inspector.get("/review").text


@pytest.mark.once
def test_a_campaign_that_is_kept_parsed_is_not_kept_beyond_a_change(world):
    declaration_id = world.draft(balance(I1=1_000))

    def thresholds():
        with world.database.reading() as db:
            return check_context(db, get_declaration(db, *mine)).thresholds

    mine = world.operator, declaration_id, Permission.PREPARE
    assert thresholds() is thresholds()
    changed = replace(thresholds(), deliberate_effect_pct=Decimal(77))
    with world.database.writing() as db:
        db.get(Campaign, YEAR).thresholds = changed

    assert thresholds() == changed


@pytest.mark.only_on("sqlite")
def test_a_search_and_a_districts_queue_start_from_their_indexes(world, visitor):
    world.submitted(balance(I1=1_000))
    steps = []

    def explain(connection, cursor, statement, parameters, *_):
        if statement.startswith("SELECT"):
            plan = cursor.connection.execute(f"EXPLAIN QUERY PLAN {statement}", parameters)
            steps.extend(step[3] for step in plan)

    admin, inspector = visitor(world.admin), visitor(world.inspector)
    event.listen(Engine, "before_cursor_execute", explain)
    try:
        assert "Paint shop" in admin.get("/register?search=paint").text
        assert "Paint shop" in inspector.get("/review").text
    finally:
        event.remove(Engine, "before_cursor_execute", explain)

    plans = "\n".join(steps)
    assert "ix_facilities_search" in plans
    assert "ix_declarations_queue_by_site" in plans
    assert "ix_facilities_merged_into" not in plans
