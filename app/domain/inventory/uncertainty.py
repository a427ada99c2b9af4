"""Exact figures that carry their uncertainty through sums and products.

Propagation is to first order. Each source of error keeps its name, so that a statistic or factor
that several sectors share moves them together, while separate sources add in quadrature.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Self

from app.domain.inventory.reported import Scatter
from app.domain.inventory.results import Interval
from app.domain.messages import Message

_NORMAL_95 = 1.959964
# Student's t at 95 % for 1 to 4 degrees of freedom, where the series below is too coarse.
_STUDENT_95 = (12.706, 4.303, 3.182, 2.776)


@dataclass(frozen=True, slots=True)
class Estimate:
    value: Fraction
    shifts: dict[str, tuple[float, float]] = field(default_factory=dict)
    """How far the value moves when each source is at its lower, and at its upper, bound."""
    unstated: dict[str, Message] = field(default_factory=dict)

    @classmethod
    def between(
        cls, value: Fraction, lower: Fraction | float, upper: Fraction | float, *, source: str
    ) -> Self:
        return cls(value, {source: (float(lower - value), float(upper - value))})

    @classmethod
    def within(
        cls, value: Fraction, margin_pct: Fraction | None, *, source: str, label: Message
    ) -> Self:
        if margin_pct is None:
            return cls(value, unstated={source: label})
        margin = value * margin_pct / 100
        return cls.between(value, max(value - margin, Fraction(0)), value + margin, source=source)

    def __float__(self) -> float:
        return float(self.value)

    def __add__(self, other: "Estimate") -> "Estimate":
        return self._combined(other, self.value + other.value, 1, 1)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return self._combined(other, self.value - other.value, 1, -1)

    def __mul__(self, other: "Estimate") -> "Estimate":
        return self._combined(other, self.value * other.value, other.value, self.value)

    def __truediv__(self, other: "Estimate") -> "Estimate":
        quotient = self.value / other.value
        return self._combined(other, quotient, 1 / other.value, -quotient / other.value)

    def scaled(self, by: Fraction | int) -> "Estimate":
        return self * Estimate(Fraction(by))

    def interval(self) -> Interval:
        unstated = tuple(self.unstated.values())
        if not self.shifts:
            return Interval(lower_t=None, upper_t=None, unstated=unstated)
        down = math.hypot(*(min(*shift, 0) for shift in self.shifts.values()))
        up = math.hypot(*(max(*shift, 0) for shift in self.shifts.values()))
        return Interval(
            lower_t=max(float(self) - down, 0.0), upper_t=float(self) + up, unstated=unstated
        )

    def _combined(
        self, other: "Estimate", value: Fraction, own: Fraction | int, others: Fraction | int
    ) -> "Estimate":
        """`own` and `others` are the result's slopes with respect to the two operands."""
        shifts: dict[str, tuple[float, float]] = {}
        for operand, slope in ((self, float(own)), (other, float(others))):
            for source, (low, high) in operand.shifts.items():
                low_so_far, high_so_far = shifts.get(source, (0.0, 0.0))
                shifts[source] = (low_so_far + slope * low, high_so_far + slope * high)
        return Estimate(value, shifts, self.unstated | other.unstated)


ZERO = Estimate(Fraction(0))
ONE = Estimate(Fraction(1))


def total_of(estimates: Iterable[Estimate]) -> Estimate:
    return sum(estimates, ZERO)


def ratio_between_sites(
    numerator_g: int, purchased_g: int, scatter: Scatter | None, *, source: str, label: Message
) -> Estimate:
    """A ratio of sums, with the interval that a ratio estimator has over a sample of sites."""
    ratio = Fraction(numerator_g, purchased_g)
    if scatter is None or scatter.sites < 2:
        return Estimate(ratio, unstated={source: label})
    slope, sites = float(ratio), scatter.sites
    residuals = scatter.sum_yy - 2 * slope * scatter.sum_xy + slope**2 * scatter.sum_xx
    standard_error = math.sqrt(max(residuals, 0) * sites / (sites - 1)) / purchased_g
    margin = _student_95(sites - 1) * standard_error
    upper = min(slope + margin, max(slope, 1))
    return Estimate.between(ratio, max(slope - margin, 0), upper, source=source)


def _student_95(freedom: int) -> float:
    """Cornish and Fisher's expansion, within 0.1 % from 5 degrees of freedom."""
    if freedom <= len(_STUDENT_95):
        return _STUDENT_95[freedom - 1]
    z = _NORMAL_95
    return (
        z
        + (z**3 + z) / (4 * freedom)
        + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
        + (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / (384 * freedom**3)
    )
