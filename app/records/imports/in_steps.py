"""Import many balances on SQLite, where one long transaction would hold up every save.

Every row is checked before any is stored. They are then stored a few at a time, the earliest year
first. If that is cut short, the same import stores what is left.
"""

import logging
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import islice
from typing import Protocol

from sqlalchemy.exc import SQLAlchemyError

from app.domain.balance.balance import SiteBalance
from app.domain.declarations.revision import RevisionContent
from app.domain.errors import RefusalError
from app.domain.messages import Number, msg
from app.records.database import Transaction
from app.records.declarations.revisions.writing import batch_hash
from app.records.imports.balances import Progress
from app.records.imports.batches import begin_import, record_import
from app.records.imports.facilities import locked_facilities
from app.records.imports.outcome import ImportSubject, ImportTally
from app.records.imports.run import Run
from app.records.imports.stored import Sites, lock_stored_years
from app.records.imports.writing import make_ready, write_revisions
from app.records.roles import Actor

logger = logging.getLogger(__name__)

STEP = 200
"""Declarations to a transaction, which then takes under a tenth of a second."""


class Steps(Protocol):
    """Where the transactions come from. A `Database` is one."""

    def reading(self) -> AbstractContextManager[Transaction]: ...

    def writing(self) -> AbstractContextManager[Transaction]: ...


class SteppedImport:
    """`register` brings the sites and areas of the rows into a transaction."""

    def __init__(
        self,
        steps: Steps,
        actor: Actor | None,
        register: Callable[[Transaction], list[ImportTally]],
        *,
        source: str,
        progress: Progress | None = None,
    ) -> None:
        self._steps, self._actor, self._register = steps, actor, register
        self._source, self._progress = source, progress or (lambda _done, _total: None)

    def check(self, rows: Sequence[SiteBalance], *, replace: bool) -> list[ImportTally]:
        """What would be stored. Raises `DataError` with every error."""
        with self._steps.writing() as db:
            tallies = self._register(db)
            sites = Sites(db, {row.facility_id for row in rows})
            db.rollback()
        with self._steps.reading() as db:
            self._run = run = Run(db, rows, source=self._source, sites=sites)
            run.merge(db, replace=replace)
        for done, _ in enumerate(run.revisions(), 1):
            if done % STEP == 0:
                self._progress(done, run.count)
        run.conclude()
        return [*tallies, run.tally]

    def store(self) -> list[ImportTally]:
        """After `check`. The revisions are worked out again, as they would not fit in memory."""
        with self._steps.writing() as db:
            tallies = self._register(db)
        try:
            self._store_revisions()
        except KeyboardInterrupt:
            # It may fall in a commit, so how many are stored is not known.
            problem = msg(
                "The import was interrupted, and what it had stored counts. "
                "Import the same files again to store the rest."
            )
            raise RefusalError(problem) from None
        return [*tallies, self._run.tally]

    def _store_revisions(self) -> None:
        revisions, done, total = self._run.revisions(), 0, self._run.count
        while contents := list(islice(revisions, STEP)):
            try:
                with self._steps.writing() as db:
                    self._write(db, contents)
            except SQLAlchemyError as error:
                logger.exception("an import was cut short")
                problem = msg(
                    "The import stopped after {done} of {total} declarations, which stay stored. "
                    "Import the same files again to store the rest.",
                    done=Number(done),
                    total=Number(total),
                )
                raise RefusalError(problem) from error
            done += len(contents)
            self._progress(done, total)

    def _write(self, db: Transaction, contents: list[RevisionContent]) -> None:
        begin_import(db, self._actor)
        keys = [(each.site.id, each.year) for each in contents]
        stored, seen = lock_stored_years(db, keys), self._run.stored
        facilities = locked_facilities(db, {site for site, _ in keys})
        standing = {each.id for each in facilities if each.merged_into is None}
        tally, unchanged = ImportTally(ImportSubject.DECLARATIONS), []
        for key, content in zip(keys, contents, strict=True):
            if key[0] in standing and stored.get(key) == seen.get(key):
                unchanged.append(make_ready(replace(content, signed_at=db.now), db.installation))
                tally.added += key not in seen
                tally.changed += key in seen
            else:
                self._leave(*key, was_stored=key in seen)
        hashes = write_revisions(db, self._actor, unchanged, stored)
        record_import(
            db, self._actor, tally, source=self._source, revisions_hash=batch_hash(hashes)
        )

    def _leave(self, site: str, year: int, *, was_stored: bool) -> None:
        tally = self._run.tally
        tally.added -= not was_stored
        tally.changed -= was_stored
        tally.kept += 1
        note = msg("Someone changed it during the import, and their change was kept.")
        tally.notes.append(msg("Site {site}, {year}: {note}", site=site, year=year, note=note))
