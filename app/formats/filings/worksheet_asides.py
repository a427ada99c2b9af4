"""What the rule for unknown columns must know of a worksheet: its results, days and gases."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from app.domain.balance.worksheets.other_gases import is_not_emitted, is_other_pollutant
from app.domain.balance.worksheets.rows import Row, Stack, same_name
from app.domain.balance.worksheets.runs import is_summary, with_run_apart
from app.domain.balance.worksheets.sheets import SheetDefinition
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.formats.filings import periods
from app.formats.ledgers import headers as ledgers
from app.formats.ledgers.dates import Calendar
from app.formats.numbers import excerpt
from app.formats.tables.columns import simplified
from app.formats.tables.header_units import unit_key
from app.formats.tables.last_years_title import of_last_year
from app.formats.tables.left_aside import (
    Aside,
    Doubt,
    Result,
    asides_of,
    ask_about_unknown,
    may_not_count,
    result,
)
from app.formats.tables.reader import Table

_OF_A_PLACE = re.compile(r"zone|area|building|hall|batiment|atelier|secteur")
_OF_REMARKS = re.compile(r"(?:also|other|autre|weitere|rem|comment|note|observation|bemerk).*")
_PERIODS = ledgers.aliases("date|year|année|exercice|Jahr|month|mois|period|période")
_OWN_DAYS = frozenset(map(simplified, (*_PERIODS, *ledgers.DAY.aliases, *ledgers.OTHER_DATES)))
_SITES = frozenset(map(simplified, (*ledgers.PLANT.aliases, "facility", "factory", "Standort")))
_NAME = re.compile(r"[^\W\d]\D{3,}")
_DAY = re.compile(r"\d{1,4}([/.-])\d\d?\1\d{2,4}")


def ask_about_asides(sheet: SheetDefinition, table: Table[Row], year: int | None) -> None:
    stacks = [with_run_apart(row) for row in table.rows if isinstance(row, Stack)]
    runs: dict[str, list[Row]] = defaultdict(list)
    for row in stacks:
        runs[same_name(row.name)].append(row)

    def results(row: Row) -> list[Result]:
        own = runs[same_name(with_run_apart(row).name)] if isinstance(row, Stack) else [row]
        return [*_masses(sheet.values(row)), *_mass_flows([*map(sheet.values, [row, *own[:50]])])]

    def more(asides: list[Aside]) -> Iterator[Doubt]:
        if year and sheet.name in ("products", "shipments", "stacks"):
            yield from _of_other_years(asides, year, are_events=sheet.name == "shipments")
            yield from of_last_year(table.origins[0].layout, year, ("purchased", "amount"))
        for aside in asides if sheet.name != "mix" else ():
            yield from _of_other_scope(aside, is_gas="time" in dimensions)
        for aside in asides if stacks else ():
            yield from _of_other_gases(aside, stacks, has_runs=len(runs) < len(stacks))

    dimensions = {"share"} if sheet.name == "mix" else {"share", "", "mass", "volume"}
    if any(column.name.endswith("mg_nm3") for column in sheet.columns):
        dimensions |= {"concentration", "gas flow", "mass flow", "time"}
    ask_about_unknown(table, dimensions, results, more)


def _masses(row: dict[str, Any]) -> Iterator[Result]:
    """What was used or sent, the change in stock, and the solvent and solids in it."""

    def of(*names: str) -> Decimal:
        return Decimal(sum(row.get(name) or 0 for name in names))

    if "flow_nm3_h" in row:
        return
    unit, share = row.get("unit") or "kg", (of("share_pct") or 100) / Decimal(100)
    change, density = of("opening_stock") - of("closing_stock"), of("density_kg_l") or 1
    used = result(of("purchased", "amount", "used_kg") + change - of("returned"), unit)
    yield from (used, result(used.figure * share, unit), result(change, unit))
    kg = used.figure * (density if unit == "L" else used.measure.size)
    for part in (of("solvent_pct"), of("solids_pct"), of("solvent_g_l") / density / 10):
        yield from (result(kg * part / 100 * each, "kg") for each in (1, share))


def _mass_flows(rows: list[dict[str, Any]]) -> Iterator[Result]:
    """Of the first row, and as the mean of the others, which are the runs of its stack."""
    hours = next((row["hours"] for row in rows if row.get("hours")), 0)
    # A laboratory works from unrounded figures, and beside carbon may give the solvent's mass.
    least = Decimal(0 if rows[0].get("bound") else "0.9")
    most = Decimal("1.1" if rows[0].get("reading") == "solvent" else 3)
    for name in ("concentration_mg_nm3", "inlet_mg_nm3", "outlet_mg_nm3"):
        for group in (rows[:1], rows[1:]):
            if flows := [
                x[name] * x["flow_nm3_h"] for x in group if x.get(name) and x.get("flow_nm3_h")
            ]:
                kg_h = Decimal(sum(flows)) / len(flows) / 1_000_000
                for each in (result(kg_h, "kg/h"), result(kg_h * hours, "kg")):
                    yield each._replace(least=least, most=most)


def _of_other_years(asides: list[Aside], year: int, *, are_events: bool) -> Iterator[Doubt]:
    """Goods move before they are billed, so a row's earliest day tells. A data sheet's does not."""
    own = [each for each in asides if simplified(each.header) in _OWN_DAYS]
    others = [x for x in asides if are_events and all(map(_DAY.match, x.cells.values()))]
    found: dict[int, list[tuple[int, Aside]]] = {}
    for aside in own or others:
        calendar = Calendar(aside.cells.values(), year)
        for at, text in aside.cells.items():
            with suppress(InputError):
                found.setdefault(at, []).append((calendar.year_of(text), aside))
    years = {at: [each for each, _ in days] for at, days in found.items() if days}
    # Under other headers, days date the rows only if some are of the year.
    if own or any(year in each for each in years.values()):
        for at, each in years.items():
            if min(each) != year and (own or year not in each):
                yield may_not_count(found[at][each.index(min(each))][1], at)


def period_notes(sheet: SheetDefinition, table: Table[Row]) -> Iterator[Message]:
    """Only a note, since a year may be added a quarter at a time."""
    if not table.origins or sheet.name not in ("products", "shipments"):
        return
    layout = table.origins[0].layout
    if periods.is_part_title(layout.title):
        yield msg(
            "The title says “{title}”. The worksheet must hold the whole year, so add the rest.",
            title=excerpt(layout.title),
        )
    for aside in asides_of(table, layout):
        cells = dict.fromkeys(aside.cells.values()) if periods.is_of_a_period(aside.header) else {}
        named = [periods.months_named(cell, is_period=True) for cell in cells]
        # A few deliveries or collections may fall in any quarters.
        if len(named) == 1 and periods.is_part_year(named[0]):
            yield msg(
                "“{column}” says only “{text}”. The worksheet must hold the whole year, so add "
                "the rest if there is any.",
                column=excerpt(aside.header),
                text=excerpt(next(iter(cells))),
            )


def _of_other_scope(aside: Aside, *, is_gas: bool) -> Iterator[Doubt]:
    """A sheet is one site's whole year. Beside gases, “plant” is equipment, “monthly” a test."""
    header, texts = simplified(aside.header), {at: simplified(x) for at, x in aside.cells.items()}
    is_site = header in _SITES or (header == "plant" and not is_gas)
    is_vague = is_gas or periods.OF_PAPERWORK.search(header)
    period = re.compile(periods.PER_PERIOD + ("" if is_vague else f"|{periods.RECURRING}"))
    first = next(iter(texts.values()))
    for at, text in texts.items():
        if is_site and text != first:
            yield may_not_count(aside, at)
            return
        if period.fullmatch(text):
            problem = msg(
                "This column says “{text}”, and figures are read as those of the whole year. "
                "Convert them, or ignore the column if they are the year's already.",
                text=excerpt(aside.cells[at]),
            )
            yield aside, at, problem
            return


def _of_other_gases(aside: Aside, stacks: Sequence[Stack], *, has_runs: bool) -> Iterator[Doubt]:
    """Rows of one stack are averaged, so text that alone tells them apart is a question."""
    header = simplified(aside.header)
    is_remark, is_place = _OF_REMARKS.fullmatch(header), _OF_A_PLACE.fullmatch(header)
    for at, cell in aside.cells.items():
        if (
            (is_other_pollutant(cell) and (has_runs or not is_remark))
            or (is_not_emitted(cell) and (has_runs or not is_place))
            or (has_runs and header == "date" and is_summary(cell))
        ):
            yield may_not_count(aside, at)
    first: dict[tuple[str, str], str] = {}
    for at, cell in () if is_remark else aside.cells.items():
        text, run = unit_key(cell), (same_name(stacks[at].name), stacks[at].run)
        if _NAME.fullmatch(cell) and first.setdefault(run, text) != text:
            yield may_not_count(aside, at)
