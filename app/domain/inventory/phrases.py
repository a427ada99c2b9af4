"""Name years, lists and places in a message, in few words."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Protocol

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, Param, msg, plural


def year_spans(years: Iterable[int]) -> Message:
    """1990 to 1994, 2001 and 2002."""
    spans: list[str | Message] = []
    for _, run in groupby(enumerate(sorted(set(years))), key=lambda pair: pair[1] - pair[0]):
        first, *others = (year for _, year in run)
        if len(others) > 1:
            spans.append(msg("{first} to {last}", first=str(first), last=str(others[-1])))
        else:
            spans += map(str, (first, *others))
    return msg("{year}", year=Listing(tuple(spans)))


def shortlist(names: Sequence[str], most: int = 5) -> Listing:
    shown: list[Param] = list(names[:most])
    if len(names) > most:
        shown.append(plural("{count} other", "{count} others", len(names) - most))
    return Listing(tuple(shown))


@contextmanager
def naming(place: str | Message) -> Iterator[None]:
    """Say which series, or which part of a plan, a refusal is about."""
    try:
        yield
    except InputError as error:
        message = msg("{place}: {problem}", place=place, problem=error.message)
        raise type(error)(message, field=error.field) from error


def distinct(messages: Iterable[Message]) -> tuple[Message, ...]:
    """Each once, in order. A message has no hash."""
    given = list(messages)
    return tuple(each for at, each in enumerate(given) if each not in given[:at])


def require_known(name: str, known: Collection[str]) -> None:
    if name not in known:
        listing = Listing(tuple(known), "or")
        raise InputError(msg("“{use}” is not one of {known}.", use=name, known=listing))


def no_statistics(year: int, series: Sequence[str]) -> Message:
    return msg("The statistics for {year} have no {series}.", year=year, series=shortlist(series))


def no_effect(setting: str) -> InputError:
    return InputError(msg("“{setting}” has no effect here. Remove it.", setting=setting))


class _Dated(Protocol):
    @property
    def year(self) -> int: ...


def years_not_begun(rows: Iterable[_Dated], this_year: int) -> list[Message]:
    """A row typed for 2091 is lacking in 2019, and nothing else would say so."""
    years = sorted({row.year for row in rows if row.year > this_year})
    return [msg("The year {year} has not begun. Check it.", year=year) for year in years]
