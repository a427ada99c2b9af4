"""Discarding a draft, withdrawing a submission, and asking for an earlier year."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from app.domain.campaigns.duties import Duty
from app.domain.declarations.workflow import State
from app.records.campaigns.standings import get_site
from app.records.declarations.attachments import add_attachment
from app.records.declarations.signing import sign_declaration
from app.records.inventories.sites import filing_progress
from app.records.tables.campaigns import Campaign
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.world import SITE, YEAR

PLAIN = balance(I1=50_000, O6=8_000)
WHY = {"reason": "O6 was last year's."}


def withdrawal(world, visitor):
    return visitor(world.operator).get("/declarations/1").follow("Withdraw it")


def test_a_discarded_draft_leaves_the_year_unstarted_and_its_pages_dead(world, visitor, database):
    world.draft(PLAIN)
    with database.writing() as db:
        add_attachment(db, world.operator, 1, name="report.txt", content=b"evidence")
    asked = visitor(world.preparer).get("/declarations/1").follow("Discard this draft")
    assert "Total emissions: 42,000 kg" in asked.text

    sites = asked.submit("Discard the draft")
    sites.submit(f"Start {YEAR}")

    assert asked.submit("Discard the draft").status == 404
    assert (world.declaration(1), world.declaration(2).year) == (None, YEAR)
    assert solvent_ledger("verify").exit_code == 0


@pytest.mark.once
def test_a_draft_that_changed_meanwhile_or_was_ever_signed_is_not_discarded(world, visitor):
    world.draft(PLAIN)
    asked = visitor(world.operator).get("/declarations/1/discard")
    world.draft(balance(I1=51_000))
    assert asked.submit("Discard the draft").status == 409

    world.submitted(PLAIN)
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)
    version = {"version": world.declaration(1).version}

    assert visitor(world.operator).post("/declarations/1/discard", version).status == 409


def test_a_withdrawn_submission_is_a_draft_that_has_not_been_filed(world, visitor, database):
    world.submitted(PLAIN)
    asked = withdrawal(world, visitor)

    pages = [asked.submit("Withdraw the submission", WHY) for _ in range(2)]

    assert all("Total emissions: 42,000 kg" in page.text for page in pages)
    assert "Revision 1 Withdrawn" in pages[0].follow("History").text
    inspector = visitor(world.inspector)
    assert "Paint shop" not in inspector.get("/review").text
    assert "withdrawn by the operator O6 was last year's." in inspector.get("/declarations/1").text
    with database.reading() as db:
        assert not get_site(db, world.inspector, facility_id=SITE, year=YEAR).has_filed
        assert filing_progress(db, None, year=YEAR).set_aside == 0
    assert solvent_ledger("verify").exit_code == 0


@pytest.mark.once
def test_of_a_withdrawal_and_a_decision_the_later_is_refused(world, visitor):
    world.submitted(PLAIN)
    review = visitor(world.inspector).get("/declarations/1")
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)
    assert review.submit("Approve").status == 409

    world.submitted(PLAIN)
    asked = withdrawal(world, visitor)
    visitor(world.inspector).get("/declarations/1").submit("Approve")
    refused = asked.submit("Withdraw the submission", WHY)

    assert "already decided" in refused.errors[0]
    assert world.declaration(1).counted_number == 2


@pytest.mark.once
def test_an_old_page_gives_no_receipt_for_what_was_withdrawn(world, visitor):
    world.draft(PLAIN)
    answers = visitor(world.operator).get("/declarations/1/answers")
    receipt = answers.submit("Sign and submit", {"certified": "yes"})
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)

    assert answers.submit("Sign and submit", {"certified": "yes"}).status == 409
    assert visitor(world.operator).get(receipt.path).heading == "Submission withdrawn"


@pytest.mark.once
def test_a_withdrawn_revision_does_not_meet_the_deadline(world, visitor, database):
    world.submitted(PLAIN)
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)
    with database.writing() as db:
        campaign = db.scalar(select(Campaign).filter_by(year=YEAR))
        campaign.deadline, next_week = db.today + timedelta(days=1), db.now + timedelta(days=7)
    with database.writing() as db:
        db.now = next_week
        sign_declaration(db, world.operator, 1, version=world.declaration(1).version)

    assert world.declaration(1).late


def ask(world, visitor, year, reason="The inspector asked for it."):
    page = visitor(world.preparer).get("/sites").follow("Ask for an earlier year")
    return page.submit("Ask for this year", {"year": str(year), "reason": reason})


def test_a_year_without_a_campaign_is_filed_once_an_inspector_opens_it(world, visitor):
    assert "Request for 2015 Waiting for the inspector" in ask(world, visitor, 2015).text
    assert visitor(world.other_inspector).get("/year-requests/1").status == 404
    visitor(world.inspector).get("/review").follow("Paint shop, 2015").submit("Open the year")

    tasks = visitor(world.operator).get("/sites").follow("Continue 2015")
    form = tasks.follow("Add an activity").submit("Continue", {"activity": "polyester"})
    answers = form.submit("Save and continue", {"I1": "5000", "O6": "800"})
    answers.submit("Sign and submit", {"certified": "yes"})
    visitor(world.inspector).get("/review").follow("Paint shop").submit("Approve")

    filed = world.declaration(1)
    assert (filed.year, filed.state, filed.late) == (2015, State.APPROVED, False)


@pytest.mark.once
def test_a_refusal_needs_a_reason_which_the_site_reads(world, visitor):
    ask(world, visitor, 2015)
    request = visitor(world.inspector).get("/year-requests/1")

    assert request.submit("Refuse").errors == ["Give the reason for your decision."]
    request.submit("Refuse", {"reason": "Too old."})

    late = request.submit("Open the year", {"reason": "The permit dates from then."})
    assert late.status == 409
    assert "What you wrote was not sent: The permit dates from then." in late.text
    assert "Too old." in visitor(world.operator).get(f"/sites/{SITE}/earlier-year").text
    assert world.declaration(1) is None


@pytest.mark.once
def test_a_year_with_a_campaign_needs_no_leave_and_one_to_come_is_refused(world, visitor):
    assert ask(world, visitor, YEAR - 1, "").heading == f"Declaration for {YEAR - 1}"
    assert ask(world, visitor, 2199).errors[0].startswith("Choose a year from 1980 to")


def test_a_withdrawn_nil_return_lets_no_site_off_the_next_year(world, visitor, database):
    world.submitted(year=YEAR - 1)
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)

    with database.reading() as db:
        assert get_site(db, world.inspector, facility_id=SITE, year=YEAR).duty is not Duty.NIL


@pytest.mark.once
def test_the_authority_can_enter_figures_for_a_site_that_withdrew_its_own(world, visitor):
    world.submitted(PLAIN)
    withdrawal(world, visitor).submit("Withdraw the submission", WHY)

    page = visitor(world.inspector).get("/declarations/1").follow("Correct the figures")
    page.submit(
        "Enter the figures", {"activity": "polyester", "reason": "From the site's invoices."}
    )

    assert world.declaration(1).counted_number == 2
