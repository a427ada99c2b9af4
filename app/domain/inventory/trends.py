"""Several years side by side, with what stands out between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from app.domain.inventory.results import Inventory, Remark, SectorResult
from app.domain.inventory.thresholds import DEFAULT_DOUBT_THRESHOLDS, has_jumped
from app.domain.messages import Message, Number, Percent, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.units import grams_for_each


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorYear:
    year: int
    result: SectorResult
    remarks: tuple[Remark, ...]
    """What the comparison adds to the result's own warnings."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorSeries:
    key: str
    label: Message
    nfr: str
    years: tuple[SectorYear, ...]


def sector_series(inventories: Sequence[Inventory]) -> tuple[SectorSeries, ...]:
    by_key: dict[str, dict[int, SectorResult]] = {}
    for inventory in sorted(inventories, key=lambda inventory: inventory.year):
        for sector in inventory.sectors:
            by_key.setdefault(sector.key, {})[inventory.year] = sector
    series = [_series(key, results) for key, results in by_key.items()]
    return tuple(sorted(series, key=lambda each: (each.nfr, each.key)))


def _series(key: str, results: dict[int, SectorResult]) -> SectorSeries:
    remarks = {year: _against_guidebook(result) for year, result in results.items()}
    estimated = [year for year, result in results.items() if result.emissions_t is not None]
    for before, year in pairwise(estimated):
        remarks[year] += _changes(results[before], results[year], before, year)
    latest = results[max(results)]
    return SectorSeries(
        key=key,
        label=latest.label,
        nfr=latest.nfr,
        years=tuple(
            SectorYear(year=year, result=result, remarks=tuple(remarks[year]))
            for year, result in results.items()
        ),
    )


def _unit(result: SectorResult) -> str:
    return grams_for_each(result.activity_unit)


def _changes(old: SectorResult, new: SectorResult, before: int, year: int) -> list[Remark]:
    remarks = []
    if old.method != new.method and not (old.splice or new.splice):
        text = msg(
            "The method changed from {old} in {year} to {new}.",
            old=old.method or "",
            year=before,
            new=new.method or "",
        )
        remarks.append(Remark("method-changed", text))
    if jump := factor_jump(old, new, before, year, DEFAULT_DOUBT_THRESHOLDS.factor_jump_factor):
        remarks.append(Remark("factor-jump", jump))
    return remarks


def factor_jump(
    old: SectorResult, new: SectorResult, before: int, year: int, factor: Decimal
) -> Message | None:
    """An implied factor follows technology, which changes slowly."""
    was, now = old.implied_factor_g, new.implied_factor_g
    alike = (old.activity_unit, old.activity_material) == (new.activity_unit, new.activity_material)
    # A splice joins the emissions of two methods, and each keeps its own measure of activity.
    is_joined = old.method != new.method and bool(old.splice or new.splice)
    if was is None or now is None or not alike or is_joined:
        return None
    if not has_jumped(now, was, years=year - before, factor=factor):
        return None
    return msg(
        "The implied factor jumped from {was} {unit} in {year} to {now} {unit}.",
        was=Number(was, 0),
        now=Number(now, 0),
        unit=_unit(new),
        year=before,
    )


def _against_guidebook(result: SectorResult) -> list[Remark]:
    implied, bounds = result.implied_factor_g, result.guidebook_range
    # Rounded, as some published factors sit exactly on a bound.
    if implied is None or bounds is None or bounds.lower_g <= round(implied, 6) <= bounds.upper_g:
        return []
    if result.factor_reads_as_share:
        figures = [100 * x / GRAMS_PER_TONNE for x in (implied, bounds.lower_g, bounds.upper_g)]
        # Just beyond a bound, it must not read as on it.
        decimals = 1 if len({round(each, 1) for each in figures}) == len(figures) else 4
        share, lower, upper = (Percent(each, decimals) for each in figures)
        text = msg(
            "The implied factor of {implied} is outside the Guidebook's {lower} to {upper}.",
            implied=share,
            lower=lower,
            upper=upper,
        )
        return [Remark("outside-guidebook-interval", text)]
    text = msg(
        "The implied factor of {implied} {unit} is outside the Guidebook's {lower} to {upper}.",
        implied=Number(implied, 0),
        unit=_unit(result),
        lower=Number(bounds.lower_g, 0),
        upper=Number(bounds.upper_g, 0),
    )
    return [Remark("outside-guidebook-interval", text)]
