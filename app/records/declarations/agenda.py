"""What a person has to file: their sites, with each year's state and deadline."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import Select, case, func, select

from app.domain.campaigns.duties import Duty
from app.domain.declarations.compliance import SiteVerdict, site_verdict
from app.domain.declarations.workflow import State
from app.records.campaigns.duties import duty_of, is_for, site_years
from app.records.database import Transaction
from app.records.declarations.lookup import declarations_in_scope
from app.records.facilities.lookup import facility_matches
from app.records.policy import Permission, facility_scope, grant_holds
from app.records.roles import Actor
from app.records.statements import Dated, built_once
from app.records.tables.accounts import SiteGrant
from app.records.tables.campaigns import SITE_DEADLINE, Campaign, Extension
from app.records.tables.declarations import REVISION_JSON, Declaration, Revision
from app.records.tables.facilities import Facility
from app.records.tables.questions import Thread, ThreadState

# Older years are on the site's own page, unless they wait for the operator.
_YEARS_SHOWN = 3
# By the hash of a revision, which never changes. With its worksheets one can take megabytes.
_kept: dict[str, SiteVerdict] = {}
_MOST_KEPT = 10_000


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteYear:
    year: int
    declaration: Declaration | None
    deadline: date | None
    duty: Duty | None
    """`None` for a year with no campaign."""
    is_past_deadline: bool
    question_count: int
    """Those that wait for the site's answer."""
    standing_hash: str | None
    """Of the revision that waits for review, or else of the one that counts."""

    @property
    def is_open(self) -> bool:
        return self.declaration is None or self.declaration.state.is_editable

    @property
    def is_owed(self) -> bool:
        has_filed = self.declaration is not None and self.declaration.has_filed
        return bool(self.duty and self.duty.must_file) and not has_filed

    @property
    def is_overdue(self) -> bool:
        return self.is_owed and self.is_past_deadline

    @property
    def due_on(self) -> date | None:
        """The deadline, while it is ahead of something to sign."""
        return self.deadline if self.is_open and not self.is_past_deadline else None

    @property
    def is_optional(self) -> bool:
        return self.declaration is None and not self.is_owed

    @property
    def needs_work(self) -> bool:
        return bool(self.question_count) or (self.is_open and not self.is_optional)

    @property
    def emissions_g(self) -> int | None:
        """As filed. Unknown while the declaration is open."""
        return None if self.declaration is None or self.is_open else self.declaration.emissions_g


@dataclass(frozen=True, slots=True)
class SiteAgenda:
    facility: Facility
    years: list[SiteYear]
    """The newest first."""

    @property
    def shown(self) -> list[SiteYear]:
        return [x for n, x in enumerate(self.years) if n < _YEARS_SHOWN or x.needs_work]

    @property
    def needs_work(self) -> bool:
        return any(each.needs_work for each in self.years)

    @property
    def last_filed(self) -> SiteYear | None:
        return next((each for each in self.years if each.standing_hash), None)


def agenda(db: Transaction, actor: Actor, *, search: str = "") -> list[SiteAgenda]:
    mine = _sites(db, actor)
    facilities = db.scalars(mine.where(facility_matches(search)) if search else mine).all()
    years: dict[str, dict[int, tuple[Declaration | None, int, str | None]]] = defaultdict(dict)
    for facility_id, year in db.execute(_open_years(db, actor)):
        years[facility_id][year] = (None, 0, None)
    for declaration, questions, digest in db.execute(_declarations(db, actor)):
        years[declaration.facility_id][declaration.year] = (declaration, questions, digest)
    terms = {(site, year): (day, duty) for site, year, day, duty in db.execute(_terms(db, actor))}

    def site_year(facility: Facility, year: int) -> SiteYear:
        declaration, questions, digest = years[facility.id][year]
        deadline, duty = terms.get((facility.id, year), (None, None))
        return SiteYear(
            year=year,
            declaration=declaration,
            deadline=deadline,
            duty=duty,
            is_past_deadline=deadline is not None and db.today > deadline,
            question_count=questions,
            standing_hash=digest,
        )

    def of_site(facility: Facility) -> SiteAgenda:
        every = (site_year(facility, year) for year in sorted(years[facility.id], reverse=True))
        kept = [x for x in every if not x.is_optional or facility.runs_in(x.year)]
        return SiteAgenda(facility, kept)

    return [of_site(facility) for facility in facilities]


def verdicts_of(db: Transaction, years: Iterable[SiteYear]) -> dict[str, SiteVerdict]:
    """The limit verdicts of sites' filings. By site, given one year of each."""
    filed = [(x.declaration, x.standing_hash) for x in years if x.declaration and x.standing_hash]
    known = {digest: verdict for _, digest in filed if (verdict := _kept.get(digest))}
    if unread := {declaration.id: digest for declaration, digest in filed if digest not in known}:
        query = select(Revision.hash, Revision.content_json).where(
            Revision.declaration_id.in_(unread), Revision.hash.in_(unread.values())
        )
        for digest, content in db.execute(query):
            known[digest] = site_verdict(REVISION_JSON.validate_json(content).assessment)
        if len(_kept) > _MOST_KEPT:
            _kept.clear()
        _kept.update(known)
    return {
        each.facility_id: known[digest].overruled(each.is_over_today(_standing_number(each)))
        for each, digest in filed
    }


def _standing_number(declaration: Declaration) -> int | None:
    is_waiting = declaration.state is State.SUBMITTED
    return declaration.latest_number if is_waiting else declaration.counted_number


@built_once
def _sites(db: Dated, actor: Actor) -> Select[Facility]:
    mine = facility_scope(db, actor, Permission.PREPARE)
    return select(Facility).where(mine).order_by(Facility.name, Facility.id)


@built_once
def _open_years(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    return (
        select(SiteGrant.facility_id, Campaign.year)
        .join(Campaign, grant_holds(db, Campaign.year))
        .where(SiteGrant.account_id == actor.id, Campaign.opens_on <= db.today)
    )


@built_once
def _declarations(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    """Each with its waiting questions, and the hash of its revision that stands."""
    questions = select(func.count()).where(
        Thread.declaration_id == Declaration.id, ~Thread.internal, Thread.state == ThreadState.ASKED
    )
    number = case(
        (Declaration.state == State.SUBMITTED, Declaration.latest_number),
        else_=Declaration.counted_number,
    )
    digest = select(Revision.hash).where(
        Revision.declaration_id == Declaration.id, Revision.number == number
    )
    own = declarations_in_scope(db, actor, Permission.PREPARE)
    return own.add_columns(questions.scalar_subquery(), digest.scalar_subquery())


@built_once
def _terms(db: Dated, actor: Actor) -> Select[*tuple[Any, ...]]:
    return (
        site_years(Facility.id, Campaign.year, SITE_DEADLINE, duty_of(db))
        .outerjoin(Extension, is_for(Extension))
        .where(facility_scope(db, actor, Permission.PREPARE))
    )
