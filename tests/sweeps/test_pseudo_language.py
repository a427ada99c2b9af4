"""Every page and file is read in a pseudo-language, whose texts all start with hostile markup."""

import re
import shutil
import sqlite3
from contextlib import closing

import pytest
from babel.dates import get_month_names
from bs4 import BeautifulSoup
from sqlalchemy import select

from app.language.catalogue import set_added_files
from app.records.engines import SQLITE_FILE
from app.records.languages import add_language_file
from app.records.tables.accounts import Account
from tests.support.pseudo import pseudo_file
from tests.sweeps.replies import injections, kind_of, text_of
from tests.sweeps.scene import MAY_REACH, finished_scene
from tests.sweeps.stage import Call, staged

PREFIX = """=1+1 <x-i>" x-a="' x-a='"""
# Languages and a licence, then the story's token, a column, a file's extension and a subsector.
NAMES = {"Deutsch", "English", "Licence", "Ouverte", "Sweep", "snap", "html", "rotogravure"}
# Months come from the locale, and not from the file.
NAMES |= set(get_month_names(locale="de").values())
# Where a page speaks for itself, and does not show a record.
OWN_WORDS = "h1, h2, h3, button, .btn, label, legend, summary, thead th, dt, .tag, .unit, .lede"


@pytest.fixture(scope="module")
def reading(tmp_path_factory):
    """Each reply, and the words that the records hold."""
    folder = tmp_path_factory.mktemp("pseudo") / "data"
    with finished_scene(tmp_path_factory) as stage:
        settings, cast = stage.database.settings, stage.cast
    shutil.copytree(settings.data_dir, folder)
    with closing(sqlite3.connect(folder / SQLITE_FILE)) as db:
        names = "SELECT id || ' ' || name FROM facilities UNION SELECT name FROM areas"
        recorded = str(db.execute(f"{names} UNION SELECT name FROM accounts").fetchall())
    with staged(settings.model_copy(update={"data_dir": folder}), cast) as stage:
        with stage.database.writing() as db:
            admin = db.scalars(select(Account).filter_by(email="admin@example.org")).one()
            add_language_file(db, admin.actor, pseudo_file("de", PREFIX))
        readers = {route: sorted(MAY_REACH[route] - {"stranger"}) for route in cast.examples}
        calls = [Call(readers[x][0], cast.examples[x]) for x in cast.examples if readers[x]]
        calls.append(Call("stranger", "/"))
        replies = [(call, stage.send(call, language="de")) for call in calls if not call.is_api]
    set_added_files({})
    return replies, set(words_in(recorded))


def words_in(text):
    return re.findall(r"\b[A-Za-z][a-z]{3,}\b", text)


def untranslated(text):
    while (shorter := re.sub(r"⟦[^⟦⟧]*⟧", " ", text)) != text:
        text = shorter
    # The story marks what people typed.
    return [] if "Zq" in text else words_in(text)


def test_a_translation_stays_text_in_every_page_and_file(reading):
    replies, _ = reading
    faults = [f"{call}: {sign}" for call, reply in replies for sign in injections(reply)]
    faults += [f"{call}: {reply.status_code}" for call, reply in replies if reply.is_server_error]

    assert not faults, "\n".join(faults)
    assert {kind_of(reply) for _, reply in replies if "⟦" in text_of(reply)} >= {"html", "pdf"}


def test_no_page_has_a_word_of_its_own_that_cannot_be_translated(reading):
    replies, recorded = reading
    found = {}
    for call, reply in replies:
        # Long work is worded once, in the language in which it was started.
        if 'lang="de"' in reply.text[:100] and call.route != "show_progress":
            page = BeautifulSoup(reply.text, "html.parser")
            for element in page.select("code, .code, .own-text, body [lang]"):
                element.extract()
            for element in page.select(OWN_WORDS):
                for word in set(untranslated(element.get_text(" "))) - recorded - NAMES:
                    found.setdefault(word, f"{word} in <{element.name}> of {call}")

    assert not found, "\n".join(found.values())
