"""`facility-sum`: every site of the sector reports, so its emissions are theirs."""

from app.domain.inventory.methods.calculation import Calculation, MethodOutcome, tonnes
from app.domain.inventory.methods.site_reports import add_site_emissions, site_reports
from app.domain.messages import msg


def facility_sum(work: Calculation) -> MethodOutcome:
    reports = site_reports(work.inputs, work.sector.key)
    emissions = add_site_emissions(work, reports)
    if not reports.input_known:
        work.warn(
            "input-unknown",
            msg("A record here has no I1, so the activity and the emission factor are unknown."),
        )
    return MethodOutcome(
        nmvoc=emissions,
        tier=3,
        activity=tonnes(reports.purchased_g) if reports.exist and reports.input_known else None,
        site_emissions_t=None if emissions is None else emissions.value,
    )
