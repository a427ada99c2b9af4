"""Work out the kept rows from the declarations."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, select

from app.domain.inventory.reported import BalanceKind
from app.records.tables.declarations import COUNTED_REVISION, Declaration, Revision, RevisionBalance
from app.records.tables.kept_sums import KeptSite

NEVER = 1_000_000


class SiteRow(NamedTuple):
    """The columns of `KeptSite`."""

    facility_id: str
    year: int
    kind: str
    balances: int
    purchased_g: int
    collected_g: int
    emissions_g: int
    lapsed_until: int | None
    has_late_history: bool


SumKey = tuple[int, str, str]
"""A year, a mix and a kind."""
TOTALS = ("sites", "balances", "purchased_g", "collected_g", "emissions_g")

_COUNTED = (
    select(Declaration.facility_id, Declaration.year, Revision.signed_at)
    .add_columns(RevisionBalance.snap, RevisionBalance.ied_activity, RevisionBalance.totals_only)
    .add_columns(RevisionBalance.purchased_g, RevisionBalance.collected_g)
    .add_columns(RevisionBalance.emissions_g)
    .join(Revision, COUNTED_REVISION)
    .outerjoin(RevisionBalance)
    .where(Declaration.facility_id.in_(bindparam("sites", expanding=True)))
    .order_by(Declaration.facility_id, Declaration.year)
)
_KEPT = select(*(getattr(KeptSite, name) for name in SiteRow._fields)).where(
    KeptSite.facility_id.in_(bindparam("sites", expanding=True))
)


@lru_cache(4096)
def kind_text(kind: BalanceKind) -> str:
    return json.dumps([kind.snap, kind.ied_activity, *map(int, kind[2:])], separators=(",", ":"))


@lru_cache(4096)
def kind_from(text: str) -> BalanceKind:
    snap, ied_activity, totals_only, has_input = json.loads(text)
    return BalanceKind(snap, ied_activity, bool(totals_only), bool(has_input))


def kept_rows(connection: Connection, sites: Sequence[str]) -> set[SiteRow]:
    return set(map(SiteRow._make, connection.execute(_KEPT, {"sites": sites})))


def fresh_rows(connection: Connection, sites: Sequence[str]) -> set[SiteRow]:
    filed = connection.execute(_COUNTED, {"sites": sites}).all()
    return {row for site, own in groupby(filed, itemgetter(0)) for row in _site_rows(site, own)}


def _site_rows(site: str, filed: Iterable[Any]) -> Iterator[SiteRow]:
    """`filed` has the earliest year first."""
    totals: dict[tuple[int, BalanceKind], list[int]] = {}
    late_years: set[int] = set()
    last_signed_at: datetime | None = None
    for _, year, signed_at, snap, item, totals_only, purchased_g, collected_g, emissions_g in filed:
        if last_signed_at and last_signed_at > signed_at:
            late_years.add(year)
        else:
            last_signed_at = signed_at
        if emissions_g is not None:
            kind = BalanceKind(snap, item, totals_only, purchased_g is not None)
            total = totals.setdefault((year, kind), [0, 0, 0, 0])
            total[0] += 1
            total[1] += purchased_g or 0
            total[2] += collected_g or 0
            total[3] += emissions_g
    # An activity that is filed without its I1 has not vanished.
    years_of = defaultdict(list)
    for year, kind in totals:
        years_of[kind[:3]].append(year)
    for (year, kind), total in totals.items():
        years = years_of[kind[:3]]
        until = None if year + 1 in years else next((x for x in years if x > year), NEVER)
        yield SiteRow._make((site, year, kind_text(kind), *total, until, year in late_years))


def add_up(rows: Iterable[SiteRow], sums: dict[SumKey, list[int]], *, sign: int = 1) -> None:
    """`rows` are all those of their sites. `sums` gains their `TOTALS`."""
    site_years = defaultdict(list)
    for row in rows:
        site_years[row.facility_id, row.year].append(row)
    for own in site_years.values():
        mix = _mix(frozenset([row.kind for row in own]))
        for row in own:
            total = sums.setdefault((row.year, mix, row.kind), [0] * len(TOTALS))
            total[0] += sign
            total[1] += sign * row.balances
            total[2] += sign * row.purchased_g
            total[3] += sign * row.collected_g
            total[4] += sign * row.emissions_g


@lru_cache(4096)
def _mix(kinds: frozenset[str]) -> str:
    return hashlib.sha256("".join(sorted(kinds)).encode()).hexdigest()[:24]
