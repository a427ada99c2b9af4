"""A declaration with all that follows from it: what a signer reads, and a revision freezes."""

import hashlib
import json
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.findings import Finding, Level
from app.domain.balance.limits.verdicts import Judgement, LimitStanding, RouteAssessment
from app.domain.balance.permits import PermitLimits, permits_of
from app.domain.balance.results import Results
from app.domain.balance.uncertainty import Uncertainty, assess_uncertainty
from app.domain.balance.worksheets.rows import Worksheets
from app.domain.balance.worksheets.work import Worked, work_out
from app.domain.checks.causes import group_by_cause, usual_reasons
from app.domain.checks.limits import BREACH_CODES
from app.domain.checks.run import CheckedDeclaration, concluded, doubtful_g
from app.domain.declarations.editing import Entry
from app.domain.messages import Message, msg, plural
from app.domain.quantities import known_sum
from app.domain.reference.plant_activities import describe_activity


@dataclass(frozen=True, slots=True)
class FindingRemark:
    """A finding, with the operator's reason for it."""

    key: str
    """`subject-figures`. A reason is kept under it, and so lapses when the figures change."""
    finding: Finding
    reason: str | None = None

    @property
    def subject(self) -> str:
        return self.key.partition("-")[0]


@dataclass(frozen=True, slots=True)
class Question:
    """The warnings that share a cause, and so their reason."""

    remarks: tuple[FindingRemark, ...]
    position: int | None
    """Of its balance, unless it is about the whole declaration."""

    @property
    def lead(self) -> FindingRemark:
        return self.remarks[0]

    @property
    def is_answered(self) -> bool:
        return all(remark.reason for remark in self.remarks)

    @property
    def usual_reasons(self) -> tuple[Message, ...]:
        return usual_reasons(self.lead.finding.code)

    def key_in(self, reasons: Mapping[str, Entry]) -> str:
        """Where its answer is: a draft may have a reason for a later warning alone."""
        return next((each.key for each in self.remarks if each.key in reasons), self.lead.key)


def _by_cause(remarks: Sequence[FindingRemark], position: int | None) -> list[Question]:
    return [
        Question(tuple(remarks[index] for index in group), position)
        for group in group_by_cause([remark.finding for remark in remarks])
    ]


@dataclass(frozen=True, slots=True, kw_only=True)
class AssessedBalance:
    balance: Balance
    results: Results
    remarks: tuple[FindingRemark, ...] = ()
    limits: tuple[RouteAssessment, ...] = ()
    permit: PermitLimits | None = None
    worksheets: Worksheets | None = None
    standing: LimitStanding = field(default_factory=LimitStanding)

    @property
    def label(self) -> Message:
        return balance_label(self.balance)

    @property
    def judgement(self) -> Judgement:
        return Judgement(self.limits, self.standing)

    @property
    def uncertainty(self) -> Uncertainty:
        return assess_uncertainty(self.balance, self.results, self.limits)

    @property
    def worked(self) -> Worked:
        """The working behind the flows that came from worksheets."""
        return work_out(self.balance, self.worksheets or Worksheets())

    @property
    def errors(self) -> list[FindingRemark]:
        return [remark for remark in self.remarks if remark.finding.level is Level.ERROR]

    def question_key(self, remark: FindingRemark) -> Hashable:
        """Lines that are judged as one share a breach, and so the question about it."""
        finding = remark.finding
        if self.standing.together_with and finding.code in BREACH_CODES:
            return self.balance.ied_activity, finding.code, finding.basis
        return remark.key


@dataclass(frozen=True, slots=True, kw_only=True)
class Assessment:
    balances: tuple[AssessedBalance, ...]
    remarks: tuple[FindingRemark, ...] = ()
    """Those about the declaration as a whole."""
    nil_reason: str | None = None
    doubtful_g: int = 0

    @property
    def emissions_g(self) -> int | None:
        """Unknown when a balance's are, and for a nil return: below a threshold is not zero."""
        parts = [each.results.emissions_g for each in self.balances]
        return known_sum(parts) if parts else None

    @property
    def errors(self) -> list[FindingRemark]:
        return self._at(Level.ERROR)

    @property
    def warnings(self) -> list[FindingRemark]:
        return self._at(Level.WARNING)

    @property
    def unexplained(self) -> list[FindingRemark]:
        return [remark for remark in self.warnings if not remark.reason]

    @property
    def open_questions(self) -> int:
        return sum(not question.is_answered for question in self.questions())

    @property
    def obstacle(self) -> Message | None:
        """Why it cannot be signed yet."""
        if not self.balances and self.nil_reason is None:
            return msg("Add at least one activity, or make this a nil return.")
        if errors := self.errors:
            return plural(
                "Correct {count} error before you sign.",
                "Correct {count} errors before you sign.",
                count=len(errors),
            )
        if self.unexplained:
            return plural(
                "Give a reason for {count} warning before you sign.",
                "Give a reason for {count} warnings before you sign.",
                count=self.open_questions,
            )
        return None

    def questions(self) -> list[Question]:
        found: dict[Hashable, Question] = {}
        for position, each in enumerate(self.balances):
            for question in _by_cause(each.remarks, position):
                key = each.question_key(question.lead)
                if first := found.get(key):
                    question = Question(first.remarks + question.remarks, first.position)
                found[key] = question
        return [*found.values(), *_by_cause(self.remarks, None)]

    def all_remarks(self) -> Iterator[FindingRemark]:
        for each in self.balances:
            yield from each.remarks
        yield from self.remarks

    def _at(self, level: Level) -> list[FindingRemark]:
        return [remark for remark in self.all_remarks() if remark.finding.level is level]


def balance_label(balance: Balance) -> Message:
    activity = describe_activity(balance.snap, balance.ied_activity, balance.ied_variant)
    if not balance.installation:
        return activity
    return msg("{activity} ({installation})", activity=activity, installation=balance.installation)


def assess(
    checked: CheckedDeclaration,
    *,
    permits: Mapping[BalanceKey, PermitLimits] | None = None,
    reasons: Mapping[str, str] | None = None,
    worksheets: Sequence[Worksheets | None] = (),
    nil_reason: str | None = None,
) -> Assessment:
    """`worksheets` are in the order of the balances."""

    def remarks(
        findings: tuple[Finding, ...], about: BalanceKey | None
    ) -> tuple[FindingRemark, ...]:
        if not findings:
            return ()
        keyed = ((_remark_key(finding, about), finding) for finding in findings)
        return tuple(
            FindingRemark(key, finding, (reasons or {}).get(key)) for key, finding in keyed
        )

    balances = []
    keys = [each.balance.key for each in checked.balances]
    own_permits = permits_of(keys, permits or {})
    for position, each in enumerate(concluded(checked)):
        balances.append(
            AssessedBalance(
                balance=each.balance,
                results=each.results,
                remarks=remarks(each.findings, keys[position]),
                limits=each.judgement.routes,
                standing=each.judgement.standing,
                permit=own_permits[position],
                worksheets=worksheets[position] if worksheets else None,
            )
        )
    return Assessment(
        balances=tuple(balances),
        remarks=remarks(checked.findings, None),
        nil_reason=nil_reason,
        doubtful_g=doubtful_g(checked),
    )


def for_same_cause(
    assessment: Assessment,
    stored: Mapping[str, Entry],
    given: Mapping[str, Entry | None],
    *,
    rewording: bool = False,
) -> dict[str, Entry | None]:
    """The `given` reasons, for the other warnings of their causes too.

    Each warning keeps its own copy, which lapses with its own figures. A reason that it has
    stays, unless that was the same one and the person is `rewording` the answer to the question.
    """
    shared: dict[str, Entry | None] = {}
    for question in assessment.questions():
        keys = [remark.key for remark in question.remarks]
        if source := next((key for key in keys if key in given), None):
            replaced = (None, stored.get(source)) if rewording else (None,)
            followers = (key for key in keys if stored.get(key) in replaced)
            shared |= dict.fromkeys(followers, given[source])
    return shared | dict(given)


def _remark_key(finding: Finding, about: BalanceKey | None) -> str:
    parts = ([about, finding.code, finding.field], finding.basis)
    return "-".join(hashlib.sha256(json.dumps(part).encode()).hexdigest()[:12] for part in parts)
