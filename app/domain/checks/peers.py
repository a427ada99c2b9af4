"""What comparable sites look like, in figures that give none of them away.

Medians and median absolute deviations hold until half of a group is wrong. Each is rounded before
it is kept, so that no message, impact or probing of a limit leads back to one site's figure.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from statistics import median, quantiles
from typing import NamedTuple

FEWEST_PEER_SITES = 5
# A site serves as a peer for this many years after its latest figures.
PEER_YEARS = 5
# Turns a median absolute deviation into the standard deviation of a normal distribution.
_DEVIATIONS_PER_MAD = 1.4826
_ALL_SITES = "all:"


class PeerValue(NamedTuple):
    """One accepted balance. Give one year for each facility: its latest."""

    facility_id: str
    snap: str | None
    nace: str | None
    emissions_g: int | None
    purchased_g: int | None


class PeerScope(StrEnum):
    SNAP = "snap"
    NACE = "nace"
    ALL = "all"


@dataclass(frozen=True, slots=True, kw_only=True)
class PeerGroup:
    scope: PeerScope
    code: str
    """The SNAP code or the NACE division. Empty for all sites."""
    sites: int
    lower_decile: float
    lower_quartile: float
    typical: float
    upper_quartile: float
    upper_decile: float
    deviation: float


@dataclass(frozen=True, slots=True)
class PeerStatistics:
    emissions_g: dict[str, PeerGroup] = field(default_factory=dict)
    """Sizes spread by multiples, so these deviations are in powers of ten."""
    intensity_pct: dict[str, PeerGroup] = field(default_factory=dict)
    """100 × E / I1. There is no group of all sites: the share differs too much by sector."""


def summarise_peers(values: Iterable[PeerValue]) -> PeerStatistics:
    """A site counts once in a group, however many balances it has there."""
    emitted: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    shares: dict[str, dict[str, tuple[int, int]]] = defaultdict(dict)
    for facility_id, snap, nace, emissions_g, purchased_g in values:
        if emissions_g is None or emissions_g < 0:
            continue
        for key in _group_keys(snap, nace):
            if emissions_g:
                emitted[key][facility_id] += emissions_g
            if purchased_g and purchased_g > 0 and key != _ALL_SITES:
                part_g, whole_g = shares[key].get(facility_id, (0, 0))
                shares[key][facility_id] = (part_g + emissions_g, whole_g + purchased_g)
    return PeerStatistics(
        {
            key: _size_group(key, list(sites.values()))
            for key, sites in emitted.items()
            if len(sites) >= FEWEST_PEER_SITES
        },
        {
            key: _intensity_group(key, [100 * part / whole for part, whole in sites.values()])
            for key, sites in shares.items()
            if len(sites) >= FEWEST_PEER_SITES
        },
    )


def closest_group(
    groups: dict[str, PeerGroup], *, snap: str | None, nace: str | None, fewest_sites: int
) -> PeerGroup | None:
    """The same SNAP code, else the same NACE division, else all sites."""
    for key in _group_keys(snap, nace):
        group = groups.get(key)
        if group and group.sites >= fewest_sites:
            return group
    return None


@lru_cache(maxsize=4_096)
def _group_keys(snap: str | None, nace: str | None) -> tuple[str, ...]:
    keys = ["snap:" + snap] if snap else []
    # A code may start with its section's letter, as in C25.61.
    division = (nace or "").lstrip("ABCDEFGHIJKLMNOPQRSTUV ")[:2]
    if len(division) == 2 and division.isdecimal():
        keys.append("nace:" + division)
    return (*keys, _ALL_SITES)


def _size_group(key: str, emissions_g: list[int]) -> PeerGroup:
    magnitudes = [math.log10(grams) for grams in emissions_g]
    levels = [_first_digit(10**magnitude) for magnitude in _levels(magnitudes)]
    return _group(key, len(magnitudes), levels, round(_deviation(magnitudes), 1))


def _intensity_group(key: str, shares_pct: list[float]) -> PeerGroup:
    levels = [
        _first_digit(share) if share < 10 else 5.0 * round(share / 5)
        for share in _levels(shares_pct)
    ]
    return _group(key, len(shares_pct), levels, round(_deviation(shares_pct), 0))


def _group(key: str, sites: int, levels: list[float], deviation: float) -> PeerGroup:
    scope, _, code = key.partition(":")
    p10, p25, p50, p75, p90 = levels
    return PeerGroup(
        scope=PeerScope(scope),
        code=code,
        sites=sites,
        lower_decile=p10,
        lower_quartile=p25,
        typical=p50,
        upper_quartile=p75,
        upper_decile=p90,
        deviation=deviation,
    )


def _levels(values: list[float]) -> list[float]:
    twentieths = quantiles(values, n=20, method="inclusive")
    return [twentieths[percentile // 5 - 1] for percentile in (10, 25, 50, 75, 90)]


def _deviation(values: list[float]) -> float:
    middle = median(values)
    return _DEVIATIONS_PER_MAD * median([abs(value - middle) for value in values])


def _first_digit(value: float) -> float:
    return float(f"{value:.0e}")
