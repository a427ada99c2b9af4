"""The columns of a worksheet's file, and what their headers say about its rows."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache, partial

from app.domain.balance.worksheets.other_gases import is_not_emitted, is_other_pollutant
from app.domain.balance.worksheets.rows import same_name
from app.domain.balance.worksheets.runs import is_summary, split_header_run, split_run
from app.domain.balance.worksheets.sheets import Column, ColumnKind, Sheet, sheets
from app.domain.errors import InputError
from app.domain.messages import Message
from app.formats.ledgers import headers as ledgers
from app.formats.ledgers.book_columns import with_dated_headers
from app.formats.ledgers.dates import Calendar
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
_OF_WHAT = re.compile(r"compound|substance|parameter|pollutant|compose|parametre|polluant|stoff")
_OF_A_PLACE = re.compile(r"zone|area|building|hall|batiment|atelier|secteur")
_OF_OTHER_THINGS = re.compile(r"(?:also|other|autres?|weitere)\b.*")
_OF_REMARKS = re.compile(r"(?:remark|comment|note|remarque|commentaire|observation)s?")
_OF_A_SHARE = re.compile(r"(?:allocat\w+|share|quote part|repartition|affectation)\b.*pct")
_OF_A_NUMBER = re.compile(r"(?:number|no|nombre|nb) (?:of|de|d) (?:stacks|cheminees|emissaires)")
_DATE_HEADERS = frozenset(
    map(
        simplified,
        (
            *ledgers.aliases("date|year|année|exercice|Jahr|month|mois|period|période"),
            *ledgers.DAY.aliases,
            *ledgers.OTHER_DATES,
        ),
    )
)
_MASS_SHARE = frozenset(("pct", "mass", "masse", "massique", "weight", "poids"))


@lru_cache(maxsize=64)
def table_columns(sheet_name: str, year: int | None = None) -> tuple[tables.Column, ...]:
    """No cell is required, since a draft's incomplete rows must come back from their export."""
    sheet = sheets()[sheet_name]
    has_unit = any(column.name == "unit" for column in sheet.columns)
    taken: set[str] = set()
    of_other_years = () if year is None else (partial(_of_other_years, year),)
    columns = []
    for column in sheet.columns:
        names = [*_in_every_language(column.label), *column.spellings]
        # "Solvent" alone goes to the first column that claims it, and "Solvent (g/L)" by its unit.
        aliases = [name for name in names if name not in taken]
        aliases += [f"{name} {unit}" for name in names for unit in _units(column)]
        taken.update(names)
        is_amount = has_unit and column.kind is ColumnKind.NUMBER and column.unit is None
        is_reading = sheet_name == "stacks" and column.name == "concentration_mg_nm3"
        strays = (_not_the_solvent,) if is_reading else (ledgers.taken_back,) if is_amount else ()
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
                stray_cells=(*strays, _scales_its_row, *of_other_years) if strays else (),
                split_run=split_header_run if column.name == "run" else None,
                units=(*_units(column), *([_CARBON] if _may_be_carbon(sheet, column) else [])),
            )
        )
    return tuple(x if year is None else with_dated_headers(x, year) for x in columns)


def _not_the_solvent(header: str, cells: Iterable[str], names: Iterable[str]) -> Iterator[str]:
    """A remark or a place is harmless, unless it is what tells the rows of one stack apart."""
    stacks = [same_name(split_run(name)[0]) for name in names]
    cells = list(cells)
    has_runs, texts = len(set(stacks)) < len(stacks), list(dict.fromkeys(cells))
    if has_runs or not (_OF_OTHER_THINGS.fullmatch(header) or _OF_REMARKS.fullmatch(header)):
        yield from filter(is_other_pollutant, texts)
    if has_runs or not _OF_A_PLACE.fullmatch(header):
        yield from filter(is_not_emitted, texts)
    if has_runs and _OF_WHAT.fullmatch(header):
        # Blank cells are not given, so with any of them it is unknown whose each value is.
        owners = stacks if len(stacks) == len(cells) else [""] * len(cells)
        first: dict[str, str] = {}
        for stack, cell in zip(owners, cells, strict=True):
            if first.setdefault(stack, simplified(cell)) != simplified(cell):
                yield cell
    if has_runs and header == "date":
        yield from filter(is_summary, texts)


def _scales_its_row(header: str, cells: Iterable[str], _names: Iterable[str]) -> Iterator[str]:
    for pattern, whole in ((_OF_A_SHARE, "100"), (_OF_A_NUMBER, "1")):
        if pattern.fullmatch(header):
            yield from (
                x for x in cells if not re.fullmatch(rf"{whole}(?:[.,]0*)?\s*%?", x.strip())
            )


def _of_other_years(
    year: int, header: str, cells: Iterable[str], _names: Iterable[str]
) -> Iterator[str]:
    """Only a row's own date tells: that of a data sheet or an analysis may well be older."""
    if header in _DATE_HEADERS:
        dates = dict.fromkeys(cells)
        calendar = Calendar(dates, year)
        for text in dates:
            with suppress(InputError):
                if calendar.year_of(text) != year:
                    yield text


def is_in_carbon(unit: str) -> bool:
    return unit_key(unit) == unit_key(_CARBON)


def names_carbon(header: str) -> bool:
    """Total organic carbon, by its name in a laboratory's report."""
    name = squashed(words_of(split_header_run(header)[0]))
    return name.startswith(("toc", "cot", "gesamtc", "gesamtkohlenstoff"))


def says_by_mass(header: str) -> bool:
    return any(word.text in _MASS_SHARE for word in words_of(header))


def _may_be_carbon(sheet: Sheet, column: Column) -> bool:
    return column.name.endswith("mg_nm3") and any(each.name == "reading" for each in sheet.columns)


def _kind(column: Column) -> Kind:
    if column.kind is ColumnKind.NUMBER:
        return Kind.PERCENT if column.name.endswith("_pct") else Kind.NUMBER
    # A spreadsheet may take a CAS number for a date.
    return Kind.CODE if column.name == "cas" else Kind.TEXT


def _choices(column: Column) -> dict[str, list[str]]:
    return {
        choice.value: [choice.value, *_in_every_language(choice.label), *choice.spellings]
        for choice in column.choices
    }


def _units(column: Column) -> list[str]:
    return [*_in_every_language(column.unit), *column.unit_spellings] if column.unit else []


def _in_every_language(text: Message) -> list[str]:
    return [Wording(language, as_shipped=True).text(text) for language in Language]
