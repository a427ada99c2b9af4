"""The authority enters figures for a site that did not file. They count at once."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import select

from app.domain.balance.balance import Balance
from app.domain.balance.results import compute_results
from app.domain.campaigns.years import check_site_year
from app.domain.checks.later_years import emissions_by_snap, far_apart
from app.domain.checks.run import check_declaration
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.domain.checks.waivers import without_waiver_advice
from app.domain.declarations.assessment import FindingRemark, assess, balance_label
from app.domain.errors import InputError, RefusalError
from app.domain.messages import Mass, Message, msg
from app.records.campaigns.campaigns import find_campaign
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.drafts.new_draft import ensure_declaration
from app.records.declarations.lookup import get_revision
from app.records.declarations.transitions import standing_signatures
from app.records.errors import ConflictError, required_text
from app.records.facilities.lookup import get_facility
from app.records.mail.notices import notify_site
from app.records.policy import Permission
from app.records.review.decisions import put_in_force, require_independence, require_latest
from app.records.review.latest_revisions import accepted_years, latest_before
from app.records.roles import Actor
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility


class UnconfirmedError(RefusalError):
    """Nobody reviews these figures after their author, who must therefore see their warnings."""

    def __init__(self, warnings: list[FindingRemark]) -> None:
        super().__init__(msg("The checks raise warnings. Correct the figures, or confirm them."))
        self.warnings = warnings


@dataclass(frozen=True, slots=True, kw_only=True)
class StandingFigures:
    """What a site's year holds before anything is entered. A draft is no part of it."""

    facility: Facility
    earlier_year: int | None = None
    earlier: tuple[Balance, ...] = ()
    """The latest accepted figures before this year."""
    declaration_id: int | None = None
    number: int = 0
    balances: tuple[Balance, ...] = ()
    """Those that count, or else those that were withdrawn or set aside."""
    counts: bool = False
    is_signed: bool = False

    @property
    def next_activity(self) -> Balance | None:
        """The first of the earlier balances that has no figures this year yet."""
        entered = {balance.key for balance in self.balances}
        return next((each for each in self.earlier if each.key not in entered), None)


def standing_figures(
    db: Transaction, actor: Actor, *, facility_id: str, year: int
) -> StandingFigures:
    facility = get_facility(db, actor, facility_id, Permission.DECIDE)
    declaration = db.scalar(select(Declaration).filter_by(facility_id=facility.id, year=year))
    accepted = accepted_years(db, facility.id)
    earlier_year = latest_before(accepted, year)
    unfiled = StandingFigures(
        facility=facility, earlier_year=earlier_year, earlier=accepted.get(earlier_year or 0, ())
    )
    if declaration is None or not declaration.latest_number:
        return unfiled
    shown = declaration.counted_number or declaration.latest_number
    filed = get_revision(db, declaration, shown).content.assessment
    return replace(
        unfiled,
        declaration_id=declaration.id,
        number=declaration.latest_number,
        balances=tuple(each.balance for each in filed.balances),
        counts=declaration.counted_number is not None,
        is_signed=_is_signed(db, declaration),
    )


def doubts_about_first_year(
    db: Transaction, standing: StandingFigures, year: int, balances: Sequence[Balance]
) -> Iterator[Message]:
    """With no earlier year for the checks to go by, the next one is all that can show a slip."""
    if standing.earlier:
        return
    accepted = accepted_years(db, standing.facility.id)
    next_year = min((each for each in accepted if each > year and accepted[each]), default=None)
    if next_year is None:
        return
    campaign, later = find_campaign(db, year), emissions_by_snap(accepted[next_year])
    thresholds = campaign.thresholds if campaign else DEFAULT_THRESHOLDS
    known = far_apart(emissions_by_snap(standing.balances), later, thresholds)
    for now_g, later_g in far_apart(emissions_by_snap(balances), later, thresholds):
        if (now_g, later_g) not in known:
            yield msg(
                "Are emissions of {amount} right? They were {later} in {year}.",
                amount=Mass(now_g),
                later=Mass(later_g),
                year=next_year,
            )


def doubts_about_whole_site(
    standing: StandingFigures, balances: Sequence[Balance]
) -> Iterator[Message]:
    """A total with no activity, as a public register gives it, already holds every activity."""
    is_added = len(balances) > len(standing.balances)
    for each in balances:
        if is_added and not each.snap and each.stated_emissions_g:
            yield msg(
                "This year has a total of {amount} with no activity, and your figures would be "
                "added to it. If it already holds them, choose that total and correct it instead.",
                amount=Mass(each.stated_emissions_g),
            )


def doubts_about_revived(standing: StandingFigures, position: int) -> Iterator[Message]:
    """The balances beside the one at `position` are carried into the new revision unread."""
    for index, each in enumerate(standing.balances):
        if index != position and not standing.counts:
            yield msg(
                "“{activity}” was withdrawn or set aside, and its {amount} would count again. "
                "If that is wrong, first choose it in the table, and correct or remove it.",
                activity=balance_label(each),
                amount=Mass(compute_results(each).emissions_g or 0),
            )


def enter_figures(
    db: Transaction,
    actor: Actor,
    *,
    facility_id: str,
    year: int,
    number: int,
    balances: Sequence[Balance],
    reason: str,
    confirmed: Collection[str] = (),
) -> Declaration:
    """`balances` take the place of revision `number`, which is 0 where there is none.

    `confirmed` has the keys of the warnings that the inspector has read.
    """
    facility = get_facility(db, actor, facility_id, Permission.DECIDE)
    check_site_year(year, last=db.today.year)
    declaration, _ = ensure_declaration(db, facility, year)
    if _is_signed(db, declaration):
        raise ConflictError(
            msg("The operator has signed this year's figures. Return or reopen them instead.")
        )
    require_latest(declaration, number)
    require_independence(actor, declaration)
    if not balances:
        raise InputError(msg("Enter the figures of at least one activity."))
    reason = required_text(reason, msg("Say where the figures come from."))

    context = check_context(db, declaration)
    assessment = assess(check_declaration(balances, context), permits=context.permits)
    if errors := assessment.errors:
        first = without_waiver_advice(errors[0].finding)
        field = "activity" if first.field in ("snap", "ied_activity") else first.field
        raise InputError(first.message, field=field)
    if any(remark.key not in confirmed for remark in assessment.warnings):
        raise UnconfirmedError(assessment.warnings)

    revision = put_in_force(db, actor, declaration, assessment, reason=reason)
    notify_site(
        db,
        declaration,
        subject=msg(
            "Figures entered by the authority: {site}, {year}", site=facility.name, year=year
        ),
        body=msg(
            "The authority has entered figures for your site, as {reference}. Read them and the "
            "reason in the portal. You can still file your own, and a draft that you had "
            "started is kept.",
            reference=declaration.reference(revision.number),
        ),
    )
    return declaration


def _is_signed(db: Transaction, declaration: Declaration) -> bool:
    return db.scalar(standing_signatures(declaration).limit(1)) is not None
