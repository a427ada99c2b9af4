from datetime import UTC, date, datetime

import pytest

from app.records.statements import built_once


@pytest.mark.once
def test_a_statement_is_built_again_for_another_day_or_other_arguments(database):
    @built_once
    def build(db, name):
        return [db.today, name]

    with database.reading() as db:
        db.now = datetime(2020, 3, 31, 21, 59, tzinfo=UTC)
        first = build(db, "a")
        assert build(db, "a") is first
        assert build(db, "b") == [date(2020, 3, 31), "b"]

        db.now = datetime(2020, 3, 31, 22, 0, tzinfo=UTC)  # Midnight in Paris.
        assert build(db, "a") == [date(2020, 4, 1), "a"]
