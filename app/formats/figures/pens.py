"""The looks of a chart's lines, which differ in dashes and markers as well as in colour."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.formats.figures.canvas import Canvas, Position, trace
from app.formats.figures.legend import SWATCH_WIDTH
from app.formats.figures.palette import SERIES_COLOURS, Colour

_DASHES = (None, "7 4", "2 3")
# The corners of each marker around its centre. The first is a circle.
_MARKERS: tuple[tuple[Position, ...], ...] = (
    (),
    ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    ((0, -1.3), (1.2, 0.9), (-1.2, 0.9)),
    ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)),
)
_BAND_OPACITY = 0.14


@dataclass(frozen=True, slots=True)
class Pen:
    index: int
    own_colour: Colour | None = None

    @property
    def colour(self) -> Colour:
        return self.own_colour or SERIES_COLOURS[self.index % len(SERIES_COLOURS)]

    def line(self, canvas: Canvas, positions: Sequence[Position]) -> None:
        canvas.shape(
            "path",
            d=trace(positions),
            fill="none",
            stroke=self.colour,
            stroke_width=2,
            stroke_linejoin="round",
            stroke_dasharray=_DASHES[self.index % len(_DASHES)],
        )

    def band(self, canvas: Canvas, lower: Sequence[Position], upper: Sequence[Position]) -> None:
        if len(lower) == 1:
            lower, upper = ([(x - 5, y), (x + 5, y)] for x, y in (lower[0], upper[0]))
        outline = trace([*lower, *reversed(upper)])
        canvas.shape("path", d=outline, fill=self.colour, fill_opacity=_BAND_OPACITY)

    def marker(
        self, canvas: Canvas, at: Position, *, size: float = 3, hollow: bool = False
    ) -> None:
        x, y = at
        fill = Colour.PAPER if hollow else self.colour
        look: dict[str, str | float] = {"fill": fill, "stroke": self.colour, "stroke_width": 1.5}
        if corners := _MARKERS[self.index % len(_MARKERS)]:
            outline = trace((x + size * across, y + size * down) for across, down in corners)
            canvas.shape("path", d=f"{outline}Z", **look)
        else:
            canvas.shape("circle", cx=x, cy=y, r=size, **look)

    def swatch(self, canvas: Canvas, x: float, middle: float) -> None:
        self.line(canvas, [(x, middle), (x + SWATCH_WIDTH, middle)])
        self.marker(canvas, (x + SWATCH_WIDTH / 2, middle))

    def band_swatch(self, canvas: Canvas, x: float, middle: float) -> None:
        canvas.rect(x, middle - 6, SWATCH_WIDTH, 12, fill=self.colour, fill_opacity=_BAND_OPACITY)
