"""The levels of the BAT conclusions (Decision (EU) 2020/2009), which hold for large plants."""

from collections.abc import Sequence
from fractions import Fraction

from app.domain.balance.balance import Balance, Route
from app.domain.balance.limits.in_force import Lack, Limit, WasteGasLimit, under_permit
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.permits import PermitLimits
from app.domain.messages import Listing, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.bat_levels import BatBound, BatSector, bat_sectors, sectors_of
from app.domain.reference.directive import directive_activities
from app.domain.reference.names import name_key
from app.domain.reference.production_units import LimitUnit

LARGE_ABOVE_G = 200 * GRAMS_PER_TONNE
# The conclusions date from 9 December 2020, and existing plants had four years to meet them.
# A level is a yearly mean, so each holds from the first whole year.
FIRST_YEAR_NEW, FIRST_YEAR_EXISTING = 2021, 2025

_AGE = Lack(
    "permitted_after_2020",
    msg("The level is lower for a plant first permitted after 9 December 2020. Say if yours was."),
)


def treats_surfaces(balance: Balance) -> bool:
    activity = directive_activities().get(balance.ied_activity or 0)
    return activity is not None and activity.treats_surfaces


def is_large(lines: Sequence[SiteLine]) -> bool:
    """Activity 6.7 of Annex I. A consumption above its threshold shows the capacity."""
    consumed_g = 0
    for line in lines:
        if treats_surfaces(line.balance):
            if line.balance.large_plant:
                return True
            consumed_g += max(line.results.consumption_g or 0, 0)
    return consumed_g > LARGE_ABOVE_G


def is_new_plant(balance: Balance) -> bool | None:
    return False if balance.existing else balance.permitted_after_2020


def possible_sectors(balance: Balance) -> tuple[BatSector, ...]:
    """One, once the balance says enough."""
    sectors = sectors_of(balance.ied_activity, balance.ied_variant, balance.snap)
    for said in (balance.bat_sector, balance.ied_variant):
        if named := tuple(each for each in sectors if name_key(said or "") in each.spellings):
            return named
    return sectors


def bat_limits(
    sector_names: Sequence[str], *, is_new: bool | None, year: int, permit: PermitLimits | None
) -> dict[Route, Limit]:
    """The upper end of each level, until a permit's own limit takes its place."""
    if not sector_names or year < (FIRST_YEAR_NEW if is_new else FIRST_YEAR_EXISTING):
        return {}
    sectors = [bat_sectors()[name] for name in sector_names]
    first, limits = sectors[0], {}
    waste_gas = None
    if first.waste_gas_mg_c_nm3 is not None:
        waste_gas = WasteGasLimit(mg_nm3=first.waste_gas_mg_c_nm3, relaxed=first.waste_gas_relaxed)
    if first.fugitive_pct:
        limits[Route.FUGITIVE] = _limit(first, first.fugitive_pct, LimitUnit.PERCENT, waste_gas)
    if first.total_unit:
        # With no fugitive level to go with, the waste-gas level holds beside the total.
        beside = None if first.fugitive_pct else waste_gas
        limits[Route.TOTAL] = _total(sectors, first.total_unit, is_new, beside)
    merged = under_permit(limits, permit)
    return {route: limit for route, limit in merged.items() if route is not Route.REDUCTION_SCHEME}


def _total(
    sectors: Sequence[BatSector], unit: LimitUnit, is_new: bool | None, gas: WasteGasLimit | None
) -> Limit:
    ages = (True, False) if is_new is None else (is_new,)
    levels = [(level, each) for each in sectors for age in ages if (level := each.total(age))]
    lowest, sector = min(levels, key=lambda pair: pair[0].value)
    highest = max(level.value for level, _ in levels)
    if highest == lowest.value:
        return _limit(sector, lowest, unit, gas)
    kinds = Listing(tuple(each.label for each in sectors), "or")
    kind = Lack("bat_sector", msg("The level depends on what you coat: {kinds}.", kinds=kinds))
    return _limit(sector, lowest, unit, gas, (highest, kind if len(sectors) > 1 else _AGE))


def _limit(
    sector: BatSector,
    level: BatBound,
    unit: LimitUnit,
    waste_gas: WasteGasLimit | None,
    or_up_to: tuple[Fraction, Lack] | None = None,
) -> Limit:
    notes = [msg("The figure must be below this level.")] if level.exclusive else []
    if waste_gas and level.source != sector.german_source:
        notes.append(msg("Waste-gas level: {source}", source=sector.german_source))
    return Limit(
        value=level.value,
        unit=unit,
        source=level.source,
        exclusive=level.exclusive,
        or_up_to=or_up_to,
        waste_gas=waste_gas,
        notes=tuple(notes),
    )
