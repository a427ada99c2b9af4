"""Where one method gives way to another, and what a splice would make of the years before."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from app.domain.errors import InputError
from app.domain.inventory.anchors import anchor_of
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.methods.table import RESTING_ON_SITES
from app.domain.inventory.phrases import distinct
from app.domain.inventory.plan import Method, Plan, PlanSector, Splice, snaps_of, way_of
from app.domain.inventory.planning.checks import require_no_worse
from app.domain.inventory.planning.splices import covering_entries, earlier_entry, with_splice
from app.domain.inventory.results import SectorResult
from app.domain.messages import Message, msg


@dataclass(frozen=True, slots=True)
class JoinLevel:
    """One year of a stretch of codes."""

    year: int
    sectors: tuple[SectorResult, ...]

    @property
    def emissions_t(self) -> float | None:
        amounts_t = [each.emissions_t for each in self.sectors if each.emissions_t is not None]
        return math.fsum(amounts_t) if amounts_t else None

    @property
    def complete(self) -> bool:
        return self.emissions_t is not None and all(each.complete for each in self.sectors)

    @property
    def is_spliced(self) -> bool:
        return any(each.splice for each in self.sectors)


@dataclass(frozen=True, slots=True, kw_only=True)
class Join:
    entry: PlanSector
    """The earlier one, which a splice would change."""
    year: int
    """The first of the later method."""
    levels: tuple[JoinLevel, ...]

    @property
    def before(self) -> JoinLevel:
        return [each for each in self.levels if each.year < self.year][-1]

    @property
    def after(self) -> JoinLevel:
        return next(each for each in self.levels if each.year == self.year)

    @property
    def is_beginning(self) -> bool:
        """No earlier year has a figure, so there is no step, though a splice could reach back."""
        return all(each.emissions_t is None for each in self.levels if each.year < self.year)

    @property
    def step_pct(self) -> float | None:
        was, now = self.before.emissions_t, self.after.emissions_t
        return 100 * (now / was - 1) if was and now is not None else None


@dataclass(frozen=True, slots=True)
class SplicePreview:
    splice: Splice
    plan: Plan
    join: Join
    changed: tuple[JoinLevel, ...]
    """The years that the splice gives."""
    drops_a_method: bool
    """The plan no longer has the earlier method for any year."""


def find_joins(plan: Plan, years: Mapping[int, Sequence[SectorResult]]) -> list[Join]:
    """`years` has each year's sectors. A sector whose sites begin to file has a join too."""
    return [
        Join(
            entry=entry,
            year=year,
            levels=tuple(_level(plan, entry, at, years[at]) for at in sorted(years)),
        )
        for before, year in pairwise(sorted(years))
        for entry in _ending(plan, before, year, years)
    ]


def preview(join: Join, splice: Splice, inputs: Mapping[int, InventoryInputs]) -> SplicePreview:
    """Raises `InputError` for a splice that the plan could not take."""
    key, now = join.entry.key, inputs[join.year]
    plan = with_splice(now.plan, key, join=join.year, splice=splice)
    require_no_worse(plan, now.library, than=now.plan)
    if unknown := [year for year in splice.years if year not in inputs]:
        raise InputError(msg("There are no figures for {year}. Choose another.", year=unknown[0]))
    anchors = tuple(anchor_of(plan, x, inputs[x].reported, inputs[x].options) for x in splice.years)
    changed = {
        year: JoinLevel(year, replace(each, plan=plan, anchors=anchors).sectors(only={key}))
        for year, each in inputs.items()
        if any(x.key == key and x.splice == splice for x in plan.sectors_in(year))
    }
    levels = tuple(changed.get(each.year, each) for each in join.levels)
    return SplicePreview(
        splice,
        plan,
        replace(join, levels=levels),
        tuple(changed.values()),
        drops_a_method=not _ways(now.plan) <= _ways(plan),
    )


def _ways(plan: Plan) -> set[str]:
    own = (each for each in plan.sectors if each.method not in (None, Method.SPLICED))
    return {way_of(replace(x, splice=None)) for each in own for x in (each, each.on_its_default)}


def lacks_of(levels: Sequence[JoinLevel]) -> list[Message]:
    return list(
        distinct(text for level in levels for each in level.sectors for text in each.missing)
    )


def _ending(
    plan: Plan, before: int, year: int, years: Mapping[int, Sequence[SectorResult]]
) -> Iterator[PlanSector]:
    old, new = ({each.key: each for each in years[at]} for at in (before, year))
    earlier, later = ({each.key: each for each in plan.sectors_in(at)} for at in (before, year))
    covered = {snap for each in earlier.values() for snap in snaps_of(each)}
    begun = [key for key, each in later.items() if covered.isdisjoint(snaps_of(each))]
    for key in (*earlier, *begun):
        was, now = old.get(key), new.get(key)
        if key in earlier and key in later and was and now:
            is_same = way_of(earlier[key]) == way_of(later[key]) and was.method == now.method
            of_sites = now.method in RESTING_ON_SITES
            is_first = not any(
                x.facilities for at in years if at < year for x in years[at] if x.key == key
            )
            if is_same and not (of_sites and now.facilities and is_first):
                continue
        entry = earlier_entry(plan, key, join=year)
        after = _level(plan, entry, year, years[year])
        if after.emissions_t is not None and not after.is_spliced:
            yield entry


def _level(plan: Plan, entry: PlanSector, year: int, results: Sequence[SectorResult]) -> JoinLevel:
    """The sectors that cover what the entry does. None of them where the year is cut otherwise."""
    keys = {entry.key}
    if not entry.holds_in(year):
        beside = [
            entry,
            *(x for x in plan.sectors_in(entry.last_year or year) if x.key != entry.key),
        ]
        try:
            keys = {x.key for x in covering_entries(entry, beside=beside, plan=plan, year=year)}
        except InputError:
            keys = set()
    return JoinLevel(year, tuple(each for each in results if each.key in keys))
