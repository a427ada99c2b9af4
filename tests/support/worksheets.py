"""Short ways to write worksheets in tests."""

from decimal import Decimal

from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets


def worksheets(**rows_by_sheet):
    """Rows as dicts with plain numbers: `worksheets(stacks=[{"name": "A", "hours": 10}])`."""

    def exact(cells):
        return {k: Decimal(str(v)) if isinstance(v, int | float) else v for k, v in cells.items()}

    return Worksheets(
        **{
            name: tuple(sheets()[name].row(exact(cells)) for cells in rows)
            for name, rows in rows_by_sheet.items()
        }
    )


PAINT = {"name": "Paint", "unit": "kg", "purchased": 60_000, "solvent_pct": 50}
STOCKED_PAINT = PAINT | {"opening_stock": 5_000, "closing_stock": 4_000, "returned": 1_000}
THINNER = {"name": "Thinner", "unit": "L", "purchased": 10_000, "solvent_g_l": 870}
PRIMER = {"name": "Primer", "unit": "L", "purchased": 5_000, "density_kg_l": 1.3, "solvent_pct": 40}
GAS = {"reading": "solvent", "flow_nm3_h": 10_000, "hours": 2_000}
STACK = {"name": "Chimney", "concentration_mg_nm3": 20} | GAS
OXIDISER = {"name": "Oxidiser", "inlet_mg_nm3": 1_020, "outlet_mg_nm3": 20} | GAS
SLUDGE = {"name": "Sludge", "flow": "O6", "amount": 8, "unit": "t", "solvent_pct": 25}
SPENT = {"name": "Spent thinner", "flow": "O8", "amount": 3_000, "unit": "kg", "solvent_pct": 90}
TOLUENE = {"name": "toluene", "share_pct": 100}
PERC = {"name": "Perc", "cas": "127-18-4", "statements": "H351", "used_kg": 900}

PLANT = worksheets(
    products=[STOCKED_PAINT, THINNER, PRIMER],
    stacks=[STACK],
    abatement=[OXIDISER | {"bypass_hours": 50}],
    mix=[TOLUENE],
    shipments=[SLUDGE, SPENT],
    substances=[PERC],
)
