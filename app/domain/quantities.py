"""Masses are whole grams, so that every sum is exact."""

from collections.abc import Collection
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum

from app.domain.errors import InputError
from app.domain.messages import Mass, msg

GRAMS_PER_KG = 1_000
GRAMS_PER_TONNE = 1_000_000
LARGEST_QUANTITY_G = 10**11 * GRAMS_PER_KG
TOO_LARGE = msg(
    "A quantity cannot be more than {largest}. Check the figure and its unit.",
    largest=Mass(LARGEST_QUANTITY_G),
)


class MassUnit(StrEnum):
    KG = "kg"
    TONNE = "t"

    @property
    def grams(self) -> int:
        return GRAMS_PER_KG if self is MassUnit.KG else GRAMS_PER_TONNE


def to_grams(amount: Decimal, unit: MassUnit) -> int:
    """Round to the gram. A negative amount passes: the checks report it at its field."""
    if not amount.is_finite() or amount.copy_abs() > LARGEST_QUANTITY_G // unit.grams:
        raise InputError(TOO_LARGE)
    return int((amount * unit.grams).to_integral_value(ROUND_HALF_UP))


def from_grams(grams: int, unit: MassUnit) -> Decimal:
    return Decimal(grams) / unit.grams


def known_tonnes(grams: int | None) -> Decimal | None:
    """An unknown stays unknown."""
    return None if grams is None else from_grams(grams, MassUnit.TONNE)


def known_sum(parts_g: Collection[int | None]) -> int | None:
    """One unknown part leaves the sum unknown."""
    return None if None in parts_g else sum(filter(None, parts_g))
