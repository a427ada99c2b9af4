"""A sector's own reports, with its absent sites named, carried forward or stopped."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from app.domain.inventory.account import Absence, AbsenceState
from app.domain.inventory.methods.calculation import Calculation, MethodInputs, tonnes
from app.domain.inventory.options import Stop
from app.domain.inventory.phrases import shortlist
from app.domain.inventory.plan import Method
from app.domain.inventory.reported import AbsentSite
from app.domain.inventory.uncertainty import Estimate
from app.domain.inventory.working import Basis, BasisKind, StepRole
from app.domain.messages import Listing, Message, msg, plural

_MOST_NAMES = 20


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteReports:
    exist: bool
    all_stopped: bool
    """There are none, because the agency has marked each site of the sector as stopped."""
    purchased_g: int
    emissions_g: int
    input_known: bool
    """Every record, carried ones included, has its I1."""
    missing: tuple[AbsentSite, ...]
    carried: tuple[AbsentSite, ...]
    moved: tuple[AbsentSite, ...]
    absences: tuple[Absence, ...]
    """All that are missing, carried or stopped."""

    @property
    def carried_from(self) -> list[Basis]:
        return [
            Basis(kind=BasisKind.SITES, key=self.carried[0].sector, year=year)
            for year in sorted({site.last_year or 0 for site in self.carried})
        ]


def site_reports(inputs: MethodInputs, key: str) -> SiteReports:
    sums = inputs.sums_of(key)
    own = [site for site in inputs.absent if site.sector == key]
    stops = defaultdict(list)
    for stop in inputs.options.stops:
        stops[stop.facility_id].append(stop)
    absent = [
        (site, _absence(inputs, site, stops[site.facility_id]))
        for site in own
        if not site.files_elsewhere
    ]
    carried = tuple(site for site, each in absent if each.state is AbsenceState.CARRIED)
    states = {each.state for _, each in absent}
    return SiteReports(
        exist=bool(sums.balances or carried),
        all_stopped=not sums.balances and states == {AbsenceState.STOPPED},
        purchased_g=sums.purchased_g + sum(site.purchased_g or 0 for site in carried),
        emissions_g=sums.emissions_g + sum(site.emissions_g for site in carried),
        input_known=not sums.balances_without_input
        and all(site.purchased_g is not None for site in carried),
        missing=tuple(site for site, each in absent if each.state is AbsenceState.MISSING),
        carried=carried,
        moved=tuple(site for site in own if site.files_elsewhere),
        absences=tuple(each for _, each in absent),
    )


def _absence(inputs: MethodInputs, site: AbsentSite, stops: list[Stop]) -> Absence:
    stop = next((each for each in stops if each.covers(site)), None)
    state = AbsenceState.MISSING
    if stop:
        state = AbsenceState.STOPPED
    elif inputs.options.carries(site.facility_id):
        state = AbsenceState.CARRIED
    return Absence(
        facility_id=site.facility_id,
        snap=site.snap,
        last_year=site.last_year or inputs.year - 1,
        emissions_t=float(tonnes(site.emissions_g)),
        state=state,
        reason=stop.reason if stop else "",
    )


def add_site_emissions(work: Calculation, reports: SiteReports) -> Estimate | None:
    """Record the sum of the sector's sites, and what it lacks."""
    account_for_absences(work, reports)
    # Where sites are scaled up, their end says nothing of those that never reported.
    ended = reports.all_stopped and work.sector.method is Method.FACILITY_SUM
    if not reports.exist and not ended:
        message = msg("No site has an approved balance here for {year}.", year=work.inputs.year)
        if not reports.missing:
            message = msg(
                "{problem} If the activity does not occur, mark it NO in the plan.", problem=message
            )
        work.lack("no-reports", message)
        return None
    sums = work.sums
    label = plural(
        "Emissions reported by {count} site", "Emissions reported by {count} sites", sums.facilities
    )
    work.step(label, tonnes(sums.emissions_g), StepRole.START, work.sites())
    if reports.carried:
        label = plural(
            "Emissions carried forward for {count} missing site",
            "Emissions carried forward for {count} missing sites",
            len(facility_ids(reports.carried)),
        )
        carried_t = tonnes(reports.emissions_g - sums.emissions_g)
        work.step(label, carried_t, StepRole.ADD, *reports.carried_from)
    return reported_emissions(work, tonnes(reports.emissions_g))


def reported_emissions(work: Calculation, emissions_t: Fraction) -> Estimate:
    key, margin_pct = work.sector.key, work.sector.reported_uncertainty_pct
    reported = Estimate.within(
        emissions_t,
        None if margin_pct is None else Fraction(margin_pct),
        source=f"sites:{key}",
        label=msg("the emissions that sites report in {sector}", sector=key),
    )
    return reported.resting_on(emissions_t * (1 - Fraction(min(margin_pct or 0, 100)) / 100))


def facility_ids(sites: tuple[AbsentSite, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(site.facility_id for site in sites))


def shortlist_of_sites(sites: tuple[AbsentSite, ...]) -> Listing:
    """The largest first, so that a short list holds those that matter."""
    by_size = sorted(sites, key=lambda site: -site.emissions_g)
    return shortlist(facility_ids(tuple(by_size)), _MOST_NAMES)


def account_for_absences(work: Calculation, reports: SiteReports, *, covered: bool = False) -> None:
    """`covered` where a statistic stands for the missing sites well enough."""
    if reports.missing and covered:
        message = plural(
            "{count} site that last filed for {year} is absent: {sites}. "
            "The statistic covers it, and carrying it would barely move the sector.",
            "{count} sites that last filed for {year} are absent: {sites}. "
            "The statistic covers them, and carrying them would barely move the sector.",
            len(facility_ids(reports.missing)),
            year=_years(reports.missing),
            sites=shortlist_of_sites(reports.missing),
        )
        work.warn("sites-absent", message)
    elif reports.missing:
        work.lack("sites-missing", _missing(reports.missing))
    if reports.carried:
        message = msg(
            "The figures of {year} are carried forward for {sites}.",
            year=_years(reports.carried),
            sites=shortlist_of_sites(reports.carried),
        )
        work.warn("carried-forward", message)
    if reports.moved:
        message = plural(
            "{count} site reported this activity for {year} and now reports a new one: {sites}. "
            "Check that it did not choose the wrong activity.",
            "{count} sites reported this activity for {year} and now report a new one: {sites}. "
            "Check that they did not choose the wrong activity.",
            len(facility_ids(reports.moved)),
            year=_years(reports.moved),
            sites=shortlist_of_sites(reports.moved),
        )
        work.warn("sites-moved", message)


def _missing(sites: tuple[AbsentSite, ...]) -> Message:
    return plural(
        "{count} site that last filed this activity for {year} is missing: {sites}. Get its report "
        "or nil return approved, carry its last figures forward, or mark it as stopped.",
        "{count} sites that last filed this activity for {year} are missing: {sites}. Get their "
        "reports or nil returns approved, carry their last figures forward, "
        "or mark them as stopped.",
        len(facility_ids(sites)),
        year=_years(sites),
        sites=shortlist_of_sites(sites),
    )


def _years(sites: tuple[AbsentSite, ...]) -> Listing:
    return Listing(tuple(sorted({site.last_year or 0 for site in sites})), "or")
