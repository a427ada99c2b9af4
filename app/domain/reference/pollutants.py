"""The pollutants that a factor can be for, and how Annex I reports each."""

from dataclasses import dataclass
from functools import cache

from app.domain.inventory.units import Unit, parse_unit
from app.domain.reference.loader import read_rows

NMVOC = "NMVOC"


@dataclass(frozen=True, slots=True)
class Pollutant:
    name: str
    annex_header: str | None
    unit: Unit


@cache
def pollutants() -> dict[str, Pollutant]:
    """In the order of the Annex I columns."""
    return {
        row["pollutant"]: Pollutant(
            row["pollutant"], row["annex_header"] or None, parse_unit(row["unit"])
        )
        for row in read_rows("pollutants.csv")
    }
