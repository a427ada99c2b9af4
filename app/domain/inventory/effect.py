"""How far the national total moves if a declaration counts as filed instead of as expected."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.reported import CountedBalance, ReportedFigures, SectorSums, changed_sums
from app.domain.inventory.sector_results import compile_sectors
from app.domain.inventory.summing import sum_reports
from app.domain.quantities import GRAMS_PER_TONNE


@dataclass(frozen=True, slots=True, kw_only=True)
class Effect:
    national_g: int
    """Below zero where the figures in doubt lower the total."""
    sectors_g: int
    """The emissions, as expected, of the sectors whose figures are in doubt."""


def effect_of(
    inputs: InventoryInputs,
    *,
    filed: Sequence[CountedBalance],
    expected: Sequence[CountedBalance],
    counted: Sequence[CountedBalance] = (),
) -> Effect | None:
    """`counted` are the site's balances that are in `inputs` already.

    The plan must be runnable. The effect is unknown where a sector in doubt has no estimate.
    """
    old, as_filed, as_expected = (
        sum_reports(rows, plan=inputs.plan, year=inputs.year).sums
        for rows in (counted, filed, expected)
    )
    in_doubt = {sums.sector for sums in set(as_filed) ^ set(as_expected)}
    moved = inputs.plan.with_deducting(in_doubt, inputs.year)
    sites = {row.facility_id for row in (*filed, *expected)}
    try:
        filed_t, expected_t = (
            _sectors_t(inputs, moved, sites=sites, added=new, removed=old)
            for new in (as_filed, as_expected)
        )
    except InputError:
        return None
    if any(filed_t.get(key) is None and expected_t.get(key) is None for key in in_doubt):
        return None
    moves_t = [(filed_t.get(key) or 0) - (expected_t.get(key) or 0) for key in moved]
    return Effect(
        national_g=round(math.fsum(moves_t) * GRAMS_PER_TONNE),
        sectors_g=round(sum(expected_t.get(key) or 0 for key in in_doubt) * GRAMS_PER_TONNE),
    )


def _sectors_t(
    inputs: InventoryInputs,
    keys: set[str],
    *,
    sites: set[str],
    added: Sequence[SectorSums],
    removed: Sequence[SectorSums],
) -> dict[str, float | None]:
    reported = inputs.reported
    sums = changed_sums({each.sector: each for each in reported.sums}, added, removed)
    present = {(site, each.sector) for site in sites for each in added}
    # Compiling looks over every pair of a plan's sectors, so it is given only those that it needs.
    needed = keys.union(*(each.deduct for each in inputs.plan.sectors if each.key in keys))
    sectors = tuple(each for each in inputs.plan.sectors if each.key in needed)
    others = ReportedFigures(
        sums=tuple(each for key, each in sums.items() if each.balances and key in needed),
        absent=tuple(x for x in reported.absent if (x.facility_id, x.sector) not in present),
        excluded=reported.excluded,
    )
    plan = replace(inputs.plan, sectors=sectors)
    tried = replace(inputs, plan=plan, reported=others, anchors=()).for_methods()
    return {each.result.key: each.result.emissions_t for each in compile_sectors(tried, only=keys)}
