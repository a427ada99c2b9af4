"""A product list, from a file and back."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from app.domain.errors import InputError
from app.domain.ledgers.catalogue import product_key
from app.domain.ledgers.materials import Material
from app.domain.messages import Message, msg, plural
from app.formats.ledgers import facts, headers
from app.formats.ledgers.dates import read_days
from app.formats.ledgers.headers import aliases
from app.formats.numbers import excerpt
from app.formats.tables import writer
from app.formats.tables.cells import NOT_APPLICABLE
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.columns import Column, Kind, yes_or_no
from app.formats.tables.faults import Fault, Place, TableError
from app.formats.tables.left_aside import ask_about_unknown
from app.formats.tables.reader import read_table
from app.formats.tables.rows import Row
from app.language.catalogue import Language
from app.language.wording import Wording

_DENSITIES = aliases("density|specific gravity|densité|masse volumique|Dichte|dichtheid")
_SOLIDS = aliases(
    "solids|solids content|non-volatile|extrait sec|Festkörper|Festkörpergehalt|Festkörperanteil",
    "vaste stof",
)
# Figures are read as codes, since a cell may hold a range, which a spreadsheet may take for a date.
_COLUMNS = (
    headers.CODE,
    replace(headers.NAME, required=True, may_be_blank=True),
    headers.SUPPLIER,
    Column("spellings", aliases=aliases("other names|also known as"), label=msg("Other spellings")),
    Column("holds_solvent", parse=yes_or_no, label=msg("Holds solvent")),
    Column(
        "solvent_pct",
        Kind.CODE,
        headers.SOLVENT_BY_MASS,
        bare_names=headers.SOLVENT,
        cell_unit="%",
        parse=facts.read_pct,
        label=msg("Solvent by mass (%)"),
    ),
    Column(
        "solvent_g_l",
        Kind.CODE,
        headers.SOLVENT_BY_VOLUME,
        bare_names=headers.SOLVENT,
        cell_unit="g/L",
        parse=facts.read_g_l,
        label=msg("Solvent by volume (g/L)"),
    ),
    Column(
        "density_kg_l",
        Kind.CODE,
        tuple(f"{x} {unit}".strip() for x in _DENSITIES for unit in ("", "kg/L", "g/cm3", "g/mL")),
        parse=facts.read_density,
        label=msg("Density (kg/L)"),
    ),
    Column(
        "solids_pct",
        Kind.CODE,
        tuple(f"{name} ({unit})" for name in _SOLIDS for unit in headers.BY_MASS),
        parse=facts.read_pct,
        label=msg("Solids (%)"),
    ),
    Column(
        "packs",
        aliases=("pack", *headers.PACK.aliases),
        parse=facts.read_packs,
        label=msg("Pack sizes"),
    ),
    Column(
        "composition",
        aliases=aliases("Zusammensetzung|samenstelling"),
        parse=facts.read_composition,
        label=msg("Composition"),
    ),
    Column(
        "statements",
        aliases=aliases("hazards|H statements|H phrases|H-Sätze"),
        label=msg("Hazard statements"),
    ),
    Column(
        "sheet_date",
        aliases=aliases("data sheet date|SDS date|revision date|date FDS|date de la FDS"),
        label=msg("Date of the data sheet"),
    ),
)
LABELS = {column.name: column.label for column in _COLUMNS if column.label}
_DENSITY_KG_M3 = Column(
    "density_kg_m3",
    Kind.CODE,
    tuple(f"{name} {unit}" for name in _DENSITIES for unit in ("kg/m3", "g/L")),
    parse=facts.read_density_kg_m3,
    label=msg("Density (kg/m³)"),
)
# A data sheet gives these beside the shares by mass, under headers that start alike.
_BY_VOLUME = re.compile(r"(?i)\bvol(?!at)|v/v")
_LESS_WATER = re.compile(r"(?i)(?:less|minus|without|excl\w*\.?) water|hors eau|ohne Wasser")


@dataclass(frozen=True, slots=True)
class ReadList:
    materials: tuple[Material, ...]
    notes: tuple[Message, ...]


def read_product_list(content: bytes, file_name: str, *, choices: Choices = NO_CHOICES) -> ReadList:
    wordings = [Wording(language, as_shipped=True) for language in Language]
    columns = [
        replace(
            x,
            aliases=(*x.aliases, *(y.text(x.label) for y in wordings if x.label)),
            holds_figures=x.kind is Kind.CODE and x.parse is not None,
            blanks=NOT_APPLICABLE if x.parse or x.name == "sheet_date" else (),
            reword=_on_another_basis if x.name == "solvent_pct" else None,
        )
        for x in (*_COLUMNS, _DENSITY_KG_M3)
    ]
    table = read_table(content, file_name, columns, convert=_material, choices=choices)
    ask_about_unknown(table, {"share"})
    first: dict[str, tuple[Material, int]] = {}
    faults = []
    days, notes = read_days(day for _, day in table.rows if day), list(table.notes)
    if unclear := [day for _, day in table.rows if day and day not in days]:
        note = plural(
            "The date of a data sheet, “{text}”, is not clear, and stays blank.",
            "The dates of {count} data sheets, such as “{text}”, are not clear, and stay blank.",
            count=len(unclear),
            text=excerpt(unclear[0]),
        )
        notes.append(note)
    for (undated, day), origin in zip(table.rows, table.origins, strict=True):
        material = replace(undated, sheet_date=days.get(day))
        key = product_key(next(iter(material.codes), ""), material.name)
        earlier, row = first.setdefault(key, (material, origin.line))
        if earlier != material:
            problem = msg("Row {first} says something else of this product. Keep one.", first=row)
            faults.append(origin.fault(problem))
    if not first:
        problem = msg("There is no row under the headers. Add some first.")
        faults.append(Fault(file_name, Place(), problem))
    if faults:
        raise TableError(faults)
    return ReadList(tuple(material for material, _ in first.values()), tuple(notes))


def product_list_table(materials: Iterable[Material], wording: Wording) -> writer.Sheet:
    """It reads back unchanged. With no products it is the template."""
    rows: list[list[writer.Cell]] = [
        [written_material(material)[name] or None for name in LABELS] for material in materials
    ]
    return writer.Sheet(
        wording.text(msg("Product list")),
        [*map(wording.for_reading_back.text, LABELS.values())],
        rows,
    )


def written_material(material: Material) -> dict[str, str]:
    return {
        "code": "; ".join(material.codes),
        "name": material.name,
        "supplier": material.supplier,
        "spellings": "; ".join(material.spellings),
        "holds_solvent": "yes" if material.holds_solvent else "no",
        "solvent_pct": facts.written_span(material.solvent_pct),
        "solvent_g_l": facts.written_span(material.solvent_g_l),
        "density_kg_l": facts.written(material.density_kg_l),
        "solids_pct": facts.written_span(material.solids_pct),
        "packs": facts.written_packs(material.packs),
        "composition": facts.written_composition(material.composition),
        "statements": material.statements,
        "sheet_date": material.sheet_date.isoformat() if material.sheet_date else "",
    }


def listed(text: str | None) -> tuple[str, ...]:
    return tuple(filter(None, (" ".join(part.split()) for part in (text or "").split(";"))))


def _on_another_basis(header: str) -> str | None:
    """“Solids (% vol)” must not be read as solids by mass, so it becomes a header of no column."""
    is_other = ("%" in header and _BY_VOLUME.search(header)) or _LESS_WATER.search(header)
    return "other basis" if is_other else None


def _material(row: Row) -> tuple[Material, str] | None:
    """With the date of its data sheet as written, which only the whole column makes clear."""
    if not row.values:
        return None
    values, codes = dict(row.values), listed(row["code"])
    name = " ".join(values.pop("name", "").split()) or next(iter(codes), "")
    if not name:
        raise InputError(msg("This cell is blank. Fill it in."), field="name")
    values.pop("code", None)
    values["spellings"] = listed(row["spellings"])
    if density_kg_l := values.pop("density_kg_m3", None):
        values.setdefault("density_kg_l", density_kg_l)
    day = values.pop("sheet_date", "")
    return Material(name=name, codes=codes, **values), day
