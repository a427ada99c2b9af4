"""What a release stored opens, whole, in this one."""

import json
import zipfile

import pytest
from sqlalchemy import select, text

from app.records.schema import all_tables
from app.records.tables.audit_events import Event
from tests.released.release import RELEASES, SECRET, agency_api, changed_replies, person, replies_of
from tests.support.command_line import solvent_ledger
from tests.support.signing_in import app_code, is_signed_in, sign_in

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


@pytest.fixture
def environment():
    return {"SECRET": SECRET}


def assert_is_whole(release, database, client, visitor):
    def signed_in(who):
        person = visitor()
        sign_in(person, f"{who}@example.org")
        return person

    with zipfile.ZipFile(release / "backup.zip") as backup, database.reading() as db:
        counts = json.loads(backup.read("manifest.json"))["rows"]
        # Reading a row turns each stored value back into its type.
        rows = {name: db.execute(select(all_tables().tables[name])).all() for name in counts}
    # An upgrade adds to the log, to seal what it inherits.
    added = rows["audit_log"][counts["audit_log"] :]
    rows["audit_log"] = rows["audit_log"][: counts["audit_log"]]
    assert {entry.event for entry in added} <= {Event.SEAL_RENEWED}
    assert {name: len(each) for name, each in rows.items()} == counts
    assert solvent_ledger("verify").exit_code == 0
    assert changed_replies(agency_api(client, database), release) == []

    guarded = visitor()
    sign_in(guarded, "other-inspector@example.org").submit("Continue", {"code": app_code()})
    assert is_signed_in(guarded)

    operator, agency = signed_in("operator"), signed_in("agency")
    # 30,000 kg bought, less 20,000 destroyed, 2,000 in waste and 1,357.913 sold.
    assert "6,642" in operator.get("/declarations/3/revisions/2").text
    assert operator.get("/declarations/3/revisions/2/pdf").response.content.startswith(b"%PDF")
    attachment = operator.get("/declarations/3/revisions/2/attachments/0")
    assert attachment.response.content == b"<x-i>evidence</x-i>"
    assert operator.get("/declarations/4/balances/4").value("O7") == "2468.024"

    assert agency.get("/frozen/1").submit("Check and recompute").errors == []
    # Two sites emit 84 t of their 100 t. Of 1,000 t, cars take 90 t, and 84 % of 810 t is 680.4 t.
    assert "764.4 t" in agency.get("/frozen/1/sectors/060108").text
    assert "42.0" in visitor().get("/public/sites/approved").text


@each_release
def test_a_released_backup_is_restored(release, restored, database, client, visitor):
    assert_is_whole(release, database, client, visitor)


@pytest.mark.only_on("sqlite")
@each_release
def test_a_released_database_file_opens(release, upgraded, database, client, visitor):
    assert_is_whole(release, database, client, visitor)


def assert_is_sealed(database):
    assert solvent_ledger("verify").exit_code == 0
    with database.writing() as db:
        assert db.execute(text("UPDATE statistics SET source = 'By hand'")).rowcount
        assert db.execute(text("UPDATE public_sites SET area_name = 'West'")).rowcount

    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, outcome.stdout.count("changed outside the portal")) == (1, 2)


def test_what_is_restored_is_sealed_at_once(restored, database):
    assert_is_sealed(database)


@pytest.mark.only_on("sqlite")
def test_what_is_upgraded_is_sealed_at_once(released_file, database):
    assert_is_sealed(database)


@pytest.mark.only_on("sqlite")
def test_the_publication_tab_shows_what_the_register_does(upgraded, database, client, visitor):
    agency = visitor(person(database, "agency"))
    page = agency.get("/frozen/1/publication")
    # Today's rules round what two sites stand behind. Release 1.0.0 published its 764.4 t.
    assert ("earlier rules of confidentiality" in page.text, " 764 " in page.text) == (True, True)

    page.submit("Withdraw")
    assert agency_api(client, database)("PUT", "/frozen/1/publication", {})["published"]

    page = agency.get("/frozen/1/publication")
    assert ("earlier rules of confid" in page.text, " 764 " in page.text) == (False, False)


@pytest.mark.only_on("sqlite")
@each_release
def test_every_address_that_opened_still_opens(release, upgraded, database, visitor):
    lines = (replies_of(release) / "addresses.txt").read_text("utf-8").splitlines()[1:]
    visits = [line.split() for line in lines]
    people = {who: visitor(person(database, who)) for who in {x[0] for x in visits} - {"stranger"}}
    people["stranger"] = visitor()

    pages = [(address, people[who].get(address)) for who, address in visits]

    assert len(pages) > 100
    assert [x for x, page in pages if page.status != 200 or page.path == "/login" != x] == []
