"""Read files and import them. The command and the admin's page both come through here."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import partial
from typing import TypeVar

from app.domain.balance.balance import SiteBalance
from app.domain.errors import RefusalError
from app.domain.messages import Message, msg
from app.domain.register import FacilityRecord
from app.formats.filings.balances import read_balances
from app.formats.inventory.statistics_file import read_statistics
from app.formats.numbers import excerpt
from app.formats.sites.irep import read_irep
from app.formats.sites.register import read_areas, read_facilities
from app.formats.tables.archives import unpacked
from app.formats.tables.choices import NO_CHOICES, Choices
from app.formats.tables.faults import Fault, Place, TableError
from app.formats.tables.limits import MOST_FAULTS
from app.formats.tables.reader import Table
from app.formats.tables.rows import RowOrigin
from app.records.database import Transaction
from app.records.facilities.lookup import site_ids
from app.records.imports.areas import area_codes, import_areas
from app.records.imports.balances import Progress, import_balances, import_sites_of
from app.records.imports.facilities import import_facilities
from app.records.imports.in_steps import STEP, SteppedImport, Steps
from app.records.imports.outcome import DataError, ImportTally
from app.records.imports.statistics import import_statistics
from app.records.roles import Actor

Item = TypeVar("Item")

_LONGEST_SOURCE = 200


class FileKind(StrEnum):
    FACILITIES = "facilities"
    BALANCES = "balances"
    STATISTICS = "statistics"
    IREP = "irep"
    AREAS = "areas"


@dataclass(frozen=True, slots=True, kw_only=True)
class FileImport:
    kind: FileKind
    files: Sequence[tuple[str, bytes]]
    """Each file's name and content."""
    choices: Choices = NO_CHOICES
    replace: bool = False
    dry_run: bool = False
    others_save: bool = False
    """A portal is serving the database, so SQLite takes many balances in steps."""
    may_fork: bool = False
    """It runs in a command, and not in a server, so a second process may share the checks."""
    progress: Progress | None = None
    known_ids: Iterable[str] = ()

    @property
    def source(self) -> str:
        return excerpt(", ".join(name for name, _ in self.files), _LONGEST_SOURCE)


@dataclass(frozen=True, slots=True)
class Imported:
    tallies: list[ImportTally] = field(default_factory=list)
    reading_notes: list[Message] = field(default_factory=list)

    @property
    def has_changes(self) -> bool:
        return any(tally.has_changes for tally in self.tallies)


class WrongRowsError(RefusalError):
    """A `DataError` whose errors have their places in the files."""

    def __init__(self, refusal: DataError, origins: Sequence[RowOrigin]) -> None:
        super().__init__(refusal.message)
        self.coded_faults = [
            (origins[error.row_index].fault(error.message, error.field), error.code)
            for error in refusal.errors
        ]

    @property
    def faults(self) -> list[Fault]:
        """As many as a page lists for a file that cannot be read."""
        return [fault for fault, _ in self.coded_faults[:MOST_FAULTS]]


@dataclass(frozen=True, slots=True, kw_only=True)
class _Read:
    """What the files hold, before any of it is stored."""

    notes: list[Message]
    origins: Sequence[RowOrigin]
    store: Callable[[Transaction], list[ImportTally]] = lambda _db: []
    """All but the balances and their sites."""
    balances: Sequence[SiteBalance] | None = None
    facilities: Sequence[FacilityRecord] | None = None


def import_files(
    steps: Steps,
    actor: Actor | None,
    job: FileImport,
    *,
    before_storing: Callable[[], object] = lambda: None,
) -> Imported:
    """Raises `TableError` or `WrongRowsError`, and then nothing is stored."""
    with steps.reading() as db:
        known_ids, files = site_ids(db), list(unpacked(job.files))
        job = replace(job, files=files, known_ids=known_ids)
        read = _IMPORTERS[job.kind](db, actor, job)
        holds_up = job.others_save and not db.is_postgresql
    store = _in_steps if holds_up and len(read.balances or ()) > STEP else _at_once
    with _placed(read.origins):
        tallies = store(steps, actor, job, read, before_storing)
    return Imported(tallies, [*read.notes, *known_ids.notes()])


def _at_once(
    steps: Steps, actor: Actor | None, job: FileImport, read: _Read, checked: Callable[[], object]
) -> list[ImportTally]:
    with steps.writing() as db:
        tallies = read.store(db)
        if read.balances is not None:
            tallies += import_balances(
                db,
                actor,
                read.balances,
                source=job.source,
                facilities=read.facilities,
                replace=job.replace and job.kind is FileKind.BALANCES,
                progress=job.progress,
                may_fork=job.may_fork,
            )
        checked()
        if job.dry_run:
            db.rollback()
    return tallies


def _in_steps(
    steps: Steps, actor: Actor | None, job: FileImport, read: _Read, checked: Callable[[], object]
) -> list[ImportTally]:
    rows = read.balances or ()

    def register(db: Transaction) -> list[ImportTally]:
        others = read.store(db)
        sites = import_sites_of(db, actor, rows, source=job.source, facilities=read.facilities)
        return others + sites

    stepped = SteppedImport(steps, actor, register, source=job.source, progress=job.progress)
    foreseen = stepped.check(rows, replace=job.replace and job.kind is FileKind.BALANCES)
    checked()
    return foreseen if job.dry_run else stepped.store()


def _areas(db: Transaction, actor: Actor | None, job: FileImport) -> _Read:
    table = _read_all(job, partial(read_areas, choices=job.choices, known_areas=area_codes(db)))
    return _Read(
        notes=table.notes,
        origins=table.origins,
        store=lambda db: [import_areas(db, actor, table.rows, source=job.source)],
    )


def _facilities(db: Transaction, actor: Actor | None, job: FileImport) -> _Read:
    read = partial(
        read_facilities,
        country=db.installation.country,
        choices=job.choices,
        known_ids=job.known_ids,
        known_areas=area_codes(db),
    )
    table = _read_all(job, read)
    return _Read(
        notes=table.notes,
        origins=table.origins,
        store=lambda db: import_facilities(db, actor, table.rows, source=job.source),
    )


def _balances(db: Transaction, _actor: Actor | None, job: FileImport) -> _Read:
    read = partial(
        read_balances,
        choices=job.choices,
        known_ids=job.known_ids,
        known_areas=area_codes(db),
    )
    table = _read_all(job, read)
    return _Read(notes=table.notes, origins=table.origins, balances=table.rows)


def _irep(_db: Transaction, actor: Actor | None, job: FileImport) -> _Read:
    irep = read_irep(job.files, choices=job.choices, known_ids=job.known_ids)
    return _Read(
        notes=irep.notes,
        origins=irep.origins,
        store=lambda db: [import_areas(db, actor, irep.areas, source=job.source, overwrite=False)],
        balances=irep.balances,
        facilities=irep.facilities,
    )


def _statistics(_db: Transaction, actor: Actor | None, job: FileImport) -> _Read:
    table = _read_all(job, partial(read_statistics, choices=job.choices), _NO_FIGURES)
    return _Read(
        notes=table.notes,
        origins=table.origins,
        store=lambda db: [import_statistics(db, actor, table.rows)],
    )


_NO_ROWS = msg("There is nothing to import under the headers. Check that it was saved.")
_NO_FIGURES = msg("No row has a figure. A blank value is passed over, and erases nothing.")

_IMPORTERS = {
    FileKind.FACILITIES: _facilities,
    FileKind.BALANCES: _balances,
    FileKind.STATISTICS: _statistics,
    FileKind.IREP: _irep,
    FileKind.AREAS: _areas,
}


def _read_all(
    job: FileImport, read: Callable[[bytes, str], Table[Item]], if_empty: Message = _NO_ROWS
) -> Table[Item]:
    """The files' rows as one table, or the faults of all of them."""
    whole: Table[Item] = Table([], [], {}, [])
    faults: list[Fault] = []
    for name, content in job.files:
        try:
            table = read(content, name)
        except TableError as error:
            faults += error.faults
            continue
        if not table.rows:
            faults.append(Fault(name, Place(), if_empty))
        whole.rows.extend(table.rows)
        whole.origins.extend(table.origins)
        whole.notes.extend(table.notes)
    if faults:
        raise TableError(faults)
    return whole


@contextmanager
def _placed(origins: Sequence[RowOrigin]) -> Iterator[None]:
    try:
        yield
    except DataError as refusal:
        raise WrongRowsError(refusal, origins) from None
