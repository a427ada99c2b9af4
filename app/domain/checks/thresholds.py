"""The settings of the checks. The agency may change them for a campaign."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class Thresholds:
    closure_warning_pct: Decimal = Decimal(1)
    closure_error_pct: Decimal = Decimal(10)
