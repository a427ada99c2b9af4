"""Category and national totals. Whatever is missing beneath a total is named on it."""

import math
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import NamedTuple

from app.domain.inventory.account import CodeAccount, CodeState
from app.domain.inventory.left_out import (
    account_for_no_activity,
)
from app.domain.inventory.methods.calculation import MethodInputs
from app.domain.inventory.phrases import distinct
from app.domain.inventory.plan import PlanSector, snaps_of
from app.domain.inventory.results import CategoryResult, Notation, Remark, SectorResult, Total
from app.domain.inventory.uncertainty import Estimate, total_of
from app.domain.messages import Listing, Message, Percent, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.domain.reference.pollutants import NMVOC

# A category above this share of the solvent total deserves more than a Tier 1 estimate.
LARGE_CATEGORY_PCT = 10
_BY_NOTATION = {
    Notation.NOT_OCCURRING: CodeState.NOT_OCCURRING,
    Notation.NOT_APPLICABLE: CodeState.NOT_APPLICABLE,
    Notation.INCLUDED_ELSEWHERE: CodeState.INCLUDED,
}


class Compiled(NamedTuple):
    result: SectorResult
    emissions: Estimate | None


def add_up_sectors(
    sectors: Sequence[Compiled], inputs: MethodInputs
) -> tuple[tuple[CategoryResult, ...], Total]:
    national_t = math.fsum(sector.result.emissions_t or 0 for sector in sectors)
    categories = [_category(nfr, sectors, inputs, national_t) for nfr in nfr_categories()]
    missing = [_shortfall(x.nfr, x.label, x.notation) for x in categories if not x.complete]
    gaps = [gap for category in categories for gap in category.gaps]
    return tuple(categories), _total(sectors, missing, gaps)


def _category(
    nfr: str, sectors: Sequence[Compiled], inputs: MethodInputs, national_t: float
) -> CategoryResult:
    own = [sector for sector in sectors if sector.result.nfr == nfr]
    codes = code_accounts(nfr, inputs.plan.sectors_in(inputs.year))
    # A sector of another category may stand for some of its codes.
    hosts = {code.sector for code in codes}
    parts = [x.result for x in sectors if x.result.nfr == nfr or x.result.key in hosts]
    lacks, accepted = account_for_no_activity(inputs, parts)
    faults = _unplanned(codes, parts, inputs.year)
    faults += [Remark("left-out-uncovered", lack) for lack in lacks]
    gaps = [gap for part in parts for gap in part.gaps] + accepted
    missing = [_shortfall(x.key, x.label, x.notation) for x in parts if not x.complete]
    if not parts:
        missing.append(msg("The plan has no sector in {nfr}, and no site reported one.", nfr=nfr))
    total = _total(own, [*missing, *(fault.message for fault in faults)], gaps)
    if not own and total.complete:
        is_included = any(part.method for part in parts)
        total = replace(
            total, notation=Notation.INCLUDED_ELSEWHERE if is_included else parts[0].notation
        )
    return CategoryResult(
        **{each.name: getattr(total, each.name) for each in fields(total)},
        nfr=nfr,
        label=nfr_categories()[nfr],
        warnings=(*faults, *_tier_1(nfr, own, national_t)),
        codes=codes,
    )


def _total(
    sectors: Sequence[Compiled], missing: Sequence[Message], gaps: Sequence[Message]
) -> Total:
    amounts_t: dict[str, list[float]] = {}
    for sector in sectors:
        for pollutant, amount_t in sector.result.pollutants_t.items():
            amounts_t.setdefault(pollutant, []).append(amount_t)
    lacking = (name for sector in sectors for name in sector.result.missing_pollutants)
    total = Total(
        pollutants_t={pollutant: math.fsum(parts) for pollutant, parts in amounts_t.items()},
        missing=tuple(missing),
        missing_pollutants=tuple(dict.fromkeys(lacking)),
        gaps=distinct(gaps),
    )
    estimates = [sector.emissions for sector in sectors if sector.emissions is not None]
    if not estimates:
        return replace(total, notation=_notation(sectors, total.missing))
    emissions = total_of(estimates)
    return replace(
        total,
        emissions_t=float(emissions),
        pollutants_t=total.pollutants_t | {NMVOC: float(emissions)},
        interval=emissions.interval(),
    )


def _notation(sectors: Sequence[Compiled], missing: tuple[Message, ...]) -> Notation:
    """The key that claims least: a total is NO only when nothing beneath it occurs."""
    if missing:
        return Notation.NOT_ESTIMATED
    beneath = {sector.result.notation for sector in sectors}
    in_order = (Notation.NOT_ESTIMATED, Notation.INCLUDED_ELSEWHERE, Notation.NOT_APPLICABLE)
    return next((key for key in in_order if key in beneath), Notation.NOT_OCCURRING)


def _shortfall(code: str, label: Message, notation: Notation | None) -> Message:
    if notation is Notation.NOT_ESTIMATED:
        return msg("{code} ({name}) is not estimated.", code=code, name=label)
    return msg("{code} ({name}) is incomplete.", code=code, name=label)


def code_accounts(nfr: str, planned: Sequence[PlanSector]) -> tuple[CodeAccount, ...]:
    """`planned` holds the entries of the year. A split code goes by the one that takes its rest."""
    entries: dict[str, PlanSector] = {}
    # One with a method comes last, and so wins over an `IE` that points at it.
    for sector in sorted(planned, key=lambda sector: sector.method is not None):
        if not sector.ied_activities:
            entries |= dict.fromkeys(snaps_of(sector), sector)
    return tuple(
        CodeAccount(snap, _state(snap, entries[snap]), entries[snap].key)
        if snap in entries
        else CodeAccount(snap, CodeState.UNPLANNED)
        for snap, activity in snap_activities().items()
        if activity.nfr == nfr
    )


def _state(snap: str, sector: PlanSector) -> CodeState:
    if sector.method is not None:
        return CodeState.INCLUDED if snap in sector.includes else CodeState.ESTIMATED
    if sector.accepted_gap:
        return CodeState.ACCEPTED_GAP
    return _BY_NOTATION.get(sector.notation or Notation.NOT_ESTIMATED, CodeState.NOT_ESTIMATED)


def unnamed_snaps(nfr: str, planned: Sequence[PlanSector]) -> tuple[str, ...]:
    named = {snap for sector in planned for snap in snaps_of(sector)}
    return tuple(
        snap
        for snap, activity in snap_activities().items()
        if activity.nfr == nfr and snap not in named
    )


def _unplanned(
    codes: Sequence[CodeAccount], parts: Sequence[SectorResult], year: int
) -> list[Remark]:
    """The codes that no entry stands for, but for those that already show as a sector."""
    shown = {part.snap or part.nfr for part in parts if part.subsector is None}
    snaps = [x.snap for x in codes if x.state is CodeState.UNPLANNED and x.snap not in shown]
    if not snaps or not parts or parts[0].nfr in shown:
        return []
    split = {part.snap for part in parts}
    message = msg(
        "The plan has no method in {year} for {snaps}. "
        "Give each a method or a notation key, or accept the gap.",
        year=year,
        snaps=Listing(tuple(msg("the rest of {snap}", snap=x) if x in split else x for x in snaps)),
    )
    return [Remark("sectors-not-planned", message)]


def _tier_1(nfr: str, sectors: Sequence[Compiled], national_t: float) -> tuple[Remark, ...]:
    results = [sector.result for sector in sectors]
    category_t = math.fsum(result.emissions_t or 0 for result in results)
    tier_1_t = math.fsum(result.emissions_t or 0 for result in results if result.tier == 1)
    if 2 * tier_1_t <= category_t or 100 * category_t <= LARGE_CATEGORY_PCT * national_t:
        return ()
    message = msg(
        "{nfr} is {share} of the total, and rests mostly on Tier 1. "
        "A category this large should use Tier 2 or the sites' reports.",
        nfr=nfr,
        share=Percent(100 * category_t / national_t, 0),
    )
    return (Remark("large-category-on-tier-1", message),)
