"""`solvent-ledger compile`: get the inventories of some years, then write them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from app.cli.compile_choices import Overrides, named_plan
from app.cli.compile_output import (
    ActivityOption,
    CompileOutput,
    FormatOption,
    IncompleteOption,
    OutputFormat,
    OutputOption,
    TemplateOption,
    format_of,
    write_inventories,
)
from app.cli.console import Exit, tell
from app.cli.factors import library_with
from app.cli.files import explained_faults, read_file
from app.cli.reading import finish_reading, reads_tables
from app.domain.balance.balance import SiteBalance
from app.domain.balance.findings import Level
from app.domain.checks.batch import check_site_balances
from app.domain.checks.run import CheckedBalance
from app.domain.errors import InputError
from app.domain.inventory.disclosure.categories import disclose_categories, held_emissions
from app.domain.inventory.from_rows import inputs_from_rows
from app.domain.inventory.options import Fill, Options
from app.domain.inventory.phrases import shortlist, years_not_begun
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.needed_series import unread_series
from app.domain.inventory.results import Inventory
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.statistics import YEARS, Statistic
from app.domain.inventory.summing import counted_balance
from app.domain.messages import msg
from app.formats.filings.balances import read_balances
from app.formats.inventory.sheets import SPLIT_TABLES, InventoryTable
from app.formats.inventory.statistics_file import read_statistics
from app.formats.plans import DEFAULT_PLAN
from app.formats.tables.choices import Choices
from app.formats.tables.faults import Fault, Place
from app.formats.tables.reader import Table


@reads_tables
def command(
    file: Annotated[
        Path | None,
        typer.Argument(help="Approved balances: CSV, TSV or XLSX. With none, the database's."),
    ] = None,
    year: Annotated[int | None, typer.Option(help="The year to compile.")] = None,
    years: Annotated[
        str | None, typer.Option(help="Several years, such as 2015-2019 or 1990,2000,2010.")
    ] = None,
    statistics: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="National statistics. May be given more than once."),
    ] = None,
    plan: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE",
            help="france, tier-1, a plan file, or a plan in the database. "
            "By default the database's plan in use, or france with a FILE.",
        ),
    ] = None,
    own_factors: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="An agency's own factors."),
    ] = None,
    fill: Annotated[
        Fill | None, typer.Option(help="Stand in for the years that a statistic or factor lacks.")
    ] = None,
    carry_forward: Annotated[
        bool, typer.Option("--carry-forward", help="Use their last figures for all missing sites.")
    ] = False,
    carry_site: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="The same for one site. May be given more than once."),
    ] = None,
    stopped_site: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="The site has stopped, so it is not missing. Repeatable."),
    ] = None,
    threshold: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Change when a doubt is raised. Repeatable."),
    ] = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict",
            help="Exit with 1, and write no file, while anything is missing or in doubt.",
        ),
    ] = False,
    *,
    reading: Choices,
    output_format: FormatOption = None,
    table: Annotated[
        InventoryTable | None, typer.Option(help="With csv: which table. Sectors by default.")
    ] = None,
    working: Annotated[
        bool, typer.Option("--working", help="With text: show each sector's steps.")
    ] = False,
    output: OutputOption = None,
    template: TemplateOption = None,
    allow_incomplete: IncompleteOption = False,
    activity: ActivityOption = False,
) -> None:
    """Compile the national inventory from approved balances and national statistics."""
    destination = CompileOutput(
        format=output_format or format_of(output),
        path=output,
        table=table,
        working=working,
        template=template,
        allow_incomplete=allow_incomplete,
        activity=activity,
        strict=strict,
        as_series=years is not None,
    )
    destination.check(inputs=(file, Path(plan) if plan else None, own_factors, *(statistics or ())))
    wanted_years = read_years(year, years)
    overrides = Overrides(
        fill=fill,
        carry_all=carry_forward,
        carried=carry_site or (),
        stopped=stopped_site or (),
        thresholds=threshold or (),
    )
    with explained_faults():
        library = library_with(own_factors, reading)
        figures = _statistics(statistics or (), reading)
        if file is None:
            # Imported here, so that compiling a file loads no database library.
            from app.cli.compile_stored import stored_inputs

            inputs = stored_inputs(
                wanted_years,
                plan_name=plan,
                library=library,
                statistics=figures,
                overrides=overrides,
            )
        else:
            chosen_plan = named_plan(plan or DEFAULT_PLAN, library)
            rows, checked = _balances(file, wanted_years, reading)
            inputs = inputs_from_rows(
                rows,
                checked,
                years=wanted_years,
                plan=chosen_plan,
                statistics=figures,
                library=library,
                options=overrides.over(Options()),
            )
        finish_reading(reading)
        if unread := unread_series(inputs[0].plan, inputs[0].library, figures):
            tell(msg("The plan does not use the series {names}.", names=shortlist(unread)))
        inventories = [each.compile() for each in inputs]
        overrides.tell_idle(inventories)
        placed = _placed(inventories, inputs[0].plan, rows if file else None)
        if destination.format is OutputFormat.ANNEX_I:
            found = {x[0].year: disclose_categories(*x, activity=activity) for x in placed}
            destination = replace(destination, disclosures=found)
        elif table in SPLIT_TABLES:
            destination = replace(destination, held={x[0].year: held_emissions(*x) for x in placed})
        write_inventories(inventories, destination)


def _placed(
    inventories: Sequence[Inventory], plan: Plan, rows: Sequence[SiteBalance] | None
) -> Iterator[tuple[Inventory, Snapshot, Mapping[str, str]]]:
    """Each with its balances and their operators. A file names none, so each site is its own."""
    if rows is None:
        from app.cli.compile_stored import stored_sites

        yield from stored_sites(inventories, plan)
        return
    balances = tuple(map(counted_balance, rows))
    for each in inventories:
        yield each, Snapshot(plan=plan, year=each.year, balances=balances), {}


def read_years(year: int | None, listed: str | None) -> list[int]:
    if (year is None) == (listed is None):
        raise InputError(msg("Give either --year, as in --year 2019, or --years."))
    years: set[int] = set()
    for part in (str(year) if listed is None else listed).split(","):
        span = re.fullmatch(r"\s*(\d{4})\s*(?:[-–:]\s*(\d{4})\s*)?", part)
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if not YEARS.start <= first <= last < YEARS.stop:
            raise InputError(
                msg("“{text}” is not a year such as 2019, nor a span such as 2015-2019.", text=part)
            )
        years.update(range(first, last + 1))
    return sorted(years)


def _tell_notes(path: Path, table: Table[Statistic] | Table[SiteBalance]) -> None:
    for note in table.notes:
        tell(note)
    for problem in years_not_begun(table.rows, datetime.now(UTC).year):
        tell(Fault(path.name, Place(), problem).message)


def _statistics(paths: Sequence[Path], reading: Choices) -> list[Statistic]:
    statistics = []
    for path in paths:
        table = read_statistics(read_file(path), path.name, choices=reading)
        _tell_notes(path, table)
        statistics += table.rows
    return statistics


def _balances(
    path: Path, years: list[int], reading: Choices
) -> tuple[Sequence[SiteBalance], list[CheckedBalance]]:
    table = read_balances(read_file(path), path.name, choices=reading)
    _tell_notes(path, table)
    errors = warnings = 0
    results = check_site_balances(table.rows)
    for row, origin, checked in zip(table.rows, table.origins, results, strict=True):
        for finding in checked.findings:
            if finding.level is Level.ERROR:
                errors += 1
                problem = msg("{code}: {text}", code=finding.code, text=finding.message)
                tell(origin.fault(problem, finding.field).message)
            warnings += finding.level is Level.WARNING and row.year in years
    if errors:
        tell("Nothing was compiled. Correct the errors above.")
        raise typer.Exit(Exit.DATA_ERRORS)
    if warnings:
        tell(f"Warnings on the balances: {warnings}. To read them, use `solvent-ledger check`.")
    for year in sorted(set(years) - {row.year for row in table.rows}):
        tell(f"{path.name} has no balance for {year}.")
    return table.rows, results
