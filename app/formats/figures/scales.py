"""Axes that end on round numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Scale:
    ticks: tuple[float, ...]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        low, high = self.ticks[0], self.ticks[-1]
        if self.logarithmic:
            return math.log(max(value, low) / low) / math.log(high / low)
        return (value - low) / (high - low)


def linear_scale(values: Sequence[float], *, most_steps: int = 5) -> Scale:
    """It always takes in zero, so that lengths can be compared."""
    low, high = min([0, *values]), max([0, *values])
    if low == high:
        return Scale((0, 1))
    rough = (high - low) / most_steps
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough)
    steps = range(math.floor(low / step), math.ceil(high / step) + 1)
    return Scale(tuple(count * step for count in steps))


def log_scale(values: Sequence[float], *, most_steps: int = 6) -> Scale:
    """Whole powers of ten around the values above zero."""
    exponents = [math.log10(value) for value in values if value > 0] or [0]
    low = math.floor(min(exponents))
    decades = max(math.ceil(max(exponents)) - low, 1)
    stride = math.ceil(decades / most_steps)
    ticks = (10.0 ** (low + count * stride) for count in range(math.ceil(decades / stride) + 1))
    return Scale(tuple(ticks), logarithmic=True)
