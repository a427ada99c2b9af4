"""What a balance's own past adds to its findings: the likely mistake, and what is no news."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level, Mend, Mistake
from app.domain.balance.results import compute_results
from app.domain.checks import closure, plausibility, traps
from app.domain.checks.causes import CHANGE_CODES, SYMPTOM_CODES
from app.domain.checks.context import Acceptance, CheckContext
from app.domain.checks.memory import has_moved
from app.domain.checks.mends import figures_of, is_of_a_size, likely_mistake, likely_unit
from app.domain.checks.moves import find_moves
from app.domain.checks.outliers import size_range_g
from app.domain.checks.past import Past, output_of
from app.domain.messages import msg, plural
from app.domain.quantities import LARGEST_QUANTITY_G

_SUMS = (closure.outputs_exceed_input, closure.balance_not_closed, closure.total_mismatch)
# These describe how a plant works, which does not change from year to year.
_STANDING = {
    "zero-emissions": plausibility.zero_emissions,
    "abatement-implausible": plausibility.abatement_implausible,
    "recycling-implausible": traps.recycling_implausible,
}
_MENDABLE = CHANGE_CODES | SYMPTOM_CODES
_EARLIER_UNIT = msg(
    "The earlier figure is very small, so it may be the one that was in the wrong unit."
)


def with_hindsight(
    balance: Balance, findings: Sequence[Finding], past: Past | None, context: CheckContext
) -> tuple[Finding, ...]:
    """`past` is that of this balance alone, where it has one."""
    if past:
        findings = [_unless_standing(each, past, context) for each in findings]
        if _repeats_a_slip(balance, past, context):
            findings = [replace(x, repeated=x.code in CHANGE_CODES) for x in findings]
    suspects = [x for x in findings if x.level is not Level.NOTE and x.code in _MENDABLE]
    if not suspects:
        return tuple(findings)
    # An error is read first, as it blocks filing.
    lead = min(suspects, key=lambda x: (x.level is not Level.ERROR, x.code not in CHANGE_CODES))
    is_in_line: Callable[[Balance], bool]
    if past and (baseline := past.baseline):
        earlier = baseline.balances[0] if len(baseline.balances) == 1 else None
        is_in_line = partial(_is_like_past, past=past, context=context)
        like = (
            plural("your last {count} year", "your last {count} years", count=len(past.sound))
            if len(past.sound) > 1
            else msg("your figures for {year}", year=baseline.year)
        )
    elif any(each.code == "outlier-size" for each in suspects):
        earlier, like = None, msg("comparable sites")
        is_in_line = partial(_is_like_peers, context=context)
    else:
        return tuple(findings)
    found = likely_mistake(balance, earlier, is_in_line=is_in_line, like=like)
    if not found and past and _may_be_in_wrong_unit(balance, suspects, past, context):
        is_plausible = partial(_has_no_unit_slip, past=past, context=context)
        found = likely_unit(balance, earlier, is_plausible=is_plausible)
    if found:
        mend, sentence = found
        is_outsize = any(each.code == "outlier-size" for each in suspects)
        offered: Mend | None = mend
        if past and not is_outsize and _rests_on_one_tiny_year(mend, balance, past, context):
            offered, sentence = None, _EARLIER_UNIT
        message = msg("{finding} {mend}", finding=lead.message, mend=sentence)
        named = replace(lead, message=message, mend=offered)
        findings = [named if each is lead else each for each in findings]
    return tuple(findings)


def _unless_standing(finding: Finding, past: Past, context: CheckContext) -> Finding:
    """Like a new level, it stands once it is accepted or has held for two years."""
    check, baseline = _STANDING.get(finding.code), past.baseline
    if check is None or baseline is None:
        return finding
    years = (baseline,) if baseline.year in context.accepted else past.sound[-2:]
    if not all(any(check(x, compute_results(x), context)) for each in years for x in each.balances):
        return finding
    message = msg(
        "{finding} It was the same in {year}, so no reason is needed.",
        finding=finding.message,
        year=baseline.year,
    )
    return replace(finding, level=Level.NOTE, message=message)


def _repeats_a_slip(balance: Balance, past: Past, context: CheckContext) -> bool:
    if past.baseline is past.latest:
        return False
    now, (year, _, before) = compute_results(balance), past.latest
    pairs = ((now.emissions_g, before.emissions_g), (now.purchased_g, before.purchased_g))
    return not any(
        has_moved(now_g, before_g, years=context.year - year, thresholds=context.thresholds)
        for now_g, before_g in pairs
        if now_g is not None and before_g is not None
    )


def _rests_on_one_tiny_year(
    mend: Mend, balance: Balance, past: Past, context: CheckContext
) -> bool:
    """That is too little ground to shrink a whole balance: it may have been the slip itself."""
    if mend.mistake is not Mistake.UNIT or len(past.sound) != 1:
        return False
    year, _, before = past.sound[0]
    size_g = max(before.emissions_g or 0, before.purchased_g or 0)
    return (
        size_g <= context.thresholds.smallest_change_g
        and context.accepted.get(year) is not Acceptance.VOUCHED
        and all(mend.figures_g.get(name, x) < x for name, x in figures_of(balance).items() if x)
    )


def _may_be_in_wrong_unit(
    balance: Balance, suspects: Sequence[Finding], past: Past, context: CheckContext
) -> bool:
    emissions_g = compute_results(balance).emissions_g or 0
    return any(each.code == "unit-slip" for each in suspects) or past.emissions.is_dwarfed_by(
        emissions_g, context.thresholds
    )


def _is_like_past(balance: Balance, *, past: Past, context: CheckContext) -> bool:
    now = compute_results(balance)
    # Any small figure is too near a zero to be asked about, which does not make them alike.
    if not any(
        is_of_a_size(now.emissions_g, then.emissions_g)
        or is_of_a_size(now.purchased_g, then.purchased_g)
        for _, _, then in past.sound
    ):
        return False
    moves = find_moves(now, past, context, output_of([balance]))
    return all(move.level is Level.NOTE for move in moves) and _adds_up(balance, context)


def _has_no_unit_slip(balance: Balance, *, past: Past, context: CheckContext) -> bool:
    moves = find_moves(compute_results(balance), past, context)
    return all(move.code != "unit-slip" for move in moves) and _adds_up(balance, context)


def _is_like_peers(balance: Balance, *, context: CheckContext) -> bool:
    peers = size_range_g(balance.snap, context)
    emissions_g = compute_results(balance).emissions_g or 0
    return peers is not None and peers.group.lower_decile <= emissions_g <= peers.highest


def _adds_up(balance: Balance, context: CheckContext) -> bool:
    results = compute_results(balance)
    if results.emissions_g is None:
        return False
    figures_g = (*balance.flows_g.values(), balance.stated_emissions_g or 0)
    return all(0 <= grams <= LARGEST_QUANTITY_G for grams in figures_g) and not any(
        finding.level is Level.ERROR
        for check in _SUMS
        for finding in check(balance, results, context)
    )
