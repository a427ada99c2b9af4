"""The marks inside a number, which writing it and reading it must agree on."""

from functools import cache
from typing import NamedTuple

from app.language.catalogue import Language


class Marks(NamedTuple):
    decimal: str
    group: str


@cache
def number_marks(language: Language) -> Marks:
    if language is Language.ENGLISH:
        return Marks(".", ",")
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return Marks(get_decimal_symbol(language.locale), get_group_symbol(language.locale))


def writes_readable_numbers(language: Language) -> bool:
    """Whether a figure that a page shows can be typed back into a form."""
    decimal, group = number_marks(language)
    return decimal in ".," and (group in ".,'’" or group.isspace())
