"""Units as a reader sees them. A symbol is the same in every language, and a word is translated."""

import re
from functools import cache

from app.domain.messages import Message
from app.domain.reference.loader import read_rows
from app.domain.reference.units import grams_for_each
from app.language.wording import Wording


def unit_name(wording: Wording, unit: object) -> str:
    """For a unit, a factor's unit such as `g/kg solvent`, or a material."""
    return _words().sub(lambda words: wording.text(Message(words[0])), str(unit or ""))


def grams_per(wording: Wording, symbol: str | None) -> str:
    return unit_name(wording, grams_for_each(symbol))


@cache
def _words() -> re.Pattern[str]:
    longest_first = sorted((row["words_text"] for row in read_rows("unit_words.csv")), key=len)[
        ::-1
    ]
    return re.compile(rf"(?<![\w-])(?:{'|'.join(map(re.escape, longest_first))})(?![\w-])")
