"""A line the size of a word, for a row of a table."""

from collections.abc import Collection, Mapping
from html import escape

from app.domain.messages import Listing, Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.palette import Colour
from app.language.wording import NO_BREAK_SPACE, Wording

_WIDTH, _HEIGHT, _MARGIN = 96, 28, 3
_INK = Colour.PRIMARY
_TOLD = msg("{amount} in {year}", amount="", year=0)


def history_line(
    values: Mapping[int, Real | None],
    wording: Wording,
    *,
    unit: Param,
    decimals: int | None = None,
) -> str | None:
    """SVG markup, whose name reads its figures out. None with fewer than two of them."""
    amounts, told = Amounts(wording, unit, decimals), wording.template(_TOLD)
    symbol = NO_BREAK_SPACE + name if (name := wording.text(unit)) else ""
    figures = [
        told.format(amount=amounts.bare(float(value)) + symbol, year=year)
        for year in sorted(values)
        if (value := values[year]) is not None
    ]
    if len(figures) < 2:
        return None
    return small_line(values, title=wording.text(Listing(tuple(figures))))


def small_line(
    values: Mapping[int, Real | None],
    *,
    title: str,
    width: int = _WIDTH,
    gaps: Collection[int] = (),
    filled: Collection[int] = (),
    in_doubt: Collection[int] = (),
) -> str:
    """It stands on zero, so that a small move looks small, and breaks where a value is None."""
    years = sorted(values)
    known = {year: float(value) for year in years if (value := values[year]) is not None}
    low, high = min([0, *known.values()]), max([0, *known.values()])
    across = (width - 2 * _MARGIN) / ((years[-1] - years[0]) or 1)
    up = (_HEIGHT - 2 * _MARGIN) / ((high - low) or 1)
    zero, last = _HEIGHT - _MARGIN + low * up, max(known, default=None)
    # Written out, and not drawn on a `Canvas`, as a list has twenty of them.
    path, marks, is_broken = "", "", True
    for year in years:
        x = f"{_MARGIN + (year - years[0]) * across:.1f}"
        if year in known:
            y = f"{zero - known[year] * up:.1f}"
            # A run's first point is given twice, so that a year alone shows as a dot.
            path += f"M{x} {y}L{x} {y}" if is_broken else f"L{x} {y}"
            if year in in_doubt:
                marks += f'<path d="M{x} {y}m0-3l4 7h-8z" fill="{Colour.EMITTED}"/>'
            elif year in filled:
                marks += f'<circle cx="{x}" cy="{y}" r="2" fill="{Colour.PAPER}" stroke="{_INK}"/>'
            elif year == last:
                marks += f'<circle cx="{x}" cy="{y}" r="2.5" fill="{_INK}"/>'
        if year in gaps:
            bar = f"M{x} {zero:.1f}h{across / 2:.1f}v3h-{across:.1f}v-3z"
            marks += f'<path d="{bar}" fill="{Colour.ERROR}"/>'
        is_broken = year not in known
    return (
        f'<svg viewBox="0 0 {width} {_HEIGHT}" role="img" aria-label="{escape(title)}">'
        f'<path d="M0 {zero:.1f}H{width}" stroke="{Colour.RULE}"/>'
        f'<path d="{path}" fill="none" stroke="{_INK}" stroke-width="1.8" '
        f'stroke-linecap="round" stroke-linejoin="round"/>{marks}</svg>'
    )
