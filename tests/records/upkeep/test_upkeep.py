"""The database guards what was signed, `verify` names what was altered, and backups are whole."""

from dataclasses import replace
from datetime import date

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from app.domain.register import AreaRecord
from app.records.campaigns.campaigns import set_campaign
from app.records.database import Database
from app.records.facilities.areas import add_area
from app.records.facilities.register import close_facility, edit_facility
from app.records.merges.merging import merge_sites
from app.records.review.agency_queries import set_aside
from app.records.schema import all_tables
from app.records.tables.facilities import Facility
from app.records.upkeep import backup as backups
from app.settings import Settings
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.frozen_country import Country
from tests.support.world import OTHER_SITE, SITE, YEAR

REVISION = f"Revision {YEAR}-{SITE}-R1"


def tamper(database, table, statement):
    """As someone who owns the database could."""
    with database.writing() as db:
        if db.is_postgresql:
            db.execute(text("SET LOCAL session_replication_role = replica"))
            triggers = []
        else:
            own = f"SELECT name, sql FROM sqlite_master WHERE name LIKE '{table}_no_%'"
            triggers = db.execute(text(own)).all()
        for trigger in triggers:
            db.execute(text(f"DROP TRIGGER {trigger.name}"))
        assert db.execute(text(statement)).rowcount
        for trigger in triggers:
            db.execute(text(trigger.sql))


@pytest.mark.filterwarnings("ignore:autogenerate skipping .*ix_facilities_triples")
def test_the_migrations_make_the_tables_that_the_code_expects(database):
    with database.reading() as db:
        assert compare_metadata(MigrationContext.configure(db.connection()), all_tables()) == []


def test_the_database_refuses_to_change_a_revision_or_the_log(world, database):
    world.approved(balance(I1=90_000))

    for table, column in [
        ("revisions", "hash"),
        ("revision_balances", "snap"),
        ("transitions", "comment"),
        ("audit_log", "hash"),
    ]:
        for statement in (f"UPDATE {table} SET {column} = 'x'", f"DELETE FROM {table}"):
            with pytest.raises(IntegrityError, match="append-only"), database.writing() as db:
                db.execute(text(statement))


@pytest.mark.parametrize(
    ("table", "change", "named"),
    [
        ("revisions", "content_json = replace(content_json, '90000000', '9000000')", REVISION),
        ("revision_balances", "emissions_g = 1", REVISION),
        ("audit_log", "account_name = 'Someone else' WHERE position = 3", "Audit entry 3"),
        ("audit_log", "details = 'not JSON' WHERE position = 2", "Audit entry 2"),
    ],
)
def test_verify_names_an_altered_record(world, database, table, change, named):
    world.approved(balance(I1=90_000))
    assert solvent_ledger("verify").exit_code == 0

    tamper(database, table, f"UPDATE {table} SET {change}")

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, outcome.stdout) == (1, f"{named} has been altered.\n")


@pytest.mark.once
def test_verify_finds_a_revision_that_counts_without_an_approval(world, database):
    world.submitted(balance(I1=90_000))

    tamper(database, "declarations", "UPDATE declarations SET counted_number = 1")

    assert solvent_ledger("verify").stdout == f"{REVISION} counts, but nobody approved it.\n"


@pytest.mark.parametrize("changed", ["emissions_g + 1", "NULL"])
def test_verify_finds_listed_emissions_that_are_not_the_revisions(world, database, changed):
    world.approved(balance(I1=90_000))
    assert solvent_ledger("verify").exit_code == 0

    tamper(database, "declarations", f"UPDATE declarations SET emissions_g = {changed}")

    outcome = solvent_ledger("verify")
    named = f"Site {SITE}, {YEAR}: the emissions that lists show are not those of the latest"
    assert (outcome.exit_code, outcome.stdout) == (1, f"{named} revision.\n")


@pytest.mark.parametrize("change", ["late = NOT late", "submitted_at = '2001-01-01 00:00:00'"])
def test_verify_finds_a_filing_that_was_redated(world, database, change):
    world.approved(balance(I1=90_000))

    tamper(database, "declarations", f"UPDATE declarations SET {change}")

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, "or whether it was late" in outcome.stdout) == (1, True)


@pytest.mark.once
def test_a_noted_hash_shows_that_the_end_of_the_log_was_cut(world, database):
    noted = solvent_ledger("verify").stdout.split()[-1]
    assert solvent_ledger("verify", "--expect", noted).exit_code == 0

    tamper(database, "audit_log", "DELETE FROM audit_log WHERE position > 4")

    assert solvent_ledger("verify", "--expect", noted).exit_code == 1


@pytest.mark.once
def test_a_hash_may_be_retyped_but_a_blank_hash_or_reason_does_not_pass_in_silence(world):
    noted = solvent_ledger("verify").stdout.split()[-1]
    assert solvent_ledger("verify", "--expect", f" {noted.upper()}\r").exit_code == 0

    unheld = solvent_ledger("verify", "--expect", "")
    assert unheld.exit_code == 0
    assert "--expect is blank" in unheld.stderr

    assert solvent_ledger("verify", "--accept", " ").exit_code == 2


def test_a_restoration_replaces_nothing_unless_asked_and_works_under_a_running_portal(
    world, visitor, tmp_path
):
    world.approved(balance(I1=90_000))
    agency, backup = visitor(world.agency), tmp_path / "backup.zip"
    assert solvent_ledger("backup", backup).exit_code == 0
    later = world.submitted(balance(I1=5_000), site=OTHER_SITE)

    assert "already holds data" in solvent_ledger("restore", backup).stderr
    assert agency.get(f"/review/{later}").status == 200
    assert solvent_ledger("restore", backup, "--replace").exit_code == 0

    assert agency.get(f"/review/{later}").status == 404
    assert "90,000" in agency.get("/review/1").text
    assert solvent_ledger("verify").exit_code == 0


@pytest.mark.once
def test_a_cut_backup_changes_nothing(world, tmp_path):
    declaration_id, backup = world.approved(balance(I1=90_000)), tmp_path / "backup.zip"
    solvent_ledger("backup", backup)
    backup.write_bytes(backup.read_bytes()[:-500])

    outcome = solvent_ledger("restore", backup, "--replace")

    assert (outcome.exit_code, "not a whole backup" in outcome.stderr) == (2, True)
    assert world.declaration(declaration_id).counted_number == 1


@pytest.mark.only_on("sqlite")
def test_a_backup_moves_an_installation_to_postgresql(world, postgres, tmp_path, monkeypatch):
    world.add_site("Added")
    with world.database.writing() as db:
        # So that its seal travels too.
        set_campaign(db, world.admin, YEAR)
    world.approved(balance("060101", I1=300_000, O5=100_000, O6=20_000))
    before, backup = solvent_ledger("verify").stdout, tmp_path / "backup.zip"
    solvent_ledger("backup", backup)
    monkeypatch.setenv("SOLVENT_LEDGER_DATABASE_URL", postgres.create("moved"))

    assert solvent_ledger("restore", backup).exit_code == 0

    assert solvent_ledger("verify").stdout == before
    inventory = solvent_ledger("compile", "--year", YEAR, "--format", "json").json()
    assert [x["emissions_t"] for x in inventory["sectors"] if x["snap"] == "060101"] == [180]
    world.database = Database(Settings())
    assert world.submitted(balance(I1=5_000), site=OTHER_SITE) == 2
    world.database.close()


@pytest.fixture
def published(world):
    country = Country(world)
    country.publish(country.freeze())
    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, "1 public years" in outcome.stdout) == (0, True)
    return country


@pytest.mark.once
@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE declarations SET counted_number = NULL WHERE id = 1", "but does not count"),
        (f"UPDATE declarations SET counted_number = NULL WHERE facility_id = '{SITE}'", REVISION),
        ("UPDATE statistics SET value = '\"9\"'", "statistics, factors, plans or choices"),
        ("UPDATE inventory_plans SET text = replace(text, '060105', '060104')", "plans or"),
        ("DELETE FROM plan_choice", "plans or choices: changed outside the portal"),
        ("UPDATE facilities SET closed_on = '2018-12-31'", "Site CAR was closed or reopened"),
        ("UPDATE facilities SET closed_on = 'never'", "Site CAR was closed or reopened"),
        ("UPDATE public_sites SET emissions_g = 1", "public figures of 2019"),
        ("UPDATE public_sites SET area_name = 'West'", "The public register: changed"),
        ("DELETE FROM public_sites WHERE facility_id = 'CAR'", "public figures of 2019"),
        ("UPDATE public_years SET figures = replace(figures, '180.0', '18.0')", "of 2019"),
        ("UPDATE public_years SET figures = 'no JSON'", "public figures of 2019"),
        ("UPDATE publications SET ended_at = published_at", "public figures of 2019"),
    ],
)
def test_verify_covers_what_can_move_an_official_or_public_figure(published, statement, named):
    with published.database.writing() as db:
        assert db.execute(text(statement)).rowcount

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, named in outcome.stdout) == (1, True)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE facilities SET area_code = 'S'",
        "UPDATE facilities SET company = 'One firm'",
        f"INSERT INTO transfers VALUES ('{SITE}', 2019, '2019-01-01', '2019-01-01', '{{}}')",
        f"UPDATE facilities SET merged_into = '{OTHER_SITE}' WHERE id = '{SITE}'",
        "UPDATE areas SET population = 7",
    ],
)
def test_verify_covers_where_a_site_is_and_whose_it_is(world, database, statement):
    with database.writing() as db:
        add_area(db, world.admin, AreaRecord(code="W", name="West", population=1_000))
    with database.writing() as db:
        seen = db.get(Facility, SITE).details
        edit_facility(
            db, world.admin, SITE, seen=seen, wanted=replace(seen, longitude=2.35, latitude=48.85)
        )
    assert "their populations, against the log" in solvent_ledger("verify").stdout
    with database.writing() as db:
        db.execute(text(statement))

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, "sites or areas: changed outside" in outcome.stdout) == (1, True)


def test_a_later_change_does_not_hide_one_made_by_hand_until_it_is_accepted(published):
    with published.database.writing() as db:
        db.execute(text("UPDATE statistics SET source = 'By hand'"))
    published.set_national(900, year=YEAR - 1)

    assert "outside the portal, before audit entry" in solvent_ledger("verify").stdout
    assert solvent_ledger("verify", "--accept", "A source was misspelt.").exit_code == 0
    assert solvent_ledger("verify").exit_code == 0


@pytest.mark.once
def test_verify_finds_a_revision_that_counts_though_it_was_set_aside(world, database):
    declaration_id = world.approved(balance(I1=90_000))
    with database.writing() as db:
        set_aside(db, world.agency, declaration_id, number=1, reason="A unit slip.")
    assert solvent_ledger("verify").exit_code == 0

    tamper(database, "declarations", "UPDATE declarations SET counted_number = 1")

    assert solvent_ledger("verify").stdout == f"{REVISION} counts, but was set aside.\n"


def test_verify_names_a_table_whose_trigger_is_gone(database):
    with database.writing() as db:
        off = "ALTER TABLE revisions DISABLE TRIGGER revisions_no_change"
        db.execute(text(off if db.is_postgresql else "DROP TRIGGER revisions_no_delete"))

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, outcome.stdout.count("no longer guarded")) == (1, 1)
    assert "table revisions" in outcome.stdout


def test_another_applications_table_is_neither_backed_up_nor_dropped(world, database, tmp_path):
    with database.writing() as db:
        db.execute(text("CREATE TABLE payroll (amount INTEGER)"))
        db.execute(text("INSERT INTO payroll VALUES (7)"))
    solvent_ledger("backup", tmp_path / "backup.zip")

    assert solvent_ledger("restore", tmp_path / "backup.zip", "--replace").exit_code == 0

    assert b"payroll" not in (tmp_path / "backup.zip").read_bytes()
    with database.reading() as db:
        assert db.scalar(text("SELECT amount FROM payroll")) == 7


def test_a_closure_is_held_to_the_log_through_a_merger(world, database):
    world.add_site("TWIN")
    world.approved(balance(I1=9_000), site="TWIN")
    with database.writing() as db:
        close_facility(db, world.admin, "TWIN", closed_on=date(YEAR, 12, 31))
    with database.writing() as db:
        merge_sites(db, None, kept_id=SITE, other_id="TWIN", standing={}, reason="One plant.")
    assert solvent_ledger("verify").exit_code == 0

    with database.writing() as db:
        db.execute(text("UPDATE facilities SET closed_on = NULL WHERE id = 'TWIN'"))

    assert solvent_ledger("verify").stdout.startswith("Site TWIN was closed or reopened outside")


@pytest.mark.only_on("postgresql")
def test_a_view_in_the_way_of_a_restoration_is_named(world, database, tmp_path):
    solvent_ledger("backup", tmp_path / "backup.zip")
    with database.writing() as db:
        db.execute(text("CREATE VIEW report AS SELECT * FROM statistics"))

    outcome = solvent_ledger("restore", tmp_path / "backup.zip", "--replace")

    assert (outcome.exit_code, "view report depends on" in outcome.stderr) == (2, True)


@pytest.mark.only_on("sqlite")
def test_a_database_that_another_command_made_by_a_slip_is_called_empty(tmp_path, monkeypatch):
    monkeypatch.setenv("SOLVENT_LEDGER_DATA_DIR", str(tmp_path / "typo"))
    solvent_ledger("accounts", "list")

    for arguments in (["verify"], ["backup", tmp_path / "backup.zip"]):
        assert "holds no records" in solvent_ledger(*arguments).stderr


def test_a_mistyped_place_is_refused_and_nothing_is_created(
    settings, request, tmp_path, monkeypatch
):
    monkeypatch.setenv("SOLVENT_LEDGER_DATA_DIR", str(tmp_path / "typo"))
    if settings.database_url:
        empty = request.getfixturevalue("postgres").create("mistyped")
        monkeypatch.setenv("SOLVENT_LEDGER_DATABASE_URL", empty)

    for arguments in (["verify"], ["backup", tmp_path / "backup.zip"], ["verify"]):
        outcome = solvent_ledger(*arguments)
        assert (outcome.exit_code, "There is no database" in outcome.stderr) == (2, True)
    assert [each.name for each in tmp_path.iterdir()] == ["data"]


@pytest.mark.once
def test_a_backup_that_does_not_read_back_is_not_kept(world, tmp_path, monkeypatch):
    write = backups.write_backup

    def on_a_bad_disk(database, file):
        counts = write(database, file)
        file.seek(file.tell() // 4)
        file.write(bytes(200))
        return counts

    monkeypatch.setattr("app.cli.backup.write_backup", on_a_bad_disk)
    outcome = solvent_ledger("backup", tmp_path / "backup.zip")

    assert (outcome.exit_code, "does not read back" in outcome.stderr) == (2, True)
    assert not (tmp_path / "backup.zip").exists()
