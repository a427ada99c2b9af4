from contextlib import suppress

from sqlalchemy import text
from sqlalchemy.exc import InternalError


def test_a_reading_transaction_keeps_no_change(world, database):
    # PostgreSQL refuses the change, and SQLite undoes it.
    with suppress(InternalError), database.reading() as db:
        db.execute(text("UPDATE areas SET name = 'Changed'"))

    with database.reading() as db:
        assert db.scalar(text("SELECT name FROM areas WHERE code = 'N'")) == "North"
