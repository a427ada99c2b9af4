"""Absent sites in a sector whose statistic covers them, where small sites come and go."""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.inventory.methods.calculation import Calculation, MethodResult, tonnes
from app.domain.inventory.methods.site_reports import (
    account_for_absences,
    facility_ids,
    site_reports,
)
from app.domain.inventory.methods.table import MethodEntry
from app.domain.inventory.reported import AbsentSite, SectorSums, changed_sums
from app.domain.inventory.thresholds import is_over
from app.domain.inventory.working import StepRole
from app.domain.messages import msg


def run_with_carried_sites(work: Calculation, method: MethodEntry) -> MethodResult:
    """A carried site counts as if it had filed its last figures again."""
    reports = site_reports(work.inputs, work.sector.key)
    if reports.carried:
        sums = work.sums
        for label, grams in (
            (msg("Input (I1) carried forward"), reports.purchased_g - sums.purchased_g),
            (msg("Emissions carried forward"), reports.emissions_g - sums.emissions_g),
        ):
            work.step(label, tonnes(grams), StepRole.DETAIL, *reports.carried_from)
    # It shares the record of steps and reservations.
    outcome = method.run(_as_if_filed(work, reports.carried))
    covered = True
    if reports.missing and outcome.nmvoc is not None:
        trial = Calculation(work.inputs, work.sector)
        if_carried = method.run(_as_if_filed(trial, reports.carried + reports.missing)).nmvoc
        move_t = abs(float(if_carried or 0) - float(outcome.nmvoc))
        limit_pct = work.inputs.options.thresholds.absent_pct
        covered = not is_over(move_t, float(outcome.nmvoc), limit_pct)
    account_for_absences(work, reports, covered=covered and outcome.nmvoc is not None)
    return outcome


def _as_if_filed(work: Calculation, sites: Sequence[AbsentSite]) -> Calculation:
    if not sites:
        return work
    added = SectorSums(
        sector=work.sector.key,
        balances=len(sites),
        facilities=len(facility_ids(tuple(sites))),
        purchased_g=sum(site.purchased_g or 0 for site in sites),
        emissions_g=sum(site.emissions_g for site in sites),
        full_purchased_g=sum(site.full_purchased_g for site in sites),
        collected_g=sum(site.collected_g for site in sites),
    )
    return replace(work, inputs=replace(work.inputs, sums=changed_sums(work.inputs.sums, [added])))
