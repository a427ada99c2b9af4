"""The balances file: one row for each facility, year and activity."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from app.domain.balance.balance import Balance, BalanceMethod, SiteBalance, count_of_vehicles
from app.domain.balance.flows import Flow
from app.domain.balance.results import compute_results
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit, from_grams
from app.domain.site_ids import SiteIds
from app.formats.filings.balance_columns import (
    MARK_COLUMNS,
    O1_PARTS,
    UNCERTAINTY_COLUMNS,
    balance_columns,
)
from app.formats.filings.checked_balances import RESULT_KEYS, result_figures
from app.formats.numbers import DecimalMark
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.faults import Fault, Place, TableError, placed
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.reader import Table, read_table
from app.formats.tables.rows import Row
from app.formats.tables.writer import Cell, Sheet

# The prefix keeps a computed E from coming back as a stated one.
COMPUTED_HEADERS = tuple(f"computed_{key}" for key in RESULT_KEYS)

_FLOWS = {flow.value: flow for flow in Flow}
_ROWS_SAMPLED = 20
_QUALITY_COLUMNS = frozenset((*MARK_COLUMNS.values(), *UNCERTAINTY_COLUMNS.values()))


def read_balances(
    content: bytes,
    file_name: str,
    *,
    unit: MassUnit | None = None,
    decimal_mark: DecimalMark | None = None,
    known_ids: Iterable[str] = (),
    known_areas: Iterable[str] = (),
    choices: Choices = NO_CHOICES,
) -> Table[SiteBalance]:
    """Raises `TableError` for what cannot be understood. Wrong figures are left to the checks.

    Known ids and areas are recognised even where a spreadsheet dropped their zeros.
    """
    sites = known_ids if isinstance(known_ids, SiteIds) else SiteIds(known_ids)
    table = read_table(
        content,
        file_name,
        [*balance_columns(sites, known_areas), *O1_PARTS],
        convert=_site_balance,
        decimal_mark=decimal_mark,
        unit=unit,
        every_sheet=True,
        ignore=COMPUTED_HEADERS,
        choices=choices,
    )
    if not table.rows:
        problem = msg("There is no row under the headers. Add a row for each balance.")
        raise TableError([Fault(file_name, Place(), problem)])
    _refuse_a_row_for_each_flow(table)
    _restore_lost_zeros(table.rows, sites)
    # Whoever brings the register's ids tells of them once, for all the files.
    if sites is not known_ids:
        table.notes.extend(placed(file_name, Place(), note) for note in sites.notes())
    if parts := [column.name for column in O1_PARTS if column.name in table.headers]:
        table.notes.append(placed(table.origins[0].file_name, Place(), _split_o1(parts)))
    return table


def _restore_lost_zeros(rows: list[SiteBalance], sites: SiteIds) -> None:
    years = defaultdict(set)
    for row in rows:
        years[row.facility_id].add(row.year)
    if longer := sites.with_lost_zeros(years):
        rows[:] = [replace(x, facility_id=longer.get(x.facility_id, x.facility_id)) for x in rows]


def _refuse_a_row_for_each_flow(table: Table[SiteBalance]) -> None:
    """Such a table would give a balance with no figures for each of its rows."""
    if table.headers.keys() & {*_FLOWS, "emissions"}:
        return
    origin, matcher = table.origins[0], HeaderMatcher([c for c in balance_columns() if c.labelled])
    layout = origin.layout
    for line, cells in islice(layout.records(), _ROWS_SAMPLED):
        for index, (cell, column) in enumerate(zip(cells, layout.columns, strict=False)):
            if not column and cell[:1].isalpha() and matcher.column(cell):
                problem = msg(
                    "This table has a row for each flow. Give each flow a column of its own, "
                    "headed I1, O1 and so on, as a spreadsheet's pivot table does."
                )
                raise TableError([Fault(origin.file_name, layout.place(line, index), problem)])


def _split_o1(parts: list[str]) -> Message:
    return msg(
        "O1 was read as the sum of its parts ({parts}). For some activities German law counts "
        "O1.2 as fugitive, which gives a higher F than here and the same E.",
        parts=" + ".join(parts),
    )


def _site_balance(row: Row) -> SiteBalance:
    values = row.values
    get = values.get
    marks, uncertainties = {}, {}
    if not _QUALITY_COLUMNS.isdisjoint(values):
        marks = {flow: values[name] for flow, name in MARK_COLUMNS.items() if name in values}
        uncertainties = {
            flow: values[name] for flow, name in UNCERTAINTY_COLUMNS.items() if name in values
        }
    for flow, uncertainty_pct in uncertainties.items():
        if uncertainty_pct < 0:
            raise InputError(
                msg("An uncertainty has no sign. Write 10 for ±10 %."),
                field=UNCERTAINTY_COLUMNS[flow],
            )
    return SiteBalance(
        facility_id=values["facility_id"],
        year=values["year"],
        facility_name=get("facility_name"),
        nace=get("nace"),
        area=get("area"),
        balance=Balance(
            snap=get("snap"),
            installation=get("installation", ""),
            method=get("method", BalanceMethod.INDIRECT),
            flows_g={flow: values[name] for name, flow in _FLOWS.items() if name in values},
            stated_emissions_g=get("emissions"),
            marks=marks,
            uncertainties_pct=uncertainties,
            ied_activity=get("ied_activity"),
            ied_variant=get("ied_variant"),
            route=get("route"),
            existing=get("existing", False),
            solids_g=get("solids"),
            production=get("production"),
            production_unit=get("production_unit"),
            vehicles=count_of_vehicles(values["vehicles"]) if "vehicles" in values else None,
            large_plant=get("large_plant"),
            permitted_after_2020=get("permitted_after_2020"),
            bat_sector=get("bat_sector"),
        ),
    )


def balances_sheet(
    rows: Iterable[SiteBalance],
    *,
    unit: MassUnit = MassUnit.KG,
    with_quality: bool = True,
    with_results: bool = False,
) -> Sheet:
    """A sheet for `write_csv` or `write_xlsx`, which `read_balances` reads back unchanged.

    Rows without flows make a template, which is easier to fill in without `with_quality`: the
    mark and uncertainty of each flow.
    """
    names = [
        column.name
        for column in balance_columns()
        if with_quality or column.name not in _QUALITY_COLUMNS
    ]

    def line(row: SiteBalance) -> list[Cell]:
        cells = _cells(row, unit)
        results = result_figures(compute_results(row.balance)) if with_results else {}
        return [*map(cells.get, names), *results.values()]

    return Sheet("balances", [*names, *(COMPUTED_HEADERS if with_results else ())], map(line, rows))


def _cells(row: SiteBalance, unit: MassUnit) -> dict[str, Cell]:
    balance = row.balance
    masses_g = {
        **{flow.value: grams for flow, grams in balance.flows_g.items()},
        "emissions": balance.stated_emissions_g,
        "solids": balance.solids_g,
    }
    return {
        "facility_id": row.facility_id,
        "facility_name": row.facility_name,
        "year": row.year,
        "nace": row.nace,
        "area": row.area,
        "snap": balance.snap,
        "installation": balance.installation,
        "unit": unit.value,
        "method": balance.method.value,
        "ied_activity": balance.ied_activity,
        "ied_variant": balance.ied_variant,
        "route": balance.route,
        "existing": balance.existing,
        "production": balance.production,
        "production_unit": balance.production_unit,
        "large_plant": balance.large_plant,
        "vehicles": balance.vehicles,
        "permitted_after_2020": balance.permitted_after_2020,
        "bat_sector": balance.bat_sector,
        **{name: from_grams(grams, unit) for name, grams in masses_g.items() if grams is not None},
        **{MARK_COLUMNS[flow]: mark for flow, mark in balance.marks.items()},
        **{UNCERTAINTY_COLUMNS[flow]: pct for flow, pct in balance.uncertainties_pct.items()},
    }
