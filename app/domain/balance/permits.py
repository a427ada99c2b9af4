"""The limits of an installation's own permit, which replace the Directive's."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class PermitLimits:
    reference: str
    fugitive_pct: Decimal | None = None
    total: Decimal | None = None
    total_unit: str | None = None
    reduction_target_g: int | None = None
    waste_gas_mg_c_nm3: Decimal | None = None
