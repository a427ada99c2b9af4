"""What a splice needs of another year. It is frozen with each inventory that rests on it."""

from collections.abc import Mapping
from dataclasses import dataclass

from app.domain.inventory.options import Options
from app.domain.inventory.plan import Plan, snaps_of
from app.domain.inventory.reported import ReportedFigures
from app.domain.inventory.statistics import Statistic


@dataclass(frozen=True, slots=True, kw_only=True)
class Anchor:
    year: int
    reported: ReportedFigures
    options: Options
    secrets_g: Mapping[str, int] | None = None
    """By sector: how much of it gives an operator away. `None` where operators are not known."""
    plan: Plan | None = None
    statistics: tuple[Statistic, ...] | None = None
    """These two are the inventory's own, but while a recalculation swaps one cause at a time."""


def anchor_years(plan: Plan, year: int) -> list[int]:
    return sorted({at for x in plan.sectors_in(year) if x.splice for at in x.splice.years})


def anchored_keys(plan: Plan, year: int) -> set[str]:
    """The year's sectors that a splice rests on, and those that they deduct."""
    spliced = (each for each in plan.sectors if each.splice and year in each.splice.years)
    snaps = {snap for each in spliced for snap in snaps_of(each)}
    wanted = [each for each in plan.sectors_in(year) if not snaps.isdisjoint(snaps_of(each))]
    return {key for each in wanted for key in (each.key, *each.deduct)}


def anchor_of(plan: Plan, year: int, reported: ReportedFigures, options: Options) -> Anchor:
    keys = anchored_keys(plan, year)
    kept = ReportedFigures(
        sums=tuple(each for each in reported.sums if each.sector in keys),
        absent=tuple(each for each in reported.absent if each.sector in keys),
        excluded=reported.excluded,
    )
    return Anchor(year=year, reported=kept, options=options)
