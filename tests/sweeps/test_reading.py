"""Each person follows every link, and all that they are shown is read."""

import html
import re
from collections import Counter, defaultdict, deque
from contextlib import closing
from urllib.parse import parse_qsl, urldefrag, urljoin, urlsplit

import pytest
from sqlalchemy import func, select

from app.records.database import Database
from app.records.engines import SQLITE_FILE
from app.records.mail.delivery import send_due_mail
from app.records.tables.mail import Mail
from tests.sweeps.replies import injections, is_refusal, kind_of, marks_in, text_of
from tests.sweeps.scene import MAY_REACH, ON_OTHER_RECORDS, OWN_RECORDS, finished_scene
from tests.sweeps.stage import MARK, Call, hostile, route_of, routes
from tests.sweeps.who import ANYONE, COUNTERPARTS

_LINK = re.compile(r'<a\s[^>]*?href="([^"]*)"')
_ACTION = re.compile(r'(?s)<form\s([^>]*?)action="([^"]*)"([^>]*)>(?:(?!</form>).)*?<button')
# Pages that differ in these show records in different states. Of the others, a few will do.
_RECORDS = ("declaration_id", "facility_id", "sheet_name")
_ALIKE = 2


def _sort_of(address):
    parts, route = urlsplit(address), route_of("GET", address)
    named = routes()[route].path_regex.match(parts.path).groupdict() if route else {}
    query = {
        (k, v if k in ("format", "table", "export") else "") for k, v in parse_qsl(parts.query)
    }
    return route or address, *(named.get(name) for name in _RECORDS), *sorted(query)


def _crawl(stage, who):
    """Each call, its reply, and the page that led to it."""
    starts = [x for route, x in stage.cast.examples.items() if who in MAY_REACH[route]]
    queue, seen, sorts = deque((x, "the table") for x in starts), set(starts), Counter()
    while queue:
        address, origin = queue.popleft()
        reply = stage.read(call := Call(who, address))
        yield call, reply, origin
        links = _LINK.findall(reply.text) if kind_of(reply) == "html" else []
        for link in (*links, reply.headers.get("location", "")):
            target = urldefrag(urljoin(address, html.unescape(link))).url
            if target.startswith("/") and target not in seen:
                seen.add(target)
                sorts[sort := _sort_of(target)] += 1
                if sorts[sort] <= (1 if any(sort[1:3]) else _ALIKE):
                    queue.append((target, address))


@pytest.fixture(scope="module")
def visits(tmp_path_factory):
    with finished_scene(tmp_path_factory) as stage:
        crawled = [visit for who in sorted(ANYONE) for visit in _crawl(stage, who)]
        return crawled + [(call, reply, "the story") for call, reply in stage.cast.changes]


@pytest.fixture(scope="module")
def texts(visits):
    return [(call, reply, text_of(reply)) for call, reply, _ in visits]


def test_every_link_leads_somewhere_that_its_reader_can_open(visits):
    dead = [
        f"{call} gets {reply.status_code}, from {origin}"
        for call, reply, origin in visits
        if (reply.status_code >= 400 or is_refusal(reply))
        and not (origin == "the story" and not MAY_REACH[call.route])
    ]

    assert not dead, "\n".join(dead)


def test_every_form_goes_somewhere_that_its_reader_may_reach(visits):
    dead = set()
    for call, reply, _ in visits:
        for before, action, after in _ACTION.findall(reply.text) if call.who in ANYONE else []:
            method = "POST" if 'method="post"' in before + after else "GET"
            route = route_of(method, urljoin(call.address, html.unescape(action)))
            may = COUNTERPARTS.get(call.who, call.who) in MAY_REACH.get(route, ())
            if not (may or route in OWN_RECORDS or (call.who, route) in ON_OTHER_RECORDS):
                dead.add(f"{call} offers {route or action}")

    assert not dead, "\n".join(sorted(dead))


def test_nobody_reads_a_text_or_a_figure_that_is_not_for_them(scene, texts):
    readers = scene.cast.readers
    leaks = [
        f"{call} shows {mark}"
        for call, _, text in texts
        for mark in marks_in(text) & readers.keys()
        if call.who in ANYONE - readers[mark]
    ]

    assert not leaks, "\n".join(leaks)


def test_hostile_text_stays_text_in_every_page_file_and_header(visits):
    faults = [f"{call}: {sign}" for call, reply, _ in visits for sign in injections(reply)]

    assert not faults, "\n".join(faults)


def test_hostile_text_is_still_shown_as_it_was_typed(scene, texts):
    whole = defaultdict(set)
    for _, reply, text in texts:
        packed = "".join(text.split())
        for mark in set(MARK.findall(packed)):
            if "".join(hostile(mark).split()) in packed:
                whole[kind_of(reply)].add(mark)

    assert set(filter(MARK.match, scene.cast.readers)) - whole["html"] == set()
    assert all("ZqName" in whole[kind] for kind in ("csv", "spreadsheet", "pdf", "json"))
    assert {"ZqFiledline", "ZqReason", "ZqOperator"} <= whole["pdf"]


def test_mail_holds_hostile_text_as_text_and_no_figure(scene, smtp, tmp_path):
    with scene.database.engine.connect() as connection:
        raw = connection.connection.driver_connection
        raw.execute("VACUUM INTO ?", [str(tmp_path / SQLITE_FILE)])
    mailing = {"data_dir": tmp_path, "smtp_port": smtp.port, "smtp_security": "none"}
    with closing(Database(scene.database.settings.model_copy(update=mailing))) as database:
        while send_due_mail(database):
            pass
        with database.reading() as db:
            assert db.scalar(select(func.count()).select_from(Mail)) == 0

    assert any(hostile("ZqName") in letter["Subject"] for letter in smtp.messages)
    for letter, recipient in zip(smtp.messages, smtp.recipients, strict=True):
        assert (letter["X-Injected"], letter.get_content_type()) == (None, "text/plain")
        marks = marks_in(letter["Subject"] + letter.get_content()) & scene.cast.readers.keys()
        who = recipient.partition("@")[0].replace("-", "_")
        assert all(map(MARK.match, marks))
        assert [mark for mark in marks if who in ANYONE - scene.cast.readers[mark]] == []
