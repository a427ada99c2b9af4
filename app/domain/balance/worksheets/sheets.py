"""Each worksheet's columns as data, so that one page and one file reader serve them all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Any, TypeAlias

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import (
    Abatement,
    MixPart,
    Product,
    Row,
    Shipment,
    Stack,
    Substance,
    Worksheets,
    same_name,
)
from app.domain.messages import Message, Number, msg
from app.domain.reference.loader import read_toml

Value: TypeAlias = str | Decimal | None

_ROW_TYPES: dict[str, type[Row]] = {
    "products": Product,
    "stacks": Stack,
    "abatement": Abatement,
    "mix": MixPart,
    "shipments": Shipment,
    "substances": Substance,
}
# Far above any plant's figure. It keeps every product of cells within a float's range.
_LARGEST = 10**11
MOST_ROWS = 10_000
TOO_MANY_ROWS = msg("A worksheet holds at most {limit} rows. Group some.", limit=Number(MOST_ROWS))


class ColumnKind(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    CHOICE = "choice"


@dataclass(frozen=True, slots=True)
class ColumnChoice:
    value: str
    label: Message
    spellings: tuple[str, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class SheetColumn:
    name: str
    label: Message
    help: Message
    kind: ColumnKind
    unit: Message | None
    choices: tuple[ColumnChoice, ...]
    required: bool
    """In every row. Other columns may be needed too, depending on what a row holds."""
    positive: bool
    """Zero is impossible, as for a density. No number may be negative."""
    maximum: int
    carries_over: bool
    shared_by_runs: bool
    """One row of a name may give it for all of them."""
    names_from: tuple[str, ...]
    """The sheets whose rows it names. A page offers them as a list."""
    spellings: tuple[str, ...]
    unit_spellings: tuple[str, ...]

    def names(self, worksheets: Worksheets) -> list[str]:
        rows = (row for name in self.names_from for row in sheets()[name].rows(worksheets))
        return list({same_name(row.name): row.name for row in rows if row.name}.values())

    @property
    def heading(self) -> Message:
        if self.unit is None:
            return self.label
        return msg("{label} ({unit})", label=self.label, unit=self.unit)


@dataclass(frozen=True, slots=True, kw_only=True)
class SheetDefinition:
    name: str
    label: Message
    help: Message
    flows: tuple[Flow, ...]
    columns: tuple[SheetColumn, ...]

    def column(self, name: str) -> SheetColumn:
        return next(column for column in self.columns if column.name == name)

    def rows(self, worksheets: Worksheets) -> tuple[Row, ...]:
        rows: tuple[Row, ...] = getattr(worksheets, self.name)
        return rows

    def with_rows(self, worksheets: Worksheets, rows: Iterable[Row]) -> Worksheets:
        changes: dict[str, Any] = {self.name: tuple(rows)}
        return replace(worksheets, **changes)

    def row(self, values: Mapping[str, Value]) -> Row:
        """From cells by column: a `Decimal`, a text or a choice's value. `None` or "" is blank."""
        filled: dict[str, Any] = {k: v for k, v in values.items() if v is not None and v != ""}
        return _ROW_TYPES[self.name](**filled)

    def changed(self, row: Row, cells: Mapping[str, Value]) -> Row:
        new = self.row(self.values(row) | dict(cells))
        if isinstance(row, Product | Shipment) and isinstance(new, Product | Shipment):
            traced = row.trace.columns if row.trace else ()
            if all(getattr(row, name) == getattr(new, name) for name in traced):
                return replace(new, trace=row.trace)
        return new

    def values(self, row: Row) -> dict[str, Value]:
        return {column.name: getattr(row, column.name) for column in self.columns}

    def is_blank(self, row: Row) -> bool:
        return not row.name and row == self.row({})


@cache
def sheets() -> dict[str, SheetDefinition]:
    """By the name of the field of `Worksheets`, in the order to show them."""
    data = read_toml("worksheets.toml")
    return {
        name: SheetDefinition(
            name=name,
            label=msg(data[name]["label_text"]),
            help=msg(data[name]["help_text"]),
            flows=tuple(map(Flow, data[name]["flows"])),
            columns=tuple(
                _column(column, data["shared"].get(column, {}) | entry)
                for column, entry in data[name]["columns"].items()
            ),
        )
        for name in _ROW_TYPES
    }


def _column(name: str, entry: dict[str, Any]) -> SheetColumn:
    return SheetColumn(
        name=name,
        label=msg(entry["label_text"]),
        help=msg(entry["help_text"]),
        kind=ColumnKind(entry.get("kind", ColumnKind.NUMBER)),
        unit=msg(entry["unit_text"]) if "unit_text" in entry else None,
        choices=tuple(
            ColumnChoice(choice["value"], msg(choice["label_text"]), tuple(choice["spellings"]))
            for choice in entry.get("choices", ())
        ),
        required=entry.get("required", False),
        positive=entry.get("positive", False),
        maximum=entry.get("maximum", _LARGEST),
        carries_over=entry.get("carries_over", False),
        shared_by_runs=entry.get("shared_by_runs", False),
        names_from=tuple(entry.get("names_from", ())),
        spellings=tuple(entry.get("spellings", ())),
        unit_spellings=tuple(entry.get("unit_spellings", ())),
    )
