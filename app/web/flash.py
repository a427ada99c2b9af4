"""A line of confirmation, carried to the next page in a signed cookie."""

import base64

from starlette.requests import Request
from starlette.responses import Response

from app.web.cookies import FLASH, is_signed, read_cookie, set_cookie, signature

_LONGEST = 600


def set_flash(request: Request, response: Response, text: str) -> None:
    value = base64.b16encode(text[:_LONGEST].encode()).decode()
    signed = f"{value}.{signature(request, FLASH, value)}"
    set_cookie(request, response, FLASH, signed, max_age_s=60)


def read_flash(request: Request) -> str | None:
    value, _, claimed = (read_cookie(request, FLASH) or "").partition(".")
    if not value or not is_signed(request, FLASH, value, claimed):
        return None
    return base64.b16decode(value).decode()
