"""Solvents by name, their carbon fractions, and the Directive's groups of hazardous ones."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from app.domain.messages import Message, msg
from app.domain.reference.loader import read_rows
from app.domain.reference.names import name_key

_ATOMS = re.compile(r"([A-Z][a-z]?)([1-9][0-9]{0,2})?")


@dataclass(frozen=True, slots=True)
class Solvent:
    name: Message
    formula: str
    spellings: frozenset[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class HazardGroup:
    label: Message
    statements: tuple[str, ...]
    applies_from_g_h: int
    limit_mg_nm3: int
    must_be_substituted: bool


@cache
def solvents() -> tuple[Solvent, ...]:
    return tuple(
        Solvent(
            msg(row["name_text"]),
            row["formula"],
            frozenset(map(name_key, [row["name_text"], *row["spellings"].split("|")])) - {""},
        )
        for row in read_rows("solvents.csv")
    )


def formula_of(name: str) -> str | None:
    key = name_key(name)
    return next((solvent.formula for solvent in solvents() if key in solvent.spellings), None)


def carbon_fraction(formula: str) -> Decimal | None:
    """Carbon's share of the mass, or `None` for what is not the formula of an organic compound."""
    plain = unicodedata.normalize("NFKC", formula).replace(" ", "")
    weights, atoms = _atomic_weights(), _ATOMS.findall(plain)
    if _ATOMS.sub("", plain) or any(element not in weights for element, _ in atoms):
        return None
    masses = [(element, weights[element] * int(count or 1)) for element, count in atoms]
    carbon = sum((mass for element, mass in masses if element == "C"), Decimal(0))
    return carbon / sum(mass for _, mass in masses) if carbon else None


@cache
def hazard_groups() -> tuple[HazardGroup, ...]:
    """The stricter group first."""
    return tuple(
        HazardGroup(
            label=msg(row["label_text"]),
            statements=tuple(row["statements"].split()),
            applies_from_g_h=int(row["applies_from_g_h"]),
            limit_mg_nm3=int(row["limit_mg_nm3"]),
            must_be_substituted=row["substitute"] == "yes",
        )
        for row in read_rows("directive_hazard_groups.csv")
    )


def hazard_group(statements: str) -> HazardGroup | None:
    """A statement's letters are ignored, so that H360FD and H360Df count as well."""
    codes = set(re.findall(r"H\d{3}", statements.upper().replace(" ", "")))
    groups = (each for each in hazard_groups() if any(s[:4] in codes for s in each.statements))
    return next(groups, None)


@cache
def _atomic_weights() -> dict[str, Decimal]:
    return {row["element"]: Decimal(row["weight"]) for row in read_rows("atomic_weights.csv")}
