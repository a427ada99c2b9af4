import pytest

from app.records.declarations.lookup import get_revision
from app.records.declarations.taking_back import withdraw_revision
from app.records.review.screening import current_peers, refresh_screening, refresh_stale_screenings
from app.records.tables.campaigns import Campaign
from app.records.tables.screening import Screening
from tests.support.builders import balance
from tests.support.world import YEAR

TONNE_G = 1_000_000


def add_peers(file, world, *, year=YEAR):
    """Five sites that emit 40 t each."""
    for number in range(5):
        world.add_site(f"P{number}")
        file(balance(I1=50_000, O6=10_000), site=f"P{number}", year=year)


def test_an_early_filer_is_flagged_once_it_has_peers_and_its_revision_stays(world, database):
    early = world.submitted(balance(I1=5_000_000, O6=1_000_000))
    assert world.declaration(early).finding_codes == ""
    add_peers(world.submitted, world)

    refresh_stale_screenings(database)

    declaration = world.declaration(early)
    assert declaration.finding_codes == " outlier-size "
    assert declaration.doubtful_g == (4_000 - 40) * TONNE_G
    with database.reading() as db:
        assert get_revision(db, declaration, 1).content.assessment.warnings == []


def test_a_site_is_a_peer_by_its_latest_accepted_year_not_by_what_waits(world, database):
    add_peers(world.approved, world, year=YEAR - 1)
    for number in range(3):
        world.submitted(balance(I1=500_000, O6=100_000), site=f"P{number}")
    with database.writing() as db:
        refresh_screening(db, YEAR)
    with database.reading() as db:
        group = db.get(Campaign, YEAR).peers.emissions_g["all:"]
        assert (group.sites, group.typical) == (5, 40 * TONNE_G)
    world.approved(site="P4")
    with database.reading() as db:
        assert current_peers(db, YEAR).emissions_g == {}, "a nil return leaves four peers"


def test_the_job_passes_over_a_campaign_that_nothing_has_unsettled(world, database):
    def positions():
        refresh_stale_screenings(database)
        with database.reading() as db:
            return [db.get(Screening, year).audit_position for year in (YEAR - 1, YEAR)]

    first = positions()
    world.draft(balance(I1=1_000))
    assert positions() == first
    world.submitted(balance(I1=1_000))
    earlier, current = positions()
    assert earlier == first[0]
    assert current > first[1]


@pytest.mark.once
def test_figures_that_are_withdrawn_leave_the_peers(world, database):
    def peers():
        refresh_stale_screenings(database)
        with database.reading() as db:
            return db.get(Campaign, YEAR).peers.emissions_g["all:"].sites

    mistaken = world.submitted(balance(I1=5_000_000, O6=1_000_000))
    add_peers(world.submitted, world)
    assert peers() == 6

    with database.writing() as db:
        withdraw_revision(db, world.operator, mistaken, number=1, reason="Tonnes for kilograms.")

    assert peers() == 5
