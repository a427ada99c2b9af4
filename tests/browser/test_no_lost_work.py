"""Typing is saved as it happens, and survives what can go wrong meanwhile."""

import pytest
from playwright.sync_api import expect
from sqlalchemy import update

from app.records.tables.sign_ins import SignIn
from tests.support.builders import balance
from tests.support.world import PASSWORD

FORM = "/declarations/1/balances/1"


@pytest.fixture
def form(world, tab):
    world.draft(balance())
    page = tab(world.operator)
    page.goto(FORM)
    return page


def emissions(page):
    return page.locator("[data-result=E]")


def stored(visitor, world, name):
    return visitor(world.operator).get(FORM).value(name)


def test_results_findings_and_diagram_follow_the_typing(form):
    form.fill("#I1", "12 500,5")
    expect(emissions(form)).to_have_text("12,500.5")
    expect(form.locator("#results svg")).to_be_visible()

    form.fill("#O6", "13000")

    expect(form.locator("[data-code=outputs-exceed-input]")).to_be_visible()
    expect(form.locator("#O6")).to_be_focused()


def test_the_last_keystroke_is_saved_by_an_instant_click(form):
    form.fill("#I1", "50000")
    form.get_by_role("link", name="Declaration for 2019").click()

    expect(form.get_by_text("Total emissions: 50,000 kg")).to_be_visible()


def test_figures_typed_across_an_expired_sign_in_survive(form, world, database, visitor):
    with database.writing() as db:
        db.execute(update(SignIn).values(expires_at=db.now))
    form.fill("#I1", "4321")
    with form.context.expect_page() as opened:
        form.get_by_role("link", name="Sign in again in a new tab").click()
    opened.value.get_by_label("Email address").fill("operator@example.org")
    opened.value.get_by_label("Password").fill(PASSWORD)
    opened.value.get_by_role("button", name="Sign in", exact=True).click()

    expect(emissions(form)).to_have_text("4,321")
    assert stored(visitor, world, "I1") == "4321"


def test_figures_typed_offline_survive_a_closed_tab(form, world, visitor):
    context = form.context
    context.set_offline(True)
    form.fill("#I1", "8765")
    expect(form.get_by_text("the portal cannot be reached")).to_be_visible()
    form.close()
    context.set_offline(False)

    reopened = context.new_page()
    reopened.goto(FORM)

    expect(emissions(reopened)).to_have_text("8,765")
    assert stored(visitor, world, "I1") == "8765"


def test_two_editors_get_a_conflict_with_both_values(form, world, tab, visitor):
    colleague = tab(world.preparer)
    colleague.goto(FORM)
    colleague.fill("#I1", "90000")
    colleague.fill("#O6", "9000")
    expect(emissions(colleague)).to_have_text("81,000")

    form.fill("#I1", "80000")

    form.locator(".save-bar").get_by_role("link", name="I1 Bought and used: someone else").click()
    expect(form.get_by_label("Theirs: 90,000 kg")).to_be_in_viewport()
    expect(form.locator("#O6")).to_have_value("9000")
    assert stored(visitor, world, "I1") == "90000"
    form.get_by_label("Yours: 80,000 kg").click()
    expect(emissions(form)).to_have_text("71,000")
