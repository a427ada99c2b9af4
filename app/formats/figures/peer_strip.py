"""One site's place among comparable sites, on a logarithmic scale."""

from dataclasses import dataclass

from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.canvas import Canvas, trace
from app.formats.figures.figure import PAGE_WIDTH, Figure, compose
from app.formats.figures.legend import SWATCH_WIDTH, Key, draw_legend
from app.formats.figures.lettering import SMALL_SIZE, text_width, wrap
from app.formats.figures.palette import Colour
from app.formats.figures.plot import Scale, draw_unit, log_scale
from app.language.wording import Wording

_MARGIN = 8


@dataclass(frozen=True, slots=True, kw_only=True)
class Quantiles:
    p10: Real
    p25: Real
    median: Real
    p75: Real
    p90: Real

    @property
    def levels(self) -> list[float]:
        return [float(level) for level in (self.p10, self.p25, self.median, self.p75, self.p90)]


def peer_strip(
    value: Real,
    peers: Quantiles,
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    decimals: int = 0,
    width: int = PAGE_WIDTH,
) -> Figure:
    amounts = Amounts(wording, unit, decimals)
    rows = (
        (msg("This site"), amounts.bare(value)),
        (msg("Median of comparable sites"), amounts.bare(peers.median)),
        (msg("Middle half of comparable sites"), amounts.span(peers.p25, peers.p75)),
        (msg("Eight in ten comparable sites"), amounts.span(peers.p10, peers.p90)),
    )
    return compose(
        lambda canvas: _draw(canvas, float(value), peers, amounts),
        title=wording.text(title),
        width=width,
        headers=(wording.text(msg("Sites")), amounts.header(msg("Amount"))),
        rows=((wording.text(label), amount) for label, amount in rows),
    )


def _draw(canvas: Canvas, value: float, peers: Quantiles, amounts: Amounts) -> float:
    wording = amounts.wording
    scale = log_scale([value, *peers.levels], most_steps=14)
    site, p10, p25, median, p75, p90 = (
        _x(canvas, scale, level) for level in (value, *peers.levels)
    )

    label = wording.text(msg("This site: {amount}", amount=amounts.with_unit(value)))
    lines = wrap(label, canvas.width - 2, bold=True)
    centre = _kept_inside(canvas, site, max(text_width(line, bold=True) for line in lines))
    top = canvas.lines(centre, 1, lines, anchor="middle", colour=Colour.EMITTED, bold=True)
    middle = top + 28
    bottom = _draw_axis(canvas, scale, amounts, top + 12, middle + 18)
    _draw_outer(canvas, p10, middle, p90 - p10)
    _draw_inner(canvas, p25, middle, p75 - p25)
    _draw_median(canvas, median, middle, 0)
    if value > 0:
        canvas.line((site, top + 4), (site, middle + 18), Colour.EMITTED, stroke_width=2)
        pointer = [(site - 6, top + 2), (site + 6, top + 2), (site, top + 12)]
        canvas.shape("path", d=trace(pointer), fill=Colour.EMITTED)

    keys = (
        (msg("Median: {amount}", amount=amounts.with_unit(peers.median)), _draw_median),
        (msg("Middle half of comparable sites"), _draw_inner),
        (msg("Eight in ten comparable sites"), _draw_outer),
    )
    bottom = draw_legend(canvas, (Key(wording.text(text), draw) for text, draw in keys), bottom)
    if min(value, *peers.levels) <= 0:
        note = msg("Zero lies beyond the left end of this scale.")
        bottom = canvas.note(bottom + 4, wording.text(note))
    return bottom


def _x(canvas: Canvas, scale: Scale, value: float) -> float:
    return _MARGIN + scale.share(value) * (canvas.width - 2 * _MARGIN)


def _kept_inside(canvas: Canvas, centre: float, width: float) -> float:
    return min(max(centre, width / 2 + 1), canvas.width - width / 2 - 1)


def _draw_axis(canvas: Canvas, scale: Scale, amounts: Amounts, top: float, y: float) -> float:
    canvas.line((_MARGIN, y), (canvas.width - _MARGIN, y), Colour.SLATE)
    free_from = 0.0
    for tick in scale.ticks:
        x, label = _x(canvas, scale, tick), amounts.tick(tick)
        width = text_width(label, size=SMALL_SIZE)
        centre = _kept_inside(canvas, x, width)
        canvas.line((x, top), (x, y), Colour.RULE)
        if centre - width / 2 >= free_from:
            canvas.line((x, y), (x, y + 5), Colour.SLATE)
            canvas.text(centre, y + 15, label, anchor="middle", size=SMALL_SIZE)
            free_from = centre + width / 2 + 14
    return draw_unit(canvas, y + 24, scale, amounts) + 2


def _draw_outer(canvas: Canvas, x: float, middle: float, width: float = SWATCH_WIDTH) -> None:
    canvas.rect(x, middle - 2, max(width, 2), 4, fill=Colour.SLATE)


def _draw_inner(canvas: Canvas, x: float, middle: float, width: float = SWATCH_WIDTH) -> None:
    box = (x, middle - 7, max(width, 2), 14)
    canvas.rect(*box, fill=Colour.PAPER)
    canvas.rect(*box, fill=Colour.PRIMARY, fill_opacity=0.3, stroke=Colour.PRIMARY)


def _draw_median(canvas: Canvas, x: float, middle: float, width: float = SWATCH_WIDTH) -> None:
    canvas.rect(x + width / 2 - 1.5, middle - 9, 3, 18, fill=Colour.INK)
