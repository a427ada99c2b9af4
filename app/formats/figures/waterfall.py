"""From one total to another, step by step."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.domain.messages import Message, Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.bar_rows import BAR_HEIGHT, BarRoom, BarRow, draw_rows
from app.formats.figures.canvas import Canvas, trace
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.palette import Colour
from app.language.wording import Wording


@dataclass(frozen=True, slots=True)
class ChangeBar:
    """A signed step from the level reached so far."""

    label: Param
    amount: Real


@dataclass(frozen=True, slots=True)
class TotalBar:
    """The start, a subtotal or the end: a bar from zero. The next change starts from it."""

    label: Param
    amount: Real


def waterfall(
    steps: Sequence[ChangeBar | TotalBar],
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    decimals: int = 0,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    if not steps:
        return None
    amounts = Amounts(wording, unit, decimals)
    spans = _spans(steps)
    entries = [
        BarRow(
            wording.text(step.label),
            _sign(step) + amounts.with_unit(step.amount),
            bold=isinstance(step, TotalBar),
        )
        for step in steps
    ]

    def draw(canvas: Canvas) -> float:
        room = draw_rows(canvas, entries, [end for _, end in spans])
        for row, (step, span) in enumerate(zip(steps, spans, strict=True)):
            _draw_step(canvas, room, row, step, span)
        return room.bottom

    return compose(
        draw,
        title=wording.text(title),
        width=width,
        headers=(
            wording.text(msg("Step")),
            amounts.header(msg("Amount")),
            amounts.header(msg("Running total")),
        ),
        rows=(
            (wording.text(step.label), _sign(step) + amounts.bare(step.amount), amounts.bare(end))
            for step, (_, end) in zip(steps, spans, strict=True)
        ),
    )


def largest_step(steps: Sequence[ChangeBar | TotalBar], amounts: Amounts) -> Message | None:
    """The finding of a waterfall. None where nothing changes, or two changes are as large."""
    changes = [each for each in steps if isinstance(each, ChangeBar) and each.amount]
    size = max((abs(float(each.amount)) for each in changes), default=0)
    largest = [each for each in changes if abs(float(each.amount)) == size]
    if len(largest) != 1:
        return None
    step, amount = largest[0].label, amounts.with_unit(size)
    if largest[0].amount > 0:
        return msg("The largest step adds {amount}: {step}", amount=amount, step=step)
    return msg("The largest step takes away {amount}: {step}", amount=amount, step=step)


def _spans(steps: Sequence[ChangeBar | TotalBar]) -> list[tuple[float, float]]:
    spans, level = [], 0.0
    for step in steps:
        start = 0.0 if isinstance(step, TotalBar) else level
        # Rounded, so that steps which cancel out leave zero and not a speck of binary dust.
        level = round(start + float(step.amount), 9)
        spans.append((start, level))
    return spans


def _sign(step: ChangeBar | TotalBar) -> str:
    return "+" if isinstance(step, ChangeBar) and step.amount > 0 else ""


def _draw_step(
    canvas: Canvas, room: BarRoom, row: int, step: ChangeBar | TotalBar, span: tuple[float, float]
) -> None:
    x, top, width, height = room.box(row, *span)
    end_x = room.x(span[1])
    if row + 1 < len(room.bar_tops):
        link = ((end_x, top), (end_x, room.bar_tops[row + 1] + BAR_HEIGHT))
        canvas.line(*link, Colour.MUTED, stroke_dasharray="2 2")
    if not step.amount:
        return
    if isinstance(step, TotalBar):
        canvas.rect(x, top, width, height, fill=Colour.PRIMARY)
        return
    # A change points the way it goes.
    direction, colour = (1, Colour.EMITTED) if step.amount > 0 else (-1, Colour.KEPT)
    tail = end_x - direction * width
    neck = end_x - direction * min(6, width / 3)
    bottom = top + height
    arrow = [(tail, top), (neck, top), (end_x, top + height / 2), (neck, bottom), (tail, bottom)]
    canvas.shape("path", d=trace(arrow), fill=colour)
