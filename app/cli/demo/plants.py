"""Plausible solvent flows for each kind of plant, and the worksheets behind them."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from random import Random

from app.cli.demo.data_files import output_level, read_rows, treated_share
from app.domain.balance.balance import Balance
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Product, Shipment, Worksheets
from app.domain.quantities import GRAMS_PER_KG, MassUnit, from_grams
from app.domain.reference.plant_activities import PlantActivity, plant_activities

# Each product's name, its solvent content in %, and its share of the solvent used.
_PRODUCTS = (
    ("Grey epoxy primer", 42, Decimal("0.25")),
    ("Polyurethane topcoat", 55, Decimal("0.35")),
    ("Hardener", 35, Decimal("0.05")),
    ("Thinner", 100, Decimal("0.20")),
    ("Gun cleaner", 100, Decimal("0.15")),
)
# The same for the solvent in waste.
_WASTES = (("Paint sludge", 18, Decimal("0.3")), ("Spent gun cleaner", 80, Decimal("0.7")))


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Trade:
    """A row of trades.csv. Its shares are fractions."""

    activity: PlantActivity
    sites: int
    name: str
    nace: str
    median_input_kg: float
    waste: float
    sold: float
    fugitive: float
    with_oxidiser: float
    follows: tuple[str, ...]


@cache
def trades() -> dict[str, Trade]:
    return {
        row["activity"]: Trade(
            activity=plant_activities()[row["activity"]],
            sites=int(row["sites"]),
            name=row["trade"],
            nace=row["nace"],
            median_input_kg=1_000 * float(row["median_input_t"]),
            waste=float(row["waste_pct"]) / 100,
            sold=float(row["sold_pct"]) / 100,
            fugitive=float(row["fugitive_pct"]) / 100,
            with_oxidiser=float(row["oxidiser_pct"]) / 100,
            follows=tuple(row["follows"].split()),
        )
        for row in read_rows("trades.csv")
    }


def invent_balances(
    trade: Trade, chance: Random, *, years: int, size: float = 1, measures_stack: bool = False
) -> list[Balance]:
    """One activity of one plant, earliest year first. Its habits hold, and its figures drift."""
    input_kg = size * trade.median_input_kg * chance.lognormvariate(0, 0.55)
    growth = chance.gauss(-0.015, 0.025)
    waste, fugitive = (share * chance.uniform(0.6, 1.2) for share in (trade.waste, trade.fugitive))
    destroyed = chance.uniform(0.92, 0.985) if chance.random() < trade.with_oxidiser else 0
    measures_stack = measures_stack or destroyed > 0 or chance.random() < 0.65
    regenerated = chance.uniform(0.2, 0.5) if chance.random() < 0.25 else 0
    reused = chance.uniform(0.05, 0.3) if chance.random() < 0.2 else 0

    balances = []
    for years_ago in reversed(range(years)):
        input_kg *= 1 + growth + chance.uniform(-0.09, 0.09)
        used_kg = input_kg * output_level(trade.follows, years_ago)
        burnt = destroyed * treated_share(trade.follows, years_ago)
        collected, escaped = (share * chance.uniform(0.94, 1.06) for share in (waste, fugitive))
        captured = 1 - collected - escaped - trade.sold
        shares = {
            Flow.I1: 1,
            Flow.I2: reused,
            Flow.O1: captured * (1 - burnt) if measures_stack else 0,
            Flow.O5: captured * burnt,
            Flow.O6: collected * (1 - regenerated),
            Flow.O7: trade.sold,
            Flow.O8: collected * regenerated,
        }
        flows_g = {
            flow: round(share * used_kg) * GRAMS_PER_KG for flow, share in shares.items() if share
        }
        balances.append(
            Balance(
                snap=trade.activity.snap,
                ied_activity=trade.activity.ied_activity,
                ied_variant=trade.activity.ied_variant,
                existing=True,
                flows_g=flows_g,
            )
        )
    return balances


def invent_worksheets(balance: Balance) -> Worksheets:
    """They work out to the balance's I1 and O6, give or take their rounding."""

    def weight_kg(flow: Flow, solvent_pct: int, share: Decimal) -> Decimal:
        solvent_kg = from_grams(balance.flows_g[flow], MassUnit.KG) * share
        return Decimal(round(solvent_kg * 100 / solvent_pct))

    products = []
    for name, solvent_pct, share in _PRODUCTS:
        used_kg = weight_kg(Flow.I1, solvent_pct, share)
        opening_kg, closing_kg = used_kg // 12, used_kg // 10
        products.append(
            Product(
                name=name,
                unit="kg",
                purchased=used_kg - opening_kg + closing_kg,
                opening_stock=opening_kg,
                closing_stock=closing_kg,
                solvent_pct=Decimal(solvent_pct),
            )
        )
    shipments = tuple(
        Shipment(
            name=name,
            flow="O6",
            amount=weight_kg(Flow.O6, solvent_pct, share),
            unit="kg",
            solvent_pct=Decimal(solvent_pct),
        )
        for name, solvent_pct, share in _WASTES
    )
    return Worksheets(products=tuple(products), shipments=shipments)
