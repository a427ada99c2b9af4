"""On SQLite a long import leaves room for saves, and can be taken up again."""

import sqlite3
from contextlib import closing, contextmanager

import pytest
from sqlalchemy import select
from sqlalchemy.exc import OperationalError

from app.domain.errors import RefusalError
from app.exchange.file_imports import FileImport, FileKind, WrongRowsError, import_files
from app.records.engines import sqlite_file
from app.records.imports import run as import_run
from app.records.inventories.compiling import compile_year
from app.records.tables.audit import AuditEntry
from app.records.tables.declarations import Revision
from app.records.tables.facilities import Facility
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.databases import count_rows
from tests.support.messages import said
from tests.support.world import SITE, YEAR

pytestmark = pytest.mark.only_on("sqlite")

SITES = [*(f"S{number}" for number in range(109)), SITE]
FILE = "facility_id,year,snap,I1 (kg),O6 (kg)\n" + "".join(
    f"{site},{year},060101,1100,100\n" for year in (YEAR - 1, YEAR) for site in SITES
)


class Watched:
    """Calls `before[n]` ahead of the nth writing: the rehearsal, the sites, then each step."""

    def __init__(self, database, before):
        self.reading, self._database, self._before, self._count = (
            database.reading,
            database,
            before,
            0,
        )

    @contextmanager
    def writing(self):
        self._count += 1
        self._before.get(self._count, lambda: None)()
        with self._database.writing() as db:
            yield db


def run(steps, content=FILE, **options):
    files = [("past.csv", content.encode())]
    job = FileImport(kind=FileKind.BALANCES, files=files, others_save=True, **options)
    return import_files(steps, None, job).tallies[-1]


def cars_t(database):
    with database.reading() as db:
        return compile_year(db, None, year=YEAR).sector("060101").emissions_t


def steps_logged(database):
    with database.reading() as db:
        entries = db.scalars(select(AuditEntry.details).order_by(AuditEntry.position))
        return [each["added"] for each in entries if "revisions_hash" in each]


def test_the_checks_run_while_anyone_may_write(world, database, settings, monkeypatch):
    assess, tries = import_run.assess, []

    def assess_beside_a_writer(*arguments, **options):
        with closing(sqlite3.connect(sqlite_file(settings), timeout=0)) as other:
            tries.append(other.execute("BEGIN IMMEDIATE"))
        return assess(*arguments, **options)

    monkeypatch.setattr(import_run, "assess", assess_beside_a_writer)

    assert (run(database).added, len(tries), cars_t(database)) == (220, 440, 110)
    assert solvent_ledger("verify").exit_code == 0


def test_a_dry_run_or_an_error_in_the_last_row_stores_nothing(world, database):
    assert run(database, dry_run=True).added == 220
    with pytest.raises(WrongRowsError):
        run(database, FILE + f"LAST,{YEAR},060101,100,900\n")
    assert (count_rows(database, Revision), count_rows(database, Facility)) == (0, 2)


@pytest.mark.parametrize(
    ("cause", "words"),
    [
        (OperationalError("", None, sqlite3.OperationalError("disk I/O error")), "stopped after"),
        (KeyboardInterrupt(), "what it had stored counts"),
    ],
)
def test_an_import_that_is_cut_short_says_so_and_a_second_stores_the_rest(
    world, database, cause, words
):
    def fail():
        raise cause

    with pytest.raises(RefusalError, match=words):
        run(Watched(database, {4: fail}))
    assert solvent_ledger("verify").exit_code == 0

    tally = run(database)

    assert (tally.added, tally.unchanged, cars_t(database)) == (20, 200, 110)


def test_what_an_operator_signs_between_two_steps_is_kept(world, database):
    tally = run(Watched(database, {4: lambda: world.approved(balance("060101", I1=5_000))}))

    assert (tally.added, tally.kept, cars_t(database)) == (219, 1, 109 + 5)
    assert f"Site {SITE}, {YEAR}: Someone changed it during" in said(*tally.notes)


@pytest.mark.parametrize(("is_served", "steps"), [(True, [200, 20]), (False, [220])])
def test_the_command_goes_in_steps_only_beside_a_portal(database, tmp_path, is_served, steps):
    (file := tmp_path / "past.csv").write_text(FILE)
    if is_served:
        assert steps_logged(database) == []

    assert solvent_ledger("import", "balances", file).exit_code == 0

    assert steps_logged(database) == steps


def test_the_page_goes_in_steps(world, database, visitor, monkeypatch):
    monkeypatch.setattr("app.serving.long_requests.BEAT_S", 60)
    page = visitor(world.admin).get("/register/import")
    files = {"file": ("past.csv", FILE.encode())}
    preview = page.submit("Check the files", {"kind": "balances"}, files=files)

    assert preview.submit("Import the files").heading == "The files are imported"
    assert steps_logged(database) == [200, 20]
