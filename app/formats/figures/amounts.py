"""How a figure writes its numbers."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from app.domain.messages import Param, Real, msg
from app.language.estimates import significant
from app.language.wording import NO_BREAK_SPACE, Wording

_MOST_DECIMALS = 9


@dataclass(frozen=True, slots=True)
class Amounts:
    wording: Wording
    unit: Param
    decimals: int | None
    """`None` rounds as an estimate is rounded."""

    def bare(self, value: Real | None) -> str:
        """A small amount gets more decimals, so that it never reads as zero."""
        if self.decimals is None:
            return significant(self.wording, value)
        if value and abs(float(value)) < 10**-self.decimals:
            decimals = min(1 - math.floor(math.log10(abs(float(value)))), _MOST_DECIMALS)
            return self.wording.number(value, decimals)
        return self.wording.number(value, self.decimals, fixed=True)

    def with_unit(self, value: Real | None) -> str:
        unit = "" if value is None else self.wording.text(self.unit)
        return NO_BREAK_SPACE.join(filter(None, (self.bare(value), unit)))

    def span(self, low: Real, high: Real) -> str:
        return self.wording.text(msg("{low} to {high}", low=self.bare(low), high=self.bare(high)))

    def tick(self, value: float) -> str:
        return self.wording.number(value, _MOST_DECIMALS)

    def header(self, label: Param) -> str:
        if not self.unit:
            return self.wording.text(label)
        return self.wording.text(msg("{label} ({unit})", label=label, unit=self.unit))


def sum_of_known(values: Iterable[Real | None]) -> float | None:
    """It passes over an unknown part. A sum of unknowns alone is unknown, not zero."""
    known = [float(value) for value in values if value is not None]
    return math.fsum(known) if known else None
