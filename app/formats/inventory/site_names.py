"""A stored reason lists register ids. A page names the largest few, and links to them all."""

from collections.abc import Mapping
from dataclasses import replace

from app.domain.messages import Listing, Message, Param, plural

MOST_NAMED = 3


def with_names(reason: Message, names: Mapping[str, str]) -> Message:
    """`names` are by register id. A list of anything else stays as it is."""
    listed = reason.params.get("sites")
    if not isinstance(listed, Listing) or not listed.items:
        return reason
    ids = [each for each in listed.items if isinstance(each, str)]
    if names.keys().isdisjoint(ids[:MOST_NAMED]):
        return reason
    shown: list[Param] = [f"{names[x]} ({x})" if x in names else x for x in ids[:MOST_NAMED]]
    unlisted = (x.params["count"] for x in listed.items if isinstance(x, Message))
    if others := len(ids[MOST_NAMED:]) + sum(x for x in unlisted if isinstance(x, int)):
        shown.append(plural("{count} other", "{count} others", others))
    return replace(reason, params=reason.params | {"sites": Listing(tuple(shown))})


def first_listed(reason: Message) -> list[str]:
    """The ids whose names `with_names` shows."""
    listed = reason.params.get("sites")
    items = listed.items[:MOST_NAMED] if isinstance(listed, Listing) else ()
    return [each for each in items if isinstance(each, str)]
