"""Tell operators that a campaign is open, and remind those that have not filed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement, select, update

from app.domain.campaigns.duties import Duty
from app.domain.campaigns.reminding import Owed, opening_notice, reminder_notice, reminder_on
from app.domain.messages import Message
from app.records.campaigns.duties import duty_of
from app.records.campaigns.standings import campaign_sites
from app.records.database import Database, Lock, Transaction
from app.records.mail.notices import notify
from app.records.policy import grant_holds
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.campaigns import SITE_DEADLINE, Campaign, Extension, Reminder
from app.records.tables.declarations import HAS_FILED
from app.records.tables.facilities import Facility

_OPENING = "opening"
# Filing goes on between two batches, even on SQLite.
_PEOPLE_PER_BATCH = 200


@dataclass(frozen=True, slots=True, kw_only=True)
class _Letter:
    account_id: int
    occasions: frozenset[str]
    subject: Message
    body: Message


def announce_campaigns(database: Database) -> None:
    """To all who could file: a site that was below the thresholds may be above them now."""
    with database.reading() as db:
        is_running = (Campaign.opens_on <= db.today) & (Campaign.deadline >= db.today)
        campaigns = db.scalars(
            select(Campaign).filter_by(announced_on=None).where(is_running)
        ).all()
    for campaign in campaigns:
        with database.reading() as db:
            letters = _opening_letters(db, campaign)
        _send_once(database, campaign.year, letters)
        with database.writing() as db:
            db.execute(update(Campaign).filter_by(year=campaign.year).values(announced_on=db.today))


def send_reminders(database: Database) -> None:
    with database.reading() as db:
        letters = {
            campaign.year: _reminder_letters(db, campaign, occasions)
            for campaign in db.scalars(select(Campaign).where(Campaign.opens_on <= db.today)).all()
            if (occasions := _occasions(db, campaign))
        }
    for year, of_year in letters.items():
        _send_once(database, year, of_year)


def _opening_letters(db: Transaction, campaign: Campaign) -> list[_Letter]:
    letters = []
    for account_id, sites in _unfiled_sites(db, campaign.year).items():
        if any(duty not in (Duty.EXCUSED, Duty.NOT_OPERATING) for duty, _ in sites):
            subject, body = opening_notice(
                [site for duty, site in sites if duty.must_file],
                year=campaign.year,
                deadline=campaign.deadline,
                consumption_g=campaign.filing_consumption_g,
                emissions_g=campaign.filing_emissions_g,
            )
            occasions = frozenset({_OPENING})
            letters.append(
                _Letter(account_id=account_id, occasions=occasions, subject=subject, body=body)
            )
    return letters


def _occasions(db: Transaction, campaign: Campaign) -> dict[date, str]:
    """For each of a campaign's deadlines that calls for a reminder today, its name."""
    extended = select(Extension.deadline).filter_by(year=campaign.year).distinct()
    occasions = {}
    for deadline in {campaign.deadline, *db.scalars(extended)}:
        day = reminder_on(db.today, deadline=deadline)
        # The notice of opening has just said the same.
        if day and day > (campaign.announced_on or campaign.opens_on):
            occasions[deadline] = f"{day} for {deadline}"
    return occasions


def _reminder_letters(
    db: Transaction, campaign: Campaign, occasions: dict[date, str]
) -> list[_Letter]:
    told = select(Reminder.account_id, Reminder.occasion).filter_by(year=campaign.year)
    already = {
        tuple(row) for row in db.execute(told.where(Reminder.occasion.in_(occasions.values())))
    }
    letters = []
    concerned = SITE_DEADLINE.in_(list(occasions))
    for account_id, sites in _unfiled_sites(db, campaign.year, concerned).items():
        owed = [
            site
            for duty, site in sites
            if duty.must_file and (account_id, occasions[site.deadline]) not in already
        ]
        if owed:
            subject, body = reminder_notice(owed, year=campaign.year, today=db.today)
            names = frozenset(occasions[site.deadline] for site in owed)
            letters.append(
                _Letter(account_id=account_id, occasions=names, subject=subject, body=body)
            )
    return letters


def _unfiled_sites(
    db: Transaction, year: int, *conditions: ColumnElement[bool]
) -> dict[int, list[tuple[Duty, Owed]]]:
    """By the account that may work on them."""
    sites = campaign_sites(
        year, Facility.id, Facility.name, duty_of(db).label("duty"), SITE_DEADLINE.label("deadline")
    )
    unfiled = sites.where(~HAS_FILED, *conditions).subquery()
    query = (
        select(SiteGrant.account_id, unfiled)
        .join_from(unfiled, SiteGrant, SiteGrant.facility_id == unfiled.c.id)
        .join(Account)
        .where(grant_holds(db, year), Account.active)
        .distinct()
        .order_by(unfiled.c.name, unfiled.c.id)
    )
    by_account = defaultdict(list)
    for account_id, _, name, duty, deadline in db.execute(query):
        by_account[account_id].append((duty, Owed(name=name, deadline=deadline)))
    return by_account


def _send_once(database: Database, year: int, letters: Sequence[_Letter]) -> None:
    """Other workers have written the same letters. The first to hold the lock sends each."""
    for start in range(0, len(letters), _PEOPLE_PER_BATCH):
        batch = letters[start : start + _PEOPLE_PER_BATCH]
        with database.writing() as db:
            db.hold(Lock.REMINDERS)
            told = select(Reminder).filter_by(year=year)
            told = told.where(Reminder.account_id.in_([each.account_id for each in batch]))
            already = {(each.account_id, each.occasion) for each in db.scalars(told)}
            for letter in batch:
                reader = letter.account_id
                if new := [name for name in letter.occasions if (reader, name) not in already]:
                    db.add_all(Reminder(year=year, account_id=reader, occasion=x) for x in new)
                    notify(db, [reader], subject=letter.subject, body=letter.body, path="/sites")
