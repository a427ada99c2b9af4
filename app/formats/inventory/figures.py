"""The drawings of an inventory: a sector's working, and trends over the years."""

from collections.abc import Iterable, Sequence

from app.domain.inventory.overview import break_between
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.results import (
    CategoryResult,
    Inventory,
    SectorResult,
    Total,
    interval_ends_t,
    unstated_parts,
)
from app.domain.inventory.shortfalls import JudgedYear
from app.domain.inventory.trends import SectorSeries
from app.domain.inventory.working import Step, StepRole
from app.domain.messages import Message, msg, plural
from app.domain.quantities import GRAMS_PER_TONNE
from app.formats.figures.amounts import Amounts
from app.formats.figures.bars import Bar, bars
from app.formats.figures.figure import PAGE_WIDTH, Figure
from app.formats.figures.fills import StackPart
from app.formats.figures.findings import ends_finding, trend_finding
from app.formats.figures.palette import Colour
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.figures.waterfall import ChangeBar, TotalBar, largest_step, waterfall
from app.language.estimates import Estimates, share
from app.language.units import grams_per
from app.language.wording import Wording

# Of a drawing that shares a page's width with another, or with a table.
HALF_WIDTH = 510
_DIRECTIONS = {StepRole.ADD: 1, StepRole.SUBTRACT: -1}
_SAME_T = 1e-6


def step_bars(steps: Iterable[Step]) -> list[ChangeBar | TotalBar]:
    return [
        ChangeBar(step.label, _DIRECTIONS[step.role] * step.value)
        if step.role in _DIRECTIONS
        else TotalBar(step.label, step.value)
        for step in steps
        if step.role is not StepRole.DETAIL
    ]


def steps_waterfall(steps: Iterable[Step], wording: Wording) -> Figure | None:
    """None for a working that is one figure and its total."""
    rows = step_bars(steps)
    if len(rows) <= 2:
        return None
    title = largest_step(rows, Amounts(wording, "t", 1)) or msg("Steps to the total")
    return waterfall(rows, wording, title=title, unit="t", decimals=1, width=HALF_WIDTH)


def rates_by_size(sector: SectorResult, wording: Wording) -> Figure | None:
    """Where the input goes at sites of each size, under what the remaining share supposes."""
    if not sector.size_groups or sector.reduction_factor is None:
        return None
    tonnes, collected_pct = Amounts(wording, "t", 0), 100 * sector.reduction_factor
    rows = [Bar(msg("Supposed for the remainder"), (100 - collected_pct, 0, collected_pct))]
    for group in sector.size_groups:
        size = plural(
            "{most} t ({count} site)",
            "{least} to {most} t ({count} sites)",
            group.sites,
            least=tonnes.bare(group.least_t),
            most=tonnes.bare(group.most_t),
        )
        otherwise_pct = max(100 - group.emitted_pct - group.collected_pct, 0)
        rows.append(Bar(size, (group.emitted_pct, otherwise_pct, group.collected_pct)))
    smallest = min(sector.size_groups, key=lambda group: group.least_t)
    return bars(
        rows,
        wording,
        title=msg(
            "The smallest sites emit {emitted} of their input, and the method supposes {supposed}",
            emitted=share(wording, smallest.emitted_pct, 100),
            supposed=share(wording, 100 - collected_pct, 100),
        ),
        label_header=msg("Input (I1) of a site"),
        unit="%",
        parts=(
            StackPart(msg("Emitted (E / I1)"), Colour.EMITTED),
            StackPart(msg("Destroyed or sold (O5, O7)"), Colour.SLATE),
            StackPart(msg("Collected or recovered (O6, O8)"), Colour.KEPT),
        ),
        labelled_part=0,
    )


def total_trend(inventories: Sequence[Inventory], scale: Estimates) -> Figure | None:
    points = [_emissions(x.year, x.total, scale, filled=has_filled(x.sectors)) for x in inventories]
    return _emissions_chart(points, scale, _last_interval(inventories, scale), PAGE_WIDTH)


def _last_interval(inventories: Sequence[Inventory], scale: Estimates) -> Message:
    for each in reversed(inventories):
        if each.total.complete and (ends_t := interval_ends_t(each.total)):
            year, span = each.year, scale.span(*ends_t)
            if unstated_parts(each.total):
                return msg(
                    "The 95 % interval of {year} spans at least {span}", year=year, span=span
                )
            return msg("The 95 % interval of {year} spans {span}", year=year, span=span)
    return msg("The national total, with its interval")


def sector_trend(series: SectorSeries, wording: Wording) -> Figure | None:
    scale = Estimates.suiting(wording, (each.result.emissions_t for each in series.years))
    points = [_emissions(x.year, x.result, scale, filled=x.result.is_filled) for x in series.years]
    whole = [x for x in series.years if x.result.complete and x.result.emissions_t is not None]
    alike = {x.year for x in whole if not break_between(whole[-1].result, x.result)}
    finding = trend_finding(point for point in points if point.year in alike)
    return _emissions_chart(points, scale, finding or msg("NMVOC emissions by year"), HALF_WIDTH)


def factor_trend(series: SectorSeries, wording: Wording) -> Figure | None:
    """A year whose activity is not measured like the last one's is left as a gap."""
    known = [each.result for each in series.years if each.result.implied_factor_g is not None]
    if not known:
        return None
    like, implied, guidebook = known[-1], [], []
    unit, per_unit = grams_per(wording, like.activity_unit), 1.0
    if like.factor_reads_as_share:
        unit, per_unit = "%", GRAMS_PER_TONNE / 100
    for each in series.years:
        result = each.result
        alike = all(
            getattr(result, name) == getattr(like, name)
            for name in ("activity_unit", "activity_material")
        )
        factor_g, span = (
            (result.implied_factor_g, result.guidebook_range) if alike else (None, None)
        )
        value = None if factor_g is None else factor_g / per_unit
        implied.append(Point(each.year, value, None, _caveat(result, filled=result.is_filled)))
        ends = (span.lower_g / per_unit, span.upper_g / per_unit) if span else None
        guidebook.append(Point(each.year, None, ends))
    lines = [Series(msg("Implied factor"), implied)]
    if any(point.interval for point in guidebook):
        lines.append(Series(msg("The Guidebook's interval"), guidebook))
    title = ends_finding(msg("Implied factor"), implied, Amounts(wording, unit, None))
    return time_series(lines, wording, title=title, unit=unit, decimals=None, width=HALF_WIDTH)


def has_filled(sectors: Iterable[SectorResult]) -> bool:
    return any(each.is_filled for each in sectors)


def _caveat(figure: SectorResult | Total, *, filled: bool) -> Caveat | None:
    return Caveat.of(complete=figure.complete, in_doubt=bool(figure.open_doubts), filled=filled)


def interval_in(figure: SectorResult | Total, scale: Estimates) -> tuple[float, float] | None:
    ends_t, per_unit = interval_ends_t(figure), scale.tonnes_per_unit
    return (ends_t[0] / per_unit, ends_t[1] / per_unit) if ends_t else None


def _emissions(year: int, figure: SectorResult | Total, scale: Estimates, *, filled: bool) -> Point:
    value = scale.in_unit(figure.emissions_t)
    return Point(year, value, interval_in(figure, scale), _caveat(figure, filled=filled))


def _emissions_chart(
    points: list[Point], scale: Estimates, title: Message, width: int
) -> Figure | None:
    line = Series(msg("NMVOC emissions"), points, msg("95 % interval"))
    return time_series(
        [line], scale.wording, title=title, unit=scale.unit, decimals=None, width=width
    )


def totals_by_year(
    lines: Sequence[tuple[Message, Sequence[JudgedYear]]],
    wording: Wording,
    *,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """A line for each version of the national total, the later first. One year makes no drawing."""
    if max(len(years) for _, years in lines) < 2:
        return None
    series = [
        Series(label, [Point(x.year, x.emissions_t, None, _year_caveat(x)) for x in years])
        for label, years in lines
    ]
    finding = _finding(lines[0][1]) if len(series) == 1 else _revised(*lines[0], lines[1][1])
    title = finding or msg("National NMVOC emissions by year")
    # Two versions can differ by less than an estimate's rounding.
    decimals = None if len(series) == 1 else 0
    return time_series(series, wording, title=title, unit="t", decimals=decimals, width=width)


def _finding(years: Sequence[JudgedYear]) -> Message | None:
    """Between complete years that have as many accepted gaps as the last of them."""
    gaps = [(each, each.tally.gaps if each.tally else 0) for each in years if each.complete]
    return trend_finding(Point(x.year, x.emissions_t) for x, count in gaps if count == gaps[-1][1])


def _revised(
    name: Message, years: Sequence[JudgedYear], earlier: Sequence[JudgedYear]
) -> Message | None:
    """Only where both are complete is a difference one in emissions."""
    was = {each.year: each.emissions_t or 0 for each in earlier if each.complete}
    moves = {
        x.year: (x.emissions_t or 0) - was[x.year] for x in years if x.complete and x.year in was
    }
    up, down = ([year for year, x in moves.items() if sign * x > _SAME_T] for sign in (1, -1))
    facts = {"name": name, "up": year_spans(up), "down": year_spans(down)}
    if up and down:
        return msg("“{name}” raises {up}, and lowers {down}", **facts)
    if up:
        return msg("“{name}” raises the total for {up}", **facts)
    return msg("“{name}” lowers the total for {down}", **facts) if down else None


def _year_caveat(year: JudgedYear) -> Caveat | None:
    return Caveat.of(complete=year.complete, in_doubt=bool(year.tally and year.tally.open_doubts))


def marked_label(category: CategoryResult) -> Message:
    if not category.complete and not category.notation:
        return msg("{name} (incomplete)", name=category.label)
    if category.open_doubts:
        return msg("{name} (in doubt)", name=category.label)
    return category.label
