"""Set a past year beside the one after it. The checks look back, so they pass a site's first."""

from collections import Counter
from collections.abc import Iterable, Mapping

from app.domain.balance.balance import Balance
from app.domain.balance.results import compute_results
from app.domain.checks.thresholds import Thresholds

Emissions = Mapping[str | None, int]
"""Of one site and year, in grams by SNAP code."""


def emissions_by_snap(balances: Iterable[Balance]) -> Emissions:
    sums: Counter[str | None] = Counter()
    for balance in balances:
        sums[balance.snap] += compute_results(balance).emissions_g or 0
    return sums


def far_apart(now: Emissions, later: Emissions, thresholds: Thresholds) -> list[tuple[int, int]]:
    """The activities that both years have are compared, or else their totals."""
    pairs = [(now[snap], later[snap]) for snap in now if snap in later]
    return [
        pair
        for pair in pairs or [(sum(now.values()), sum(later.values()))]
        if min(pair) > 0
        and max(pair) > min(pair) * thresholds.slip_factor
        and max(pair) - min(pair) > thresholds.smallest_change_g
    ]
