"""How a year differs from the previous submission, as far as that may be told."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from app.domain.inventory.chapter.told import Told, ToldYear
from app.domain.inventory.disclosure.categories import held_emissions
from app.domain.inventory.disclosure.exposure import exposure_of
from app.domain.inventory.disclosure.public import CONFIDENTIAL
from app.domain.inventory.recalculation.explanation import explain_recalculation
from app.domain.inventory.recalculation.results import (
    Cause,
    MethodChange,
    Recalculation,
    RecalculationLine,
    shows_a_change,
)
from app.domain.inventory.results import Inventory
from app.domain.inventory.snapshot import Snapshot
from app.domain.messages import Message
from app.domain.quantities import GRAMS_PER_TONNE


class FrozenYear(NamedTuple):
    inventory: Inventory
    snapshot: Snapshot
    operators: Mapping[str, str]
    told: ToldYear


@dataclass(frozen=True, slots=True, kw_only=True)
class ToldRecalculation:
    """Of a category, or of all of them."""

    year: int
    before: Told
    after: Told
    change: Told
    parts_t: dict[Cause, float | None]
    """`None` where the amount is confidential. Rounded where `change` has a margin."""
    changes_coverage: bool = False
    values: tuple[tuple[Cause, Message], ...] = ()
    """The statistics and factors that were revised."""
    methods: tuple[MethodChange, ...] = ()
    pollutants: tuple[str, ...] = ()
    """Those other than NMVOC that changed."""


def may_differ(before: Inventory, after: Inventory) -> bool:
    """Where not, the earlier one's balances need not be read."""
    was, now = ([each.pollutants_t for each in side.categories] for side in (before, after))
    return was != now or shows_a_change(before, after)


def told_recalculations(before: FrozenYear, after: FrozenYear) -> dict[str, ToldRecalculation]:
    """By category, with "" for the total. One that did not change is left out."""
    explained = None
    if shows_a_change(before.inventory, after.inventory):
        explained = explain_recalculation(
            replace(before.snapshot, places=None),
            replace(after.snapshot, places=None),
            before_result=before.inventory,
            after_result=after.inventory,
        )
    # A sole cause tells no more than the two totals do.
    exposed = {
        nfr
        for nfr in (_exposed_arrivals(before, after) if explained else ())
        if explained and len({c for x in explained.sectors if x.nfr == nfr for c in x.parts_g}) > 1
    }
    found = {}
    for nfr in ("", *after.told.categories):
        told = _unmoved(nfr, before.told, after.told)
        if explained:
            told = _explained(told, nfr, explained, before.told, after.told, exposed)
        is_rejudged = told.before.complete != told.after.complete
        is_rekeyed = told.before.key != told.after.key
        if told.parts_t or told.pollutants or is_rejudged or is_rekeyed:
            found[nfr] = told
    return found


def _unmoved(nfr: str, before: ToldYear, after: ToldYear) -> ToldRecalculation:
    was, now = before.of(nfr), after.of(nfr)
    old, new = ({k: x.value for k, x in each.pollutants_t.items()} for each in (was, now))
    return ToldRecalculation(
        year=after.year,
        before=was.emissions,
        after=now.emissions,
        change=Told(
            value=0,
            complete=was.emissions.complete and now.emissions.complete,
            in_doubt=was.emissions.in_doubt or now.emissions.in_doubt,
        ),
        parts_t={},
        pollutants=tuple(
            name for name in old | new if not math.isclose(old.get(name) or 0, new.get(name) or 0)
        ),
    )


def _explained(
    told: ToldRecalculation,
    nfr: str,
    explained: Recalculation,
    before: ToldYear,
    after: ToldYear,
    exposed: Collection[str],
) -> ToldRecalculation:
    moved = [each for each in explained.sectors if each.parts_g and nfr in ("", each.nfr)]
    parts_g = {x: sum(line.parts_g.get(x, 0) for line in moved) for x in Cause}
    causes = [x for x in Cause if any(x in line.parts_g for line in moved)]
    step_t = _step_t(moved, before, after)
    keys = {line.code for line in moved}
    used = {
        each.id
        for year in (before, after)
        for key in keys & year.sectors.keys()
        for each in (*year.sectors[key].factors, *year.sectors[key].statistics)
    }
    change_t: float | None = sum(parts_g.values()) / GRAMS_PER_TONNE
    parts_t: dict[Cause, float | None] = {x: parts_g[x] / GRAMS_PER_TONNE for x in causes}
    was, now = told.before, told.after
    if step_t != 0:
        # A protected figure moved, so the difference is that of the totals as they are told.
        is_hidden = CONFIDENTIAL in (was.key, now.key)
        change_t = None if is_hidden else (now.value or 0) - (was.value or 0)
        parts_t = {
            x: step_t and step_t * round(parts_g[x] / GRAMS_PER_TONNE / step_t) for x in causes
        }
    if len(causes) == 1:
        parts_t = {causes[0]: change_t}
    elif any(line.nfr in exposed for line in moved):
        parts_t = dict.fromkeys(causes)
    return replace(
        told,
        change=replace(
            told.change,
            value=change_t,
            key=CONFIDENTIAL if change_t is None else None,
            margin=0 if step_t == 0 else was.margin + now.margin,
        ),
        parts_t=parts_t,
        changes_coverage=any(line.coverage_g for line in moved),
        values=tuple(
            (part.cause, value.label)
            for part in explained.parts
            for value in part.values
            if part.cause in causes and (value.key in keys or any(value.key in x for x in used))
        ),
        methods=tuple(x for part in explained.parts for x in part.methods if x.sector in keys),
    )


def _step_t(moved: Sequence[RecalculationLine], before: ToldYear, after: ToldYear) -> float | None:
    """A power of ten no finer than the bands of the figures that moved. None if one is hidden."""
    figures = [
        year.sectors[line.code].emissions
        for line in moved
        for year in (before, after)
        if line.code in year.sectors
    ]
    if any(each.key == CONFIDENTIAL for each in figures):
        return None
    blur_t = 2 * sum(each.margin for each in figures)
    return 10.0 ** math.ceil(math.log10(blur_t)) if blur_t else 0


def _exposed_arrivals(before: FrozenYear, after: FrozenYear) -> set[str]:
    """The categories where so few sites came, or went, that their part would be their figure."""
    was, now = (held_emissions(each.inventory, each.snapshot, {}) for each in (before, after))
    exposed = set()
    for side, own, other in ((before, was, now), (after, now, was)):
        alone: dict[str, Counter[str | None]] = {}
        for key, held in own.items():
            for facility_id in held.keys() - other.get(key, {}).keys():
                operators = alone.setdefault(side.told.sectors[key].nfr, Counter())
                operators[side.operators.get(facility_id)] += held[facility_id]
        exposed |= {nfr for nfr, operators in alone.items() if exposure_of(operators.values())}
    return exposed
