"""Run every check on a declaration. Form, upload, API and command line all come through here.

To add a check, write it in its family's module, list it below, and give its code a title in
`codes.py`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.findings import Finding, Level
from app.domain.balance.limits.verdicts import NO_LIMITS, Judgement
from app.domain.balance.results import Results, compute_results
from app.domain.checks import closure, entries, guidebook, outliers, plausibility, traps, trends
from app.domain.checks.context import CheckContext
from app.domain.checks.deciding_slips import deciding_slips
from app.domain.checks.directive import directive_findings, unknown_to_directive
from app.domain.checks.grounds import Judged, in_light_of_findings
from app.domain.checks.hindsight import with_hindsight
from app.domain.checks.history import HistoryComparison, compare_with_history, own_past
from app.domain.checks.limits import judge_limits, limit_findings
from app.domain.checks.statements import permit_implausible, permit_unused, statement_changed
from app.domain.checks.waivers import apply_waivers

# Stored with each revision. Raise it when a rule changes what a filing needs.
RULES_VERSION = "2"

BalanceCheck: TypeAlias = Callable[[Balance, Results, CheckContext], Iterator[Finding]]
ComparingCheck: TypeAlias = Callable[
    [Sequence[Balance], Sequence[Results], Sequence[HistoryComparison], CheckContext],
    Iterator[tuple[int, Finding]],
]


# These need one balance alone. Every error comes from here.
BALANCE_CHECKS: tuple[BalanceCheck, ...] = (
    entries.entry_findings,
    closure.outputs_exceed_input,
    closure.balance_not_closed,
    closure.total_mismatch,
    plausibility.zero_emissions,
    plausibility.recovery_counted_twice,
    traps.recycling_implausible,
    traps.vehicles_implausible,
    traps.ages_disagree,
    plausibility.abatement_implausible,
    plausibility.sales_unexpected,
    guidebook.outside_guidebook,
    directive_findings,
)
# These need other balances, years or sites, and say which balance each finding belongs to.
COMPARING_CHECKS: tuple[ComparingCheck, ...] = (
    trends.trend_findings,
    trends.same_as_last_year,
    plausibility.counted_twice,
    statement_changed,
    permit_unused,
    permit_implausible,
    outliers.outlier_size,
    outliers.outlier_intensity,
)


@dataclass(frozen=True, slots=True)
class CheckedBalance:
    balance: Balance
    results: Results
    findings: tuple[Finding, ...]
    judgement: Judgement = NO_LIMITS

    @property
    def has_errors(self) -> bool:
        return bool(self.findings) and any(each.level is Level.ERROR for each in self.findings)


@dataclass(frozen=True, slots=True)
class CheckedDeclaration:
    balances: tuple[CheckedBalance, ...]
    findings: tuple[Finding, ...]
    """Those about the declaration as a whole, such as a missing activity."""

    @property
    def has_errors(self) -> bool:
        return any(checked.has_errors for checked in self.balances)

    def all_findings(self) -> Iterator[Finding]:
        for checked in self.balances:
            yield from checked.findings
        yield from self.findings


def check_declaration(balances: Sequence[Balance], context: CheckContext) -> CheckedDeclaration:
    """An empty list of balances is a nil return."""
    judged = add_limits(check_own_figures(balances, context), context)
    return add_comparisons(judged, compare_with_history(balances, context), context)


def check_own_figures(balances: Sequence[Balance], context: CheckContext) -> list[CheckedBalance]:
    """The first step of `check_declaration`, which finds every error."""
    checked = []
    seen: set[BalanceKey] = set()
    for balance in balances:
        key, results = balance.key, compute_results(balance)
        findings = [entries.duplicate_finding(balance)] if key in seen else []
        seen.add(key)
        for check in BALANCE_CHECKS:
            findings += check(balance, results, context)
        if findings:
            waivers = context.waivers.get(key, ())
            findings = [apply_waivers(finding, waivers) for finding in findings]
        checked.append(CheckedBalance(balance, results, tuple(findings)))
    return checked


def add_limits(checked: Sequence[CheckedBalance], context: CheckContext) -> list[CheckedBalance]:
    """The second step, which uses permits and stacks."""
    balances, results = [each.balance for each in checked], [each.results for each in checked]
    judged = []
    for own, judgement in zip(checked, judge_limits(balances, results, context), strict=True):
        found = (
            *traps.allowance_implausible(own.balance, own.results, judgement),
            *limit_findings(own.balance, judgement),
        )
        if found and unknown_to_directive(own.balance):
            found = ()
        judged.append(CheckedBalance(own.balance, own.results, own.findings + found, judgement))
    return judged


def add_comparisons(
    checked: Sequence[CheckedBalance],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> CheckedDeclaration:
    """The last step, which uses history and peers."""
    balances = [each.balance for each in checked]
    results = [each.results for each in checked]
    added: dict[int, list[Finding]] = defaultdict(list)
    for check in COMPARING_CHECKS:
        for index, finding in check(balances, results, comparisons, context):
            added[index].append(finding)
    compared = list(checked)
    for index, own in enumerate(checked):
        if findings := (*own.findings, *added.get(index, ())):
            past = own_past(index, comparisons, balances=len(balances))
            findings = with_hindsight(own.balance, findings, past, context)
            compared[index] = CheckedBalance(own.balance, own.results, findings, own.judgement)
    if any(each.judgement.standing.verdict for each in checked):
        for index, slip in deciding_slips(_judged(compared), comparisons, context):
            own = compared[index]
            # It takes the place of a note that called the same figure no news.
            others = (x for x in own.findings if (x.code, x.field) != (slip.code, slip.field))
            compared[index] = replace(own, findings=(*others, slip))
    missing = trends.missing_activities(balances, comparisons, context)
    nil_return = trends.nil_return_unexpected(balances, context)
    return CheckedDeclaration(tuple(compared), (*missing, *nil_return))


def concluded(declaration: CheckedDeclaration) -> tuple[CheckedBalance, ...]:
    """Its balances with their verdicts as they are shown. A draft adds its own findings first."""
    balances = declaration.balances
    if not any(each.judgement.standing.verdict for each in balances):
        return balances
    judgements = in_light_of_findings(_judged(balances), declaration.findings)
    return tuple(
        each if judgement is each.judgement else replace(each, judgement=judgement)
        for each, judgement in zip(balances, judgements, strict=True)
    )


def _judged(balances: Sequence[CheckedBalance]) -> list[Judged]:
    return [Judged(each.balance, each.judgement, each.findings) for each in balances]


def doubtful_g(declaration: CheckedDeclaration) -> int:
    """The emissions in doubt. Of the findings about the same balances, only the largest counts."""
    if not any(declaration.all_findings()):
        return 0
    impacts = [(finding.impact_g or 0, finding.covers) for finding in declaration.findings]
    impacts += [
        (finding.impact_g or 0, finding.covers or (checked.balance.key,))
        for checked in declaration.balances
        for finding in checked.findings
    ]
    total_g = 0
    counted: set[BalanceKey] = set()
    for impact_g, keys in sorted(impacts, key=lambda impact: -impact[0]):
        if counted.isdisjoint(keys):
            counted.update(keys)
            total_g += impact_g
    return total_g
