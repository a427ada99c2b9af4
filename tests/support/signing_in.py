"""Steps that the tests of accounts share."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from threading import Barrier

import pyotp

from app.domain.errors import RefusalError
from app.records.accounts.two_step import turn_on_two_step
from tests.support.world import PASSWORD

NEW_PASSWORD = "another few good words"
TWICE = {"password": NEW_PASSWORD, "password_again": NEW_PASSWORD}
# The key of the test vectors in RFC 6238, appendix B.
SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"


def sign_in(person, email, password=PASSWORD, path="/login"):
    return person.get(path).submit("Sign in", {"email": email, "password": password})


def is_signed_in(person):
    return person.get("/account").path == "/account"


def app_code(secret=SECRET):
    return pyotp.TOTP(secret).now()


def enrol(database, actor):
    """An hour ago, so that today's codes are unused. Gives the recovery codes."""
    with database.writing() as db:
        db.now = datetime.now(UTC) - timedelta(hours=1)
        return turn_on_two_step(db, actor.id, secret=SECRET, code=pyotp.TOTP(SECRET).at(db.now))


def successes_at_once(database, *changes):
    """Starts each change in a transaction of its own, and counts those that were not refused."""
    start = Barrier(len(changes))

    def run(change):
        start.wait()
        try:
            with database.writing() as db:
                change(db)
        except RefusalError:
            return False
        return True

    with ThreadPoolExecutor(len(changes)) as pool:
        return sum(pool.map(run, changes))
