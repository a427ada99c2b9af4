"""The main menu, whose first entry is where a person lands, and where else a link may send them."""

import re
from dataclasses import dataclass

from app.domain.messages import Message, msg
from app.records.policy import Permission, may
from app.records.roles import Actor

_LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


@dataclass(frozen=True, slots=True)
class Link:
    label: Message
    path: str
    is_current: bool


_SET_UP_TABS = ("/admin/languages", "/admin/legal", "/admin/public")
# Each entry: its label, who sees it, its path, and the other paths that belong under it.
_MENU: tuple[tuple[Message, Permission | None, str, tuple[str, ...]], ...] = (
    (msg("My sites"), Permission.PREPARE, "/sites", ("/declarations", "/access-requests")),
    (msg("Upload a file"), Permission.PREPARE, "/uploads", ()),
    (msg("Inventory"), Permission.COMPILE, "/inventory", ()),
    (msg("Publish"), Permission.PUBLISH, "/frozen", ("/submissions",)),
    (msg("Review"), Permission.READ_QUEUE, "/review", ("/declarations",)),
    (msg("Campaigns"), Permission.FOLLOW_CAMPAIGN, "/campaigns", ()),
    (msg("Sites"), Permission.FOLLOW_CAMPAIGN, "/register", ("/sites", "/access-requests")),
    (msg("Factors"), Permission.COMPILE, "/factors", ()),
    (msg("Scenarios"), Permission.COMPILE, "/scenarios", ()),
    (msg("Accounts"), Permission.MANAGE_ACCOUNTS, "/admin/accounts", ()),
    (msg("Areas"), Permission.MANAGE_ACCOUNTS, "/admin/areas", ()),
    (msg("Set-up"), Permission.MANAGE_ACCOUNTS, "/admin/set-up", _SET_UP_TABS),
    (msg("Audit log"), Permission.MANAGE_ACCOUNTS, "/admin/audit", ()),
    (msg("Public register"), None, "/public", ()),
)


def links_for(person: Actor | None, current_path: str) -> list[Link]:
    return [
        Link(label, path, current_path.startswith((path, *beneath)))
        for label, permission, path, beneath in _MENU
        if permission is None or (person and may(person, permission))
    ]


def local_path(wanted: str) -> str:
    """The path if it is one of ours, else the home page. Browsers read `//host` as another site."""
    return wanted if _LOCAL_PATH.fullmatch(wanted) else "/"
