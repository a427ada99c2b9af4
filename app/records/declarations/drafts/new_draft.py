"""Start a year's draft from the last one, or take a filed one up again."""

from sqlalchemy import select

from app.domain.balance.carry_over import carry_over, carry_over_balance
from app.domain.declarations.workflow import State
from app.records.audit.log import record
from app.records.campaigns.deadlines import require_open_campaign
from app.records.database import Transaction
from app.records.declarations.drafts.balances import new_row
from app.records.declarations.drafts.draft import draft_rows
from app.records.declarations.drafts.narrative import PROCESS, set_text
from app.records.declarations.lookup import declarations_in_scope, get_revision, latest_revision
from app.records.facilities.lookup import get_facility, lock_site
from app.records.policy import Permission
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility


def start_declaration(
    db: Transaction, actor: Actor, *, facility_id: str, year: int, from_last_year: bool = True
) -> Declaration:
    """The site's declaration for the year, made now if it has none."""
    facility = get_facility(db, actor, facility_id, Permission.PREPARE, year=year)
    declaration, is_new = ensure_declaration(db, facility, year)
    if is_new:
        require_open_campaign(db, year)
        if from_last_year:
            _carry_over(db, actor, declaration)
        record(db, Event.DRAFT_STARTED, actor, facility_id=facility_id, year=year)
    return declaration


def ensure_declaration(db: Transaction, facility: Facility, year: int) -> tuple[Declaration, bool]:
    """The declaration, locked, and whether it is new. The caller has checked the permission."""
    lock_site(db, facility.id)
    existing = select(Declaration).filter_by(facility_id=facility.id, year=year).with_for_update()
    declaration = db.scalar(existing.execution_options(populate_existing=True))
    is_new = declaration is None
    if declaration is None:
        declaration = Declaration(year=year, state=State.DRAFT, saved_at=db.now)
        db.add(declaration)
    declaration.facility = facility
    db.flush()
    return declaration, is_new


def resume_draft(db: Transaction, declaration: Declaration) -> None:
    """After a return or a reopening. Figures that never had a draft, as imported ones, get one."""
    declaration.version += 1
    if declaration.nil_reason is None and not draft_rows(db, declaration):
        filed = latest_revision(db, declaration).content.assessment
        declaration.nil_reason = filed.nil_reason
        db.add_all(new_row(declaration, x.balance, worksheets=x.worksheets) for x in filed.balances)


def _carry_over(db: Transaction, actor: Actor, declaration: Declaration) -> None:
    # Within the actor's scope: a new operator does not inherit the former one's product list.
    earlier = db.scalar(
        declarations_in_scope(db, actor, Permission.PREPARE, of_one_site=True)
        .where(Declaration.facility_id == declaration.facility_id)
        .where(Declaration.year < declaration.year, Declaration.latest_number > 0)
        .order_by(Declaration.year.desc())
        .limit(1)
    )
    if earlier is None:
        return
    filed = get_revision(db, earlier, earlier.best_number).content
    set_text(declaration, PROCESS, filed.narrative.process)
    for each in filed.assessment.balances:
        if each.balance.snap is not None:
            worksheets = carry_over(each.worksheets) if each.worksheets else None
            db.add(new_row(declaration, carry_over_balance(each.balance), worksheets=worksheets))
