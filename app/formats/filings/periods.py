"""The months that a title, or a column that is not read, says its figures are for."""

import re
from collections.abc import Iterable
from itertools import pairwise

from app.formats.ledgers.dates import MONTHS, read_days
from app.formats.tables.columns import simplified

PER_PERIOD = (
    r"(?:(?:kg|t|l|h|hours|heures|per|par|pro|a|each) )+"
    r"(?:day|week|month|quarter|shift|batch|jour|semaine|mois|trimestre|tag|woche|monat|schicht)"
)
RECURRING = (
    r"daily|weekly|fortnightly|monthly|quarterly|quotidien(?:ne)?|hebdo(?:madaire)?|"
    r"(?:mensu|trimestri)el(?:le)?|(?:tag|wochent|monat)lich"
)
OF_PAPERWORK = re.compile(r"order|command|bill|invoic|factur|pay|count|invent|test|analy|sampl")
YEAR_MONTHS = 12

_OF_A_PERIOD = re.compile(r"period|zeitraum|quart|trimest|half|semest|halbjahr|cover|couver|basis")
# A seasonal plant's year is whole, and these say when something else happened.
_OF_OTHER_TIMES = re.compile(
    r"season|saison|campa[gi]|operat|fonction|betrieb|shut|stop|arret|clos|fermet|maint|"
    rf"visit|inspect|audit|monitor|mesur|measur|permit|valid|{OF_PAPERWORK.pattern}"
)
_ENDINGS = r"(?:u?ary?|r?uary?|vier|rier|ch|s|z|r?il|e|i|y|l?et|t|ust|t?emb(?:er|re)|ob(?:er|re))?"
_MONTH = re.compile(f"(?:{'|'.join(f'({each})' for each in MONTHS.split())}){_ENDINGS}")
_FILLER = re.compile(r"\d+(?:st|nd|rd|th|er)?|to|a|au|bis|through|until")
_ORDINALS = "1|1st|1er|first|premier 2|2nd|2e|2eme|second 3|3rd|3e|3eme|third 4|4th|4e|4eme|fourth"
_PARTS = ((3, "q|t", "quarter|trimestre|quartal"), (6, "h|s", "half|semestre|halbjahr"))
_NAMES_A_PART = re.compile("|".join(rf"\b(?:{x})\d|{names}" for _, x, names in _PARTS))
_SOME_MONTHS = re.compile(r"(?:first )?(\d\d?) (?:months?|mois|monate?)(?: only)?")
_DAY = re.compile(r"\d{1,4}[/.-]\d\d?[/.-]\d{2,4}")
_SPAN = re.compile(rf"{_DAY.pattern} ?(?:[-–]|to|au|bis) ?{_DAY.pattern}")
_SHORTEST_YEAR_DAYS = 357  # Accounts may keep years of 52 weeks.


def is_of_a_period(header: str) -> bool:
    return bool(_OF_A_PERIOD.search(simplified(header))) and not is_of_other_times(header)


def is_of_other_times(header: str) -> bool:
    return bool(_OF_OTHER_TIMES.search(simplified(header)))


def months_named(text: str, *, is_period: bool) -> set[int]:
    """Empty if it names none. `May` and `H1` may be names, unless a period is expected."""
    words = simplified(text)
    if len(days := _DAY.findall(text)) == 2 and (is_period or _SPAN.search(text)):
        return _between(days)
    if count := _SOME_MONTHS.fullmatch(words):
        return set(range(1, int(count[1]) + 1)) if is_period else set()
    # Beside two years, a quarter dates the report, and one month twice is a year apart.
    has_two_years = len(set(re.findall(r"\b20\d\d\b", words))) > 1
    names_part = _NAMES_A_PART.search(words) and not has_two_years
    if names_part and (parts := list(_of_parts(words, is_period=is_period))):
        return set(range(min(parts), max(parts) + 1))
    found = [_MONTH.fullmatch(x) for x in words.split() if not _FILLER.fullmatch(x)]
    for first, last in pairwise(found):
        if first and last:
            start, end = first.lastindex or 0, last.lastindex or 0
            is_year = has_two_years and start == end
            length = YEAR_MONTHS if is_year else (end - start) % YEAR_MONTHS + 1
            return {(start + step - 1) % YEAR_MONTHS + 1 for step in range(length)}
    return {found[0].lastindex or 0} if is_period and len(found) == 1 and found[0] else set()


def is_part_year(months: set[int]) -> bool:
    return 0 < len(months) < YEAR_MONTHS


def is_part_title(title: str) -> bool:
    return is_part_year(months_named(title, is_period=False))


def _of_parts(words: str, *, is_period: bool) -> Iterable[int]:
    for length, letters, names in _PARTS:
        for at, ordinal in enumerate(_ORDINALS.split()[: YEAR_MONTHS // length]):
            year = "" if is_period else r"(?: (?:to )?\w\d)? 20\d\d"
            pattern = rf"(?:{letters}|(?:{names}) ){at + 1}{year}|(?:{ordinal}) (?:{names})"
            if re.search(rf"\b(?:{pattern})\b", words):
                yield from range(at * length + 1, (at + 1) * length + 1)


def _between(texts: list[str]) -> set[int]:
    days = read_days(texts)
    if len(days) < 2:
        return set()
    first, last = sorted(days.values())
    length = (last - first).days + 1
    count = YEAR_MONTHS if length >= _SHORTEST_YEAR_DAYS else min(round(length / 30.4) or 1, 11)
    return {(first.month + step - 1) % YEAR_MONTHS + 1 for step in range(count)}
