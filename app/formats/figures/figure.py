"""A drawing, with the table that says the same to those who cannot see it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from app.formats.figures.canvas import Canvas

# Widths to draw at. Text has its intended size when a figure is shown at as many pixels.
PHONE_WIDTH = 340
COLUMN_WIDTH = 420
PAGE_WIDTH = 680


@dataclass(frozen=True, slots=True, kw_only=True)
class Figure:
    title: str
    svg: str
    """Markup whose text is already escaped, like `phone_svg`. The other fields are plain text."""
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    phone_svg: str | None = None
    """The same drawing laid out for a phone, where `svg` is too wide to be read on one."""


def compose(
    draw: Callable[[Canvas], float],
    *,
    title: str,
    width: int,
    headers: Iterable[str],
    rows: Iterable[Iterable[str]],
) -> Figure:
    """`draw` fills a canvas of any width, and returns the height that it took."""

    def svg(drawn_width: int) -> str:
        canvas = Canvas(drawn_width)
        return canvas.svg(title=title, height=draw(canvas) + 2)

    return Figure(
        title=title,
        svg=svg(width),
        phone_svg=svg(PHONE_WIDTH) if width > COLUMN_WIDTH else None,
        headers=tuple(headers),
        rows=tuple(map(tuple, rows)),
    )
