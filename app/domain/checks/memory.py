"""What the earlier years of one figure, such as E or I1, lead us to expect of the next."""

import math
from collections.abc import Iterable
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from statistics import fmean, median_high, median_low
from typing import NamedTuple

from app.domain.checks.context import Acceptance
from app.domain.checks.thresholds import Thresholds
from app.domain.quantities import GRAMS_PER_KG

YEARS_IN_MEMORY = 5
# A site that reported so little had hardly begun, so a thousand times more may well be real.
_TRACE_G = 10 * GRAMS_PER_KG


class Output(NamedTuple):
    """A year's production."""

    amount: Decimal
    unit: str


class PastPoint(NamedTuple):
    year: int
    grams: int
    output: Output | None = None
    acceptance: Acceptance | None = None
    looks_mistaken: bool = False
    """Undoing one slip in its flows would give the figure of the year before."""


class Fit(Enum):
    """How a figure sits with the years before it."""

    IN_LINE = auto()
    EXPLAINED = auto()
    """It moved, and so did production."""
    MOVED = auto()
    SLIP = auto()
    """So far out that it is more likely a wrong figure than a new level."""
    UNIT_SLIP = auto()


class Memory(NamedTuple):
    sound: tuple[PastPoint, ...] = ()
    """The latest years that serve as a baseline, the oldest first."""
    passed_over: tuple[PastPoint, ...] = ()
    """The years since then, which look like slips."""

    @property
    def usual_g(self) -> int:
        grams = [point.grams for point in self.sound]
        return (median_low(grams) + median_high(grams)) // 2

    def facing(self, now: PastPoint, thresholds: Thresholds) -> "Memory":
        """A real step that is typed in the wrong unit the next year can land on the old level."""
        if not self.sound or not self.passed_over:
            return self
        step, old_g = self.passed_over[-1], self.sound[-1].grams
        could_be_real = (
            2 * _factor(step.grams, old_g) < thresholds.unit_slip_lowest_factor or old_g <= _TRACE_G
        )
        is_slip = now.grams < step.grams and _is_unit_slip(now.grams, step.grams, thresholds)
        return Memory((step,)) if could_be_real and is_slip else self

    def judge(self, now: PastPoint, thresholds: Thresholds) -> Fit:
        """A figure is in line when it is near the last sound year, or near the usual level."""
        if not self.sound:
            return Fit.IN_LINE
        last = self.sound[-1]
        years = now.year - last.year
        # However small the figures, a thousandfold move passes only as a return to the usual level.
        if _is_unit_slip(now.grams, last.grams, thresholds):
            is_usual = _factor(now.grams, self.usual_g) <= thresholds.slip_factor
            return Fit.IN_LINE if is_usual else Fit.UNIT_SLIP
        if not has_moved(now.grams, last.grams, years=years, thresholds=thresholds):
            return Fit.IN_LINE
        levels_g = (last.grams, self.usual_g)
        if _factor(now.grams, last.grams) < self._allowed_factor(now, thresholds):
            return Fit.IN_LINE
        is_vast = now.grams and last.grams > now.grams * thresholds.unit_slip_highest_factor
        if not is_vast and not has_moved(
            now.grams, self.usual_g, years=years, thresholds=thresholds
        ):
            return Fit.IN_LINE
        if _is_unit_slip(now.grams, self.usual_g, thresholds):
            return Fit.UNIT_SLIP
        if _follows_output(now, last, thresholds):
            return Fit.EXPLAINED
        # Nobody types a zero by slipping a decimal mark, and a zero is no level to slip from.
        factor = min((_factor(now.grams, x) for x in levels_g if x and now.grams), default=1)
        if factor <= thresholds.slip_factor:
            return Fit.MOVED
        # One earlier year is no surer than this one, unless a decimal mark explains the gap.
        is_decimal = any(power / 2 < factor < power * 2 for power in (10, 100))
        is_sure = is_decimal or len(self.sound) > 1 or self.is_dwarfed_by(now.grams, thresholds)
        return Fit.SLIP if is_sure else Fit.MOVED

    def is_dwarfed_by(self, grams: int, thresholds: Thresholds) -> bool:
        """A rise beyond even a unit slip, as when the plant also grew in the year of one."""
        last_g = self.sound[-1].grams if self.sound else 0
        return last_g > _TRACE_G and grams > last_g * thresholds.unit_slip_highest_factor

    def is_nearly_in_line(self, now: PastPoint, thresholds: Thresholds) -> bool:
        """Within twice the usual allowance for the site's swing."""
        allowed = self._allowed_factor(now, thresholds, leniency=2)
        return any(_factor(now.grams, x) < allowed for x in (self.sound[-1].grams, self.usual_g))

    def _allowed_factor(self, now: PastPoint, thresholds: Thresholds, leniency: int = 1) -> float:
        """The trend factor, widened by the site's own swing, and for a figure that is small."""
        least = math.log(thresholds.trend_factor)
        widest = math.log(thresholds.trend_widest_factor)
        # Each step is capped, so that one wild year cannot excuse every later one.
        steps = [
            min(math.log(_factor(a.grams, b.grams)) / math.sqrt(b.year - a.year), widest)
            for a, b in pairwise(self.sound)
            if a.grams and b.grams
        ]
        if not steps:
            return 1
        swing = leniency * float(thresholds.swing_multiple) * fmean(steps)
        own = min(math.hypot(least, swing), widest * math.sqrt(leniency))
        # A few drums more or less are a large share of a small figure.
        drums_g = 4 * thresholds.smallest_change_g
        lumpiness = math.sqrt(drums_g / max(now.grams, self.sound[-1].grams, 1))
        return math.exp(math.hypot(own, min(lumpiness, widest)))


NO_MEMORY = Memory()


def remember(
    points: Iterable[PastPoint],
    thresholds: Thresholds,
    *,
    ceiling_g: float = math.inf,
    memory: Memory = NO_MEMORY,
) -> Memory:
    """Judge each year by those before it. Above `ceiling_g`, a site's first figure is a slip.

    `memory` is that of the years before the points.
    """
    for point in points:
        sound, passed_over = memory = memory.facing(point, thresholds)
        if sound:
            fit = memory.judge(point, thresholds)
        else:
            fit = Fit.SLIP if point.grams > ceiling_g else Fit.IN_LINE
        if fit is Fit.IN_LINE:
            memory = Memory((*sound, point)[-YEARS_IN_MEMORY:])
        elif point.acceptance is Acceptance.VOUCHED:
            memory = Memory((point,))
        elif _is_passed_over(point, fit, memory, thresholds):
            memory = Memory(sound, (*passed_over, point))
        else:
            # A level that was passed over once has now been confirmed.
            confirmed = passed_over[-1:] if fit is Fit.SLIP else ()
            memory = Memory((*sound, *confirmed, point)[-YEARS_IN_MEMORY:])
    return memory


def has_moved(now_g: int, before_g: int, *, years: int, thresholds: Thresholds) -> bool:
    low_g, high_g = (now_g, before_g) if now_g < before_g else (before_g, now_g)
    if high_g - low_g <= thresholds.smallest_change_g:
        return False
    numerator, denominator = _trend_factor(thresholds.trend_factor, years)
    return high_g * denominator > low_g * numerator


def _is_passed_over(point: PastPoint, fit: Fit, memory: Memory, thresholds: Thresholds) -> bool:
    if fit is Fit.UNIT_SLIP:
        change_g = abs(point.grams - memory.sound[-1].grams)
        return change_g > thresholds.smallest_change_g
    if fit is Fit.SLIP and memory.is_dwarfed_by(point.grams, thresholds):
        return True
    if point.acceptance:
        return False
    earlier = memory.passed_over
    if fit is not Fit.SLIP:
        return fit is Fit.MOVED and point.looks_mistaken and not earlier
    return not earlier or _factor(point.grams, earlier[-1].grams) > thresholds.slip_factor


def _follows_output(now: PastPoint, last: PastPoint, thresholds: Thresholds) -> bool:
    if not now.output or not last.output or now.output.unit != last.output.unit:
        return False
    if not last.output.amount:
        return False
    expected_g = round(last.grams * now.output.amount / last.output.amount)
    return not has_moved(now.grams, expected_g, years=1, thresholds=thresholds)


def _is_unit_slip(now_g: int, before_g: int, thresholds: Thresholds) -> bool:
    low_g, high_g = (now_g, before_g) if now_g < before_g else (before_g, now_g)
    return (
        low_g > 0
        and high_g >= 10 * low_g
        and low_g * thresholds.unit_slip_lowest_factor
        <= high_g
        <= low_g * thresholds.unit_slip_highest_factor
    )


def _factor(one_g: int, other_g: int) -> float:
    low_g, high_g = (one_g, other_g) if one_g < other_g else (other_g, one_g)
    return high_g / low_g if low_g else math.inf


@lru_cache(maxsize=256)
def _trend_factor(factor: Decimal, years: int) -> tuple[int, int]:
    """factor^√years. It is exact wherever it is rational, which is where a figure can equal it."""
    root = math.isqrt(years)
    if root * root == years:
        return (Fraction(factor) ** root).as_integer_ratio()
    return (factor ** Decimal(years).sqrt()).as_integer_ratio()
