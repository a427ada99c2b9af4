"""What a release stored opens, whole, in this one. The files beside this test never change.

Each is the database that `tests/sweeps/scene.py` left, with a record of every kind and state.
"""

import gzip
import json
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import select

from app.records.database import SQLITE_FILE
from app.records.schema import all_tables, migrate
from tests.support.command_line import solvent_ledger
from tests.support.world import PASSWORD

RELEASE = Path(__file__).parent / "1.0.0"


@pytest.fixture
def restored(settings):
    assert solvent_ledger("restore", RELEASE / "backup.zip").exit_code == 0


@pytest.fixture
def upgraded(settings, database):
    stored = gzip.decompress((RELEASE / f"{SQLITE_FILE}.gz").read_bytes())
    (settings.data_dir / SQLITE_FILE).write_bytes(stored)
    migrate(database)


def assert_is_whole(database, visitor):
    def signed_in(who):
        person = visitor()
        person.get("/login").submit(
            "Sign in", {"email": f"{who}@example.org", "password": PASSWORD}
        )
        return person

    with zipfile.ZipFile(RELEASE / "backup.zip") as backup, database.reading() as db:
        counts = json.loads(backup.read("manifest.json"))["rows"]
        # Reading a row turns each stored value back into its type.
        rows = {name: db.execute(select(all_tables().tables[name])).all() for name in counts}
    assert {name: len(each) for name, each in rows.items()} == counts
    assert solvent_ledger("verify").exit_code == 0

    operator, agency = signed_in("operator"), signed_in("agency")
    # 30,000 kg bought, less 20,000 destroyed, 2,000 in waste and 1,357.913 sold.
    assert "6,642" in operator.get("/declarations/3/revisions/2").text
    assert operator.get("/declarations/3/revisions/2/pdf").response.content.startswith(b"%PDF")
    attachment = operator.get("/declarations/3/revisions/2/attachments/0")
    assert attachment.response.content == b"<x-i>evidence</x-i>"
    assert operator.get("/declarations/4/balances/4").value("O7") == "2468.024"

    assert "gives the same figures" in agency.get("/frozen/1").submit("Check and recompute").text
    # Two sites emit 84 t of their 100 t. Of 1,000 t, cars take 90 t, and 84 % of 810 t is 680.4 t.
    assert "764.4 t" in agency.get("/frozen/1/sectors/060108").text
    assert "42.0" in visitor().get("/public/sites/approved").text


def test_a_released_backup_is_restored(restored, database, visitor):
    assert_is_whole(database, visitor)


@pytest.mark.only_on("sqlite")
def test_a_released_database_file_opens(upgraded, database, visitor):
    assert_is_whole(database, visitor)
