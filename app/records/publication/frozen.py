"""Find frozen inventories, and read back what they stored."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Select, and_, func, select
from sqlalchemy.orm import undefer

from app.domain.inventory.areas import AreaTotals, populations_of, totals_by_area
from app.domain.inventory.disclosure.categories import Held, held_emissions
from app.domain.inventory.results import Inventory
from app.domain.reference.library import FactorLibrary
from app.records.database import Transaction
from app.records.errors import NotFoundError
from app.records.policy import Permission, require
from app.records.publication.grounds import Grounds, Terms, UsedBalance, UsedRevision
from app.records.publication.live import BALANCE_COLUMNS
from app.records.publication.sealing import LIBRARY_JSON, RESULT_JSON, TERMS_JSON
from app.records.roles import Actor
from app.records.tables.declarations import RevisionBalance
from app.records.tables.publication import (
    IS_WHOLE,
    FrozenInventory,
    FrozenLibrary,
    FrozenRevision,
)

OF_USED_REVISION = and_(
    RevisionBalance.declaration_id == FrozenRevision.declaration_id,
    RevisionBalance.number == FrozenRevision.number,
)


def require_publisher(actor: Actor | None) -> None:
    """`None` is the command line."""
    if actor is not None:
        require(actor, Permission.PUBLISH)


def frozen_inventories(actor: Actor | None) -> Select[FrozenInventory]:
    """The latest year first, and within a year the latest frozen."""
    require_publisher(actor)
    return (
        select(FrozenInventory)
        .where(IS_WHOLE)
        .order_by(FrozenInventory.year.desc(), FrozenInventory.id.desc())
    )


def latest_of_each_year(db: Transaction, actor: Actor) -> Sequence[FrozenInventory]:
    """The earliest year first."""
    latest = select(func.max(FrozenInventory.id)).where(IS_WHOLE).group_by(FrozenInventory.year)
    query = frozen_inventories(actor).where(FrozenInventory.id.in_(latest))
    return db.scalars(query.options(undefer(FrozenInventory.result_json))).all()[::-1]


def get_frozen(db: Transaction, actor: Actor | None, frozen_id: int) -> FrozenInventory:
    if (frozen := db.scalar(frozen_inventories(actor).filter_by(id=frozen_id))) is None:
        raise NotFoundError
    return frozen


def predecessor(db: Transaction, actor: Actor, frozen: FrozenInventory) -> FrozenInventory | None:
    """The version of its year before it, or else the latest of an earlier year."""
    earlier = (FrozenInventory.year < frozen.year) | (
        (FrozenInventory.year == frozen.year) & (FrozenInventory.id < frozen.id)
    )
    query = frozen_inventories(actor).where(earlier).options(undefer(FrozenInventory.result_json))
    return db.scalar(query.limit(1))


def result_of(frozen: FrozenInventory) -> Inventory:
    return RESULT_JSON.validate_json(frozen.result_json)


def terms_of(frozen: FrozenInventory) -> Terms:
    return TERMS_JSON.validate_json(frozen.terms_json)


def library_of(db: Transaction, frozen: FrozenInventory) -> FactorLibrary:
    return LIBRARY_JSON.validate_json(stored_library(db, frozen))


def grounds_of(db: Transaction, frozen: FrozenInventory) -> Grounds:
    return Grounds(
        terms=terms_of(frozen),
        library=library_of(db, frozen),
        revisions=stored_revisions(db, frozen),
        balances=stored_balances(db, frozen),
    )


def held_in(db: Transaction, chosen: Iterable[FrozenInventory]) -> dict[int, Held]:
    """For each year, whose emissions stand behind each sector."""
    pairs = ((frozen, grounds_of(db, frozen)) for frozen in chosen)
    return {x.year: held_emissions(result_of(x), own.as_placed, own.operators) for x, own in pairs}


def frozen_area_totals(
    db: Transaction, frozen: FrozenInventory
) -> tuple[AreaTotals, dict[str, str]]:
    """By the areas and populations that it froze, with each area's name."""
    grounds = grounds_of(db, frozen)
    areas = grounds.terms.areas
    site_areas = {facility_id: site.area for facility_id, site in grounds.sites.items()}
    names = {area.code: area.name for area in areas}
    totals = totals_by_area(
        result_of(frozen),
        grounds.as_placed,
        site_areas=site_areas,
        populations=populations_of(areas, set(site_areas.values())),
        past_gaps=grounds.terms.spreads_past_gaps,
        names=names,
    )
    return totals, names


def forget_texts(db: Transaction, frozen: FrozenInventory) -> None:
    db.expire(frozen, ["terms_json", "result_json"])


def stored_library(db: Transaction, frozen: FrozenInventory) -> str:
    query = select(FrozenLibrary.content_json).filter_by(sha256=frozen.library_sha256)
    return db.scalar(query) or ""


def stored_revisions(db: Transaction, frozen: FrozenInventory) -> list[UsedRevision]:
    query = (
        select(*(FrozenRevision.__table__.c[name] for name in UsedRevision._fields))
        .where(FrozenRevision.frozen_id == frozen.id)
        .order_by(FrozenRevision.declaration_id)
    )
    return list(map(UsedRevision._make, db.connection().execute(query)))


def stored_balances(db: Transaction, frozen: FrozenInventory) -> list[UsedBalance]:
    query = (
        select(*BALANCE_COLUMNS)
        .join(FrozenRevision, OF_USED_REVISION)
        .where(FrozenRevision.frozen_id == frozen.id)
        .order_by(RevisionBalance.declaration_id, RevisionBalance.position)
    )
    return list(map(UsedBalance._make, db.connection().execute(query)))
