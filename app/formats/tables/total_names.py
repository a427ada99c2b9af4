"""What a row's names say of whether it is a total."""

import re
from functools import cache, lru_cache

from app.formats.numbers import is_blank
from app.formats.tables.columns import NUMERIC_KINDS, Kind, simplified
from app.formats.tables.layout import Layout
from app.formats.tables.words import senses, spellings

_PLAIN_TOTAL = re.compile(
    r"\s*(?:grand |sub-?|sous[- ])?(?:totals?|totaux|sum|somme)\b"
    r"(?: g[eé]n[eé]ral| \d{4}| \(.*\))?\s*:?\s*",
    re.IGNORECASE,
)
_MEANS = "average|mean|moyenne|mittelwert|durchschnitt|promedio|gemiddelde?|[sś]rednia"
_PARTS = "of which|thereof|dont|davon|darunter|di cui|de los cuales|waarvan|w tym"
_DERIVED = re.compile(rf"\W*(?:(?:{_MEANS})\W*|(?:{_PARTS})\b.*)", re.IGNORECASE)
_DECIMAL_FRACTION = re.compile(r"-?\d+[.,]\d+")
_NUMBER = re.compile(r"\d+[^\W\d_]?\b|\d+")
_LETTER = re.compile(r"\b[^\W\d_]\b")


def is_plain_total(layout: Layout, cells: list[str]) -> bool:
    """A row labelled "Total" that names nothing else. A site called Total has other text."""
    label = next((cell for cell in cells if not (cell.isdecimal() or is_blank(cell))), "")
    if not _PLAIN_TOTAL.fullmatch(label):
        return False
    filled = [
        column
        for column, cell in zip(layout.columns, cells, strict=False)
        if column
        and column.kind not in NUMERIC_KINDS
        and not is_blank(cell)
        and cell != label
        # A spreadsheet adds up whatever looks like figures, latitudes too.
        and not (column.kind is Kind.TEXT and _DECIMAL_FRACTION.fullmatch(cell))
    ]
    if layout.has_kind(Kind.YEAR) and not any(column.required for column in filled):
        return True
    return not any(column.kind in (Kind.TEXT, Kind.CODE) for column in filled)


@lru_cache(maxsize=1_024)
def may_say_total(text: str) -> bool:
    """Quick, and true of every text of which the next three are."""
    return bool(_total_stems().search(text.lower()))


def says_total(text: str) -> bool:
    """As "Sous-total autos" does, and "Total Coatings"."""
    return any("rows.total" in senses(word) for word in simplified(text).split())


def is_called_total(text: str) -> bool:
    """It has no other name: "Total", "Gesamt 2019", or any subtotal."""
    words = simplified(text).split()
    is_subtotal = re.match(r"(?:sub|sous) ?tota|zwischensumme", " ".join(words))
    return bool(is_subtotal) or (
        says_total(text) and all("rows" in senses(word) or word.isdecimal() for word in words)
    )


def is_marked_total(text: str) -> bool:
    """As an accounts system does it."""
    return bool(re.fullmatch(r"\*+|(?:\w*ergebnis|(?:overall )?result)\b.*", text.strip().lower()))


def is_called_derived(text: str) -> bool:
    """As "Average" is, and "of which booth 2"."""
    return bool(_DERIVED.fullmatch(text))


def pattern_of(name: object) -> str:
    """The same for "Line 1" and "Line 2", for "A" and "B", and for "01" and "2A"."""
    return _LETTER.sub("@", _NUMBER.sub("#", "" if name is None else str(name).casefold()))


@cache
def _total_stems() -> re.Pattern[str]:
    accented = ("ogółem", "łącznie", "összesen", "yhteensä", "kopā", "σύνολο")
    stems = [word.rstrip("*") for word in spellings("rows.total")]
    return re.compile("|".join((*stems, *accented, _MEANS, _PARTS)))
