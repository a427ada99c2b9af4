"""The key under a chart."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from app.formats.figures.canvas import Canvas
from app.formats.figures.lettering import LINE_HEIGHT, text_width, wrap

SWATCH_WIDTH = 26
_INDENT = SWATCH_WIDTH + 7


@dataclass(frozen=True, slots=True)
class Key:
    label: str
    swatch: Callable[[Canvas, float, float], None]
    """Draws a sample, given its left edge and the height of its middle."""


def draw_legend(canvas: Canvas, keys: Iterable[Key], top: float) -> float:
    """Set the keys side by side, in as many rows as they need. Returns where they end."""
    x, bottom = float(canvas.width), top
    for key in keys:
        lines = wrap(key.label, canvas.width - _INDENT - 1, most_lines=3)
        width = _INDENT + max(map(text_width, lines), default=0)
        if x + width > canvas.width:
            x, top = 1, bottom + 5
        key.swatch(canvas, x, top + LINE_HEIGHT / 2)
        bottom = max(bottom, canvas.lines(x + _INDENT, top, lines or [""]))
        x += width + 14
    return bottom
