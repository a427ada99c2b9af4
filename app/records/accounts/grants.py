"""Give a person access to a site."""

from datetime import date

from sqlalchemy import select

from app.records.accounts.roles import Actor, Role
from app.records.accounts.tables import Account, AccountRole, SiteGrant
from app.records.audit.events import Event
from app.records.audit.log import record
from app.records.database import Transaction


def grant_site(
    db: Transaction,
    by: Actor | None,
    account: Account,
    *,
    facility_id: str,
    role: Role,
    first_year: int | None = None,
    last_year: int | None = None,
    ends_on: date | None = None,
) -> SiteGrant:
    """The caller has checked that `by` may do this. A second grant for the same years replaces."""
    grant = db.scalar(
        select(SiteGrant).filter_by(
            account_id=account.id,
            facility_id=facility_id,
            first_year=first_year,
            last_year=last_year,
        )
    ) or SiteGrant(
        account_id=account.id, facility_id=facility_id, first_year=first_year, last_year=last_year
    )
    grant.role, grant.ends_on = role, ends_on
    db.add(grant)
    if role not in account.roles:
        account.role_rows.append(AccountRole(role=role))
    record(db, Event.ACCESS_GRANTED, by, facility_id=facility_id, email=account.email, role=role)
    return grant
