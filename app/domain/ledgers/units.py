"""The units that ledgers count in: measures, and packs whose size the product list gives."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from app.domain.balance.worksheets.rows import Measure
from app.domain.reference.loader import read_toml
from app.domain.reference.names import name_key

MEASURES: tuple[Measure, ...] = ("kg", "L")
_SIZE_IN_NAME = re.compile(
    r"(?i)(?<![\w.,/×*])(?<![0-9][x×*] )(?<![0-9] [x×*] )"
    r"([0-9]{1,4}(?:[.,][0-9]{1,2})?) ?(kg|ml|l|lt|ltr|litres?|liters?)(?![\w/]| ?[x×*] ?[0-9])"
)


@dataclass(frozen=True, slots=True)
class PackSize:
    amount: Decimal
    measure: Measure

    def may_be(self, other: "PackSize") -> bool:
        """Litres and kilograms agree at any density from 0.5 to 2."""
        if self.measure == other.measure:
            return self.amount == other.amount
        return self.amount / 2 <= other.amount <= self.amount * 2


def measured_size(unit: str) -> PackSize | None:
    """One of a unit of mass or volume."""
    return _measures().get(name_key(unit))


def pack_key(unit: str) -> str:
    """The same for “DR”, “drum” and “fût”."""
    key = name_key(unit)
    return _containers().get(key, key)


def may_hold(unit: str, size: PackSize) -> bool:
    """Whether this is a known container, and one that comes in this size."""
    container = ledger_words()["containers"].get(pack_key(unit))
    return container is not None and container["sizes"][0] <= size.amount <= container["sizes"][1]


def size_named(name: str, unit: str) -> PackSize | None:
    """The one size in a name such as “Primer 5 L”, if the line's container comes in it."""
    found = _SIZE_IN_NAME.findall(name)
    if len(found) != 1 or not (one := measured_size(found[0][1])):
        return None
    size = PackSize(Decimal(found[0][0].replace(",", ".")) * one.amount, one.measure)
    return size if size.amount and may_hold(unit, size) else None


def keys_of(words: str) -> set[str]:
    return set(map(name_key, words.split("|")))


@cache
def ledger_words() -> dict[str, Any]:
    return read_toml("ledger_words.toml")


@cache
def _measures() -> dict[str, PackSize]:
    return {
        key: PackSize(Decimal(factor), measure)
        for measure in MEASURES
        for factor, words in ledger_words()[measure].items()
        for key in keys_of(words)
    }


@cache
def _containers() -> dict[str, str]:
    containers = ledger_words()["containers"]
    return {key: name for name, entry in containers.items() for key in keys_of(entry["words"])}
