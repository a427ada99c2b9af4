"""The filing journey, with no JavaScript."""

import pytest

from app.domain.declarations.workflow import State
from tests.support.builders import balance
from tests.support.world import SITE, YEAR

COMPLETE = {"I1": "90000", "O1": "20000", "O5": "30000", "O6": "9000", "O8": "1000"}


@pytest.fixture
def form(world, visitor):
    """The empty form of a balance that has no limits to meet."""
    declaration_id = world.draft(balance())
    return visitor(world.operator).get(f"/declarations/{declaration_id}").follow("Other industrial")


def result(page, symbol):
    return page.texts(f"[data-result={symbol}]")[0]


def test_a_first_filing_takes_five_pages_from_my_sites_to_the_receipt(world, visitor):
    sites = visitor(world.operator).get("/")
    activity = sites.submit(f"Start {YEAR}")
    form = activity.submit("Continue", {"activity": "metal-plastic-painting"})
    answers = form.submit("Save and continue", {"I1": "50000", "O6": "8000"})
    receipt = answers.submit("Sign and submit", {"certified": "yes"})

    assert f"Your reference {YEAR}-{SITE}-R1" in receipt.text
    assert world.declaration(1).emissions_g == 42_000_000


def test_the_server_works_out_every_result(form):
    page = form.submit("Recalculate", COMPLETE)

    shown = [result(page, symbol) for symbol in ("C", "I", "E", "F", "share", "Rf")]
    assert shown == ["89,000", "90,000", "50,000", "30,000", "33.3 %", "0.111"]


@pytest.mark.parametrize("typed", ["12 500,5", "12,500.5"])
def test_a_figure_is_shown_as_it_was_understood(form, typed):
    page = form.submit("Recalculate", {"I1": typed})

    assert page.texts("#reading-I1") == ["= 12,500.5 kg = 12.5005 t"]


def test_figures_in_tonnes_are_stored_as_such(form):
    page = form.submit("Recalculate", {"unit": "t", "I1": "812.4", "O6": "35.05"})

    assert page.texts("#reading-I1") == ["= 812,400 kg = 812.4 t"]
    assert result(page, "E") == "777.35"


def test_a_form_is_read_in_the_language_that_it_was_shown_in(form):
    page = form.submit("Recalculate", {"language": "fr", "I1": "1,250"})

    assert page.texts("#reading-I1") == ["= 1.25 kg = 0.00125 t"]


def test_a_bad_entry_keeps_all_that_was_typed_and_shows_no_result(world, visitor, form):
    refused = form.submit("Save and continue", {**COMPLETE, "O6": "nine tonnes"})
    later = visitor(world.operator).get(form.path)

    assert refused.status == 422
    assert refused.soup.select_one(".error-summary a")["href"] == "#O6"
    assert (later.value("I1"), later.value("O6")) == ("90000", "nine tonnes")
    assert result(later, "E") == "–"


def test_zero_is_kept_apart_from_blank(form):
    page = form.submit("Recalculate", {"I1": "10000", "O1": "0"})

    assert (page.value("O1"), page.value("O2")) == ("0", "")
    assert result(page, "F") == "10,000"


def test_an_error_blocks_signing(world, visitor, form):
    refused = form.submit("Save and continue", {"I1": "100", "O6": "200"})
    version = world.declaration(1).version
    forced = visitor(world.operator).post(
        "/declarations/1/answers", {"version": version, "certified": "yes"}
    )

    assert refused.soup.select("[data-code=outputs-exceed-input]")
    assert forced.errors == ["Correct 1 error before you sign."]
    assert world.declaration(1).state is State.DRAFT


def test_a_warning_needs_a_reason_which_lapses_with_its_figures(world, visitor, form):
    reasons = form.submit("Save and continue", {"I1": "100", "O6": "100"})
    key = reasons.soup.textarea["name"]
    assert reasons.submit("Save and continue").errors == ["Give a reason, or correct the figure."]
    answers = reasons.submit("Save and continue", {key: "All of it went to waste."})
    assert "Reason given: All of it went to waste." in answers.text

    again = answers.follow("Change").submit("Save and continue", {"I1": "200", "O6": "200"})

    assert again.heading == "Give a reason for each warning"
    assert again.soup.textarea.get_text() == ""
    assert "changed since this reason was given: All of it went to waste." in again.text


def test_last_years_activities_carry_over_and_its_figures_stand_beside(world, visitor):
    world.approved(balance(I1=88_400, O6=8_750), year=YEAR - 1)

    form = visitor(world.operator).get("/sites").submit(f"Start {YEAR}")

    assert form.value("I1") == ""
    assert form.texts("#reading-I1") == ["2018: 88,400 kg"]
    assert form.texts("#reading-O1") == ["2018: not declared"]


def test_a_double_click_signs_once(world, form):
    answers = form.submit("Save and continue", COMPLETE)

    receipts = [answers.submit("Sign and submit", {"certified": "yes"}) for _ in range(2)]

    assert receipts[0].path == receipts[1].path
    assert world.declaration(1).latest_number == 1


def test_nobody_signs_figures_that_changed_after_they_read_them(world, visitor, form):
    answers = form.submit("Save and continue", COMPLETE)
    visitor(world.preparer).get(form.path).submit("Recalculate", {"O6": "9500"})

    refused = answers.submit("Sign and submit", {"certified": "yes"})

    assert refused.status == 409
    assert "9,500" in refused.text
    assert world.declaration(1).latest_number == 0


def test_a_preparer_cannot_sign(world, visitor, form):
    form.submit("Recalculate", COMPLETE)
    preparer = visitor(world.preparer)

    assert "Ask the site's operator" in preparer.get("/declarations/1/answers").text
    signature = {"version": world.declaration(1).version, "certified": "yes"}
    assert preparer.post("/declarations/1/answers", signature).status == 403


def test_another_sites_declaration_does_not_exist(world, visitor, form):
    assert visitor(world.other_operator).get(form.path).status == 404


def test_a_nil_return_files_no_figures(world, visitor, form):
    form.submit("Recalculate", COMPLETE)
    page = visitor(world.operator).get("/declarations/1").follow("nothing to declare")

    fields = {"reason": "Closed in March.", "certified": "yes"}
    receipts = [page.submit("Sign and submit", fields) for _ in range(2)]

    assert [each.heading for each in receipts] == ["Declaration submitted"] * 2
    filed = world.declaration(1)
    assert (filed.state, filed.emissions_g) == (State.SUBMITTED, None)


def test_two_editors_changes_to_different_fields_are_both_kept(world, visitor, form):
    visitor(world.preparer).get(form.path).submit("Recalculate", {"O6": "9000"})

    page = form.submit("Recalculate", {"I1": "90000"})

    assert (page.value("I1"), page.value("O6")) == ("90000", "9000")


@pytest.mark.parametrize(("choice", "kept"), [("keep", "80000"), ("take", "90000")])
def test_two_editors_of_one_field_see_both_values_and_choose(world, visitor, form, choice, kept):
    visitor(world.preparer).get(form.path).submit("Recalculate", {"I1": "90000"})

    clash = form.submit("Save and continue", {"I1": "80000"})
    assert "Yours: 80,000 kg Theirs: 90,000 kg" in clash.text
    assert clash.texts('li a[href="#I1"]') == [
        "I1 Bought and used: someone else changed this too. Choose which value to keep."
    ]
    assert clash.submit("Recalculate").soup.select("[data-conflict]")
    chosen = clash.soup.select_one(f"#{choice}-I1")["value"]
    clash.submit("Recalculate", {"settle-I1": chosen})

    assert visitor(world.operator).get(form.path).value("I1") == kept


@pytest.mark.once
def test_a_figure_may_repeat_the_unit_of_its_box_and_no_other(form):
    assert result(form.submit("Recalculate", {"I1": "900 kg", "O6": "100KG"}), "E") == "800"
    assert "“0.1 t” is not a number" in form.submit("Recalculate", {"O6": "0.1 t"}).text


@pytest.mark.once
def test_an_activity_that_changed_meanwhile_is_not_removed_unseen(world, visitor, form):
    asked = visitor(world.preparer).get(f"{form.path}/remove")
    form.submit("Recalculate", {"I1": "900"})

    refused = asked.submit("Remove the activity")

    assert "Someone has changed the draft" in refused.text
    assert "The activity is removed" in refused.submit("Remove the activity").text


@pytest.mark.once
@pytest.mark.parametrize(("cut_kg", "is_remarked"), [("900", False), ("901", True)])
def test_a_planned_cut_above_the_emissions_is_pointed_out(
    world, visitor, form, cut_kg, is_remarked
):
    form.submit("Recalculate", {"I1": "900"})
    action = {"description": "New guns", "due_on": f"{YEAR + 2}-06-30", "cut_kg": cut_kg}

    plan = visitor(world.operator).get("/declarations/1/actions").submit("Add the action", action)

    assert ("more than the site's emissions of 900 kg" in plan.text) is is_remarked


def test_figures_posted_after_a_sign_in_has_ended_are_kept_and_saved_later(world, visitor, form):
    form.client.cookies.delete("ledger_sign_in")

    kept = form.submit("Recalculate", {"I1": "4321"})
    assert kept.status == 401
    credentials = {"email": "operator@example.org", "password": "a long enough password"}
    kept.follow("Sign in again").submit("Sign in", credentials)

    assert kept.submit("Send my entries again").value("I1") == "4321"
