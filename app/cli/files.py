"""What the commands that read or write people's files share."""

import gc
import json
import shlex
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from app.cli.console import Exit, Format, tell
from app.domain.errors import InputError
from app.domain.messages import msg, verbatim
from app.formats.tables import limits
from app.formats.tables.choices import ADDED
from app.formats.tables.faults import SOME_LINE, Choice, Fault, Place, TableError
from app.formats.tables.writer import Sheet, write_csv

_REMEDIES = {
    Choice.DECIMAL_MARK: "To say which, add --decimal-mark comma or --decimal-mark dot.",
    Choice.UNIT: "To say which, add --unit kg or --unit t.",
    Choice.ENCODING: "To name the encoding, add --encoding, as in --encoding cp1250.",
    Choice.SHEET: "To choose the sheet, add --sheet NAME.",
}


def read_file(path: Path) -> bytes:
    try:
        limits.check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe has no size, so the reader's own limit must be able to stop it.
            return file.read(limits.LARGEST_FILE_BYTES + 1)
    except OSError as error:
        problem = verbatim(f"{error.strerror}. Check the file's name and its permissions.")
    except InputError as error:
        problem = error.message
    raise TableError([Fault(str(path), Place(), problem)])


def write_content(chunks: Iterable[bytes], path: Path | None) -> None:
    if path is None:
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.flush()
        return
    try:
        with path.open("wb") as file:
            file.writelines(chunks)
    except OSError as error:
        raise InputError(
            msg(
                "{path} cannot be written: {cause}. Close it if it is open, "
                "or choose another --output.",
                path=str(path),
                cause=error.strerror or "",
            )
        ) from error
    tell(f"Wrote {path}.")


def print_sheet(sheet: Sheet, output_format: Format) -> None:
    """As JSON, or else as CSV."""
    if output_format is Format.JSON:
        rows = [dict(zip(sheet.headers, row, strict=True)) for row in sheet.rows]
        print(json.dumps({sheet.name: rows}, default=float, indent=2))
    else:
        sys.stdout.buffer.writelines(write_csv(sheet, byte_order_mark=False))


@contextmanager
def collector_paused() -> Iterator[None]:
    """A file's rows hold no cycles, and searching them for some takes a quarter of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@contextmanager
def explained_faults() -> Iterator[None]:
    """List every fault of a refused file, with the options that settle it, and exit."""
    try:
        yield
    except TableError as error:
        if len(error.faults) > 1:
            tell(error.message)
        for fault in error.faults:
            tell(fault.message)
        for remedy in dict.fromkeys(filter(None, map(_remedy, error.faults))):
            tell(remedy)
        raise typer.Exit(Exit.NOT_UNDERSTOOD) from None


def _remedy(fault: Fault) -> str | None:
    if fault.choice is Choice.TOTAL:
        row = _quoted(fault.subject)
        return f"To leave it out, add --total-row {row}. To count it, add --keep-row {row}."
    if fault.choice is not Choice.COLUMN:
        return _REMEDIES[fault.choice] if fault.choice else None
    header = fault.subject or "HEADER"
    flags = " or ".join(f"--column {_quoted(f'{header}={each}')}" for each in fault.suggestions)
    if not fault.subject:
        flags = flags or '--column "HEADER=COLUMN"'
        return f"If it is there under another header, add {flags}."
    if header == SOME_LINE:
        return f"To say which, add {flags}, with that line's code in place of {SOME_LINE}."
    ignoring = f"To leave it out, add --ignore-column {_quoted(header)}."
    if not flags:
        return ignoring
    if fault.suggestions[0].startswith(ADDED):
        return f"{ignoring} To count it as well, add {flags}."
    return f"To say what it is, add {flags}. {ignoring}"


def _quoted(text: str) -> str:
    """Safe to paste into a shell, whatever the file's headers hold."""
    return shlex.quote(text) if set(text) & set('"$`\\!') else f'"{text}"'
