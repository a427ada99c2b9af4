"""ETag and If-Match, so that a script changes or signs only what it has read."""

from typing import Annotated

from fastapi import Depends, Header

from app.api.access import Call
from app.domain.messages import msg
from app.records.errors import ConflictError

WITH_ETAG: dict[int | str, dict[str, object]] = {
    200: {
        "headers": {
            "ETag": {
                "description": "Send it back as `If-Match` with your next change.",
                "required": True,
                "schema": {"type": "string"},
            }
        }
    }
}


class StaleError(ConflictError):
    def __init__(self) -> None:
        super().__init__(
            msg("This has changed since you read it. Read it again, and send its new ETag.")
        )


async def _version_read(
    etag: Annotated[
        str,
        Header(
            alias="If-Match",
            description="The `ETag` of what you last read, with its quotes.",
            # A proxy that compresses marks the tag as weak. `*` would say nothing of what was read.
            pattern='^(W/)?"[0-9a-f]{1,32}"$',
            examples=['"1"'],
        ),
    ],
) -> str:
    return etag.removeprefix("W/").strip('"')


VersionRead = Annotated[str, Depends(_version_read)]


def tag(call: Call, version: int | str) -> None:
    call.response.headers["ETag"] = f'"{version}"'


def require_current(read: str, current: int | str) -> None:
    if read != str(current):
        raise StaleError
