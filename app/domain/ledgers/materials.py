"""What a site knows about each product that it buys, and each waste that it sends away."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Any, Literal

from app.domain.balance.worksheets.content import disagreement
from app.domain.balance.worksheets.sheets import SheetDefinition, sheets
from app.domain.balance.worksheets.working import figure
from app.domain.ledgers.units import PackSize
from app.domain.messages import Day, Message, Param, Percent, msg
from app.domain.reference.loader import read_rows

CONTENT_FIELDS = ("solvent_pct", "solvent_g_l", "typical")
SHEET_FIELDS = (
    *CONTENT_FIELDS,
    *("holds_solvent", "density_kg_l", "solids_pct", "composition", "statements", "sheet_date"),
)
"""What a data sheet says. The other fields are the site's own."""


@dataclass(frozen=True, slots=True)
class TypicalContent:
    """A published content that may stand in for a waste's own. It is an estimate."""

    id: str
    label: Message
    solvent_pct: Decimal
    citation: Message

    @property
    def option(self) -> Message:
        return msg("{label} ({unit})", label=self.label, unit=Percent(float(self.solvent_pct), 0))


@cache
def typical_contents() -> dict[str, TypicalContent]:
    return {
        row["id"]: TypicalContent(
            row["id"],
            msg(row["label_text"]),
            Decimal(row["solvent_pct"]),
            msg(row["citation_text"]),
        )
        for row in read_rows("typical_waste_contents.csv")
    }


class Stream(StrEnum):
    """The two halves of a site's list. Each fills one worksheet."""

    PRODUCTS = "products"
    WASTE = "waste"

    @property
    def sheet(self) -> SheetDefinition:
        return sheets()["products" if self is Stream.PRODUCTS else "shipments"]


@dataclass(frozen=True, slots=True)
class Span:
    """A figure, or the range that a data sheet gives for it."""

    low: Decimal
    high: Decimal

    @classmethod
    def at(cls, value: Decimal | None) -> "Span | None":
        return None if value is None else cls(value, value)


@dataclass(frozen=True, slots=True, kw_only=True)
class Pack:
    size: PackSize
    unit: str = ""
    """What the ledger calls it. Blank until a ledger has used it."""
    code: str = ""
    """The code that is sold in it, where the product has several."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Component:
    name: str
    pct: Span
    statements: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Material:
    name: str
    codes: tuple[str, ...] = ()
    spellings: tuple[str, ...] = ()
    supplier: str = ""
    holds_solvent: bool = True
    solvent_pct: Span | None = None
    solvent_g_l: Span | None = None
    density_kg_l: Decimal | None = None
    solids_pct: Span | None = None
    packs: tuple[Pack, ...] = ()
    composition: tuple[Component, ...] = ()
    """Its solvents, each as a share of the product's mass."""
    statements: str = ""
    sheet_date: date | None = None
    flow: Literal["O6", "O8"] | None = None
    """Of a waste."""
    typical: str = ""
    """The id of the typical content that stands in for a waste's own."""
    shares_pct: dict[str, Decimal] = field(default_factory=dict)
    """How it was last split between the site's activities."""

    @property
    def has_content(self) -> bool:
        return self.solvent_pct is not None or self.solvent_g_l is not None

    @property
    def content(self) -> Param | None:
        if not self.holds_solvent:
            return msg("No solvent")
        by_mass = _shown(self.solvent_pct, "%") if self.solvent_pct else None
        by_volume = _shown(self.solvent_g_l, "g/L") if self.solvent_g_l else None
        if by_mass and by_volume:
            return msg("{by_mass} and {by_volume}", by_mass=by_mass, by_volume=by_volume)
        return by_mass or by_volume

    @property
    def disagreement(self) -> Message | None:
        by_mass, by_volume = self.solvent_pct, self.solvent_g_l
        if by_mass is None or by_volume is None:
            return None
        return disagreement(by_mass.high, by_volume.high, self.density_kg_l)

    @property
    def source(self) -> Message:
        if typical := typical_contents().get(self.typical):
            return msg(
                "An estimate, from the typical content of “{waste}”: {citation}",
                waste=typical.label,
                citation=typical.citation,
            )
        content = self.content or ""
        if self.sheet_date is None:
            return msg("Solvent content: {content}", content=content)
        return msg(
            "Solvent content: {content}, from the data sheet of {day}",
            content=content,
            day=Day(self.sheet_date),
        )

    def with_facts_of(self, other: "Material") -> "Material":
        facts: dict[str, Any] = {name: getattr(other, name) for name in SHEET_FIELDS}
        return replace(self, **facts)

    def known_as(self, *, codes: tuple[str, ...] = (), names: tuple[str, ...] = ()) -> "Material":
        others = (*self.spellings, *(name for name in names if name and name != self.name))
        return replace(
            self,
            codes=tuple(dict.fromkeys(filter(None, (*self.codes, *codes)))),
            spellings=tuple(dict.fromkeys(others)),
        )

    def updated_by(self, new: "Material") -> "Material":
        """What `new` leaves blank stays, but a new content replaces the old in either unit."""
        names = (*SHEET_FIELDS, "supplier", "flow")
        given: dict[str, Any] = {name: value for name in names if (value := getattr(new, name))}
        given["holds_solvent"] = new.holds_solvent and (self.holds_solvent or new.has_content)
        if new.has_content:
            given |= {name: getattr(new, name) for name in CONTENT_FIELDS}
            if new.content != self.content:
                given["sheet_date"] = new.sheet_date
        # A size that is listed again keeps the name that a ledger gave it.
        kept = [x for x in self.packs if not new.packs or x.size in {p.size for p in new.packs}]
        packs = (*kept, *(x for x in new.packs if x.unit or x.size not in {p.size for p in kept}))
        merged = replace(self, packs=tuple(dict.fromkeys(packs)), **given)
        return merged.known_as(codes=new.codes, names=(new.name, *new.spellings))


def _shown(span: Span, unit: str) -> Param:
    if span.low != span.high:
        return msg(
            "{low} to {high} {unit}", low=figure(span.low), high=figure(span.high), unit=unit
        )
    if unit == "%":
        return Percent(float(span.high), 6)
    return msg("{amount} {unit}", amount=figure(span.high), unit=unit)
