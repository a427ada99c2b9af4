"""A map as it is stored: projected and simplified once, so that a page only has to colour it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from app.domain.maps.outlines import Box, Position, beside, parallel_length
from app.domain.register import AreaRecord

GRID_WIDTH = 1200
# Of the grid: how far outside its area's bounds a site may lie, as on a pier.
_SLACK = 8
_SLICES = 12


@dataclass(frozen=True, slots=True, kw_only=True)
class Projection:
    """Sinusoidal about its own meridian, which keeps areas true to each other."""

    meridian: float
    scale: float = 1
    origin: Position = (0, 0)

    def place(self, longitude: float, latitude: float) -> Position:
        east = (beside(longitude, self.meridian) - self.meridian) * parallel_length(latitude)
        return self.origin[0] + self.scale * east, self.origin[1] - self.scale * latitude


@dataclass(frozen=True, slots=True, kw_only=True)
class Shape:
    area: str | None
    """`None` for land that is no area of the register."""
    path: str
    box: Box

    def inner_point(self) -> Position:
        """On its own land, which the centre of a crescent or of two islands is not."""
        edges = list(self._edges())
        widest, point = 0.0, self.box.centre
        for part in range(1, _SLICES):
            y = self.box.least_y + self.box.height * part / _SLICES
            crossings = sorted(
                x0 + (x1 - x0) * (y - y0) / (y1 - y0)
                for (x0, y0), (x1, y1) in edges
                if (y0 <= y) != (y1 <= y)
            )
            for west, east in zip(crossings[::2], crossings[1::2], strict=True):
                # Slices near the middle are favoured, as the widest may run along a border.
                if (room := (east - west) * part * (_SLICES - part)) > widest:
                    widest, point = room, ((west + east) / 2, y)
        return point

    def _edges(self) -> Iterator[tuple[Position, Position]]:
        for ring in self.path.split("z")[:-1]:
            steps = [int(number) for number in re.findall(r"-?\d+", ring)]
            nodes = list(zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True))
            yield from pairwise([*nodes, nodes[0]])


@dataclass(frozen=True, slots=True, kw_only=True)
class Frame:
    box: Box
    projection: Projection
    shapes: tuple[Shape, ...]
    names: tuple[str, ...] = ()
    """Of what an inset shows."""


@dataclass(frozen=True, slots=True, kw_only=True)
class AreaMap:
    height: int
    frames: tuple[Frame, ...]
    """The mainland, and then the insets."""

    @property
    def shapes(self) -> list[Shape]:
        return [shape for frame in self.frames for shape in frame.shapes]

    @property
    def areas(self) -> set[str]:
        return {shape.area for shape in self.shapes if shape.area}

    def lacking(self, areas: Sequence[AreaRecord]) -> list[AreaRecord]:
        """Those with no outline, which neither lie in one nor hold other areas."""
        drawn = self.areas
        covered = drawn | {area.parent_code for area in areas}
        return [x for x in areas if x.code not in covered and x.parent_code not in drawn]

    def locator(self) -> "MapLocator":
        bounds: dict[str | None, list[tuple[Projection, Box]]] = {}
        for frame in self.frames:
            bounds.setdefault(None, []).append((frame.projection, frame.box))
            for shape in frame.shapes:
                if shape.area:
                    bounds.setdefault(shape.area, []).append((frame.projection, shape.box))
        return MapLocator(bounds)


@dataclass(frozen=True, slots=True)
class MapLocator:
    bounds: dict[str | None, list[tuple[Projection, Box]]]

    def place(self, longitude: float, latitude: float, *, area: str | None) -> Position | None:
        """`None` where the coordinates fall off the map, or well outside the site's own area."""
        for projection, box in self.bounds.get(area) or self.bounds[None]:
            x, y = projection.place(longitude, latitude)
            if max(box.gaps_to(Box(x, y, x, y))) <= _SLACK:
                return x, y
        return None
