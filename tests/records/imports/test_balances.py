import threading
from dataclasses import replace
from decimal import Decimal

import pytest
from sqlalchemy import select

from app.domain.balance.balance import SiteBalance
from app.domain.balance.permits import PermitLimits
from app.domain.checks.thresholds import Thresholds
from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import Action, State
from app.domain.facility import SiteDetails
from app.records.declarations.context import earlier_histories
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.declarations.lookup import get_revision
from app.records.declarations.revisions.verification import altered_revisions
from app.records.declarations.transitions import move
from app.records.errors import ForbiddenError
from app.records.imports.balances import import_balances
from app.records.imports.outcome import DataError
from app.records.merges.merging import merge_sites
from app.records.review.decisions import reopen
from app.records.tables.audit import AuditEntry
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.review import Permit
from app.records.tables.transfers import Transfer
from tests.support.builders import balance
from tests.support.databases import count_rows
from tests.support.messages import said
from tests.support.world import OTHER_SITE, SITE, YEAR

PAINTING = balance(I1=50_000, O6=8_000)
DEGREASING = balance("060201", I1=10_000, O6=4_000)
TOTAL = balance(None, emissions=48_000)


def rows(*balances, site=SITE, year=YEAR, **details):
    return [SiteBalance(facility_id=site, year=year, balance=x, **details) for x in balances]


def load(database, given, **options):
    """The tally of declarations."""
    with database.writing() as db:
        return import_balances(db, None, given, source="old.csv", **options)[-1]


def counts(tally):
    return tally.added, tally.changed, tally.unchanged, tally.kept


def counted(database, site=SITE, year=YEAR):
    with database.reading() as db:
        return earlier_histories(db, [site], year + 1)[site].balances.get(year)


def declaration_of(db, site=SITE, year=YEAR):
    return db.scalar(select(Declaration).filter_by(facility_id=site, year=year))


def content(database, number=1, **where):
    with database.reading() as db:
        return get_revision(db, declaration_of(db, **where), number).content


def codes(database, **where):
    return {remark.finding.code for remark in content(database, **where).assessment.warnings}


def test_a_balance_becomes_an_approved_revision_of_a_new_site_and_only_once(database):
    given = rows(PAINTING, year=2018, facility_name="Old name", nace="2561Z")
    given += rows(PAINTING, DEGREASING, facility_name="New name", area="N")
    assert counts(load(database, given)) == (2, 0, 0, 0)
    with database.reading() as db:
        site, declaration = db.get(Facility, SITE), declaration_of(db)
        assert (site.name, site.nace, site.area_code) == ("New name", "2561Z", "N")
        assert (declaration.state, declaration.emissions_g) == (State.APPROVED, 48_000_000)
        assert list(altered_revisions(db)) == []
    assert (content(database).origin, content(database).note) == (Origin.IMPORTED, "old.csv")
    assert codes(database) == {"same-as-last-year"}

    entries = count_rows(database, AuditEntry)
    assert counts(load(database, given[::-1])) == (0, 0, 2, 0)
    assert count_rows(database, AuditEntry) == entries


def test_every_error_is_listed_and_nothing_is_stored(world, database):
    world.approved(PAINTING)
    given = rows(PAINTING, site="new") + rows(balance(I1=1, O6=2), site="wrong")
    given += rows(DEGREASING, DEGREASING, site="twice") + rows(balance(O6=2))
    with pytest.raises(DataError) as refusal:
        load(database, given)
    assert [(error.row_index, error.code) for error in refusal.value.errors] == [
        (1, "outputs-exceed-input"),
        (3, "duplicate-balance"),
        (4, "missing-input"),
    ]
    assert (count_rows(database, Facility), count_rows(database, Declaration)) == (2, 1)


def test_stored_history_thresholds_and_permits_apply(world, database):
    world.approved(PAINTING, year=2018)
    world.approved(PAINTING, site=OTHER_SITE, year=2018)
    measured = balance(I1=70_000, O1=52_000, O6=11_000)
    with database.writing() as db:
        db.get(Campaign, YEAR).thresholds = Thresholds(trend_factor=Decimal("1.2"))
        limits = PermitLimits(reference="Order 12", fugitive_pct=Decimal(5))
        db.add(Permit(facility_id=SITE, balance_key=measured.key, first_year=YEAR, limits=limits))
    # I1 and E rise by a factor of 1.4, and F is 10 % of the input.
    load(database, rows(measured) + rows(measured, site=OTHER_SITE, year=2020))
    assert codes(database) == {"trend-input", "trend-emissions", "limit-exceeded"}
    assert content(database).assessment.balances[0].limits[0].from_permit
    assert codes(database, site=OTHER_SITE, year=2020) == set()


def test_a_former_operators_year_keeps_its_name_and_its_inputs_to_itself(world, database):
    with database.writing() as db:
        when = {"first_year": YEAR, "transferred_on": db.today, "recorded_at": db.now}
        db.add(Transfer(facility_id=SITE, former=SiteDetails(name="Former shop"), **when))
    load(database, rows(PAINTING, year=2018) + rows(balance(I1=100_000, O6=16_000)))
    assert [content(database, year=x).site.name for x in (2018, YEAR)] == [
        "Former shop",
        "Paint shop",
    ]
    assert codes(database) == {"trend-emissions"}


def test_what_people_filed_or_began_is_kept_and_named(world, database):
    world.add_site("drafting")
    world.add_site("reopened")
    world.submitted(PAINTING)
    world.draft(PAINTING, site="drafting")
    load(database, rows(PAINTING, site="reopened"))
    with database.writing() as db:
        reopen(db, world.inspector, declaration_of(db, "reopened").id, number=1, comment="O6?")
    given = [row for site in (SITE, "drafting", "reopened") for row in rows(DEGREASING, site=site)]
    tally = load(database, given, replace=True)
    assert counts(tally) == (0, 0, 0, 3)
    assert f"Site {SITE}, 2019: The operator's signed declaration was kept." in said(*tally.notes)
    assert "Site drafting, 2019: The operator has a draft under way" in said(*tally.notes)
    assert [counted(database, site) for site in (SITE, "drafting")] == [None, None]
    assert counted(database, "reopened") == (PAINTING,)


def test_figures_that_were_set_aside_count_again_only_once_corrected(world, database):
    load(database, rows(PAINTING, DEGREASING))
    with database.writing() as db:
        move(db, world.agency, declaration_of(db), Action.SET_ASIDE, number=1, comment="Wrong.")
    assert counts(load(database, rows(PAINTING, DEGREASING))) == (0, 0, 0, 1)
    assert counted(database) is None
    corrected = balance(I1=5_000, O6=800)
    assert counts(load(database, rows(corrected))) == (0, 1, 0, 0)
    assert counted(database) == (corrected,)


def test_a_second_file_adds_to_a_year_unless_it_is_to_replace_it(database):
    load(database, rows(PAINTING))
    tally = load(database, rows(DEGREASING))
    assert counts(tally) == (0, 1, 0, 0)
    assert "still counted from an earlier import" in said(*tally.notes)
    assert counted(database) == (DEGREASING, PAINTING)
    assert counts(load(database, rows(PAINTING))) == (0, 0, 1, 0)

    wood = replace(PAINTING, snap="060107")
    tally = load(database, rows(wood), replace=True)
    assert "No longer counted, and still in revision 2" in said(*tally.notes)
    assert counted(database) == (wood,)
    assert [each.balance for each in content(database, 1).assessment.balances] == [PAINTING]
    with database.reading() as db:
        assert list(altered_revisions(db)) == []


def test_a_sites_total_never_replaces_or_doubles_its_activities(database):
    load(database, rows(TOTAL))
    assert "No longer counted" in said(*load(database, rows(PAINTING)).notes)
    assert counts(load(database, rows(TOTAL), replace=True)) == (0, 0, 0, 1)
    assert counted(database) == (PAINTING,)

    assert "was left out" in said(*load(database, rows(TOTAL, PAINTING, year=2020)).notes)
    assert counted(database, year=2020) == (PAINTING,)


def test_an_import_waits_for_a_draft_that_is_being_started(world, database):
    tallies = []
    importing = threading.Thread(target=lambda: tallies.append(load(database, rows(PAINTING))))
    with database.writing() as db:
        start_declaration(db, world.operator, facility_id=SITE, year=YEAR)
        importing.start()
        importing.join(0.3)
    importing.join()
    assert counts(tallies[0]) == (0, 0, 0, 1)


@pytest.mark.once
def test_only_an_admin_imports(world, database):
    with pytest.raises(ForbiddenError), database.writing() as db:
        import_balances(db, world.agency, rows(PAINTING), source="old.csv")


@pytest.mark.once
def test_a_year_that_has_not_begun_is_refused(database):
    with pytest.raises(DataError) as refusal:
        load(database, rows(PAINTING) + rows(PAINTING, year=2091))
    assert [(each.row_index, each.field) for each in refusal.value.errors] == [(1, "year")]


@pytest.mark.parametrize("twin", [PAINTING, balance(I1=55_000, O6=8_000), DEGREASING])
def test_a_file_imported_again_after_a_merge_changes_nothing(database, twin):
    load(database, rows(PAINTING) + rows(twin, site="TWIN"))
    with database.writing() as db:
        merge_sites(db, None, kept_id=SITE, other_id="TWIN", standing={YEAR: SITE}, reason="One.")
    # The reader gives both rows the id of the site that stayed.
    again = load(database, rows(twin, PAINTING))
    assert counts(again) == (0, 0, 1, 0)
    assert "were merged" in said(*again.notes)
    assert list(counted(database)) == [PAINTING]
