"""`verify` covers what later verdicts rest on: permits, campaigns and accepted years."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest
from sqlalchemy import text

from app.domain.balance.permits import PermitLimits
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.records.campaigns.campaigns import set_campaign
from app.records.campaigns.reminders import announce_campaigns
from app.records.campaigns.site_terms import extend_deadline, rule_on_site
from app.records.deleting.deletions import delete_campaign
from app.records.merges.merging import merge_sites
from app.records.review.decisions import approve
from app.records.review.entered_figures import enter_figures
from app.records.review.permits import follow_move, remove_permit, save_permit
from app.records.review.thresholds import save_thresholds
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.world import SITE, YEAR

KEY = balance(I1=1).key
ACCEPTED = "whether an inspector accepted the year"


def give_terms(world, site):
    limits = PermitLimits(reference="Order 7", fugitive_pct=Decimal(20))
    here = {"facility_id": site, "year": YEAR, "reason": "Agreed on site."}
    with world.database.writing() as db:
        save_permit(db, world.inspector, site, key=KEY, first_year=2010, limits=limits)
    with world.database.writing() as db:
        extend_deadline(db, world.inspector, deadline=db.today + timedelta(days=60), **here)
    with world.database.writing() as db:
        rule_on_site(db, world.inspector, must_file=True, **here)


@pytest.mark.once
@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("UPDATE permits SET limits = replace(limits, '20', '90')", "Permit limits"),
        ("DELETE FROM permits", "Permit limits"),
        ("UPDATE campaigns SET filing_emissions_g = 1", "Campaigns"),
        ("UPDATE campaigns SET thresholds = '{}'", "Campaigns"),
        ("UPDATE rulings SET must_file = false", "Campaigns"),
        ("DELETE FROM extensions", "Campaigns"),
        ("UPDATE declarations SET accepted_number = NULL", ACCEPTED),
        ("UPDATE declarations SET vouched = true", ACCEPTED),
    ],
)
def test_a_change_by_hand_is_named(world, change, named):
    world.approved(balance(I1=90_000))
    give_terms(world, SITE)
    assert solvent_ledger("verify").exit_code == 0

    with world.database.writing() as db:
        db.execute(text(change))

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, named in outcome.stdout) == (1, True)


def test_no_change_through_the_portal_is_taken_for_one_by_hand(world):
    world.add_site("TWIN")
    give_terms(world, "TWIN")
    waiting, moved = world.submitted(balance(I1=90_000)), KEY._replace(installation="Line 2")
    strict = replace(DEFAULT_THRESHOLDS, fewest_peer_sites=DEFAULT_THRESHOLDS.fewest_peer_sites + 1)
    entered = {"number": 0, "balances": [balance(I1=9_000, O6=900)], "reason": "From a visit."}
    inspector, admin = world.inspector, world.admin

    for change in (
        lambda db: approve(db, inspector, waiting, number=1, comment="Invoices were checked."),
        lambda db: enter_figures(db, inspector, facility_id="TWIN", year=2012, **entered),
        lambda db: set_campaign(db, admin, 2005),
        lambda db: save_thresholds(db, world.agency, YEAR, strict),
        lambda db: follow_move(db, inspector, "TWIN", year=YEAR, before=KEY, after=moved),
        lambda db: remove_permit(db, inspector, "TWIN", 1),
        lambda db: merge_sites(db, None, kept_id=SITE, other_id="TWIN", standing={}, reason="One."),
        lambda db: delete_campaign(db, admin, 2005),
    ):
        with world.database.writing() as db:
            change(db)
    announce_campaigns(world.database)

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, "permits, against the log" in outcome.stdout) == (0, True)
