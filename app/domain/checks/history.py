"""Which earlier figures each balance of a declaration is compared with."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.checks.context import CheckContext
from app.domain.checks.past import Past, recall


class Scope(Enum):
    ACTIVITY = auto()
    SITE = auto()


class HistoryComparison(NamedTuple):
    """Some of this year's balances, by position, and the earlier ones that they carry on."""

    scope: Scope
    indexes: tuple[int, ...]
    year: int
    earlier: tuple[Balance, ...]
    past: Past
    """Of `earlier`, or of the whole site where that is the scope."""


class EarlierBalance(NamedTuple):
    year: int
    balance: Balance


def compare_with_history(
    balances: Sequence[Balance], context: CheckContext, recalled: Sequence[Past] = ()
) -> list[HistoryComparison]:
    comparisons = []
    for scope, indexes, year, earlier in _pairings(balances, context):
        whole_site = scope is Scope.SITE
        followed = context.history[year] if whole_site else earlier
        past = recall(year, followed, context, whole_site=whole_site, recalled=recalled)
        comparisons.append(HistoryComparison(scope, indexes, year, earlier, past))
    return comparisons


def _pairings(
    balances: Sequence[Balance], context: CheckContext
) -> Iterator[tuple[Scope, tuple[int, ...], int, tuple[Balance, ...]]]:
    """Pair by activity, in the latest year that has it. What is left is set against the site."""
    history = context.history
    years = sorted([x for x in history if x < context.year and history[x]], reverse=True)
    if not years:
        return
    pending: dict[BalanceKey, int] = {}
    for index, balance in enumerate(balances):
        pending.setdefault(balance.key, index)
    later_snaps: set[str | None] = set()
    unclaimed: tuple[Balance, ...] = ()
    for year in years:
        earlier = {balance.key: balance for balance in history[year]}
        # A record without an activity stands for the site, so only the latest year will do.
        for keys, earlier_keys in _pairs(pending, earlier, later_snaps, latest=year == years[0]):
            indexes = tuple(map(pending.pop, keys))
            paired = tuple(map(earlier.pop, earlier_keys))
            yield Scope.ACTIVITY, indexes, year, paired
        if not pending:
            return
        if year == years[0]:
            unclaimed = tuple(earlier.values())
        later_snaps.update(balance.snap for balance in history[year])
    yield Scope.SITE, tuple(pending.values()), years[0], unclaimed


def own_past(index: int, comparisons: Sequence[HistoryComparison], *, balances: int) -> Past | None:
    """The past of one balance alone, out of that many. It has none where it is part of a sum."""
    for each in comparisons:
        if each.indexes == (index,) and (each.scope is Scope.ACTIVITY or balances == 1):
            return each.past
    return None


def earlier_balances(
    balances: Sequence[Balance], context: CheckContext
) -> list[EarlierBalance | None]:
    """For each balance, the single earlier one to show beside it, where there is one."""
    found: list[EarlierBalance | None] = [None] * len(balances)
    for scope, indexes, year, earlier in _pairings(balances, context):
        like_for_like = scope is Scope.ACTIVITY or len(balances) == len(context.history[year]) == 1
        if like_for_like and len(indexes) == len(earlier) == 1:
            found[indexes[0]] = EarlierBalance(year, earlier[0])
    return found


def _pairs(
    pending: dict[BalanceKey, int],
    earlier: dict[BalanceKey, Balance],
    later_snaps: set[str | None],
    *,
    latest: bool,
) -> Iterator[tuple[list[BalanceKey], list[BalanceKey]]]:
    """The caller removes each pair from both mappings before it asks for the next."""
    for key in [key for key in earlier if key in pending and (key.snap or latest)]:
        yield [key], [key]
    if not pending or not earlier:
        return

    # What is left of an activity was renamed, split or merged. Where a later year had the
    # activity too, the names that are left are older ones, and say nothing of a new installation.
    without_item = {key.snap for key in (*pending, *earlier) if key.ied_activity is None}
    sides: dict[tuple[str, int | None], tuple[list[BalanceKey], list[BalanceKey]]]
    sides = defaultdict(lambda: ([], []))
    for side, keys in enumerate((list(pending), list(earlier))):
        for key in keys:
            if key.snap and key.snap not in later_snaps:
                item = None if key.snap in without_item else key.ied_activity
                sides[key.snap, item][side].append(key)
    yield from (pair for pair in sides.values() if all(pair))
