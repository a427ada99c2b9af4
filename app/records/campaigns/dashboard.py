"""A campaign's progress by area, in sites and in the emissions of the year before."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, case, func, literal_column, or_, select, true

from app.domain.campaigns.progress import AreaProgress, CampaignProgress, SiteTally, Standing
from app.records.campaigns.duties import EMISSIONS_BEFORE_G
from app.records.campaigns.standings import (
    campaign_sites,
    followed_sites,
    has_standing,
    sees_figures,
    site_facts,
)
from app.records.database import Database, Lock, Transaction
from app.records.policy import Permission, area_scope, require
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.campaigns import Campaign, StoredProgress
from app.records.tables.facilities import Area, Facility

MOST_SITES_COUNTED_LIVE = 5_000
MOST_DISTRICT_SITES_COUNTED_LIVE = 1_000
"""Where the country is counted ahead anyway."""
_RECENT = timedelta(days=365)
_RECENT_KEPT = timedelta(minutes=1)
_OLD_KEPT = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Glance:
    """The latest campaign in a few counts, for a page that has no time to count its sites."""

    year: int
    deadline: date
    progress: CampaignProgress


def campaign_progress(db: Transaction, actor: Actor, year: int) -> CampaignProgress:
    sites = followed_sites(db, actor)
    stored = db.get(StoredProgress, year)
    # A small country's count is kept too, but only for the glance above the queue.
    stored = stored if stored and _sites_in(stored) > MOST_SITES_COUNTED_LIVE else None
    if stored and _follows_all(db, actor):
        progress = CampaignProgress(stored.areas, stored.counted_at)
    elif stored and (codes := _areas_if_large(db, actor, sites)):
        progress = CampaignProgress(
            tuple(x for x in stored.areas if x.code in codes), stored.counted_at
        )
    else:
        progress = _count(db, year, sites)
    return progress if sees_figures(actor) else progress.without_figures()


@built_once
def _follows_all(db: Dated, actor: Actor) -> bool:
    return followed_sites(db, actor).compare(and_(Facility.merged_into.is_(None), or_(true())))


def store_progress(database: Database) -> None:
    with database.reading() as db:
        years = db.scalars(_years_to_count(db)).all()
    for year in years:
        with database.reading() as db:
            areas = _count(db, year, true()).areas
            counted = StoredProgress(year=year, areas=areas, counted_at=db.now)
        with database.writing() as db:
            db.hold(Lock.REMINDERS)
            db.merge(counted)


def latest_campaign(db: Transaction, actor: Actor) -> Glance | None:
    """Of those that have opened. It is counted here only until the background job has done so."""
    require(actor, Permission.READ_QUEUE)
    if (latest := db.execute(_latest(db)).first()) is None:
        return None
    year, deadline, areas, counted_at = latest
    if areas is None:
        return Glance(year, deadline, campaign_progress(db, actor, year))
    if not _follows_all(db, actor):
        own = set(db.scalars(_own_areas(db, actor)))
        areas = tuple(area for area in areas if area.code in own)
    return Glance(year, deadline, CampaignProgress(areas, counted_at))


@built_once
def _latest(db: Dated) -> Select[*tuple[Any, ...]]:
    return (
        select(Campaign.year, Campaign.deadline, StoredProgress.areas, StoredProgress.counted_at)
        .outerjoin_from(Campaign, StoredProgress)
        .where(Campaign.opens_on <= db.today, Campaign.year <= db.today.year)
        .order_by(Campaign.year.desc())
        .limit(1)
    )


@built_once
def _own_areas(_db: Dated, actor: Actor) -> Select[str]:
    return select(Area.code).where(area_scope(actor, Permission.FOLLOW_CAMPAIGN))


def _sites_in(stored: StoredProgress) -> int:
    everyone = (Standing.EXPECTED, Standing.NOT_EXPECTED)
    return sum(area.tallies[each].sites for area in stored.areas for each in everyone)


def _areas_if_large(db: Transaction, actor: Actor, sites: ColumnElement[bool]) -> set[str]:
    beyond = _site_beyond(sites, MOST_DISTRICT_SITES_COUNTED_LIVE).correlate(None)
    own = select(Area.code).where(area_scope(actor, Permission.FOLLOW_CAMPAIGN))
    return set(db.scalars(own.where(beyond.scalar_subquery().is_not(None))))


def _site_beyond(sites: ColumnElement[bool], count: int) -> Select[str]:
    return select(Facility.id).where(sites).offset(count).limit(1)


def _years_to_count(db: Transaction) -> Select[int]:
    """Two at a time, so that the mail is not kept waiting."""
    counted_at, is_recent = StoredProgress.counted_at, Campaign.deadline > db.today - _RECENT
    is_stale = or_(
        counted_at.is_(None),
        counted_at < db.now - _OLD_KEPT,
        and_(is_recent, counted_at < db.now - _RECENT_KEPT),
    )
    stale = select(Campaign.year).outerjoin(StoredProgress).where(is_stale)
    return stale.order_by(Campaign.year.desc()).limit(2)


def _count(db: Transaction, year: int, sites: ColumnElement[bool]) -> CampaignProgress:
    areas = (
        AreaProgress(
            code=code,
            name=name,
            tallies={
                standing: SiteTally(int(count or 0), None if grams is None else int(grams))
                for standing, count, grams in zip(Standing, cells[::2], cells[1::2], strict=True)
            },
        )
        for code, name, *cells in db.execute(_tallies_by_area(db, year, sites))
    )
    return CampaignProgress(tuple(areas))


@built_once
def _tallies_by_area(db: Dated, year: int, sites: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    """Sites that are alike are grouped first, so that the rule runs once for each site."""
    facts = site_facts(db)
    # A site that has filed stands where it does whatever its duty, which is slow to work out.
    facts["duty"] = case((~facts["has_filed"], facts["duty"]))
    keys = [Facility.area_code, *(fact.label(name) for name, fact in facts.items())]
    sums = (func.count().label("sites"), func.sum(EMISSIONS_BEFORE_G).label("emissions_g"))
    alike = (
        campaign_sites(year, *keys, *sums)
        .where(sites)
        .group_by(*(literal_column(str(place)) for place, _ in enumerate(keys, 1)))
        .subquery()
    )
    tallies = [
        func.sum(column).filter(has_standing(standing, alike.c))
        for standing in Standing
        for column in (alike.c.sites, alike.c.emissions_g)
    ]
    return (
        select(Area.code, Area.name, *tallies)
        .outerjoin_from(alike, Area, Area.code == alike.c.area_code)
        .group_by(Area.code, Area.name)
        .order_by(Area.code.nulls_last())
    )
