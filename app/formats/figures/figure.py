"""A drawing, with the table that says the same to those who cannot see it."""

from dataclasses import dataclass

# Widths to draw at. Text has its intended size when a figure is shown at as many pixels.
PHONE_WIDTH = 360
COLUMN_WIDTH = 420
PAGE_WIDTH = 640


@dataclass(frozen=True, slots=True, kw_only=True)
class Figure:
    title: str
    svg: str
    """Markup whose text is already escaped. The other fields are plain text."""
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
