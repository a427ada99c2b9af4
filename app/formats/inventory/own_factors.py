"""Read a file of an agency's own emission factors."""

import re
from collections import defaultdict
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.reference.factors import Factor
from app.domain.reference.library import FactorLibrary
from app.domain.reference.own_factors import FactorEntry, check_addition
from app.domain.reference.source_intervals import FactorSources, IntervalRule, figures_from
from app.formats.numbers import DecimalMark, possible_readings
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.codes import read_snap
from app.formats.tables.columns import Column, Kind, one_of
from app.formats.tables.reader import Table, read_table
from app.formats.tables.rows import Row

# The numbers are PERCENT so that a cell that shows 5 % is 5, as the unit "% of product" needs.
COLUMNS = (
    Column("id", Kind.CODE, ("factor", "factor_id", "identifiant"), required=True),
    Column("technology", aliases=("label", "name", "technologie", "libellé", "nom")),
    Column("nfr", aliases=("category", "nfr code", "code nfr", "catégorie")),
    Column("snap", Kind.CODE, ("snap code", "code snap"), parse=read_snap),
    Column("pollutant", aliases=("polluant",)),
    Column(
        "value",
        Kind.PERCENT,
        ("emission factor", "valeur"),
        required=True,
        may_be_blank=True,
        unit_column="unit",
    ),
    Column("unit", aliases=("unité",), required=True),
    Column("lower", Kind.PERCENT, ("lower bound", "min", "borne inférieure"), unit_column="unit"),
    Column("upper", Kind.PERCENT, ("upper bound", "max", "borne supérieure"), unit_column="unit"),
    Column("first_year", Kind.YEAR, ("from", "from year", "première année"), required=True),
    Column(
        "last_year",
        Kind.YEAR,
        ("to", "to year", "dernière année"),
        required=True,
        may_be_blank=True,
    ),
    Column("source", aliases=("reference", "référence"), required=True),
    Column("note", aliases=("comment", "commentaire")),
    Column("source_values", aliases=("valeurs des sources",)),
    Column("interval_rule", parse=one_of({rule: (rule.value,) for rule in IntervalRule})),
    Column("judged_factor", Kind.NUMBER),
    Column("standard_error", Kind.PERCENT, ("erreur type",), unit_column="unit"),
)
_AS_GIVEN = (
    "technology",
    "nfr",
    "snap",
    "pollutant",
    "unit",
    "first_year",
    "last_year",
    "source",
    "note",
)
# The library's own listing can be read back: it has these columns too, and its ids have suffixes.
_LISTING_ONLY = ("plan_id", "table", "tier", "printed", "interval_basis")
_LISTED_SUFFIXES = re.compile(r"(?::[\w.]+)?@\d{4}$")


def read_own_factors(
    content: bytes | str,
    file_name: str,
    *,
    library: FactorLibrary,
    decimal_mark: DecimalMark | None = None,
    choices: Choices = NO_CHOICES,
) -> Table[Factor]:
    """Factors that `library.extended_with` will take. Raises `TableError` with every fault."""
    by_technology: dict[str, list[Factor]] = defaultdict(list)
    for known in library.factors:
        by_technology[known.technology_id].append(known)

    def convert(row: Row) -> Factor:
        sources = FactorSources(
            values=_source_values(row["source_values"] or "", decimal_mark or choices.decimal_mark),
            rule=row["interval_rule"],
            judged_factor=row["judged_factor"],
            standard_error=row["standard_error"],
        )
        figures = figures_from(
            sources, value=row["value"], lower=row["lower"], upper=row["upper"], unit=row["unit"]
        )
        factor = FactorEntry(
            factor_id=_LISTED_SUFFIXES.sub("", row["id"]),
            **{name: row[name] for name in _AS_GIVEN},
            **figures._asdict(),
        ).factor()
        check_addition(factor, by_technology[factor.technology_id])
        by_technology[factor.technology_id].append(factor)
        return factor

    return read_table(
        content,
        file_name,
        COLUMNS,
        convert=convert,
        decimal_mark=decimal_mark,
        choices=choices,
        ignore=_LISTING_ONLY,
    )


def listed(text: str) -> list[str]:
    """Commas and spaces can be part of a number, so neither parts two."""
    return [part.strip() for part in re.split(r"[;|\n]", text) if part.strip()]


def _source_values(text: str, mark: DecimalMark | None) -> tuple[Decimal, ...]:
    try:
        return tuple(_source_value(part, mark) for part in listed(text))
    except InputError as error:
        raise InputError(error.message, field="source_values") from error


def _source_value(text: str, mark: DecimalMark | None) -> Decimal:
    readings = {x for own, x in possible_readings(text).items() if mark in (None, own)}
    if len(readings) != 1:
        raise InputError(
            msg(
                "The decimal mark of “{text}” is in doubt. Group no thousands, end three decimals "
                "with a 0, and put a semicolon between two values.",
                text=text,
            )
        )
    return readings.pop()
