"""What the live check keeps of a site's history never outlives a change to it."""

from sqlalchemy import update

from app.domain.checks.context import Acceptance
from app.domain.facility import SiteDetails
from app.records.declarations.context import check_context, earlier_histories
from app.records.declarations.lookup import get_declaration
from app.records.policy import Permission
from app.records.tables.declarations import Declaration
from app.records.tables.transfers import Transfer
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, SITE, YEAR


def context_of(world, declaration_id):
    with world.database.reading() as db:
        found = get_declaration(db, world.operator, declaration_id, Permission.PREPARE)
        return check_context(db, found)


def test_a_kept_history_follows_each_change_made_behind_its_back(world):
    draft, last_year = world.draft(balance(I1=1_000)), YEAR - 1
    filed = balance(I1=900, O6=100, installation="Line 1 \N{LINE SEPARATOR}\n«a» \\n")

    def context():
        return context_of(world, draft)

    def change(**values):
        with world.database.writing() as db:
            db.execute(update(Declaration).filter_by(id=earlier).values(**values))

    assert context().history == {}
    earlier = world.approved(filed, year=last_year)
    assert context().history == {last_year: (filed,)}
    assert context().history is context().history

    change(accepted_number=1, vouched=False)
    assert context().accepted == {last_year: Acceptance.APPROVED}
    change(vouched=True)
    assert context().accepted == {last_year: Acceptance.VOUCHED}
    change(accepted_number=None)
    assert context().accepted == {}

    with world.database.writing() as db:
        sale = {"transferred_on": db.today, "recorded_at": db.now, "first_year": YEAR}
        db.add(Transfer(facility_id=SITE, former=SiteDetails(name="Before"), **sale))
    (secret,) = context().history[last_year]
    assert (secret.flows_g, secret.stated_emissions_g) == ({}, 800_000)

    change(counted_number=None)
    assert context().history == {}


def test_a_history_keeps_its_years_and_balances_in_order_and_a_nil_return_empty(world):
    lines = tuple(balance(I1=100 + n, installation=f"Line {n}") for n in range(12))
    world.approved(year=YEAR - 1)
    world.approved(*lines)

    with world.database.reading() as db:
        found = earlier_histories(db, [SITE, OTHER_SITE], YEAR + 1)

    assert list(found[SITE].balances.items()) == [(YEAR - 1, ()), (YEAR, lines)]
    assert found[OTHER_SITE] == ({}, {})


def test_a_years_own_revisions_are_known_as_soon_as_they_are_signed(world):
    filed = balance(I1=1_000)
    declaration_id = world.draft(filed)
    assert context_of(world, declaration_id).revisions == {}

    world.submitted(filed)

    assert context_of(world, declaration_id).revisions == {1: (filed,)}
