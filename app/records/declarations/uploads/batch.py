"""Preview or save an upload a few sites at a time, so that no lock is held for long."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from app.domain.declarations.entries import has_figures
from app.domain.declarations.workflow import State
from app.domain.errors import InputError, RefusalError
from app.domain.messages import msg, plural
from app.records.audit.log import record
from app.records.database import Transaction
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.declarations.lookup import declarations_in_scope
from app.records.declarations.uploads.filling import FileRow, UploadedYear, fill_year, write_draft
from app.records.errors import ConflictError, NotFoundError
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration

SiteYear = tuple[str, int]
Stamp = tuple[int, int, State]
"""A declaration's version, latest revision and state. Any edit or move changes it."""

_JUST_STARTED: Stamp = (1, 0, State.DRAFT)


@dataclass(frozen=True, slots=True)
class Batch:
    groups: dict[SiteYear, dict[int, FileRow]]
    """Each row by its position. In one order for everybody, so that two uploads cannot deadlock."""
    stamps: dict[SiteYear, Stamp]
    blank_count: int

    @property
    def digest(self) -> str:
        stamps = [(key, *map(str, self.stamps[key])) for key in self.groups]
        return hashlib.sha256(repr(stamps).encode()).hexdigest()[:32]


@dataclass(slots=True)
class UploadPlan:
    years: list[UploadedYear] = field(default_factory=list)
    refused: dict[int, InputError] = field(default_factory=dict)
    """By the row's position."""

    @property
    def changed(self) -> list[UploadedYear]:
        return [each for each in self.years if each.is_changed]

    @property
    def error_count(self) -> int:
        return sum(bool(x.assessed.errors) for each in self.changed for x in each.balances)

    def count(self, outcome: str) -> int:
        return sum(x.outcome == outcome for each in self.years for x in each.balances)


def read_batch(db: Transaction, actor: Actor, rows: Sequence[FileRow]) -> Batch:
    require(actor, Permission.PREPARE)
    groups: dict[SiteYear, dict[int, FileRow]] = defaultdict(dict)
    for position, row in enumerate(rows):
        if has_figures(row.given.balance):
            groups[row.given.facility_id, row.given.year][position] = row
    started = declarations_in_scope(db, actor, Permission.PREPARE).where(
        Declaration.year.in_({year for _, year in groups})
    )
    stored = {(each.facility_id, each.year): _stamp(each) for each in db.scalars(started)}
    return Batch(
        groups=dict(sorted(groups.items())),
        stamps={key: stored.get(key, _JUST_STARTED) for key in groups},
        blank_count=len(rows) - sum(map(len, groups.values())),
    )


def preview_years(
    db: Transaction, actor: Actor, batch: Batch, keys: Iterable[SiteYear], plan: UploadPlan
) -> None:
    """Does the upload and undoes the transaction, so that a preview cannot differ from the act."""
    for key in keys:
        try:
            declaration = _start(db, actor, *key)
        except InputError as error:
            plan.refused.update(dict.fromkeys(batch.groups[key], error))
        else:
            plan.years.append(fill_year(db, actor, declaration, batch.groups[key], plan.refused))
    db.rollback()


def require_as_previewed(batch: Batch, seen_digest: str) -> None:
    if batch.digest != seen_digest:
        raise _changed_meanwhile(0)


def save_years(
    db: Transaction,
    actor: Actor,
    batch: Batch,
    keys: Iterable[SiteYear],
    saved: list[SiteYear],
    *,
    file_name: str,
) -> None:
    """Adds those that changed to `saved`, or raises `ConflictError` and adds none."""
    changed = []
    for key in keys:
        facility_id, year = key
        refused: dict[int, InputError] = {}
        try:
            declaration = _start(db, actor, facility_id, year)
        except InputError:
            raise _changed_meanwhile(len(saved)) from None
        if _stamp(declaration) != batch.stamps[key]:
            raise _changed_meanwhile(len(saved))
        if declaration.state.is_editable:
            write_draft(db, actor, declaration, batch.groups[key], refused)
        if refused:
            raise _changed_meanwhile(len(saved))
        if _stamp(declaration) != batch.stamps[key]:
            changed.append(key)
            record(
                db, Event.DRAFT_UPLOADED, actor, facility_id=facility_id, year=year, file=file_name
            )
    saved += changed


def _stamp(declaration: Declaration) -> Stamp:
    return declaration.version, declaration.latest_number, declaration.state


def _changed_meanwhile(saved_count: int) -> ConflictError:
    if not saved_count:
        return ConflictError(
            msg("A draft has changed since the preview, so nothing was saved. Check it again.")
        )
    return ConflictError(
        plural(
            "{count} draft was saved. Another has changed since the preview, so the rest were "
            "not saved. Check them again.",
            "{count} drafts were saved. Another has changed since the preview, so the rest were "
            "not saved. Check them again.",
            count=saved_count,
        )
    )


def _start(db: Transaction, actor: Actor, facility_id: str, year: int) -> Declaration:
    try:
        return start_declaration(db, actor, facility_id=facility_id, year=year)
    except NotFoundError:
        problem = msg(
            "“{site}” is not one of your sites for {year}. Correct the id, or remove the row.",
            site=facility_id,
            year=year,
        )
        raise InputError(problem, field="facility_id") from None
    except RefusalError as error:
        raise InputError(error.message, field="year") from None
