"""What a person has to file: their sites, with each year's state and deadline."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from app.records.accounts.policy import Permission, facility_scope, grant_holds
from app.records.accounts.roles import Actor
from app.records.accounts.tables import SiteGrant
from app.records.campaigns.tables import Campaign, Extension
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope
from app.records.declarations.tables import Declaration
from app.records.facilities.tables import Facility

# Older years are on the site's own page, unless they wait for the operator.
_YEARS_SHOWN = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteYear:
    year: int
    declaration: Declaration | None
    deadline: date | None
    is_overdue: bool


def agenda(db: Transaction, actor: Actor) -> list[tuple[Facility, list[SiteYear]]]:
    mine = facility_scope(db, actor, Permission.PREPARE)
    facilities = db.scalars(select(Facility).where(mine).order_by(Facility.name, Facility.id)).all()
    years: dict[str, dict[int, Declaration | None]] = {facility.id: {} for facility in facilities}
    open_years = (
        select(SiteGrant.facility_id, Campaign.year)
        .join(Campaign, grant_holds(db, Campaign.year))
        .where(SiteGrant.account_id == actor.id, Campaign.opens_on <= db.today)
    )
    for facility_id, year in db.execute(open_years):
        years[facility_id][year] = None
    for declaration in db.scalars(declarations_in_scope(db, actor, Permission.PREPARE)):
        years[declaration.facility_id][declaration.year] = declaration

    deadlines = dict(db.execute(select(Campaign.year, Campaign.deadline)).all())
    extended = {
        (each.facility_id, each.year): each.deadline
        for each in db.scalars(select(Extension).join(Facility).where(mine))
    }

    def site_year(facility: Facility, year: int, declaration: Declaration | None) -> SiteYear:
        deadline = extended.get((facility.id, year), deadlines.get(year))
        is_unfiled = declaration is None or declaration.latest_number == 0
        is_overdue = is_unfiled and deadline is not None and db.today > deadline
        return SiteYear(
            year=year, declaration=declaration, deadline=deadline, is_overdue=is_overdue
        )

    return [
        (facility, [site_year(facility, *each) for each in _shown(facility, years[facility.id])])
        for facility in facilities
    ]


def _shown(
    facility: Facility, years: dict[int, Declaration | None]
) -> list[tuple[int, Declaration | None]]:
    first = facility.opened_on.year if facility.opened_on else 0
    last = facility.closed_on.year if facility.closed_on else max(years, default=0)
    newest_first = [
        (year, years[year])
        for year in sorted(years, reverse=True)
        if years[year] is not None or first <= year <= last
    ]
    return [
        (year, declaration)
        for position, (year, declaration) in enumerate(newest_first)
        if position < _YEARS_SHOWN or (declaration and declaration.state.is_editable)
    ]
