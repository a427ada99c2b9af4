"""Bars from the largest to the smallest, each with the interval that it may lie in."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.bar_rows import BarRow, draw_rows
from app.formats.figures.canvas import Canvas, trace
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.legend import SWATCH_WIDTH, Key, draw_legend
from app.formats.figures.palette import Colour
from app.language.wording import UNKNOWN, Wording

_INTERVAL = msg("95 % interval")


@dataclass(frozen=True, slots=True)
class Ranked:
    label: Param
    value: Real | None
    interval: tuple[Real, Real] | None = None
    colour: Colour = Colour.PRIMARY
    instead: Param = UNKNOWN
    """What is written where the value is not known, such as "Confidential"."""
    highlight: bool = False


def ranked_bars(
    rows: Sequence[Ranked],
    wording: Wording,
    *,
    title: Param,
    label_header: Param,
    unit: Param,
    interval_label: Param = _INTERVAL,
    decimals: int | None = None,
    by_size: bool = False,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """Rows with no value come last, in the order given. None when no value is known.

    `by_size` ranks a large fall beside a large rise. Otherwise the falls come last.
    """
    if all(row.value is None for row in rows):
        return None

    def rank(row: Ranked) -> tuple[bool, float]:
        value = float(row.value or 0)
        return row.value is None, -abs(value) if by_size else -value

    rows = sorted(rows, key=rank)
    amounts, text = Amounts(wording, unit, decimals), wording.text
    entries = [
        BarRow(
            text(row.label),
            text(row.instead) if row.value is None else amounts.with_unit(row.value),
            row.highlight,
        )
        for row in rows
    ]
    levels = [float(level) for row in rows for level in (row.value or 0, *(row.interval or ()))]
    has_intervals = any(row.interval for row in rows)

    def draw(canvas: Canvas) -> float:
        room = draw_rows(canvas, entries, levels)
        for index, row in enumerate(rows):
            box = _, top, _, height = room.box(index, 0, float(row.value or 0))
            if row.value:
                canvas.rect(*box, fill=row.colour)
            if row.interval:
                low, high = (room.x(float(end)) for end in row.interval)
                _whisker(canvas, low, high, top + height / 2)
        keys = [Key(text(interval_label), _swatch)] if has_intervals else []
        return draw_legend(canvas, keys, room.bottom + 2)

    def cells(row: Ranked) -> list[str]:
        value = text(row.instead) if row.value is None else amounts.bare(row.value)
        span = amounts.span(*row.interval) if row.interval else UNKNOWN
        return [text(row.label), value, *[span] * has_intervals]

    headers = [amounts.header(msg("Amount")), *[amounts.header(interval_label)] * has_intervals]
    return compose(
        draw,
        title=text(title),
        width=width,
        headers=(text(label_header), *headers),
        rows=map(cells, rows),
    )


def _swatch(canvas: Canvas, x: float, middle: float) -> None:
    _whisker(canvas, x, x + SWATCH_WIDTH, middle)


def _whisker(canvas: Canvas, left: float, right: float, middle: float) -> None:
    """Edged in white, so that it shows on a dark bar too."""
    caps = (trace(((x, middle - 4), (x, middle + 4))) for x in (left, right))
    path = trace(((left, middle), (right, middle))) + "".join(caps)
    canvas.shape("path", d=path, stroke=Colour.PAPER, stroke_width=3.2, stroke_linecap="round")
    canvas.shape("path", d=path, stroke=Colour.INK, stroke_width=1.2)
