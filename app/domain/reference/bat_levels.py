"""The emission levels of the BAT conclusions for surface treatment, each with where it was read."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from app.domain.messages import Message, msg
from app.domain.reference.directive import find_variant
from app.domain.reference.loader import read_rows
from app.domain.reference.names import name_key
from app.domain.reference.production_units import LimitUnit


@dataclass(frozen=True, slots=True, kw_only=True)
class BatBound:
    value: Fraction
    exclusive: bool
    source: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class BatSector:
    name: str
    label: Message
    item: int
    variants: frozenset[str]
    snap: str | None
    spellings: frozenset[str]
    total_unit: LimitUnit | None
    total_new: BatBound | None
    total_existing: BatBound | None
    fugitive_pct: BatBound | None
    waste_gas_mg_c_nm3: Fraction | None
    waste_gas_relaxed: dict[str, Fraction]
    german_source: Message

    def total(self, is_new: bool) -> BatBound | None:
        return self.total_new if is_new else self.total_existing


@cache
def bat_sectors() -> dict[str, BatSector]:
    return {row["sector"]: _sector(row) for row in read_rows("bat_levels.csv")}


@lru_cache(maxsize=1_024)
def sectors_of(item: int | None, variant: str | None, snap: str | None) -> tuple[BatSector, ...]:
    """Those that a balance with these codes may belong to."""
    found = find_variant(item, variant, snap)
    if found is None:
        return ()
    fitting = [
        each
        for each in bat_sectors().values()
        if each.item == item and not each.variants.isdisjoint(("*", found.name or "-"))
    ]
    by_snap = tuple(each for each in fitting if each.snap and each.snap == snap)
    return by_snap or tuple(each for each in fitting if each.snap is None)


def _sector(row: dict[str, str]) -> BatSector:
    german = msg(
        "BAT level as transposed in Germany: 31. BImSchV, Annex III, {item}",
        item=row["german_item"],
    )
    decision = msg("Decision (EU) 2020/2009, Table {table}", table=row["bat_table"])

    def level(column: str) -> BatBound | None:
        if not (cell := row[column]):
            return None
        source = decision if column.partition("_")[0] == row["read_in"] else german
        return BatBound(value=Fraction(cell.lstrip("<")), exclusive=cell[0] == "<", source=source)

    relaxed = {each: row[f"with_{each}"] for each in ("reuse", "concentrator")}
    return BatSector(
        name=row["sector"],
        label=msg(row["label_text"]),
        item=int(row["item"]),
        variants=frozenset(row["variants"].split()),
        snap=row["snap"] or None,
        spellings=frozenset(
            name_key(x) for x in (row["sector"], *row["spellings"].split("|")) if x
        ),
        total_unit=LimitUnit(row["total_unit"]) if row["total_unit"] else None,
        total_new=level("total_new"),
        total_existing=level("total_existing"),
        fugitive_pct=level("fugitive_pct"),
        waste_gas_mg_c_nm3=Fraction(row["waste_gas"]) if row["waste_gas"] else None,
        waste_gas_relaxed={serves: Fraction(cell) for serves, cell in relaxed.items() if cell},
        german_source=german,
    )
