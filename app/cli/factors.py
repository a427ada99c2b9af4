"""`solvent-ledger factors`: list and search the factor library. It needs no database."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from app.cli.console import Format, plain, tell
from app.cli.files import explained_faults, print_sheet, read_file
from app.cli.reading import finish_reading, reads_tables_without_masses
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.reference.abatement import AbatementTechnique
from app.domain.reference.factors import Factor
from app.domain.reference.library import FactorLibrary, published_library
from app.domain.reference.rates import Rate
from app.domain.reference.search import Query, search
from app.formats.inventory.factor_sheets import abatement_sheet, conversion_sheet, factor_sheet
from app.formats.inventory.own_factors import read_own_factors
from app.formats.tables.choices import NO_CHOICES, Choices
from app.language.wording import ENGLISH

_DECIMALS = 12


@reads_tables_without_masses
def command(
    words: Annotated[
        list[str] | None, typer.Argument(help="Show only what holds all these words.")
    ] = None,
    abatement: Annotated[
        bool, typer.Option("--abatement", help="List abatement efficiencies instead.")
    ] = False,
    conversions: Annotated[
        bool, typer.Option("--conversions", help="List solvent contents and conversions instead.")
    ] = False,
    nfr: Annotated[str | None, typer.Option(help="A category, such as 2D3d.")] = None,
    snap: Annotated[str | None, typer.Option(help="An activity, such as 060107.")] = None,
    pollutant: Annotated[str | None, typer.Option(help="Such as NMVOC or Pb.")] = None,
    source: Annotated[str | None, typer.Option(help="Part of a source's name, or 'own'.")] = None,
    tier: Annotated[int | None, typer.Option(min=1, max=2, help="The Guidebook's tier.")] = None,
    year: Annotated[int | None, typer.Option(help="Only values that hold for this year.")] = None,
    own_factors: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Add an agency's own factors, CSV or XLSX.")
    ] = None,
    *,
    reading: Choices,
    output_format: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="How to print the list.")
    ] = Format.TEXT,
) -> None:
    """List or search the emission factors, each with its source."""
    if abatement and conversions:
        raise InputError(msg("Choose --abatement or --conversions, not both."))
    library = library_with(own_factors, reading)
    finish_reading(reading)
    query = Query(
        words=" ".join(words or ()),
        nfr=nfr,
        snap=snap,
        pollutant=pollutant,
        source=source,
        tier=tier,
        year=year,
    )
    found: Sequence[Rate | AbatementTechnique]
    if abatement:
        found = measures = search(library.abatements, query, text_of=ENGLISH.text)
        sheet = abatement_sheet(measures, ENGLISH)
    elif conversions:
        found = contents = search(library.conversions, query, text_of=ENGLISH.text)
        sheet = conversion_sheet(contents, ENGLISH)
    else:
        found = factors = search(library.factors, query, text_of=ENGLISH.text)
        sheet = factor_sheet(factors, ENGLISH)
    if not found:
        tell("Nothing in the library matches. Try fewer words or filters.")
    if output_format is Format.TEXT:
        for line in _lines(found):
            print(plain(line))
    else:
        print_sheet(sheet, output_format)


def library_with(path: Path | None, reading: Choices = NO_CHOICES) -> FactorLibrary:
    """The published library, with the factors of an agency's file if there is one."""
    library = published_library()
    if path is None:
        return library
    with explained_faults():
        table = read_own_factors(read_file(path), path.name, library=library, choices=reading)
    for note in table.notes:
        tell(note)
    return library.extended_with(table.rows)


def _lines(entries: Sequence[Rate | AbatementTechnique]) -> Iterator[str]:
    """A heading for each table, and under it a few short lines an entry."""
    for citation, group in groupby(entries, key=lambda entry: entry.citation):
        yield ENGLISH.text(citation.text)
        for entry in group:
            yield f"  {entry.id}  {ENGLISH.text(entry.label)}"
            yield f"      {'; '.join(_figures(entry))}"
            if entry.note:
                yield f"      Note: {ENGLISH.text(entry.note)}"
        yield ""


def _figures(entry: Rate | AbatementTechnique) -> Iterator[str]:
    if isinstance(entry, AbatementTechnique):
        yield _with_interval(entry.efficiency_pct, "%", entry.lower_pct, entry.upper_pct)
        yield " and ".join(entry.stages)
        yield f"applies to {', '.join(entry.factor_ids)}"
        return
    amount = _with_interval(entry.value, str(entry.unit), entry.lower, entry.upper)
    if isinstance(entry, Factor):
        yield f"{entry.pollutant} {amount}"
        yield " ".join((entry.nfr, *entry.snaps))
        if entry.tier:
            yield f"Tier {entry.tier}"
    else:
        yield amount
    if entry.first_year:
        yield ENGLISH.text(entry.years)


def _with_interval(
    value: Fraction, unit: str, lower: Fraction | None, upper: Fraction | None
) -> str:
    shown, low, high = (ENGLISH.number(number, _DECIMALS) for number in (value, lower, upper))
    return f"{shown} {unit}" if lower is None else f"{shown} {unit} ({low} to {high})"
