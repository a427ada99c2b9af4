"""What bars and columns share: values piled end to end, and their table."""

from collections.abc import Sequence
from typing import NamedTuple

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts, known_sum
from app.formats.figures.fills import Part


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


def stack_headers(title: Param, parts: Sequence[Part], amounts: Amounts) -> list[str]:
    labels = [part.label for part in parts] or [title]
    return [amounts.header(label) for label in labels + [msg("Total")] * (len(parts) > 1)]


def stack_cells(
    values: Sequence[Real | None], parts: Sequence[Part], amounts: Amounts
) -> list[str]:
    if len(values) != max(len(parts), 1):
        raise ValueError("A stack needs one value for each part.")
    return [amounts.bare(value) for value in [*values] + [known_sum(values)] * (len(parts) > 1)]
