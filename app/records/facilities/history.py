"""What sites have filed: one site's years in full, or the counted emissions of a page of sites."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import Select, and_, bindparam, case, func, select

from app.domain.declarations.revision import Origin
from app.records.database import Transaction
from app.records.facilities.standing import SiteStanding
from app.records.policy import Permission, declaration_scope, facility_scope, may
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.campaigns import SITE_DEADLINE, Campaign, Extension
from app.records.tables.declarations import (
    COUNTED_BALANCE,
    Declaration,
    Revision,
    RevisionBalance,
    best_number,
)
from app.records.tables.facilities import Facility


@dataclass(frozen=True, slots=True, kw_only=True)
class Filed:
    """The revision that counts, or the latest where none does."""

    number: int
    counts: bool
    origin: Origin
    is_nil: bool
    emissions_g: int | None
    purchased_g: int | None
    """Unknown unless every balance has an I1: a part must not pass for the whole."""


@dataclass(frozen=True, slots=True, kw_only=True)
class HistoryYear:
    year: int
    declaration: Declaration | None
    filed: Filed | None
    deadline: date | None
    """Set where the year's campaign has opened, and the site was running."""


def site_history(db: Transaction, standing: SiteStanding) -> list[HistoryYear]:
    """The newest first. For an admin it holds the campaigns' years and no declaration."""
    declared = _declared(db, standing) if standing.reads_figures else {}
    deadlines = _deadlines(db, standing)
    return [
        HistoryYear(year=year, declaration=declaration, filed=filed, deadline=deadlines.get(year))
        for year in sorted({*declared, *deadlines}, reverse=True)
        for declaration, filed in [declared.get(year, (None, None))]
    ]


def recent_emissions_g(
    db: Transaction, actor: Actor, sites: Collection[str], *, since: int
) -> dict[str, dict[int, int]]:
    """Only of the sites whose declarations this person reviews. A nil return has no figure."""
    found: dict[str, dict[int, int]] = defaultdict(dict)
    if may(actor, Permission.READ_QUEUE):
        asked = {"sites": list(sites), "since": since}
        for site, year, grams in db.execute(_counted(db, actor), asked).all():
            if grams is not None:
                found[site][year] = int(grams)
    return found


@built_once
def _counted(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    emissions_g = select(func.sum(RevisionBalance.emissions_g)).where(COUNTED_BALANCE)
    return (
        select(Declaration.facility_id, Declaration.year, emissions_g.scalar_subquery())
        .join_from(Declaration, Facility)
        .where(Facility.id.in_(bindparam("sites", expanding=True)))
        .where(Declaration.year >= bindparam("since"))
        .where(facility_scope(db, actor, Permission.READ_QUEUE))
    )


def _declared(
    db: Transaction, standing: SiteStanding
) -> dict[int, tuple[Declaration, Filed | None]]:
    rows = db.execute(_declared_totals(db, standing.actor), {"facility_id": standing.facility.id})
    declared: dict[int, tuple[Declaration, Filed | None]] = {}
    for declaration, origin, is_nil, emissions_g, purchased_g in rows:
        filed = Filed(
            number=declaration.best_number,
            counts=declaration.counted_number is not None,
            origin=origin,
            is_nil=is_nil,
            emissions_g=None if emissions_g is None else int(emissions_g),
            purchased_g=None if purchased_g is None else int(purchased_g),
        )
        declared[declaration.year] = (declaration, filed if declaration.latest_number else None)
    return declared


@built_once
def _declared_totals(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    shown = best_number(Declaration)
    is_whole = func.count(RevisionBalance.purchased_g) == func.count(RevisionBalance.position)
    return (
        select(
            Declaration,
            Revision.origin,
            Revision.is_nil,
            func.sum(RevisionBalance.emissions_g),
            case((is_whole, func.sum(RevisionBalance.purchased_g))),
        )
        .join(Declaration.facility)
        .outerjoin(
            Revision, and_(Revision.declaration_id == Declaration.id, Revision.number == shown)
        )
        .outerjoin(RevisionBalance)
        .where(Declaration.facility_id == bindparam("facility_id"))
        .where(declaration_scope(db, actor, Permission.READ_DECLARATION))
        .group_by(Declaration.id, Revision.origin, Revision.is_nil)
    )


def _deadlines(db: Transaction, standing: SiteStanding) -> dict[int, date]:
    facility = standing.facility
    return {
        year: deadline
        for year, deadline in db.execute(_opened_campaigns(db), {"facility_id": facility.id})
        if facility.runs_in(year) and (standing.as_staff or standing.works_on(year))
    }


@built_once
def _opened_campaigns(db: Dated) -> Select[int, date]:
    of_site = Extension.facility_id == bindparam("facility_id")
    return (
        select(Campaign.year, SITE_DEADLINE)
        .outerjoin(Extension, and_(Extension.year == Campaign.year, of_site))
        .where(Campaign.opens_on <= db.today)
    )
