"""A site keeps its identity when its id is respelt, or when it has been merged into another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from app.domain.messages import Message, msg, plural

# The French register has written one id as 061.01989, 0061.01989 and 0006101989.
_REGISTER_ID = re.compile(r"0?(\d{3})[.,\s-](\d{5})|00(\d{3})(\d{5})", re.ASCII)
_WITHOUT_ZEROS = re.compile(r"(\d{2,3})[.,]?(\d{5})", re.ASCII)
_ZERO_LED = re.compile(r"0+([1-9]\d*)(?:(\.\d*[1-9])0*|\.0+)?", re.ASCII)
# Short labels such as 1 and 01 may well be two sites.
_SHORTEST_PADDED = 4


def register_key(text: str) -> str | None:
    """What all spellings of an id of the French register share. `None` for any other id."""
    match = _REGISTER_ID.fullmatch(text)
    return match and "".join(filter(None, match.groups()))


def spellings(text: str) -> tuple[str, ...]:
    """The ids under which the register may hold this site."""
    if key := register_key(text):
        dotted = f"{key[:3]}.{key[3:]}"
        return tuple(dict.fromkeys((text, dotted, f"0{dotted}", f"00{key}")))
    return (text,)


def _key(text: str) -> str:
    """Capitals and spaces tell no two sites apart, unless the register holds both."""
    return register_key(text) or f" {''.join(text.casefold().split())}"


def _as_number(text: str) -> str | None:
    """What a spreadsheet makes of an id that starts with a zero."""
    match = _ZERO_LED.fullmatch(text) if len(text) >= _SHORTEST_PADDED else None
    return match and "".join(filter(None, match.groups()))


class SiteIds:
    """The ids that are known, to which those of a file are added as it is read."""

    def __init__(self, ids: Iterable[str] = (), former: Mapping[str, str] | None = None) -> None:
        """`former` gives, for the id of each merged site, that of the site that stays."""
        self._present = {each: each for each in sorted(ids)} | dict(former or {})
        self._by_key: dict[str, str] = {}
        self._twins: dict[str, str] = {}
        for each, present in self._present.items():
            if self._by_key.setdefault(key := _key(each), present) != present:
                self._twins |= {present: self._by_key[key], self._by_key[key]: present}
        self._met: dict[str, str] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._present)

    def is_merged(self, text: str) -> bool:
        return self._present.get(text, text) != text

    def identify(self, text: str) -> str:
        """A new site keeps the spelling under which it was first met."""
        if text in self._present:
            found = self._present[text]
        elif not register_key(text) and (shortened := _WITHOUT_ZEROS.fullmatch(text)):
            found = self._by_key.get(f"{shortened[1]:0>3}{shortened[2]}", text)
        else:
            found = self._by_key.setdefault(_key(text), text)
        if found != text or found in self._twins:
            self._met[text] = found
        return found

    def with_lost_zeros(self, years: Mapping[str, set[int]]) -> dict[str, str]:
        """The new ids that are a shortened form of another, each with that other.

        Only some years of a file may have been through a spreadsheet. Two ids that share a year
        are two sites.
        """
        padded = defaultdict(list)
        for each in years:
            if (number := _as_number(each)) in years and number not in self._present:
                padded[number].append(each)
        found = {
            number: longer[0]
            for number, longer in padded.items()
            if number and len(longer) == 1 and years[number].isdisjoint(years[longer[0]])
        }
        self._met |= found
        return found

    def notes(self) -> list[Message]:
        """On the ids met so far that were read as others, or that the register holds twice."""
        notes = []
        if respelt := [(text, found) for text, found in self._met.items() if text != found]:
            notes.append(
                plural(
                    "{count} id is another id of the same site: {id} was read as {site}.",
                    "{count} ids are other ids of the same sites. "
                    "For example, {id} was read as {site}.",
                    count=len(respelt),
                    id=respelt[0][0],
                    site=respelt[0][1],
                )
            )
        if twice := next((found for found in self._met.values() if found in self._twins), None):
            notes.append(
                msg(
                    "The register holds both {id} and {other}, which are two spellings of one id. "
                    "Merge such sites, or they may count twice.",
                    id=twice,
                    other=self._twins[twice],
                )
            )
        return notes
