"""The second half of `compile`: write inventories, wherever they came from."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import Exit, plain, tell
from app.cli.files import read_file, write_content
from app.domain.errors import InputError
from app.domain.inventory.disclosure.categories import CategoryDisclosure, Held
from app.domain.inventory.results import Inventory
from app.domain.inventory.shortfalls import open_points, shortfalls
from app.domain.messages import msg
from app.formats.inventory.document import inventory_documents
from app.formats.inventory.sheets import InventoryTable, inventory_sheets, inventory_table
from app.formats.inventory.text import doubt_line, inventory_lines
from app.formats.tables.writer import write_csv, write_xlsx
from app.language.wording import ENGLISH


class OutputFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"
    ANNEX_I = "annex-i"


FormatOption = Annotated[
    OutputFormat | None,
    typer.Option(
        "--format", case_sensitive=False, help="By default as --output ends, or else text."
    ),
]
OutputOption = Annotated[
    Path | None, typer.Option(metavar="PATH", help="A file to write, not standard output.")
]
TemplateOption = Annotated[
    Path | None, typer.Option(metavar="XLSX", help="With annex-i: your workbook, to fill in.")
]
IncompleteOption = Annotated[
    bool, typer.Option("--allow-incomplete", help="With annex-i: write incomplete totals too.")
]
ActivityOption = Annotated[
    bool, typer.Option("--activity", help="With annex-i: fill the activity columns too.")
]


def format_of(path: Path | None) -> OutputFormat:
    """Text in a file called `.xlsx` would open in nothing."""
    by_suffix = {
        f".{each}": each for each in (OutputFormat.JSON, OutputFormat.CSV, OutputFormat.XLSX)
    }
    return by_suffix.get(path.suffix.lower(), OutputFormat.TEXT) if path else OutputFormat.TEXT


@dataclass(frozen=True, slots=True, kw_only=True)
class CompileOutput:
    format: OutputFormat
    path: Path | None
    table: InventoryTable | None = None
    working: bool = False
    template: Path | None
    allow_incomplete: bool
    strict: bool = False
    folds_cautions: bool = False
    """Of Annex I: what many years have in common is said once."""
    as_series: bool
    """JSON is then `{"years": […]}`, even for one year."""
    held: Mapping[int, Held] | None = None
    activity: bool = False
    country: str | None = None
    disclosures: Mapping[int, CategoryDisclosure] | None = None

    def check(self, *, inputs: Iterable[Path | None]) -> None:
        """Refuse a doubtful call before any work is done."""
        for option, given, needed in (
            ("--table", self.table, OutputFormat.CSV),
            ("--working", self.working, OutputFormat.TEXT),
            ("--template", self.template, OutputFormat.ANNEX_I),
            ("--activity", self.activity, OutputFormat.ANNEX_I),
        ):
            if given and self.format is not needed:
                raise InputError(
                    msg("{option} goes with --format {format}.", option=option, format=needed.value)
                )
        if self.path is None:
            if self.format in (OutputFormat.XLSX, OutputFormat.ANNEX_I) and sys.stdout.isatty():
                raise InputError(msg("A workbook cannot be printed. Add --output FILE.xlsx."))
        elif self.path.is_file() and any(
            other.exists() and self.path.samefile(other)
            for other in filter(None, (*inputs, self.template))
        ):
            raise InputError(
                msg("{path} is one of the inputs. Choose another --output.", path=str(self.path))
            )


def write_inventories(inventories: Sequence[Inventory], destination: CompileOutput) -> None:
    """Under `--strict`, standard output still gets a result that is no workbook."""
    points = [point for inventory in inventories for point in open_points(inventory)]
    is_refused = destination.strict and bool(points)
    is_file = destination.path or destination.format in (OutputFormat.XLSX, OutputFormat.ANNEX_I)
    if not (is_refused and is_file):
        write_results(inventories, destination)
    if is_refused or destination.format is not OutputFormat.JSON:
        for inventory in inventories:
            _tell_review(inventory, with_shortfalls=is_refused)
    for point in points:
        tell(point)
    if is_refused:
        tell("--strict: mend or answer the above." + (" No file was written." if is_file else ""))
        raise typer.Exit(Exit.DATA_ERRORS)


def _tell_review(inventory: Inventory, *, with_shortfalls: bool) -> None:
    for each in shortfalls(inventory) if with_shortfalls else ():
        for reason in each.reasons:
            tell(f"{inventory.year} {each.code}: {ENGLISH.text(reason)}")
    for doubt in inventory.doubts or ():
        tell(doubt_line(inventory.year, doubt))


def write_results(inventories: Sequence[Inventory], destination: CompileOutput) -> None:
    write_content([_content(inventories, destination)], destination.path)


def _content(inventories: Sequence[Inventory], destination: CompileOutput) -> bytes:
    match destination.format:
        case OutputFormat.TEXT:
            lines = inventory_lines(inventories, working=destination.working)
            return "".join(f"{plain(line)}\n" for line in lines).encode()
        case OutputFormat.JSON:
            documents = inventory_documents(inventories, ENGLISH)
            whole = {"years": documents} if destination.as_series else documents[0]
            return f"{json.dumps(whole, indent=2)}\n".encode()
        case OutputFormat.CSV:
            table, held = destination.table or InventoryTable.SECTORS, destination.held or {}
            sheet = inventory_table(inventories, table, ENGLISH, holdings=lambda: held)
            return b"".join(write_csv(sheet, byte_order_mark=destination.path is not None))
        case OutputFormat.XLSX:
            return write_xlsx(inventory_sheets(inventories, ENGLISH).values())
        case OutputFormat.ANNEX_I:
            return _annex_i(inventories, destination)


def _annex_i(inventories: Sequence[Inventory], destination: CompileOutput) -> bytes:
    from app.formats.annex_i.changes import folded
    from app.formats.annex_i.workbook import fill_annex_i

    filled = fill_annex_i(
        inventories,
        template=None if destination.template is None else read_file(destination.template),
        allow_incomplete=destination.allow_incomplete,
        disclosures=destination.disclosures,
        country=destination.country,
    )
    for change in filled.changes:
        tell(change.describe(ENGLISH))
    for message in (folded(filled, ENGLISH) if destination.folds_cautions else filled).messages:
        tell(message)
    return filled.content
