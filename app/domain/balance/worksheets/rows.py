"""What the worksheets hold. Any cell may be blank, since a draft is saved as it is typed."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, TypeAlias

from app.domain.messages import Message

AmountUnit: TypeAlias = Literal["kg", "t", "L"]
Measure: TypeAlias = Literal["kg", "L"]
Reading: TypeAlias = Literal["carbon", "solvent"]
Process: TypeAlias = Literal["application", "drying", "both", "reuse", "concentrator"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Trace:
    """Ties a row to the lines of the plant's records that it was added up from."""

    places: tuple[tuple[int, int, str], ...]
    """Each is a file's id, the place of an item in it, and the role that the item had."""
    columns: tuple[str, ...]
    """The cells that the records gave. The tie ends when one of them is changed."""
    steps: tuple[Message, ...] = field(hash=False)
    former_name: str = ""
    """What last year's sheet called it, where that is another name."""
    is_outdated: bool = False
    """The files or the list have changed since, and would give other rows."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    name: str = ""
    unit: AmountUnit | None = None
    purchased: Decimal | None = None
    opening_stock: Decimal | None = None
    closing_stock: Decimal | None = None
    returned: Decimal | None = None
    solvent_pct: Decimal | None = None
    solvent_g_l: Decimal | None = None
    density_kg_l: Decimal | None = None
    # Kept out of `repr`, on which the stored reasons for a repeated row rest.
    solids_pct: Decimal | None = field(default=None, repr=False)
    share_pct: Decimal | None = field(default=None, repr=False)
    trace: Trace | None = field(default=None, repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Stack:
    name: str = ""
    concentration_mg_nm3: Decimal | None = None
    reading: Reading | None = None
    flow_nm3_h: Decimal | None = None
    hours: Decimal | None = None
    run: str = ""
    serves: Process | None = None
    bound: Literal["below"] | None = field(default=None, repr=False)
    """The concentration is only the laboratory's limit, which the result was below."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Abatement:
    name: str = ""
    inlet_mg_nm3: Decimal | None = None
    outlet_mg_nm3: Decimal | None = None
    reading: Reading | None = None
    flow_nm3_h: Decimal | None = None
    hours: Decimal | None = None
    efficiency_pct: Decimal | None = None
    stack: str = ""
    bypass_hours: Decimal | None = None
    share_pct: Decimal | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class MixPart:
    name: str = ""
    share_pct: Decimal | None = None
    formula: str = ""
    response: Decimal | None = None
    source: str = ""
    cas: str = ""
    carbon_fraction: Decimal | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Shipment:
    name: str = ""
    flow: Literal["O6", "O7", "O8"] | None = None
    amount: Decimal | None = None
    unit: AmountUnit | None = None
    solvent_pct: Decimal | None = None
    solvent_g_l: Decimal | None = None
    density_kg_l: Decimal | None = None
    basis: Literal["analysis", "estimate"] | None = None
    share_pct: Decimal | None = None
    trace: Trace | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Substance:
    name: str = ""
    cas: str = ""
    statements: str = ""
    used_kg: Decimal | None = None
    emitted_kg: Decimal | None = None
    mass_flow_g_h: Decimal | None = None
    concentration_mg_nm3: Decimal | None = None


Row: TypeAlias = Product | Stack | Abatement | MixPart | Shipment | Substance


@dataclass(frozen=True, slots=True, kw_only=True)
class Worksheets:
    """Those of one balance. A flow is worked out when its sheet has a row, and typed otherwise."""

    products: tuple[Product, ...] = ()
    stacks: tuple[Stack, ...] = ()
    abatement: tuple[Abatement, ...] = ()
    mix: tuple[MixPart, ...] = ()
    shipments: tuple[Shipment, ...] = ()
    substances: tuple[Substance, ...] = ()

    @property
    def gas_sources(self) -> set[str]:
        """The stacks and the equipment, by `same_name`."""
        rows: tuple[Stack | Abatement, ...] = (*self.stacks, *self.abatement)
        return {same_name(row.name) for row in rows}


def same_name(name: str) -> str:
    """What two rows have in common when they name the same thing."""
    return " ".join(name.casefold().split())
