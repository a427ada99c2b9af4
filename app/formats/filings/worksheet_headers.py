"""The columns of a worksheet's file, and what their headers say about its rows."""

from functools import lru_cache

from app.domain.balance.worksheets.runs import split_header_run
from app.domain.balance.worksheets.sheets import ColumnKind, SheetColumn, SheetDefinition, sheets
from app.domain.messages import Message
from app.formats.ledgers.book_columns import with_dated_headers
from app.formats.tables import columns as tables
from app.formats.tables.columns import Kind, one_of, simplified
from app.formats.tables.header_units import unit_key
from app.formats.tables.words import squashed, words_of
from app.language.catalogue import Language
from app.language.wording import Wording

_CARBON = "mg C/Nm³"
# A header's unit can stand in for these columns, so a file may leave them out.
_IMPLIED = ("unit", "reading")
# A low inlet is no such case: its limit would overstate what was destroyed.
_MAY_BE_BOUNDS = ("concentration_mg_nm3", "outlet_mg_nm3", "mass_flow_g_h")
_MASS_SHARE = frozenset(("pct", "mass", "masse", "massique", "weight", "poids"))


@lru_cache(maxsize=64)
def table_columns(sheet_name: str, year: int | None = None) -> tuple[tables.Column, ...]:
    """No cell is required, since a draft's incomplete rows must come back from their export."""
    sheet = sheets()[sheet_name]
    has_unit = any(column.name == "unit" for column in sheet.columns)
    taken: set[str] = set()
    columns = []
    for column in sheet.columns:
        names = [*_in_every_language(column.label), *column.spellings]
        # "Solvent" alone goes to the first column that claims it, and "Solvent (g/L)" by its unit.
        aliases = [name for name in names if name not in taken]
        aliases += [f"{name} {unit}" for name in names for unit in _units(column)]
        taken.update(names)
        is_amount = has_unit and column.kind is ColumnKind.NUMBER and column.unit is None
        columns.append(
            tables.Column(
                column.name,
                _kind(column),
                tuple(aliases),
                last_resorts=("date",) if column.name == "run" else (),
                required=column.required and column.name not in _IMPLIED,
                may_be_blank=True,
                parse=one_of(_choices(column)) if column.choices else None,
                label=column.heading,
                adds_up=is_amount or column.name.endswith(("_kg", "_nm3_h")),
                # Stacks have round flows, which add up by chance.
                identifies=has_unit and column.name == "name",
                unit_column="unit" if is_amount else None,
                may_be_bound=column.name in _MAY_BE_BOUNDS,
                split_run=split_header_run if column.name == "run" else None,
                units=(*_units(column), *([_CARBON] if _may_be_carbon(sheet, column) else [])),
            )
        )
    return tuple(x if year is None else with_dated_headers(x, year) for x in columns)


def is_in_carbon(unit: str) -> bool:
    return unit_key(unit) == unit_key(_CARBON)


def names_carbon(header: str) -> bool:
    """Total organic carbon, by its name in a laboratory's report."""
    name = squashed(words_of(split_header_run(header)[0]))
    is_as_carbon = " voc as c " in f" {simplified(header)} ".replace(" tvoc ", " voc ")
    return is_as_carbon or name.startswith(("toc", "cot", "gesamtc", "gesamtkohlenstoff"))


def says_by_mass(header: str) -> bool:
    return any(word.text in _MASS_SHARE for word in words_of(header))


def _may_be_carbon(sheet: SheetDefinition, column: SheetColumn) -> bool:
    return column.name.endswith("mg_nm3") and any(each.name == "reading" for each in sheet.columns)


def _kind(column: SheetColumn) -> Kind:
    if column.kind is ColumnKind.NUMBER:
        return Kind.PERCENT if column.name.endswith("_pct") else Kind.NUMBER
    # A spreadsheet may take a CAS number for a date.
    return Kind.CODE if column.name == "cas" else Kind.TEXT


def _choices(column: SheetColumn) -> dict[str, list[str]]:
    return {
        choice.value: [choice.value, *_in_every_language(choice.label), *choice.spellings]
        for choice in column.choices
    }


def _units(column: SheetColumn) -> list[str]:
    return [*_in_every_language(column.unit), *column.unit_spellings] if column.unit else []


def _in_every_language(text: Message) -> list[str]:
    return [Wording(language, as_shipped=True).text(text) for language in Language]
