"""The earlier years of some balances, with the years that look like slips told apart."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from app.domain.balance.balance import Balance
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.memory import NO_MEMORY, Memory, Output, PastPoint, has_moved, remember
from app.domain.checks.mends import mended_balances
from app.domain.quantities import GRAMS_PER_KG, known_sum
from app.domain.reference.production_units import read_production_unit

# Older years are not read, so that a long history is checked as fast as a short one.
MOST_YEARS_READ = 10


class PastYear(NamedTuple):
    year: int
    balances: tuple[Balance, ...]
    totals: Results
    """E and I1 alone, as a file keeps these for each of its rows."""


class Past(NamedTuple):
    years: tuple[PastYear, ...]
    """All that were read, the oldest first."""
    sound: tuple[PastYear, ...]
    """Those in which neither E nor I1 looks like a slip."""
    emissions: Memory
    purchases: Memory
    rests_on_peers: bool = False
    """Its first figure was held to be a slip, for its size among the peers of the time."""

    @property
    def latest(self) -> PastYear:
        return self.years[-1]

    @property
    def baseline(self) -> PastYear | None:
        return self.sound[-1] if self.sound else None


_NO_PAST = Past((), (), NO_MEMORY, NO_MEMORY)


def recall(
    year: int,
    earlier: tuple[Balance, ...],
    context: CheckContext,
    *,
    whole_site: bool = False,
    recalled: Sequence[Past] = (),
) -> Past:
    """`earlier` are balances of `year`. They are followed back through the years before it.

    `recalled` are the site's pasts as an earlier year saw them, with the same thresholds and
    acceptances. They change no result: one that this past begins with spares going over its years.
    """
    history, lineage = context.history, []
    for each in sorted([x for x in history if x < year])[1 - MOST_YEARS_READ :]:
        older = history[each] if whole_site else _forerunners(earlier, history[year], history[each])
        if older:
            lineage.append((each, older))
    lineage.append((year, earlier))
    ceiling_g = _ceiling_g(None if whole_site else earlier[0].snap, context)
    start = next((each for each in recalled if _begins(each, lineage, ceiling_g)), _NO_PAST)
    later = [_past_year(*each) for each in lineage[len(start.years) :]]
    return _followed_by(start, later, ceiling_g, context)


def _begins(past: Past, lineage: list[tuple[int, tuple[Balance, ...]]], ceiling_g: float) -> bool:
    first_g = past.years[0].totals.emissions_g
    if past.rests_on_peers or first_g is None or not 0 <= first_g <= ceiling_g:
        return False
    return [each[:2] for each in past.years] == lineage[: len(past.years)]


def _followed_by(
    start: Past, later: list[PastYear], ceiling_g: float, context: CheckContext
) -> Past:
    years = (*start.years, *later)
    emitted, used = [], []
    for index, (each, balances, totals) in enumerate(later, len(start.years)):
        output, acceptance = output_of(balances), context.accepted.get(each)
        if totals.emissions_g is not None and totals.emissions_g >= 0:
            mistaken = index > 0 and _looks_mistaken(years[index], years[index - 1], context)
            emitted.append(PastPoint(each, totals.emissions_g, output, acceptance, mistaken))
        if totals.purchased_g is not None and totals.purchased_g >= 0:
            used.append(PastPoint(each, totals.purchased_g, output, acceptance))
    emissions = remember(emitted, context.thresholds, ceiling_g=ceiling_g, memory=start.emissions)
    # A first figure that is far too large has its I1 in the same wrong unit.
    is_outsize = not start.years and bool(emitted) and emitted[0].grams > ceiling_g
    if is_outsize:
        first = emissions.sound[0].year if emissions.sound else context.year
        used = [point for point in used if point.year >= first]
    purchases = remember(used, context.thresholds, memory=start.purchases)
    emitted_in = [point.year for point in emissions.sound]
    used_in = [point.year for point in purchases.sound]
    sound = [
        each
        for each in years
        if (each.year in emitted_in or each.totals.emissions_g is None)
        and (each.year in used_in or each.totals.purchased_g is None)
    ]
    return Past(years, tuple(sound), emissions, purchases, rests_on_peers=is_outsize)


def add_up(results: Sequence[Results]) -> Results:
    """E and I1 of several balances. One unknown part leaves its total unknown."""
    if len(results) == 1:
        return results[0]
    return Results(
        emissions_g=known_sum([each.emissions_g for each in results]),
        purchased_g=known_sum([each.purchased_g for each in results]),
    )


def output_of(balances: Sequence[Balance]) -> Output | None:
    """Unknown unless every balance gives its production, in one unit."""
    amount, units = Decimal(0), set()
    for balance in balances:
        if balance.production is None or balance.production < 0:
            return None
        typed = balance.production_unit or ""
        amount += balance.production
        units.add(str(read_production_unit(typed) or typed.casefold()))
    return Output(amount, units.pop()) if len(units) == 1 else None


def _forerunners(
    balances: tuple[Balance, ...], site: tuple[Balance, ...], older: tuple[Balance, ...]
) -> tuple[Balance, ...]:
    """Those of an `older` year that stood for the same as `balances`, which are part of `site`."""
    is_whole = len(balances) == len(site)
    if is_whole and len(older) == len(site) == 1 and older[0].snap == site[0].snap:
        return older
    if is_whole and any(each.snap is None for each in (*balances, *older)):
        return older
    keys = {each.key for each in balances}
    same = tuple(each for each in older if each.key in keys)
    if len(same) == len(balances):
        return same
    snaps = {each.snap for each in balances}
    if sum(each.snap in snaps for each in site) == len(balances):
        return tuple(each for each in older if each.snap in snaps)
    return ()


def _past_year(year: int, balances: tuple[Balance, ...]) -> PastYear:
    whole = add_up(list(map(compute_results, balances)))
    totals = Results(emissions_g=whole.emissions_g, purchased_g=whole.purchased_g)
    return PastYear(year, balances, totals)


def _looks_mistaken(now: PastYear, before: PastYear, context: CheckContext) -> bool:
    """A swap or a gross weight moves E too little to be told from a real step by its size."""
    before_g = before.totals.emissions_g
    if before_g is None or len(now.balances) != 1 or len(before.balances) != 1:
        return False

    def is_in_line(grams: int | None) -> bool:
        return grams is not None and not has_moved(
            grams, before_g, years=now.year - before.year, thresholds=context.thresholds
        )

    if is_in_line(now.totals.emissions_g) or now.balances[0].is_totals_only:
        return False
    mended = mended_balances(now.balances[0], before.balances[0])
    return any(is_in_line(compute_results(each).emissions_g) for each in mended)


def _ceiling_g(snap: str | None, context: CheckContext) -> float:
    """The emissions that are a unit slip away from comparable sites, and far above the largest."""
    thresholds = context.thresholds
    group = context.size_peers(snap)
    if not group:
        return thresholds.size_without_peers_kg * GRAMS_PER_KG
    return max(
        group.typical * float(thresholds.unit_slip_lowest_factor),
        group.upper_decile * float(thresholds.size_highest_factor),
    )
