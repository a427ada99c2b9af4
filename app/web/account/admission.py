"""Count each try to get in, and let in someone who passes, by password, link or single sign-on."""

from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import IPv6Address, ip_network

from fastapi import Response
from starlette.requests import Request

from app.domain.messages import Message
from app.records.accounts.sign_ins import end_sign_in, needs_code, start_sign_in
from app.records.accounts.throttle import Attempt, count_attempt, forgive_attempt
from app.records.database import Transaction
from app.records.tables.accounts import Account
from app.web.cookies import SIGN_IN, read_cookie, set_cookie
from app.web.navigation import local_path
from app.web.visit import OpenVisit, Reader


def sign_in_token(visit: Reader) -> str:
    return read_cookie(visit.request, SIGN_IN) or ""


def admit(
    visit: Reader, db: Transaction, account: Account, next: str, confirmation: Message | None = None
) -> Response:
    awaits_code = needs_code(db, account)
    path = visit.url("show_second_step", next=next) if awaits_code else local_path(next)
    end_sign_in(db, sign_in_token(visit))
    token = start_sign_in(db, account, awaits_code=awaits_code)
    return with_sign_in(visit, visit.redirect(path, confirmation), token)


def with_sign_in(visit: Reader, response: Response, token: str) -> Response:
    set_cookie(visit.request, response, SIGN_IN, token)
    return response


@contextmanager
def counted(visit: OpenVisit, kind: Attempt, email: str) -> Iterator[None]:
    """Inside `visit.attempt()`, before any change."""
    client = client_address(visit.request)
    count_attempt(visit.db, kind, email=email, client=client)
    # The one early commit: a refusal undoes the transaction, and a failure must still count.
    visit.db.commit()
    yield
    if kind is not Attempt.LINK:
        forgive_attempt(visit.db, kind, email=email, client=client)


def client_address(request: Request) -> str:
    """With IPv6, one subscriber holds a whole /64."""
    host = request.client.host if request.client else ""
    try:
        address = IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
