"""A declaration against the facility's own earlier figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.findings import Finding, Level, emissions_field, flows_basis
from app.domain.balance.flows import Flow
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import HistoryComparison, Scope
from app.domain.checks.mends import emitting, scaled
from app.domain.checks.moves import SuspectMove, find_moves
from app.domain.checks.past import PastYear, add_up, output_of
from app.domain.messages import Mass, Message, msg
from app.domain.reference.nomenclature import snap_activities


def trend_findings(
    balances: Sequence[Balance],
    results: Sequence[Results],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    """Each finding with its balance's position. One about several goes on the largest of them."""
    for comparison in comparisons:
        indexes = comparison.indexes
        if comparison.scope is Scope.SITE:
            moves = _site_moves(balances, results, comparison, comparisons, context)
        else:
            now = add_up([results[index] for index in indexes])
            output = output_of([balances[index] for index in indexes])
            moves = find_moves(now, comparison.past, context, output)
        if not moves:
            continue
        largest = max(indexes, key=lambda index: results[index].emissions_g or 0)
        members = (*(balances[index] for index in indexes), *comparison.earlier)
        expected = _expected(balances, results, largest, comparison, comparisons)
        for move in moves:
            is_doubt = move.level is Level.WARNING
            finding = Finding(
                code=move.code,
                level=move.level,
                field=Flow.I1.value if move.of_input else emissions_field(balances[largest]),
                message=_with_scope(move.message, comparison),
                basis=move.basis,
                impact_g=move.impact_g if is_doubt else None,
                covers=tuple(dict.fromkeys(member.key for member in members)),
                expected=expected if is_doubt else None,
            )
            yield largest, finding


def same_as_last_year(
    balances: Sequence[Balance],
    results: Sequence[Results],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    for _, indexes, year, earlier, _ in comparisons:
        if year != context.year - 1 or not len(indexes) == len(earlier) == 1:
            continue
        balance = balances[indexes[0]]
        if balance.is_totals_only or earlier[0].is_totals_only:
            continue
        if balance.flows_g == earlier[0].flows_g:
            finding = Finding(
                code="same-as-last-year",
                level=Level.WARNING,
                field=Flow.I1.value,
                message=msg(
                    "Every flow is the same as in {year}, starting with {input} of solvent used "
                    "(I1). Enter this year's figures, or explain why nothing changed.",
                    year=year,
                    input=Mass(balance.flows_g.get(Flow.I1, 0)),
                ),
                basis=flows_basis(balance, tuple(Flow)),
            )
            yield indexes[0], finding


def missing_activities(
    balances: Sequence[Balance], comparisons: Sequence[HistoryComparison], context: CheckContext
) -> Iterator[Finding]:
    # A nil return drops every activity on purpose, and a site's total does not say which it holds.
    if not balances or any(each.snap is None and each.is_totals_only for each in balances):
        return
    year = context.year - 1
    carried_on = {
        balance.key
        for comparison in comparisons
        if comparison.scope is Scope.ACTIVITY and comparison.year == year
        for balance in comparison.earlier
    }
    carried_on |= _moved_since_filing(balances, context)
    for gone in context.history.get(year, ()):
        if gone.snap and gone.key not in carried_on:
            emissions_g = compute_results(gone).emissions_g or 0
            yield Finding(
                code="activity-missing",
                level=Level.WARNING,
                field="snap",
                message=msg(
                    "In {year} the site declared “{activity}”, with emissions of {emissions}. "
                    "Add a balance for it, or explain that it stopped or where it is now counted.",
                    year=year,
                    activity=_activity_name(gone.snap, gone.installation),
                    emissions=Mass(emissions_g),
                ),
                basis=tuple(gone.key),
                impact_g=emissions_g,
                covers=(gone.key,),
                expected=gone,
            )


def _moved_since_filing(balances: Sequence[Balance], context: CheckContext) -> set[BalanceKey]:
    """Activities that were filed for this year, and whose very figures then went to a new one."""
    filings = [*(each for _, each in sorted(context.revisions.items())), balances]
    now_under: dict[BalanceKey, BalanceKey] = {}
    for before, after in pairwise({each.key: each for each in filing} for filing in filings):
        for left, new in product(before.keys() - after.keys(), after.keys() - before.keys()):
            old, moved = before[left], after[new]
            if (old.flows_g, old.stated_emissions_g) == (moved.flows_g, moved.stated_emissions_g):
                now_under = {x: new if key == left else key for x, key in now_under.items()}
                now_under[left] = new
    present = {balance.key for balance in balances}
    return {first for first, key in now_under.items() if key in present}


def nil_return_unexpected(balances: Sequence[Balance], context: CheckContext) -> Iterator[Finding]:
    """Against the site's latest year, so that a year of silence does not end the question."""
    year = None if balances else max((x for x in context.history if x < context.year), default=None)
    if year is None:
        return
    earlier = context.history[year]
    emissions_g = sum(compute_results(each).emissions_g or 0 for each in earlier)
    if emissions_g > context.thresholds.smallest_change_g:
        yield Finding(
            code="nil-return-unexpected",
            level=Level.WARNING,
            field="emissions",
            message=msg(
                "In {year} the site emitted {emissions}. A site that ran for part of the year "
                "still declares that part. File a full declaration, or explain what became of "
                "the activity.",
                year=year,
                emissions=Mass(emissions_g),
            ),
            basis=(year, emissions_g),
            impact_g=emissions_g,
            covers=tuple(each.key for each in earlier),
        )


def _site_moves(
    balances: Sequence[Balance],
    results: Sequence[Results],
    site: HistoryComparison,
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> list[SuspectMove]:
    """The moves of the site's totals that its activities without a history account for."""
    moves = find_moves(add_up(results), site.past, context, output_of(balances))
    if not moves or len(comparisons) == 1:
        return moves
    now = _with_others_held(results, site, comparisons)
    impacts_g = {move.code: move.impact_g for move in find_moves(now, site.past, context)}
    return [
        move._replace(impact_g=impacts_g[move.code]) for move in moves if move.code in impacts_g
    ]


def _with_others_held(
    results: Sequence[Results], site: HistoryComparison, comparisons: Sequence[HistoryComparison]
) -> Results:
    # The other activities answer for their own changes, so they are held at their earlier figures.
    # One that was last seen in an older year is in the site's total only if that is undivided.
    undivided = any(balance.snap is None for balance in site.earlier)
    held = [
        _before(each).totals
        for each in comparisons
        if each is not site and (undivided or each.year == site.year)
    ]
    return add_up([*held, *(results[index] for index in site.indexes)])


def _before(comparison: HistoryComparison) -> PastYear:
    return comparison.past.baseline or comparison.past.latest


def _expected(
    balances: Sequence[Balance],
    results: Sequence[Results],
    largest: int,
    comparison: HistoryComparison,
    comparisons: Sequence[HistoryComparison],
) -> Balance | None:
    """The largest balance, with the figures that would undo the move of all those compared."""
    balance, before = balances[largest], _before(comparison)
    is_site = comparison.scope is Scope.SITE
    if len(before.balances) == 1 and len(balances if is_site else comparison.indexes) == 1:
        (earlier,) = before.balances
        has_input = Flow.I1 in earlier.flows_g or Flow.I1 not in balance.flows_g
        if has_input and earlier.is_totals_only == balance.is_totals_only:
            return replace(earlier, snap=balance.snap, ied_activity=balance.ied_activity)
    if is_site:
        now = _with_others_held(results, comparison, comparisons)
    else:
        now = add_up([results[index] for index in comparison.indexes])
    own_g, before_g = results[largest].emissions_g, before.totals.emissions_g
    if own_g is None or now.emissions_g is None or before_g is None:
        return None
    expected_g = max(own_g + before_g - now.emissions_g, 0)
    if own_g:
        return scaled(balance, Fraction(expected_g, own_g))
    return emitting(balance, expected_g)


def _with_scope(message: Message, comparison: HistoryComparison) -> Message:
    if comparison.scope is Scope.SITE:
        return msg("{finding} These figures are for the site as a whole.", finding=message)
    if len(comparison.indexes) == len(comparison.earlier) == 1:
        return message
    return msg(
        "{finding} These figures add up the installations that were renamed, split or merged.",
        finding=message,
    )


def _activity_name(snap: str, installation: str) -> Message | str:
    activity = snap_activities().get(snap)
    name = activity.label if activity else snap
    if not installation:
        return name
    return msg("{activity} ({installation})", activity=name, installation=installation)
