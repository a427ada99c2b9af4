"""Areas shaded by an amount, and sites as circles. Its page must list the same in a table."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from app.domain.maps.area_map import GRID_WIDTH, AreaMap, Shape
from app.domain.maps.outlines import Box, Position
from app.domain.messages import Param, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.canvas import Attribute, Canvas
from app.formats.figures.legend import SWATCH_WIDTH, Key, draw_legend
from app.formats.figures.map_labels import frame_insets, name_areas
from app.formats.figures.palette import SHADES, Colour
from app.language.wording import Wording

_WIDTH = 400
_UNDER_KEY = 6
_CLOSEST = 4
_NAMED = 3
_RADII = (2.2, 3.8, 6.5)
_CIRCLE: dict[str, Attribute] = {"fill": Colour.PRIMARY, "stroke": Colour.PAPER}


@dataclass(frozen=True, slots=True)
class Patch:
    name: str
    amount: float | None
    address: str | None = None


@dataclass(frozen=True, slots=True)
class Spot:
    name: str
    at: Position
    amount: float
    address: str | None = None


def draw_map(
    area_map: AreaMap,
    patches: Mapping[str, Patch],
    wording: Wording,
    *,
    title: Param,
    unit: Param,
    no_amount: Param,
    spots: Sequence[Spot] = (),
    focus: Collection[str] = (),
) -> str:
    """SVG markup. `patches` are by area. With a `focus`, it closes in on those and shades none."""
    amounts, canvas = Amounts(wording, unit, 0), Canvas(_WIDTH)
    chosen = [shape for shape in area_map.shapes if shape.area in focus]
    view = _view(area_map, chosen)
    pixel = view.width / _WIDTH
    drawn = (patches[area].amount for area in area_map.areas & patches.keys())
    known = [amount for amount in drawn if amount is not None]
    steps = shade_steps(known)
    sizes = _size_steps([spot.amount for spot in spots])

    def fill(shape: Shape, amount: float | None) -> str:
        if chosen:
            return SHADES[1] if shape.area in focus else Colour.PAPER
        return Colour.PAPER if amount is None else _shades(steps)[bisect_right(steps, amount)]

    # The key comes first, so that it is on the screen with the top of the map.
    top = 0.0
    if not chosen:
        shades = list(_shade_keys(steps, amounts)) if known else []
        blank = Key(wording.text(no_amount), partial(_shade_swatch, Colour.PAPER))
        top = draw_legend(canvas, [*shades, blank], top)
    if spots:
        top = draw_legend(canvas, _size_keys(sizes, amounts, 1.5 if chosen else 1), top)
    top += _UNDER_KEY
    with canvas.window(view, y=top, **_borders(view)):
        for shape in area_map.shapes:
            if not any(view.gaps_to(shape.box)):
                patch = patches.get(shape.area or "", Patch("", None))
                told = no_amount if patch.amount is None else amounts.with_unit(patch.amount)
                with canvas.link(patch.address, patch.name and _tip(wording, patch.name, told)):
                    canvas.shape("path", d=shape.path, fill=fill(shape, patch.amount))
        for spot in sorted(spots, key=lambda spot: -spot.amount):
            radius = _RADII[bisect_right(sizes, spot.amount)] * pixel * (1.5 if chosen else 1)
            with canvas.link(
                spot.address, _tip(wording, spot.name, amounts.with_unit(spot.amount))
            ):
                canvas.shape(
                    "circle", cx=round(spot.at[0]), cy=round(spot.at[1]), r=radius, **_CIRCLE
                )
    bottom = top + view.height / pixel
    if not chosen:
        bottom = frame_insets(canvas, area_map, wording, top)
        bottom = max(bottom, name_areas(canvas, _leading(area_map, patches), top))
    return canvas.svg(title=wording.text(title), height=bottom + 3, role="group")


def outline_map(area_map: AreaMap, names: Mapping[str, str], wording: Wording) -> str:
    """SVG markup that tells the outlines which are areas from those which are not."""
    canvas, view = Canvas(_WIDTH), _view(area_map, ())
    with canvas.window(view, **_borders(view)):
        for shape in area_map.shapes:
            with canvas.link(None, names.get(shape.area or "", "")):
                fill = SHADES[1] if shape.area in names else Colour.PAPER
                canvas.shape("path", d=shape.path, fill=fill)
    bottom = frame_insets(canvas, area_map, wording)
    keys = [
        Key(wording.text(label), partial(_shade_swatch, shade))
        for label, shade in ((msg("Matches an area"), SHADES[1]), (msg("No match"), Colour.PAPER))
    ]
    bottom = draw_legend(canvas, keys, bottom)
    return canvas.svg(title=wording.text(msg("Outlines of the areas")), height=bottom + 3)


def _borders(view: Box) -> dict[str, Attribute]:
    width = 0.5 * view.width / _WIDTH
    return {"stroke": Colour.SLATE, "stroke_width": width, "fill_rule": "evenodd"}


def shade_steps(amounts: Sequence[float]) -> list[float]:
    """Round amounts that part the areas into classes of about the same number."""
    ordered = sorted(amount for amount in amounts if amount > 0)
    ranks = (len(ordered) * part // len(SHADES) for part in range(1, len(SHADES)))
    steps = {_round_step(ordered[rank]) for rank in ranks} if ordered else set()
    return sorted(step for step in steps if ordered[0] < step <= ordered[-1])


def _round_step(amount: float) -> float:
    power = 10.0 ** math.floor(math.log10(amount))
    steps = (power * multiple for multiple in (1, 1.5, 2, 3, 5, 7, 10))
    return min(steps, key=lambda step: abs(step - amount))


def _size_steps(amounts: Sequence[float]) -> list[float]:
    """Classes and not true sizes, or one very large site would leave the others as specks."""
    smallest = min((amount for amount in amounts if amount > 0), default=1)
    first = 10.0 ** (math.floor(math.log10(smallest)) + 1)
    return [step for step in (first, 10 * first) if step <= max(amounts, default=0)]


def _shades(steps: Sequence[float]) -> list[str]:
    """Spread from the lightest to the darkest, however few the classes."""
    if not steps:
        return [SHADES[1]]
    return [SHADES[round(x * (len(SHADES) - 1) / len(steps))] for x in range(len(steps) + 1)]


def _view(area_map: AreaMap, chosen: Sequence[Shape]) -> Box:
    if not chosen:
        return Box(0, 0, GRID_WIDTH, area_map.height)
    land = Box.joining(shape.box for shape in chosen)
    half = max(0.6 * land.width, 0.8 * land.height, GRID_WIDTH / _CLOSEST / 2)
    x, y = land.centre
    return Box(x - half, y - 0.75 * half, x + half, y + 0.75 * half)


def _tip(wording: Wording, name: str, amount: Param) -> str:
    return wording.text(msg("{label}: {amount}", label=name, amount=amount))


def _leading(area_map: AreaMap, patches: Mapping[str, Patch]) -> list[tuple[Shape, str]]:
    # An area that is also in an inset is named on the mainland, whose shapes come first.
    shapes = {shape.area: shape for shape in reversed(area_map.shapes)}
    drawn = [(area, patch) for area, patch in patches.items() if patch.amount and area in shapes]
    drawn.sort(key=lambda each: -(each[1].amount or 0))
    return [(shapes[area], patch.name) for area, patch in drawn[:_NAMED]]


def _class_labels(steps: Sequence[float], amounts: Amounts) -> list[str]:
    text, unit = amounts.wording.text, amounts.unit
    if not steps:
        return []
    ends = [amounts.tick(step) for step in steps]
    return [
        text(msg("Under {amount} {unit}", amount=ends[0], unit=unit)),
        *(text(msg("{low} to {high}", low=a, high=b)) for a, b in pairwise(ends)),
        text(msg("{amount} {unit} or more", amount=ends[-1], unit=unit)),
    ]


def _shade_keys(steps: Sequence[float], amounts: Amounts) -> Iterator[Key]:
    for label, shade in zip(_class_labels(steps, amounts), _shades(steps), strict=False):
        yield Key(label, partial(_shade_swatch, shade))


def _size_keys(steps: Sequence[float], amounts: Amounts, zoom: float) -> Iterator[Key]:
    site = amounts.wording.text(msg("Site"))
    first, *others = _class_labels(steps, amounts) or [""]
    labels = [_tip(amounts.wording, site, first) if first else site, *others]
    for label, radius in zip(labels, _RADII, strict=False):
        yield Key(label, partial(_size_swatch, radius * zoom))


def _shade_swatch(shade: str, canvas: Canvas, x: float, middle: float) -> None:
    canvas.rect(x, middle - 6, SWATCH_WIDTH, 12, fill=shade, stroke=Colour.SLATE, stroke_width=0.5)


def _size_swatch(radius: float, canvas: Canvas, x: float, middle: float) -> None:
    canvas.shape("circle", cx=x + SWATCH_WIDTH - radius, cy=middle, r=radius, **_CIRCLE)
