"""A line the size of a word, for a row of a table."""

from collections.abc import Mapping
from html import escape

from app.domain.messages import Listing, Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.palette import Colour
from app.language.wording import NO_BREAK_SPACE, Wording

_WIDTH, _HEIGHT, _MARGIN = 96, 28, 3
_TOLD = msg("{amount} in {year}", amount="", year=0)


def history_line(
    values: Mapping[int, Real | None],
    wording: Wording,
    *,
    unit: Param,
    colour: Colour = Colour.PRIMARY,
    decimals: int | None = None,
) -> str | None:
    """SVG markup, whose name reads its figures out. None with fewer than two of them.

    It stands on zero, so that a small move looks small, and breaks at a year whose value is None.
    """
    years = sorted(values)
    known = {year: float(value) for year in years if (value := values[year]) is not None}
    if len(known) < 2:
        return None
    low, high = min(0, *known.values()), max(0, *known.values())
    across = (_WIDTH - 2 * _MARGIN) / (years[-1] - years[0])
    up = (_HEIGHT - 2 * _MARGIN) / ((high - low) or 1)
    zero = _HEIGHT - _MARGIN + low * up
    # Written out, and not drawn on a `Canvas`, as a list has twenty of them.
    path, is_broken = "", True
    for year in years:
        if year in known:
            x, y = f"{_MARGIN + (year - years[0]) * across:.1f}", f"{zero - known[year] * up:.1f}"
            # A run's first point is given twice, so that a year alone shows as a dot.
            path += f"M{x} {y}L{x} {y}" if is_broken else f"L{x} {y}"
        is_broken = year not in known
    amounts, told = Amounts(wording, unit, decimals), wording.template(_TOLD)
    symbol = NO_BREAK_SPACE + name if (name := wording.text(unit)) else ""
    figures = (told.format(amount=amounts.bare(v) + symbol, year=year) for year, v in known.items())
    return (
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'aria-label="{escape(wording.text(Listing(tuple(figures))))}">'
        f'<path d="M0 {zero:.1f}H{_WIDTH}" stroke="{Colour.RULE}"/>'
        f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.8" '
        'stroke-linecap="round" stroke-linejoin="round"/>'
        f'<circle cx="{x}" cy="{y}" r="2.5" fill="{colour}"/></svg>'
    )
