"""What the form asks about a balance's limits, and the provisions that it shows."""

from dataclasses import dataclass

from app.domain.balance.balance import Balance, Route
from app.domain.balance.limits import large_plants
from app.domain.balance.limits.in_force import (
    DirectivePlacement,
    Limit,
    describe_band,
    limits_in_force,
    permit_source,
    place,
)
from app.domain.balance.limits.verdicts import LimitStanding
from app.domain.balance.permits import PermitLimits
from app.domain.messages import Listing, Message, Number, msg
from app.domain.reference.bat_levels import BatSector, sectors_of
from app.domain.reference.directive import Band, Variant, directive_notes
from app.domain.reference.production_units import LimitUnit, ProductionUnit

EXISTING_HELP = msg(
    "An installation is existing if it was permitted before 1 April 2001 "
    "and running by 1 April 2002."
)


@dataclass(frozen=True, slots=True, kw_only=True)
class LimitsOverview:
    band: Message
    """The band of consumption that applies, or why none does."""
    waste_gas: Message | None
    notes: tuple[Message, ...]
    variants: tuple[Variant, ...]
    """Those to offer, each with `name` and `label`. Empty where there is no choice."""
    routes: tuple[Route, ...]
    """Those to offer. They do not depend on the band, so they stay put while a person types."""
    production_units: tuple[ProductionUnit, ...]
    """Those to offer. Empty where no limit is set against production."""
    asks_solids: bool
    asks_existing: bool
    """Whether an existing installation has other limits than a new one."""
    asks_vehicles: bool
    asks_large: bool
    """Whether the activity has BAT levels."""
    bat_sectors: tuple[BatSector, ...]
    """Those to offer to a large plant. Empty where there is no choice."""
    asks_plant_age: bool


def limits_overview(
    balance: Balance, standing: LimitStanding, permit: PermitLimits | None = None
) -> LimitsOverview:
    placement = place(balance, standing.consumption_g)
    activity, band = placement.activity, placement.band
    variants = activity.variants if activity else ()
    places = [DirectivePlacement(activity, each, band) for each in variants for band in each.bands]
    possible: list[tuple[Route, Limit]] = [
        pair
        for each in places or [placement]
        for pair in limits_in_force(each, existing=balance.existing, permit=permit).items()
    ]
    # The type of a new vehicle is chosen on the same form, so its questions are there already.
    is_new_vehicle = bool(
        placement.variant and placement.variant.name and balance.ied_activity == 6
    )
    named = [each.name for each in variants] if is_new_vehicle else [balance.ied_variant]
    sectors = [x for name in named for x in sectors_of(balance.ied_activity, name, balance.snap)]
    own_sectors = sectors_of(balance.ied_activity, balance.ied_variant, balance.snap)
    units = [limit.unit for _, limit in possible]
    if standing.is_large:
        units += [x.total_unit for x in large_plants.possible_sectors(balance) if x.total_unit]
    age_matters = any(each.band and each.band.new != each.band.existing for each in places)
    # Two answers that disagree both stay in view, so that either can be corrected.
    ages_disagree = bool(balance.existing and balance.permitted_after_2020)
    return LimitsOverview(
        band=standing.band or describe_band(placement),
        waste_gas=_waste_gas(band, permit),
        notes=tuple(directive_notes()[note] for note in band.notes) if band else (),
        variants=variants if len(variants) > 1 else (),
        routes=tuple(route for route in Route if route in dict(possible)),
        production_units=tuple(dict.fromkeys(x for unit in units for x in unit.production_units)),
        asks_solids=LimitUnit.KG_PER_KG_SOLIDS in units or any(x.scheme for _, x in possible),
        asks_existing=age_matters or ages_disagree,
        asks_vehicles=is_new_vehicle,
        asks_large=bool(sectors),
        bat_sectors=own_sectors if len(own_sectors) > 1 else (),
        asks_plant_age=bool(sectors) and not balance.existing,
    )


def _waste_gas(band: Band | None, permit: PermitLimits | None) -> Message | None:
    if permit and permit.waste_gas_mg_c_nm3 is not None:
        return msg(
            "{limit} mg C/Nm³ ({source})",
            limit=Number(float(permit.waste_gas_mg_c_nm3)),
            source=permit_source(permit),
        )
    if band is None or not band.waste_gas_mg_nm3:
        return None
    limit = Listing(band.waste_gas_mg_nm3, "or")
    if "compound" in band.notes:
        return msg("{limit} mg/Nm³", limit=limit)
    return msg("{limit} mg C/Nm³", limit=limit)
