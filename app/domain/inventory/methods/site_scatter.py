"""How a rate differs between the reporting sites, and so what it may be at those that do not."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from operator import itemgetter, mul, truediv

from app.domain.inventory.methods.calculation import Calculation
from app.domain.inventory.reported import Scatter, SectorSums, Spread
from app.domain.inventory.results import SizeGroup
from app.domain.inventory.uncertainty import Estimate
from app.domain.messages import msg
from app.domain.quantiles import student_95
from app.domain.quantities import GRAMS_PER_TONNE

_SITES_FOR_SIX_GROUPS = 30


Site = tuple[int, str, int, int]
"""I1, the facility, O6 + O8 and E. A plain tuple, which costs the garbage collector nothing."""
_INPUT, _COLLECTED, _EMISSIONS = map(itemgetter, (0, 2, 3))
# With few sites the margin can be many times the rate, and its exponential would mean nothing.
_MOST_LOG_MARGIN = 1.5
# As a share of the rate. Sites that agree, by chance or by one rule of thumb, prove no certainty.
_LEAST_DEVIATION = 0.05


def scatter_of(sites: Sequence[Site], *, of_emissions: bool) -> Scatter:
    inputs, parts = _columns(sites, of_emissions)
    return Scatter(
        sites=len(sites),
        sum_xx=float(sum(map(mul, inputs, inputs))),
        sum_xy=float(sum(map(mul, inputs, parts))),
        sum_yy=float(sum(map(mul, parts, parts))),
    )


def spread_from_sums(sums: SectorSums, *, part_g: int, input_g: int, rate: float) -> Spread | None:
    """For a program that fills the sums itself. `rate` stands in for the smallest third's."""
    scatter, third = sums.scatter, sums.smallest_third
    if scatter is None or scatter.sites < 2:
        return None
    ratio, typical_g = part_g / input_g, scatter.sum_xx / input_g
    residuals = max(scatter.sum_yy - 2 * ratio * scatter.sum_xy + ratio**2 * scatter.sum_xx, 0)
    deviation = math.sqrt(residuals / scatter.sum_xx * scatter.sites / (scatter.sites - 1))
    return Spread(
        sites=scatter.sites,
        deviation=deviation,
        standard_error=deviation * math.sqrt(typical_g / input_g),
        smallest_g=0,
        typical_g=typical_g,
        typical_small_g=typical_g,
        small_rate=third.emissions_g / third.purchased_g if third and third.purchased_g else rate,
    )


def spread_of(sites: Sequence[Site], *, of_emissions: bool) -> Spread | None:
    """Of E / I1, or else of Rf. The sites come by size, and each has an input."""
    count = len(sites)
    if count < 2:
        return None
    inputs, parts = _columns(sites, of_emissions)
    all_input, all_parts, typical_g = sum(inputs), sum(parts), _typical_g(inputs)
    # A waiver lets a small site ship many times what it bought, which says nothing of the others.
    deviation = _deviation([1 if rate > 1 else rate for rate in map(truediv, parts, inputs)])
    pairs = zip(inputs, parts, strict=True)
    without_each = [(all_parts - part) / (all_input - size) for size, part in pairs]
    jackknife = _deviation(without_each) * (count - 1) / math.sqrt(count)
    smallest = sites[: max(count // 3, 1)]
    return Spread(
        sites=count,
        deviation=deviation,
        # The jackknife sees a large site that is unlike the rest, but not one that might have been.
        standard_error=max(jackknife, deviation * math.sqrt(typical_g / all_input)),
        smallest_g=inputs[0],
        typical_g=typical_g,
        typical_small_g=_typical_g(inputs[: len(smallest)]),
        small_rate=sum(map(_EMISSIONS, smallest)) / sum(inputs[: len(smallest)]),
    )


def size_groups(sites: Sequence[Site]) -> tuple[SizeGroup, ...]:
    """Thirds, or for many sites sixths. The sites come by size, and each has an input."""
    groups = 6 if len(sites) >= _SITES_FOR_SIX_GROUPS else 3
    if len(sites) < groups:
        return ()
    ends = [len(sites) * place // groups for place in range(groups + 1)]
    return tuple(_group(sites[start:end]) for start, end in pairwise(ends))


def margin_for_others(spread: Spread, remaining_t: Fraction) -> float:
    """Half the 95 % interval of the rate at the sites that use `remaining_t`, and do not report.

    The reporting sites' rate has its error, and the others scatter about the true rate as well:
    the fewer they are, the more. They are taken to be like the smallest that report, unless it
    would take more of those than all that report, which suggests that large ones are among them.
    """
    remaining_g = float(remaining_t * GRAMS_PER_TONNE)
    all_small = remaining_g <= spread.sites * spread.smallest_g
    size_g = spread.typical_small_g if all_small else spread.typical_g
    their_own = spread.deviation * math.sqrt(size_g / max(remaining_g, size_g))
    return student_95(spread.sites - 1) * math.hypot(spread.standard_error, their_own)


def _columns(sites: Sequence[Site], of_emissions: bool) -> tuple[list[int], list[int]]:
    return [*map(_INPUT, sites)], [*map(_EMISSIONS if of_emissions else _COLLECTED, sites)]


def _deviation(values: list[float]) -> float:
    mean = math.fsum(values) / len(values)
    return math.sqrt(math.fsum([(value - mean) ** 2 for value in values]) / (len(values) - 1))


def _typical_g(inputs: Sequence[int]) -> float:
    """The size of the site that the average tonne is used at."""
    return sum(map(mul, inputs, inputs)) / sum(inputs)


def _group(sites: Sequence[Site]) -> SizeGroup:
    purchased_g = sum(map(_INPUT, sites))
    return SizeGroup(
        sites=len(sites),
        least_t=_INPUT(sites[0]) / GRAMS_PER_TONNE,
        most_t=_INPUT(sites[-1]) / GRAMS_PER_TONNE,
        emitted_pct=100 * sum(map(_EMISSIONS, sites)) / purchased_g,
        collected_pct=100 * sum(map(_COLLECTED, sites)) / purchased_g,
    )


def rate_after_collection(work: Calculation, rf: Fraction, remaining_t: Fraction) -> Estimate:
    """1 − Rf supposes that small sites destroy nothing, so it reaches to what they really emit."""
    rate, sums, source = 1 - rf, work.sums, f"rf:{work.sector.key}"
    spread = sums.spread or spread_from_sums(
        sums, part_g=sums.collected_g, input_g=sums.full_purchased_g, rate=float(rate)
    )
    if spread is None:
        return Estimate.between(rate, 0, 1, source=source)
    margin = _margin(spread, rate, remaining_t)
    return _spanning(rate, rate - margin, rate + margin, spread.small_rate, source=source)


def rate_of_the_sites(work: Calculation, rate: Fraction, remaining_t: Fraction) -> Estimate:
    """A small rate is skewed: a few sites emit several times as much as most."""
    key, sums = work.sector.key, work.sums
    spread = sums.spread or spread_from_sums(
        sums, part_g=sums.emissions_g, input_g=sums.purchased_g, rate=float(rate)
    )
    source = f"site-factor:{key}"
    if spread is None:
        label = msg("the sites' emission factor in {sector}", sector=key)
        return Estimate(rate, unstated={source: label} if remaining_t else {})
    margin = _margin(spread, rate, remaining_t)
    skewed = rate * math.exp(min(margin / rate, _MOST_LOG_MARGIN)) if rate else 0
    return _spanning(rate, rate - margin, rate + margin, skewed, spread.small_rate, source=source)


def _margin(spread: Spread, rate: Fraction, remaining_t: Fraction) -> float:
    least = _LEAST_DEVIATION * float(rate)
    if spread.deviation < least:
        error = max(spread.standard_error, least / math.sqrt(spread.sites))
        spread = replace(spread, deviation=least, standard_error=error)
    return margin_for_others(spread, remaining_t)


def _spanning(rate: Fraction, *possible: float, source: str) -> Estimate:
    lower, upper = max(min(possible), 0), min(max(possible), max(float(rate), 1))
    return Estimate.between(rate, lower, upper, source=source)
