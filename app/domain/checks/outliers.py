"""A balance against comparable sites. Only rounded figures of whole groups are ever shown."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Finding, Level, emissions_field
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.checks.history import HistoryComparison, Scope
from app.domain.checks.memory import Fit, Memory, PastPoint
from app.domain.checks.mends import emitting, scaled
from app.domain.checks.past import Past, output_of, recall
from app.domain.checks.peers import PeerGroup, PeerScope
from app.domain.messages import Mass, Message, Percent, msg
from app.domain.quantities import GRAMS_PER_KG


class PeerRange(NamedTuple):
    """A group, and the figures between which a site is asked nothing. Enough to draw its place."""

    group: PeerGroup
    lowest: float
    highest: float

    @property
    def label(self) -> Message:
        if self.group.scope is PeerScope.SNAP:
            return msg("sites with the same activity")
        if self.group.scope is PeerScope.NACE:
            return msg("sites in the same industry (NACE {division})", division=self.group.code)
        return msg("all reporting sites")


def size_range_g(snap: str | None, context: CheckContext) -> PeerRange | None:
    thresholds = context.thresholds
    group = context.size_peers(snap)
    if group is None:
        return None
    factor = 10 ** (float(thresholds.outlier_deviations) * group.deviation)
    factor = min(
        max(factor, float(thresholds.size_lowest_factor)), float(thresholds.size_highest_factor)
    )
    return PeerRange(group, 0, round(group.typical * factor))


def intensity_range_pct(snap: str | None, context: CheckContext) -> PeerRange | None:
    thresholds = context.thresholds
    group = context.intensity_peers(snap)
    if group is None:
        return None
    points = max(
        float(thresholds.outlier_deviations) * group.deviation,
        float(thresholds.outlier_intensity_points),
    )
    return PeerRange(group, max(group.typical - points, 0), group.typical + points)


def outlier_size(
    balances: Sequence[Balance],
    results: Sequence[Results],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    thresholds = context.thresholds
    compared = {index: each for each in comparisons if each.earlier for index in each.indexes}
    for index, balance in enumerate(balances):
        emissions_g = results[index].emissions_g
        if emissions_g is None:
            continue
        memory = _own_past(compared[index], context).emissions if index in compared else Memory()
        earlier_g = memory.sound[-1].grams if memory.sound else None
        if earlier_g is not None and (
            emissions_g <= earlier_g
            or memory.judge(PastPoint(context.year, emissions_g, output_of([balance])), thresholds)
            in (Fit.IN_LINE, Fit.EXPLAINED)
        ):
            continue
        peers = size_range_g(balance.snap, context)
        highest_g = peers.highest if peers else thresholds.size_without_peers_kg * GRAMS_PER_KG
        typical_g = round(peers.group.typical if peers else highest_g)
        if emissions_g > max(highest_g, typical_g + thresholds.smallest_change_g):
            expected_g = typical_g if earlier_g is None else earlier_g
            finding = Finding(
                code="outlier-size",
                level=Level.WARNING,
                field=emissions_field(balance),
                message=_size_message(emissions_g, typical_g, peers),
                basis=(emissions_g,),
                impact_g=emissions_g - expected_g,
                expected=scaled(balance, Fraction(expected_g, emissions_g)),
            )
            yield index, finding


def outlier_intensity(
    balances: Sequence[Balance],
    results: Sequence[Results],
    comparisons: Sequence[HistoryComparison],
    context: CheckContext,
) -> Iterator[tuple[int, Finding]]:
    for index, balance in enumerate(balances):
        emissions_g, purchased_g = results[index].emissions_g, results[index].purchased_g
        if emissions_g is None or emissions_g < 0 or purchased_g is None or purchased_g <= 0:
            continue
        peers = intensity_range_pct(balance.snap, context)
        share_pct = 100 * emissions_g / purchased_g
        if peers is None or peers.lowest <= share_pct <= peers.highest:
            continue
        expected_g = round(purchased_g * Fraction(peers.group.typical) / 100)
        impact_g = abs(emissions_g - expected_g)
        if impact_g > context.thresholds.smallest_change_g:
            earlier_year = _year_with_like_share(index, share_pct, comparisons, peers, context)
            finding = Finding(
                code="outlier-intensity",
                # An authority that has accepted this share once need not ask about it every year.
                level=Level.NOTE if earlier_year else Level.WARNING,
                field=emissions_field(balance),
                message=_intensity_message(share_pct, peers, earlier_year),
                basis=(emissions_g, purchased_g),
                impact_g=None if earlier_year else impact_g,
                expected=None if earlier_year else emitting(balance, expected_g),
            )
            yield index, finding


def _year_with_like_share(
    index: int,
    share_pct: float,
    comparisons: Sequence[HistoryComparison],
    peers: PeerRange,
    context: CheckContext,
) -> int | None:
    """The accepted year in which the site was already an outlier, at about the same share."""
    for comparison in comparisons:
        if index not in comparison.indexes or not comparison.earlier:
            continue
        baseline = _own_past(comparison, context).baseline
        if baseline and (share := baseline.totals.intensity) is not None:
            earlier_pct = float(100 * share)
            is_like = abs(share_pct - earlier_pct) <= context.thresholds.trend_intensity_points
            if is_like and not peers.lowest <= earlier_pct <= peers.highest:
                return baseline.year
    return None


def _own_past(comparison: HistoryComparison, context: CheckContext) -> Past:
    """Without the site's other activities, which say nothing of this one."""
    if comparison.scope is Scope.ACTIVITY:
        return comparison.past
    return recall(comparison.year, comparison.earlier, context)


def _intensity_message(share_pct: float, peers: PeerRange, earlier_year: int | None) -> Message:
    share, typical = Percent(share_pct), Percent(peers.group.typical, 2)
    if earlier_year:
        return msg(
            "Emissions are {share} of the solvent used, much as in your accepted figures for "
            "{year}. About {typical} is typical of {peers}.",
            share=share,
            year=earlier_year,
            typical=typical,
            peers=peers.label,
        )
    return msg(
        "Emissions are {share} of the solvent used. About {typical} is typical of "
        "{peers}. Check the activity and the solvent destroyed, in waste, sold and "
        "recovered (O5 to O8), or explain how your plant differs.",
        share=share,
        typical=typical,
        peers=peers.label,
    )


def _size_message(emissions_g: int, typical_g: int, peers: PeerRange | None) -> Message:
    if peers is None:
        return msg(
            "Emissions are {emissions}, and very few plants emit more than {highest}. Check "
            "whether kilograms were entered as tonnes, or explain the size of the plant.",
            emissions=Mass(emissions_g),
            highest=Mass(typical_g),
        )
    return msg(
        "Emissions are {emissions}, far above the {typical} or so that is typical of {peers}. "
        "Check whether kilograms were entered as tonnes, or explain the size of the plant.",
        emissions=Mass(emissions_g),
        typical=Mass(typical_g),
        peers=peers.label,
    )
