"""Measurements, as the rows of a Markdown table."""

import statistics
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

Name = TypeVar("Name")

HEADER = (
    "| Work | Database | Ours | Baseline | Ratio | Target | Met |\n|---|---|--:|--:|--:|---|---|"
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    work: str
    database: str = ""
    ours: str
    baseline: str = ""
    ratio: float | None = None
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        ratio = "" if self.ratio is None else f"{self.ratio:.2f}×"
        met = {True: "yes", False: "**no**", None: ""}[self.met]
        cells = (self.work, self.database, self.ours, self.baseline, ratio, self.target, met)
        return f"| {' | '.join(cells)} |"


def compared(
    work: str, database: str, ours_s: float, baseline_s: float, *, at_most: float | None
) -> Result:
    ratio = ours_s / baseline_s
    return Result(
        work=work,
        database=database,
        ours=duration(ours_s),
        baseline=duration(baseline_s),
        ratio=ratio,
        target="" if at_most is None else f"at most {at_most:.3g}×",
        met=None if at_most is None else ratio <= at_most,
    )


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def medians_s(works: Mapping[Name, Callable[[], object]], *, rounds: int) -> dict[Name, float]:
    """They take turns, so that whatever else the machine does falls on all alike."""
    times_s: dict[Name, list[float]] = {name: [] for name in works}
    for _ in range(rounds):
        for name, work in works.items():
            started = time.perf_counter()
            work()
            times_s[name].append(time.perf_counter() - started)
    return {name: statistics.median(each) for name, each in times_s.items()}


def announce(step: str) -> None:
    print(f"{step}…", file=sys.stderr, flush=True)
