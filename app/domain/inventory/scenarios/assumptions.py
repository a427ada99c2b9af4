"""What an agency puts in place of the synopsis sheet's costs and of a scenario's areas."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.phrases import require_known
from app.domain.inventory.scenarios.measures import default_prices
from app.domain.messages import Listing, Number, msg

_LONGEST_YEARS = 100
_DEAREST_EUR_PER_KG = 1_000
_MOST_PAINT_T = 10**7
_FASTEST_GROWTH_PCT = 50


@dataclass(frozen=True, slots=True, kw_only=True)
class Costing:
    """The defaults are those that the sheet's unit costs imply."""

    interest_pct: Decimal = Decimal(4)
    lifetime_years: int = 10
    prices_eur_per_kg: dict[str, Decimal] = field(default_factory=dict)
    """Those that differ from the sheet's."""

    @property
    def annuity(self) -> Decimal:
        """The share of an investment that is paid each year."""
        rate = self.interest_pct / 100
        paid_off = 1 - (1 + rate) ** -self.lifetime_years
        return rate / paid_off if paid_off else Decimal(1) / self.lifetime_years


@dataclass(frozen=True, slots=True, kw_only=True)
class Sizing:
    base_year: int
    paint_t: Decimal | None = None
    """The wood coatings used in the base year."""
    added_value: dict[int, Decimal] = field(default_factory=dict)
    """The wood industry's, by year, at constant prices and in any one unit."""

    @property
    def growth_pct(self) -> Decimal | None:
        """A year, along the least-squares line through the logarithms."""
        if not self.added_value:
            return None
        middle = Decimal(sum(self.added_value)) / len(self.added_value)
        rise = sum(((y - middle) * value.ln() for y, value in self.added_value.items()), Decimal(0))
        return 100 * ((rise / sum((year - middle) ** 2 for year in self.added_value)).exp() - 1)


def own_costing(
    interest_pct: Decimal | None, lifetime_years: int | None, prices: Mapping[str, Decimal | None]
) -> Costing | None:
    """What is not given stays the sheet's. With nothing given, so do its printed unit costs."""
    own_prices = {key: price for key, price in prices.items() if price is not None}
    if interest_pct is None and lifetime_years is None and not own_prices:
        return None
    sheet = Costing()
    return Costing(
        interest_pct=sheet.interest_pct if interest_pct is None else interest_pct,
        lifetime_years=sheet.lifetime_years if lifetime_years is None else lifetime_years,
        prices_eur_per_kg=own_prices,
    )


def check_costing(costing: Costing) -> None:
    if not is_between(costing.interest_pct, 0, 100):
        raise InputError(msg("Give the interest rate in %, from 0 to 100."), field="interest_pct")
    if not 1 <= costing.lifetime_years <= _LONGEST_YEARS:
        text = msg("Give the lifetime in years, from 1 to 100.")
        raise InputError(text, field="lifetime_years")
    for product, price in costing.prices_eur_per_kg.items():
        require_known(product, default_prices())
        if not is_between(price, 0, _DEAREST_EUR_PER_KG):
            raise InputError(msg("Give the price in € for a kg, from 0 to 1,000."), field=product)


def check_sizing(sizing: Sizing, years: list[int]) -> None:
    if sizing.base_year not in years:
        text = msg(
            "The base year of the assumptions must be one of the scenario's: {years}.",
            years=Listing(tuple(years), "or"),
        )
        raise InputError(text, field="base_year")
    paint_t = sizing.paint_t
    if paint_t is not None and not (is_between(paint_t, 0, _MOST_PAINT_T) and paint_t):
        text = msg(
            "Give the paint in tonnes, above 0 and up to {most}.", most=Number(_MOST_PAINT_T)
        )
        raise InputError(text, field="paint_t")
    values = sizing.added_value.values()
    if len(values) == 1 or not all(value.is_finite() and value > 0 for value in values):
        text = msg("Give the added value of two years or more, each above 0.")
        raise InputError(text, field="added_value")
    if abs(sizing.growth_pct or Decimal(0)) > _FASTEST_GROWTH_PCT:
        text = msg("The added value changes by over 50 % a year. Give every year in the same unit.")
        raise InputError(text, field="added_value")


def is_between(value: Decimal, least: int, most: int) -> bool:
    return value.is_finite() and least <= value <= most
