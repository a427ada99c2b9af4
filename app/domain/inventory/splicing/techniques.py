"""Overlap, a surrogate statistic and interpolation.

The first two are one formula: this year's measure, times the mean over the anchor years of their
emissions over their measure. The measure is the entry's own method, or the statistic.
"""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from app.domain.inventory.methods.calculation import Calculation, MethodInputs, MethodOutcome
from app.domain.inventory.methods.consumption import consumption
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.phrases import distinct
from app.domain.inventory.plan import Method, Splice, Technique, prose
from app.domain.inventory.results import Splicing
from app.domain.inventory.splicing.anchor_years import (
    AnchorYear,
    SectorCompiler,
    carry_fills,
    carry_lacks,
    in_anchor_year,
    of_another_year,
    statistics_of,
)
from app.domain.inventory.uncertainty import Estimate, total_of
from app.domain.inventory.working import Basis, BasisKind, StepRole
from app.domain.messages import Listing, Message, Number, msg
from app.domain.quantiles import student_95
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import Unit

# Whatever its anchors rest on, a spliced year has no reports of its own.
_HIGHEST_TIER = 2
ADJUSTMENT = msg("Adjustment by the overlap")


@dataclass(frozen=True, slots=True)
class Spliced:
    outcome: MethodOutcome
    splicing: Splicing | None = None
    gaps: tuple[Message, ...] = ()


@dataclass(frozen=True, slots=True)
class _Measure:
    amount: Estimate
    unit: Unit | None = None
    """That of a surrogate statistic. An overlap measures in tonnes."""


def run_spliced(work: Calculation, splice: Splice, compile_sectors: SectorCompiler) -> Spliced:
    own, measure = _measure(replace(work, inputs=_without_sites(work.inputs)), splice, None)
    found = [in_anchor_year(work, year, compile_sectors) for year in sorted(splice.years)]
    anchors = [each for each in found if each]
    weights = _weights(work, splice, anchors, measure) if len(anchors) == len(found) else None
    if weights is None:
        work.withdraw_steps()
        return Spliced(replace(own, nmvoc=None))
    shares, ratios = weights
    emissions = total_of(x.emissions * share for x, share in zip(anchors, shares, strict=True))
    emissions = work.over_reports(emissions * _own_error(work, splice, ratios))
    parts = [float(share) for share in shares]
    basis = Basis(kind=BasisKind.PLAN, key=work.sector.key)
    if own.nmvoc is None:
        own = _from_anchors(anchors, parts)
        work.step(splice.technique.label, emissions, StepRole.START, basis)
    else:
        change = emissions.value - own.nmvoc.value
        role = StepRole.SUBTRACT if change < 0 else StepRole.ADD
        work.step(ADJUSTMENT, abs(change), role, basis)
    splicing = Splicing(
        technique=splice.technique.value,
        description=_description(work, splice, ratios),
        ratios=tuple(ratios),
        figures=tuple(
            x for one, part in zip(anchors, parts, strict=True) for x in one.figures(part)
        ),
    )
    gaps = distinct(gap for each in anchors for gap in each.gaps)
    return Spliced(replace(own, nmvoc=emissions), splicing, gaps)


def _without_sites(inputs: MethodInputs) -> MethodInputs:
    """Reports bound the spliced figure from below, and not the measure that it is made from."""
    return replace(inputs, sums={}, absent=(), excluded=())


def _measure(
    work: Calculation, splice: Splice, unit: Unit | None
) -> tuple[MethodOutcome, _Measure | None]:
    if splice.technique is Technique.OVERLAP:
        outcome = METHODS[work.sector.method or Method.SPLICED].run(work)
        if outcome.nmvoc is None and not work.missing_series:
            work.lack("splice-invalid", msg("The entry's own method gives no NMVOC to overlap."))
        return outcome, None if outcome.nmvoc is None else _Measure(outcome.nmvoc)
    if splice.series is None or (reading := consumption(work, splice.series)) is None:
        return MethodOutcome(), None
    unit = unit or reading.unit
    amount, label = reading.converted(unit), work.inputs.plan.series_label(splice.series)
    work.step(label, amount, StepRole.DETAIL, *reading.rests_on, unit=str(unit))
    return MethodOutcome(), _Measure(amount, unit)


def _weights(
    work: Calculation, splice: Splice, anchors: Sequence[AnchorYear], now: _Measure | None
) -> tuple[list[Estimate], list[float]] | None:
    """What each anchor's emissions are multiplied by, and each anchor's ratio to its measure."""
    if splice.technique is Technique.INTERPOLATION:
        first, last = sorted(splice.years)
        share = Fraction(work.inputs.year - first, last - first)
        work.step(
            msg("Share of the way from {first} to {last}", first=first, last=last),
            100 * share,
            unit="%",
        )
        return [Estimate(1 - share), Estimate(share)], []
    found = [_measure_in(work, splice, each, now.unit if now else None) for each in anchors]
    measures = [each for each in found if each]
    if now is None or len(measures) < len(found):
        return None
    ratios = [
        float(x.emissions.value / one.value) for x, one in zip(anchors, measures, strict=True)
    ]
    unit = f"t/{now.unit}" if now.unit else ""
    for anchor, ratio in zip(anchors, ratios, strict=True):
        work.step(msg("Ratio in {year}", year=anchor.anchor.year), Fraction(ratio), unit=unit)
    if len(ratios) > 1:
        work.step(msg("Mean ratio"), Fraction(statistics.fmean(ratios)), unit=unit)
    return [now.amount / each.scaled(len(measures)) for each in measures], ratios


def _measure_in(
    work: Calculation, splice: Splice, anchor: AnchorYear, unit: Unit | None
) -> Estimate | None:
    year, there = anchor.anchor.year, Calculation(_without_sites(anchor.inputs), work.sector)
    _, measure = _measure(there, splice, unit)
    there.report_missing_series()
    carry_lacks(work, year, there.missing)
    carry_fills(work, there.warnings)
    if measure is None:
        return None
    name = work.inputs.plan.series_label(splice.series) if splice.series else msg("This method")
    work.step(
        msg("{name} in {year}", name=name, year=year),
        measure.amount,
        StepRole.DETAIL,
        *statistics_of(there.steps),
        unit=str(measure.unit or "t"),
    )
    if not measure.amount.value:
        text = msg(
            "{name} gives 0 in {year}, so there is no ratio. Choose another year.",
            name=name,
            year=year,
        )
        work.lack("splice-invalid", text)
        return None
    return of_another_year(measure.amount)


def _own_error(work: Calculation, splice: Splice, ratios: Sequence[float]) -> Estimate:
    """1, within what the plan states or what the ratios' scatter predicts, whichever is wider."""
    margins_pct = [] if splice.uncertainty_pct is None else [Fraction(splice.uncertainty_pct)]
    if (count := len(ratios)) > 1 and any(ratios):
        spread = statistics.stdev(ratios) / statistics.fmean(ratios) * math.sqrt(1 + 1 / count)
        margins_pct.append(Fraction(100 * student_95(count - 1) * spread))
    return Estimate.within(
        Fraction(1),
        max(margins_pct, default=None),
        source=f"splice:{work.sector.key}",
        label=msg("the splice of {sector}", sector=work.sector.key),
    )


def _from_anchors(anchors: Sequence[AnchorYear], weights: Sequence[float]) -> MethodOutcome:
    """Other pollutants follow NMVOC. One that an anchor year lacks is incomplete."""
    sectors = [(x, w) for one, w in zip(anchors, weights, strict=True) for x in one.sectors]
    amounts_t: dict[str, float] = {}
    for sector, weight in sectors:
        for name, amount_t in sector.pollutants_t.items():
            amounts_t[name] = amounts_t.get(name, 0) + weight * amount_t
    years = Counter(x for one in anchors for x in {n for s in one.sectors for n in s.pollutants_t})
    lacking = {name for sector, _ in sectors for name in sector.missing_pollutants}
    return MethodOutcome(
        other_pollutants={x: Estimate(Fraction(t)) for x, t in amounts_t.items() if x != NMVOC},
        missing_pollutants=tuple(sorted(lacking | {x for x in years if years[x] < len(anchors)})),
        tier=min([_HIGHEST_TIER, *(sector.tier for sector, _ in sectors if sector.tier)]),
    )


def _description(work: Calculation, splice: Splice, ratios: Sequence[float]) -> Message:
    years = Listing(tuple(sorted(splice.years)))
    if splice.series is not None:
        text = msg(
            "Spliced by a surrogate: the emissions of {years} follow “{series}”.",
            years=years,
            series=work.inputs.plan.series_label(splice.series),
        )
    elif ratios:
        text = msg(
            "Spliced by overlap: this method's result is multiplied by {ratio}, the mean ratio of "
            "the other method to it in {years}.",
            ratio=Number(statistics.fmean(ratios), 3),
            years=years,
        )
    else:
        text = msg("Spliced by interpolation, on a straight line between {years}.", years=years)
    if splice.reason_text.strip():
        return msg("{text} {reason}", text=text, reason=prose(splice.reason_text))
    return text
