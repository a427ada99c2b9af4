"""Replies that the browser saves and never renders."""

import re
from collections.abc import Generator, Iterable
from urllib.parse import quote

import anyio
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response, StreamingResponse
from starlette.types import Receive, Scope, Send

ANY_FILE = "application/octet-stream"
CSV = "text/csv"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
JSON = "application/json"
PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MEDIA_TYPES = {"csv": CSV, "docx": DOCX, "json": JSON, "pdf": PDF, "xlsx": XLSX}


class _Stream(StreamingResponse):
    """Starlette drops a generator that is cut short, and so would leave its transaction open."""

    def __init__(
        self, chunks: Iterable[bytes], *, media_type: str, headers: dict[str, str]
    ) -> None:
        super().__init__(chunks, media_type=media_type, headers=headers)
        self._chunks = chunks

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            if isinstance(self._chunks, Generator):
                with anyio.CancelScope(shield=True):
                    await run_in_threadpool(self._chunks.close)


def download(content: bytes | Iterable[bytes], *, name: str, ours: bool = True) -> Response:
    """A file that is not `ours` gets no media type: its name is only its uploader's claim.

    An iterable is read after the request's transaction has ended, so it opens its own.
    """
    name = re.sub(r'[\x00-\x1f\x7f/\\"]', "_", name)
    ascii_name = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{ascii_name}\"; filename*=UTF-8''{quote(name, safe='')}"
    media_type = _MEDIA_TYPES.get(name.rpartition(".")[2], ANY_FILE) if ours else ANY_FILE
    headers = {"Content-Disposition": disposition}
    if isinstance(content, bytes):
        return Response(content, media_type=media_type, headers=headers)
    return _Stream(content, media_type=media_type, headers=headers)
