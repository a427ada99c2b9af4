"""Declarations that count despite a warning, and those that do not count yet."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.evidence import UNIT_SLIP, FlaggedSite, SiteWarning
from app.domain.inventory.doubts.inquiry import Inquiry, doubt, net, rounded_mass
from app.domain.inventory.methods.calculation import tonnes
from app.domain.inventory.methods.table import ADDING_SITES, RESTING_ON_SITES
from app.domain.inventory.placement import Placement
from app.domain.inventory.reported import CountedBalance, changed_sums
from app.domain.inventory.results import SectorResult
from app.domain.inventory.summing import sums_of_rows
from app.domain.inventory.thresholds import has_jumped, is_over
from app.domain.messages import Message, msg


def sites_in_doubt(inquiry: Inquiry) -> Iterator[Doubt]:
    inputs = inquiry.inputs
    placement = Placement(inputs.plan, inputs.year)
    resting_on_sites = {
        each.key: each for each in inquiry.inventory.sectors if each.method in RESTING_ON_SITES
    }
    for site in inquiry.evidence.flagged:
        by_sector = defaultdict(list)
        for warning in site.warnings:
            by_sector[placement.place(**warning.kind._asdict())].append(warning)
        for key, warnings in by_sector.items():
            worst = max(warnings, key=lambda each: (each.code == UNIT_SLIP, each.impact_g))
            reported_g = inputs.sums_of(key).emissions_g
            if key in resting_on_sites and (
                worst.code == UNIT_SLIP
                or is_over(worst.impact_g, reported_g, inquiry.thresholds.site_pct)
            ):
                yield from _site_doubts(inquiry, placement, resting_on_sites[key], site, worst)


def _site_doubts(
    inquiry: Inquiry,
    placement: Placement,
    sector: SectorResult,
    site: FlaggedSite,
    warning: SiteWarning,
) -> Iterator[Doubt]:
    filed, earlier, expected = (
        [row for row in rows if placement.sector_of(row) == sector.key]
        for rows in (site.filed, site.earlier, warning.expected)
    )
    if not expected:
        # A revision signed under the first rules does not say what was expected.
        expected = earlier if earlier and warning.code != "outlier-size" else _less(filed, warning)
    sums = changed_sums(
        inquiry.inputs.sums, [sums_of_rows(sector.key, expected)], [sums_of_rows(sector.key, filed)]
    )
    moves = inquiry.moves(replace(inquiry.inputs, sums=sums), [sector.key])
    worth_t = max(float(tonnes(warning.impact_g)), abs(net(moves)))
    if is_over(worth_t, sector.emissions_t or 0, inquiry.thresholds.site_pct):
        found = doubt(
            "site-in-doubt",
            sector,
            _site_message(site, warning),
            effect_t=net(moves),
            figures=(warning.code, *sorted((x.purchased_g or 0, x.emissions_g) for x in filed)),
            subject=site.facility_id,
            also=moves,
        )
        yield replace(found, facility_id=site.facility_id, declaration_id=site.declaration_id)


def _less(filed: Sequence[CountedBalance], warning: SiteWarning) -> list[CountedBalance]:
    """With no history to go by: the same balances, smaller by the emissions in doubt."""
    whole_g = sum(row.emissions_g for row in filed) or 1
    kept_g = max(whole_g - warning.impact_g, 0)
    return [
        replace(
            row,
            purchased_g=row.purchased_g and row.purchased_g * kept_g // whole_g,
            collected_g=row.collected_g and row.collected_g * kept_g // whole_g,
            emissions_g=row.emissions_g * kept_g // whole_g,
        )
        for row in filed
    ]


def _site_message(site: FlaggedSite, warning: SiteWarning) -> Message:
    has_name = site.name and site.name != site.facility_id
    message = msg(
        "Site {site} counts despite a warning. {warning} {reason}",
        site=f"{site.facility_id} ({site.name})" if has_name else site.facility_id,
        warning=warning.message,
        reason=msg("The operator's reason: “{reason}”", reason=warning.reason)
        if warning.reason
        else msg("It came with no reason."),
    )
    if not site.approval:
        return message
    return msg("{doubt} The inspector's reason: “{reason}”", doubt=message, reason=site.approval)


def shrunken_moves(inquiry: Inquiry, *, asked: Collection[str | None]) -> Iterator[Doubt]:
    """Any new activity accounts for those that a site dropped, however small it is."""
    summed = {x.key: x for x in inquiry.inventory.sectors if x.method in ADDING_SITES}
    by_site = defaultdict(list)
    for site in inquiry.inputs.absent:
        if (
            site.successors_g is not None
            and site.sector in summed
            and site.facility_id not in asked
        ):
            by_site[site.facility_id].append(site)
    for facility_id, dropped in by_site.items():
        largest = max(dropped, key=lambda each: each.emissions_g)
        sector, since = summed[largest.sector], largest.last_year or 0
        was_t = float(tonnes(sum(each.emissions_g for each in dropped)))
        now_t, limits = float(tonnes(largest.successors_g or 0)), inquiry.thresholds
        if (
            has_jumped(now_t, was_t, years=inquiry.inputs.year - since, factor=limits.jump_factor)
            and is_over(was_t - now_t, sector.site_emissions_t or 0, limits.site_pct)
            and inquiry.matters(was_t - now_t)
        ):
            message = msg(
                "Site {site} no longer files activities that emitted {before} in {year}, and its "
                "new ones emit {now}. Ask it whether a balance is missing.",
                site=facility_id,
                before=rounded_mass(was_t),
                year=since,
                now=rounded_mass(now_t),
            )
            found = doubt(
                "site-in-doubt",
                sector,
                message,
                effect_t=(was_t - now_t) * sector.scaled_by,
                figures=(was_t, now_t),
                subject=facility_id,
                also={each.sector: 1 for each in dropped},
            )
            yield replace(found, facility_id=facility_id, since=since)


def outstanding_filings(inquiry: Inquiry) -> Iterator[Doubt]:
    inputs, pending = inquiry.inputs, inquiry.evidence.outstanding
    waiting, due = set(pending.absent_waiting), set(pending.absent_due)
    keys = {each.sector for each in (*pending.waiting, *pending.replaced)}
    keys |= {site.sector for site in inputs.absent if site.facility_id in waiting | due}
    if not keys:
        return
    tried = replace(
        inputs,
        sums=changed_sums(inputs.sums, pending.waiting, pending.replaced),
        absent=tuple(site for site in inputs.absent if site.facility_id not in waiting),
        options=replace(inputs.options, carried_sites=(*inputs.options.carried_sites, *due)),
    )
    moves = inquiry.moves(tried, keys)
    for sector in inquiry.inventory.sectors:
        now_t, move_t = sector.emissions_t or 0, moves.get(sector.key, 0)
        if is_over(abs(move_t), now_t, inquiry.thresholds.outstanding_pct):
            message = msg(
                "Declarations that are due or waiting would take the sector from {now} to about "
                "{then}. Have them filed and reviewed first.",
                now=rounded_mass(now_t),
                then=rounded_mass(now_t + move_t),
            )
            figures = (now_t, move_t)
            yield doubt("filings-outstanding", sector, message, effect_t=move_t, figures=figures)
