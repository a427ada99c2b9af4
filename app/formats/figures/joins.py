"""The step between two methods, and the line that a splice would give."""

from collections.abc import Iterable

from app.domain.inventory.joins import Join, JoinLevel, SplicePreview
from app.domain.messages import Message, Percent, msg
from app.formats.figures.figure import Figure
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording


def join_figure(
    join: Join, wording: Wording, preview: SplicePreview | None = None
) -> Figure | None:
    series = [
        Series(
            msg("Before {year}", year=join.year),
            _points(x for x in join.levels if x.year < join.year),
        ),
        Series(
            msg("From {year}", year=join.year),
            _points(x for x in join.levels if x.year >= join.year),
        ),
    ]
    title = _finding(join)
    if preview:
        title = msg(
            "{name}: {finding}", name=preview.splice.technique.label, finding=_finding(preview.join)
        )
        levels = (each for each in preview.join.levels if each.year <= join.year)
        series.append(Series(msg("With the splice"), _points(levels)))
    return time_series(series, wording, title=title, unit="t", decimals=None)


def _points(levels: Iterable[JoinLevel]) -> list[Point]:
    return [
        Point(x.year, x.emissions_t, caveat=None if x.complete else Caveat.INCOMPLETE)
        for x in levels
    ]


def _finding(join: Join) -> Message:
    years = {"before": join.before.year, "year": join.year}
    if join.step_pct is None:
        return msg("Nothing is estimated for {before}, and the figures begin in {year}", **years)
    step = Percent(abs(join.step_pct), 0)
    if join.step_pct < 0:
        return msg("Emissions fall by {step} from {before} to {year}", step=step, **years)
    return msg("Emissions rise by {step} from {before} to {year}", step=step, **years)


def joins_sheet(joins: Iterable[tuple[str, Join]], wording: Wording) -> Sheet:
    """Each join comes with the splice that it is tried with, or with none."""
    rows: list[list[Cell]] = [
        [join.entry.key, join.year, tried, each.year, each.emissions_t, each.complete]
        for tried, join in joins
        for each in join.levels
    ]
    headers = ("sector", "method_changes_in", "tried_splice", "year", "emissions_t", "complete")
    return Sheet(wording.text(msg("Changes of method")), headers, rows)
