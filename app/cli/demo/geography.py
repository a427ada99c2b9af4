"""An invented island in the open ocean, with names that nobody could take for real ones.

It has five regions of four districts, and a sixth far off.
"""

import math
from itertools import pairwise
from random import Random

from app.domain.maps.outlines import Feature, Position
from app.domain.register import AreaRecord

_CELLS = ((0, 1), (1, 1), (0, 0), (1, 0), (1, -1), (-9, -6))
# The corners of a region's cell that its north, east, south and west lie between.
_CORNERS = ((0, 1), (1, 1), (1, 0), (0, 0), (0, 1))
_STEPS = 40
_MOODS = (
    *("Sleepy", "Polite", "Curious", "Dancing", "Whistling", "Bashful", "Punctual"),
    *("Giddy", "Thoughtful", "Yawning", "Ticklish", "Dapper", "Humming", "Puzzled"),
    *("Jovial", "Tiptoe", "Wistful", "Chatty", "Frugal", "Sneezing", "Studious"),
    *("Wobbly", "Gallant", "Drowsy", "Juggling", "Earnest", "Skipping", "Modest"),
    "Baffled",
)
_ANIMALS = (
    *("Otter", "Heron", "Badger", "Walrus", "Puffin", "Newt", "Marmot"),
    *("Tapir", "Gecko", "Wombat", "Lemur", "Stoat", "Pelican", "Yak"),
    *("Ibis", "Dormouse", "Narwhal", "Quail", "Okapi", "Toucan", "Vole"),
    *("Alpaca", "Gibbon", "Plover", "Manatee", "Shrew", "Bison", "Curlew"),
    *("Axolotl", "Meerkat", "Tortoise"),
)
_TOWN_ENDINGS = ("ford", "wick", "bridge", "mouth", "field")
_REGIONS = ("Examplia", "Fictavia", "Inventshire", "Mockland", "Notionia", "Samplemark")
_QUARTERS = ("North", "East", "South", "West")

DISTRICTS = len(_REGIONS) * len(_QUARTERS)


def invent_outlines(districts: list[AreaRecord]) -> list[Feature]:
    return [
        Feature({"code": district.code}, [[_outline(index)]])
        for index, district in enumerate(districts)
    ]


def invent_position(district: int, chance: Random) -> Position:
    weights = [chance.expovariate(1) + 0.1 for _ in range(3)]
    x, y = (
        sum(weight * at for weight, at in zip(weights, axis, strict=True)) / sum(weights)
        for axis in zip(*_triangle(district), strict=True)
    )
    longitude, latitude = _bent(x, y)
    return round(longitude, 4), round(latitude, 4)


def company_name(index: int) -> str:
    """The two lists' lengths share no factor, so every pair comes before any is repeated."""
    name = f"{_MOODS[index % len(_MOODS)]} {_ANIMALS[index % len(_ANIMALS)]}"
    repeats = index // (len(_MOODS) * len(_ANIMALS))
    return f"{name} {repeats + 1}" if repeats else name


def town_name(index: int) -> str:
    return _ANIMALS[index * 7 % len(_ANIMALS)] + _TOWN_ENDINGS[index % len(_TOWN_ENDINGS)]


def named_areas(populations: list[int]) -> list[AreaRecord]:
    """A district for each of the populations, and the regions that they make up."""
    areas = []
    for number, region in enumerate(_REGIONS):
        code, first = region[:2].upper(), number * len(_QUARTERS)
        own = populations[first : first + len(_QUARTERS)]
        areas.append(AreaRecord(code=code, name=region, population=sum(own)))
        areas += [
            AreaRecord(
                code=f"{code}-{quarter[0]}",
                name=f"{quarter} {region}",
                parent_code=code,
                population=population,
            )
            for quarter, population in zip(_QUARTERS, own, strict=True)
        ]
    return areas


def _triangle(district: int) -> list[Position]:
    region, quarter = divmod(district, 4)
    x, y = _CELLS[region]
    return [(x + dx, y + dy) for dx, dy in ((0.5, 0.5), *_CORNERS[quarter : quarter + 2])]


def _outline(district: int) -> list[Position]:
    corners = _triangle(district)
    return [
        _bent(x0 + (x1 - x0) * step / _STEPS, y0 + (y1 - y0) * step / _STEPS)
        for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]])
        for step in range(_STEPS)
    ]


def _bent(x: float, y: float) -> Position:
    """The whole plane is bent, so that neighbours keep a border in common."""
    for size, waves in ((0.22, 2.1), (0.09, 5.3), (0.035, 13), (0.014, 31)):
        x += size * math.sin(waves * y + waves)
        y += size * math.sin(waves * x + 2 * waves)
    return -30 + 2.2 * x + 0.1 * y, 46 + 1.1 * y
