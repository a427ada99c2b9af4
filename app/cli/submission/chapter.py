"""Write the chapter of a submission."""

from pathlib import Path
from typing import Annotated

import typer

from app.cli.compile_output import write_content
from app.cli.console import tell
from app.cli.database import open_database
from app.cli.submission.shared import Named, named_submission, progress
from app.domain.errors import InputError
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.exchange.chapter_exports import ChapterFormat, chapter_file, chapter_language
from app.language.catalogue import Language
from app.records.languages import load_languages
from app.records.submissions.lookup import previous_submission, years_of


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
        points = open_years(years_of(db, found))
    write_content([file.content], output)
    if since:
        tell(since)
    for point in points:
        tell(point)
