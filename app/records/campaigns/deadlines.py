"""When a site may file, and by when it must."""

from datetime import date

from sqlalchemy import and_, select

from app.domain.errors import RefusalError
from app.domain.messages import Day, msg
from app.records.database import Transaction
from app.records.tables.campaigns import SITE_DEADLINE, Campaign, Extension


def deadline_of(db: Transaction, *, facility_id: str, year: int) -> date | None:
    """None for a year that has no campaign, such as imported history."""
    return db.scalar(
        select(SITE_DEADLINE)
        .select_from(Campaign)
        .outerjoin(
            Extension, and_(Extension.year == Campaign.year, Extension.facility_id == facility_id)
        )
        .where(Campaign.year == year)
    )


def require_open_campaign(db: Transaction, year: int) -> None:
    """A campaign never shuts: a late filing is accepted, and marked."""
    opens_on = db.scalar(select(Campaign.opens_on).where(Campaign.year == year))
    if opens_on is None:
        raise RefusalError(
            msg("There is no campaign for {year}. Ask your authority to open one.", year=year)
        )
    if db.today < opens_on:
        raise RefusalError(msg("Filing for {year} opens on {day}.", year=year, day=Day(opens_on)))
