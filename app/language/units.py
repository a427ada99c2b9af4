"""Units as a reader sees them. A symbol is the same in every language, and a count is a word."""

from app.domain.messages import Message, msg
from app.language.wording import Wording

# The unit, and the unit of a factor over it.
_COUNTS: dict[str, tuple[Message, Message]] = {
    "persons": (msg("persons"), msg("g/person")),
    "vehicles": (msg("vehicles"), msg("g/vehicle")),
    "cars": (msg("cars"), msg("g/car")),
    "trucks": (msg("trucks"), msg("g/truck")),
    "cabins": (msg("cabins"), msg("g/cabin")),
    "buses": (msg("buses"), msg("g/bus")),
    "pairs": (msg("pairs"), msg("g/pair")),
    "items": (msg("items"), msg("g/item")),
}


def unit_name(wording: Wording, symbol: str | None) -> str:
    return wording.text(_COUNTS[symbol][0]) if symbol in _COUNTS else symbol or ""


def grams_per(wording: Wording, symbol: str | None) -> str:
    """The unit of an implied factor, from that of its activity."""
    return wording.text(_COUNTS[symbol][1]) if symbol in _COUNTS else f"g/{symbol}"
