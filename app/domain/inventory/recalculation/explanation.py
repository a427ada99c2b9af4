"""Explain the difference between two inventories by swapping one cause at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.inventory.anchors import Anchor
from app.domain.inventory.plan import Plan
from app.domain.inventory.recalculation.lines import (
    Sectors,
    caveat,
    keyed_sectors,
    sector_lines,
    total_line,
)
from app.domain.inventory.recalculation.plans import (
    method_changes,
    parameters_in,
    stated_value_changes,
    with_stated_values,
)
from app.domain.inventory.recalculation.results import (
    Cause,
    CausePart,
    MethodChange,
    Recalculation,
    SiteChange,
    ValueChange,
    cause_label,
)
from app.domain.inventory.recalculation.sites import site_changes, with_sites
from app.domain.inventory.recalculation.values import factor_changes, merged_library, series_changes
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.inventory.snapshot import Snapshot, emissions_g
from app.domain.inventory.statistics import Statistic
from app.domain.messages import Message, msg

_RULES_DIFFER = msg(
    "A frozen inventory keeps the figures and verdicts of the rules that made it. The causes are "
    "worked out under today's rules, and what those do not reproduce is put down to corrected "
    "rules."
)
_NOT_SPLIT = msg(
    "Today's rules cannot compile one of the two inventories, so the difference cannot be split. "
    "All of it is shown under corrected rules, though other causes may have a part in it."
)


class _Split(NamedTuple):
    stages: list[tuple[Cause, Sectors]]
    """The sectors as they stand after each swap, under today's rules."""
    caveats: list[Message]
    sites: Mapping[Cause, list[SiteChange]] = {}
    values: Mapping[Cause, list[ValueChange]] = {}
    methods: Sequence[MethodChange] = ()


def explain_recalculation(
    before: Snapshot,
    after: Snapshot,
    *,
    before_result: Inventory | None = None,
    after_result: Inventory | None = None,
) -> Recalculation:
    """For two versions of one year, or for two years. Give a frozen side its stored result."""
    first, last = before_result or before.compile(), after_result or after.compile()
    before, after = (replace(side, places=None, evidence=None) for side in (before, after))
    split = _split(before, after, first, last)
    sectors = sector_lines(
        keyed_sectors(first), [*split.stages, (Cause.RULES, keyed_sectors(last))]
    )
    total = total_line(sectors, first.total, last.total, nfr=None, label=msg("National total"))
    parts = (
        CausePart(
            cause=cause,
            label=cause_label(cause, same_year=before.year == after.year),
            change_g=total.parts_g.get(cause, 0),
            sites=tuple(split.sites.get(cause, ())),
            values=tuple(split.values.get(cause, ())),
            methods=tuple(split.methods) if cause is Cause.METHOD else (),
        )
        for cause in Cause
    )
    moved = {cause for line in sectors for cause in line.parts_g}
    return Recalculation(
        before_year=before.year,
        after_year=after.year,
        parts=tuple(p for p in parts if p.cause in moved or p.sites or p.values or p.methods),
        total=total,
        categories=tuple(
            total_line(
                [line for line in sectors if line.nfr == category.nfr],
                first.category(category.nfr),
                category,
                nfr=category.nfr,
                label=category.label,
            )
            for category in last.categories
        ),
        sectors=tuple(sectors),
        caveats=(*filter(None, map(caveat, sectors)), *split.caveats),
    )


def _split(before: Snapshot, after: Snapshot, first: Inventory, last: Inventory) -> _Split:
    try:
        again = [side.compile(vet_plan=False) for side in (before, after)]
    except InputError:
        return _Split([], [_NOT_SPLIT])
    sites = site_changes(before, with_later_sites(before, after))
    methods = method_changes(before, after)
    changed = {change.sector for change in methods}
    start = keyed_sectors(again[0])
    stages, caveats = _stages(
        start,
        swaps(before, after, sites=sites, changed_methods=changed),
        changed,
        year_moves=before.year != after.year,
    )
    if [_shown(first), _shown(last)] != list(map(_shown, again)):
        caveats.append(_RULES_DIFFER)
    values = _value_changes(before, after, stages, changed)
    return _Split([(Cause.RULES, start), *stages.items()], caveats, sites, values, methods)


def _shown(inventory: Inventory) -> object:
    """All that a recalculation shows of it."""
    sectors = {each.key: (emissions_g(each), each.complete) for each in inventory.sectors}
    return sectors, [each.complete for each in inventory.categories]


def _stages(
    level: Sectors,
    states: Iterable[tuple[Cause, Snapshot]],
    changed_methods: set[str],
    *,
    year_moves: bool,
) -> tuple[dict[Cause, Sectors], list[Message]]:
    """The sectors as they stand after each swap."""
    stages, caveats = {}, []
    for cause, state in states:
        try:
            reached = keyed_sectors(state.compile(vet_plan=False))
        except InputError:
            reached = level
            caveats = [
                msg(
                    "The later statistics or factors do not fit the earlier plan, "
                    "so their effect is counted with the cause that follows them."
                )
            ]
        if cause in (Cause.STATISTICS, Cause.FACTORS):
            # Nobody keeps up the data of a method that is being dropped. Their lack is no cause.
            reached |= {
                name: sector
                for name, sector in level.items()
                if sector.key in changed_methods
                and len(reached.get(name, sector).missing) > len(sector.missing)
            }
        reached |= {
            name: sector
            for name, sector in level.items()
            if _waits(
                sector, cause, is_dropped=sector.key in changed_methods, year_moves=year_moves
            )
        }
        stages[cause] = level = reached
    return stages, caveats


def _waits(sector: SectorResult, cause: Cause, *, is_dropped: bool, year_moves: bool) -> bool:
    """Whether a spliced sector's move at this swap belongs to a later cause."""
    if cause is Cause.SPLICE:
        return is_dropped
    # The year changes with the factors, and alone moves a figure along its line.
    is_on_a_line = sector.splice is not None and not sector.splice.ratios
    return cause is Cause.FACTORS and year_moves and is_on_a_line


def _value_changes(
    before: Snapshot, after: Snapshot, stages: Mapping[Cause, Sectors], changed_methods: set[str]
) -> dict[Cause, list[ValueChange]]:
    def users(earlier: Cause, cause: Cause) -> list[SectorResult]:
        """The sectors on either side of a swap, without those that it passed over."""
        was, now = stages[earlier], stages[cause]
        swapped = [name for name in was.keys() & now.keys() if was[name] is not now[name]]
        return [level[name] for name in swapped for level in (was, now)]

    ids = [each.id for each in parameters_in(before.plan.sectors_in(before.year)) if each.id]
    return {
        Cause.STATISTICS: series_changes(
            before, after, users(Cause.MISSING_SITES, Cause.STATISTICS)
        ),
        Cause.FACTORS: [
            *factor_changes(before, after, users(Cause.STATISTICS, Cause.FACTORS), pinned=ids),
            *stated_value_changes(before, after, skip=changed_methods),
        ],
    }


def swaps(
    before: Snapshot,
    after: Snapshot,
    *,
    sites: Mapping[Cause, list[SiteChange]],
    changed_methods: set[str],
) -> Iterator[tuple[Cause, Snapshot]]:
    """The year itself chooses among the library's values, so it changes with the factors."""
    later = _redated(after, before.year)
    state = before
    for cause in (Cause.CORRECTED, Cause.NEW_SITES):
        state = with_sites(state, later, sites.get(cause, []))
        yield cause, state
    # Whatever else differs about the sites decides who is missing, and who is carried forward.
    state = with_later_sites(before, after)
    yield Cause.MISSING_SITES, state
    anchors = _pinned(before, after.statistics)
    state = replace(state, statistics=later.statistics, options=later.options, anchors=anchors)
    yield Cause.STATISTICS, state
    earlier_plan = _redated_plan(before, after.year)
    state = replace(
        after,
        plan=with_stated_values(earlier_plan, after, skip=changed_methods),
        library=merged_library(before.library, after.library),
        anchors=anchors,
    )
    yield Cause.FACTORS, state
    if anchors:
        yield Cause.SPLICE, replace(state, anchors=_pinned(after, after.statistics))
    yield Cause.METHOD, after


def with_later_sites(before: Snapshot, after: Snapshot) -> Snapshot:
    later = _redated(after, before.year)
    return replace(
        before,
        balances=later.balances,
        nil_returns=later.nil_returns,
        options=replace(later.options, fill=before.options.fill),
    )


def _pinned(side: Snapshot, statistics: tuple[Statistic, ...]) -> tuple[Anchor, ...]:
    """Anchor years stay where they are, while the year and its plan are moved to another."""
    return tuple(replace(each, plan=side.plan, statistics=statistics) for each in side.anchors)


def _redated(snapshot: Snapshot, year: int) -> Snapshot:
    """The same reports and statistics, as if they were those of another year."""
    shift = year - snapshot.year
    if not shift:
        return snapshot
    return replace(
        snapshot,
        year=year,
        balances=tuple(replace(row, year=row.year + shift) for row in snapshot.balances),
        nil_returns=tuple(replace(nil, year=nil.year + shift) for nil in snapshot.nil_returns),
        statistics=tuple(replace(row, year=row.year + shift) for row in snapshot.statistics),
        options=replace(
            snapshot.options,
            stops=tuple(replace(x, year=x.year and x.year + shift) for x in snapshot.options.stops),
        ),
    )


def _redated_plan(snapshot: Snapshot, year: int) -> Plan:
    shift = year - snapshot.year
    sectors = tuple(
        replace(
            sector,
            first_year=sector.first_year and sector.first_year + shift,
            last_year=sector.last_year and sector.last_year + shift,
        )
        for sector in snapshot.plan.sectors
    )
    return replace(snapshot.plan, sectors=sectors)
