import pytest
from sqlalchemy import select

from app.cli.demo.build import build_demo
from app.cli.demo.country import Size
from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from app.domain.declarations.assessment import assess
from app.domain.declarations.rescreening import expected_balances
from app.domain.declarations.workflow import State
from app.records.accounts.accounts import find_account
from app.records.declarations.unsaved_checks import try_balances
from app.records.inventories.compiling import compile_year
from app.records.inventories.statistics import save_statistics
from app.records.review.decisions import approve, decide_on, put_in_force, return_for_correction
from app.records.review.dossier import read_dossier
from app.records.review.queue import QueueFilter, queue_rows
from app.records.review.screening import refresh_stale_screenings
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Transition
from tests.support.builders import balance
from tests.support.inventories import NATIONAL
from tests.support.world import YEAR

LAST_YEAR, SLIP = balance("060306", I1=20_000), balance("060306", I1=20_000_000)


def filed(world, site, before, now):
    world.add_site(site)
    world.approved(before, site=site, year=YEAR - 1)
    return world.submitted(now, site=site)


def asked_next_year(world, site):
    """About much the same as `SLIP`."""
    with world.database.reading() as db:
        again = [balance("060306", I1=21_000_000)]
        tried = try_balances(db, world.operator, again, year=YEAR + 1, facility_id=site)
    return [remark.finding.code for remark in tried.warnings]


def test_the_queue_shows_both_figures_and_follows_the_statistics(world, visitor, database):
    filed(world, "summed", LAST_YEAR, balance("060306", I1=50_000))
    # With no waste, all that it reports comes off the remaining share, and nothing moves.
    filed(world, "remainder", balance(I1=20_000), balance(I1=90_000))
    inspector = visitor(world.inspector)

    def rows(query=""):
        refresh_stale_screenings(database)
        page = inspector.get(f"/review{query}")
        return list(zip(*map(page.texts, (".queue tbody th a", "[data-effect]")), strict=True))

    assert rows() == [("remainder", "Not known"), ("summed", "+30.0")]
    with database.writing() as db:
        save_statistics(db, None, NATIONAL)
    assert rows() == [("summed", "+30.0"), ("remainder", "0.0")]
    assert rows("?order=doubt") == [("remainder", "0.0"), ("summed", "+30.0")]
    assert "70.0 t in doubt do not move the national total" in inspector.get("/review").text


@pytest.mark.once
def test_approving_each_flagged_demo_declaration_moves_the_total_as_the_queue_said(database):
    """The move is set against that of the same approval with the expected figures."""
    year = build_demo(database, Size(sites=30, years=3)).years[-1]

    def total_t(db):
        return compile_year(db, None, year=year).total.emissions_t

    with database.writing() as db:
        inspector = find_account(db, "inspector@example.org").actor
        rows = db.execute(queue_rows(db, inspector, QueueFilter(finding="any"))).all()
        assert [abs(x.effect_g) for x in rows] == sorted(abs(x.effect_g) for x in rows)[::-1]
        assert any(x.effect_g and abs(x.effect_g) != x.doubtful_g for x in rows)
        for row in rows:
            today = read_dossier(db, inspector, row.id).today
            with db.begin_nested() as trial:
                approve(db, inspector, row.id, number=row.latest_number)
                as_filed_t = total_t(db)
                trial.rollback()
            with db.begin_nested() as trial:
                declaration = decide_on(db, inspector, row.id, row.latest_number)
                expected = assess(
                    check_declaration(expected_balances(today), CheckContext(year=year))
                )
                declaration.state = State.RETURNED
                put_in_force(db, inspector, declaration, expected, reason="As expected.")
                as_expected_t = total_t(db)
                trial.rollback()
            assert as_filed_t - as_expected_t == pytest.approx(row.effect_g / 1e6, abs=1e-3)


@pytest.mark.once
def test_an_unexpected_nil_return_takes_last_years_emissions_off_the_total(world, database):
    world.approved(LAST_YEAR, year=YEAR - 1)
    declaration_id = world.submitted()
    refresh_stale_screenings(database)
    assert world.declaration(declaration_id).effect_g == -20_000_000


@pytest.mark.once
def test_a_unit_slip_is_approved_only_with_a_reason_and_is_then_the_sites_level(world, visitor):
    declaration_id = filed(world, "A", LAST_YEAR, SLIP)
    page = visitor(world.inspector).get(f"/review/{declaration_id}")
    assert "Effect on the national total: +20.0 kt" in page.text

    for comment in ("", "x"):
        assert "why the figures are right" in page.submit("Approve", {"comment": comment}).errors[0]
    assert world.declaration(declaration_id).state is State.SUBMITTED
    page.submit("Approve", {"comment": "2018 was a pilot year."})

    with world.database.reading() as db:
        comments = db.scalars(select(Transition.comment).filter_by(declaration_id=declaration_id))
        assert "2018 was a pilot year." in comments.all()
    assert asked_next_year(world, "A") == []


@pytest.mark.once
@pytest.mark.parametrize(("others_kg", "needs_reason"), [(2_980_000, False), (2_979_000, True)])
def test_an_effect_over_1_percent_of_the_sector_needs_a_reason(
    world, visitor, others_kg, needs_reason
):
    world.approved(balance("060306", I1=others_kg))
    declaration_id = filed(world, "A", LAST_YEAR, balance("060306", I1=50_000))
    done = visitor(world.inspector).get(f"/review/{declaration_id}").submit("Approve")
    assert bool(done.errors) is needs_reason


def test_a_slip_approved_without_the_page_is_unanswered_and_asked_about_again(world, visitor):
    declaration_id = filed(world, "A", LAST_YEAR, SLIP)
    with world.database.writing() as db:
        approve(db, world.inspector, declaration_id, number=1)

    with world.database.reading() as db:
        entries = db.scalars(select(AuditEntry).filter_by(event=Event.APPROVED, year=YEAR))
        assert entries.one().details["reason"] == "unanswered"
    assert "with no reason why" in visitor(world.agency).get(f"/review/{declaration_id}").text
    assert "unit-slip" in asked_next_year(world, "A")


def test_the_agency_sees_what_came_of_each_check(world, visitor):
    mended = filed(world, "mended", LAST_YEAR, SLIP)
    real = filed(world, "real", LAST_YEAR, balance("060306", I1=50_000))
    filed(world, "waiting", LAST_YEAR, balance("060306", I1=60_000))
    with world.database.writing() as db:
        return_for_correction(db, world.inspector, mended, number=1, comment="Tonnes?")
        approve(db, world.inspector, real, number=1)
    world.submitted(balance("060306", I1=21_000), site="mended")

    page = visitor(world.agency).get(f"/campaigns/{YEAR}").follow("What the checks found")

    assert page.texts(".outcomes tbody tr") == [
        "Far above comparable sites 1 1 0 0 100 % 19,979.0",
        "Kilograms and tonnes may be mixed up 1 1 0 0 100 % 19,979.0",
        "Large change in emissions 2 0 1 1 0 % 0.0",
        "Large change in solvent input 2 0 1 1 0 % 0.0",
        "Any finding 3 1 1 1 50 % 19,979.0",
    ]
    assert b"2019,unit-slip,1,1,0,0,19979" in page.follow("Download CSV").response.content
