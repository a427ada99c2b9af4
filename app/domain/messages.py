"""Text for people, kept apart from its figures so that it can be shown in any language."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Literal, Self, TypeAlias

Real: TypeAlias = int | float | Decimal | Fraction


@dataclass(frozen=True, slots=True)
class Mass:
    grams: int
    unit: Literal["kg", "t"] = "kg"


@dataclass(frozen=True, slots=True)
class Percent:
    percent: float
    decimals: int = 1


@dataclass(frozen=True, slots=True)
class Number:
    """A quantity to group and round. A bare `int`, such as a year, is printed as it is."""

    number: float
    decimals: int = 2


@dataclass(frozen=True, slots=True)
class Day:
    day: date


@dataclass(frozen=True, slots=True)
class Listing:
    """Items to join as "a, b and c", or with "or"."""

    items: "tuple[Param, ...]"
    joined_by: Literal["and", "or"] = "and"


@dataclass(frozen=True, slots=True)
class Message:
    """English text with `{name}` placeholders. The text is also its key in the catalogue."""

    text: str
    params: "dict[str, Param]" = field(default_factory=dict)
    plural_text: str | None = None


# The commonest first: storing a message tries them in this order.
Param: TypeAlias = Message | Mass | str | int | Percent | Number | Day | Listing


def msg(text: str, /, **params: Param) -> Message:
    """Mark a text for translation. It must be a literal, or a `*_text` cell of reference data."""
    return Message(text, params)


def plural(text: str, plural_text: str, /, count: int, **params: Param) -> Message:
    """Mark a text whose wording depends on `{count}`."""
    return Message(text, {"count": count, **params}, plural_text)


def verbatim(text: str) -> Message:
    """Carry a person's own words where a message is expected. They are never translated."""
    return Message("{text}", {"text": text})


def followed_by(first: Message, second: Message) -> Message:
    return msg("{text} {reason}", text=first, reason=second)


def first_few(names: Sequence[str], most: int) -> tuple[str, ...]:
    return (*names[:most], "…") if len(names) > most else tuple(names)


class Labelled(StrEnum):
    """Choices that people read: `DRAFT = "draft", msg("Draft")`. Only the first is stored."""

    label: Message

    # The default is for type checkers, which take the look-up `State("draft")` for this call.
    def __new__(cls, value: str, label: Message | None = None) -> Self:
        member = str.__new__(cls, value)
        member._value_, member.label = value, label or verbatim(value)
        return member
