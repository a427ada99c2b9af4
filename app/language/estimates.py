"""An estimate is shown to three significant digits, in a unit that suits it.

Declared masses, working and downloads keep every digit, and do not come here.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from app.domain.messages import Real, msg
from app.language.wording import NO_BREAK_SPACE, UNKNOWN, Wording

DIGITS = 3
# Tonnes stay up to here, as an inventory's readers think in them.
_KILOTONNES_FROM_T = 10_000
_KILOGRAMS_BELOW_T = 1


@dataclass(frozen=True, slots=True)
class Estimates:
    """Writes tonnes in one unit, so that figures that stand together can be compared."""

    wording: Wording
    unit: str = "t"
    tonnes_per_unit: float = 1

    @classmethod
    def suiting(cls, wording: Wording, amounts_t: Iterable[Real | None]) -> "Estimates":
        largest_t = max((abs(float(each)) for each in amounts_t if each is not None), default=0)
        largest_t = float(f"{largest_t:.{DIGITS}g}")
        if largest_t >= _KILOTONNES_FROM_T:
            return cls(wording, "kt", 1000)
        return cls(wording, "kg", 0.001) if 0 < largest_t < _KILOGRAMS_BELOW_T else cls(wording)

    def in_unit(self, amount_t: Real | None) -> float | None:
        return None if amount_t is None else float(amount_t) / self.tonnes_per_unit

    def bare(self, amount_t: Real | None) -> str:
        return significant(self.wording, self.in_unit(amount_t))

    def with_unit(self, amount_t: Real | None) -> str:
        return UNKNOWN if amount_t is None else f"{self.bare(amount_t)}{NO_BREAK_SPACE}{self.unit}"

    def span(self, low_t: Real, high_t: Real) -> str:
        return self.wording.text(
            msg("{low} to {high}", low=self.bare(low_t), high=self.with_unit(high_t))
        )


def estimate(wording: Wording, amount_t: Real | None) -> str:
    """One figure that stands alone, with its unit."""
    return Estimates.suiting(wording, [amount_t]).with_unit(amount_t)


def significant(wording: Wording, value: Real | None) -> str:
    if not value:
        return wording.number(value)
    # Rounding can add a digit, as when 9.996 becomes 10.0.
    rounded = float(f"{float(value):.{DIGITS}g}")
    decimals = DIGITS - 1 - math.floor(math.log10(abs(rounded)))
    return wording.number(value, decimals, fixed=True)


def share(wording: Wording, part: Real | None, whole: Real | None = 1) -> str:
    """As a percentage. A little never reads as none, nor nearly all as all."""
    if part is None or not whole:
        return UNKNOWN
    percent = 100 * float(part) / float(whole)
    if 0 < percent < 0.1:
        return f"<{NO_BREAK_SPACE}{wording.percent(0.1)}"
    if 99.9 < percent < 100:
        return f">{NO_BREAK_SPACE}{wording.percent(99.9)}"
    return wording.percent(percent, 0 if 10 <= abs(percent) <= 99 else 1)
