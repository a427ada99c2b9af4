"""Checked balances for a person to read: a line of results each, with its findings below."""

import io
import sys
import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console

from app.cli.console import plain
from app.domain.balance.balance import SiteBalance
from app.domain.balance.findings import Level
from app.domain.balance.limits.verdicts import Verdict
from app.domain.checks.run import CheckedBalance
from app.domain.messages import plural
from app.domain.quantities import MassUnit, from_grams
from app.formats.filings.balance_asides import cautions
from app.formats.filings.verdicts import together_note, verdict_rows
from app.formats.tables.reader import Table
from app.formats.tables.rows import RowOrigin
from app.language.wording import ENGLISH, UNKNOWN

_HEADERS = ("Facility", "Year", "SNAP", "C (kg)", "I (kg)", "E (kg)", "F (kg)", "F (%)", "Rf")
_TEXT_COLUMNS = 3
_KEY = (
    "C consumption, I input, E total emissions, F fugitive emissions, "
    f"Rf reduction factor, {UNKNOWN} unknown"
)
_STYLES = {Level.ERROR: "bold red", Level.WARNING: "yellow", Level.NOTE: "dim"}
_VERDICT_STYLES = {Verdict.MET: "green", Verdict.NOT_MET: "yellow", Verdict.NOT_JUDGED: "dim"}


def print_checked(table: Table[SiteBalance], checked: Sequence[CheckedBalance]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    console = Console(highlight=False)
    # Lines are laid out here: rich's own table takes minutes over a country's worth of rows.
    for text, style in _lines(table, checked):
        if console.is_terminal and style:
            indent = " " * (len(text) - len(text.lstrip()))
            wrapped = textwrap.fill(text, console.width, subsequent_indent=indent * 2)
            console.out(wrapped if indent else text, style=style)
        else:
            print(text)


def _lines(
    table: Table[SiteBalance], checked: Sequence[CheckedBalance]
) -> Iterator[tuple[str, str]]:
    """Each line, and its style."""
    figures = list(map(_figures, table.rows, checked))
    widths = [max(map(cell_len, column)) for column in zip(_HEADERS, *figures, strict=True)]
    yield _aligned(_HEADERS, widths), "bold"
    for cells, each, origin in zip(figures, checked, table.origins, strict=True):
        yield _aligned(cells, widths), ""
        yield from _details(each, origin)
    for caution in cautions(table):
        yield plain(caution), "yellow"
    yield "", ""
    yield _KEY, "dim"
    if count := sum(map(_names_no_item, table.rows, checked)):
        unjudged = plural(
            "Emission limits were not judged for {count} balance, as its ied_activity is blank.",
            "Emission limits were not judged for {count} balances, as their ied_activity is blank.",
            count=count,
        )
        yield plain(unjudged), ""


def _names_no_item(row: SiteBalance, checked: CheckedBalance) -> bool:
    """A permit can give limits to a balance that has no item."""
    return row.balance.ied_activity is None and not verdict_rows(checked.judgement)


def _figures(row: SiteBalance, checked: CheckedBalance) -> tuple[str, ...]:
    results = checked.results
    masses_g = (results.consumption_g, results.input_g, results.emissions_g, results.fugitive_g)
    activity = f"{row.balance.snap or UNKNOWN} {row.balance.installation}"
    return (
        plain(row.facility_id),
        str(row.year),
        plain(" ".join(activity.split())),
        *(ENGLISH.number(grams and from_grams(grams, MassUnit.KG), 3) for grams in masses_g),
        ENGLISH.number(results.fugitive_pct, 1, fixed=True),
        ENGLISH.number(results.reduction_factor, 3, fixed=True),
    )


def _aligned(cells: Sequence[str], widths: Sequence[int]) -> str:
    gaps = (" " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
    return "  ".join(
        cell + gap if index < _TEXT_COLUMNS else gap + cell
        for index, (cell, gap) in enumerate(zip(cells, gaps, strict=True))
    )


def _details(checked: CheckedBalance, origin: RowOrigin) -> Iterator[tuple[str, str]]:
    rows = verdict_rows(checked.judgement)
    if rows and (note := together_note(checked.judgement.standing)):
        yield f"  {plain(note)}", "dim"
    for row in rows:
        detail = " ".join(map(plain, row.notes))
        if row.actual is not None and row.limit is not None:
            detail = f"{ENGLISH.text(row.actual)}, against {ENGLISH.text(row.limit)}"
        outcome = plain(row.outcome).lower()
        style = _STYLES[Level.WARNING] if row.is_in_question else _VERDICT_STYLES[row.verdict]
        yield f"  {plain(row.label)} {outcome}: {detail}", style
    for finding in checked.findings:
        place = plain(origin.place(finding.field).label or "")
        text = f"  {finding.level} {finding.code}, {place}: {plain(finding.message)}"
        yield text, _STYLES[finding.level]
