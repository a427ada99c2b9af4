"""Add up balances that are in memory, as the database does for those that it stores."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from operator import itemgetter

from app.domain.balance.balance import SiteBalance
from app.domain.balance.results import compute_results
from app.domain.errors import InputError
from app.domain.inventory.absences import absent_sites
from app.domain.inventory.methods.site_scatter import (
    Site,
    scatter_of,
    size_groups,
    spread_of,
)
from app.domain.inventory.methods.table import NEEDING_INPUT
from app.domain.inventory.placement import Placement
from app.domain.inventory.plan import Method, Plan
from app.domain.inventory.reported import (
    CountedBalance,
    ExcludedBalance,
    Exclusion,
    NilReturn,
    ReportedFigures,
    SectorSums,
    SmallestThird,
)
from app.domain.messages import msg


def counted_balance(site: SiteBalance) -> CountedBalance:
    results = compute_results(site.balance)
    if results.emissions_g is None:
        raise InputError(
            msg(
                "A balance of {facility} for {year} gives no emissions. Correct its errors first.",
                facility=site.facility_id,
                year=site.year,
            )
        )
    return CountedBalance(
        facility_id=site.facility_id,
        year=site.year,
        snap=site.balance.snap,
        ied_activity=site.balance.ied_activity,
        totals_only=site.balance.is_totals_only,
        purchased_g=results.purchased_g,
        collected_g=results.collected_g,
        emissions_g=results.emissions_g,
    )


def sum_reports(
    balances: Sequence[CountedBalance],
    *,
    plan: Plan,
    year: int,
    nil_returns: Iterable[NilReturn] = (),
    closed: Mapping[str, int] | None = None,
) -> ReportedFigures:
    """`balances` should hold the earlier years too, which tell the missing sites."""
    placement = Placement(plan, year)
    placed, excluded = _place(balances, placement, year)
    return ReportedFigures(
        sums=tuple(_sums(key, placed[key], placement.methods.get(key)) for key in sorted(placed)),
        absent=absent_sites(
            balances, placement=placement, year=year, nil_returns=nil_returns, closed=closed
        ),
        excluded=in_listing_order(excluded),
    )


def in_listing_order(excluded: Iterable[ExcludedBalance]) -> tuple[ExcludedBalance, ...]:
    return tuple(
        sorted(
            excluded, key=lambda row: (row.facility_id, row.snap or "", row.emissions_g, row.why)
        )
    )


def with_scatter(sums: SectorSums, method: Method | None, sites: Iterable[Site]) -> SectorSums:
    """For a method in `NEEDING_INPUT`. The sites of `remaining-share` hold full balances alone."""
    by_size = sorted(filter(itemgetter(0), sites))
    of_emissions = method is Method.SITE_FACTOR
    sums = replace(
        sums,
        scatter=scatter_of(by_size, of_emissions=of_emissions),
        spread=spread_of(by_size, of_emissions=of_emissions),
        sites_with_input=len(by_size),
        largest_purchased_g=by_size[-1][0] if by_size else 0,
    )
    if of_emissions:
        return sums
    return replace(sums, size_groups=size_groups(by_size), smallest_third=_smallest_third(by_size))


def _place(
    balances: Iterable[CountedBalance], placement: Placement, year: int
) -> tuple[dict[str, list[CountedBalance]], list[ExcludedBalance]]:
    placed, excluded = defaultdict(list), []
    for row in balances:
        if row.year != year:
            continue
        where = placement.sector_of(row)
        if isinstance(where, Exclusion):
            excluded.append(
                ExcludedBalance(
                    facility_id=row.facility_id,
                    snap=row.snap,
                    emissions_g=row.emissions_g,
                    why=where,
                )
            )
        else:
            placed[where].append(row)
    return placed, excluded


def sums_of_rows(key: str, rows: Sequence[CountedBalance]) -> SectorSums:
    full = [row for row in rows if not row.totals_only]
    return SectorSums(
        sector=key,
        balances=len(rows),
        facilities=len({row.facility_id for row in rows}),
        purchased_g=sum(row.purchased_g or 0 for row in rows),
        emissions_g=sum(row.emissions_g for row in rows),
        balances_without_input=sum(row.purchased_g is None for row in rows),
        full_purchased_g=sum(row.purchased_g or 0 for row in full),
        collected_g=sum(row.collected_g or 0 for row in full),
    )


def _sums(key: str, rows: list[CountedBalance], method: Method | None) -> SectorSums:
    sums = sums_of_rows(key, rows)
    if method not in NEEDING_INPUT:
        return sums
    full = [row for row in rows if not row.totals_only]
    return with_scatter(sums, method, _sites(full if method is Method.REMAINING_SHARE else rows))


def _by_facility(rows: Iterable[CountedBalance]) -> dict[str, list[CountedBalance]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.facility_id].append(row)
    return grouped


def _sites(rows: Iterable[CountedBalance]) -> list[Site]:
    return [
        (
            sum(row.purchased_g or 0 for row in own),
            facility_id,
            sum(row.collected_g or 0 for row in own),
            sum(row.emissions_g for row in own),
        )
        for facility_id, own in _by_facility(rows).items()
    ]


def _smallest_third(sites: list[Site]) -> SmallestThird:
    smallest = sites[: len(sites) // 3]
    return SmallestThird(
        sites=len(smallest),
        purchased_g=sum(purchased_g for purchased_g, _, _, _ in smallest),
        collected_g=sum(collected_g for _, _, collected_g, _ in smallest),
        emissions_g=sum(emissions_g for _, _, _, emissions_g in smallest),
    )
