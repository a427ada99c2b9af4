"""Fill one site's draft from its rows of a file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import select

from app.domain.balance.balance import Balance, SiteBalance
from app.domain.declarations.assessment import AssessedBalance, FindingRemark
from app.domain.declarations.editing import Entry
from app.domain.declarations.entries import (
    EntryChange,
    changes_between,
    has_figures,
    matching_position,
    to_balance,
    to_entries,
    with_file_row,
)
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.declarations.drafts.balances import new_row, require_room
from app.records.declarations.drafts.draft import draft_rows, note_change, read_draft
from app.records.declarations.drafts.whole_balances import write_entries
from app.records.declarations.lookup import latest_revision
from app.records.policy import Permission, facility_scope
from app.records.roles import Actor
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility

_REPEATED = msg(
    "An earlier row has the same site, year and activity. Add the two together, or give each "
    "its own installation name."
)
_FILED = msg(
    "This declaration is filed with other figures. Remove the row, or ask to amend the declaration."
)


class RowOutcome(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


@dataclass(frozen=True, slots=True)
class FileRow:
    given: SiteBalance
    columns: Collection[str]
    """Those of its sheet. The others are left as the draft has them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class UploadedBalance:
    outcome: RowOutcome
    assessed: AssessedBalance
    changes: Sequence[EntryChange] = ()
    notes: Sequence[Message] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class UploadedYear:
    facility_id: str
    site_name: str
    year: int
    balances: list[UploadedBalance]
    untouched: Sequence[Message] = ()
    """The labels of the draft's balances that the file says nothing about."""
    remarks: Sequence[FindingRemark] = ()
    was_nil_return: bool = False

    @property
    def is_changed(self) -> bool:
        return self.was_nil_return or any(
            x.outcome is not RowOutcome.UNCHANGED for x in self.balances
        )


def fill_year(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    group: dict[int, FileRow],
    refused: dict[int, InputError],
) -> UploadedYear:
    """`group` has the rows by their position in the file, under which `refused` gains its own."""
    if declaration.state.is_editable:
        return _fill_draft(db, actor, declaration, group, refused)
    return _compare_with_filed(db, declaration, group, refused)


def write_draft(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    group: dict[int, FileRow],
    refused: dict[int, InputError],
) -> dict[int, tuple[dict[str, Entry], list[Message]]]:
    """By the id of each balance written: its former entries, and what to tell of it."""
    rows, done = draft_rows(db, declaration), {}
    drafted = [to_balance(row.entries.values) for row in rows]
    for position, each in group.items():
        given = each.given.balance
        try:
            _require_own_name(db, actor, declaration.facility, each.given.facility_name)
            at = matching_position(given, each.columns, drafted)
            if at is None:
                require_room(len(rows) + 1)
                rows.append(new_row(declaration, Balance(snap=given.snap)))
                db.add(rows[-1])
                db.flush()
                drafted.append(to_balance(rows[-1].entries.values))
                at = -1
            row = rows[at]
            if row.id in done:
                raise InputError(_REPEATED, field="snap")
            old = row.entries.values
            notes = write_entries(
                db, actor, declaration, row, with_file_row(old, given, each.columns)
            )
            done[row.id], drafted[at] = (old, notes), to_balance(row.entries.values)
        except InputError as error:
            refused[position] = error
    if declaration.nil_reason is not None:
        declaration.nil_reason = None
        note_change(db, actor, declaration)
    return done


def _require_own_name(db: Transaction, actor: Actor, site: Facility, name: str | None) -> None:
    """Any name will do but that of another of one's sites, as when one column alone was sorted."""
    if not name or name.casefold() == site.name.casefold():
        return
    named = select(Facility.id).where(
        Facility.name == name, facility_scope(db, actor, Permission.PREPARE)
    )
    if other := db.scalar(named.order_by(Facility.id).limit(1)):
        problem = msg(
            "“{name}” is the name of {other}, and this row's id is {site}. Correct one of them.",
            name=name,
            other=other,
            site=site.id,
        )
        raise InputError(problem, field="facility_name")


def _fill_draft(
    db: Transaction,
    actor: Actor,
    declaration: Declaration,
    group: dict[int, FileRow],
    refused: dict[int, InputError],
) -> UploadedYear:
    was_nil_return = declaration.nil_reason is not None
    done = write_draft(db, actor, declaration, group, refused)
    draft, balances = read_draft(db, declaration), []
    for balance_id, (old, notes) in done.items():
        part = draft.part(balance_id)
        changes = changes_between(old, part.row.entries.values)
        had_figures = has_figures(to_balance(old)) or part.worked.flows
        outcome = RowOutcome.CHANGED if had_figures else RowOutcome.NEW
        balances.append(
            UploadedBalance(
                outcome=outcome if changes else RowOutcome.UNCHANGED,
                assessed=part.assessed,
                changes=changes,
                notes=notes,
            )
        )
    return UploadedYear(
        facility_id=declaration.facility_id,
        site_name=declaration.facility.name,
        year=declaration.year,
        balances=balances,
        untouched=[part.assessed.label for part in draft.parts if part.row.id not in done],
        remarks=draft.assessment.remarks,
        was_nil_return=was_nil_return,
    )


def _compare_with_filed(
    db: Transaction,
    declaration: Declaration,
    group: dict[int, FileRow],
    refused: dict[int, InputError],
) -> UploadedYear:
    """A file that still has the rows of a site that is filed is fine, if it agrees with them."""
    filed = latest_revision(db, declaration).content.assessment.balances
    balances = []
    for position, each in group.items():
        same = next((x for x in filed if _agrees(each, x)), None)
        if same:
            balances.append(UploadedBalance(outcome=RowOutcome.UNCHANGED, assessed=same))
        else:
            refused[position] = InputError(_FILED, field="year")
    return UploadedYear(
        facility_id=declaration.facility_id,
        site_name=declaration.facility.name,
        year=declaration.year,
        balances=balances,
    )


def _agrees(row: FileRow, filed: AssessedBalance) -> bool:
    entries = to_entries(filed.balance)
    changes = changes_between(entries, with_file_row(entries, row.given.balance, row.columns))
    return all(x.new is None and x.name in filed.worked.flows for x in changes)
