"""The columns of the balances file, with their other names in English and French."""

import re
from collections.abc import Iterable

from app.domain.balance.balance import BalanceMethod, Mark, Route
from app.domain.balance.flows import Flow
from app.domain.declarations.entries import mark_field, uncertainty_field
from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.numbers import excerpt
from app.formats.tables.codes import (
    FACILITY_NAME_COLUMN,
    LONGEST_CODE,
    LONGEST_NAME,
    NACE_COLUMN,
    area_column,
    facility_id_column,
    read_snap,
)
from app.formats.tables.columns import Column, Kind, one_of, yes_or_no

MARK_COLUMNS = {flow: mark_field(flow) for flow in Flow}
UNCERTAINTY_COLUMNS = {flow: uncertainty_field(flow) for flow in Flow}

# Germany's solvent ordinance (31. BImSchV, Annex V) splits O1 by whether the gas was treated.
O1_PARTS = (
    Column("O1.1", Kind.MASS, labelled=True, part_of="O1", label=msg("In treated waste gases")),
    Column("O1.2", Kind.MASS, labelled=True, part_of="O1", label=msg("In untreated waste gases")),
)

_ITEM = re.compile(r"(?:item |n° ?)?(\d{1,2})(?:[.,]0+)?(?:\.?\s+[^\d\s].*)?", re.IGNORECASE)
_read_method = one_of(
    {
        BalanceMethod.INDIRECT: ("indirect", "indirecte", "by difference", "par différence"),
        BalanceMethod.DIRECT: ("direct", "directe", "measured", "mesurée", "mesuré"),
    }
)
_read_route = one_of(
    {
        Route.FUGITIVE: ("fugitive", "fugitive limit", "diffuses", "émissions diffuses"),
        Route.TOTAL: ("total", "total limit", "totales", "émissions totales"),
        Route.REDUCTION_SCHEME: ("reduction-scheme", "schéma de réduction", "sme"),
    }
)
_read_mark = one_of(
    {
        Mark.MEASURED: ("M", "measured", "mesuré", "mesure"),
        Mark.CALCULATED: ("C", "calculated", "calculé", "calcul"),
        Mark.ESTIMATED: ("E", "estimated", "estimé", "estimation"),
    }
)


def _read_item(text: str) -> int:
    if match := _ITEM.fullmatch(text):
        return int(match[1])
    raise InputError(
        msg(
            "“{text}” is not an activity of the Directive. Write its item number, 1 to 20.",
            text=excerpt(text),
        )
    )


def balance_columns(known_ids: Iterable[str] = (), known_areas: Iterable[str] = ()) -> list[Column]:
    """In the order in which they are written."""
    return [
        facility_id_column(known_ids),
        FACILITY_NAME_COLUMN,
        *_DECLARED,
        NACE_COLUMN,
        area_column(known_areas),
        *_FOR_LIMITS,
        *(column for flow in Flow for column in _quality_columns(flow)),
    ]


def _quality_columns(flow: Flow) -> tuple[Column, Column]:
    def around(*words: str) -> tuple[str, ...]:
        return tuple(name for word in words for name in (f"{flow} {word}", f"{word} {flow}"))

    return (
        Column(MARK_COLUMNS[flow], aliases=around("mark", "mce", "méthode"), parse=_read_mark),
        Column(UNCERTAINTY_COLUMNS[flow], Kind.PERCENT, around("uncertainty", "incertitude")),
    )


def _flow_column(flow: Flow) -> Column:
    is_missed = _is_by_difference if flow in (Flow.O5, Flow.O6, Flow.O7, Flow.O8) else None
    return Column(flow.value, Kind.MASS, labelled=True, label=flow.label, is_missed=is_missed)


def _is_by_difference(names: set[str]) -> bool:
    """An output that is overlooked then turns into emissions."""
    return Flow.I1.value in names and "emissions" not in names


_DECLARED = (
    Column(
        "year",
        Kind.YEAR,
        ("reporting year", "année", "an", "exercice", "année de déclaration", "année d'émission"),
        required=True,
    ),
    Column(
        "snap",
        Kind.CODE,
        ("snap code", "code snap", "snap 97", "snap activity", "activité snap"),
        parse=read_snap,
        identifies=True,
        shared=True,
        longest=LONGEST_NAME,
    ),
    Column(
        "installation",
        aliases=("installation name", "nom de l'installation", "atelier"),
        identifies=True,
        shared=True,
        longest=LONGEST_NAME,
    ),
    Column("unit", Kind.MASS_UNIT, ("units", "unité", "unités", "unité de mesure"), shared=True),
    Column(
        "method",
        aliases=("méthode", "balance method", "méthode de bilan"),
        parse=_read_method,
        told_by=("direct", "directe"),
    ),
    *map(_flow_column, Flow),
    Column(
        "emissions",
        Kind.MASS,
        ("E", "emission", "total emissions", "émissions totales", "nmvoc", "covnm"),
    ),
)
_FOR_LIMITS = (
    Column("ied_activity", Kind.CODE, ("ied item", "activité ied"), parse=_read_item, shared=True),
    Column("ied_variant", aliases=("variant", "variante", "variante ied"), longest=LONGEST_NAME),
    Column("route", aliases=("compliance route", "voie", "voie de conformité"), parse=_read_route),
    Column(
        "existing",
        aliases=("existing installation", "existant", "existante", "installation existante"),
        parse=yes_or_no,
    ),
    Column("solids", Kind.MASS, ("solides", "extrait sec", "extraits secs")),
    Column("production", Kind.NUMBER, unit_column="production_unit"),
    Column("production_unit", aliases=("unité de production",), longest=LONGEST_CODE),
    Column("large_plant", aliases=("grande installation", "installation ied"), parse=yes_or_no),
    Column("vehicles", Kind.NUMBER, ("véhicules", "bodies", "car bodies", "caisses")),
    Column("permitted_after_2020", aliases=("autorisée après 2020",), parse=yes_or_no),
    Column("bat_sector", aliases=("secteur mtd",), longest=LONGEST_NAME),
)
