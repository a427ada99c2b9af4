"""The demo's national statistics and its plan."""

from collections.abc import Iterator
from decimal import Decimal

from app.cli.demo.country import Country
from app.cli.demo.data_files import output_level, read_rows, read_text
from app.domain.balance.flows import Flow
from app.domain.inventory.statistics import POPULATION, Statistic
from app.domain.quantities import MassUnit
from app.records.database import Transaction
from app.records.inventories.plans import add_plan, use_plan
from app.records.inventories.statistics import save_statistics
from app.records.roles import Actor

_SOURCE = "Synthetic: invented for the demonstration"
# A national figure is this many times the I1 of the sites with these SNAP codes.
_ABOVE_SITES = {
    "industrial_paint_solvent": (1.45, {"060101", "060105", "060107", "060108"}),
    "paint_manufacture_solvent": (1.6, {"060307", "060308", "060309"}),
    "degreasing_solvent": (1.75, {"060201"}),
}


def set_up_inventory(db: Transaction, agency: Actor | None, country: Country) -> None:
    save_statistics(db, agency, statistics_of(country))
    plan = add_plan(db, agency, name="Synthetic country", text=read_text("plan.toml"))
    use_plan(db, agency, plan.key)


def statistics_of(country: Country) -> Iterator[Statistic]:
    people = sum(area.population or 0 for area in country.districts)
    rows = read_rows("statistics.csv")
    for year in country.years:
        years_ago = country.years[-1] - year
        yield _statistic(year, POPULATION, people * 0.997**years_ago, "persons", margin_pct=1)
        balances = [each for site in country.sites for each in site.balances.get(year, ())]
        for series, (times, snaps) in _ABOVE_SITES.items():
            input_g = sum(each.flows_g[Flow.I1] for each in balances if each.snap in snaps)
            input_t = times * input_g / MassUnit.TONNE.grams
            yield _statistic(year, series, input_t, "t", margin_pct=10)
        for row in rows:
            value = float(row["value"]) / (1 + float(row["yearly_pct"]) / 100) ** years_ago
            value *= people / 1_000_000 if row["scales"] == "yes" else 1
            value *= output_level(row["follows"].split(), years_ago)
            margin_pct = int(row["uncertainty_pct"])
            yield _statistic(year, row["series"], value, row["unit"], margin_pct=margin_pct)


def _statistic(year: int, series: str, value: float, unit: str, *, margin_pct: int) -> Statistic:
    return Statistic(
        year=year,
        series=series,
        value=Decimal(f"{value:.{0 if value > 100 else 1}f}"),
        unit=unit,
        source=_SOURCE,
        uncertainty_pct=Decimal(margin_pct),
    )
