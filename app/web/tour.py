"""The demo's tour, and the test of whether a request may see the demo's shortcuts at all."""

import re
from dataclasses import dataclass

from starlette.requests import Request

from app.domain.messages import Message, msg
from app.records.accounts.demo import DEMO_PASSWORD, DemoSettings, demo_email
from app.records.roles import Actor, Role
from app.web.cookies import read_cookie

COOKIE = "tour"
_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:[0-9]+)?", re.IGNORECASE)
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via")


@dataclass(frozen=True, slots=True, kw_only=True)
class TourStop:
    key: str
    role: Role
    title: Message
    summary: Message
    task: Message
    notice: Message
    otherwise: Message
    """In place of both, when the task was done already or its record is gone."""


STOPS = (
    TourStop(
        key="plan",
        role=Role.OPERATOR,
        title=msg("File a plan"),
        summary=msg("Account for a paint shop's solvent, and sign."),
        task=msg(
            "The purchases (I1) are filled in for you. Type 27000 kg for the stacks (O1) and "
            "60000 kg for waste (O6), and press “Save and continue”. Then correct O6 to 6000, "
            "continue, and sign."
        ),
        notice=msg(
            "More solvent cannot leave than came in, so the first figure is stopped. With the "
            "second, the portal works out the emissions and compares them with the legal limit."
        ),
        otherwise=msg(
            "This plan has been filed already, or can no longer be started. Open a year to see "
            "what was signed, or correct the plan that the inspector returned."
        ),
    ),
    TourStop(
        key="slip",
        role=Role.INSPECTOR,
        title=msg("Catch a slip"),
        summary=msg("A site typed kilograms as tonnes. Keep them out of the national total."),
        task=msg(
            "Read the finding and the operator's reason. Then write a comment, and press "
            "“Return for correction”."
        ),
        notice=msg(
            "The figures are about a thousand times those of the site's earlier years. They do "
            "not count in the inventory unless you approve them."
        ),
        otherwise=msg(
            "No slip of units is waiting any more. The queue puts first what would move the "
            "national total most: open a declaration to see what else the checks find."
        ),
    ),
    TourStop(
        key="share",
        role=Role.AGENCY,
        title=msg("Fill the remaining share"),
        summary=msg("Estimate the many small paint shops that never file."),
        task=msg(
            "Follow the working from the national statistic to the total. If sites are "
            "missing, press “Carry all forward” and see the estimate move. Or open the statistic "
            "and change it."
        ),
        notice=msg(
            "The solvent that no site reports is the remaining share. It counts as emitted, "
            "less the part that goes to waste or recovery at the sites that do report."
        ),
        otherwise=msg(
            "The plan in use no longer has a remaining share. Give a sector that method, or put "
            "the demo's own plan back in use, and take this stop again."
        ),
    ),
    TourStop(
        key="annex",
        role=Role.AGENCY,
        title=msg("Fill Annex I"),
        summary=msg("Put the frozen years into the workbook that the country hands in."),
        task=msg(
            "Press “Show the changes”, then “Download the workbook”. You need no file of your own."
        ),
        notice=msg(
            "You see each cell before it is written. The figures come from frozen years, so "
            "nothing that you did at the other stops has moved them."
        ),
        otherwise=msg(
            "The workbook is filled from frozen years, and none is frozen yet. Freeze one here, "
            "and take this stop again."
        ),
    ),
)

_ROLES = {
    Role.OPERATOR: msg("Files and signs for three sites."),
    Role.PREPARER: msg("Fills in the same sites' plans, and cannot sign."),
    Role.INSPECTOR: msg("Reviews what is filed, and follows the campaign."),
    Role.AGENCY: msg("Compiles the national total, and publishes it."),
    Role.ADMIN: msg("Keeps the accounts, the register and the campaigns."),
}


@dataclass(frozen=True, slots=True)
class TourPlace:
    """Where a browser is in the tour."""

    stop: TourStop
    has_task: bool

    @property
    def cookie(self) -> str:
        return self.stop.key if self.has_task else f"{self.stop.key}-otherwise"

    @property
    def number(self) -> int:
        return STOPS.index(self.stop) + 1

    @property
    def next(self) -> TourStop | None:
        return next(iter(STOPS[self.number :]), None)


_PLACES = {x.cookie: x for stop in STOPS for x in (TourPlace(stop, True), TourPlace(stop, False))}


@dataclass(frozen=True, slots=True)
class Demo:
    """What the pages show of the demo."""

    place: TourPlace | None
    stops = STOPS
    roles = _ROLES
    password = DEMO_PASSWORD


def is_demo(request: Request) -> bool:
    """Served by `solvent-ledger demo`, to this computer, under one of loopback's own names.

    Another site's name can be made to point at loopback, and a proxy's requests come from it.
    """
    return (
        isinstance(request.app.state.settings, DemoSettings)
        and request.client is not None
        and request.client.host in ("127.0.0.1", "::1")
        and _LOOPBACK_HOST.fullmatch(request.headers.get("host", "")) is not None
        and not any(name in request.headers for name in _PROXY_HEADERS)
    )


def demo_for(request: Request, person: Actor | None) -> Demo | None:
    """A stop's guide is shown to that stop's account alone."""
    if not is_demo(request):
        return None
    place = _PLACES.get(read_cookie(request, COOKIE) or "")
    is_theirs = place and person and person.email == demo_email(place.stop.role)
    return Demo(place if is_theirs else None)
