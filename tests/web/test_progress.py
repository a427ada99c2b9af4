"""Long work: its progress shows, and others go on saving."""

import asyncio
import threading
from datetime import timedelta
from types import SimpleNamespace

import pytest
from sqlalchemy import select, update

from app.domain.messages import msg
from app.language.wording import ENGLISH
from app.records.long_tasks import begin_task
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area
from app.records.tables.tasks import LongTask, TaskProgress
from app.serving import long_requests
from app.serving.transactions import Transactions
from app.web import progress
from tests.support.builders import balance
from tests.support.world import OTHER_SITE, YEAR

SITES = ("A", "B", "C")
FILE = "facility_id,year,snap,unit,I1\n" + "".join(f"{x},{YEAR},060108,kg,900\n" for x in SITES)


@pytest.fixture
def preview(world, visitor, monkeypatch):
    """Every site is a slice of its own."""
    monkeypatch.setattr(progress, "_SLICE_S", -1)
    for site in SITES:
        world.add_site(site)
    page = visitor(world.operator).get("/uploads")
    return page.submit("Check the file", files={"file": ("plans.csv", FILE.encode())})


def between_slices(monkeypatch, meanwhile):
    """Runs `meanwhile` once, when the first slice has been committed."""
    waiting = [meanwhile]

    class Clock:
        monotonic = staticmethod(progress.time.monotonic)

        @staticmethod
        def sleep(_):
            while waiting:
                waiting.pop()()

    monkeypatch.setattr(progress, "time", Clock)


def drafted_sites(world):
    with world.database.reading() as db:
        return set(db.scalars(select(Declaration.facility_id)))


def test_somebody_else_saves_in_the_middle_of_an_upload(world, visitor, preview, monkeypatch):
    seen = []

    def save():
        visitor(world.other_operator).post(f"/sites/{OTHER_SITE}/years/{YEAR}")
        seen.append(drafted_sites(world))

    between_slices(monkeypatch, save)

    assert "3 drafts are saved" in preview.submit("Save 3 drafts").text
    assert seen == [{"A", OTHER_SITE}]


def test_an_edit_during_the_saving_is_kept_and_the_rest_is_previewed(world, preview, monkeypatch):
    between_slices(monkeypatch, lambda: world.draft(balance(I1=5), site="B"))

    page = preview.submit("Save 3 drafts")

    assert page.errors[0].startswith("1 draft was saved. Another has changed")
    assert page.texts(".stats")[0] == "New 1 Changed 1 Unchanged 1 Refused 0"
    assert drafted_sites(world) == {"A", "B"}


@pytest.mark.only_on("sqlite")
def test_slow_work_shows_its_progress_and_then_its_answer(world, visitor, preview, monkeypatch):
    noted, shown, note_progress = threading.Event(), [], long_requests.note_progress

    def note(db, token, now):
        note_progress(db, token, now)
        if now.done == 1:
            noted.set()

    def watch():
        assert noted.wait(30)
        # A write takes its turn after the note's, which is then committed.
        visitor(world.operator).post("/notices/read")
        with world.database.reading() as db:
            token = db.scalar(select(LongTask.token))
        shown.extend(visitor(x).get(f"/progress/{token}") for x in (world.operator, world.preparer))

    monkeypatch.setattr(long_requests, "BEAT_S", 0.01)
    monkeypatch.setattr(long_requests, "note_progress", note)
    between_slices(monkeypatch, watch)

    done = preview.submit("Save 3 drafts")

    own, colleagues = shown
    assert "Drafts saved 1 of 3" in own.text
    assert own.response.headers["refresh"] == f"1; url={own.response.url.path}?watching=yes"
    assert colleagues.status == 404
    assert done.response.history[0].headers["location"].startswith("/progress/")
    assert (done.path, done.texts(".callout-success")[0][:18]) == ("/sites", "3 drafts are saved")


@pytest.mark.once
def test_work_that_a_restart_cut_short_says_so(world, visitor):
    with world.database.writing() as db:
        token = begin_task(db, world.operator, title="Saving", progress=TaskProgress())
        db.execute(update(LongTask).values(seen_at=db.now - timedelta(minutes=3)))

    page = visitor(world.operator).get(f"/progress/{token}")

    assert "This was interrupted" in page.text
    assert "refresh" not in page.response.headers


@pytest.mark.once
def test_one_who_watches_is_told_that_a_file_is_ready_and_then_gets_it(world, visitor):
    with world.database.writing() as db:
        token = begin_task(db, world.operator, title="Writing", progress=TaskProgress())
        headers = [("content-disposition", 'attachment; filename="a.txt"')]
        db.execute(update(LongTask).values(status=200, headers=headers, body=b"The file"))
    operator = visitor(world.operator)

    page = operator.get(f"/progress/{token}?watching=yes")

    assert "The file is ready" in page.text
    assert page.response.headers["refresh"] == f"1; url=/progress/{token}"
    assert operator.get(f"/progress/{token}").response.content == b"The file"


@pytest.mark.once
def test_a_server_that_is_made_to_stop_ends_the_step_and_begins_no_other(database):
    begun, cancelled = threading.Event(), threading.Event()

    def steps(work):
        for code in "AB":
            with work.writing() as db:
                db.add(Area(code=code, name=code))
                db.flush()
                begun.set()
                assert cancelled.wait(30)

    async def serve():
        state = SimpleNamespace(transactions=Transactions(database))
        work = long_requests.Work(SimpleNamespace(app=SimpleNamespace(state=state)), ENGLISH)
        running = asyncio.ensure_future(work.run(steps))
        await asyncio.to_thread(begun.wait, 30)
        running.cancel()
        await asyncio.sleep(0)
        cancelled.set()
        await asyncio.wait([running])

    asyncio.run(serve())

    with database.reading() as db:
        assert db.scalars(select(Area.code)).all() == ["A"]


@pytest.mark.once
def test_kept_work_follows_the_readers_language(world, visitor):
    with world.database.writing() as db:
        going = TaskProgress(msg("Reading the file"), title=msg("Filling the workbook"))
        token = begin_task(db, world.operator, title="Filling the workbook", progress=going)
    operator, address = visitor(world.operator), f"/progress/{token}"
    operator.client.cookies.set("ledger_language", "fr")

    def keep(*more):
        headers = [("content-type", "text/html"), ("content-language", "en"), *more]
        with world.database.writing() as db:
            db.execute(update(LongTask).values(status=200, headers=headers, body=b"In English"))

    shown = operator.get(address).text
    assert "Lecture du fichier" in shown
    assert "Filling" not in shown
    keep()
    assert operator.get(address).follow("Lire le résultat").response.content == b"In English"
    keep(("content-location", "/sites"))
    assert operator.get(address).path == "/sites"
