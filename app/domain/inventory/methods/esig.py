"""`esig`: the solvent industry's sales × release share × corrections, for one NFR category.

Sources: EMEP/EEA Guidebook 2019, 2.D.3.a, Equation 3 and Table A1.1; additional guidance on 2D3,
section 6.
"""

from collections.abc import Sequence
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.esig_values import (
    EsigTrade,
    chemicals_series,
    country_sales_series,
    sales_series,
)
from app.domain.inventory.methods.calculation import Calculation, MethodInputs, MethodOutcome
from app.domain.inventory.methods.consumption import trade_series
from app.domain.inventory.methods.parameters import Share, bounded, share_of, stated_number
from app.domain.inventory.methods.statistic_lookup import SeriesReading
from app.domain.inventory.plan import EsigSettings, Method, Parameter, PlanSector
from app.domain.inventory.results import CategoryResult, CrossCheck
from app.domain.inventory.statistics import PERSONS, POPULATION, SOLVENT_TONNES, VOC_TONNES
from app.domain.inventory.uncertainty import ONE, Estimate, total_of
from app.domain.inventory.working import Basis, BasisKind, StepRole
from app.domain.messages import Message, msg
from app.domain.reference.esig import EsigSector


def nfr_share(settings: EsigSettings, use: EsigSector, nfr: str) -> Fraction:
    shares_pct = settings.nfr_shares_pct.get(use.id, use.nfr_shares_pct)
    return Fraction(shares_pct.get(nfr, 0)) / 100


def has_release(settings: EsigSettings, use: EsigSector) -> bool:
    return use.release_pct is not None or use.id in settings.releases


def esig(work: Calculation, *, widened: bool = True) -> MethodOutcome:
    """Unless `widened` by the two corrections, it is only of the solvents that ESIG covers."""
    settings, nfr = work.inputs.plan.esig, work.sector.nfr
    uses = [use for use in work.inputs.esig.uses if nfr_share(settings, use, nfr)]
    if not uses:
        work.lack("no-esig-sector", msg("No sector of ESIG belongs to {nfr}.", nfr=nfr))
    released = [part for use in uses if (part := _released(work, use)) is not None]
    corrections = _corrections(work, widened=widened)
    if not released or corrections is None:
        work.withdraw_steps()
        return MethodOutcome()
    emissions = total_of(released)
    work.step(msg("Released, before corrections"), emissions, StepRole.SUBTOTAL)
    for label, factor in corrections:
        work.step(label, factor.value, StepRole.DETAIL, *factor.rests_on, unit="")
        change = emissions * factor.value - emissions
        role = StepRole.ADD if change.value >= 0 else StepRole.SUBTRACT
        work.step(label, abs(change.value), role, *factor.rests_on)
        emissions *= factor.value
    return MethodOutcome(nmvoc=work.over_reports(emissions), tier=2)


def cross_checks(
    inputs: MethodInputs, categories: Sequence[CategoryResult]
) -> tuple[CrossCheck, ...]:
    """For each category that the plan estimates otherwise, and that has any sales this year."""
    by_esig = {s.nfr for s in inputs.plan.sectors_in(inputs.year) if s.method is Method.ESIG}
    # Narrowing our figure and widening ESIG's adjust for the same thing (guidance, section 6.5).
    out_of_scope = inputs.plan.esig.out_of_scope
    checks = []
    for category in categories:
        work = Calculation(inputs, PlanSector(nfr=category.nfr))
        theirs = None if category.nfr in by_esig else esig(work, widened=not out_of_scope).nmvoc
        if theirs is None:
            continue
        work.step(msg("ESIG's estimate"), theirs, StepRole.TOTAL)
        ours_t = category.emissions_t
        if ours_t is not None and out_of_scope is not None:
            share = share_of(work, out_of_scope)
            ours_t = None if share is None else float(Fraction(ours_t) * (1 - share.value.value))
        work.report_missing_series()
        checks.append(
            CrossCheck(
                nfr=category.nfr,
                inventory_t=ours_t,
                esig_t=float(theirs),
                missing=(*category.missing, *work.missing),
                steps=tuple(work.steps),
                warnings=tuple(work.warnings),
            )
        )
    return tuple(checks)


def _sales(work: Calculation, use: EsigSector) -> SeriesReading | None:
    return work.statistic(sales_series(use.id), needed=has_release(work.inputs.plan.esig, use))


def _is_emissions(reading: SeriesReading) -> bool:
    """ESIG also publishes emissions, which have had their release share applied."""
    return reading.unit.material == VOC_TONNES.material


def _released(work: Calculation, use: EsigSector) -> Estimate | None:
    reading = _sales(work, use)
    if reading is None:
        return None
    released, rests_on = _in_tonnes(reading), reading.rests_on
    if not _is_emissions(reading):
        label = msg("Sales: {name}", name=use.label)
        work.step(label, released, StepRole.DETAIL, *rests_on)
        release = _release(work, use) if released.value else Share(ONE)
        if release is None:
            return None
        label = msg("Released to air: {name}", name=use.label)
        work.step(label, release.value.scaled(100), StepRole.DETAIL, *release.rests_on, unit="%")
        released *= release.value
    share = nfr_share(work.inputs.plan.esig, use, work.sector.nfr)
    if share != 1:
        label = msg("Share that belongs to {nfr}: {name}", nfr=work.sector.nfr, name=use.label)
        work.step(label, 100 * share, unit="%")
    work.step(use.label, released.scaled(share), StepRole.ADD, *rests_on)
    return released.scaled(share)


def _in_tonnes(reading: SeriesReading) -> Estimate:
    return reading.converted(VOC_TONNES if _is_emissions(reading) else SOLVENT_TONNES)


def _release(work: Calculation, use: EsigSector) -> Share | None:
    if own := work.inputs.plan.esig.releases.get(use.id):
        return share_of(work, own)
    if use.release_pct is None:
        work.lack(
            "factor-missing",
            msg("No release share is published for “{use}”. State one in the plan.", use=use.id),
        )
        return None
    label = msg("the release share of {use}", use=use.id)
    # The share is a factor of Table 3.2, which has one for all coatings, and so one error.
    row = "coatings" if use.id.endswith("-coatings") else use.id
    source = f"rate:2D3a.solvent.{row}"
    percent = bounded(use.release_pct, use.lower_pct, use.upper_pct, source=source, label=label)
    return Share(percent.scaled(Fraction(1, 100)), (_published(use.id),))


def _published(name: str) -> Basis:
    return Basis(kind=BasisKind.ESIG, key=name)


def _corrections(work: Calculation, *, widened: bool) -> list[tuple[Message, Share]] | None:
    settings, defaults = work.inputs.plan.esig, work.inputs.esig.corrections
    found: list[tuple[Message, Share | None]] = []
    if settings.group_population is not None:
        share = _population_share(work, settings.group_population)
        found.append((msg("Split of the country group by population"), share))
    found += _trade_correction(work)
    for name, label, own, default in (
        (
            "non-solvent",
            msg("Correction for VOC that are not solvents"),
            settings.non_solvent,
            defaults.non_solvent,
        ),
        (
            "coverage",
            msg("Correction for solvents outside ESIG"),
            settings.coverage,
            defaults.coverage,
        ),
    ):
        if widened:
            found.append((label, _correction(work, name, own, default)))
    known = [(label, factor) for label, factor in found if factor is not None]
    return known if len(known) == len(found) else None


def _trade_correction(work: Calculation) -> list[tuple[Message, Share | None]]:
    settings, trade = work.inputs.plan.esig, work.inputs.plan.esig.trade
    if settings.importers_population is not None:
        stated = work.statistic(settings.exporters_surplus)
        surplus = exporters_surplus(work, trade) if trade else stated
        return [(msg("Correction for net imports"), _import_uplift(work, surplus))]
    if settings.exported_share is not None:
        exported = share_of(work, settings.exported_share)
    elif trade is None:
        return []
    elif trade.is_exporter:
        exported = exported_share(work, trade.country)
    else:
        return [(msg("No correction for trade, which is taken to be in balance"), Share(ONE))]
    kept = exported and Share(ONE - exported.value, exported.rests_on)
    return [(msg("Correction for net exports"), kept)]


def _correction(work: Calculation, name: str, own: Parameter | None, default: Fraction) -> Share:
    if own is not None:
        return stated_number(work, own)
    unstated = {"esig:corrections": msg("ESIG's correction factors")}
    return Share(Estimate(default, unstated=unstated), (_published(name),))


def _population_share(work: Calculation, of_series: str | None) -> Share | None:
    own, group = work.statistic(POPULATION), work.statistic(of_series)
    if own is None or group is None:
        return None
    people, everyone = own.converted(PERSONS), group.converted(PERSONS)
    if not 0 < people.value <= everyone.value:
        raise InputError(
            msg(
                "{series} must include the country's own population, which must be above 0.",
                series=group.series,
            )
        )
    return Share(people / everyone, own.rests_on + group.rests_on)


def _import_uplift(work: Calculation, surplus: SeriesReading | None) -> Share | None:
    """The country's part of the exporters' surplus, spread over its uses as its own sales are."""
    settings = work.inputs.plan.esig
    share = _population_share(work, settings.importers_population)
    found = {use.id: _sales(work, use) for use in work.inputs.esig.uses}
    lacking = not set(work.missing_series).isdisjoint(map(sales_series, found))
    if surplus is None or share is None or lacking:
        return None
    target = VOC_TONNES if _is_emissions(surplus) else SOLVENT_TONNES
    sales = total_of(reading.converted(target) for reading in found.values() if reading)
    if settings.group_population is not None:
        own_part = _population_share(work, settings.group_population)
        if own_part is None:
            return None
        sales *= own_part.value
    if not sales.value:
        work.lack("no-sales", msg("All of ESIG's sales are 0, so imports cannot be spread."))
        return None
    uplift = ONE + surplus.converted(target) * share.value / sales
    return Share(uplift, surplus.rests_on + share.rests_on)


def exported_share(work: Calculation, country: str) -> Share | None:
    """(exports − imports) / production, of chemicals, which are the proxy for solvent.

    Section 6.4 does not say what net exports are a share of. We take production, as the sales are
    of the solvent that goes into what is made.
    """
    production, imports, exports = map(work.statistic, trade_series(chemicals_series(country)))
    if production is None or imports is None or exports is None:
        return None
    net = exports.converted(production.unit) - imports.converted(production.unit)
    if not production.amount.value or not 0 <= net.value <= production.amount.value:
        work.lack(
            "not-an-exporter",
            msg(
                "The net exports of chemicals from {country} must be between 0 and its "
                "production. Check the three statistics, or the plan's list of exporters.",
                country=country,
            ),
        )
        return None
    for reading in (production, imports, exports):
        label = work.inputs.plan.series_label(reading.series)
        work.step(label, reading.amount, StepRole.DETAIL, *reading.rests_on, unit=str(reading.unit))
    share = (net / production.amount).not_above(1)
    label = msg("Net exports of chemicals, as a share of production: {country}", country=country)
    work.step(label, share.scaled(100), unit="%")
    return Share(share, production.rests_on + imports.rests_on + exports.rests_on)


def exporters_surplus(work: Calculation, trade: EsigTrade) -> SeriesReading | None:
    """What all the exporters send out: each one's sales times its share."""
    found = {
        country: (work.statistic(country_sales_series(country)), exported_share(work, country))
        for country in trade.exporters
    }
    known = {code: (sales, share) for code, (sales, share) in found.items() if sales and share}
    if len(known) < len(found):
        return None
    are_emissions = any(_is_emissions(sales) for sales, _ in known.values())
    unit, parts = VOC_TONNES if are_emissions else SOLVENT_TONNES, []
    for country, (sales, share) in known.items():
        parts.append(sales.converted(unit) * share.value)
        label = msg("Solvent sent abroad: {country}", country=country)
        work.step(label, parts[-1], StepRole.DETAIL, *sales.rests_on)
    work.step(msg("The exporters' surplus"), total_of(parts))
    return SeriesReading(
        series="exporters_surplus",
        amount=total_of(parts),
        unit_text=str(unit),
        rests_on=tuple(x for pair in known.values() for each in pair for x in each.rests_on),
    )
