"""A column for each year, plain or stacked."""

from collections.abc import Mapping, Sequence

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts, known_sum
from app.formats.figures.canvas import Canvas
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.fills import Part, fill_part, part_keys
from app.formats.figures.ledger import THINNEST_BAR
from app.formats.figures.legend import draw_legend
from app.formats.figures.lettering import SMALL_SIZE, text_width
from app.formats.figures.plot import draw_plot, draw_years
from app.formats.figures.scales import linear_scale
from app.formats.figures.stacks import pile, stack_cells, stack_headers
from app.language.wording import UNKNOWN, Wording

_WIDEST_COLUMN = 56


def columns(
    values_by_year: Mapping[int, Sequence[Real | None]],
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    parts: Sequence[Part] = (),
    highlight: int | None = None,
    every_year: bool = True,
    decimals: int = 0,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """A year has one value for each part, or a single one. None when no value is known.

    With `every_year`, a year left out between two others shows as unknown. The total of the year
    to `highlight` is set in bold.
    """
    if all(known_sum(values) is None for values in values_by_year.values()):
        return None
    given = sorted(values_by_year)
    unknown = [None] * max(len(parts), 1)
    stacks = {
        year: values_by_year.get(year, unknown)
        for year in (range(given[0], given[-1] + 1) if every_year else given)
    }
    amounts = Amounts(wording, unit, decimals)
    return compose(
        lambda canvas: _draw(canvas, stacks, parts, amounts, highlight),
        title=wording.text(title),
        width=width,
        headers=(wording.text(msg("Year")), *stack_headers(title, parts, amounts)),
        rows=[(str(year), *stack_cells(values, parts, amounts)) for year, values in stacks.items()],
    )


def _draw(
    canvas: Canvas,
    stacks: Mapping[int, Sequence[Real | None]],
    parts: Sequence[Part],
    amounts: Amounts,
    highlight: int | None,
) -> float:
    piles = {year: pile(values) for year, values in stacks.items()}
    totals = {year: known_sum(values) for year, values in stacks.items()}
    scale = linear_scale([layer.end for layers in piles.values() for layer in layers])
    plot = draw_plot(canvas, scale, amounts, headroom=22)
    slot = (plot.right - plot.left) / len(stacks)
    width = min(0.66 * slot, _WIDEST_COLUMN)
    places = [(year, plot.left + slot * (index + 0.5)) for index, year in enumerate(stacks)]
    labels = {year: amounts.bare(total) for year, total in totals.items()}
    fitting = {
        year: text_width(label, size=SMALL_SIZE, bold=year == highlight) <= slot - 2
        for year, label in labels.items()
    }
    for year, x in places:
        for part, start, end in piles[year]:
            top, bottom = sorted((plot.y(start), plot.y(end)))
            height = max(bottom - top, THINNEST_BAR)
            fill_part(canvas, parts, part, (x - width / 2, bottom - height, width, height))
        # Even in a crowded chart, zero and unknown must not look the same.
        if fitting[year] and (all(fitting.values()) or not totals[year]):
            y = plot.y(max([0, *(layer.end for layer in piles[year])])) - 10
            bold = year == highlight
            canvas.text(x, y, labels[year], anchor="middle", size=SMALL_SIZE, bold=bold)
    bottom = draw_legend(
        canvas, part_keys(parts, amounts.wording), draw_years(canvas, plot, places)
    )
    if None in totals.values():
        note = msg("{dash} marks a year with no figure.", dash=UNKNOWN)
        bottom = canvas.note(bottom + 4, amounts.wording.text(note))
    return bottom
