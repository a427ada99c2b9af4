"""What a merge would join, and what somebody must decide first."""

from dataclasses import dataclass

from sqlalchemy import select

from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import State
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.records.database import Transaction
from app.records.declarations.lookup import get_revision
from app.records.facilities.terms import AccessTerm, list_transfers
from app.records.policy import Permission, facility_scope, may, require
from app.records.review.permits import limits_lost_in_merge
from app.records.roles import Actor
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.declarations import Declaration, Revision
from app.records.tables.facilities import Facility


@dataclass(frozen=True, slots=True)
class Rival:
    declaration: Declaration
    revision: Revision | None
    """The one that counts, or else the latest. A first draft has none."""


@dataclass(frozen=True, slots=True)
class Clash:
    """A year for which both sites have a declaration. Only one can stand."""

    year: int
    rivals: tuple[Rival, Rival]

    @property
    def evident(self) -> str | None:
        """The site whose declaration stands, where both say the same and nothing is under way."""
        said = [
            (filed.nil_reason is None, [each.balance for each in filed.balances])
            for rival in self.rivals
            if rival.revision and rival.declaration.counted_number
            if rival.declaration.state is State.APPROVED
            for filed in [rival.revision.content.assessment]
        ]
        if len(said) < 2 or said[0] != said[1]:
            return None
        best = min(
            self.rivals, key=lambda x: x.revision is None or x.revision.origin is Origin.IMPORTED
        )
        return best.declaration.facility_id


@dataclass(frozen=True, slots=True, kw_only=True)
class Side:
    facility: Facility
    declarations: dict[int, Declaration]
    team: list[str]
    """The addresses of those who have access."""

    @property
    def filed_years(self) -> list[int]:
        return [year for year, each in self.declarations.items() if each.latest_number]


@dataclass(frozen=True, slots=True, kw_only=True)
class MergeProposal:
    kept: Side
    other: Side
    clashes: list[Clash]
    lost_limits: list[Message]
    may_choose: bool
    """Which figures count is for an inspector of both sites, and an admin may not read them."""

    @property
    def questions(self) -> list[Clash]:
        return [clash for clash in self.clashes if clash.evident is None]

    @property
    def fingerprint(self) -> str:
        """Changes when a declaration in question does."""
        rivals = (rival.declaration for clash in self.questions for rival in clash.rivals)
        return " ".join(f"{x.id}.{x.version}.{x.latest_number}.{x.counted_number}" for x in rivals)


def propose_merge(
    db: Transaction, actor: Actor | None, *, kept_id: str, other_id: str, to_change: bool = False
) -> MergeProposal:
    """`None` is the command line. `to_change` locks both sites and their declarations."""
    if actor is not None:
        require(actor, Permission.EDIT_REGISTER)
    if kept_id == other_id:
        raise InputError(msg("Give the ids of two different sites."), field="other")
    kept = _side(db, actor, kept_id, field="kept", to_change=to_change)
    other = _side(db, actor, other_id, field="other", to_change=to_change)
    _check_transfers(db, kept_id, other_id)
    _check_transfers(db, other_id, kept_id)
    return MergeProposal(
        kept=kept,
        other=other,
        clashes=[
            Clash(year, (_rival(db, kept.declarations[year]), _rival(db, other.declarations[year])))
            for year in sorted(kept.declarations.keys() & other.declarations.keys())
        ],
        lost_limits=limits_lost_in_merge(db, kept.facility, other.facility),
        may_choose=actor is None or _decides_on(db, actor, kept_id, other_id),
    )


def _side(
    db: Transaction, actor: Actor | None, facility_id: str, *, field: str, to_change: bool
) -> Side:
    site = select(Facility).filter_by(id=facility_id, merged_into=None)
    if actor is not None:
        site = site.where(facility_scope(db, actor, Permission.EDIT_REGISTER))
    years = select(Declaration).filter_by(facility_id=facility_id).order_by(Declaration.year)
    if to_change:
        site = site.with_for_update().execution_options(populate_existing=True)
        years = years.with_for_update().execution_options(populate_existing=True)
    if (facility := db.scalar(site)) is None:
        problem = msg(
            "There is no site {id} among those that you keep, or it is merged already. "
            "Check the id.",
            id=facility_id,
        )
        raise InputError(problem, field=field)
    team = select(Account.email).join(SiteGrant).where(SiteGrant.facility_id == facility_id)
    return Side(
        facility=facility,
        declarations={each.year: each for each in db.scalars(years)},
        team=sorted(set(db.scalars(team))),
    )


def _rival(db: Transaction, declaration: Declaration) -> Rival:
    number = declaration.best_number
    return Rival(declaration, get_revision(db, declaration, number) if number else None)


def _decides_on(db: Transaction, actor: Actor, *ids: str) -> bool:
    query = select(Facility.id).where(Facility.id.in_(ids))
    in_scope = db.scalars(query.where(facility_scope(db, actor, Permission.DECIDE))).all()
    return may(actor, Permission.DECIDE) and len(in_scope) == len(ids)


def _check_transfers(db: Transaction, sold_id: str, other_id: str) -> None:
    """Access that spans a change of operator would show one operator's years to the other."""
    grants = db.scalars(select(SiteGrant).filter_by(facility_id=other_id)).all()
    for year in (transfer.first_year for transfer in list_transfers(db, sold_id)):
        if any(AccessTerm.of(grant).covers(AccessTerm(year - 1, year)) for grant in grants):
            raise InputError(
                msg(
                    "Site {sold} changed operator from {year}, and the team of {other} would see "
                    "both operators' years. Withdraw its access, merge, then give it its years.",
                    sold=sold_id,
                    year=year,
                    other=other_id,
                )
            )
