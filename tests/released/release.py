"""What each release stored, and what it replied from that. None of those files ever changes.

Each database is the one that `tests/sweeps/scene.py` left, with a record of every kind and state.
"""

import csv
import gzip
import io
import json
from pathlib import Path

from sqlalchemy import select

from app.records.engines import SQLITE_FILE
from app.records.tables.accounts import Account
from tests.api.calling import Caller, token_for

FIRST = Path(__file__).parent / "1.0.0"
RELEASES = sorted(backup.parent for backup in FIRST.parent.glob("*/backup.zip"))
SECRET = "the secret of the released samples"
"""Since 1.1.0, the key of an authenticator app is stored under the portal's secret."""
# Today's rules split a difference into its causes. Its two sides are as they were frozen.
_WORKED_OUT_ANEW = {"parts", "parts_t", "caveats"}


def replies_of(release):
    return release.with_name(f"{release.name}-replies")


def put_released_file(settings, release=FIRST):
    file = settings.data_dir / SQLITE_FILE
    file.write_bytes(gzip.decompress((release / f"{SQLITE_FILE}.gz").read_bytes()))
    return file


def person(database, who):
    with database.reading() as db:
        return db.scalar(select(Account).filter_by(email=f"{who}@example.org")).actor


def agency_api(client, database):
    return Caller(client, token_for(database, person(database, "agency")))


def changed_replies(api, release=FIRST):
    """Each signed or frozen value that a release gave and this one does not. It may add to them."""
    replies = json.loads(gzip.decompress((replies_of(release) / "replies.json.gz").read_bytes()))
    assert len(replies) > 30
    changed = []
    for address, then in replies.items():
        now = api("GET", address.removeprefix("/api/v1"))
        if isinstance(then, str):
            then, now = _rows(then), _rows(now.decode("utf-8-sig"))
        changed += _differences(then, now, address)
    return changed


def _rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def _differences(then, now, place):
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then.keys() - _WORKED_OUT_ANEW:
            yield from _differences(then[key], now.get(key, "nothing"), f"{place} {key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for number, pair in enumerate(zip(then, now, strict=True)):
            yield from _differences(*pair, f"{place} {number}")
    elif then != now:
        yield f"{place}: {then!r:.200} is now {now!r:.200}"
