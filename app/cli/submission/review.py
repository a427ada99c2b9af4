"""Review a range of years, and answer like doubts together."""

from collections.abc import Iterator
from typing import Annotated

import typer

from app.cli.console import Exit, plain, tell
from app.cli.database import open_database
from app.cli.progress import progress
from app.cli.submission.shared import Years, span_of
from app.domain.errors import InputError
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.series_review import SeriesReview
from app.domain.inventory.shortfalls import open_years, verdict_on
from app.domain.messages import Listing, msg, plural
from app.formats.inventory.text import doubt_line
from app.language.wording import ENGLISH
from app.records.database import Database
from app.records.submissions.review import JointAnswer, answer_together, review_years


def review(
    years: Years,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 while anything is missing or in doubt.")
    ] = False,
) -> None:
    """List what is missing and in doubt in these years, the largest first."""
    span = span_of(years)
    with open_database(must_exist=True) as database:
        found = _reviewed(database, span)
    for line in _lines(found):
        print(plain(line))
    points = open_years(found.years)
    for point in verdict_on(found.years) if found.can_be_frozen else points:
        tell(point)
    if not found.can_be_frozen or (strict and points):
        raise typer.Exit(Exit.DATA_ERRORS)


def answer(
    doubts: Annotated[
        list[str], typer.Argument(metavar="DOUBT...", help="As `review` prints it for these years.")
    ],
    years: Years,
    reason: Annotated[str, typer.Option(help="Why it is right. A blank one withdraws the answer.")],
) -> None:
    """Answer a doubt in all its years."""
    span = span_of(years)
    with open_database(must_exist=True) as database:
        standing = {each.id: each for each in _reviewed(database, span).doubts}
        if unknown := tuple(each for each in doubts if each not in standing):
            raise InputError(
                msg(
                    "These years have no doubt {ids}, or its figures have changed. Nothing was "
                    "saved. Run `submission review` again.",
                    ids=Listing(unknown, "or"),
                )
            )
        answers = [
            JointAnswer(key=each.largest.key, figures=each.figures, reason=plain(reason))
            for each in standing.values()
            if each.id in doubts
        ]
        with progress() as show:
            answer_together(database, None, answers, tell=show)
    count = sum(len(each.figures) for each in answers)
    tell(plural("{count} change is saved.", "{count} changes are saved.", count))


def _reviewed(database: Database, span: range) -> SeriesReview:
    with database.snapshot() as db, progress() as show:
        return review_years(db, None, span, tell=show)


def _lines(found: SeriesReview) -> Iterator[str]:
    text = ENGLISH.text
    if found.empty_years:
        yield text(msg("There is no figure for {years}.", years=year_spans(found.empty_years)))
    for year, cause in found.problems.items():
        yield text(msg("{year} cannot be compiled. {cause}", year=year, cause=cause))
    for each in found.shortfalls:
        yield f"Missing in {each.code}, {text(year_spans(each.years))}"
        yield from (f"  {each.years[0]}: {text(reason)}" for reason in each.reasons)
    for alike in found.doubts:
        state = "Answered" if alike.answer else "Doubt"
        yield f"{state} {alike.id}, {text(year_spans(alike.years))}"
        yield from (f"  {doubt_line(year, doubt)}" for year, doubt in alike.years.items())
