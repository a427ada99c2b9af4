"""`remaining-share`: the sites' emissions, plus the national solvent that no site reports.

    activity  = national solvent − ΣI1 of the deducted sectors
    emissions = ΣE + (activity − ΣI1) × (1 − Rf),  with Rf = Σ(O6 + O8) / ΣI1

Source: EMEP/EEA Guidebook, additional guidance on 2D3, Figure 4.
"""

from dataclasses import replace
from fractions import Fraction

from app.domain.inventory.methods.calculation import Calculation, MethodOutcome, tonnes
from app.domain.inventory.methods.consumption import consumption
from app.domain.inventory.methods.site_factor import warn_reported_exceeds_national
from app.domain.inventory.methods.site_reports import (
    SiteReports,
    reported_emissions,
    shortlist_of_sites,
    site_reports,
)
from app.domain.inventory.methods.site_scatter import rate_after_collection
from app.domain.inventory.methods.statistic_lookup import SeriesReading
from app.domain.inventory.reported import SectorSums
from app.domain.inventory.results import BackTest, Notation
from app.domain.inventory.uncertainty import ONE, ZERO, Estimate
from app.domain.inventory.working import StepRole
from app.domain.messages import Listing, Mass, Message, Number, msg, plural
from app.domain.quantities import GRAMS_PER_TONNE


def remaining_share(work: Calculation) -> MethodOutcome:
    sums = work.sums
    reading = consumption(work, work.sector.series)
    if reading is None:
        if sums.balances:
            _add_reported(work, StepRole.DETAIL)
        rf = _collected_share(sums.collected_g, sums.full_purchased_g)
        return MethodOutcome(reduction_factor=rf)

    activity = reading.in_tonnes()
    work.step(msg("National solvent use"), activity, StepRole.START, *reading.rests_on)
    for key in work.sector.deduct:
        activity -= _deduction(work, key)
    if activity.value < 0:
        _lack_activity(work, reading, activity)
        if not sums.balances:
            work.withdraw_steps()
            return MethodOutcome()
    reported_input = Estimate(tonnes(sums.purchased_g))
    remaining_input = (activity - reported_input).not_negative()
    excess = reported_input - activity
    if excess.value > 0:
        warn_reported_exceeds_national(work, activity)
        work.step(msg("Reported input beyond the statistic"), excess, StepRole.ADD, work.sites())
        activity = reported_input
    work.step(msg("Activity"), activity, StepRole.SUBTOTAL)

    label = plural(
        "Input (I1) reported by {count} site",
        "Input (I1) reported by {count} sites",
        sums.facilities,
    )
    work.step(label, reported_input, StepRole.SUBTRACT, work.sites())
    work.step(msg("Remaining input"), remaining_input, StepRole.SUBTOTAL)
    known_factor = _reduction_factor(work, remaining_input.value)
    reduction_factor = known_factor or _no_reduction(work)
    remaining = remaining_input * (ONE - reduction_factor)
    work.step(
        msg("Collected or recovered from the remaining input"),
        remaining_input - remaining,
        StepRole.SUBTRACT,
    )
    work.step(msg("Remaining emissions"), remaining, StepRole.SUBTOTAL)
    reported = _add_reported(work, StepRole.ADD)
    return MethodOutcome(
        nmvoc=remaining + reported,
        tier=3 if known_factor else 2,
        upper_bound=known_factor is None,
        activity=activity.value,
        site_emissions_t=reported.value,
        reduction_factor=reduction_factor.value,
        remaining_input_t=remaining_input.value,
        remaining_emissions_t=remaining.value,
        excess_input_t=max(excess.value, Fraction(0)),
        back_test=_back_test(sums),
    )


def _lack_activity(work: Calculation, reading: SeriesReading, activity: Estimate) -> None:
    national_t = reading.in_tonnes().value
    message = msg(
        "{series} is {national}, which is less than the {deducted} that sites report in "
        "{sectors}. Check the statistic, its unit, and the largest of those reports.",
        series=reading.series,
        national=Mass(round(national_t * GRAMS_PER_TONNE), "t"),
        deducted=Mass(round((national_t - activity.value) * GRAMS_PER_TONNE), "t"),
        sectors=Listing(work.sector.deduct),
    )
    work.lack("statistic-below-deductions", message)


def _add_reported(work: Calculation, role: StepRole) -> Estimate:
    sums = work.sums
    emissions = reported_emissions(work, tonnes(sums.emissions_g)) if sums.balances else ZERO
    label = plural(
        "Emissions reported by {count} site", "Emissions reported by {count} sites", sums.facilities
    )
    work.step(label, emissions, role, work.sites())
    return emissions


def _deduction(work: Calculation, key: str) -> Estimate:
    reports = site_reports(work.inputs, key)
    planned = {sector.key: sector for sector in work.inputs.plan.sectors_in(work.inputs.year)}
    if key in planned and planned[key].notation is Notation.NOT_OCCURRING and not reports.exist:
        return ZERO
    for reason in _doubts(key, reports):
        work.lack("deduction-incomplete", reason)
    rests_on = [work.sites(key)]
    if reports.carried:
        rests_on += reports.carried_from
        work.warn(
            "carried-forward",
            msg("The input deducted for {sector} includes figures carried forward.", sector=key),
        )
    deducted = Estimate(tonnes(reports.purchased_g))
    if reports.exist:
        label = msg("Input (I1) reported in {sector}", sector=key)
        work.step(label, deducted, StepRole.SUBTRACT, *rests_on)
    return deducted


def _doubts(key: str, reports: SiteReports) -> list[Message]:
    doubts = []
    if reports.missing:
        doubts.append(
            msg(
                "The solvent of {sites}, missing from {sector}, is not deducted "
                "and may be counted twice.",
                sites=shortlist_of_sites(reports.missing),
                sector=key,
            )
        )
    elif not reports.exist and not reports.all_stopped:
        doubts.append(
            msg(
                "No site reported in {sector}, so its solvent is not deducted and may be counted "
                "twice. If the sector does not occur, mark it NO in the plan.",
                sector=key,
            )
        )
    if not reports.input_known:
        doubts.append(
            msg(
                "A record in {sector} has no I1, so its solvent is not deducted "
                "and is counted twice.",
                sector=key,
            )
        )
    return doubts


def _reduction_factor(work: Calculation, remaining_t: Fraction) -> Estimate | None:
    sums, key = work.sums, work.sector.key
    label = msg("Reduction factor Rf")
    if sums.full_purchased_g:
        rf = Fraction(sums.collected_g, sums.full_purchased_g)
        sites = work.sites()
        collected_t, purchased_t = tonnes(sums.collected_g), tonnes(sums.full_purchased_g)
        work.step(msg("O6 + O8 of the full balances"), collected_t, StepRole.DETAIL, sites)
        work.step(msg("I1 of the full balances"), purchased_t, StepRole.DETAIL, sites)
        if rf > 1:
            # Waived balances can ship more old waste than they bought.
            work.warn(
                "reduction-factor-above-one",
                msg(
                    "The sites' reduction factor is {factor}, and is taken as 1. "
                    "Check the balances whose outputs exceed their input.",
                    factor=Number(float(rf), 3),
                ),
            )
        factor = ONE - rate_after_collection(work, min(rf, Fraction(1)), remaining_t)
        work.step(label, factor, StepRole.DETAIL, sites, unit="")
        return factor
    if reading := work.statistic(work.sector.reduction_factor_series, needed=False):
        factor = reading.as_share()
        work.step(label, factor, StepRole.DETAIL, *reading.rests_on, unit="")
        bias = msg("what the sites of {sector} that do not report destroy", sector=key)
        return replace(factor, unstated=factor.unstated | {f"rf:{key}": bias})
    return None


def _no_reduction(work: Calculation) -> Estimate:
    work.lack(
        "no-reduction-factor",
        msg(
            "No full balance and no statistic gives a reduction factor, so all the remaining input "
            "counts as emitted, and the figure is only an upper bound. Get a full balance "
            "approved, or give the factor in the series that the plan names as "
            "reduction_factor_series."
        ),
    )
    work.step(msg("Reduction factor Rf"), ZERO, unit="")
    return Estimate.between(Fraction(0), 0, 1, source=f"rf:{work.sector.key}")


def _collected_share(collected_g: int, purchased_g: int) -> Fraction | None:
    return min(Fraction(collected_g, purchased_g), Fraction(1)) if purchased_g else None


def _back_test(sums: SectorSums) -> BackTest | None:
    hidden = sums.smallest_third
    if hidden is None or not hidden.sites:
        return None
    factor = _collected_share(
        sums.collected_g - hidden.collected_g, sums.full_purchased_g - hidden.purchased_g
    )
    if factor is None:
        return None
    return BackTest(
        sites=hidden.sites,
        reduction_factor=float(factor),
        estimated_t=float(tonnes(hidden.purchased_g) * (1 - factor)),
        reported_t=float(tonnes(hidden.emissions_g)),
    )
