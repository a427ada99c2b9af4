"""One figure against its limit, and the figure that a verdict turns on."""

from dataclasses import replace

from app.domain.balance.limits.deciding import DecidingReading, deciding_reading
from app.domain.declarations.assessment import AssessedBalance
from app.domain.messages import Param, Real, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.canvas import Canvas
from app.formats.figures.figure import COLUMN_WIDTH, PHONE_WIDTH, Figure, compose
from app.formats.figures.fills import hatching
from app.formats.figures.lettering import text_width, wrap
from app.formats.figures.palette import Colour
from app.language.wording import Wording

_THICKNESS = 20
_MOST_DECIMALS = 9
_WHOLE_FROM = 1000
_LIMIT_DECIMALS = 3


def limit_gauge(
    value: Real | None,
    limit: Real,
    wording: Wording,
    *,
    title: Param,
    label: Param,
    unit: Param,
    decimals: int = 1,
    width: int = COLUMN_WIDTH,
) -> Figure | None:
    """It gives no verdict: that takes more than two numbers. None for an unknown value.

    `label` names the value. What lies beyond the limit is hatched.
    """
    if value is None:
        return None
    amounts = Amounts(wording, unit, decimals)
    # 20.04 must not read as 20.0 beside a limit of 20.0.
    while value != limit and amounts.bare(value) == amounts.bare(limit):
        if (decimals := decimals + 1) > _MOST_DECIMALS:
            break
        amounts = replace(amounts, decimals=decimals)
    said = wording.text(msg("{label}: {amount}", label=label, amount=amounts.with_unit(value)))
    allowed = wording.text(msg("Limit: {amount}", amount=amounts.with_unit(limit)))
    reached, bound = max(float(value), 0), max(float(limit), 0)

    def draw(canvas: Canvas) -> float:
        room = canvas.width - 4
        at_value, at_limit = (
            room * x / (max(reached, 1.25 * bound) or 1) for x in (reached, bound)
        )
        top = canvas.lines(1, 1, wrap(said, room, bold=True), bold=True) + 7
        canvas.rect(2, top, room, _THICKNESS, fill=Colour.RULE)
        canvas.rect(2, top, min(at_value, at_limit), _THICKNESS, fill=Colour.PRIMARY)
        if value > limit:
            excess = (2 + at_limit, top, max(at_value - at_limit, 2), _THICKNESS)
            canvas.rect(*excess, fill=Colour.PAPER, stroke=Colour.ERROR)
            canvas.shape("path", d=hatching(*excess, 1), stroke=Colour.ERROR, stroke_width=1.6)
        bottom = top + _THICKNESS + 6
        canvas.line((2 + at_limit, top - 5), (2 + at_limit, bottom), Colour.INK, stroke_width=2)
        lines = wrap(allowed, room)
        half = max(map(text_width, lines)) / 2
        centre = min(max(2 + at_limit, half), canvas.width - half)
        return canvas.lines(centre, bottom + 1, lines, anchor="middle")

    return compose(
        draw,
        title=wording.text(title),
        width=width,
        headers=(wording.text(msg("Figure")), amounts.header(msg("Amount"))),
        rows=(
            (wording.text(label), amounts.bare(value)),
            (wording.text(msg("Limit")), amounts.bare(limit)),
        ),
    )


def verdict_gauge(assessed: AssessedBalance, wording: Wording) -> Figure | None:
    return reading_gauge(deciding_reading(assessed.judgement, assessed.balance.route), wording)


def reading_gauge(
    reading: DecidingReading | None, wording: Wording, title: Param | None = None
) -> Figure | None:
    if reading is None:
        return None
    return limit_gauge(
        reading.actual,
        reading.limit,
        wording,
        title=title or msg("{figure}, against the limit", figure=reading.label),
        label=reading.label,
        unit=reading.unit,
        decimals=_decimals(reading.limit),
        width=PHONE_WIDTH,
    )


def _decimals(limit: float) -> int:
    """A limit such as 0.375 kg/kg keeps its digits."""
    if limit >= _WHOLE_FROM:
        return 0
    return next((n for n in range(1, _LIMIT_DECIMALS) if round(limit, n) == limit), _LIMIT_DECIMALS)
