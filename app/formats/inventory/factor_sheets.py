"""The factor library as tables, for CSV, XLSX and JSON. Values keep the unit of their source."""

from collections.abc import Iterable

from app.domain.reference.abatement import AbatementTechnique
from app.domain.reference.conversions import Conversion
from app.domain.reference.factors import Factor
from app.domain.reference.rates import Rate
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording

_CITED = ("id", "source", "table")
_SCOPE = ("nfr", "snap", "technology", "pollutant")
_RATE = ("value", "unit", "lower", "upper", "first_year", "last_year", "plan_id", "printed")


def factor_sheet(factors: Iterable[Factor], wording: Wording) -> Sheet:
    return Sheet(
        "factors",
        (*_CITED, *_SCOPE, *_RATE, "tier", "note", "interval_basis"),
        [
            (
                *_cited(each),
                *_scope(each, wording),
                *_rate(each),
                each.tier,
                _note(each, wording),
                wording.text(each.sources.working) if each.sources else None,
            )
            for each in factors
        ],
    )


def abatement_sheet(measures: Iterable[AbatementTechnique], wording: Wording) -> Sheet:
    efficiency = ("efficiency_pct", "lower_pct", "upper_pct")
    return Sheet(
        "abatement",
        (*_CITED, *_SCOPE, *efficiency, "applies_to", "stages", "note"),
        [
            (
                *_cited(each),
                *_scope(each, wording),
                each.efficiency_pct,
                each.lower_pct,
                each.upper_pct,
                " ".join(each.factor_ids),
                " ".join(each.stages),
                _note(each, wording),
            )
            for each in measures
        ],
    )


def conversion_sheet(conversions: Iterable[Conversion], wording: Wording) -> Sheet:
    return Sheet(
        "conversions",
        (*_CITED, "label", *_RATE, "note"),
        [
            (*_cited(each), wording.text(each.label), *_rate(each), _note(each, wording))
            for each in conversions
        ],
    )


def _cited(entry: Rate | AbatementTechnique) -> tuple[Cell, ...]:
    row_id = entry.row_id if isinstance(entry, Rate) else entry.id
    return row_id, entry.citation.source, entry.citation.table or None


def _scope(entry: Factor | AbatementTechnique, wording: Wording) -> tuple[Cell, ...]:
    return entry.nfr, " ".join(entry.snaps) or None, wording.text(entry.label), entry.pollutant


def _rate(rate: Rate) -> tuple[Cell, ...]:
    correction = rate.correction
    return (
        rate.value,
        str(rate.unit),
        rate.lower,
        rate.upper,
        rate.first_year,
        rate.last_year,
        rate.id,
        f"{correction.column}: {correction.printed}" if correction else None,
    )


def _note(entry: Rate | AbatementTechnique, wording: Wording) -> Cell:
    return wording.text(entry.note) if entry.note else None
