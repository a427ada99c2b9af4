"""How two plans differ: in a sector's method, or only in the values that they state."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace

from app.domain.inventory.methods.consumption import for_year
from app.domain.inventory.methods.statistic_lookup import SeriesBook
from app.domain.inventory.plan import Method, Parameter, Plan, PlanSector
from app.domain.inventory.recalculation.results import Amount, MethodChange, ValueChange
from app.domain.inventory.results import Notation
from app.domain.inventory.snapshot import Snapshot

# What describes a sector, or a stated value, and is no part of how it is worked out.
_NOT_METHOD = {
    *("first_year", "last_year", "label_text", "note_text", "tier", "reported_uncertainty_pct"),
    *("accepted_gap_text", "speciation", "months", "stand_in"),
    *("reason_text", "uncertainty_pct"),
    *("value", "unit", "source", "lower", "upper", "cross_check", "out_of_scope"),
}


def method_changes(before: Snapshot, after: Snapshot) -> list[MethodChange]:
    old, new = _entries(before), _entries(after)
    return [
        MethodChange(
            sector=key, label=sector.label, before=_way(old.get(key)), after=_way(new.get(key))
        )
        for key, sector in sorted((old | new).items())
        if _shape(_settings(before.plan, old.get(key)))
        != _shape(_settings(after.plan, new.get(key)))
    ]


def stated_value_changes(before: Snapshot, after: Snapshot, *, skip: set[str]) -> list[ValueChange]:
    """`skip` holds the sectors whose method changed. The others have the same parameters."""
    old = _entries(before)
    return [
        ValueChange(key=key, label=sector.label, before=was, after=now)
        for key, sector in _entries(after).items()
        if key not in skip
        for was, now in zip(
            map(_stated, parameters_in(_settings(before.plan, old[key]))),
            map(_stated, parameters_in(_settings(after.plan, sector))),
            strict=True,
        )
        if was != now
    ]


def with_stated_values(plan: Plan, after: Snapshot, *, skip: set[str]) -> Plan:
    """The earlier methods, with the later plan's values wherever the method is the same."""
    new = {key: sector for key, sector in _entries(after).items() if key not in skip}
    sectors = tuple(
        replace(sector, activities=new[sector.key].activities, default=new[sector.key].default)
        if sector.holds_in(after.year) and sector.key in new
        else sector
        for sector in plan.sectors
    )
    same_esig = _shape(plan.esig) == _shape(after.plan.esig)
    return replace(plan, sectors=sectors, esig=after.plan.esig if same_esig else plan.esig)


def parameters_in(settings: object) -> Iterator[Parameter]:
    if isinstance(settings, Parameter):
        yield settings
    else:
        for _, inner in _members(settings):
            yield from parameters_in(inner)


def _entries(snapshot: Snapshot) -> dict[str, PlanSector]:
    """A derivation that the year does not use is no part of its method."""
    book, year = SeriesBook(snapshot.statistics, snapshot.options.fill), snapshot.year
    return {
        sector.key: replace(
            sector,
            activities=tuple(
                replace(for_year(each, book, year), otherwise=None) for each in sector.activities
            ),
        )
        for sector in snapshot.plan.sectors_in(year)
    }


def _settings(plan: Plan, sector: PlanSector | None) -> object:
    return (sector, plan.esig) if sector and sector.method is Method.ESIG else sector


def _way(sector: PlanSector | None) -> Method | Notation | None:
    return None if sector is None else sector.method or sector.notation


def _stated(parameter: Parameter) -> Amount | None:
    return None if parameter.value is None else Amount(float(parameter.value), parameter.unit or "")


def _shape(settings: object) -> object:
    return [(name, _shape(inner)) for name, inner in _members(settings)] or settings


def _members(settings: object) -> list[tuple[object, object]]:
    if is_dataclass(settings):
        names = (field.name for field in fields(settings) if field.name not in _NOT_METHOD)
        return [(name, getattr(settings, name)) for name in names]
    if isinstance(settings, dict):
        return sorted(settings.items())
    return list(enumerate(settings)) if isinstance(settings, tuple) else []
