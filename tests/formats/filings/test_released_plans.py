"""What release 1.0.0 signed prints with the verdicts that it had, and with nothing added."""

import json
import sqlite3
from contextlib import closing

import pytest

from app.formats.filings.copy_of_record import copy_of_record
from app.language.wording import ENGLISH
from app.records.tables.declarations import REVISION_JSON
from tests.released.release import put_released_file
from tests.support.documents import pdf_text


@pytest.mark.only_on("sqlite")
def test_a_released_revision_is_not_judged_again(settings):
    with closing(sqlite3.connect(put_released_file(settings))) as stored:
        query = "SELECT content_json FROM revisions WHERE declaration_id = 3 AND number = 2"
        content = json.loads(stored.execute(query).fetchone()[0])
    (filed,) = content["assessment"]["balances"]
    # Release 1.0.0 said "Met" whatever the stacks read, and today's rules would not.
    filed["worksheets"]["stacks"][0]["concentration_mg_nm3"] = "165"
    (fugitive,) = (each for each in filed["limits"] if each["route"] == "fugitive")
    fugitive |= {"met": True, "actual": 14.6, "margin": 5.4}

    revision = REVISION_JSON.validate_json(json.dumps(content))
    text = pdf_text(copy_of_record(revision, ENGLISH, fingerprint="ab" * 32))

    assert "Fugitive limit 20 % 14.6 % 5.4 points Met " in text
    for later in ("Not judged", "Description of the process", "Earlier years", "Action plan"):
        assert later not in text
