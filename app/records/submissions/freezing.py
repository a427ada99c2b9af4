"""Freeze a range of years as one.

Every year is compiled from one moment of the database, which holds up nobody. Only when none is
refused are they written, a little at a time. They count from the last write: the submission's own.
"""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from tempfile import TemporaryFile

from sqlalchemy import select

from app.domain.errors import InputError
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.shortfalls import YearStanding, open_years
from app.domain.messages import followed_by, msg, plural
from app.records.audit.log import record
from app.records.database import Lock, Transaction
from app.records.inventories.review import name_of
from app.records.long_work import GAP_S, Spool, Store, Tell, tell_nobody, told
from app.records.publication.freezing import (
    WrittenYear,
    free_name,
    store_frozen,
    store_revisions,
    written_year,
)
from app.records.publication.frozen import require_publisher
from app.records.publication.live import LiveYears
from app.records.publication.sealing import submission_hash
from app.records.roles import Actor
from app.records.submissions.lookup import year_range
from app.records.tables.audit_events import Event
from app.records.tables.publication import Submission, SubmissionNumber

_REVISIONS_A_WRITE = 2_000


class NotReadyError(InputError):
    """The call was sound, and the figures are not ready."""


def freeze_submission(
    store: Store,
    actor: Actor | None,
    *,
    first_year: int,
    last_year: int,
    name: str,
    note: str | None = None,
    strict: bool = False,
    tell: Tell = tell_nobody,
) -> Submission:
    """Like one year, it may be incomplete or in doubt, unless `strict`. Each needs a figure."""
    require_publisher(actor)
    years = year_range(first_year, last_year)
    with TemporaryFile() as file:
        spool = Spool[WrittenYear](file)
        with store.snapshot() as db:
            submission = Submission(
                name=_free_name(db, name),
                note=(note or "").strip() or None,
                first_year=first_year,
                last_year=last_year,
                frozen_at=db.now,
                frozen_by=name_of(actor),
            )
            standings = _compile_into(spool, db, years, tell)
        if strict and (points := open_years(standings)):
            said = reduce(followed_by, points)
            raise NotReadyError(msg("{said} Nothing was frozen.", said=said))
        with store.writing() as db:
            _free_name(db, name)
            db.add(number := SubmissionNumber(taken_at=db.now))
            db.flush()
            submission.id = number.id
        written = told(tell, msg("Storing each year"), spool)
        stored = [_store_year(store, submission, each) for each in written]
    submission.hash = submission_hash(submission, stored)
    with store.writing() as db:
        db.hold(Lock.PUBLICATION)
        _free_name(db, name)
        db.add(submission)
        for year, (frozen_id, sealed) in zip(years, stored, strict=True):
            record(db, Event.INVENTORY_FROZEN, actor, year=year, frozen=frozen_id, hash=sealed)
        record(db, Event.SUBMISSION_FROZEN, actor, submission=submission.id, hash=submission.hash)
    return submission


def _compile_into(
    spool: Spool[WrittenYear], db: Transaction, years: range, tell: Tell
) -> list[YearStanding]:
    empty, standings = [], []
    grounds = LiveYears(db).reviewed(years)
    for year in told(tell, msg("Compiling each year"), years):
        with _naming_year(year):
            written = written_year(next(grounds))
        if written is None:
            empty.append(year)
        else:
            spool.add(written)
            standings.append(
                YearStanding(year, written.emissions_t, written.complete, written.tally)
            )
    if empty:
        raise NotReadyError(
            plural(
                "Nothing was frozen, because {years} has no figure yet. Enter its statistics, "
                "or choose other years.",
                "Nothing was frozen, because {years} have no figure yet. Enter their statistics, "
                "or choose other years.",
                len(empty),
                years=year_spans(empty),
            ),
            field="first_year",
        )
    return standings


@contextmanager
def _naming_year(year: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = msg("{year} cannot be compiled. {cause}", year=year, cause=error.message)
        raise NotReadyError(text) from error


def _store_year(store: Store, submission: Submission, written: WrittenYear) -> tuple[int, str]:
    frozen = written.sealed(
        name=f"{submission.name} ({submission.reference})",
        note=submission.note,
        at=submission.frozen_at,
        by=submission.frozen_by,
    )
    frozen.submission_id = submission.id
    with store.writing() as db:
        db.hold(Lock.PUBLICATION)
        free_name(db, frozen.year, frozen.name)
        store_frozen(db, frozen, library_json=written.library_json)
    for start in range(0, len(written.revisions), _REVISIONS_A_WRITE):
        if start:
            time.sleep(GAP_S)
        with store.writing() as db:
            store_revisions(db, frozen.id, written.revisions[start : start + _REVISIONS_A_WRITE])
    return frozen.id, frozen.hash


def _free_name(db: Transaction, name: str) -> str:
    """Being unique, it also keeps a second click from freezing twice."""
    if not (name := " ".join(name.split())):
        raise InputError(msg("Give the submission a name."), field="name")
    if re.fullmatch(r"S\d+", name, re.IGNORECASE):
        raise InputError(
            msg("“{name}” reads as a submission's reference. Choose another name.", name=name),
            field="name",
        )
    if db.scalar(select(Submission.id).filter_by(name=name)):
        raise InputError(
            msg("There is already a submission called “{name}”. Choose another name.", name=name),
            field="name",
        )
    return name
