"""Open a campaign, or change its dates and filing thresholds."""

from datetime import date

from sqlalchemy import func, select

from app.domain.campaigns.slips import is_far_ahead
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.domain.errors import InputError
from app.domain.inventory.statistics import YEARS
from app.domain.messages import Day, msg
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Lock, Transaction
from app.records.errors import ConflictError, NotFoundError, or_not_found
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.audit_events import Event
from app.records.tables.campaigns import Campaign


def list_campaigns(db: Transaction) -> list[Campaign]:
    """The newest first."""
    return list(db.scalars(select(Campaign).order_by(Campaign.year.desc())))


def next_campaign_year(db: Transaction) -> int:
    """The one to propose. A year that has not begun may be a slip, and is not counted from."""
    begun = db.scalar(select(func.max(Campaign.year)).where(Campaign.year <= db.today.year))
    return db.today.year - 1 if begun is None else begun + 1


def campaigns_to_announce(db: Transaction) -> list[Campaign]:
    """Those that are open, or else the last that closed and the next to open. The latest first."""
    today = db.today
    known = [each for each in list_campaigns(db) if not is_far_ahead(each.year, today)]
    if running := [each for each in known if each.opens_on <= today <= each.deadline]:
        return running
    coming = [each for each in known if today < each.opens_on]
    return coming[-1:] + [each for each in known if each.deadline < today][:1]


def find_campaign(db: Transaction, year: int) -> Campaign | None:
    return db.get(Campaign, year)


def get_campaign(db: Transaction, year: int) -> Campaign:
    return or_not_found(find_campaign(db, year))


def proposed_campaign(db: Transaction, year: int) -> Campaign:
    """Not stored: the preset's dates, with the thresholds of the campaign before."""
    if year not in YEARS:
        raise NotFoundError
    preset = db.installation.profile.campaign
    earlier = select(Campaign).where(Campaign.year < year).order_by(Campaign.year.desc())
    previous = db.scalar(earlier.limit(1))
    return Campaign(
        year=year,
        opens_on=preset.opens_on(year),
        deadline=preset.deadline(year),
        filing_consumption_g=(previous or preset).filing_consumption_g,
        filing_emissions_g=(previous or preset).filing_emissions_g,
        thresholds=previous.thresholds if previous else DEFAULT_THRESHOLDS,
    )


def set_campaign(
    db: Transaction,
    actor: Actor | None,
    year: int,
    *,
    opens_on: date | None = None,
    deadline: date | None = None,
    filing_consumption_g: int | None = None,
    filing_emissions_g: int | None = None,
    must_be_new: bool = False,
) -> Campaign:
    """What is not given stays as it is, or as `proposed_campaign` has it for a new campaign."""
    if actor is not None:
        require(actor, Permission.MANAGE_CAMPAIGNS)
    # A new campaign has no row to lock yet.
    db.hold(Lock.REMINDERS)
    begin_sealed_change(db, Sealed.CAMPAIGNS)
    existing = db.get(Campaign, year, populate_existing=True)
    if existing and must_be_new:
        raise ConflictError(
            msg("The campaign for {year} exists already. Save again to change it.", year=year)
        )
    campaign = existing or proposed_campaign(db, year)
    campaign.opens_on = opens_on or campaign.opens_on
    campaign.deadline = deadline or campaign.deadline
    if filing_consumption_g is not None:
        campaign.filing_consumption_g = filing_consumption_g
    if filing_emissions_g is not None:
        campaign.filing_emissions_g = filing_emissions_g
    _check_dates(campaign)
    db.add(campaign)
    db.flush()
    record(
        db,
        Event.CAMPAIGN_CHANGED,
        actor,
        year=year,
        opens_on=campaign.opens_on.isoformat(),
        deadline=campaign.deadline.isoformat(),
        filing_consumption_g=campaign.filing_consumption_g,
        filing_emissions_g=campaign.filing_emissions_g,
    )
    return campaign


def _check_dates(campaign: Campaign) -> None:
    if campaign.opens_on.year < campaign.year:
        raise InputError(
            msg("Filing for {year} cannot open before that year has begun.", year=campaign.year),
            field="opens_on",
        )
    if campaign.deadline < campaign.opens_on:
        raise InputError(
            msg(
                "The deadline cannot be before the opening date, {day}. Change one of them.",
                day=Day(campaign.opens_on),
            ),
            field="deadline",
        )
