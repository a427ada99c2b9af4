"""Match a name however a person spelt it."""

import re
import unicodedata
from functools import lru_cache

# Unicode does not take these apart into a letter and an accent.
_STROKES = str.maketrans("łøđħı", "lodhi")


def fold(text: str) -> str:
    """Lower case with no accents or superscripts, for comparing what people type."""
    letters = unicodedata.normalize("NFKD", text.replace("’", "'")).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def searchable(text: str) -> str:
    """Folded, and again with no strokes if it has any, so that “lodz” finds Łódź."""
    folded = fold(text)
    plain = folded.translate(_STROKES)
    return folded if plain == folded else f"{folded}\n{plain}"


@lru_cache(maxsize=1024)
def name_key(name: str) -> str:
    """Drop case, accents, spaces and punctuation. Signs that change the meaning stay."""
    plain = unicodedata.normalize("NFKD", name.replace("≤", "<=")).casefold()
    return re.sub(r"[^\w<>%/]|_", "", plain)
