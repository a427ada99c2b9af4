"""`solvent-ledger import`: load files into the database. If a row has an error, none is."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import Exit, plain, tell
from app.cli.database import open_database, read_settings
from app.cli.files import (
    collector_paused,
    explained_faults,
    read_file,
)
from app.cli.progress import progress
from app.cli.reading import finish_reading, reads_tables
from app.exchange.file_imports import FileImport, FileKind, Imported, WrongRowsError, import_files
from app.formats.tables.archives import is_table_name
from app.formats.tables.choices import Choices
from app.records.engines import sqlite_file
from app.settings import Settings


@reads_tables
def command(
    kind: Annotated[FileKind, typer.Argument(case_sensitive=False, help="What the files hold.")],
    files: Annotated[
        list[Path], typer.Argument(help="CSV files, workbooks, ZIPs of them, or a folder.")
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would happen, and store nothing.")
    ] = False,
    replace: Annotated[
        bool,
        typer.Option(
            "--replace",
            help="For balances: drop the activities that an earlier import gave "
            "a site and year, and that the files no longer have.",
        ),
    ] = False,
    *,
    reading: Choices,
) -> None:
    """Load sites, past balances, statistics, IREP files or areas. A second run changes nothing."""
    if replace and kind is not FileKind.BALANCES:
        raise typer.BadParameter("It applies to balances alone.", param_hint="--replace")
    with explained_faults(), _explained_errors(), collector_paused():
        contents = _read(files)
        settings = read_settings()
        others_save = _is_in_use(settings)
        with open_database(settings) as database, progress(logs=False) as show:
            job = FileImport(
                kind=kind,
                files=contents,
                choices=reading,
                replace=replace,
                dry_run=dry_run,
                others_save=others_save,
                may_fork=True,
                progress=partial(show, "Checking and storing"),
            )
            imported = import_files(
                database, None, job, before_storing=lambda: finish_reading(reading)
            )
    _print_summary(imported)
    if dry_run:
        tell("This was a dry run: nothing was stored.")


def _is_in_use(settings: Settings) -> bool:
    """SQLite removes its log when the last connection closes, and a portal keeps one open."""
    file = sqlite_file(settings)
    return file is not None and Path(f"{file}-wal").exists()


def _read(paths: list[Path]) -> list[tuple[str, bytes]]:
    """Files of the same name, as IREP's are from year to year, are told apart by their folder."""
    paths = list(dict.fromkeys(file for path in paths for file in _files_at(path)))
    uses = Counter(path.name for path in paths)
    return [
        (path.name if uses[path.name] == 1 else str(Path(*path.parts[-2:])), read_file(path))
        for path in paths
    ]


def _files_at(path: Path) -> list[Path]:
    """A folder stands for the tables in it. One with none is refused when it is read."""
    tables = [each for each in path.glob("*") if is_table_name(each.name)]
    return sorted(tables) or [path]


@contextmanager
def _explained_errors() -> Iterator[None]:
    try:
        yield
    except WrongRowsError as refusal:
        for fault, code in refusal.coded_faults:
            tell(f"{plain(fault.message)} [{code}]" if code else fault.message)
        tell(refusal.message)
        raise typer.Exit(Exit.DATA_ERRORS) from None


def _print_summary(imported: Imported) -> None:
    for note in imported.reading_notes:
        tell(note)
    for tally in imported.tallies:
        for note in tally.notes:
            tell(note)
    for tally in imported.tallies:
        print(
            f"{plain(tally.subject.label)}: {tally.added:,} added, {tally.changed:,} changed, "
            f"{tally.unchanged:,} unchanged, {tally.kept:,} kept."
        )
