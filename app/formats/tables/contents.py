"""What a column that is not known holds: text, or figures of some dimension."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.reference.solvents import find_solvent
from app.formats.numbers import possible_readings
from app.formats.tables.header_units import yearly
from app.formats.tables.words import taken_apart, words_of

# The first that fits. Each has its size in the unit that results are compared in.
_UNITS = (
    ("other", "1", r"[€$£°].*|eur|usd|gbp|chf|k?g/(?:l|cm3|ml|mol|m2)|(?<!n)m3/[hs]|m/s|[km]j/kg"),
    ("share", "1", r"%|pct|percent"),
    ("concentration", "1", r"[mμu]?g ?c?/n?m3|ppmv?|mgc?"),
    ("gas flow", "1", r"nm3/h"),
    ("mass flow", "1", r"kg ?c?/hr?"),
    ("mass flow", "0.001", r"g ?c?/hr?"),
    ("mass", "1", r"kgs?|kilos?|lbs?"),
    ("mass", "1000", r"t|tonnes?|tons?|tonnen"),
    ("mass", "0.001", r"g"),
    ("volume", "1", r"l|litres?|liters?|gal"),
    ("volume", "1000", r"m3"),
    ("time", "1", r"h|hrs?|hours?|heures?|\w*stunden|days?|jours?|\w*tage|weeks|semaines|wochen"),
    ("other", "1", r"[cmμk]?m2?|[hkm]?pa|m?bar|[km]wh?|db|cp|cst|(?<=[(\[])(?:s|k|min)|months"),
)
_PATTERNS = [
    (dimension, Decimal(size), re.compile(rf"(?:(?<![^\W\d])(?<!')|(?=\W))(?:{unit})(?![\w'])"))
    for dimension, size, unit in _UNITS
]
_FIGURE = re.compile(
    r"[<(]? ?(?P<number>[-−+]?[0-9][0-9 .,'\u202f\xa0]*(?:[eE][+-]?\d+)?)\)? ?(?P<unit>\S*)"
)
_ID_OR_YEAR = re.compile(r"0\d+|(?:\d{6,}|19[6-9]\d|20[0-3]\d)(?<!00)")
_SERIAL = re.compile(r"\d{5,}(?<!00)")
_COUNTING = re.compile(r"\b(?:(?:number|no|nr) of|nombre|nbre?|nb (?=\w)|count\b)|anzahl")
_WEIGHING = re.compile(r"\b(?:tare|tara|weight|poids|masse?)\b|gewicht|residu|\brest")
_CONTENT = re.compile(r"(?i)\(.*|%|-?(?:content|teneur en|gehalt|anteil)")
_ABOUT = {"about.cost", "about.period", "about.plan", "about.pollutant"}
_SHORTEST_PART = 5


class Measure(NamedTuple):
    dimension: str
    """Blank for bare figures."""
    size: Decimal = Decimal(1)


@lru_cache(maxsize=1_024)
def measure_in(text: str) -> Measure | None:
    """Of the unit that a header or a cell names."""
    tidy = re.sub(r" ?/ ?", "/", unicodedata.normalize("NFKC", text).casefold().replace("’", "'"))
    tidy = re.sub(r"\bn ?°|_", " ", tidy)
    return next((Measure(x, size) for x, size, unit in _PATTERNS if unit.search(tidy)), None)


@lru_cache(maxsize=4_096)
def figures_in(cell: str) -> list[Decimal]:
    """Under either decimal mark. Text, a date and a code have none."""
    match = _FIGURE.fullmatch(cell.strip())
    if not match or (match["unit"].strip("-*") and not measure_in(match["unit"])):
        return []
    try:
        return list(possible_readings(match["number"]).values())
    except InputError:
        return []


def measure_of(header: str, cells: Sequence[str]) -> Measure | None:
    """For filled cells. `None` unless they hold figures, and those are about the row's amount."""
    figures = [cell for cell in cells if figures_in(cell)]
    if 2 * len(figures) < len(cells):
        return None
    first = figures[0]
    shown = "%" if getattr(first, "shown_as_percent", False) else getattr(first, "unit", "")
    stated = measure_in(header)
    measure = stated or measure_in(f"{first} {shown}") or Measure("")
    words = yearly(words_of(header))
    text = " ".join(word.text for word in words)
    subjects = {name for name, pattern in _subjects().items() if pattern.search(text)}
    if any(word.senses & _ABOUT for word in taken_apart(words)) and "co solv" not in text:
        subjects.add("any")
    if find_solvent(_CONTENT.sub("", header).strip()):
        subjects.add("share")
    # Planned stops are hours like any others, and a greatest share is a share.
    if measure.dimension == "time" or re.search(r"share\b|\bpart\b|anteil", text):
        subjects.discard("any")
    if subjects & {"any", measure.dimension}:
        return None
    if stated or measure.dimension == "share":
        return measure
    if _WEIGHING.search(text):
        return measure if measure.dimension else Measure("mass")
    if "packs" in subjects:
        return Measure("packs")
    # An amount is often nil, and a label never.
    is_label = "money" in subjects or (
        "bare" in subjects and all(map(any, map(figures_in, figures)))
    )
    return None if (is_label or _are_ids(figures)) and not _COUNTING.search(text) else measure


def _are_ids(cells: list[str]) -> bool:
    """Codes, years, or the numbers of the rows."""
    counts = [[str(start + at) for at in range(len(cells))] for start in (0, 1)]
    return (
        all(map(_ID_OR_YEAR.fullmatch, cells))
        or (len(cells) > 2 and all(map(_SERIAL.fullmatch, cells)))
        or (len(cells) > 4 and cells in counts)
        or cells == counts[0]
    )


@cache
def _subjects() -> dict[str, re.Pattern[str]]:
    lists = tomllib.loads(Path(__file__).with_name("other_subjects.toml").read_text("utf-8"))
    return {
        name: re.compile(
            "|".join(
                rf"\b{x}\b" if len(x) < _SHORTEST_PART or name == "packs" else rf"\b{x}|{x}\b"
                for x in (each.replace("_", " ?") for each in text.split())
            )
        )
        for name, text in lists.items()
    }
