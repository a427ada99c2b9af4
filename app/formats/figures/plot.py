"""Axes that end on round numbers, and the frame that yearly charts share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from app.domain.messages import msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.canvas import Canvas, Position
from app.formats.figures.lettering import SMALL_SIZE, text_width, wrap
from app.formats.figures.palette import Colour

_LEADER = 16
_LINE_HEIGHT = 14
_GAP = 4


@dataclass(frozen=True, slots=True)
class Scale:
    ticks: tuple[float, ...]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        low, high = self.ticks[0], self.ticks[-1]
        if self.logarithmic:
            return math.log(max(value, low) / low) / math.log(high / low)
        return (value - low) / (high - low)


def linear_scale(values: Sequence[float], *, most_steps: int = 5) -> Scale:
    """It always takes in zero, so that lengths can be compared."""
    low, high = min([0, *values]), max([0, *values])
    if low == high:
        return Scale((0, 1))
    rough = (high - low) / most_steps
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough)
    steps = range(math.floor(low / step), math.ceil(high / step) + 1)
    return Scale(tuple(count * step for count in steps))


def log_scale(values: Sequence[float], *, most_steps: int = 6) -> Scale:
    """Whole powers of ten around the values above zero."""
    exponents = [math.log10(value) for value in values if value > 0] or [0]
    low = math.floor(min(exponents))
    decades = max(math.ceil(max(exponents)) - low, 1)
    stride = math.ceil(decades / most_steps)
    ticks = (10.0 ** (low + count * stride) for count in range(math.ceil(decades / stride) + 1))
    return Scale(tuple(ticks), logarithmic=True)


@dataclass(frozen=True, slots=True)
class EndLabels:
    """Names written beside what they name, at the right of a chart, in place of a key."""

    wrapped: list[list[str]]

    @classmethod
    def fitted(cls, names: Iterable[str], canvas: Canvas) -> "EndLabels":
        room = min(0.33 * canvas.width, 170)
        return cls([wrap(name, room, size=SMALL_SIZE, most_lines=3) or [""] for name in names])

    @property
    def width(self) -> float:
        widths = [text_width(line, size=SMALL_SIZE) for lines in self.wrapped for line in lines]
        return max(widths) + _LEADER + 1 if widths else 0

    @property
    def height(self) -> float:
        return sum(map(_height, self.wrapped))

    def draw(
        self, canvas: Canvas, targets: Sequence[tuple[Position, Colour]], top: float, bottom: float
    ) -> None:
        """Each as near its target's height as the others allow, and joined to it by a line."""
        order = sorted(range(len(targets)), key=lambda index: targets[index][0][1])
        tops = {}
        for index in order:
            height = _height(self.wrapped[index])
            tops[index] = max(targets[index][0][1] - height / 2, top)
            top = tops[index] + height
        for index in reversed(order):
            bottom = tops[index] = min(tops[index], bottom - _height(self.wrapped[index]))
        x = canvas.width - self.width + _LEADER
        for index, (start, colour) in enumerate(targets):
            lines = self.wrapped[index]
            canvas.line(start, (x - 3, tops[index] + _height(lines) / 2), colour, stroke_width=1)
            for row, line in enumerate(lines):
                middle = tops[index] + _GAP / 2 + _LINE_HEIGHT * (row + 0.5)
                canvas.text(x, middle, line, size=SMALL_SIZE)


def _height(lines: Sequence[str]) -> float:
    return _LINE_HEIGHT * len(lines) + _GAP


@dataclass(frozen=True, slots=True, kw_only=True)
class Plot:
    left: float
    right: float
    top: float
    bottom: float
    scale: Scale

    def y(self, value: float) -> float:
        return self.bottom - self.scale.share(value) * (self.bottom - self.top)


def draw_unit(canvas: Canvas, top: float, scale: Scale, amounts: Amounts) -> float:
    unit = amounts.unit
    caption = msg("{unit}, logarithmic scale", unit=unit) if scale.logarithmic else unit
    lines = wrap(amounts.wording.text(caption), canvas.width - 2, size=SMALL_SIZE)
    return canvas.lines(1, top, lines, colour=Colour.MUTED, size=SMALL_SIZE)


def draw_plot(
    canvas: Canvas, scale: Scale, amounts: Amounts, *, beside: EndLabels, headroom: float = 12
) -> Plot:
    top = draw_unit(canvas, 1, scale, amounts) + headroom
    labels = [amounts.tick(tick) for tick in scale.ticks]
    plot = Plot(
        left=max(text_width(label, size=SMALL_SIZE) for label in labels) + 8,
        right=canvas.width - 1 - beside.width,
        top=top,
        bottom=top + max(min(max(0.34 * canvas.width, 160), 240), beside.height),
        scale=scale,
    )
    for tick, label in zip(scale.ticks, labels, strict=True):
        y = plot.y(tick)
        canvas.line((plot.left, y), (plot.right, y), Colour.RULE if tick else Colour.SLATE)
        canvas.text(plot.left - 7, y, label, anchor="end", colour=Colour.MUTED, size=SMALL_SIZE)
    return plot


def draw_years(canvas: Canvas, plot: Plot, places: Sequence[tuple[int, float]]) -> float:
    """Label as many years as have room, counting back from the latest. Returns the lower edge."""
    free_until = float("inf")
    for year, x in reversed(places):
        half = text_width(str(year), size=SMALL_SIZE) / 2
        centre = min(max(x, half), canvas.width - half)
        labelled = centre + half <= free_until
        canvas.line((x, plot.bottom), (x, plot.bottom + (6 if labelled else 3)), Colour.SLATE)
        if labelled:
            canvas.text(centre, plot.bottom + 16, str(year), anchor="middle", size=SMALL_SIZE)
            free_until = centre - half - 8
    return plot.bottom + 26
