"""Search the factor library by words and filters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from app.domain.messages import Message
from app.domain.reference.abatement import AbatementTechnique
from app.domain.reference.conversions import Conversion
from app.domain.reference.factors import Factor
from app.domain.reference.names import fold
from app.domain.reference.nomenclature import find_nfr, find_snap, nfr_categories, snap_activities
from app.domain.reference.pollutants import find_pollutant
from app.domain.reference.rates import Rate

OWN_SOURCE = "own"

Entry = TypeVar("Entry", bound=Factor | AbatementTechnique | Conversion)


@dataclass(frozen=True, slots=True, kw_only=True)
class Query:
    """`source` is a publication's id, part of a source's name, or `own` for the agency's."""

    words: str = ""
    nfr: str | None = None
    snap: str | None = None
    pollutant: str | None = None
    source: str | None = None
    tier: int | None = None
    year: int | None = None


def search(
    entries: Iterable[Entry], query: Query, *, text_of: Callable[[Message], str]
) -> list[Entry]:
    """Entries that hold every word and pass every filter. `text_of` gives the reader's language.

    A filter is passed over for entries that have no such field: a conversion has no pollutant.
    """
    nfr = find_nfr(query.nfr) if query.nfr else None
    snap = find_snap(query.snap) if query.snap else None
    pollutant = find_pollutant(query.pollutant).name if query.pollutant else None
    words = fold(query.words).split()

    def matches(entry: Factor | AbatementTechnique | Conversion) -> bool:
        if not isinstance(entry, Conversion) and not (
            nfr in (None, entry.nfr)
            and pollutant in (None, entry.pollutant)
            and (snap is None or _covers(entry, snap))
        ):
            return False
        if isinstance(entry, Factor) and query.tier not in (None, entry.tier):
            return False
        if isinstance(entry, Rate) and query.year is not None and not entry.holds_for(query.year):
            return False
        if query.source and not _is_from(entry, fold(query.source)):
            return False
        text = _searched_text(entry, text_of) if words else ""
        return all(word in text for word in words)

    return [entry for entry in entries if matches(entry)]


def _covers(entry: Factor | AbatementTechnique, snap: str) -> bool:
    return snap in entry.snaps if entry.snaps else entry.nfr == snap_activities()[snap].nfr


def _is_from(entry: Factor | AbatementTechnique | Conversion, source: str) -> bool:
    if source == OWN_SOURCE:
        return entry.citation.publication is None
    return source == fold(entry.citation.publication or "") or source in fold(entry.citation.source)


def _searched_text(
    entry: Factor | AbatementTechnique | Conversion, text_of: Callable[[Message], str]
) -> str:
    texts = [entry.id, text_of(entry.label)]
    if isinstance(entry, Rate):
        texts += [entry.row_id, str(entry.unit)]
    if not isinstance(entry, Conversion):
        activities = [snap_activities()[snap].label for snap in entry.snaps]
        texts += [entry.nfr, entry.pollutant, *entry.snaps]
        texts += map(text_of, activities or [nfr_categories()[entry.nfr]])
    return fold(" ".join(texts))
