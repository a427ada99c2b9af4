"""Read and change a declaration's draft."""

from dataclasses import dataclass, replace
from functools import cache

from sqlalchemy import Update, bindparam, select, update
from sqlalchemy.orm.attributes import set_committed_value

from app.domain.balance.balance import BalanceKey
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.work import Worked
from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from app.domain.declarations.assessment import AssessedBalance, Assessment, assess
from app.domain.declarations.draft_sheets import DraftSheet
from app.domain.declarations.drafting import DraftFigures, assess_draft
from app.domain.declarations.editing import Conflict, Edit, Unread, merge
from app.domain.declarations.entries import to_balance
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.lookup import get_declaration, get_revision
from app.records.errors import ConflictError, NotFoundError, required_text
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.columns import Base
from app.records.tables.declarations import Declaration, DraftBalance, EditedSheet

_NO_WORKSHEETS = Worksheets()
_ROWS = (
    select(DraftBalance)
    .where(DraftBalance.declaration_id == bindparam("declaration_id"))
    .order_by(DraftBalance.id)
)


@dataclass(frozen=True, slots=True)
class DraftPart:
    row: DraftBalance
    assessed: AssessedBalance
    worked: Worked


@dataclass(frozen=True, slots=True, kw_only=True)
class Draft:
    declaration: Declaration
    context: CheckContext
    assessment: Assessment
    parts: list[DraftPart]
    """One for each balance of the assessment. A nil return has none."""

    def part(self, balance_id: int) -> DraftPart:
        for part in self.parts:
            if part.row.id == balance_id:
                return part
        if self.declaration.nil_reason is not None:
            raise ConflictError(
                msg(
                    "This draft is now a nil return. Go back to a full declaration to work on "
                    "its figures."
                )
            )
        raise NotFoundError


def read_draft(
    db: Transaction,
    declaration: Declaration,
    *,
    rows: list[DraftBalance] | None = None,
    supposing: tuple[int, DraftSheet] | None = None,
) -> Draft:
    """The draft with its results and findings. `declaration` was found for `PREPARE` or `SIGN`.

    `rows` are its `draft_rows`, where the caller has them.
    For a preview, `supposing` gives a balance's id and a sheet to take in place of its own.
    """
    context = check_context(db, declaration)
    if declaration.nil_reason is not None:
        nil = assess_nil_return(declaration, context)
        return Draft(declaration=declaration, context=context, assessment=nil, parts=[])
    rows = rows or draft_rows(db, declaration)
    if not rows:
        return Draft(
            declaration=declaration, context=context, assessment=Assessment(balances=()), parts=[]
        )
    has_stocks = supposing or any(row.worksheets.products for row in rows)
    last_year = _last_years_worksheets(db, declaration) if has_stocks else {}
    figures = [
        DraftFigures(
            entries=row.entries.values,
            worksheets=row.worksheets,
            unread_cells=unread_cells(db, row),
            last_years_worksheets=last_year.get(to_balance(row.entries.values).key),
        )
        for row in rows
    ]
    if supposing:
        balance_id, sheet = supposing
        figures = [
            each.with_sheet(sheet) if row.id == balance_id else each
            for row, each in zip(rows, figures, strict=True)
        ]
    assessment, worked = assess_draft(figures, context, reasons=_reasons(declaration))
    parts = list(map(DraftPart, rows, assessment.balances, worked))
    return Draft(declaration=declaration, context=context, assessment=assessment, parts=parts)


def assess_nil_return(declaration: Declaration, context: CheckContext) -> Assessment:
    """What the checks say of a nil return, whether or not the draft is one yet."""
    checked = check_declaration((), context)
    return assess(checked, reasons=_reasons(declaration), nil_reason=declaration.nil_reason)


def _reasons(declaration: Declaration) -> dict[str, str]:
    return {k: text for k, text in declaration.reasons.values.items() if isinstance(text, str)}


def draft_rows(db: Transaction, declaration: Declaration) -> list[DraftBalance]:
    return list(db.scalars(_ROWS, {"declaration_id": declaration.id}))


def open_draft(db: Transaction, actor: Actor, declaration_id: int) -> Declaration:
    """The declaration, locked for a change to its draft."""
    declaration = get_declaration(db, actor, declaration_id, Permission.PREPARE, to_change=True)
    if not declaration.state.is_editable:
        raise ConflictError(
            msg("This declaration has been submitted, so its figures can no longer be changed.")
        )
    return declaration


def note_change(db: Transaction, actor: Actor, declaration: Declaration) -> None:
    """Call after any change to a draft, so that a signature of the earlier one is refused."""
    write_now(db, declaration, version=declaration.version + 1, saved_at=db.now)
    note_preparer(declaration, actor)


def note_preparer(declaration: Declaration, actor: Actor) -> None:
    if actor.id not in declaration.preparer_ids:
        declaration.preparer_ids = (*declaration.preparer_ids, actor.id)


def save_reasons(
    db: Transaction, actor: Actor, declaration: Declaration, edit: Edit
) -> dict[str, Conflict]:
    """`declaration` comes from `open_draft`. The edit's fields are the keys of remarks."""
    merged, conflicts = merge(declaration.reasons, edit)
    if merged != declaration.reasons:
        declaration.reasons = merged
        note_change(db, actor, declaration)
    return conflicts


def give_reasons(declaration: Declaration, reasons: dict[str, str]) -> None:
    """By the keys of remarks, as part of a change that the caller notes."""
    declaration.reasons = replace(declaration.reasons, values=declaration.reasons.values | reasons)


def set_nil_return(
    db: Transaction, actor: Actor, declaration_id: int, reason: str | None, *, explanation: str = ""
) -> None:
    """`None` goes back to a full declaration, with the balances that the draft had.

    `explanation` is the reason for the warning, where a nil return is unexpected.
    """
    declaration = open_draft(db, actor, declaration_id)
    if reason is not None:
        required_text(reason, msg("Say why the site has nothing to declare."))
    declaration.nil_reason = reason
    if explanation:
        warnings = assess_nil_return(declaration, check_context(db, declaration)).warnings
        give_reasons(declaration, {remark.key: explanation for remark in warnings})
    note_change(db, actor, declaration)


def unread_cells(db: Transaction, row: DraftBalance) -> dict[CellAddress, Unread]:
    if row.worksheets == _NO_WORKSHEETS:
        return {}
    cells: dict[CellAddress, Unread] = {}
    for each in db.scalars(select(EditedSheet).filter_by(balance_id=row.id)):
        cells.update(DraftSheet.of(sheets()[each.sheet], row.worksheets, each.edits).unread_cells())
    return cells


def write_now(db: Transaction, row: Declaration | DraftBalance, **values: object) -> None:
    """Change a loaded row with one statement. A flush costs three times as much, on each key."""
    db.connection().execute(_by_id(type(row)), {"row_id": row.id, **values})
    for name, value in values.items():
        set_committed_value(row, name, value)


@cache
def _by_id(kind: type[Base]) -> Update:
    table = Base.metadata.tables[kind.__tablename__]
    return update(table).where(table.c.id == bindparam("row_id"))


def _last_years_worksheets(
    db: Transaction, declaration: Declaration
) -> dict[BalanceKey, Worksheets]:
    earlier = db.scalar(
        select(Declaration).filter_by(
            facility_id=declaration.facility_id, year=declaration.year - 1
        )
    )
    if earlier is None or earlier.counted_number is None:
        return {}
    balances = get_revision(db, earlier, earlier.counted_number).content.assessment.balances
    return {each.balance.key: each.worksheets for each in balances if each.worksheets}
