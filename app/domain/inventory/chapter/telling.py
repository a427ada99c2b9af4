"""From a frozen year to what its chapter may tell, under the rules of the public register."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from app.domain.inventory.chapter.inputs import used_inputs
from app.domain.inventory.chapter.told import (
    SiteEvidence,
    Told,
    ToldDoubt,
    ToldSector,
    ToldTotal,
    ToldUncertainty,
    ToldYear,
)
from app.domain.inventory.disclosure.exposure import FEWEST_OPERATORS
from app.domain.inventory.disclosure.public import (
    CONFIDENTIAL,
    Disclosure,
    PublicSector,
    PublicTotal,
)
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.plan import Technique
from app.domain.inventory.results import CategoryResult, Inventory, Notation, SectorResult, Total
from app.domain.inventory.snapshot import Snapshot
from app.domain.messages import Message, msg
from app.domain.reference.pollutants import NMVOC

# The interval of a figure that is rounded or hidden in part would else narrow its band.
_COARSE_PCT = 5
_NO_METHOD = msg("no method is applied")
_NO_FACTOR = msg("a factor is missing")
_NO_REPORTS = msg("no site has an approved balance")
_LEFT_OUT = msg("some reports could not be counted")
_CONFLICT = msg("the statistics conflict with each other or with the sites' reports")
_OTHER = msg("part of it is not accounted for")
_BY_CODE = {
    "no-method": _NO_METHOD,
    "not-estimated": _NO_METHOD,
    "sectors-not-planned": msg("some activities have no method"),
    "partial": msg("only what sites reported is counted"),
    "included-nowhere": msg("no sector that has a method includes it"),
    "statistic-missing": msg("a statistic is missing"),
    "factor-missing": _NO_FACTOR,
    "no-reports": _NO_REPORTS,
    "no-site-factor": _NO_REPORTS,
    "sites-missing": msg("reports are missing from sites that filed before"),
    "deduction-incomplete": msg("solvent used in another sector could not be deducted"),
    "no-reduction-factor": msg("no reduction factor is known, so the figure is an upper bound"),
    "left-out-uncovered": _LEFT_OUT,
    "left-out-exceeds-estimate": _LEFT_OUT,
    "reports-not-added": _LEFT_OUT,
    "reported-exceeds-estimate": _CONFLICT,
    "statistic-below-deductions": _CONFLICT,
    "anchor-incomplete": msg("a year that the splice rests on is incomplete"),
    "negative-consumption": _CONFLICT,
}


def told_year(inventory: Inventory, snapshot: Snapshot, disclosure: Disclosure) -> ToldYear:
    public, protected = disclosure.public, disclosure.protected
    sectors = [
        _sector(sector, shown, snapshot, protected)
        for sector, shown in zip(inventory.sectors, public.sectors, strict=True)
    ]
    return ToldYear(
        year=inventory.year,
        sectors={each.key: each for each in sectors},
        categories={
            category.nfr: _category(category, shown, inventory, protected)
            for category, shown in zip(inventory.categories, public.categories, strict=True)
        },
        total=_total(inventory.total, public.total, inventory.sectors, protected),
        doubts_looked_for=inventory.doubts is not None,
    )


def _told(shown: PublicTotal, sectors: Sequence[SectorResult]) -> Told:
    return Told(
        value=shown.emissions_t,
        key=shown.notation,
        margin=shown.margin_t or 0,
        complete=shown.complete,
        in_doubt=bool(shown.open_doubts),
        has_gap=bool(shown.accepted_gaps),
        filled=any(each.is_filled for each in sectors),
    )


def _sector(
    sector: SectorResult, shown: PublicSector, snapshot: Snapshot, protected: Collection[str]
) -> ToldSector:
    emissions = _told(shown, [sector])
    factors, statistics = used_inputs(sector, snapshot)
    entries = (x for x in snapshot.plan.sectors_in(snapshot.year) if x.key == sector.key)
    activity = factor = None
    if sector.activity is not None:
        key = CONFIDENTIAL if shown.activity_hidden else None
        margin = shown.activity_margin or 0
        activity = replace(emissions, value=shown.activity, key=key, margin=margin)
    if activity and sector.implied_factor_g is not None:
        factor = _implied(shown.factor_g, emissions, activity)
    return ToldSector(
        key=sector.key,
        nfr=sector.nfr,
        label=sector.label,
        note=sector.note,
        method=sector.method,
        tier=sector.tier,
        splice=_splice(sector),
        emissions=emissions,
        activity=activity,
        activity_unit=sector.activity_unit,
        activity_material=sector.activity_material,
        factor=factor,
        guidebook_range=sector.guidebook_range,
        uncertainty=_uncertainty(sector, emissions, [sector], protected),
        evidence=None if sector.key in protected else _evidence(sector, emissions),
        factors=factors,
        statistics=statistics,
        lacks=_lacks_of(sector),
        accepted_gap=next((each.accepted_gap for each in entries if sector.gaps), None),
        carries_sites=bool(sector.carried_facilities),
    )


def _splice(sector: SectorResult) -> Message | None:
    """That of an overlap has the ratio, from which an anchor year's figure follows."""
    splice = sector.splice
    if splice is None or not (splice.confidential_t and splice.technique == Technique.OVERLAP):
        return splice.description if splice else None
    return msg(
        "Spliced by overlap with the other method in {years}.", years=year_spans(splice.years)
    )


def _implied(factor_g: float | None, emissions: Told, activity: Told) -> Told:
    if factor_g is None:
        return replace(emissions, value=None, key=CONFIDENTIAL, margin=0)
    blur = sum(each.margin / each.value for each in (emissions, activity) if each.value)
    return replace(emissions, value=factor_g, margin=blur * factor_g)


def _evidence(sector: SectorResult, emissions: Told) -> SiteEvidence | None:
    if not sector.facilities or sector.site_emissions_t is None or not emissions.value:
        return None
    test = sector.back_test
    return SiteEvidence(
        sites=sector.facilities,
        # Of the figure as told, which the true one's share would sharpen.
        coverage_pct=None
        if sector.coverage_pct is None
        else min(100 * (sector.reported_emissions_t or 0) / emissions.value, 100),
        reduction_factor=sector.reduction_factor,
        back_test_pct=test.error_pct if test and test.sites >= FEWEST_OPERATORS else None,
    )


def _uncertainty(
    figure: SectorResult | Total,
    told: Told,
    sectors: Sequence[SectorResult],
    protected: Collection[str],
) -> ToldUncertainty | None:
    interval, amount_t = figure.interval, figure.emissions_t
    if interval is None or not amount_t or told.value is None:
        return None
    if interval.lower_t is None or interval.upper_t is None:
        return ToldUncertainty()
    below, above = (
        _reach_pct(100 * max(reach_t, 0) / amount_t, coarse=bool(told.margin))
        for reach_t in (amount_t - interval.lower_t, interval.upper_t - amount_t)
    )
    # No interval goes below what the sites reported, so one that stops there gives it away.
    reported_t = sum(each.reported_emissions_t or 0 for each in sectors)
    exposes = (
        below
        and math.isclose(interval.lower_t, reported_t)
        and (any(each.key in protected for each in sectors))
    )
    return ToldUncertainty(None if exposes else below, above, bool(interval.unstated))


def _reach_pct(percent: float, *, coarse: bool) -> int:
    percent = round(percent, 6)
    if coarse:
        return _COARSE_PCT * math.ceil(percent / _COARSE_PCT)
    return round(percent) or math.ceil(percent)


def _total(
    total: Total, shown: PublicTotal, sectors: Sequence[SectorResult], protected: Collection[str]
) -> ToldTotal:
    emissions = _told(shown, sectors)
    names = dict.fromkeys((*total.pollutants_t, *total.missing_pollutants))
    return ToldTotal(
        nfr="",
        label=msg("Solvent and product use"),
        emissions=emissions,
        uncertainty=_uncertainty(total, emissions, sectors, protected),
        pollutants_t={
            name: replace(
                emissions,
                value=total.pollutants_t.get(name),
                key=None if name in total.pollutants_t else Notation.NOT_ESTIMATED,
                margin=0,
                complete=total.complete_for(name),
            )
            for name in names
            if name != NMVOC
        },
    )


def _category(
    category: CategoryResult, shown: PublicTotal, inventory: Inventory, protected: Collection[str]
) -> ToldTotal:
    own = inventory.sectors_in(category.nfr)
    keys, of_sectors = {each.key for each in own}, [gap for each in own for gap in each.gaps]
    told = _total(category, shown, own, protected)
    return replace(
        told,
        nfr=category.nfr,
        label=category.label,
        codes=category.codes,
        lacks=_lacks_of(category),
        gaps=tuple(gap for gap in category.gaps if gap not in of_sectors),
        doubts=tuple(
            ToldDoubt(
                code=doubt.code,
                sector=next((x for x in (doubt.sector, *doubt.sectors) if x in keys), None),
                answered=doubt.answer is not None,
            )
            for doubt in inventory.doubts or ()
            if doubt.nfr == category.nfr or not keys.isdisjoint(doubt.sectors)
        ),
    )


def _lacks_of(figure: SectorResult | CategoryResult) -> tuple[Message, ...]:
    """In words that give nothing of a site. For a category, what it lacks besides its sectors."""
    codes = [each.code for each in figure.warnings if each.message in figure.missing]
    reasons = {(reason := _BY_CODE.get(code, _OTHER)).text: reason for code in codes}
    if not reasons and not figure.complete and isinstance(figure, SectorResult):
        return (_OTHER,)
    return tuple(reasons.values())
