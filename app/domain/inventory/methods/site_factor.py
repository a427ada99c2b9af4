"""`site-factor`: the national activity, at the rate at which the reporting sites emit."""

from fractions import Fraction

from app.domain.inventory.methods.calculation import Calculation, MethodOutcome, tonnes
from app.domain.inventory.methods.consumption import consumption
from app.domain.inventory.methods.site_scatter import rate_of_the_sites
from app.domain.inventory.uncertainty import Estimate
from app.domain.inventory.working import StepRole
from app.domain.messages import Mass, msg
from app.domain.quantities import GRAMS_PER_TONNE


def site_factor(work: Calculation) -> MethodOutcome:
    sums = work.sums
    reading = consumption(work, work.sector.series)
    if not sums.purchased_g:
        work.lack(
            "no-site-factor",
            msg(
                "No site has an approved balance with an input here for {year}, "
                "so there is no emission factor.",
                year=work.inputs.year,
            ),
        )
    if reading is None:
        return MethodOutcome()
    activity = reading.in_tonnes()
    work.step(msg("National solvent use"), activity, StepRole.START, *reading.rests_on)
    if not sums.purchased_g:
        return MethodOutcome(activity=activity.value)

    reported_input_t, sites = tonnes(sums.purchased_g), work.sites()
    remaining_input = (activity - Estimate(reported_input_t)).not_negative()
    if excess_t := max(reported_input_t - activity.value, Fraction(0)):
        warn_reported_exceeds_national(work, activity)
        work.step(msg("Reported input beyond the statistic"), excess_t, StepRole.ADD, sites)
        activity = Estimate(reported_input_t)
    rate, reported_t = Fraction(sums.emissions_g, sums.purchased_g), tonnes(sums.emissions_g)
    factor = rate_of_the_sites(work, rate, remaining_input.value)
    # Only the part that no site reports is estimated.
    emissions = Estimate(reported_t, floor=reported_t) + remaining_input * factor
    work.step(msg("Input (I1) of the reporting sites"), reported_input_t, StepRole.DETAIL, sites)
    work.step(msg("Emissions of the reporting sites"), reported_t, StepRole.DETAIL, sites)
    work.step(
        msg("Emission factor of the reporting sites"),
        factor.scaled(GRAMS_PER_TONNE),
        StepRole.DETAIL,
        sites,
        unit="g/t",
    )
    work.step(msg("Solvent that is not emitted"), activity - emissions, StepRole.SUBTRACT)
    return MethodOutcome(
        nmvoc=emissions,
        tier=3,
        activity=activity.value,
        site_emissions_t=reported_t,
        excess_input_t=excess_t,
    )


def warn_reported_exceeds_national(work: Calculation, activity: Estimate) -> None:
    work.warn(
        "reported-exceeds-national",
        msg(
            "Sites report an input of {reported}, where the national statistic leaves {activity}. "
            "Their input is taken as the activity. Check the statistic and the largest reports.",
            reported=Mass(work.sums.purchased_g, "t"),
            activity=Mass(round(activity.value * GRAMS_PER_TONNE), "t"),
        ),
    )
