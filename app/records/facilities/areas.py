"""The areas: which inspector sees a site follows from them."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import func, select

from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.register import AreaRecord
from app.records.audit.log import record
from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.policy import Permission, area_scope, require
from app.records.roles import Actor, Role
from app.records.tables.accounts import Account, AccountRole, InspectorArea
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Area, Facility


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaLine:
    area: Area
    sites: int
    """With those of the areas inside it."""
    inspectors: list[str]
    """With those of the area that it lies in."""
    is_unwatched: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaOverview:
    lines: list[AreaLine]
    """Each area is followed by those inside it."""
    national_inspectors: list[str]
    sites_without_area: int


def area_choices(
    db: Transaction, within: tuple[Actor, Permission] | None = None
) -> list[tuple[str, str]]:
    """Codes and labels: every area, or those in which someone holds a permission."""
    query = select(Area.code, Area.name).order_by(Area.name, Area.code)
    rows = db.execute(query.where(area_scope(*within)) if within else query)
    return [(code, name if name == code else f"{name} ({code})") for code, name in rows]


def area_overview(db: Transaction, actor: Actor) -> AreaOverview:
    require(actor, Permission.MANAGE_ACCOUNTS)
    counts = dict(
        db.execute(
            select(Facility.area_code, func.count())
            .filter_by(merged_into=None)
            .group_by(Facility.area_code)
        ).all()
    )
    national, assigned = _inspectors(db)
    areas = db.scalars(select(Area)).all()
    inside: dict[str | None, list[str]] = defaultdict(list)
    for area in areas:
        inside[area.parent_code].append(area.code)

    def line(area: Area) -> AreaLine:
        inspectors = sorted({*assigned[area.code], *assigned[area.parent_code]})
        # A region needs no inspector of its own while its sites all lie in areas inside it.
        needs_one = area.code in counts or not inside[area.code]
        return AreaLine(
            area=area,
            sites=sum(counts.get(code, 0) for code in (area.code, *inside[area.code])),
            inspectors=inspectors,
            is_unwatched=needs_one and not inspectors and not national,
        )

    ordered = sorted(areas, key=lambda x: (x.parent_code or x.code, bool(x.parent_code), x.code))
    return AreaOverview(
        lines=[line(area) for area in ordered],
        national_inspectors=national,
        sites_without_area=counts.get(None, 0),
    )


def get_area(db: Transaction, actor: Actor, code: str) -> Area:
    require(actor, Permission.MANAGE_ACCOUNTS)
    return or_not_found(db.get(Area, code))


def stored_areas(db: Transaction) -> dict[str, AreaRecord]:
    return {area.code: area.as_record() for area in db.scalars(select(Area))}


def possible_parents(db: Transaction, code: str | None = None) -> list[Area]:
    top = select(Area).where(Area.parent_code.is_(None), Area.code != code)
    return list(db.scalars(top.order_by(Area.name)))


def add_area(db: Transaction, actor: Actor, wanted: AreaRecord) -> None:
    require(actor, Permission.MANAGE_ACCOUNTS)
    begin_sealed_change(db, Sealed.REGISTER)
    if db.get(Area, wanted.code):
        raise InputError(
            msg("There is an area {code} already. Choose another code.", code=wanted.code),
            field="code",
        )
    _save(db, actor, Area(code=wanted.code), wanted)


def change_area(db: Transaction, actor: Actor, wanted: AreaRecord) -> None:
    begin_sealed_change(db, Sealed.REGISTER)
    _save(db, actor, get_area(db, actor, wanted.code), wanted)


def _save(db: Transaction, actor: Actor, area: Area, wanted: AreaRecord) -> None:
    if wanted.parent_code is not None:
        if wanted.parent_code not in {each.code for each in possible_parents(db, area.code)}:
            raise InputError(
                msg("Choose another area that does not itself lie in one."), field="parent_code"
            )
        if db.scalar(select(Area.code).filter_by(parent_code=area.code).limit(1)):
            raise InputError(
                msg("Other areas lie in this one, and areas nest one level only. Move them first."),
                field="parent_code",
            )
    area.name, area.parent_code = wanted.name, wanted.parent_code
    area.population = wanted.population
    db.add(area)
    record(
        db,
        Event.AREA_CHANGED,
        actor,
        area=f"{area.name} ({area.code})",
        parent=area.parent_code or "",
        population="" if area.population is None else area.population,
    )


def _inspectors(db: Transaction) -> tuple[list[str], dict[str | None, list[str]]]:
    """The names of those who cover every area, and of the others by area."""
    query = (
        select(Account.name, Account.covers_all_areas, InspectorArea.area_code)
        .join(AccountRole)
        .outerjoin(InspectorArea)
        .where(AccountRole.role == Role.INSPECTOR, Account.active)
    )
    national: set[str] = set()
    assigned: dict[str | None, list[str]] = defaultdict(list)
    for name, covers_all_areas, area_code in db.execute(query):
        if covers_all_areas:
            national.add(name)
        elif area_code:
            assigned[area_code].append(name)
    return sorted(national), assigned
