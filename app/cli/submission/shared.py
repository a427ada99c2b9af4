"""What the commands of a submission share: its name and its years."""

import re
from typing import Annotated

import typer

from app.cli.compile import read_years
from app.cli.console import plain
from app.domain.errors import InputError
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.submissions.lookup import submissions, year_range
from app.records.tables.publication import Submission

Named = Annotated[
    str, typer.Argument(metavar="SUBMISSION", help="Its reference, such as S3, or its name.")
]
Years = Annotated[str, typer.Option(metavar="FIRST-LAST", help="Such as 1990-2025.")]


def named_submission(db: Transaction, text: str) -> Submission:
    number = re.fullmatch(r"[Ss]?([0-9]{1,9})", text.strip())
    by_number = db.scalar(submissions(None).filter_by(id=int(number[1]))) if number else None
    name = " ".join(plain(text).split())
    if found := by_number or db.scalar(submissions(None).filter_by(name=name)):
        return found
    raise InputError(
        msg(
            "There is no submission “{name}”. `solvent-ledger submission list` has them.", name=text
        )
    )


def span_of(text: str) -> range:
    years = read_years(None, text)
    if len(span := year_range(years[0], years[-1])) != len(years):
        raise InputError(
            msg("A submission has every year from its first to its last, as 1990-2025.")
        )
    return span
