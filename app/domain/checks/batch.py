"""Check many balances at once, as each other's history and peers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

from app.domain.balance.balance import Balance, BalanceKey, SiteBalance
from app.domain.balance.permits import PermitLimits
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import HistoryComparison, compare_with_history
from app.domain.checks.past import Past
from app.domain.checks.peers import PEER_YEARS, PeerStatistics, PeerValue, summarise_peers
from app.domain.checks.run import (
    CheckedBalance,
    CheckedDeclaration,
    add_comparisons,
    add_limits,
    check_own_figures,
    concluded,
)
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS, Thresholds

History = dict[int, tuple[Balance, ...]]

AT_ONCE = 200
"""Declarations that go through each step together.

One step's code fits the processor's cache and all of them do not, so this saves a quarter.
"""


class CheckedSiteYear(NamedTuple):
    facility_id: str
    year: int
    row_indexes: tuple[int, ...]
    """Where each of the declaration's balances stands among the rows."""
    declaration: CheckedDeclaration


def check_site_balances(
    rows: Sequence[SiteBalance],
    *,
    accepted: Iterable[SiteBalance] = (),
    thresholds: Thresholds = DEFAULT_THRESHOLDS,
    this_year: int | None = None,
) -> list[CheckedBalance]:
    """In the rows' order. Findings about a whole declaration go on its first row."""
    by_row: dict[int, CheckedBalance] = {}
    for _, _, indexes, declaration in check_site_years(
        rows, accepted=accepted, thresholds_of=lambda _year: thresholds, this_year=this_year
    ):
        by_row.update(zip(indexes, concluded(declaration), strict=True))
        if declaration.findings:
            first = by_row[indexes[0]]
            findings = first.findings + declaration.findings
            by_row[indexes[0]] = replace(first, findings=findings)
    return [by_row[index] for index in range(len(rows))]


def check_site_years(
    rows: Sequence[SiteBalance],
    *,
    accepted: Iterable[SiteBalance] = (),
    thresholds_of: Callable[[int], Thresholds] = lambda _year: DEFAULT_THRESHOLDS,
    permits_of: Callable[[str, int], dict[BalanceKey, PermitLimits]] | None = None,
    visible_history: Callable[[str, int, History], History] = lambda _site, _year, whole: whole,
    is_wanted: Callable[[str], bool] = lambda _site: True,
    this_year: int | None = None,
) -> Iterator[CheckedSiteYear]:
    """Each declaration, the earliest year first.

    A row with an error is neither history nor a peer. `accepted` adds figures that are already
    stored; where the rows have the same facility and year, they take its place.
    `visible_history` says what a facility's findings for a year may show of its earlier figures.
    A facility that is not wanted gives no declarations, and is a peer all the same.
    """
    stored = list(accepted)
    stored_by_year, rows_by_year = _by_year(stored), _by_year(rows)
    naces = {row.facility_id: row.nace for row in (*stored, *rows) if row.nace}
    known = _KnownFigures(naces, is_wanted)
    for year in sorted(stored_by_year.keys() | rows_by_year.keys()):
        for facility_id, indexes in _by_facility(stored, stored_by_year.pop(year, [])):
            balances = [stored[index].balance for index in indexes]
            known.add(facility_id, year, [(each, compute_results(each)) for each in balances])
        if year not in rows_by_year:
            continue

        thresholds = thresholds_of(year)
        alone = CheckContext(year=year, thresholds=thresholds, this_year=this_year)
        declared = []
        for facility_id, indexes in _by_facility(rows, rows_by_year.pop(year)):
            checked = check_own_figures([rows[index].balance for index in indexes], alone)
            if is_wanted(facility_id):
                declared.append((facility_id, tuple(indexes), checked))
            sound = [(each.balance, each.results) for each in checked if not each.has_errors]
            known.add(facility_id, year, sound)

        peers = known.peers(year)
        for start in range(0, len(declared), AT_ONCE):
            some = declared[start : start + AT_ONCE]
            contexts = [
                CheckContext(
                    year=year,
                    nace=rows[indexes[0]].nace or naces.get(facility_id),
                    history=visible_history(facility_id, year, known.history[facility_id]),
                    peers=peers,
                    thresholds=thresholds,
                    permits=permits_of(facility_id, year) if permits_of else {},
                )
                for facility_id, indexes, _ in some
            ]
            sites, row_indexes, own = zip(*some, strict=True)
            judged = list(map(add_limits, own, contexts))
            comparisons = list(map(known.compare, sites, own, contexts))
            declarations = list(map(add_comparisons, judged, comparisons, contexts))
            yield from map(CheckedSiteYear, sites, repeat(year), row_indexes, declarations)


class _KnownFigures:
    """The sound figures of the years gone through so far."""

    def __init__(self, naces: dict[str, str], is_wanted: Callable[[str], bool]) -> None:
        self.history: dict[str, History] = defaultdict(dict)
        self._naces, self._is_wanted = naces, is_wanted
        self._latest: dict[str, tuple[int, list[PeerValue]]] = {}
        self._recalled: dict[str, tuple[Thresholds, list[Past]]] = {}

    def add(self, facility_id: str, year: int, figures: list[tuple[Balance, Results]]) -> None:
        if not figures:
            return
        if self._is_wanted(facility_id):
            self.history[facility_id][year] = tuple(balance for balance, _ in figures)
        nace = self._naces.get(facility_id)
        values = [
            PeerValue(facility_id, balance.snap, nace, results.emissions_g, results.purchased_g)
            for balance, results in figures
        ]
        self._latest[facility_id] = (year, values)

    def compare(
        self, facility_id: str, checked: list[CheckedBalance], context: CheckContext
    ) -> list[HistoryComparison]:
        """It carries on from the site's last comparison, if the thresholds are still the same."""
        thresholds, recalled = self._recalled.get(facility_id, (None, []))
        are_same = thresholds is context.thresholds or thresholds == context.thresholds
        balances = [each.balance for each in checked]
        comparisons = compare_with_history(balances, context, recalled if are_same else ())
        self._recalled[facility_id] = context.thresholds, [each.past for each in comparisons]
        return comparisons

    def peers(self, year: int) -> PeerStatistics:
        self._latest = {
            facility_id: latest
            for facility_id, latest in self._latest.items()
            if year - latest[0] <= PEER_YEARS
        }
        return summarise_peers(value for _, values in self._latest.values() for value in values)


def _by_year(rows: Sequence[SiteBalance]) -> dict[int, list[int]]:
    indexes = defaultdict(list)
    for index, row in enumerate(rows):
        indexes[row.year].append(index)
    return indexes


def _by_facility(rows: Sequence[SiteBalance], among: list[int]) -> Iterable[tuple[str, list[int]]]:
    indexes = defaultdict(list)
    for index in among:
        indexes[rows[index].facility_id].append(index)
    return indexes.items()
