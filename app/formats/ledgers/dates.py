"""Dates in any order. A line needs only its year; a stock count and a data sheet, their day too."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.numbers import excerpt

_TIME = re.compile(r"[T ]+\d\d?[:h]\d\d.*")
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)?")
_COMPACT_YEAR_LAST = re.compile(r"([0-3]?\d)([0-3]\d)((?:19|20)\d\d)")
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)
_SPREADSHEET_DAYS = range(32_874, 73_051)  # 1990 to 2099
_YEARS = range(1990, 2100)
_LAST_DAYS = range(27, 32)
MONTHS = (
    "j[aä]n|ene|gen f[eé][bv] m[aä]r|mrz|mrt a[pvb]r ma[iyg]|mei jun|juin|giu jul|juil|lug "
    "a[uog][gûuot] se[pt] o[ckt]t nov d[eéi][cz]"
)
_LONG_PAUSE_DAYS = 60
_FEWEST_MISSED = 8


def date_parts(text: str) -> list[str]:
    """Its numbers and words, in the order written."""
    bare = _TIME.sub("", text.strip())
    if match := _COMPACT.fullmatch(bare) or _COMPACT_YEAR_LAST.fullmatch(bare):
        return [part for part in match.groups() if part]
    if re.fullmatch(r"[0-9]{5}", bare) and int(bare) in _SPREADSHEET_DAYS:
        return (_SPREADSHEET_DAY_ZERO + timedelta(days=int(bare))).isoformat().split("-")
    return re.findall(r"[0-9]{1,9}|[^\W\d_]{3,}", bare)


class Calendar:
    def __init__(self, texts: Iterable[str], year: int) -> None:
        """A year of two digits is at the end where more dates have `year`, and else the last."""
        self._parts = {text: date_parts(text) for text in set(texts)}
        short = (x for x in self._parts.values() if len(x) == 3 and not _long_year(x))
        votes = Counter(end for parts in short for end in (0, 2) if parts[end] == str(year)[2:])
        self._short_year_at = 0 if votes[0] > votes[2] else 2

    def year_of(self, text: str) -> int:
        return self._split(text)[0]

    def turn_of_year(self, text: str) -> int | None:
        """The year that a count opens, if it is from 27 December to 1 January in either order."""
        year, rest = self._split(text)
        days = sorted(int(part) for part in rest if part.isdecimal())
        month = "".join(part for part in rest if not part.isdecimal()).casefold()[:3]
        if month in ("dec", "déc", "dez", "dic", "jan"):
            days.insert(0, 1 if month == "jan" else 12)
        if len(days) == 2 and days[0] == 12 and days[1] in _LAST_DAYS:
            return year + 1
        return year if days == [1, 1] else None

    def part_covered(self, year: int) -> tuple[date, date] | None:
        """The file's first and last days in `year`, if it starts late or ends early.

        At its own pace, it must have missed several days: a few deliveries may fall anywhere.
        """
        days = self._days()
        if len(days) < _FEWEST_MISSED:
            return None
        first, last, start, end = min(days), max(days), date(year, 1, 1), date(year, 12, 31)
        pause = max((first - start).days, (end - last).days)
        missed = pause * (len(days) - 1) / (last - first).days
        is_part = pause >= _LONG_PAUSE_DAYS and missed >= _FEWEST_MISSED
        return (max(first, start), min(last, end)) if is_part else None

    def _days(self) -> set[date]:
        """Empty unless every date is clear."""
        written = set()
        for text, parts in self._parts.items():
            try:
                year, rest = self._split(text)
            except InputError:
                return set()
            numbers = [part for part in rest if part.isdecimal()]
            names = list(enumerate(MONTHS.split(), 1))
            months = (n for part in rest for n, name in names if re.match(name, part.lower()))
            if month := next(months, None):
                written.add(f"{year}-{month}-{numbers[0] if numbers else 15}")
            elif parts[0] in (str(year), str(year)[2:]) and parts[1:] == rest:
                written.add("-".join([str(year), *numbers, "15"][:3]))
            else:
                written.add(("." if "." in text else "/").join(["15", *numbers, str(year)][-3:]))
        days = read_days(written)
        return set(days.values()) if len(days) == len(written) else set()

    def _split(self, text: str) -> tuple[int, list[str]]:
        parts = list(self._parts[text])
        year = _long_year(parts)
        if year is None and len(parts) == 3 and re.fullmatch(r"\d\d", parts[self._short_year_at]):
            year = 2000 + int(parts.pop(self._short_year_at))
        elif year:
            parts.remove(str(year))
        if year is None or any(part.isdecimal() and int(part) > 31 for part in parts):
            problem = msg(
                "“{text}” is not a date. Write it with its year, such as 2025-03-31.",
                text=excerpt(text),
            )
            raise InputError(problem, field="date")
        return year, parts


def _long_year(parts: list[str]) -> int | None:
    years = [int(x) for x in parts if len(x) == 4 and x.isdecimal() and int(x) in _YEARS]
    return years[0] if len(years) == 1 else None


def read_day(text: str) -> date:
    """The order of day and month is never guessed."""
    if text not in (days := read_days([text])):
        problem = msg("“{text}” is not one clear date. Write it as 2025-03-31.", text=excerpt(text))
        raise InputError(problem)
    return days[text]


def read_days(texts: Iterable[str]) -> dict[str, date]:
    """Those of a column that are clear, alone or in the one order that its other dates show."""
    readings = {text: _days_by_order(text) for text in texts}
    shown = {order for days in readings.values() if len(days) == 1 for order in days}
    clear = {}
    for text, days in readings.items():
        found = {day for order, day in days.items() if order in shown} or set(days.values())
        if len(found) == 1:
            clear[text] = found.pop()
    return clear


def _days_by_order(text: str) -> dict[str, date]:
    parts, days = date_parts(text), dict[str, date]()
    if len(parts) == 3 and all(map(str.isdecimal, parts)):
        # No country writes the month first with dots.
        for order in ("ymd", "dmy") if "." in text else ("ymd", "dmy", "mdy"):
            year, month, day = (int(parts[order.index(letter)]) for letter in "ymd")
            with suppress(ValueError):
                days |= {order: date(year, month, day)} if 1900 <= year <= 2200 else {}
    return days
