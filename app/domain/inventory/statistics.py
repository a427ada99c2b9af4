"""National statistics: one figure for a series and a year, with its unit and source."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class Statistic:
    year: int
    series: str
    value: Decimal
    unit: str
    source: str = ""
    uncertainty_pct: Decimal | None = None
    """Half the width of the 95 % interval, as a share of the value."""
