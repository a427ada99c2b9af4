"""The commands, and those of them that freeze, list and publish."""

from typing import Annotated

import typer

from app.cli.console import Exit, plain, tell
from app.cli.database import open_database
from app.cli.progress import progress
from app.cli.submission import exports, review
from app.cli.submission.shared import Named, Years, named_submission, span_of
from app.domain.errors import InputError
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.records.publication.cautions import rules_cautions
from app.records.publication.publishing import caution_if_older, published_ids
from app.records.submissions.freezing import NotReadyError, freeze_submission
from app.records.submissions.lookup import submissions, years_of
from app.records.submissions.publishing import publish_submission, withdraw_submission

command = typer.Typer(
    no_args_is_help=True, help="Review, freeze, compare, export and publish many years as one."
)
command.command("review")(review.review)
command.command("answer")(review.answer)


@command.command()
def freeze(
    years: Years,
    name: Annotated[str, typer.Option(help="Unique. Operators see it in their history.")],
    note: Annotated[str | None, typer.Option(help="For the agency alone.")] = None,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict",
            help="Exit with 1, and freeze nothing, while anything is missing or in doubt.",
        ),
    ] = False,
) -> None:
    """Freeze every year from one moment, or none. Prints the submission's reference."""
    span = span_of(years)
    with open_database(must_exist=True) as database:
        try:
            with progress() as show:
                frozen = freeze_submission(
                    database,
                    None,
                    first_year=span[0],
                    last_year=span[-1],
                    name=plain(name),
                    note=note and plain(note),
                    strict=strict,
                    tell=show,
                )
        except NotReadyError as refusal:
            tell(refusal.message)
            raise typer.Exit(Exit.DATA_ERRORS) from None
        with database.reading() as db:
            for point in open_years(years_of(db, frozen)):
                tell(point)
    print(frozen.reference)


@command.command("list")
def list_submissions() -> None:
    """List the submissions, the latest first."""
    with open_database(must_exist=True) as database, database.reading() as db:
        published = published_ids(db)
        for each in db.scalars(submissions(None)).all():
            years = years_of(db, each)
            shown = [frozen.year for frozen in years if frozen.id in published]
            state = (
                msg("Published: {years}.", years=year_spans(shown)) if shown else "Not published."
            )
            span = f"{each.first_year}-{each.last_year}"
            said = " ".join(map(plain, (state, *open_years(years))))
            print(
                f"{each.reference}  {span}  {each.frozen_at:%Y-%m-%d}  {plain(each.name)}  {said}"
            )


command.command("compare")(exports.compare)
command.command("export")(exports.export)
command.command("chapter")(exports.chapter)


@command.command()
def publish(
    submission: Named,
    accept_difference: Annotated[
        bool,
        typer.Option(
            "--accept-difference",
            help="Needed for years published before: the difference can reveal a correction.",
        ),
    ] = False,
    accept_open: Annotated[
        bool,
        typer.Option("--accept-open", help="Log a yes to what is incomplete or in doubt."),
    ] = False,
    inputs_only: Annotated[
        bool,
        typer.Option("--inputs-only", help="Protect inputs alone, not small sites' emissions."),
    ] = False,
) -> None:
    """Put every year in the public register at one moment, or none."""
    with open_database(must_exist=True) as database:
        with database.reading() as db:
            found = named_submission(db, submission)
            years = years_of(db, found)
            points = [*rules_cautions(db, *years), *open_years(years)]
            if older := caution_if_older(db, years):
                tell(older)
        try:
            with progress() as show:
                publish_submission(
                    database,
                    None,
                    found.id,
                    accept_difference=accept_difference,
                    accept_open=accept_open,
                    inputs_only=inputs_only,
                    tell=show,
                )
        except InputError as refusal:
            if refusal.field != "accept_difference":
                raise
            tell(f"{plain(refusal.message)} Add --accept-difference.")
            raise typer.Exit(Exit.DATA_ERRORS) from None
    for point in points:
        tell(point)
    tell(f"{found.reference} is in the public register.")


@command.command()
def withdraw(submission: Named) -> None:
    """Take its years out of the public register. No earlier publication comes back."""
    with open_database(must_exist=True) as database, database.writing() as db:
        found = withdraw_submission(db, None, named_submission(db, submission).id)
    tell(f"{found.reference} is no longer in the public register.")
