"""`solvent-ledger check`: the results and findings of a balances file, with no database."""

import json
import sys
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import Exit, Format, tell
from app.cli.files import collector_paused, explained_faults, print_sheet, read_file
from app.cli.reading import finish_reading, reads_tables
from app.domain.balance.balance import SiteBalance
from app.domain.balance.findings import Level
from app.domain.checks.batch import check_site_balances
from app.domain.checks.run import CheckedBalance
from app.domain.messages import plural
from app.formats.filings.balance_asides import cautions
from app.formats.filings.balances import read_balances
from app.formats.filings.checked_balances import checked_balance_json, checked_balances_sheet
from app.formats.tables.choices import Choices
from app.language.wording import ENGLISH


@reads_tables
def command(
    file: Annotated[Path, typer.Argument(help="A balances file: CSV, TSV, XLSX, XLS or ODS.")],
    reading: Choices,
    output_format: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="How to print the results.")
    ] = Format.TEXT,
) -> None:
    """Work out each balance of a file, and check it. The file's other rows are its history."""
    with explained_faults(), collector_paused():
        table = read_balances(read_file(file), file.name, choices=reading)
        finish_reading(reading)
        checked = check_site_balances(table.rows, this_year=datetime.now(UTC).year)
    # The text has its cautions beside its results.
    for note in (*table.notes, *(() if output_format is Format.TEXT else cautions(table))):
        tell(note)
    if output_format is Format.JSON:
        _print_json(table.rows, checked)
    elif output_format is Format.CSV:
        print_sheet(checked_balances_sheet(table.rows, checked), output_format)
    else:
        from app.cli.check_text import print_checked

        print_checked(table, checked)
    sys.stdout.flush()
    levels = Counter(finding.level for each in checked for finding in each.findings)
    counts = (
        plural("{count} balance", "{count} balances", count=len(checked)),
        plural("{count} error", "{count} errors", count=levels[Level.ERROR]),
        plural("{count} warning", "{count} warnings", count=levels[Level.WARNING]),
    )
    tell("{} checked: {}, {}.".format(*map(ENGLISH.text, counts)))
    if levels[Level.ERROR]:
        raise typer.Exit(Exit.DATA_ERRORS)


def _print_json(rows: Sequence[SiteBalance], checked: Sequence[CheckedBalance]) -> None:
    """A balance a line, so that a large file is never held twice."""
    sys.stdout.write('{"balances": [')
    for index, (row, each) in enumerate(zip(rows, checked, strict=True)):
        balance = checked_balance_json(each, facility_id=row.facility_id, year=row.year)
        sys.stdout.write(("," if index else "") + "\n  " + json.dumps(balance))
    sys.stdout.write("\n]}\n")
