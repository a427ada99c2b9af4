"""`solvent-ledger scenario`: emissions and costs under a mix of measures. It needs no database."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import Exit, Format, plain, tell
from app.cli.files import explained_faults, print_sheet, read_file
from app.cli.reading import finish_reading, reads_tables_without_masses
from app.domain.errors import InputError
from app.domain.inventory.scenarios.assumptions import Sizing, own_costing
from app.domain.inventory.scenarios.projection import compare, project
from app.domain.inventory.scenarios.scenario import Scenario, french_scenario, sized
from app.domain.inventory.scenarios.validation import scenario_warnings
from app.domain.messages import msg
from app.formats.numbers import possible_readings
from app.formats.scenarios.assumption_text import assumption_working, read_added_value
from app.formats.scenarios.scenario_file import ScenarioError, read_scenario, scenario_sheet
from app.formats.scenarios.scenario_results import comparison_sheet, measure_sheet, outcome_sheet
from app.formats.tables.choices import Choices
from app.formats.tables.faults import Place, placed
from app.formats.tables.writer import Cell, Sheet, write_csv, write_xlsx
from app.language.wording import ENGLISH

command = typer.Typer(no_args_is_help=True, help="Project emissions and costs under a scenario.")

_FRANCE = "france"
# The columns that a terminal has room for, each with its heading and its decimals.
_SHOWN: dict[str, tuple[str, int | None]] = {
    "year": ("Year", None),
    "installation": ("Size", None),
    "measure": ("Measure", None),
    "area_million_m2": ("Area\nmillion m²", 1),
    "emissions_t": ("NMVOC\nt", 0),
    "baseline_emissions_t": ("Baseline\nt", 0),
    "emissions_change_t": ("Change\nt", 0),
    "factor_g_per_m2": ("Factor\ng/m²", 1),
    "efficiency_pct": ("Abated\n%", 1),
    "cost_keur": ("Yearly cost\nk€", 0),
    "baseline_cost_keur": ("Baseline\nk€", 0),
    "cost_change_keur": ("Change\nk€", 0),
    "paint_t": ("Paint\nt", 0),
    "eu25_factor_g_per_m2": ("EU25, 2000\ng/m²", 1),
    "cost_keur_per_t_avoided": ("Cost\nk€/t avoided", 1),
    "cost_keur_per_t_abated": ("Cost\nk€/t", 1),
    "meets_scheme": ("Meets\nscheme", None),
    "below_threshold": ("Under\nthreshold", None),
}


@command.command("wood-coating")
@reads_tables_without_masses
def wood_coating(
    file: Annotated[
        Path | None, typer.Argument(help="Areas and rates, CSV or XLSX. France's by default.")
    ] = None,
    baseline: Annotated[
        str | None, typer.Option(metavar="france|FILE", help="Compare with another scenario.")
    ] = None,
    measures: Annotated[
        bool, typer.Option("--measures", help="List the measures, their costs and their standing.")
    ] = False,
    save_inputs: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Write the areas and rates to a new .csv or .xlsx file."),
    ] = None,
    interest: Annotated[
        str | None, typer.Option(metavar="PERCENT", help="Your interest rate. EGTEI's is 4.")
    ] = None,
    lifetime: Annotated[
        int | None, typer.Option(metavar="YEARS", help="Of an investment. EGTEI's is 10.")
    ] = None,
    price: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=EUR", help="For a kg, as in high_solids=7.5. Repeatable."),
    ] = None,
    paint: Annotated[
        str | None, typer.Option(metavar="TONNES", help="Derive the area from the paint used.")
    ] = None,
    added_value: Annotated[
        list[str] | None,
        typer.Option(metavar="YEAR=VALUE", help="Grow the area at its trend. Give two or more."),
    ] = None,
    base_year: Annotated[
        int | None, typer.Option(help="For --paint and --added-value. The first year by default.")
    ] = None,
    *,
    reading: Choices,
    output_format: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.TEXT,
) -> None:
    """EGTEI's wood-coating model: NMVOC emissions and abatement costs by year."""
    if measures and (file or baseline or save_inputs or paint or added_value):
        raise InputError(msg("The measures are the same in every scenario. Use --measures alone."))
    if save_inputs and baseline:
        raise InputError(msg("Choose --save-inputs or --baseline, not both."))
    if base_year is not None and not (paint or added_value):
        raise InputError(msg("--base-year goes with --paint or --added-value."))
    prices = {name: _number(text) for name, _, text in (x.partition("=") for x in price or ())}
    costing = own_costing(None if interest is None else _number(interest), lifetime, prices)
    if costing and save_inputs:
        raise InputError(msg("A file of inputs holds no costs. Give them when you run it."))
    scenario = replace(_load(file, reading), costing=costing)
    if paint is not None or added_value:
        sizing = Sizing(
            base_year=scenario.years[0] if base_year is None else base_year,
            paint_t=None if paint is None else _number(paint),
            added_value=read_added_value(added_value or (), _number),
        )
        scenario = replace(scenario, sizing=sizing)
    outcomes = project(scenario)
    for line in assumption_working(scenario):
        tell(line)
    if not baseline:
        finish_reading(reading)
    if save_inputs:
        _save(sized(scenario), save_inputs)
    elif measures:
        _show(measure_sheet(ENGLISH, costing), output_format)
    elif baseline:
        other = _load(None if baseline == _FRANCE else Path(baseline), reading)
        finish_reading(reading)
        _show(comparison_sheet(compare(scenario, baseline=other)), output_format)
    else:
        _show(outcome_sheet(outcomes), output_format)


def _number(text: str) -> Decimal:
    if len(readings := set(possible_readings(text).values())) > 1 and "," in text:
        raise InputError(msg("Write “{text}” with no comma, and a dot for decimals.", text=text))
    return min(readings, key=abs)


@explained_faults()
def _load(path: Path | None, reading: Choices) -> Scenario:
    if path is None:
        return french_scenario()
    try:
        scenario, notes = read_scenario(read_file(path), path.name, choices=reading)
    except ScenarioError as error:
        for message in (*error.notes, *(fault.message for fault in error.faults)):
            tell(message)
        raise typer.Exit(Exit.DATA_ERRORS) from error
    warnings = (placed(path.name, Place(), each.text) for each in scenario_warnings(scenario))
    for message in (*notes, *warnings):
        tell(message)
    return scenario


def _save(scenario: Scenario, path: Path) -> None:
    sheet, suffix = scenario_sheet(scenario), path.suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(msg("{file} must end in .csv or .xlsx.", file=path.name))
    content = write_xlsx([sheet]) if suffix == ".xlsx" else b"".join(write_csv(sheet))
    try:
        # A file that is already there may hold someone's edits.
        with path.open("xb") as file:
            file.write(content)
    except OSError as error:
        problem = msg(
            "{file} cannot be written: {reason}. Choose another name.",
            file=str(path),
            reason=error.strerror or "",
        )
        raise InputError(problem) from error
    tell(f"Wrote {path}. Edit it, then give it to this command as FILE.")


def _show(sheet: Sheet, output_format: Format) -> None:
    if output_format is not Format.TEXT:
        print_sheet(sheet, output_format)
        return
    rows = [dict(zip(sheet.headers, row, strict=True)) for row in sheet.rows]
    names = [name for name in _SHOWN if name in sheet.headers]
    for line in zip(*(_column(name, rows) for name in names), strict=True):
        print(plain("  ".join(line).rstrip()))
    print("\nCosts are above those of unabated coating. One below zero is a saving.")


def _column(name: str, rows: list[dict[str, Cell]]) -> list[str]:
    heading, decimals = _SHOWN[name]
    top, _, bottom = heading.partition("\n")
    cells = [top, bottom, *(_text(row[name], decimals) for row in rows)]
    align = str.ljust if decimals is None else str.rjust
    return [align(cell, max(map(len, cells))) for cell in cells]


def _text(cell: Cell, decimals: int | None) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if cell is None or isinstance(cell, Decimal):
        return ENGLISH.number(cell, decimals or 0, fixed=True)
    return str(cell)
