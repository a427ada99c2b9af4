"""What release 1.0.0 stored, and what it replied from that. None of those files ever changes.

The database is the one that `tests/sweeps/scene.py` left, with a record of every kind and state.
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

RELEASE = Path(__file__).parent / "1.0.0"
REPLIES = Path(__file__).parent / "1.0.0-replies"
# Today's rules split a difference into its causes. Its two sides are as they were frozen.
_WORKED_OUT_ANEW = {"parts", "parts_t", "caveats"}


def put_released_file(settings):
    file = settings.data_dir / SQLITE_FILE
    file.write_bytes(gzip.decompress((RELEASE / f"{SQLITE_FILE}.gz").read_bytes()))
    return file


def person(database, who):
    with database.reading() as db:
        return db.scalar(select(Account).filter_by(email=f"{who}@example.org")).actor


def agency_api(client, database):
    return Caller(client, token_for(database, person(database, "agency")))


def changed_replies(api):
    """Each signed or frozen value that 1.0.0 gave and this release does not. It may add to them."""
    replies = json.loads(gzip.decompress((REPLIES / "replies.json.gz").read_bytes()))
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
