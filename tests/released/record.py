"""Make this release's samples: `python -m tests.released.record`. See `release.py`.

It refuses to replace any. Until the release is out, delete its two folders to make them again.
"""

import gzip
import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

from sqlalchemy import select

from app import __version__
from app.domain.ledgers.ledger import LineRole
from app.records.engines import SQLITE_FILE
from app.records.kept_uploads import remember_reading
from app.records.ledgers.keepers import keeper_of
from app.records.mail.pause import pause_outbox
from app.records.schema import all_tables
from app.records.tables.declarations import Declaration
from app.records.tables.ledgers import LedgerAnswer, ListShare
from app.records.tables.uploads import Settled
from app.records.upkeep.backup import write_backup
from app.settings import Settings
from tests.released.release import FIRST, SECRET, replies_of
from tests.support.world import YEAR
from tests.sweeps.scene import ENVIRONMENT, MAY_REACH, tell
from tests.sweeps.stage import Call, route_of, staged

EXPORTS = "sectors categories steps tidy balances areas register-emissions register-sites"
# These end with time, and so would the test of their addresses.
_PASSING = {"show_password_link", "show_task"}


def fill_other_tables(story):
    """With what the story undoes, or never does."""
    stopped = {"activities": "060101 old", "reason": "The line was sold."}
    story.post("agency", "stop_sites", {"year": YEAR, "key": "060101"}, **stopped)
    left = {"account_id": story.newest("accounts", email="left@example.org")}
    story.post("admin", "anonymise_account", left, email="left@example.org")
    ledgers = [story.newest("declarations", facility_id=x) for x in ("ledgered", "ledgering")]
    with story.stage.database.writing() as db:
        pause_outbox(db, reason="Over quota", refused=True)
        settled = Settled(decimal_mark="comma", unit="t", columns={"sludge": "O6"})
        remember_reading(db, story.world.operator, "site year sludge", settled)
        keeper, reader = (keeper_of(db, db.get(Declaration, each)) for each in ledgers)
        own = {"facility_id": keeper.facility_id, "term": keeper.term}
        db.add(ListShare(reader_id=reader.facility_id, reader_term=reader.term, **own))
        db.add(LedgerAnswer(key="credit note", role=LineRole.RETURNED, **own))


def lasting_replies(stage):
    """By address, all that the API says of what is signed or frozen."""
    tables = all_tables().tables
    with stage.database.reading() as db:
        frozen = db.scalars(select(tables["frozen_inventories"].c.id)).all()
        submissions = db.scalars(select(tables["submissions"].c.id)).all()
        revisions = db.execute(select(tables["revisions"].c["declaration_id", "number"])).all()
    paths = [
        *(f"frozen/{each}" for each in frozen),
        *(f"frozen/{x}/download?export={y}&format=csv" for x in frozen for y in EXPORTS.split()),
        *(f"frozen/comparison?before={frozen[0]}&after={each}" for each in frozen),
        *(f"submissions/{each}" for each in submissions),
        *(f"declarations/{each}/revisions/{number}" for each, number in revisions),
    ]
    replies = {}
    for address in (f"/api/v1/{path}" for path in paths):
        reply = stage.send(Call("agency", address)).raise_for_status()
        is_table = "format=csv" in address
        replies[address] = reply.content.decode("utf-8-sig") if is_table else reply.json()
    return replies


def opened_addresses(stage):
    """Each page of a stored record, with somebody who can open it."""
    for address in sorted({*stage.cast.examples.values(), *stage.cast.other_states}):
        route = route_of("GET", address)
        is_of_a_record = any(map(str.isdigit, urlsplit(address).path))
        if is_of_a_record and route not in _PASSING and not address.startswith("/api/"):
            # The other inspector needs a second step, and both others have other records.
            people = sorted(x for x in MAY_REACH[route] if not x.startswith("other_"))
            opening = (x for x in people if stage.send(Call(x, address)).status_code == 200)
            if who := next(opening, None):
                yield f"{who} {address}\n"


def record(release, data_dir):
    usual = {name.lower(): value for name, value in ENVIRONMENT.items()}
    with staged(Settings(data_dir=data_dir, database_url=None, secret=SECRET, **usual)) as stage:
        fill_other_tables(tell(stage))
        replies, addresses = lasting_replies(stage), "".join(opened_addresses(stage))
        release.mkdir()
        with (release / "backup.zip").open("wb") as file:
            counts = write_backup(stage.database, file)
    with closing(sqlite3.connect(data_dir / SQLITE_FILE)) as db:
        db.execute("VACUUM")
    _pack(release / f"{SQLITE_FILE}.gz", (data_dir / SQLITE_FILE).read_bytes())
    (folder := replies_of(release)).mkdir()
    _pack(folder / "replies.json.gz", json.dumps(replies).encode())
    heading = f"# Who opened which address in the database of {release.name}, under that release.\n"
    (folder / "addresses.txt").write_text(heading + addresses, "utf-8")
    print("Tables with no row:", ", ".join(name for name, count in counts.items() if not count))


def _pack(file, content):
    file.write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    own = FIRST.with_name(__version__)
    if own.exists() or replies_of(own).exists():
        raise SystemExit(f"Release {__version__} has its samples. Raise the version first.")
    with tempfile.TemporaryDirectory() as temporary:
        record(own, Path(temporary))
