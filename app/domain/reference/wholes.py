"""The value at which a content or a factor is the whole of what it is a part of."""

from dataclasses import replace
from fractions import Fraction

from app.domain.reference.units import FactorUnit, parse_unit

# Tetrachloroethylene, the densest usual solvent, weighs 1.62 kg a litre.
_DENSEST = Fraction(17, 10) * parse_unit("kg").size / parse_unit("L").size


def whole_of(unit: FactorUnit) -> Fraction | None:
    """1,000 for g/kg paint. `None` where the one is no part of the other, as in g/m²."""
    part, whole = unit.numerator, unit.denominator
    if part.material not in (None, "solvent", "VOC") or not _holds_solvent(unit):
        return None
    ratio = whole.size / (part.size * unit.scale)
    if part.dimension == whole.dimension and part.dimension in ("mass", "volume"):
        return ratio
    return ratio * _DENSEST if (part.dimension, whole.dimension) == ("mass", "volume") else None


def is_per_solvent(unit: FactorUnit) -> bool:
    return unit.denominator.material in ("solvent", "VOC")


def _holds_solvent(unit: FactorUnit) -> bool:
    """Cleaning a tonne of metal may take more than a tonne, and so may thinning a tonne of ink."""
    whole = unit.denominator
    if whole.material is None:
        return unit.numerator.material is not None or unit.numerator.size < whole.size
    is_product = whole.fits(replace(whole, material="product"))
    is_share = unit.scale != 1
    return is_per_solvent(unit) or is_share or (is_product and whole.material != "undiluted ink")
