"""Whether emissions, input or the share emitted moved too far from the site's own past."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from app.domain.balance.findings import Level
from app.domain.balance.results import Results
from app.domain.checks.context import CheckContext
from app.domain.checks.memory import Fit, Memory, Output, PastPoint
from app.domain.checks.mends import four_digits
from app.domain.checks.past import Past
from app.domain.checks.thresholds import Thresholds, is_over_pct
from app.domain.messages import Listing, Mass, Message, Number, Percent, msg

# With fewer years, the usual level says no more than last year's figure does.
_YEARS_FOR_A_LEVEL = 3


class SuspectMove(NamedTuple):
    code: str
    of_input: bool
    message: Message
    basis: tuple[int | None, ...]
    impact_g: int
    level: Level = Level.WARNING


class _Judged(NamedTuple):
    now: PastPoint
    memory: Memory
    fit: Fit

    @property
    def before(self) -> PastPoint:
        return self.memory.sound[-1]


def find_moves(
    now: Results, past: Past, context: CheckContext, output: Output | None = None
) -> list[SuspectMove]:
    """A unit slip replaces the other moves."""
    if min(now.emissions_g or 0, now.purchased_g or 0) < 0:
        return []
    # A basis holds the latest earlier figure, sound or not, so that only the site's own figures
    # can make a reason lapse.
    latest = past.latest.totals
    emitted = _judge(now.emissions_g, past.emissions, output, context)
    used = _judge(now.purchased_g, past.purchases, output, context)
    if emitted:
        impact_g = abs(emitted.now.grams - emitted.before.grams)
    else:
        impact_g = _input_impact_g(now, used, past)
    for judged, latest_g in ((used, latest.purchased_g), (emitted, latest.emissions_g)):
        if judged and judged.fit is Fit.UNIT_SLIP:
            message = _slip_message(judged, judged is used)
            return [
                SuspectMove(
                    "unit-slip", judged is used, message, (judged.now.grams, latest_g), impact_g
                )
            ]

    moves = []
    if emitted and emitted.fit is not Fit.IN_LINE:
        level, message = _trend(emitted, of_input=False)
        basis = (now.emissions_g, latest.emissions_g)
        moves.append(SuspectMove("trend-emissions", False, message, basis, impact_g, level))
    if used and used.fit is not Fit.IN_LINE:
        level, message = _trend(used, of_input=True)
        input_impact_g = _input_impact_g(now, used, past)
        # While the emissions are in line, the input alone is held less tightly.
        if (
            used.fit is Fit.MOVED
            and not moves
            and (
                _is_small(input_impact_g, context)
                or used.memory.is_nearly_in_line(used.now, context.thresholds)
            )
        ):
            level, message = Level.NOTE, _too_small(_figures(used, of_input=True))
        basis = (now.purchased_g, latest.purchased_g)
        moves.append(SuspectMove("trend-input", True, message, basis, input_impact_g, level))
    return [*moves, *_intensity(now, past, impact_g, context)]


def _judge(
    grams: int | None, memory: Memory, output: Output | None, context: CheckContext
) -> _Judged | None:
    if grams is None or not memory.sound:
        return None
    now = PastPoint(context.year, grams, output)
    memory = memory.facing(now, context.thresholds)
    return _Judged(now, memory, memory.judge(now, context.thresholds))


def _slip_message(judged: _Judged, of_input: bool) -> Message:
    message = msg(
        "The figure for {name} is {now}, against {before} in {year}: a factor of about a "
        "thousand. Check whether kilograms were entered as tonnes, or the reverse. "
        "If this year's figure is right, explain the change.",
        name=_name(of_input),
        now=Mass(judged.now.grams),
        before=Mass(judged.before.grams),
        year=judged.before.year,
    )
    return _with_memory(message, judged.memory)


def _trend(judged: _Judged, *, of_input: bool) -> tuple[Level, Message]:
    now, before = judged.now, judged.before
    if judged.fit is Fit.EXPLAINED and now.output and before.output:
        return Level.NOTE, msg(
            "{finding} Production went from {before} to {now}, which explains it.",
            finding=_figures(judged, of_input=of_input),
            before=Number(float(before.output.amount), 3),
            now=Number(float(now.output.amount), 3),
        )
    if of_input:
        message = msg(
            "Solvent used (I1) is {now}, against {before} in {year}. "
            "Check the figure, or explain what changed in production or in the products used.",
            now=Mass(now.grams),
            before=Mass(before.grams),
            year=before.year,
        )
    else:
        message = msg(
            "Emissions are {now}, against {before} in {year}. "
            "Check the figures, or explain what changed at the plant.",
            now=Mass(now.grams),
            before=Mass(before.grams),
            year=before.year,
        )
    return Level.WARNING, _with_memory(message, judged.memory)


def _figures(judged: _Judged, *, of_input: bool) -> Message:
    return msg(
        "The figure for {name} is {now}, against {before} in {year}.",
        name=_name(of_input),
        now=Mass(judged.now.grams),
        before=Mass(judged.before.grams),
        year=judged.before.year,
    )


def _name(of_input: bool) -> Message:
    return msg("solvent used (I1)") if of_input else msg("total emissions")


def _with_memory(message: Message, memory: Memory) -> Message:
    if len(memory.sound) >= _YEARS_FOR_A_LEVEL:
        message = msg(
            "{finding} The usual level since {year} is {usual}.",
            finding=message,
            year=memory.sound[0].year,
            usual=Mass(four_digits(memory.usual_g)),
        )
    if memory.passed_over:
        message = msg(
            "{finding} What was declared for {years} is left out of this comparison, as it may "
            "be a slip.",
            finding=message,
            years=Listing(tuple(point.year for point in memory.passed_over)),
        )
    return message


def _intensity(
    now: Results, past: Past, impact_g: int, context: CheckContext
) -> Iterator[SuspectMove]:
    emitted_g, used_g = now.emissions_g, now.purchased_g
    earlier = [
        (each.year, each.totals.emissions_g, each.totals.purchased_g)
        for each in past.sound
        if each.totals.emissions_g is not None and each.totals.purchased_g
    ]
    if emitted_g is None or not used_g or not earlier:
        return
    year, emitted_before_g, used_before_g = earlier[-1]
    # The difference of the two shares, over their common denominator.
    change = abs(emitted_g * used_before_g - emitted_before_g * used_g)
    thresholds = context.thresholds
    if not is_over_pct(change, used_g * used_before_g, thresholds.trend_intensity_points):
        return
    if len(earlier) > 1 and _is_usual(emitted_g / used_g, earlier, thresholds):
        return
    share = Percent(100 * emitted_g / used_g)
    before = Percent(100 * emitted_before_g / used_before_g)
    if _is_small(change // used_before_g, context):
        figures = msg(
            "Emissions are {now} of the solvent used, against {before} in {year}.",
            now=share,
            before=before,
            year=year,
        )
        level, message = Level.NOTE, _too_small(figures)
    else:
        level = Level.WARNING
        message = msg(
            "Emissions are {now} of the solvent used, against {before} in {year}. Check the "
            "solvent destroyed, in waste, sold and recovered (O5 to O8), or explain what changed.",
            now=share,
            before=before,
            year=year,
        )
    latest = past.latest.totals
    basis = (emitted_g, used_g, latest.emissions_g, latest.purchased_g)
    yield SuspectMove("trend-intensity", False, message, basis, impact_g, level)


def _is_usual(share: float, earlier: list[tuple[int, int, int]], thresholds: Thresholds) -> bool:
    """Near the usual share, or near the last one by the measure of the site's own swing."""
    shares = [emitted_g / used_g for _, emitted_g, used_g in earlier]
    least = float(thresholds.trend_intensity_points) / 100
    swing = float(thresholds.swing_multiple) * fmean(abs(b - a) for a, b in pairwise(shares))
    allowed = min(math.hypot(least, swing), least * float(thresholds.trend_widest_factor))
    return abs(share - median(shares)) <= least or abs(share - shares[-1]) < allowed


def _is_small(grams: int, context: CheckContext) -> bool:
    return grams <= context.thresholds.smallest_change_g


def _too_small(figures: Message) -> Message:
    return msg("{finding} This moves the emissions too little to need a reason.", finding=figures)


def _input_impact_g(now: Results, used: _Judged | None, past: Past) -> int:
    """The change in I1 at the site's E / I1, or at the earlier one when that is unknown."""
    if used is None:
        return 0
    before = past.baseline or past.latest
    shares = (share for share in (now.intensity, before.totals.intensity) if share is not None)
    return round(abs(used.now.grams - used.before.grams) * next(shares, 1))
