"""A closed table of units, each with what it measures: 1 kg of paint is not 1 kg of solvent."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.reference.loader import read_rows
from app.domain.reference.names import fold

_MULTIPLES = {
    "thousand": 10**3,
    "millier": 10**3,
    "1000": 10**3,
    "million": 10**6,
    "billion": 10**9,
    "milliard": 10**9,
}
# As tables head their figures: '000 t, 000s tonnes, x 1000 t, 10³ t.
_THOUSANDS = re.compile(r"^(?:['’]?000['’]?s?|[x×] ?1[ ,.]?000|10³|10\^3)\s+")
_OF = re.compile(r"^(?:of |de |d['’])")
_PER_YEAR = re.compile(r"\s*(?:/|\bper |\bpar )\s*(?:an|a|annee|année|y|yr|year)$", re.IGNORECASE)
_PER = re.compile(r"/| per | par ")
_PERCENT_OF = re.compile(r"%\s*(?:(?P<part>.+?) )??(?:of|in|de|du|dans) (?P<whole>.+)")
_FILLER = re.compile(r"\b(?:applied|used|consumed|manufactured|transformed)\b")


@dataclass(frozen=True, slots=True)
class Unit:
    """`material` is what the quantity is of. Where it is `None`, nobody has said."""

    symbol: str
    dimension: str
    size: Fraction
    material: str | None = None

    def __str__(self) -> str:
        if self.material is None or self.dimension == "vehicles":
            return self.symbol
        return f"{self.symbol} {self.material}"

    def fits(self, target: "Unit") -> bool:
        """Whether a quantity in this unit can be expressed in the target."""
        if self.dimension != target.dimension:
            return False
        if self.material is None or target.material in (None, self.material):
            return True
        return target.material == "product" and self.material in _products()

    def of(self, material: str) -> "Unit":
        """Say what a bare unit measures. A unit that already says otherwise is refused."""
        stated = replace(self, material=parse_material(material))
        _require_fit(self, stated)
        return self if self.material else stated


@dataclass(frozen=True, slots=True)
class FactorUnit:
    """So much of one thing for each unit of another. `text` is the unit as it was written."""

    text: str
    numerator: Unit
    denominator: Unit
    scale: Fraction = Fraction(1)

    def __str__(self) -> str:
        return self.text


def spelt_out(unit: str) -> str:
    """After a figure, “000 t” would read as more of its digits."""
    return _THOUSANDS.sub("thousand ", unit)


def parse_unit(text: str) -> Unit:
    """Read `t`, `kg of paint`, `tonnes de solvant/an` or `million m2`."""
    words = spelt_out(_PER_YEAR.sub("", text.strip())).split()
    multiple = fold(words[0]).removesuffix("s") if len(words) > 1 else ""
    if multiple in _MULTIPLES:
        unit = _find_unit(_OF.sub("", " ".join(words[1:])).split())
        if unit:
            size = unit.size * _MULTIPLES[multiple]
            return replace(unit, symbol=f"{multiple} {unit.symbol}", size=size)
    elif unit := _find_unit(words):
        return unit
    raise InputError(
        msg(
            "The unit “{unit}” is not known. Use {units}. You can add what is measured, "
            "as in “t paint”.",
            unit=text,
            units=Listing(tuple(row["symbol"] for row in read_rows("units.csv")), "or"),
        ),
        field="unit",
    )


def parse_factor_unit(text: str) -> FactorUnit:
    """Read `g/kg paint`, `kg creosote/m3 wood` or `% solvent in product`."""
    text = " ".join(text.split())
    if percent := _PERCENT_OF.fullmatch(text):
        kg = parse_unit("kg")
        part = kg.of(percent["part"]) if percent["part"] else kg
        return FactorUnit(text, part, kg.of(percent["whole"]), Fraction(1, 100))
    sides = _PER.split(_PER_YEAR.sub("", text))
    if len(sides) != 2:
        raise InputError(
            msg(
                "“{unit}” is not the unit of a factor. Write one unit over another, "
                "as in “g/kg paint” or “kg/person”.",
                unit=text,
            ),
            field="unit",
        )
    return FactorUnit(text, parse_unit(sides[0]), parse_unit(sides[1]))


def parse_material(text: str) -> str:
    material = _materials().get(_OF.sub("", " ".join(_FILLER.sub("", fold(text)).split())))
    if material is None:
        raise InputError(
            msg(
                "A quantity cannot be of “{material}”. Use {materials}.",
                material=text,
                materials=Listing(tuple(dict.fromkeys(_materials().values())), "or"),
            ),
            field="unit",
        )
    return material


def convert(amount: Fraction | int, source: Unit, target: Unit) -> Fraction:
    _require_fit(source, target)
    return amount * source.size / target.size


def multiply(amount: Fraction | int, unit: Unit, *, by: Fraction, per: FactorUnit) -> Fraction:
    """An amount times a factor. The result is in the unit of the factor's numerator."""
    return convert(amount, unit, per.denominator) * by * per.scale


# Tetrachloroethylene, the densest usual solvent, weighs 1.62 kg a litre.
_DENSEST_KG_PER_L = Fraction(17, 10)


def whole_of(unit: FactorUnit) -> Fraction | None:
    """1,000 for g/kg paint. `None` where the one is no part of the other, as in g/m²."""
    part, whole = unit.numerator, unit.denominator
    if part.material not in (None, "solvent", "VOC") or not _holds_solvent(unit):
        return None
    ratio = whole.size / (part.size * unit.scale)
    if part.dimension == whole.dimension and part.dimension in ("mass", "volume"):
        return ratio
    if (part.dimension, whole.dimension) != ("mass", "volume"):
        return None
    return ratio * _DENSEST_KG_PER_L * parse_unit("kg").size / parse_unit("L").size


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


def _require_fit(source: Unit, target: Unit) -> None:
    if not source.fits(target):
        raise InputError(
            msg(
                "A quantity in {given} cannot be used where {needed} is needed. "
                "Check the unit, or add a conversion between the two.",
                given=str(source),
                needed=str(target),
            ),
            field="unit",
        )


def _find_unit(words: list[str]) -> Unit | None:
    """The longest run of words that is a unit. What follows it is the material."""
    for count in range(min(len(words), 3), 0, -1):
        if unit := _units().get(_unit_key(" ".join(words[:count]))):
            return unit.of(" ".join(words[count:])) if words[count:] else unit
    return None


def _unit_key(spelling: str) -> str:
    # Mg is a thousand million mg, so here alone the case counts, and MG is neither.
    first, space, rest = spelling.partition(" ")
    return (first if first.lower() == "mg" else fold(first)) + space + fold(rest)


@cache
def _units() -> dict[str, Unit]:
    return {
        _unit_key(spelling): Unit(
            row["symbol"], row["dimension"], Fraction(row["size"]), row["material"] or None
        )
        for row in read_rows("units.csv")
        for spelling in (row["symbol"], *row["spellings"].split("|"))
    }


@cache
def _materials() -> dict[str, str]:
    return {
        fold(spelling): row["material"]
        for row in read_rows("materials.csv")
        for spelling in (row["material"], *row["spellings"].split("|"))
        if spelling
    }


@cache
def _products() -> frozenset[str]:
    return frozenset(
        row["material"] for row in read_rows("materials.csv") if row["product"] == "yes"
    )


# What a count is called under the line of a factor.
_ONE = {
    "persons": "person",
    "vehicles": "vehicle",
    "cars": "car",
    "trucks": "truck",
    "cabins": "cabin",
    "buses": "bus",
    "pairs": "pair",
    "items": "item",
}


def grams_for_each(symbol: str | None) -> str:
    """The unit of an implied factor, from that of its activity."""
    return f"g/{_ONE.get(symbol or '', symbol)}"
