"""Run each sector of a plan, and account for the reports that the plan does not expect."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from app.domain.inventory.category_totals import Compiled
from app.domain.inventory.guidebook_range import guidebook_range
from app.domain.inventory.left_out import account_for_left_out
from app.domain.inventory.methods.calculation import (
    Calculation,
    MethodInputs,
    MethodOutcome,
    tonnes,
)
from app.domain.inventory.methods.consumption import is_readable
from app.domain.inventory.methods.facility_sum import facility_sum
from app.domain.inventory.methods.site_reports import (
    account_for_absences,
    facility_ids,
    site_reports,
)
from app.domain.inventory.methods.table import ADDING_SITES, METHODS, MethodEntry
from app.domain.inventory.plan import Method, PlanSector, prose, snaps_of
from app.domain.inventory.planning.inclusion import included_in
from app.domain.inventory.planning.whole_checks import plan_remarks
from app.domain.inventory.reported import AbsentSite, SectorSums, changed_sums
from app.domain.inventory.results import Notation, SectorResult
from app.domain.inventory.splicing.techniques import Spliced, run_spliced
from app.domain.inventory.thresholds import is_over
from app.domain.inventory.working import StepRole
from app.domain.messages import Listing, Message, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.domain.reference.pollutants import NMVOC


def compile_sectors(inputs: MethodInputs, *, only: Collection[str] | None = None) -> list[Compiled]:
    planned = inputs.plan.sectors_in(inputs.year)
    keys = {sector.key for sector in planned}
    reported = inputs.sums if only is None else [key for key in inputs.sums if key in only]
    unplanned = [_unplanned(key) for key in reported if key not in keys]
    others = {sector.key: sector for sector in (*_lapsed(inputs, planned), *unplanned)}
    order = list(nfr_categories())
    remarks = plan_remarks(inputs.plan, inputs.library, inputs.year)
    return [
        _compile(Calculation(inputs, sector, warnings=remarks.get(sector.key, [])))
        for sector in sorted(
            (*planned, *others.values()), key=lambda sector: (order.index(sector.nfr), sector.key)
        )
        if only is None or sector.key in only
    ]


def _unplanned(key: str) -> PlanSector:
    snap, _, subsector = key.partition("/")
    return PlanSector(snap=snap, nfr=snap_activities()[snap].nfr, subsector=subsector or None)


def _lapsed(inputs: MethodInputs, planned: tuple[PlanSector, ...]) -> list[PlanSector]:
    """Sectors that the plan has for other years, and that nothing stands for in this one."""
    whole = {snap for sector in planned if not sector.ied_activities for snap in snaps_of(sector)}
    keys = {sector.key for sector in planned}
    return [
        PlanSector(
            snap=sector.snap,
            nfr=sector.nfr,
            subsector=sector.subsector,
            label_text=sector.label_text,
        )
        for sector in inputs.plan.sectors
        if sector.key not in keys and whole.isdisjoint(snaps_of(sector))
    ]


def _compile(work: Calculation) -> Compiled:
    sector = work.sector
    if sector.splice is not None:
        return _spliced(work, run_spliced(work, sector.splice, compile_sectors))
    if sector.method is not None:
        run = _with_default_if_needed(work)
        method = METHODS[run.sector.method or sector.method]
        outcome = _run_with_carried_sites(run, method) if method.needs_input else method.run(run)
        work.report_missing_series()
        account_for_left_out(work, outcome)
        return _result(run, outcome)
    if sector.notation is Notation.INCLUDED_ELSEWHERE:
        _account_for_inclusion(work)
        return _result(work, MethodOutcome())
    reports = site_reports(work.inputs, sector.key)
    if reports.exist:
        return _partial(work)
    account_for_absences(work, reports)
    account_for_left_out(work, MethodOutcome())
    if sector.notation is None:
        message = msg("The plan has no method here for {year}.", year=work.inputs.year)
        work.lack("no-method", message)
    elif sector.notation is Notation.NOT_ESTIMATED and not sector.accepted_gap:
        default = msg("The plan leaves this sector not estimated.")
        work.lack("not-estimated", prose(sector.note_text) if sector.note_text else default)
    return _result(work, MethodOutcome())


def _with_default_if_needed(work: Calculation) -> Calculation:
    """The default serves the years that sites cannot bear. It shares the record of steps."""
    sector, year = work.sector, work.inputs.year
    if sector.default is None or sector.series is None:
        return work
    if not _has_full_balance(work):
        message = msg(
            "No site has an approved full balance here for {year}, so the default factor is used.",
            year=year,
        )
        work.warn("default-used", message)
    elif not is_readable(sector.series, work.inputs.series, year):
        message = msg(
            "Sites have filed here, but the default factor is still used. "
            "Give the statistic {series} for {year}, and their plans will replace it.",
            series=sector.series,
            year=year,
        )
        work.warn("sites-not-used", message)
    else:
        return work
    return replace(work, sector=sector.on_its_default)


def _has_full_balance(work: Calculation) -> bool:
    """A site that is missing counts, or its absence would pass for a return to the default."""
    reports = site_reports(work.inputs, work.sector.key)
    absent = (*reports.missing, *reports.carried)
    return bool(work.sums.full_purchased_g or any(site.full_purchased_g for site in absent))


def _spliced(work: Calculation, spliced: Spliced) -> Compiled:
    work.report_missing_series()
    account_for_left_out(work, spliced.outcome)
    result, emissions = _result(work, spliced.outcome)
    return Compiled(replace(result, splice=spliced.splicing, gaps=spliced.gaps), emissions)


def _account_for_inclusion(work: Calculation) -> None:
    plan, year = work.inputs.plan, work.inputs.year
    host = included_in(plan, work.sector, year)
    if host is None:
        message = msg(
            "The plan marks this sector IE, and no sector with a method includes it in {year}. "
            "Say where it is included.",
            year=year,
        )
        work.lack("included-nowhere", message)
    if work.sums.balances:
        message = msg(
            "The plan marks this sector IE, so its reports are not added. To count them with "
            "another sector, remove this entry and name its code in that sector's includes."
        )
        # A statistic may hold them. A sum of other sites cannot.
        summed = any(x.key == host and x.method in ADDING_SITES for x in plan.sectors_in(year))
        (work.lack if summed else work.warn)("reports-not-added", message)


def _partial(work: Calculation) -> Compiled:
    outcome = facility_sum(work)
    work.lack(
        "partial",
        msg("The plan has no estimate for this sector. The figure is only what sites reported."),
    )
    if work.sector.notation in (Notation.NOT_OCCURRING, Notation.NOT_APPLICABLE):
        work.warn(
            "notation-contradicted",
            msg(
                "The plan marks this sector {key}, yet sites report in it.",
                key=work.sector.notation.value,
            ),
        )
    result, emissions = _result(work, outcome)
    return Compiled(replace(result, method=Method.FACILITY_SUM.value, partial=True), emissions)


def _result(work: Calculation, outcome: MethodOutcome) -> Compiled:
    sector, sums, nmvoc = work.sector, work.sums, outcome.nmvoc
    pollutants, reports = outcome.other_pollutants, site_reports(work.inputs, sector.key)
    if nmvoc is not None:
        work.step(msg("NMVOC emissions"), nmvoc, StepRole.TOTAL)
        pollutants = {NMVOC: nmvoc} | pollutants
    unit = None if outcome.activity is None else outcome.activity_unit
    # A remainder is worked out from the reported part, so that part is 0 and not unknown.
    has_remainder = outcome.remaining_input_t is not None
    with_input = has_remainder or sums.balances > sums.balances_without_input
    with_emissions = has_remainder or sums.balances > 0
    result = SectorResult(
        key=sector.key,
        snap=sector.snap,
        subsector=sector.subsector,
        nfr=sector.nfr,
        label=sector.label,
        note=prose(sector.note_text) if sector.note_text else None,
        method=sector.method and sector.method.value,
        notation=_notation(work) if nmvoc is None else None,
        missing=tuple(work.missing),
        tier=outcome.tier_under(sector) if pollutants else None,
        emissions_t=None if nmvoc is None else float(nmvoc),
        pollutants_t={pollutant: float(amount) for pollutant, amount in pollutants.items()},
        interval=None if nmvoc is None else nmvoc.interval(),
        activity=_float(outcome.activity),
        activity_unit=unit.symbol if unit else None,
        activity_material=unit.material if unit else None,
        guidebook_range=guidebook_range(work.inputs.library, sector, unit) if unit else None,
        missing_series=tuple(work.missing_series),
        missing_pollutants=outcome.missing_pollutants,
        facilities=sums.facilities,
        reported_input_t=float(tonnes(sums.purchased_g)) if with_input else None,
        reported_emissions_t=float(tonnes(sums.emissions_g)) if with_emissions else None,
        site_emissions_t=_float(outcome.site_emissions_t),
        reduction_factor=_float(outcome.reduction_factor),
        remaining_input_t=_float(outcome.remaining_input_t),
        remaining_emissions_t=_float(outcome.remaining_emissions_t),
        excess_input_t=_float(outcome.excess_input_t),
        back_test=outcome.back_test,
        size_groups=sums.size_groups,
        missing_facilities=facility_ids(reports.missing),
        carried_facilities=facility_ids(reports.carried),
        absences=reports.absences,
        gaps=() if work.missing else _gaps(sector),
        steps=tuple(work.steps),
        warnings=tuple(work.warnings),
    )
    return Compiled(result, nmvoc)


def _gaps(sector: PlanSector) -> tuple[Message, ...]:
    if sector.accepted_gap is None:
        return ()
    codes = Listing((sector.key, *sector.includes))
    return (msg("{codes}, not estimated: {reason}", codes=codes, reason=sector.accepted_gap),)


def _notation(work: Calculation) -> Notation:
    if work.missing:
        return Notation.NOT_ESTIMATED
    # A method that lacks nothing and gives no NMVOC has factors for other pollutants alone.
    return work.sector.notation or Notation.NOT_APPLICABLE


def _float(value: Fraction | None) -> float | None:
    return None if value is None else float(value)


def _run_with_carried_sites(work: Calculation, method: MethodEntry) -> MethodOutcome:
    """Where a statistic covers absent sites, a carried one counts as if it had filed again."""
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
