"""The counted emissions of a page of sites, year by year, in one query."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from sqlalchemy import Select, bindparam, func, select

from app.records.database import Transaction
from app.records.policy import Permission, facility_scope, may
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.declarations import Declaration, RevisionBalance
from app.records.tables.facilities import Facility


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
    emissions_g = select(func.sum(RevisionBalance.emissions_g)).where(
        RevisionBalance.declaration_id == Declaration.id,
        RevisionBalance.number == Declaration.counted_number,
    )
    return (
        select(Declaration.facility_id, Declaration.year, emissions_g.scalar_subquery())
        .join_from(Declaration, Facility)
        .where(Facility.id.in_(bindparam("sites", expanding=True)))
        .where(Declaration.year >= bindparam("since"))
        .where(facility_scope(db, actor, Permission.READ_QUEUE))
    )
