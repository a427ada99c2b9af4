"""Look for every doubt, join each to its answer, and mark the figures that they bear on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts import breaks, plans, rates, sampling, sites, splices
from app.domain.inventory.doubts.esig import implausible_settings
from app.domain.inventory.doubts.inquiry import Inquiry
from app.domain.inventory.doubts.statistics import (
    contradicted_derivations,
    contradicted_statistics,
    implausible_statistics,
    own_factor_jumps,
    statistic_jumps,
)
from app.domain.inventory.left_out import left_out_of, without_activity
from app.domain.inventory.methods.calculation import tonnes
from app.domain.inventory.results import CategoryResult, Inventory, SectorResult
from app.domain.inventory.statistics import Statistic


def reviewed(inquiry: Inquiry, statistics: Sequence[Statistic]) -> Inventory:
    inventory = inquiry.inventory
    answers = {(each.key, each.figures): each for each in inquiry.evidence.answers}
    doubts = sorted(
        (
            replace(each, answer=answers.get((each.key, each.figures)))
            for each in _doubts(inquiry, statistics)
        ),
        key=lambda each: (-each.effect_t, each.key),
    )
    standing = [each for each in doubts if each.answer is None]
    sectors = tuple(
        replace(
            sector,
            open_doubts=sum(sector.key in each.sectors for each in standing),
            missing_t=None if sector.complete else _missing_t(inquiry, sector),
        )
        for sector in inventory.sectors
    )
    nfr_of = {sector.key: sector.nfr for sector in sectors}
    reach = [{each.nfr, *map(nfr_of.get, each.sectors)} for each in standing]
    return replace(
        inventory,
        sectors=sectors,
        categories=tuple(
            replace(
                category,
                open_doubts=sum(category.nfr in each for each in reach),
                missing_t=None if category.complete else _category_missing_t(inquiry, category),
            )
            for category in inventory.categories
        ),
        total=replace(inventory.total, open_doubts=len(standing)),
        doubts=tuple(doubts),
    )


def _doubts(inquiry: Inquiry, statistics: Sequence[Statistic]) -> Iterator[Doubt]:
    of_inputs = [
        *(
            x
            for x in statistic_jumps(inquiry, statistics)
            if not splices.is_asked_elsewhere(inquiry, x)
        ),
        *contradicted_statistics(inquiry, statistics),
        *own_factor_jumps(inquiry),
        *plans.implausible_factors(inquiry),
        *implausible_settings(inquiry),
    ]
    yield from of_inputs
    asked = {key for each in of_inputs for key in each.sectors}
    yield from contradicted_derivations(inquiry, asked=asked)
    yield from implausible_statistics(inquiry, asked=asked)
    yield from rates.implausible_shares(inquiry, asked=asked)
    yield from rates.emptied_sectors(inquiry, asked=asked)
    yield from rates.implausible_margins(inquiry, statistics)
    yield from rates.implausible_pollutants(inquiry)
    yield from plans.unanswered_concerns(inquiry)
    if before := inquiry.evidence.before:
        for search in (breaks.emissions_jumps, breaks.method_breaks, breaks.factor_jumps):
            yield from (replace(each, since=before.year) for each in search(inquiry, before))
    yield from splices.splice_doubts(inquiry, asked=asked)
    of_sites = [*sites.sites_in_doubt(inquiry)]
    yield from of_sites
    yield from sites.shrunken_moves(inquiry, asked={each.facility_id for each in of_sites})
    yield from sites.outstanding_filings(inquiry)
    yield from sampling.thin_factors(inquiry)
    yield from sampling.thin_shares(inquiry)
    yield from sampling.failed_back_tests(inquiry)


def _missing_t(inquiry: Inquiry, sector: SectorResult) -> float | None:
    """About how much is at stake, from the best sign that there is."""
    inputs, signs_t = inquiry.inputs, []
    for entry in inputs.plan.sectors_in(inputs.year):
        if entry.key == sector.key:
            signs_t.append(float(tonnes(sum(x.emissions_g for x in left_out_of(inputs, entry)))))
    if inputs.absent:
        carried = replace(inputs, options=replace(inputs.options, carry_all_sites=True))
        signs_t.append(abs(inquiry.moves(carried, [sector.key]).get(sector.key, 0)))
    if not any(signs_t) and (before := inquiry.evidence.before):
        earlier = (each.emissions_t or 0 for each in before.sectors if each.key == sector.key)
        signs_t += [max(amount_t - (sector.emissions_t or 0), 0) for amount_t in earlier]
    return sum(signs_t) or sector.remaining_emissions_t or None


def _category_missing_t(inquiry: Inquiry, category: CategoryResult) -> float | None:
    codes, amount_t = {each.code for each in category.warnings}, 0.0
    if "left-out-uncovered" in codes:
        amount_t += float(tonnes(sum(x.emissions_g for x in without_activity(inquiry.inputs))))
    if "sectors-not-planned" in codes and (before := inquiry.evidence.before):
        # What the sectors that are gone gave, less what their successors give.
        was, now = (
            {x.key: x.emissions_t or 0 for x in each.sectors_in(category.nfr)}
            for each in (before, inquiry.inventory)
        )
        lost_t = sum(was[key] for key in was if key not in now)
        amount_t += max(lost_t - sum(now[key] for key in now if key not in was), 0)
    return amount_t or None
