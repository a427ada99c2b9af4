"""A campaign's progress by area, in sites and in the emissions of the year before."""

from sqlalchemy import ColumnElement, func, literal_column, select

from app.domain.progress import AreaProgress, Progress, Standing, Tally
from app.records.accounts.roles import Actor
from app.records.campaigns.duties import EMISSIONS_BEFORE_G
from app.records.campaigns.standings import (
    campaign_sites,
    followed_sites,
    has_standing,
    sees_figures,
    site_facts,
)
from app.records.database import Transaction
from app.records.facilities.tables import Area, Facility


def campaign_progress(db: Transaction, actor: Actor, year: int) -> Progress:
    progress = _count(db, year, followed_sites(db, actor))
    return progress if sees_figures(actor) else progress.without_figures()


def _count(db: Transaction, year: int, sites: ColumnElement[bool]) -> Progress:
    """Sites that are alike are grouped first, so that the rule runs once for each site."""
    keys = [Facility.area_code, *(fact.label(name) for name, fact in site_facts(db).items())]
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
    by_area = (
        select(Area.code, Area.name, *tallies)
        .outerjoin_from(alike, Area, Area.code == alike.c.area_code)
        .group_by(Area.code, Area.name)
        .order_by(Area.code.nulls_last())
    )
    areas = (
        AreaProgress(
            code=code,
            name=name,
            tallies={
                standing: Tally(int(count or 0), None if grams is None else int(grams))
                for standing, count, grams in zip(Standing, cells[::2], cells[1::2], strict=True)
            },
        )
        for code, name, *cells in db.execute(by_area)
    )
    return Progress(tuple(areas))
