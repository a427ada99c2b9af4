"""Which solvent categories weigh most, by level and by trend: the IPCC's Approach 1.

    level = E / ΣE, in the last year
    trend = (E₀ / ΣE₀) × |(E − E₀) / E₀ − (ΣE − ΣE₀) / ΣE₀|, which is E / ΣE₀ where E₀ is 0

The IPCC draws the line at 95 %. Inventories of air pollutants draw it at 80 %.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from app.domain.inventory.chapter.told import ToldYear

THRESHOLD_PCT = 80
_NO_TREND = 1e-9


@dataclass(frozen=True, slots=True)
class KeyRank:
    share_pct: float
    is_key: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class KeyCategories:
    """A category that has no figure to rank is in neither ranking. Both have the largest first."""

    level: dict[str, KeyRank]
    trend: dict[str, KeyRank]
    on_tier_1: tuple[str, ...]
    """The key categories of which some part is estimated at Tier 1 in the last year."""
    is_provisional: bool
    """A figure that it compares is incomplete, in doubt or withheld."""

    def is_key(self, nfr: str) -> bool:
        return any(nfr in ranks and ranks[nfr].is_key for ranks in (self.level, self.trend))


def rank_categories(first: ToldYear, last: ToldYear) -> KeyCategories:
    """From the figures as they are told, so that a share tells no more than they do."""
    was, now = (
        {nfr: t for nfr, x in year.categories.items() if (t := x.emissions.counted) is not None}
        for year in (first, last)
    )
    level, trend = ranked(now), ranked(trend_weights(was, now))
    key = [nfr for nfr, rank in (*level.items(), *trend.items()) if rank.is_key]
    figures = [each.emissions for year in (first, last) for each in year.categories.values()]
    return KeyCategories(
        level=level,
        trend=trend,
        on_tier_1=tuple(
            nfr for nfr in dict.fromkeys(key) if any(x.tier == 1 for x in last.sectors_in(nfr))
        ),
        is_provisional=any(not x.complete or x.in_doubt or x.counted is None for x in figures),
    )


def trend_weights(was: Mapping[str, float], now: Mapping[str, float]) -> dict[str, float]:
    """Over the categories that have a figure in both years: a new estimate is not a rise."""
    both = [nfr for nfr in now if nfr in was]
    base, latest = (sum(year[nfr] for nfr in both) for year in (was, now))
    if not base:
        return {}
    weights = {nfr: abs(now[nfr] - was[nfr] * latest / base) / base for nfr in both}
    return weights if sum(weights.values()) > _NO_TREND else {}


def ranked(weights: Mapping[str, float]) -> dict[str, KeyRank]:
    """The category that crosses the threshold is the last key one."""
    whole, before_pct, ranks = sum(weights.values()), 0.0, {}
    for nfr in sorted(weights, key=lambda nfr: -weights[nfr]) if whole else ():
        share_pct = 100 * weights[nfr] / whole
        ranks[nfr] = KeyRank(share_pct, is_key=round(before_pct, 9) < THRESHOLD_PCT)
        before_pct += share_pct
    return ranks
