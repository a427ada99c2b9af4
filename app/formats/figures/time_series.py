"""Lines over the years. An unknown year is a gap, and is never drawn as zero."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from itertools import groupby

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.canvas import Canvas, Position, trace
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.legend import SWATCH_WIDTH, Key, draw_legend
from app.formats.figures.palette import SERIES_COLOURS, Colour
from app.formats.figures.plot import EndLabels, draw_plot, draw_years, linear_scale, log_scale
from app.language.wording import UNKNOWN, Wording

_MARGIN = 18
_DASHES = (None, "7 4", "2 3")
# The corners of each marker around its centre. The first is a circle.
_MARKERS: tuple[tuple[Position, ...], ...] = (
    (),
    ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    ((0, -1.3), (1.2, 0.9), (-1.2, 0.9)),
    ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)),
)
_BAND_OPACITY = 0.14


class Caveat(Enum):
    FILLED = auto()
    INCOMPLETE = auto()
    IN_DOUBT = auto()

    @classmethod
    def of(cls, *, complete: bool, in_doubt: bool, filled: bool = False) -> "Caveat | None":
        """The gravest that holds."""
        if not complete:
            return cls.INCOMPLETE
        if in_doubt:
            return cls.IN_DOUBT
        return cls.FILLED if filled else None


@dataclass(frozen=True, slots=True)
class Point:
    year: int
    value: Real | None
    interval: tuple[Real, Real] | None = None
    caveat: Caveat | None = None


@dataclass(frozen=True, slots=True)
class Series:
    """One whose points have intervals and no values is a band alone, such as a published range."""

    label: Param
    points: Sequence[Point]
    interval_label: Param | None = None
    colour: Colour | None = None


_CAVEAT_LABELS = {
    Caveat.FILLED: msg("Filled in from other years"),
    Caveat.INCOMPLETE: msg("Incomplete"),
    Caveat.IN_DOUBT: msg("In doubt"),
}


@dataclass(frozen=True, slots=True)
class Pen:
    """The look of a line, which differs in dashes and markers as well as in colour."""

    index: int
    own_colour: Colour | None = None

    @property
    def colour(self) -> Colour:
        return self.own_colour or SERIES_COLOURS[self.index % len(SERIES_COLOURS)]

    def line(self, canvas: Canvas, positions: Sequence[Position]) -> None:
        canvas.shape(
            "path",
            d=trace(positions),
            fill="none",
            stroke=self.colour,
            stroke_width=2,
            stroke_linejoin="round",
            stroke_dasharray=_DASHES[self.index % len(_DASHES)],
        )

    def band(self, canvas: Canvas, lower: Sequence[Position], upper: Sequence[Position]) -> None:
        if len(lower) == 1:
            lower, upper = ([(x - 5, y), (x + 5, y)] for x, y in (lower[0], upper[0]))
        outline = trace([*lower, *reversed(upper)])
        canvas.shape("path", d=outline, fill=self.colour, fill_opacity=_BAND_OPACITY)

    def marker(
        self, canvas: Canvas, at: Position, *, size: float = 3, hollow: bool = False
    ) -> None:
        x, y = at
        fill = Colour.PAPER if hollow else self.colour
        look: dict[str, str | float] = {"fill": fill, "stroke": self.colour, "stroke_width": 1.5}
        if corners := _MARKERS[self.index % len(_MARKERS)]:
            outline = trace((x + size * across, y + size * down) for across, down in corners)
            canvas.shape("path", d=f"{outline}Z", **look)
        else:
            canvas.shape("circle", cx=x, cy=y, r=size, **look)

    def swatch(self, canvas: Canvas, x: float, middle: float) -> None:
        self.line(canvas, [(x, middle), (x + SWATCH_WIDTH, middle)])
        self.marker(canvas, (x + SWATCH_WIDTH / 2, middle))

    def band_swatch(self, canvas: Canvas, x: float, middle: float) -> None:
        canvas.rect(x, middle - 6, SWATCH_WIDTH, 12, fill=self.colour, fill_opacity=_BAND_OPACITY)


def time_series(
    series: Sequence[Series],
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    logarithmic: bool = False,
    decimals: int | None = 0,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """A line breaks at a year whose value is None, or that only other series have.

    It runs across years that no series has, as between five-yearly figures. None when nothing
    is known.
    """
    if not _levels(series):
        return None
    years = sorted({point.year for one in series for point in one.points})
    aligned = [_aligned(one, years) for one in series]
    amounts = Amounts(wording, unit, decimals)
    table = [column for one in aligned for column in _table_columns(one, amounts)]
    return compose(
        lambda canvas: _draw(canvas, aligned, years, amounts, logarithmic=logarithmic),
        title=wording.text(title),
        width=width,
        headers=(wording.text(msg("Year")), *(header for header, _ in table)),
        rows=zip(map(str, years), *(cells for _, cells in table), strict=True),
    )


def _aligned(series: Series, years: Sequence[int]) -> Series:
    given = {point.year: point for point in series.points}
    points = [given.get(year, Point(year, None)) for year in years]
    return replace(series, points=points)


def _levels(series: Sequence[Series]) -> list[float]:
    return [
        float(level)
        for one in series
        for point in one.points
        for level in (point.value, *(point.interval or ()))
        if level is not None
    ]


def _draw(
    canvas: Canvas,
    series: Sequence[Series],
    years: Sequence[int],
    amounts: Amounts,
    *,
    logarithmic: bool,
) -> float:
    def is_shown(point: Point) -> bool:
        return point.value is not None and (point.value > 0 or not logarithmic)

    pens = [Pen(index, one.colour) for index, one in enumerate(series)]
    ends = [
        (pen, one.label, shown[-1])
        for pen, one in zip(pens, series, strict=True)
        if (shown := list(filter(is_shown, one.points)))
    ]
    # The title names a line that is alone, so it is labelled with its last figure.
    alone = len(series) == 1
    # At the right edge, the name of a line that stops early would seem to be another's.
    last_year = max((end.year for _, _, end in ends), default=0)
    stopped = [
        Key(amounts.wording.text(x), pen.swatch) for pen, x, end in ends if end.year < last_year
    ]
    ends = [(pen, label, end) for pen, label, end in ends if end.year == last_year]
    names = EndLabels.fitted(
        (amounts.bare(end.value) if alone else amounts.wording.text(x) for _, x, end in ends),
        canvas,
    )
    scale = (log_scale if logarithmic else linear_scale)(_levels(series))
    plot = draw_plot(canvas, scale, amounts, beside=names)
    room = plot.right - plot.left - _MARGIN - 6

    def place(year: int, value: Real) -> Position:
        share = (year - years[0]) / (years[-1] - years[0]) if len(years) > 1 else 0.5
        return plot.left + _MARGIN + share * room, plot.y(float(value))

    for pen, one in zip(pens, series, strict=True):
        for run in _runs(one.points, lambda point: point.interval is not None):
            lower, upper = (
                [place(point.year, point.interval[end]) for point in run if point.interval]
                for end in (0, 1)
            )
            pen.band(canvas, lower, upper)
    size = 3 if room / len(years) > 14 else 1.8
    targets = [(place(end.year, end.value or 0), pen.colour) for pen, _, end in ends]
    # The line to a label starts at the plot's edge, or it would pass for years with no change.
    names.draw(
        canvas, [((plot.right, y), colour) for (_, y), colour in targets], 20, plot.bottom + 8
    )
    for pen, one in zip(pens, series, strict=True):
        for run in _runs(one.points, is_shown):
            positions = [place(point.year, point.value) for point in run if point.value is not None]
            pen.line(canvas, positions)
            for point, position in zip(run, positions, strict=True):
                _draw_point(canvas, pen, position, point.caveat, size)

    bottom = draw_years(canvas, plot, [(year, place(year, 1)[0]) for year in years])
    bottom = draw_legend(canvas, [*stopped, *_keys(series, amounts.wording)], bottom)
    if any(p.value is not None and not is_shown(p) for one in series for p in one.points):
        note = msg("Figures of zero or less are in the table only: this scale cannot show them.")
        bottom = canvas.note(bottom + 4, amounts.wording.text(note))
    return bottom


def _runs(points: Sequence[Point], keep: Callable[[Point], bool]) -> list[list[Point]]:
    return [list(run) for kept, run in groupby(points, keep) if kept]


def _draw_point(canvas: Canvas, pen: Pen, at: Position, caveat: Caveat | None, size: float) -> None:
    if caveat is Caveat.INCOMPLETE:
        canvas.shape("circle", cx=at[0], cy=at[1], r=size + 4, fill="none", stroke=Colour.INK)
    elif caveat is Caveat.IN_DOUBT:
        half = size + 3.5
        canvas.rect(at[0] - half, at[1] - half, 2 * half, 2 * half, fill="none", stroke=Colour.INK)
    hollow = caveat is Caveat.FILLED
    pen.marker(canvas, at, size=size + hollow, hollow=hollow)


def _keys(series: Sequence[Series], wording: Wording) -> Iterator[Key]:
    for index, one in enumerate(series):
        if _has_band(one):
            yield Key(wording.text(_band_label(one)), Pen(index, one.colour).band_swatch)
    caveats = {point.caveat for one in series for point in one.points if point.value is not None}
    for caveat, label in _CAVEAT_LABELS.items():
        if caveat in caveats:
            yield Key(wording.text(label), partial(_caveat_swatch, caveat))


def _caveat_swatch(caveat: Caveat, canvas: Canvas, x: float, middle: float) -> None:
    _draw_point(canvas, Pen(0), (x + SWATCH_WIDTH / 2, middle), caveat, 3)


def _has_band(series: Series) -> bool:
    return any(point.interval for point in series.points)


def _has_line(series: Series) -> bool:
    return any(point.value is not None for point in series.points) or not _has_band(series)


def _band_label(series: Series) -> Param:
    default = msg("{label}: interval", label=series.label) if _has_line(series) else series.label
    return series.interval_label or default


def _table_columns(series: Series, amounts: Amounts) -> Iterator[tuple[str, list[str]]]:
    if _has_line(series):
        yield amounts.header(series.label), [_value(point, amounts) for point in series.points]
    if _has_band(series):
        cells = [amounts.span(*p.interval) if p.interval else UNKNOWN for p in series.points]
        yield amounts.header(_band_label(series)), cells


def _value(point: Point, amounts: Amounts) -> str:
    amount = amounts.bare(point.value)
    if point.caveat is None or point.value is None:
        return amount
    if point.caveat is Caveat.FILLED:
        return amounts.wording.text(msg("{amount} (filled in)", amount=amount))
    if point.caveat is Caveat.IN_DOUBT:
        return amounts.wording.text(msg("{amount} (in doubt)", amount=amount))
    return amounts.wording.text(msg("{amount} (incomplete)", amount=amount))
