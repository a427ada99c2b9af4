"""Write a submission, its chapter, or its difference from another."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from app.cli.compile_output import (
    ActivityOption,
    CompileOutput,
    FormatOption,
    IncompleteOption,
    OutputFormat,
    OutputOption,
    TemplateOption,
    format_of,
    write_results,
)
from app.cli.console import plain, tell
from app.cli.database import open_database
from app.cli.files import explained_faults, write_content
from app.cli.progress import progress
from app.cli.submission.shared import Named, named_submission
from app.domain.errors import InputError
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.recalculation.results import SeriesChange
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.exchange.annex_i import read_annex_years
from app.exchange.cautioned_tables import series_change_sheet
from app.exchange.chapter_exports import ChapterFormat, chapter_file, chapter_language
from app.exchange.inventory_exports import SubmissionTable, submission_sheet
from app.formats.tables.writer import write_csv, write_xlsx
from app.language.catalogue import Language
from app.language.wording import ENGLISH
from app.records.languages import load_languages
from app.records.publication.cautions import rules_cautions
from app.records.publication.frozen import result_of
from app.records.submissions.comparing import compare_submissions, compared_pair
from app.records.submissions.lookup import each_year, previous_submission, years_of


def export(
    submission: Named,
    output_format: FormatOption = None,
    output: OutputOption = None,
    table: Annotated[
        SubmissionTable | None, typer.Option(help="With csv: which table. Sectors by default.")
    ] = None,
    template: TemplateOption = None,
    allow_incomplete: IncompleteOption = False,
    activity: ActivityOption = False,
) -> None:
    """Write every year as it was frozen, in the formats of `compile`."""
    destination = CompileOutput(
        format=output_format or format_of(output),
        path=output,
        template=template,
        allow_incomplete=allow_incomplete,
        activity=activity,
        as_series=True,
        folds_cautions=True,
    )
    destination.check(inputs=())
    if table and destination.format is not OutputFormat.CSV:
        raise InputError(
            msg("{option} goes with --format {format}.", option="--table", format="csv")
        )
    with explained_faults(), open_database(must_exist=True) as database, database.snapshot() as db:
        found = named_submission(db, submission)
        years = years_of(db, found)
        if destination.format is OutputFormat.CSV:
            sheet = submission_sheet(db, found, table or SubmissionTable.SECTORS, ENGLISH)
            write_content(write_csv(sheet, byte_order_mark=output is not None), output)
        elif destination.format is OutputFormat.ANNEX_I:
            with progress() as show:
                read = read_annex_years(db, years, activity=activity, tell=show)
            destination = replace(destination, disclosures=read.disclosures, country=read.country)
            write_results(read.inventories, destination)
        else:
            write_results([result_of(each) for each in each_year(db, found)], destination)
        cautions = rules_cautions(db, *years)
    for point in (*cautions, *open_years(years)):
        tell(point)


def compare(
    submission: Named,
    before: Annotated[
        str | None,
        typer.Option(metavar="SUBMISSION", help="By default, the one before it."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A CSV or XLSX file, with every sector.")
    ] = None,
) -> None:
    """Explain how each year differs from an earlier submission, by cause."""
    if output and format_of(output) not in (OutputFormat.CSV, OutputFormat.XLSX):
        raise InputError(msg("Give --output a name that ends in .csv or .xlsx."))
    with open_database(must_exist=True) as database, database.snapshot() as db, progress() as show:
        earlier, later = compared_pair(
            db,
            None,
            before=None if before is None else named_submission(db, before).id,
            after=named_submission(db, submission).id,
        )
        compared = compare_submissions(db, earlier, later, tell=show)
    for year in compared.cautioned:
        for caution in year.cautions:
            tell(caution)
    if output:
        sheet = series_change_sheet(compared, ENGLISH)
        is_csv = format_of(output) is OutputFormat.CSV
        write_content(write_csv(sheet) if is_csv else [write_xlsx([sheet])], output)
        return
    print(f"From {earlier.reference} to {later.reference}, in tonnes of NMVOC")
    for line in _lines(compared):
        print(line)


def chapter(
    submission: Named,
    output: Annotated[Path, typer.Option(metavar="PATH", help="The .docx or .pdf file to write.")],
    language: Annotated[str, typer.Option(metavar="CODE", help="Such as en or fr.")] = "en",
    before: Annotated[
        str | None,
        typer.Option(
            metavar="SUBMISSION",
            help="The one last sent, for the recalculations. By default, the one before it.",
        ),
    ] = None,
    inputs_only: Annotated[
        bool,
        typer.Option("--inputs-only", help="Protect inputs alone, not small sites' emissions."),
    ] = False,
) -> None:
    """Write the solvents chapter of the Informative Inventory Report."""
    ending = output.suffix.lower().removeprefix(".")
    if ending not in list(ChapterFormat):
        raise InputError(msg("{file} must end in .docx or .pdf.", file=str(output)))
    with open_database(must_exist=True) as database, database.snapshot() as db:
        load_languages(db)
        found = named_submission(db, submission)
        chosen = None if before is None else named_submission(db, before).id
        previous = previous_submission(db, None, found, chosen=chosen)
        since = previous and msg("Its recalculations are those since “{name}”.", name=previous.name)
        with progress() as show:
            file = chapter_file(
                db,
                None,
                found.id,
                format=ChapterFormat(ending),
                language=chapter_language(language, Language.ENGLISH),
                before=chosen,
                inputs_only=inputs_only,
                tell=show,
            )
        years = years_of(db, found)
        points = [*rules_cautions(db, *years), *open_years(years)]
    write_content([file.content], output)
    if since:
        tell(since)
    for point in points:
        tell(point)


def _lines(compared: SeriesChange) -> Iterator[str]:
    def signed(grams: int) -> str:
        return f"{grams / GRAMS_PER_TONNE:+,.3f}"

    labels = compared.causes
    for each in compared.changed:
        notes = [f"{plain(labels[cause])} {signed(x)}" for cause, x in each.parts_g.items()]
        notes += [] if each.comparable else ["incomplete"]
        if each.other_pollutants:
            notes.append(f"{', '.join(each.other_pollutants)} changed too")
        yield f"{each.year}  {signed(each.difference_g)}  {'; '.join(notes)}"
    same = {each.year for each in compared.years} - {each.year for each in compared.changed}
    if same:
        yield plain(msg("Unchanged: {years}.", years=year_spans(same)))
    if compared.added_years:
        yield plain(msg("New in this submission: {years}.", years=year_spans(compared.added_years)))
    if compared.dropped_years:
        yield plain(msg("Only in the other: {years}.", years=year_spans(compared.dropped_years)))
