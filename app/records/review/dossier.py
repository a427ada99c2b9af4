"""All that a reviewer weighs about one declaration. It is read from revisions, never the draft."""

from dataclasses import dataclass, replace

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Level
from app.domain.balance.results import compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import EarlierBalance, earlier_balances
from app.domain.checks.past import add_up
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark
from app.domain.declarations.rescreening import has_arisen, rescreen
from app.domain.declarations.workflow import Action
from app.domain.inventory.effect import Effect
from app.domain.messages import Message
from app.records.database import Transaction
from app.records.declarations.context import check_context
from app.records.declarations.lookup import get_declaration, get_revision
from app.records.declarations.transitions import list_transitions
from app.records.policy import Permission
from app.records.review.agency_queries import list_queries
from app.records.review.effects import Scales, why_deliberate
from app.records.review.latest_revisions import accepted_years, latest_before
from app.records.roles import Actor
from app.records.tables.declarations import Declaration, Revision, Transition
from app.records.tables.review import AgencyQuery


@dataclass(frozen=True, slots=True, kw_only=True)
class ReviewDoubt:
    remark: FindingRemark
    about: Message | None
    """The balance, unless it concerns the whole declaration."""
    impact_g: int | None
    """By today's checks, as in the queue."""
    has_lapsed: bool = False
    cause: str
    """The key of the first remark with the same cause."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Dossier:
    declaration: Declaration
    revision: Revision
    previous: Revision | None
    context: CheckContext
    accepted: dict[int, tuple[Balance, ...]]
    today: Assessment
    """The revision under today's peers, history, permits and thresholds."""
    effect: Effect | None
    moves: list[Transition]
    queries: list[AgencyQuery]

    @property
    def filed(self) -> Assessment:
        return self.revision.content.assessment

    @property
    def why_deliberate(self) -> Message | None:
        return why_deliberate(self.today, self.effect, self.context.thresholds)

    @property
    def is_approved_unanswered(self) -> bool:
        """Whether it was approved by API, without the reason that the page would have asked for."""
        declaration = self.declaration
        return declaration.accepted_number != declaration.counted_number and any(
            move.action is Action.APPROVE and move.number == declaration.counted_number
            for move in self.moves
        )

    @property
    def earlier(self) -> list[EarlierBalance | None]:
        balances = [each.balance for each in self.filed.balances]
        return earlier_balances(balances, replace(self.context, history=self.accepted))

    @property
    def last_year(self) -> tuple[int, int | None] | None:
        """The latest earlier year that has accepted balances, and their emissions in grams."""
        year = latest_before(self.accepted, self.declaration.year)
        if year is None:
            return None
        return year, add_up(list(map(compute_results, self.accepted[year]))).emissions_g

    @property
    def balances_with_notes(self) -> list[AssessedBalance]:
        """Without the warnings, which are listed together as doubts."""
        return [
            replace(each, remarks=tuple(x for x in each.remarks if x.finding.level is Level.NOTE))
            for each in self.filed.balances
        ]

    @property
    def is_signed(self) -> bool:
        """Whether the operator has signed this revision or an earlier one."""
        actions = [move.action for move in self.moves]
        return actions.count(Action.SIGN) > actions.count(Action.WITHDRAW)

    @property
    def open_query(self) -> AgencyQuery | None:
        return next((query for query in self.queries if query.closed_at is None), None)

    @property
    def filed_doubts(self) -> list[ReviewDoubt]:
        causes = _causes(self.filed)
        current = {remark.subject: remark.finding.impact_g for remark in self.today.all_remarks()}
        return _by_impact(
            [
                ReviewDoubt(
                    remark=remark,
                    about=about,
                    impact_g=current.get(remark.subject),
                    has_lapsed=remark.subject not in current,
                    cause=causes.get(remark.key, remark.key),
                )
                for about, remark in _labelled(self.filed)
            ]
        )

    @property
    def arisen_doubts(self) -> list[ReviewDoubt]:
        causes = _causes(self.today)
        return _by_impact(
            [
                ReviewDoubt(
                    remark=remark,
                    about=about,
                    impact_g=remark.finding.impact_g,
                    cause=causes.get(remark.key, remark.key),
                )
                for about, remark in _labelled(self.today)
                if has_arisen(remark, self.filed)
            ]
        )


def read_dossier(db: Transaction, actor: Actor, declaration_id: int) -> Dossier:
    declaration = get_declaration(db, actor, declaration_id, Permission.READ_QUEUE)
    number, context = declaration.latest_number, check_context(db, declaration)
    revision = get_revision(db, declaration, number)
    today = rescreen(revision.content.assessment, context)
    return Dossier(
        declaration=declaration,
        revision=revision,
        previous=get_revision(db, declaration, number - 1) if number > 1 else None,
        context=context,
        accepted=accepted_years(db, declaration.facility_id),
        today=today,
        effect=Scales(db, declaration.year).effect(
            declaration.facility_id, today, is_counted=declaration.counted_number is not None
        ),
        moves=list_transitions(db, declaration),
        queries=list_queries(db, declaration),
    )


def _labelled(assessment: Assessment) -> list[tuple[Message | None, FindingRemark]]:
    remarks: list[tuple[Message | None, FindingRemark]] = [
        (None, each) for each in assessment.remarks
    ]
    remarks += [(each.label, remark) for each in assessment.balances for remark in each.remarks]
    return [(about, remark) for about, remark in remarks if remark.finding.level is not Level.NOTE]


def _by_impact(doubts: list[ReviewDoubt]) -> list[ReviewDoubt]:
    """Those with one cause stay together."""
    largest_g: dict[str, int] = {}
    for doubt in doubts:
        largest_g[doubt.cause] = max(largest_g.get(doubt.cause, 0), doubt.impact_g or 0)
    places = {cause: place for place, cause in enumerate(largest_g)}
    return sorted(doubts, key=lambda doubt: (-largest_g[doubt.cause], places[doubt.cause]))


def _causes(assessment: Assessment) -> dict[str, str]:
    return {x.key: each.lead.key for each in assessment.questions() for x in each.remarks}
