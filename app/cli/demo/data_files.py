"""The demo's invented parameters, and the curves that its plants and statistics follow."""

import csv
from collections.abc import Collection
from functools import cache
from math import prod
from pathlib import Path

_FOLDER = Path(__file__).parent / "data"


def read_text(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


def read_rows(name: str) -> list[dict[str, str]]:
    lines = read_text(name).splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def output_level(follows: Collection[str], years_ago: int) -> float:
    """Solvent used or goods made, as a multiple of what they would be had nothing happened."""
    return prod(_level(curve, years_ago) for curve in follows if curve != "oxidisers")


def treated_share(follows: Collection[str], years_ago: int) -> float:
    """Of the waste gas that a plant's oxidisers treat today."""
    return _level("oxidisers", years_ago) if "oxidisers" in follows else 1


def _level(curve: str, years_ago: int) -> float:
    levels = _curves()[curve]
    return levels.get(min(years_ago, max(levels)), 1)


@cache
def _curves() -> dict[str, dict[int, float]]:
    return {
        row["curve"]: {int(ago): float(level) for ago, level in row.items() if ago != "curve"}
        for row in read_rows("decade.csv")
    }
