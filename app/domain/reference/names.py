"""Match a name however a person spelt it."""

import re
import unicodedata
from functools import lru_cache


def fold(text: str) -> str:
    """Lower case with no accents or superscripts, for comparing what people type."""
    letters = unicodedata.normalize("NFKD", text.replace("’", "'")).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=1024)
def name_key(name: str) -> str:
    """Drop case, accents, spaces and punctuation. Signs that change the meaning stay."""
    plain = unicodedata.normalize("NFKD", name.replace("≤", "<=")).casefold()
    return re.sub(r"[^\w<>%/]|_", "", plain)
