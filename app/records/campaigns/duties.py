"""Who must file. The rule is in SQL, so that the database can count and page by it."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Enum,
    Select,
    and_,
    case,
    exists,
    func,
    or_,
    select,
    type_coerce,
)
from sqlalchemy.orm import aliased

from app.domain.campaigns.duties import Duty
from app.domain.declarations.workflow import State
from app.domain.inventory.doubts.evidence import UNIT_SLIP
from app.records.database import Transaction
from app.records.policy import grant_holds
from app.records.roles import Role
from app.records.statements import Dated, built_once
from app.records.tables.accounts import Account, SiteGrant
from app.records.tables.campaigns import Campaign, Ruling
from app.records.tables.declarations import (
    Declaration,
    Revision,
    RevisionBalance,
    best_number,
    has_filed,
)
from app.records.tables.facilities import Facility, is_idle_in

_Before = aliased(Declaration, name="year_before")
_DUTY: Any = Enum(Duty, native_enum=False, values_callable=lambda _: [x.value for x in Duty])

EMISSIONS_BEFORE_G = case(
    (_Before.counted_number == _Before.latest_number, _Before.emissions_g),
    else_=select(func.sum(RevisionBalance.emissions_g))
    .where(RevisionBalance.declaration_id == _Before.id)
    .where(RevisionBalance.number == _Before.counted_number)
    .correlate(_Before)
    .scalar_subquery(),
)
"""A column for `site_years`: the approved emissions of the year before."""


def filing_duties(
    db: Transaction, sites: ColumnElement[bool], *, years: Iterable[int] | None = None
) -> dict[tuple[str, int], Duty]:
    """By site and campaign year, in one query. `sites` is a condition on `Facility`."""
    query = site_years(Facility.id, Campaign.year, duty_of(db)).where(sites)
    if years is not None:
        query = query.where(Campaign.year.in_(list(years)))
    return {(site, year): duty for site, year, duty in db.execute(query)}


def site_years(*columns: Any, year: int | None = None) -> Select[*tuple[Any, ...]]:
    """A row for each `Facility` and `Campaign`, with its `Ruling` if it has one."""
    before = [is_for(_Before, years_before=1), has_filed(_Before)]
    # PostgreSQL cannot tell this from the campaign's year, and would read every year.
    before += [] if year is None else [_Before.year == year - 1]
    rows = (
        select(*columns)
        .select_from(Campaign)
        .join(Facility, Facility.merged_into.is_(None))
        .outerjoin(Ruling, is_for(Ruling))
        .outerjoin(_Before, and_(*before))
    )
    return rows if year is None else rows.where(Campaign.year == year)


def is_for(table: Any, *, years_before: int = 0) -> ColumnElement[bool]:
    """Joins a table that has a site and a year to `site_years`."""
    year = Campaign.year - years_before if years_before else Campaign.year
    return and_(table.facility_id == Facility.id, table.year == year)


@built_once
def duty_of(db: Dated) -> ColumnElement[Duty]:
    """A column for `site_years`. The first case that fits decides."""
    # The declaration sums up its latest revision, which spares a look at the balances.
    is_latest = best_number(_Before) == _Before.latest_number
    # Nothing was filed, or what was has been returned or set aside.
    is_unfounded = _Before.counted_number.is_(None) & _Before.state.is_distinct_from(
        State.SUBMITTED
    )
    # Tonnes that were read as kilograms let nobody off, unless an inspector bore them out.
    is_unfounded |= and_(
        _Before.counted_number == _Before.latest_number,
        _Before.finding_codes.contains(f" {UNIT_SLIP} "),
        ~_Before.vouched,
    )
    cases = (
        (Ruling.must_file.is_(True), Duty.ADDED),
        (Ruling.must_file.is_(False), Duty.EXCUSED),
        (is_idle_in(Campaign.year), Duty.NOT_OPERATING),
        (is_latest & (_Before.emissions_g > Campaign.filing_emissions_g), Duty.ABOVE),
        (_is_above(_Before), Duty.ABOVE),
        (_has_new_operator(db), Duty.NEW_OPERATOR),
        (is_unfounded & _is_unaccounted(), Duty.UNACCOUNTED),
        (_is_nil(_Before), Duty.NIL),
        (_Before.id.is_not(None), Duty.BELOW),
    )
    chosen = case(*((fits, duty.value) for fits, duty in cases), else_=Duty.UNKNOWN.value)
    return type_coerce(chosen, _DUTY)


def _is_above(declaration: type[Declaration]) -> ColumnElement[bool]:
    """By its best revision, as a review that is still under way must not let a site off."""
    # A site that states only its emissions has consumed at least as much.
    consumption_g = func.coalesce(RevisionBalance.consumption_g, RevisionBalance.emissions_g)
    is_above = or_(
        func.sum(consumption_g) > Campaign.filing_consumption_g,
        func.sum(RevisionBalance.emissions_g) > Campaign.filing_emissions_g,
    )
    return (
        select(is_above)
        .where(RevisionBalance.declaration_id == declaration.id)
        .where(RevisionBalance.number == best_number(declaration))
        .correlate_except(RevisionBalance)
        .scalar_subquery()
    )


def _is_nil(declaration: type[Declaration]) -> ColumnElement[bool]:
    return (
        select(Revision.is_nil)
        .where(Revision.declaration_id == declaration.id)
        .where(Revision.number == best_number(declaration))
        .correlate_except(Revision)
        # Not EXISTS, for which PostgreSQL would read every revision.
        .scalar_subquery()
    )


def _is_unaccounted() -> ColumnElement[bool]:
    """A site does not leave the list by failing to file once."""
    earlier, ruling = aliased(Declaration), aliased(Ruling)
    was_above = exists().where(is_for(earlier, years_before=2), _is_above(earlier))
    was_excused = exists().where(is_for(ruling, years_before=1), ~ruling.must_file)
    return and_(was_above.correlate_except(earlier), ~was_excused.correlate_except(ruling))


def _has_new_operator(db: Dated) -> ColumnElement[bool]:
    """One that took the site over that year, or that of a site which has filed no other year."""
    other, later = aliased(Declaration), aliased(Campaign)
    filed_another = exists().where(
        other.facility_id == Facility.id, other.year != Campaign.year, other.latest_number > 0
    )
    # A newcomer owes nothing to the campaigns that were over when it came.
    came_later = exists().where(later.year > Campaign.year, later.opens_on <= Account.created_at)
    is_first = and_(~filed_another.correlate_except(other), ~came_later.correlate_except(later))
    return (
        exists()
        .where(SiteGrant.facility_id == Facility.id, SiteGrant.role == Role.OPERATOR)
        .where(Account.id == SiteGrant.account_id, grant_holds(db, Campaign.year))
        .where(or_(SiteGrant.first_year == Campaign.year, is_first))
        .correlate_except(SiteGrant, Account)
    )
