"""A spliced figure is a known multiple of its anchor years', so it must keep their secrets."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from app.domain.inventory.anchors import Anchor, anchor_of
from app.domain.inventory.disclosure.exposure import band_of, exposure_of
from app.domain.inventory.methods.table import NEEDING_INPUT
from app.domain.inventory.placement import Placement
from app.domain.inventory.reported import AbsentSite, CountedBalance
from app.domain.inventory.results import Splicing
from app.domain.inventory.snapshot import Snapshot
from app.domain.quantities import GRAMS_PER_TONNE


def anchor_with_secrets(filed: Snapshot, operators: Mapping[str, str]) -> Anchor:
    """From the anchor year's balances. To be safe, no site counts as publicly listed."""
    plan, year, reported = filed.plan, filed.year, filed.reported()
    anchor, placement = anchor_of(plan, year, reported, filed.options), Placement(plan, year)
    emitted: dict[str, Counter[str]] = defaultdict(Counter)
    bought: dict[str, Counter[str]] = defaultdict(Counter)
    held: list[tuple[str, CountedBalance | AbsentSite]] = [
        (str(placement.sector_of(row)), row) for row in filed.balances if row.year == year
    ]
    held += [(x.sector, x) for x in reported.absent if filed.options.carries(x.facility_id)]
    for key, row in held:
        operator = operators.get(row.facility_id, "")
        emitted[key][operator] += row.emissions_g
        bought[key][operator] += row.purchased_g or 0
    secrets_g = {}
    for entry in plan.sectors_in(year):
        inputs = (entry.key, *entry.deduct) if entry.method in NEEDING_INPUT else ()
        sums = (emitted[entry.key], *(bought[key] for key in inputs))
        if grams := sum(each.total() for each in sums if exposure_of(each.values())):
            secrets_g[entry.key] = grams
    return replace(anchor, secrets_g=secrets_g)


def blurred(emissions_t: float, splicing: Splicing) -> tuple[float, float]:
    """The figure and its margin, with each confidential part at the middle of its band."""
    margin_t = 0.0
    for each in splicing.figures:
        if each.confidential_t:
            low, high = (
                x / GRAMS_PER_TONNE for x in band_of(round(each.confidential_t * GRAMS_PER_TONNE))
            )
            emissions_t += each.weight * ((low + high) / 2 - each.confidential_t)
            margin_t += each.weight * (high - low) / 2
    return emissions_t, margin_t
