"""`scale-up`: the sites' emissions, divided by the share of the sector that they make up."""

from dataclasses import replace

from app.domain.inventory.methods.calculation import Calculation, MethodOutcome
from app.domain.inventory.methods.facility_sum import facility_sum
from app.domain.inventory.working import StepRole
from app.domain.messages import msg


def scale_up(work: Calculation) -> MethodOutcome:
    reported = facility_sum(work)
    reading = work.statistic(work.sector.series)
    unknown = replace(reported, nmvoc=None, activity=None, site_emissions_t=None)
    if reading is None or reported.nmvoc is None:
        return unknown
    share = reading.as_share()
    if not share.value:
        work.lack(
            "share-is-zero",
            msg("{series} is 0, so the reports cannot be scaled up.", series=reading.series),
        )
        return unknown
    if reported.activity == 0 and share.value < 1:
        work.lack(
            "nothing-to-scale",
            msg(
                "The sites that report use no solvent, so they say nothing of the rest of the "
                "sector. Give it another method for this year, or mark it NO."
            ),
        )
        return unknown
    emissions = (reported.nmvoc / share).resting_on(reported.nmvoc.floor)
    work.step(
        msg("Share of the sector that reports"),
        share.scaled(100),
        StepRole.DETAIL,
        *reading.rests_on,
        unit="%",
    )
    work.step(
        msg("Emissions of the sites that do not report"), emissions - reported.nmvoc, StepRole.ADD
    )
    activity = None if reported.activity is None else reported.activity / share.value
    return replace(reported, nmvoc=emissions, activity=activity)
