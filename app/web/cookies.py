"""The portal's cookies, which no script can read, and the confirmation that one carries."""

import base64
import hashlib
import hmac

from starlette.requests import Request
from starlette.responses import Response

SIGN_IN = "sign_in"
BROWSER = "browser"
LANGUAGE = "language"
PROVIDER_TOKEN = "provider_token"
FLASH = "flash"
LISTS = "lists"
_LONGEST_FLASH = 600


def read_cookie(request: Request, name: str) -> str | None:
    return request.cookies.get(_full_name(request, name))


def set_cookie(
    request: Request, response: Response, name: str, value: str, *, max_age_s: int | None = None
) -> None:
    response.set_cookie(
        _full_name(request, name),
        value,
        max_age=max_age_s,
        httponly=True,
        samesite="lax",
        secure=request.app.state.settings.uses_https,
    )


def clear_cookie(request: Request, response: Response, name: str) -> None:
    set_cookie(request, response, name, "", max_age_s=0)


def signature(request: Request, purpose: str, value: str) -> str:
    return hmac.new(
        request.app.state.secret, f"{purpose}:{value}".encode(), hashlib.sha256
    ).hexdigest()


def is_signed(request: Request, purpose: str, value: str, claimed: str) -> bool:
    return hmac.compare_digest(signature(request, purpose, value).encode(), claimed.encode())


def _full_name(request: Request, name: str) -> str:
    # The prefix stops a neighbouring host from planting a cookie, and browsers need https for it.
    return f"{'__Host-' if request.app.state.settings.uses_https else ''}ledger_{name}"


def set_flash(request: Request, response: Response, text: str) -> None:
    value = base64.b16encode(text[:_LONGEST_FLASH].encode()).decode()
    signed = f"{value}.{signature(request, FLASH, value)}"
    set_cookie(request, response, FLASH, signed, max_age_s=60)


def read_flash(request: Request) -> str | None:
    value, _, claimed = (read_cookie(request, FLASH) or "").partition(".")
    if not value or not is_signed(request, FLASH, value, claimed):
        return None
    return base64.b16decode(value).decode()
