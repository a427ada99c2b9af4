"""A total over the years, as a column of its parts for each year."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts, sum_of_known
from app.formats.figures.canvas import Canvas, Position
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.fills import pile
from app.formats.figures.lettering import SMALL_SIZE, text_width
from app.formats.figures.palette import Colour
from app.formats.figures.plot import EndLabels, draw_plot, draw_years, linear_scale
from app.language.wording import UNKNOWN, Wording

_WIDEST_COLUMN = 72
_INCOMPLETE = "*"


@dataclass(frozen=True, slots=True)
class Stratum:
    label: Param
    colour: Colour
    values: Mapping[int, Real | None]
    """By year."""


def stacked_series(
    strata: Sequence[Stratum],
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    totals: Mapping[int, Real | None] | None = None,
    incomplete: Collection[int] = (),
    decimals: int | None = None,
    width: int = PAGE_WIDTH,
) -> Figure | None:
    """The first stratum lies lowest. None when no value is known.

    `totals` replace the sums of the strata, where a total holds more than can be drawn. A year
    that no stratum has gets no column, as between five-yearly figures.
    """
    years = sorted({year for each in strata for year in each.values})
    strata = [each for each in strata if sum_of_known(each.values.values()) is not None]
    if not strata:
        return None
    stacks = {year: [each.values.get(year) for each in strata] for year in years}
    sums = {y: sum_of_known(stacks[y]) if totals is None else totals.get(y) for y in years}
    amounts = Amounts(wording, unit, decimals)
    chart = _Chart(strata, stacks, sums, incomplete, amounts)
    return compose(
        chart.draw,
        title=wording.text(title),
        width=width,
        headers=(
            wording.text(msg("Year")),
            *(amounts.header(each.label) for each in strata),
            amounts.header(msg("Total")),
        ),
        rows=[(str(y), *map(amounts.bare, stacks[y]), chart.total_cell(y)) for y in years],
    )


@dataclass(frozen=True, slots=True)
class _Chart:
    strata: Sequence[Stratum]
    stacks: Mapping[int, Sequence[Real | None]]
    totals: Mapping[int, Real | None]
    incomplete: Collection[int]
    amounts: Amounts

    def total_cell(self, year: int) -> str:
        amount = self.amounts.bare(self.totals[year])
        if year not in self.incomplete or self.totals[year] is None:
            return amount
        return self.amounts.wording.text(msg("{amount} (incomplete)", amount=amount))

    def draw(self, canvas: Canvas) -> float:
        text = self.amounts.wording.text
        piles = {year: pile(values) for year, values in self.stacks.items()}
        drawn = sorted({layer.part for layers in piles.values() for layer in layers})
        names = EndLabels.fitted((text(self.strata[part].label) for part in drawn), canvas)
        scale = linear_scale([layer.end for layers in piles.values() for layer in layers])
        plot = draw_plot(canvas, scale, self.amounts, headroom=22, beside=names)
        first, last = min(piles), max(piles)
        step = min((b - a for a, b in zip(piles, list(piles)[1:], strict=False)), default=1)
        slot = (plot.right - plot.left) / ((last - first) / step + 1)
        half = min(0.4 * slot, _WIDEST_COLUMN / 2)
        places = {year: plot.left + slot * ((year - first) / step + 0.5) for year in piles}
        latest: dict[int, Position] = {}
        for year, x in places.items():
            for part, start, end in piles[year]:
                top, bottom = sorted((plot.y(start), plot.y(end)))
                # A white edge parts the strata for a reader who cannot tell their colours apart.
                edge = Colour.PAPER if bottom - top > 2 else None
                fill = self.strata[part].colour
                canvas.rect(x - half, top, 2 * half, max(bottom - top, 0.8), fill=fill, stroke=edge)
                latest[part] = (x + half, (top + bottom) / 2)
        peaks = {y: plot.y(max([0, *(layer.end for layer in piles[y])])) for y in piles}
        self._draw_totals(canvas, places, peaks, slot)
        names.draw(
            canvas, [(latest[p], self.strata[p].colour) for p in drawn], plot.top, plot.bottom
        )
        bottom = draw_years(canvas, plot, list(places.items()))
        if any(year in self.incomplete for year in piles):
            note = msg("{mark} marks an incomplete year.", mark=_INCOMPLETE)
            bottom = canvas.note(bottom + 2, text(note))
        if None in self.totals.values():
            note = msg("{dash} marks a year with no figure.", dash=UNKNOWN)
            bottom = canvas.note(bottom + 2, text(note))
        return bottom

    def _draw_totals(
        self, canvas: Canvas, places: Mapping[int, float], peaks: Mapping[int, float], slot: float
    ) -> None:
        marks = {year: _INCOMPLETE * (year in self.incomplete) for year in places}
        labels = {year: self.amounts.bare(self.totals[year]) + marks[year] for year in places}
        roomy = all(text_width(label, size=SMALL_SIZE) <= slot for label in labels.values())
        for year, x in places.items():
            # Even in a crowded chart, zero, unknown and incomplete must not look the same.
            if label := labels[year] if roomy or not self.totals[year] else marks[year]:
                canvas.text(x, peaks[year] - 9, label, anchor="middle", size=SMALL_SIZE)
