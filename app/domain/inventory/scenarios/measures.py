"""EGTEI's reference installations for wood coating, and the measures open to each."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.loader import read_rows

CLEANING_SOLVENT = "cleaning_solvent"
# Section 1: 25 countries emitted 202.1 kt in 2000, and coated 2,118 million m².
EU25_FACTOR_G_PER_M2 = Decimal(202_100) / 2_118
# The unabated 345.6 g is a fifth more than the 288 g in section 2's 360 g of coating. With that
# fifth as cleaning solvent, the prices of Table 4.2 give the variable costs of Table 5.1.
_CLEANER_PER_SOLVENT = Decimal("0.2")


@dataclass(frozen=True, slots=True, kw_only=True)
class CoatingProduct:
    name: Message
    solvent_pct: Decimal
    eur_per_kg: Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class ReferenceInstallation:
    code: str
    name: Message
    area_m2: int
    """Coated in a year."""
    solids_g_per_m2: int

    @property
    def solvent_input_t(self) -> Decimal:
        """In a year, with no abatement."""
        return self.area_m2 * unabated().factor_g_per_m2 / GRAMS_PER_TONNE


@dataclass(frozen=True, slots=True, kw_only=True)
class CoatingMeasure:
    """A coating and a way to apply it (primary), with or without an oxidiser (secondary)."""

    key: str
    name: Message
    coating: str
    primary: str
    secondary: str
    factor_g_per_m2: Decimal
    applicability_pct: Decimal
    """The largest share of the coated area that it suits."""

    @property
    def abated_g_per_m2(self) -> Decimal:
        return unabated().factor_g_per_m2 - self.factor_g_per_m2

    @property
    def efficiency_pct(self) -> Decimal:
        return 100 * self.abated_g_per_m2 / unabated().factor_g_per_m2

    @property
    def solvent_g_per_m2(self) -> Decimal:
        """The solvent used, all of which is emitted where there is no oxidiser."""
        same_coating = (each for each in measures().values() if each.primary == self.primary)
        return max(each.factor_g_per_m2 for each in same_coating)

    @property
    def cleaner_g_per_m2(self) -> Decimal:
        return self.solvent_g_per_m2 * _CLEANER_PER_SOLVENT / (1 + _CLEANER_PER_SOLVENT)

    @property
    def paint_g_per_m2(self) -> Decimal:
        in_paint_g = self.solvent_g_per_m2 - self.cleaner_g_per_m2
        return 100 * in_paint_g / products()[self.coating].solvent_pct


@dataclass(frozen=True, slots=True, kw_only=True)
class Option:
    """A measure on an installation. A cost below zero is a saving."""

    installation: ReferenceInstallation
    measure: CoatingMeasure
    investment_keur: Decimal
    variable_cost_keur: Decimal
    fixed_cost_keur: Decimal
    cost_keur_per_million_m2: Decimal

    @property
    def cost_keur_per_t_abated(self) -> Decimal | None:
        # A gram on each square metre is a tonne on a million.
        abated_t = self.measure.abated_g_per_m2
        return self.cost_keur_per_million_m2 / abated_t if abated_t else None


@cache
def installations() -> dict[str, ReferenceInstallation]:
    return {
        row["code"]: ReferenceInstallation(
            code=row["code"],
            name=msg(row["name_text"]),
            area_m2=int(row["area_m2"]),
            solids_g_per_m2=int(row["solids_g_per_m2"]),
        )
        for row in read_rows("wood_coating_installations.csv")
    }


@cache
def measures() -> dict[str, CoatingMeasure]:
    return {
        row["key"]: CoatingMeasure(
            key=row["key"],
            name=msg(row["name_text"]),
            coating=row["coating"],
            primary=row["primary"],
            secondary=row["secondary"],
            factor_g_per_m2=Decimal(row["factor_g_per_m2"]),
            applicability_pct=Decimal(row["applicability_pct"]),
        )
        for row in read_rows("wood_coating_measures.csv")
    }


@cache
def products() -> dict[str, CoatingProduct]:
    return {
        row["product"]: CoatingProduct(
            name=msg(row["name_text"]),
            solvent_pct=Decimal(row["solvent_pct"]),
            eur_per_kg=Decimal(row["eur_per_kg"]),
        )
        for row in read_rows("wood_coating_prices.csv")
    }


def default_prices() -> dict[str, Decimal]:
    return {key: product.eur_per_kg for key, product in products().items()}


def unabated() -> CoatingMeasure:
    return next(iter(measures().values()))


@cache
def options() -> dict[tuple[str, str], Option]:
    """By the installation's code and the measure's key. Not every pair exists."""
    return {
        (row["installation"], row["measure"]): Option(
            installation=installations()[row["installation"]],
            measure=measures()[row["measure"]],
            investment_keur=Decimal(row["investment_keur"]),
            variable_cost_keur=Decimal(row["variable_cost_keur"]),
            fixed_cost_keur=Decimal(row["fixed_cost_keur"]),
            cost_keur_per_million_m2=Decimal(row["cost_keur_per_million_m2"]),
        )
        for row in read_rows("wood_coating_costs.csv")
    }
