"""The units of a plant's production, and of the total limits that are set against it."""

from decimal import Decimal
from fractions import Fraction

from app.domain.messages import Labelled, msg
from app.domain.reference.names import name_key


class ProductionUnit(Labelled):
    KG = "kg", msg("kilograms")
    TONNE = "t", msg("tonnes")
    M2 = "m2", msg("square metres")
    M3 = "m3", msg("cubic metres")
    PAIR = "pair", msg("pairs")
    VEHICLE = "vehicle", msg("vehicles")


class LimitUnit(Labelled):
    """What a limit is counted in. The first two are those of the other routes."""

    PERCENT = "%", msg("%")
    KG = "kg", msg("kg")
    PERCENT_OF_INPUT = "% of input", msg("% of input")
    G_PER_KG = "g/kg", msg("g/kg")
    KG_PER_TONNE = "kg/t", msg("kg/t")
    G_PER_M2 = "g/m2", msg("g/m²")
    KG_PER_M3 = "kg/m3", msg("kg/m³")
    G_PER_PAIR = "g/pair", msg("g/pair")
    KG_PER_VEHICLE = "kg/vehicle", msg("kg/vehicle")
    KG_PER_KG_SOLIDS = "kg/kg solids", msg("kg/kg of solids")
    KG_PER_KG_INK = "kg/kg ink", msg("kg/kg of ink")

    @property
    def production_units(self) -> tuple[ProductionUnit, ...]:
        return tuple(_ALLOWED_G.get(self, ()))


# The grams that a limit of 1 allows for one unit of production.
_ALLOWED_G = {
    LimitUnit.G_PER_KG: {ProductionUnit.KG: 1, ProductionUnit.TONNE: 1_000},
    LimitUnit.KG_PER_TONNE: {ProductionUnit.TONNE: 1_000, ProductionUnit.KG: 1},
    LimitUnit.G_PER_M2: {ProductionUnit.M2: 1},
    LimitUnit.KG_PER_M3: {ProductionUnit.M3: 1_000},
    LimitUnit.G_PER_PAIR: {ProductionUnit.PAIR: 1},
    LimitUnit.KG_PER_VEHICLE: {ProductionUnit.VEHICLE: 1_000},
    LimitUnit.KG_PER_KG_INK: {ProductionUnit.KG: 1_000, ProductionUnit.TONNE: 1_000_000},
}
TOTAL_LIMIT_UNITS = (LimitUnit.PERCENT_OF_INPUT, *_ALLOWED_G, LimitUnit.KG_PER_KG_SOLIDS)

# "ton" is left out: it may be 907, 1,000 or 1,016 kg.
_SPELLINGS = {
    ProductionUnit.KG: "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes",
    ProductionUnit.TONNE: "t tonne tonnes metricton metrictons",
    ProductionUnit.M2: "m2 sqm squaremetre squaremetres squaremeter squaremeters metrescarres",
    ProductionUnit.M3: "m3 cubicmetre cubicmetres cubicmeter cubicmeters metrescubes",
    ProductionUnit.PAIR: "pair pairs paire paires",
    ProductionUnit.VEHICLE: "vehicle vehicles vehicule vehicules car cars body bodies caisses",
}
_PRODUCTION_UNITS = {name: unit for unit, names in _SPELLINGS.items() for name in names.split()}
_TOTAL_UNITS = {name_key(unit): unit for unit in TOTAL_LIMIT_UNITS} | {
    "%": LimitUnit.PERCENT_OF_INPUT
}


def read_production_unit(name: str | None) -> ProductionUnit | None:
    unit, _, period = name_key(name or "").partition("/")
    yearly = period in ("", "a", "an", "y", "yr", "year")
    return _PRODUCTION_UNITS.get(unit) if yearly else None


def read_total_unit(name: str | None) -> LimitUnit | None:
    return _TOTAL_UNITS.get(name_key(name or ""))


def allowed_g(production: Decimal, *, unit: ProductionUnit, limit_unit: LimitUnit) -> Fraction:
    """What a limit of 1 allows. `unit` is one of the limit's `production_units`."""
    return Fraction(production) * _ALLOWED_G[limit_unit][unit]
