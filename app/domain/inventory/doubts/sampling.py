"""Whether the sites that report can stand for those that do not."""

from collections.abc import Iterator

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.inquiry import Inquiry, doubt, rounded_mass
from app.domain.inventory.methods.calculation import tonnes
from app.domain.inventory.methods.site_reports import site_reports
from app.domain.inventory.plan import Method
from app.domain.inventory.results import SectorResult
from app.domain.inventory.thresholds import is_over
from app.domain.messages import Listing, Message, Percent, msg, plural


def thin_factors(inquiry: Inquiry) -> Iterator[Doubt]:
    for sector in inquiry.inventory.sectors:
        if sector.method not in (Method.REMAINING_SHARE, Method.SITE_FACTOR):
            continue
        estimated_t = (sector.emissions_t or 0) - (sector.site_emissions_t or 0)
        # A factor that is thin and near 0 estimates next to nothing, which is the very doubt.
        unreported_t = (sector.activity or 0) - _input_t(inquiry, sector, full_only=False)
        if sector.emissions_t is None or not inquiry.matters(unreported_t):
            continue
        if faults := _thinness(inquiry, sector):
            yield _thin(sector, estimated_t, faults)


def thin_shares(inquiry: Inquiry) -> Iterator[Doubt]:
    """Scaling up is a site factor too. A fraction that is typed as a percentage ends here."""
    for sector in inquiry.inventory.sectors:
        whole_t, sites_t = sector.emissions_t or 0, sector.site_emissions_t or 0
        if (
            sector.method == Method.SCALE_UP
            and 100 * sites_t * (1 + 1e-12) < whole_t * float(inquiry.thresholds.least_coverage_pct)
            and inquiry.matters(whole_t - sites_t)
        ):
            share = msg("{share} of the activity", share=Percent(100 * sites_t / whole_t))
            yield _thin(sector, whole_t - sites_t, [share])


def _thin(sector: SectorResult, estimated_t: float, faults: list[Message]) -> Doubt:
    message = msg(
        "The factor that estimates {amount} for the sites that do not report rests on "
        "too little: {faults}. Get more sites to file, or say why it holds.",
        amount=rounded_mass(estimated_t),
        faults=Listing(tuple(faults)),
    )
    figures = (estimated_t, sector.facilities)
    return doubt("thin-reduction-factor", sector, message, effect_t=estimated_t, figures=figures)


def _input_t(inquiry: Inquiry, sector: SectorResult, *, full_only: bool) -> float:
    """Of the sector's sites, carried ones included."""
    sums = inquiry.inputs.sums_of(sector.key)
    carried = site_reports(inquiry.inputs, sector.key).carried
    if full_only:
        return float(tonnes(sums.full_purchased_g + sum(x.full_purchased_g for x in carried)))
    return float(tonnes(sums.purchased_g + sum(x.purchased_g or 0 for x in carried)))


def _thinness(inquiry: Inquiry, sector: SectorResult) -> list[Message]:
    limits, sums = inquiry.thresholds, inquiry.inputs.sums_of(sector.key)
    full_only = sector.method == Method.REMAINING_SHARE
    if not (input_t := _input_t(inquiry, sector, full_only=full_only)):
        return []
    carried = site_reports(inquiry.inputs, sector.key).carried
    inputs_g = [(x.full_purchased_g if full_only else x.purchased_g) or 0 for x in carried]
    sites = sums.sites_with_input + sum(map(bool, inputs_g))
    largest_t = float(tonnes(max([sums.largest_purchased_g, *inputs_g])))
    activity_t, faults = sector.activity or 0, []
    if sites < limits.fewest_sites:
        faults.append(plural("{count} site", "{count} sites", sites))
    if 100 * input_t < activity_t * float(limits.least_coverage_pct):
        faults.append(msg("{share} of the activity", share=Percent(100 * input_t / activity_t)))
    if sites > 1 and is_over(largest_t, input_t, limits.largest_site_pct):
        share = Percent(100 * largest_t / input_t, 0)
        faults.append(msg("one site with {share} of their input", share=share))
    return faults


def failed_back_tests(inquiry: Inquiry) -> Iterator[Doubt]:
    limits = inquiry.thresholds
    for sector in inquiry.inventory.sectors:
        test, hidden = sector.back_test, inquiry.inputs.sums_of(sector.key).smallest_third
        if test is None or hidden is None or not hidden.purchased_g:
            continue
        miss_t = abs(test.estimated_t - test.reported_t)
        effect_t = (sector.remaining_input_t or 0) * miss_t / float(tonnes(hidden.purchased_g))
        if is_over(miss_t, test.reported_t, limits.back_test_error_pct) and is_over(
            effect_t, sector.emissions_t or 0, limits.back_test_effect_pct
        ):
            message = msg(
                "For the smallest third of the sites the method gives {estimated}, where they "
                "reported {reported}. The same error on the remainder would be {amount}.",
                estimated=rounded_mass(test.estimated_t),
                reported=rounded_mass(test.reported_t),
                amount=rounded_mass(effect_t),
            )
            figures = (test.estimated_t, test.reported_t, effect_t)
            yield doubt("back-test-off", sector, message, effect_t=effect_t, figures=figures)
