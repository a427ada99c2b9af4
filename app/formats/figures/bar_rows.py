"""The layout that horizontal charts share: a label, a bar and an amount on each row."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.formats.figures.canvas import Canvas
from app.formats.figures.lettering import LINE_HEIGHT, text_width, wrap
from app.formats.figures.palette import Colour

BAR_HEIGHT = 18
THINNEST_BAR = 1.5
_GAP = 10
_PADDING = 7


@dataclass(frozen=True, slots=True)
class BarRow:
    label: str
    amount: str
    bold: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class BarRoom:
    """The room left for the bars."""

    left: float
    right: float
    bar_tops: list[float]
    bottom: float
    low: float
    high: float

    def x(self, value: float) -> float:
        share = (value - self.low) / ((self.high - self.low) or 1)
        return self.left + share * (self.right - self.left)

    def box(self, row: int, start: float, end: float) -> tuple[float, float, float, float]:
        left, right = sorted((self.x(start), self.x(end)))
        return left, self.bar_tops[row], max(right - left, THINNEST_BAR), BAR_HEIGHT


def draw_rows(canvas: Canvas, entries: Sequence[BarRow], levels: Sequence[float]) -> BarRoom:
    """Write the labels and amounts, and scale the room between them to zero and `levels`."""
    amount_width = max(text_width(entry.amount, bold=entry.bold) for entry in entries)
    right = canvas.width - amount_width - _GAP
    longest = max(text_width(entry.label, bold=entry.bold) for entry in entries)
    label_width = min(longest, max(0.42 * right, min(150, 0.56 * right)))
    y = 0.0
    bar_tops: list[float] = []
    for entry in entries:
        if bar_tops:
            canvas.line((0, y), (canvas.width, y), Colour.RULE, stroke_width=0.6)
        lines = wrap(entry.label, label_width, bold=entry.bold) or [""]
        end = canvas.lines(1, y + _PADDING, lines, bold=entry.bold)
        middle = end - LINE_HEIGHT * len(lines) / 2
        canvas.text(canvas.width - 1, middle, entry.amount, anchor="end", bold=entry.bold)
        bar_tops.append(middle - BAR_HEIGHT / 2)
        y = end + _PADDING
    room = BarRoom(
        left=label_width + _GAP,
        right=right,
        bar_tops=bar_tops,
        bottom=y,
        low=min([0, *levels]),
        high=max([0, *levels]),
    )
    canvas.line((room.x(0), 0), (room.x(0), y), Colour.SLATE)
    return room
