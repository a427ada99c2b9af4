"""Replies that the browser saves and never renders."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from starlette.responses import Response, StreamingResponse

_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_BYTES = "application/octet-stream"


def download(content: bytes | Iterable[bytes], *, name: str, ours: bool = True) -> Response:
    """A file that is not `ours` gets no media type: its name is only its uploader's claim.

    An iterable is read after the request's transaction has ended, so it opens its own.
    """
    name = re.sub(r'[\x00-\x1f\x7f/\\"]', "_", name)
    ascii_name = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{ascii_name}\"; filename*=UTF-8''{quote(name, safe='')}"
    media_type = _MEDIA_TYPES.get(name.rpartition(".")[2], _BYTES) if ours else _BYTES
    headers = {"Content-Disposition": disposition}
    if isinstance(content, bytes):
        return Response(content, media_type=media_type, headers=headers)
    return StreamingResponse(content, media_type=media_type, headers=headers)
