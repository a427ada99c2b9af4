"""Stacks: values piled end to end, in parts that differ in texture as well as in colour."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts, sum_of_known
from app.formats.figures.canvas import Canvas
from app.formats.figures.legend import SWATCH_WIDTH, Key
from app.formats.figures.palette import SERIES_COLOURS, Colour
from app.language.wording import Wording

_HATCH_SPACING = 6
# The opacity of the ground, and the slopes of the hatching on it.
_TEXTURES = ((1, ()), (0.2, (1,)), (0.4, ()), (0.12, (-1,)), (0, ()), (0.1, (1, -1)), (0.68, ()))


@dataclass(frozen=True, slots=True)
class StackPart:
    """One layer of a stack. Without a colour it takes the next of the palette."""

    label: Param
    colour: Colour | None = None


def fill_part(
    canvas: Canvas, parts: Sequence[StackPart], index: int, box: tuple[float, float, float, float]
) -> None:
    colour = (parts[index].colour if parts else None) or SERIES_COLOURS[index % len(SERIES_COLOURS)]
    opacity, slopes = _TEXTURES[index % len(_TEXTURES)]
    canvas.rect(*box, fill=colour, fill_opacity=opacity, stroke=colour, stroke_width=0.8)
    for slope in slopes:
        canvas.shape("path", d=hatching(*box, slope), stroke=colour, stroke_width=0.9)


def part_keys(parts: Sequence[StackPart], wording: Wording) -> list[Key]:
    def swatch(index: int, canvas: Canvas, x: float, middle: float) -> None:
        fill_part(canvas, parts, index, (x, middle - 6, SWATCH_WIDTH, 12))

    return [
        Key(wording.text(part.label), partial(swatch, index)) for index, part in enumerate(parts)
    ]


def hatching(x: float, y: float, width: float, height: float, slope: int) -> str:
    """Diagonals cut to the box. An SVG pattern would need an id."""
    base, rise = (y, 1) if slope > 0 else (y + height, -1)
    strokes = []
    for offset in range(0, math.ceil(width + height), _HATCH_SPACING):
        start = offset - height if offset > height else 0
        end = offset if offset < width else width
        strokes.append(
            f"M{x + start:.1f} {base + rise * (offset - start):.1f}"
            f"L{x + end:.1f} {base + rise * (offset - end):.1f}"
        )
    return "".join(strokes)


class Layer(NamedTuple):
    part: int
    start: float
    end: float


def pile(values: Sequence[Real | None]) -> list[Layer]:
    """Values above zero pile up one way, and those below it the other."""
    layers, levels = [], {True: 0.0, False: 0.0}
    for part, value in enumerate(values):
        if value:
            start = levels[value > 0]
            levels[value > 0] += float(value)
            layers.append(Layer(part, start, levels[value > 0]))
    return layers


def stack_headers(title: Param, parts: Sequence[StackPart], amounts: Amounts) -> list[str]:
    labels = [part.label for part in parts] or [title]
    return [amounts.header(label) for label in labels + [msg("Total")] * (len(parts) > 1)]


def stack_cells(
    values: Sequence[Real | None], parts: Sequence[StackPart], amounts: Amounts
) -> list[str]:
    if len(values) != max(len(parts), 1):
        raise ValueError("A stack needs one value for each part.")
    return [amounts.bare(value) for value in [*values] + [sum_of_known(values)] * (len(parts) > 1)]
