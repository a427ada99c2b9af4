"""Count a try at a password, a code or a link, whatever becomes of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import IPv6Address, ip_network

from starlette.requests import Request

from app.records.accounts.throttle import Attempt, count_attempt, forgive_attempt
from app.web.visit import OpenVisit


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
