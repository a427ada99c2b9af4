"""Tell people that something happened, and let them read it. It takes effect with the commit."""

from collections.abc import Iterable

from sqlalchemy import Select, bindparam, func, or_, select, update

from app.domain.messages import Message
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.mail.outbox import queue_mail
from app.records.policy import grant_holds
from app.records.roles import Actor, Role
from app.records.tables.accounts import Account, AccountRole, InspectorArea, SiteGrant
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area, Facility
from app.records.tables.mail import Notice

# Every page asks, so it is built once.
_UNREAD = select(func.count()).where(
    Notice.account_id == bindparam("account_id"), Notice.read_at.is_(None)
)


def notify(
    db: Transaction, account_ids: Iterable[int], *, subject: Message, body: Message, path: str
) -> None:
    readers = sorted(set(account_ids))
    db.add_all(
        Notice(account_id=account_id, subject=subject, body=body, path=path, created_at=db.now)
        for account_id in readers
    )
    queue_mail(db, readers, subject=subject, body=body, path=path)


def notify_team(
    db: Transaction,
    facility_id: str,
    year: int,
    *,
    subject: Message,
    body: Message,
    path: str = "/sites",
) -> None:
    team = site_team(db, facility_id=facility_id, year=year)
    notify(db, team, subject=subject, body=body, path=path)


def notify_site(
    db: Transaction, declaration: Declaration, *, subject: Message, body: Message, page: str = ""
) -> None:
    """Tell everyone who works on a declaration. `page` is one of its own, such as "/waivers"."""
    path = f"/declarations/{declaration.id}{page}"
    notify_team(
        db, declaration.facility_id, declaration.year, subject=subject, body=body, path=path
    )


def notify_inspectors(
    db: Transaction, facility: Facility, *, subject: Message, body: Message, path: str
) -> None:
    notify(db, area_inspectors(db, facility.area_code), subject=subject, body=body, path=path)


def site_and_year(declaration: Declaration) -> dict[str, str | int]:
    """For a subject such as "Approved: {site}, {year}"."""
    return {"site": declaration.facility.name, "year": declaration.year}


def site_team(db: Transaction, *, facility_id: str, year: int) -> list[int]:
    """The accounts that may work on a site's year."""
    return list(
        db.scalars(
            select(Account.id)
            .join(SiteGrant)
            .where(SiteGrant.facility_id == facility_id, grant_holds(db, year), Account.active)
        )
    )


def active_admins(db: Transaction) -> list[int]:
    admins = select(Account.id).join(AccountRole).where(AccountRole.role == Role.ADMIN)
    return list(db.scalars(admins.where(Account.active)))


def area_inspectors(db: Transaction, area_code: str | None) -> list[int]:
    """The accounts of the inspectors who cover an area."""
    parent = select(Area.parent_code).where(Area.code == area_code)
    assigned = select(InspectorArea.account_id).where(
        or_(InspectorArea.area_code == area_code, InspectorArea.area_code.in_(parent))
    )
    return list(
        db.scalars(
            select(Account.id)
            .join(AccountRole)
            .where(AccountRole.role == Role.INSPECTOR, Account.active)
            .where(or_(Account.covers_all_areas, Account.id.in_(assigned)))
        )
    )


def notices_of(actor: Actor) -> Select[Notice]:
    """The newest first."""
    return select(Notice).filter_by(account_id=actor.id).order_by(Notice.id.desc())


def count_unread(db: Transaction, actor: Actor) -> int:
    return db.execute(_UNREAD, {"account_id": actor.id}).scalar_one()


def mark_read(db: Transaction, actor: Actor, notice_id: int) -> Notice:
    notice = or_not_found(db.scalar(notices_of(actor).filter_by(id=notice_id)))
    notice.read_at = notice.read_at or db.now
    return notice


def mark_all_read(db: Transaction, actor: Actor, *, up_to_id: int) -> None:
    """One that arrived after the page was shown stays unread."""
    unread = update(Notice).filter_by(account_id=actor.id, read_at=None)
    db.execute(unread.where(Notice.id <= up_to_id).values(read_at=db.now))
