"""What RFC 9110 asks of any server."""

from contextlib import suppress

import anyio
import pytest
from sqlalchemy import text
from starlette.requests import ClientDisconnect

from app.formats.tables.writer import Sheet
from app.serving.table_downloads import table_download
from tests.support.signing_in import sign_in


@pytest.mark.once
def test_head_gives_the_headers_of_get_and_no_body(world, visitor):
    client = visitor(world.agency).client
    # Each page has a token of its own, so its compressed length varies.
    client.headers["Accept-Encoding"] = "identity"
    for path in ("/healthz", "/account", "/api/v1/openapi.json", "/static/theme.css", "/nowhere"):
        got, head = client.get(path), client.head(path)
        assert (head.status_code, head.content) == (got.status_code, b"")
        assert head.headers["content-length"] == got.headers["content-length"]
    assert client.put("/login").headers["allow"] == "GET, HEAD, POST"


@pytest.mark.once
def test_too_many_sign_ins_say_when_to_try_again(world, visitor):
    person = visitor()
    pages = [sign_in(person, "nobody@example.org", "wrong") for _ in range(11)]

    assert "retry-after" not in pages[9].response.headers
    assert pages[10].status == 429
    assert 0 < int(pages[10].response.headers["retry-after"]) <= 15 * 60


@pytest.mark.parametrize("asgi", ["2.3", "2.4"])
def test_a_cancelled_download_ends_its_transaction(database, asgi):
    def endless(db):
        return Sheet("rows", ["n"], iter(lambda: [db.scalar(text("SELECT 1"))], None))

    response = table_download(database.reading(), endless, name="rows", format="csv")
    chunks, held = [], []

    async def download():
        gone = anyio.Event()

        async def send(message):
            chunks.append(message)
            if len(chunks) == 4:
                held.append(database.engine.pool.checkedout())
                gone.set()
                if asgi == "2.4":
                    raise BrokenPipeError

        async def receive():
            await gone.wait()
            return {"type": "http.disconnect"}

        with suppress(ClientDisconnect):
            await response({"type": "http", "asgi": {"spec_version": asgi}}, receive, send)

    anyio.run(download)

    assert (held, database.engine.pool.checkedout()) == ([1], 0)
