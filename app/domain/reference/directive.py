"""The activities and limits of Directive 2010/75/EU, Annex VII, Parts 2, 3 and 5."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_KG, MassUnit, to_grams
from app.domain.reference.loader import read_rows
from app.domain.reference.names import name_key
from app.domain.reference.production_units import LimitUnit


@dataclass(frozen=True, slots=True, kw_only=True)
class VehicleRule:
    """The yearly output that a limit of Part 3 is for."""

    fewest: int
    most: int | None
    formula: tuple[Fraction, Fraction] | None
    """The alternative limit for cars: so many grams a body, plus so many a square metre."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LimitValues:
    fugitive_pct: Fraction | None = None
    total: Fraction | None = None
    vehicles: VehicleRule | None = None


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Band:
    """The limits for one range of consumption."""

    above_g: int
    up_to_g: int | None = None
    source: Message
    new: LimitValues
    existing: LimitValues
    total_unit: LimitUnit | None = None
    waste_gas_mg_nm3: tuple[int, ...] = ()
    scheme_margin_pct: int | None = None
    notes: tuple[str, ...] = ()

    def holds(self, consumption_g: int) -> bool:
        return self.above_g < consumption_g and (
            self.up_to_g is None or consumption_g <= self.up_to_g
        )


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Variant:
    name: str | None
    """`None` for the case that a balance gets when it names no variant."""
    label: Message
    bands: tuple[Band, ...]
    solids_factor: Fraction | None
    assumed_for_snap: str | None
    spellings: frozenset[str]


@dataclass(frozen=True, slots=True, kw_only=True)
class DirectiveActivity:
    item: int
    label: Message
    snaps: frozenset[str]
    treats_surfaces: bool
    """It counts towards the capacity of a large plant."""
    variants: tuple[Variant, ...]

    def variant(self, name: str | None, *, snap: str | None = None) -> Variant | None:
        """The variant of that name, or the one to assume where there is no name."""
        if name:
            key = name_key(name)
            return next((each for each in self.variants if key in each.spellings), None)
        assumed = (each for each in self.variants if snap and each.assumed_for_snap == snap)
        unnamed = (each for each in self.variants if each.name is None)
        return next(assumed, None) or next(unnamed, None)


@cache
def directive_activities() -> dict[int, DirectiveActivity]:
    part_2: dict[tuple[str, str], list[Band]] = defaultdict(list)
    for row in read_rows("directive_limits.csv"):
        part_2[row["item"], row["variant"]].append(_band(row))
    part_3 = {
        (row["item"], row["variant"]): [_vehicle_band(row)]
        for row in read_rows("directive_vehicle_limits.csv")
    }
    activities = {row["item"]: row for row in read_rows("directive_activities.csv")}
    variants: dict[str, list[Variant]] = defaultdict(list)
    for row in read_rows("directive_variants.csv"):
        item, name = row["item"], row["variant"]
        spellings = filter(None, (name, *row["spellings"].split("|")))
        variants[item].append(
            Variant(
                name=name or None,
                label=msg(row["label_text"] or activities[item]["label_text"]),
                bands=(*part_2[item, row["bands_of"]], *part_3.get((item, name), ())),
                solids_factor=_fraction(row["solids_factor"]),
                assumed_for_snap=row["assumed_for_snap"] or None,
                spellings=frozenset(map(name_key, spellings)),
            )
        )
    return {
        int(item): DirectiveActivity(
            item=int(item),
            label=msg(row["label_text"]),
            snaps=frozenset(row["snaps"].split()),
            treats_surfaces=row["treats_surfaces"] == "yes",
            variants=tuple(variants[item]),
        )
        for item, row in activities.items()
    }


@lru_cache(maxsize=1_024)
def find_variant(item: int | None, name: str | None, snap: str | None) -> Variant | None:
    """That of a balance with these codes."""
    activity = directive_activities().get(item or 0)
    return activity.variant(name, snap=snap) if activity else None


@cache
def directive_notes() -> dict[str, Message]:
    return {row["note"]: msg(row["note_text"]) for row in read_rows("directive_notes.csv")}


def _band(row: dict[str, str]) -> Band:
    def values(age: str) -> LimitValues:
        return LimitValues(
            fugitive_pct=_fraction(row[f"fugitive_{age}_pct"]), total=_fraction(row[f"total_{age}"])
        )

    return Band(
        above_g=_grams(row["above_t"]),
        up_to_g=_grams(row["up_to_t"]) if row["up_to_t"] else None,
        source=msg("Directive 2010/75/EU, Annex VII, Part 2, item {item}", item=row["item"]),
        new=values("new"),
        existing=values("existing"),
        total_unit=LimitUnit(row["total_unit"]) if row["total_unit"] else None,
        waste_gas_mg_nm3=tuple(int(each) for each in row["waste_gas_mg_nm3"].split("/") if each),
        scheme_margin_pct=int(row["scheme_margin_pct"]) if row["scheme_margin_pct"] else None,
        notes=tuple(row["notes"].split()),
    )


def _vehicle_band(row: dict[str, str]) -> Band:
    def values(age: str) -> LimitValues:
        formula = None
        if row[f"{age}_kg_body"]:
            per_body_g = Fraction(row[f"{age}_kg_body"]) * GRAMS_PER_KG
            formula = (per_body_g, Fraction(row[f"{age}_plus_g_m2"]))
        most = int(row["most_bodies"]) if row["most_bodies"] else None
        rule = VehicleRule(fewest=int(row["fewest_bodies"]), most=most, formula=formula)
        return LimitValues(total=Fraction(row[f"{age}_g_m2"]), vehicles=rule)

    return Band(
        above_g=_grams(row["above_t"]),
        source=msg("Directive 2010/75/EU, Annex VII, Part 3"),
        new=values("new"),
        existing=values("existing"),
        total_unit=LimitUnit.G_PER_M2,
    )


def _fraction(cell: str) -> Fraction | None:
    return Fraction(cell) if cell else None


def _grams(tonnes: str) -> int:
    return to_grams(Decimal(tonnes), MassUnit.TONNE)
