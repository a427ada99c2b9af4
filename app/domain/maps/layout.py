"""Lay matched outlines out: the mainland at full width, and far-off territories in rows beneath."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, starmap
from typing import TypeAlias

from app.domain.errors import InputError
from app.domain.maps.area_map import GRID_WIDTH, AreaMap, Frame, Projection, Shape
from app.domain.maps.grouping import Piece, extent, group_land
from app.domain.maps.matching import Match, Matching
from app.domain.maps.outlines import Box, Position
from app.domain.messages import msg

_TALLEST = 1200
_MARGIN = 12
_INSETS_IN_A_ROW = 4
_INSET_HEIGHT = 190
_CAPTION_HEIGHT = 110
# Outlines are coarsened until their paths are this short, in characters.
_LIGHT = 45_000
_HEAVIEST = 200_000
_TOLERANCES = (1.0, 1.6, 2.5, 4.0, 6.0)
_SPECK = 4
# Borders this long would fill the whole map with ink.
_LONGEST = GRID_WIDTH * _TALLEST
Node: TypeAlias = tuple[int, int]

# A ring is simplified a stretch at a time, as the method is quadratic at its worst.
_STRETCH = 200


@dataclass(frozen=True, slots=True)
class _Sketch:
    """A frame whose rings are on the grid, and not yet simplified."""

    frame: Frame
    rings: dict[int, list[list[Node]]]
    """By outline."""

    @property
    def length(self) -> float:
        edges = (edge for rings in self.rings.values() for ring in rings for edge in pairwise(ring))
        return sum(starmap(math.dist, edges))


def lay_out(matching: Matching) -> AreaMap:
    """At least one outline must have matched."""
    matches = _to_draw(matching)
    mainland, *insets = group_land([match.feature.polygons for match in matches])
    sketches = [_sketch(mainland, Box(0, 0, GRID_WIDTH, _TALLEST), trim=True)]
    top = sketches[0].frame.box.most_y + _MARGIN
    for pieces, box in zip(insets, _inset_boxes(len(insets), top), strict=True):
        sketches.append(_sketch(pieces, box, names=_names(pieces, matches)))
    height = math.ceil(sketches[-1].frame.box.most_y) + _CAPTION_HEIGHT * bool(insets)
    if sum(sketch.length for sketch in sketches) > _LONGEST:
        raise _too_intricate()
    for tolerance in _TOLERANCES:
        frames = tuple(_finished(sketch, matches, tolerance) for sketch in sketches)
        drawn = AreaMap(height=height, frames=frames)
        if (weight := sum(len(shape.path) for shape in drawn.shapes)) <= _LIGHT:
            break
    if weight > _HEAVIEST:
        raise _too_intricate()
    return drawn


def _too_intricate() -> InputError:
    text = msg("These outlines are too intricate for a page. Simplify them, and try again.")
    return InputError(text, field="file")


def _to_draw(matching: Matching) -> list[Match]:
    """Not a region that would cover its own areas, nor the rest of a file that is mostly abroad."""
    regions = {match.area.parent_code for match in matching.matches if match.area}
    matches = [x for x in matching.matches if not (x.area and x.area.code in regions)]
    matched = [match for match in matches if match.area]
    return matches if 2 * len(matched) >= len(matches) else matched


def _inset_boxes(count: int, top: float) -> Iterator[Box]:
    width = GRID_WIDTH / _INSETS_IN_A_ROW
    for index in range(count):
        row, column = divmod(index, _INSETS_IN_A_ROW)
        y = top + row * (_INSET_HEIGHT + _CAPTION_HEIGHT)
        yield Box(column * width + _MARGIN, y, (column + 1) * width - _MARGIN, y + _INSET_HEIGHT)


def _names(pieces: Sequence[Piece], matches: Sequence[Match]) -> tuple[str, ...]:
    own = (matches[piece.outline] for piece in pieces)
    return tuple(dict.fromkeys(x.area.name if x.area else x.said or "" for x in own))


def _sketch(
    pieces: Sequence[Piece], box: Box, *, names: tuple[str, ...] = (), trim: bool = False
) -> _Sketch:
    """Fitted into the box and centred. To `trim` is to give up the height that is not needed."""
    flat = Projection(meridian=extent(pieces).centre[0])
    rings = [
        (piece.outline, [flat.place(*position) for position in ring])
        for piece in pieces
        for ring in piece.polygon
    ]
    land = Box.joining(Box.around(ring) for _, ring in rings)
    scale = min(
        (box.width - 2 * _MARGIN) / max(land.width, 1e-6),
        (box.height - 2 * _MARGIN) / max(land.height, 1e-6),
    )
    if trim:
        box = box._replace(most_y=box.least_y + scale * land.height + 2 * _MARGIN)
    x0, y0 = (box.centre[axis] - scale * land.centre[axis] for axis in (0, 1))
    placed = defaultdict(list)
    for outline, ring in rings:
        placed[outline].append(on_grid((x0 + scale * x, y0 + scale * y) for x, y in ring))
    projection = replace(flat, scale=scale, origin=(x0, y0))
    return _Sketch(Frame(box=box, projection=projection, shapes=(), names=names), placed)


def _finished(sketch: _Sketch, matches: Sequence[Match], tolerance: float) -> Frame:
    by_area: dict[str | None, list[list[Node]]] = defaultdict(list)
    for outline, rings in sorted(sketch.rings.items()):
        kept = [light for ring in rings if (light := simplified(ring, tolerance))]
        area = matches[outline].area
        by_area[area.code if area else None] += kept or [_speck(rings[0][0])]
    shapes = [
        Shape(
            area=area,
            path="".join(map(path_data, rings)),
            box=Box.around(node for ring in rings for node in ring),
        )
        for area, rings in by_area.items()
    ]
    # The smallest last, so that an enclave lies on top of what surrounds it.
    shapes.sort(key=lambda shape: -shape.box.width * shape.box.height)
    return replace(sketch.frame, shapes=tuple(shapes))


def _speck(at: Node) -> list[Node]:
    """For an area too small to have a shape at this scale."""
    x, y = at
    return [(x, y - _SPECK), (x + _SPECK, y), (x, y + _SPECK), (x - _SPECK, y)]


def on_grid(ring: Iterable[Position]) -> list[Node]:
    return [node for node, _ in groupby((round(x), round(y)) for x, y in ring)]


def simplified(ring: Sequence[Node], tolerance: float) -> list[Node]:
    """By Douglas and Peucker's method. Empty where nothing is left to fill."""
    closed = [*ring, ring[0]]
    kept = {*range(0, len(ring), _STRETCH), len(ring)}
    waiting = list(pairwise(sorted(kept)))
    while waiting:
        first, last = waiting.pop()
        if last - first < 2:
            continue
        distances = _squared_distances(closed[first], closed[last], closed[first + 1 : last])
        if (furthest := max(distances)) > tolerance**2:
            index = first + 1 + distances.index(furthest)
            kept.add(index)
            waiting += [(first, index), (index, last)]
    nodes = [closed[index] for index in sorted(kept)[:-1]]
    return nodes if len(set(nodes)) > 2 else []


def path_data(ring: Sequence[Node]) -> str:
    """In steps, which take half the digits of positions."""
    steps = " ".join(f"{x1 - x0} {y1 - y0}" for (x0, y0), (x1, y1) in pairwise(ring))
    return f"M{ring[0][0]} {ring[0][1]}l{steps}z".replace(" -", "-")


def _squared_distances(start: Node, end: Node, nodes: Sequence[Node]) -> list[float]:
    (x0, y0), across, down = start, end[0] - start[0], end[1] - start[1]
    if not (length := across**2 + down**2):
        return [(x - x0) ** 2 + (y - y0) ** 2 for x, y in nodes]
    return [(across * (y - y0) - down * (x - x0)) ** 2 / length for x, y in nodes]
