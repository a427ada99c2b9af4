"""Opening a campaign, who must file, and the dashboard's counts."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from sqlalchemy import insert, true, update

from app.domain.campaigns.duties import Duty
from app.domain.campaigns.progress import SiteTally, Standing
from app.domain.checks.thresholds import Thresholds
from app.domain.errors import InputError
from app.records.accounts.grants import grant_site
from app.records.campaigns.campaigns import set_campaign
from app.records.campaigns.dashboard import (
    MOST_SITES_COUNTED_LIVE,
    campaign_progress,
    store_progress,
)
from app.records.campaigns.deadlines import deadline_of
from app.records.campaigns.duties import filing_duties
from app.records.campaigns.site_terms import extend_deadline, rule_on_site
from app.records.campaigns.standings import list_sites
from app.records.errors import ForbiddenError, NotFoundError
from app.records.facilities.history import site_history
from app.records.facilities.standing import standing_on
from app.records.review.decisions import return_for_correction
from app.records.roles import Role
from app.records.tables.accounts import Account
from app.records.tables.campaigns import StoredProgress
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, SITE, YEAR


def test_a_campaign_takes_the_presets_dates_and_the_last_campaigns_thresholds(world, database):
    with database.writing() as db:
        earlier = set_campaign(db, world.admin, YEAR, filing_emissions_g=0)
        earlier.thresholds = Thresholds(trend_factor=Decimal(2))
        campaign = set_campaign(db, None, 2020)

        assert (campaign.opens_on, campaign.deadline) == (date(2021, 1, 1), date(2021, 3, 31))
        assert (campaign.filing_consumption_g, campaign.filing_emissions_g) == (30_000_000, 0)
        assert campaign.thresholds.trend_factor == 2
        with pytest.raises(ForbiddenError):
            set_campaign(db, world.inspector, 2021)
        with pytest.raises(InputError):
            set_campaign(db, world.admin, 2021, deadline=date(2021, 12, 31))


def test_who_must_file_follows_from_the_year_before(world, database):
    with database.writing() as db:
        set_campaign(db, None, YEAR - 2)
    year_before = {
        "consumes": [balance(I1=30_001, O5=20_000)],
        "equal": [balance(I1=30_000)],
        "adds up": [balance(I1=16_000), balance(I1=16_000, snap="060201")],
        "nil": [],
        "closed": [balance(I1=90_000)],
        "closes in the year": [balance(I1=90_000)],
        "excused": [balance(I1=90_000)],
        "sold": [balance(I1=2_000)],
    }
    for site, balances in year_before.items():
        world.add_site(site)
        world.approved(*balances, site=site, year=YEAR - 1)
    for site, year in (("under review", YEAR - 1), ("silent", YEAR - 2)):
        world.add_site(site)
        world.submitted(balance(I1=90_000), site=site, year=year)
    slips = {}
    for site, filed in (
        ("slip", [balance(I1=90)]),
        ("wrong nil", []),
        ("shrank", [balance(I1=90)]),
    ):
        world.add_site(site)
        world.approved(balance(I1=90_000), site=site, year=YEAR - 2)
        slips[site] = world.submitted(*filed, site=site, year=YEAR - 1)
    world.add_site("opens later", opened_on=date(YEAR + 1, 1, 1))
    with database.writing() as db:
        db.add_all([Facility(id="no operator", name="A"), Facility(id="added", name="B")])
        db.get(Facility, "closed").closed_on = date(YEAR - 1, 12, 31)
        db.get(Facility, "closes in the year").closed_on = date(YEAR, 1, 1)
        for site in ("slip", "wrong nil"):
            return_for_correction(db, world.inspector, slips[site], number=1, comment="Tonnes?")
        buyer = db.get(Account, world.other_operator.id)
        grant_site(db, None, buyer, facility_id="sold", role=Role.OPERATOR, first_year=YEAR)
        for site, must in (("added", True), ("excused", False)):
            rule_on_site(
                db, world.admin, facility_id=site, year=YEAR, must_file=must, reason="Seen"
            )
        duties = filing_duties(db, true())

    assert {site: duty for (site, year), duty in duties.items() if year == YEAR} == {
        "consumes": Duty.ABOVE,
        "adds up": Duty.ABOVE,
        "under review": Duty.ABOVE,
        "closes in the year": Duty.ABOVE,
        "silent": Duty.UNACCOUNTED,
        "slip": Duty.UNACCOUNTED,
        "wrong nil": Duty.UNACCOUNTED,
        "shrank": Duty.BELOW,
        "added": Duty.ADDED,
        "sold": Duty.NEW_OPERATOR,
        SITE: Duty.NEW_OPERATOR,
        OTHER_SITE: Duty.NEW_OPERATOR,
        "equal": Duty.BELOW,
        "nil": Duty.NIL,
        "closed": Duty.NOT_OPERATING,
        "opens later": Duty.NOT_OPERATING,
        "excused": Duty.EXCUSED,
        "no operator": Duty.UNKNOWN,
    }
    assert not duties[SITE, YEAR - 1].must_file


def test_an_extension_needs_a_reason_and_the_right_area_and_never_shortens(world, database):
    with database.writing() as db:
        later, latest = db.today + timedelta(days=40), db.today + timedelta(days=50)
        terms = {"facility_id": SITE, "year": YEAR, "deadline": later, "reason": "Flood"}
        for actor, changed, refusal in (
            (world.other_inspector, {}, NotFoundError),
            (world.agency, {}, ForbiddenError),
            (world.inspector, {"reason": " "}, InputError),
            (world.inspector, {"deadline": db.today}, InputError),
        ):
            with pytest.raises(refusal):
                extend_deadline(db, actor, **terms | changed)
        extend_deadline(db, world.inspector, **terms)
        assert deadline_of(db, facility_id=SITE, year=YEAR) == later

        set_campaign(db, world.admin, YEAR, deadline=latest)
        assert deadline_of(db, facility_id=SITE, year=YEAR) == latest
        on_its_page = site_history(db, standing_on(db, world.operator, SITE))
        assert {each.year: each.deadline for each in on_its_page}[YEAR] == latest


def test_the_dashboard_counts_sites_and_last_years_tonnes_within_ones_areas(world, database):
    tonnes = {"draft": 40, "returned": 50, "approved": 60, "late": 70, "extended": 80, "small": 5}
    for site, amount in tonnes.items():
        world.add_site(site)
        world.approved(balance(I1=amount * 1000), site=site, year=YEAR - 1)
    world.approved(balance(I1=100_000), site=OTHER_SITE, year=YEAR - 1)
    world.draft(balance(I1=999_000), site="draft")
    returned = world.submitted(balance(I1=50_000), site="returned")
    world.approved(balance(I1=60_000), site="approved")
    with database.writing() as db:
        return_for_correction(db, world.inspector, returned, number=1, comment="Check I1.")
        set_campaign(db, None, YEAR, deadline=db.today - timedelta(days=1))
        terms = {"year": YEAR, "deadline": db.today, "reason": "Flood"}
        extend_deadline(db, world.inspector, facility_id="extended", **terms)
    world.submitted(balance(I1=70_000), site="late")

    with database.reading() as db:
        north = campaign_progress(db, world.inspector, YEAR).total
        assert north == {
            Standing.EXPECTED: SiteTally(6, 300_000_000),
            Standing.NOT_STARTED: SiteTally(2, 80_000_000),
            Standing.DRAFT: SiteTally(1, 40_000_000),
            Standing.SUBMITTED: SiteTally(1, 70_000_000),
            Standing.RETURNED: SiteTally(1, 50_000_000),
            Standing.APPROVED: SiteTally(1, 60_000_000),
            Standing.LATE: SiteTally(1, 70_000_000),
            Standing.MISSING: SiteTally(2, 40_000_000),
            Standing.NOT_EXPECTED: SiteTally(1, 5_000_000),
        }
        for standing, tally in north.items():
            listed = db.execute(list_sites(db, world.inspector, YEAR, standing=standing)).all()
            assert SiteTally(len(listed), sum(x.emissions_before_g or 0 for x in listed)) == tally
        missing = [
            campaign_progress(db, actor, YEAR).total[Standing.MISSING]
            for actor in (world.agency, world.admin)
        ]
        assert missing == [SiteTally(3, 140_000_000), SiteTally(3, None)]
        assert {x.emissions_before_g for x in db.execute(list_sites(db, world.admin, YEAR))} == {
            None
        }


def test_only_a_large_register_and_its_large_districts_are_counted_ahead(world, database):
    def progress(actor):
        with database.reading() as db:
            return campaign_progress(db, actor, YEAR)

    world.approved(balance(I1=40_000), year=YEAR - 1)
    store_progress(database)
    assert progress(world.agency).counted_at is None

    with database.writing() as db:
        sites = [{"id": str(number), "name": "A"} for number in range(MOST_SITES_COUNTED_LIVE)]
        db.execute(insert(Facility), sites)
        db.execute(update(StoredProgress).values(counted_at=db.now - timedelta(days=1)))
    store_progress(database)

    assert progress(world.agency).counted_at is not None
    assert progress(world.agency).total[Standing.EXPECTED] == SiteTally(2, 40_000_000)
    assert progress(world.admin).total[Standing.EXPECTED] == SiteTally(2, None)
    assert progress(world.inspector).total[Standing.EXPECTED] == SiteTally(1, 40_000_000)
    assert progress(world.inspector).counted_at is None

    with database.writing() as db:
        db.execute(update(Facility).where(Facility.name == "A").values(area_code="N"))

    assert progress(world.inspector).counted_at is not None
    assert [area.code for area in progress(world.inspector).areas] == ["N"]
    assert progress(world.other_inspector).counted_at is None
