"""How much room a text takes. The reader's font is unknown, so the widths err on the wide side."""

import re
import unicodedata
from functools import lru_cache

FONT_FAMILY = "system-ui, sans-serif"
FONT_SIZE = 13
SMALL_SIZE = 12
LINE_HEIGHT = 17

_BOLD_FACTOR = 1.17
_WIDTHS_EM = {
    character: width
    for characters, width in (
        (" \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}.,:;'’!|ijl", 0.32),
        ("ftrI()[]/-·", 0.41),
        ("acekszvxy", 0.59),
        ("ABCDGHKNOQRUVXw&+<=>−", 0.82),
        ("mMW%@œæŒÆ…—", 1.0),
    )
    for character in characters
}
# A diagram is drawn on every pause in typing, and most of its labels stay.
_MOST_KEPT = 2048
# A no-break space must hold, so `str.split` will not do.
_BREAKS = re.compile(r"[ \t\r\n]+")


@lru_cache(_MOST_KEPT)
def text_width(text: str, *, size: int = FONT_SIZE, bold: bool = False) -> float:
    return sum(map(_width_em, text)) * size * (_BOLD_FACTOR if bold else 1)


def wrap(
    text: str, width: float, *, size: int = FONT_SIZE, bold: bool = False, most_lines: int = 6
) -> list[str]:
    """Break at spaces, or within a word too long for a line. What is left over becomes "…"."""
    return list(_wrapped(text, width / size / (_BOLD_FACTOR if bold else 1) + 1e-6, most_lines))


@lru_cache(_MOST_KEPT)
def _wrapped(text: str, room_em: float, most_lines: int) -> list[str]:
    lines: list[str] = []
    rest = _BREAKS.sub(" ", text).strip()
    while rest and len(lines) < most_lines:
        end = _fitting_length(rest, room_em)
        if end < len(rest) and len(lines) == most_lines - 1:
            return [*lines, rest[: _fitting_length(rest, room_em - 1)].rstrip() + "…"]
        if end < len(rest):
            end = _best_break(rest, end)
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return lines


def _best_break(text: str, end: int) -> int:
    at_space, after_hyphen = text.rfind(" ", 0, end + 1), text.rfind("-", 0, end) + 1
    before_unit = text.rfind("\N{NO-BREAK SPACE}", 0, end + 1)
    return next(index for index in (at_space, after_hyphen, before_unit, end) if index > 0)


def _fitting_length(text: str, room_em: float) -> int:
    for index, character in enumerate(text):
        room_em -= _width_em(character)
        if room_em < 0:
            return max(index, 1)
    return len(text)


@lru_cache(maxsize=1024)
def _width_em(character: str) -> float:
    if unicodedata.east_asian_width(character) in "WF":
        return 1.25
    return _WIDTHS_EM.get(unicodedata.normalize("NFD", character)[0], 0.64)
