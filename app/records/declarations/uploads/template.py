"""The rows of the file that an operator downloads, fills in and uploads."""

from collections import defaultdict
from dataclasses import replace

from sqlalchemy import func, select

from app.domain.balance.balance import Balance, SiteBalance
from app.domain.balance.carry_over import carry_over_balance
from app.domain.declarations.drafting import DraftFigures, work_out_draft
from app.domain.declarations.entries import to_balance
from app.domain.site_ids import SiteIds
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope
from app.records.facilities.lookup import site_ids
from app.records.policy import Permission, declaration_scope, facility_scope
from app.records.roles import Actor
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import Declaration, DraftBalance, RevisionBalance, best_number
from app.records.tables.facilities import Facility


def open_years(db: Transaction) -> list[int]:
    """The newest first."""
    years = select(Campaign.year).where(Campaign.opens_on <= db.today)
    return list(db.scalars(years.order_by(Campaign.year.desc())))


def own_site_ids(db: Transaction, actor: Actor) -> SiteIds:
    mine = select(Facility.id).where(facility_scope(db, actor, Permission.PREPARE))
    return site_ids(db, db.scalars(mine))


def template_rows(db: Transaction, actor: Actor, year: int) -> list[SiteBalance]:
    """Each site that has yet to file, with its draft's figures or else its last activities."""
    mine = facility_scope(db, actor, Permission.PREPARE, year=year)
    started = declarations_in_scope(db, actor, Permission.PREPARE).where(Declaration.year == year)
    declarations = {each.facility_id: each for each in db.scalars(started)}
    drafted, earlier = _drafted(db, actor, year), _earlier(db, actor, year)
    rows = []
    for site in db.scalars(select(Facility).where(mine).order_by(Facility.name, Facility.id)):
        declaration = declarations.get(site.id)
        if declaration is None and site.closed_on and site.closed_on.year < year:
            continue
        if declaration and (declaration.nil_reason or not declaration.state.is_editable):
            continue
        rows += [
            SiteBalance(facility_id=site.id, facility_name=site.name, year=year, balance=balance)
            for balance in (drafted if declaration else earlier).get(site.id) or [Balance()]
        ]
    return rows


def _drafted(db: Transaction, actor: Actor, year: int) -> dict[str, list[Balance]]:
    """A flow that a worksheet gives is left blank, which leaves it to the worksheet."""
    query = (
        select(Declaration.facility_id, DraftBalance)
        .join(Declaration.facility)
        .join(DraftBalance, DraftBalance.declaration_id == Declaration.id)
        .where(declaration_scope(db, actor, Permission.PREPARE), Declaration.year == year)
        .order_by(DraftBalance.id)
    )
    drafted = defaultdict(list)
    for facility_id, row in db.execute(query):
        typed = to_balance(row.entries.values)
        worked = work_out_draft(DraftFigures(entries=row.entries.values, worksheets=row.worksheets))
        flows_g = {flow: g for flow, g in typed.flows_g.items() if flow not in worked.flows}
        drafted[facility_id].append(replace(typed, flows_g=flows_g))
    return drafted


def _earlier(db: Transaction, actor: Actor, year: int) -> dict[str, list[Balance]]:
    last_filed = (
        select(Declaration.facility_id, func.max(Declaration.year).label("year"))
        .join(Declaration.facility)
        .where(declaration_scope(db, actor, Permission.PREPARE))
        .where(Declaration.year < year, Declaration.latest_number > 0)
        .group_by(Declaration.facility_id)
        .subquery()
    )
    number = best_number(Declaration)
    query = (
        select(Declaration.facility_id, RevisionBalance.balance)
        .join(
            last_filed,
            (last_filed.c.facility_id == Declaration.facility_id)
            & (last_filed.c.year == Declaration.year),
        )
        .join(RevisionBalance, RevisionBalance.declaration_id == Declaration.id)
        .where(RevisionBalance.number == number, RevisionBalance.snap.is_not(None))
        .order_by(RevisionBalance.position)
    )
    earlier = defaultdict(list)
    for facility_id, balance in db.execute(query):
        earlier[facility_id].append(carry_over_balance(balance))
    return earlier
