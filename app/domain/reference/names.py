"""Match the name of a variant, unit or solvent however a person spelt it."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=1024)
def name_key(name: str) -> str:
    """Drop case, accents, spaces and punctuation. Signs that change the meaning stay."""
    plain = unicodedata.normalize("NFKD", name.replace("≤", "<=")).casefold()
    return re.sub(r"[^\w<>%/]|_", "", plain)
