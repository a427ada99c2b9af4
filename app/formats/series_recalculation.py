"""The recalculations of many years, as a table and as a drawing."""

from collections.abc import Iterator, Sequence

from app.domain.inventory.phrases import year_spans
from app.domain.inventory.recalculation.results import Cause, Line, SeriesChange, YearChange
from app.domain.inventory.shortfalls import JudgedYear
from app.domain.messages import Message, msg
from app.domain.quantities import known_tonnes
from app.formats.figures.figure import PAGE_WIDTH, Figure
from app.formats.figures.findings import trend_finding
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording

_SAME_T = 1e-6


def series_recalculation_table(compared: SeriesChange, wording: Wording) -> Sheet:
    """Each year's national total, then the categories and sectors that moved."""
    headers = (
        *("year", "level", "code", "label", "before_t", "after_t", "difference_t"),
        *(f"{cause.replace('-', '_')}_t" for cause in Cause),
        *("comparable", "other_pollutants_changed"),
    )
    rows = [row for change in compared.years for row in _rows(change, wording)]
    return Sheet(wording.text(msg("Recalculation")), headers, rows)


def _rows(change: YearChange, wording: Wording) -> Iterator[list[Cell]]:
    yield [
        *(change.year, "total", "", wording.text(msg("National total"))),
        *(change.before.emissions_t, change.after.emissions_t),
        *map(known_tonnes, (change.difference_g, *(change.parts_g.get(x, 0) for x in Cause))),
        *(change.comparable, " ".join(change.other_pollutants)),
    ]
    if explained := change.explained:
        for level, lines in (("category", explained.categories), ("sector", explained.sectors)):
            yield from (_row(change.year, level, x, wording) for x in lines if x.parts_g)


def _row(year: int, level: str, line: Line, wording: Wording) -> list[Cell]:
    sides = (
        x.notation.value if x.notation else known_tonnes(x.emissions_g)
        for x in (line.before, line.after)
    )
    parts_g = (line.parts_g.get(cause, 0) for cause in Cause)
    return [
        *(year, level, line.code, wording.text(line.label), *sides),
        *map(known_tonnes, (line.difference_g, *parts_g)),
        *(line.comparable, None),
    ]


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
        Series(label, [Point(x.year, x.emissions_t, None, _caveat(x)) for x in years])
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


def _caveat(year: JudgedYear) -> Caveat | None:
    if not year.complete:
        return Caveat.INCOMPLETE
    return Caveat.IN_DOUBT if year.tally and year.tally.open_doubts else None
