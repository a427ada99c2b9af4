"""Horizontal bars, plain or stacked."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.messages import Param, Real
from app.formats.figures.amounts import Amounts, sum_of_known
from app.formats.figures.bar_rows import BarRow, draw_rows
from app.formats.figures.canvas import Canvas
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.fills import (
    StackPart,
    fill_part,
    part_keys,
    pile,
    stack_cells,
    stack_headers,
)
from app.formats.figures.legend import draw_legend
from app.language.wording import Wording


@dataclass(frozen=True, slots=True)
class Bar:
    label: Param
    values: Sequence[Real | None]
    """One for each part, or a single one where there are no parts."""


def bars(
    rows: Sequence[Bar],
    wording: Wording,
    *,
    title: Param,
    label_header: Param,
    unit: Param = "",
    parts: Sequence[StackPart] = (),
    labelled_part: int | None = None,
    decimals: int = 0,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """`label_header` says what the rows are, such as areas. None when no value is known.

    A bar is labelled with its total, or with the value of `labelled_part`.
    """
    if all(sum_of_known(bar.values) is None for bar in rows):
        return None
    amounts = Amounts(wording, unit, decimals)
    shown = slice(None) if labelled_part is None else slice(labelled_part, labelled_part + 1)
    entries = [
        BarRow(wording.text(bar.label), amounts.with_unit(sum_of_known(bar.values[shown])))
        for bar in rows
    ]
    piles = [pile(bar.values) for bar in rows]

    def draw(canvas: Canvas) -> float:
        room = draw_rows(canvas, entries, [layer.end for layers in piles for layer in layers])
        for row, layers in enumerate(piles):
            for part, start, end in layers:
                fill_part(canvas, parts, part, room.box(row, start, end))
        return draw_legend(canvas, part_keys(parts, wording), room.bottom + 4)

    return compose(
        draw,
        title=wording.text(title),
        width=width,
        headers=(wording.text(label_header), *stack_headers(title, parts, amounts)),
        rows=[(wording.text(bar.label), *stack_cells(bar.values, parts, amounts)) for bar in rows],
    )
