"""The statistics that a plan asks for, for whoever has to enter them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from app.domain.inventory.esig_values import sales_series
from app.domain.inventory.methods.consumption import derived, trade_series
from app.domain.inventory.methods.esig import has_release, nfr_share
from app.domain.inventory.methods.parameters import activity_label
from app.domain.inventory.methods.table import READING_A_SHARE
from app.domain.inventory.plan import Activity, Method, Parameter, Plan, PlanSector
from app.domain.inventory.planning.parameter_checks import activity_unit
from app.domain.inventory.statistics import (
    FIXED_SERIES,
    PERSONS,
    POPULATION,
    SOLVENT_TONNES,
    Statistic,
)
from app.domain.messages import Message
from app.domain.reference.esig import esig_sectors
from app.domain.reference.library import FactorLibrary
from app.domain.reference.units import parse_unit


@dataclass(frozen=True, slots=True)
class NeededSeries:
    series: str
    label: Message
    unit: str
    """One that fits, to suggest. Empty where the plan cannot tell."""
    sectors: tuple[str, ...] = ()
    required: bool = True
    may_be_traded: bool = False
    """Its `_production`, `_imports` and `_exports` series can stand in for it."""
    where: Message | None = None
    """Where a country finds it."""
    derived_from: tuple["NeededSeries", ...] = ()
    """These together can stand in for it too."""

    def is_met(self, has: Callable[[str], object]) -> bool:
        """Whether it is given, or can be worked out from what is."""
        is_traded = self.may_be_traded and all(map(has, trade_series(self.series)))
        is_derived = bool(self.derived_from) and all(x.is_met(has) for x in self.derived_from)
        return is_traded or is_derived or bool(has(self.series))


def needed_series(
    plan: Plan, library: FactorLibrary, *, year: int | None = None
) -> tuple[NeededSeries, ...]:
    """In the plan's order, for one year or for all. The plan must have no errors."""
    sectors = plan.sectors if year is None else sectors_read_in(plan, year)
    needs = [
        replace(need, sectors=(sector.key,))
        for sector in sectors
        for need in _of_sector(plan, sector, library)
    ]
    if plan.esig.cross_check:
        needs += [replace(need, required=False) for need in _of_esig(plan, None)]
    merged: dict[str, NeededSeries] = {}
    for need in needs:
        first = merged.get(need.series, need)
        merged[need.series] = replace(
            first,
            sectors=tuple(dict.fromkeys(first.sectors + need.sectors)),
            required=first.required or need.required,
        )
    # What only stands in for another series comes last.
    spare = {source.series for need in needs for source in need.derived_from}
    return tuple(sorted(merged.values(), key=lambda x: x.series in spare and not x.required))


def sectors_read_in(plan: Plan, year: int) -> list[PlanSector]:
    """The year's entries, and those whose splice measures them in it."""
    return [x for x in plan.sectors if x.holds_in(year) or (x.splice and year in x.splice.years)]


def unread_series(plan: Plan, library: FactorLibrary, statistics: Iterable[Statistic]) -> list[str]:
    """Series that nothing would read, which are likely to be misspelt."""
    needs = [*needed_series(plan, library), *_of_esig(plan, None)]
    read = {*FIXED_SERIES, *(need.series for need in needs)}
    read.update(name for need in needs if need.may_be_traded for name in trade_series(need.series))
    return sorted({statistic.series for statistic in statistics} - read)


def _need(plan: Plan, series: str, unit: object) -> NeededSeries:
    fixed = FIXED_SERIES.get(series)
    label, where = plan.series_label(series), plan.series_source(series)
    return NeededSeries(series, label, str(fixed.unit if fixed else unit), where=where)


def _of_sector(plan: Plan, sector: PlanSector, library: FactorLibrary) -> Iterator[NeededSeries]:
    if sector.default is not None:
        yield from _of_activity(plan, sector.default, library)
    if sector.series is not None:
        is_share = sector.method in READING_A_SHARE
        need = _need(plan, sector.series, "%" if is_share else SOLVENT_TONNES)
        yield replace(need, required=sector.default is None, may_be_traded=not is_share)
    if sector.splice and sector.splice.series:
        yield replace(_need(plan, sector.splice.series, ""), may_be_traded=True)
    if sector.reduction_factor_series is not None:
        yield replace(_need(plan, sector.reduction_factor_series, "fraction"), required=False)
    for activity in sector.activities:
        own, *rates = _of_activity(plan, activity, library)
        others = _of_activity(plan, derived(activity), library) if activity.otherwise else ()
        sources = tuple(need for need in others if need not in rates)
        yield from (replace(own, derived_from=sources), *rates)
        spare = activity.stand_in.conversions if activity.stand_in else ()
        for need in (*sources, *_of_parameters(plan, spare, "")):
            yield replace(need, required=False)
    for series in sector.months.monthly_series if sector.months else ():
        yield replace(_need(plan, series, ""), required=False)
    if sector.method is Method.ESIG:
        yield from _of_esig(plan, sector.nfr)


def _of_activity(plan: Plan, activity: Activity, library: FactorLibrary) -> Iterator[NeededSeries]:
    unit = activity_unit(activity, library)
    if unit is not None and unit.dimension == "mass":
        unit = replace(parse_unit("t"), material=unit.material)
    need = _need(plan, activity.series, unit or "")
    yield replace(
        need,
        label=activity_label(plan, activity, library),
        may_be_traded=unit is None or unit.dimension != PERSONS.dimension,
    )
    yield from _of_parameters(plan, activity.conversions, "")
    for technology in activity.technologies:
        yield from _of_parameters(plan, (*technology.conversions, technology.factor), "")
        yield from _of_parameters(plan, (technology.share, *technology.abatement), "%")


def _of_parameters(
    plan: Plan, parameters: tuple[Parameter | None, ...], unit: str
) -> Iterator[NeededSeries]:
    for parameter in filter(None, parameters):
        if parameter.series is not None:
            yield _need(plan, parameter.series, parameter.unit or unit)


def _of_esig(plan: Plan, nfr: str | None) -> Iterator[NeededSeries]:
    settings = plan.esig
    for use in esig_sectors().values():
        if nfr is None or settings.importers_population or nfr_share(settings, use, nfr):
            series, required = sales_series(use.id), has_release(settings, use)
            label = plan.series_label(series)
            yield NeededSeries(series, label, str(SOLVENT_TONNES), required=required)
    if groups := list(filter(None, (settings.group_population, settings.importers_population))):
        yield from (_need(plan, series, PERSONS) for series in (POPULATION, *groups))
    if settings.exporters_surplus is not None:
        yield _need(plan, settings.exporters_surplus, SOLVENT_TONNES)
    for series in settings.trade.labels if settings.trade else ():
        yield _need(plan, series, SOLVENT_TONNES if series.startswith("esig_") else "million EUR")
    out_of_scope = settings.out_of_scope if nfr is None else None
    shares = (settings.exported_share, out_of_scope, *settings.releases.values())
    yield from _of_parameters(plan, shares, "%")
