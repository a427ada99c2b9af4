"""Which limit each route has for a balance: the permit's, or else the Directive's."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from app.domain.balance.balance import Balance, Route
from app.domain.balance.permits import PermitLimits
from app.domain.messages import Mass, Message, msg
from app.domain.quantities import GRAMS_PER_KG
from app.domain.reference.directive import (
    Band,
    DirectiveActivity,
    Variant,
    VehicleRule,
    directive_activities,
    find_variant,
)
from app.domain.reference.production_units import LimitUnit, read_total_unit

RESIDUE_NOTE = "residue"
_SCHEME_SOURCE = msg("Directive 2010/75/EU, Annex VII, Part 5")
_WITH_REUSE_MG_NM3 = 150


class DirectivePlacement(NamedTuple):
    """Where a balance falls in the Directive's tables, as far as its figures say."""

    activity: DirectiveActivity | None = None
    variant: Variant | None = None
    band: Band | None = None
    consumption_g: int | None = None

    @property
    def excludes_residue(self) -> bool:
        """Whether O3 is taken out of F before F is compared with its limit."""
        return self.variant is not None and RESIDUE_NOTE in self.variant.bands[0].notes

    @property
    def open_bands(self) -> list[Band]:
        """Those that might apply, while the balance does not say which variant it is."""
        if self.activity is None or self.band is not None or self.consumption_g is None:
            return []
        if self.variant is not None and self.consumption_g <= self.variant.bands[0].above_g:
            return []
        bands = (band for each in self.activity.variants for band in each.bands)
        return [band for band in bands if band.total_unit and band.holds(self.consumption_g)]


@dataclass(frozen=True, slots=True, kw_only=True)
class WasteGasLimit:
    mg_nm3: Fraction
    relaxed: dict[str, Fraction]
    """The higher limit of a stack, by what it serves."""
    as_compounds: bool = False


@dataclass(frozen=True, slots=True)
class Lack:
    """A figure that is missing: its field, and what to supply."""

    field: str
    reason: Message


@dataclass(frozen=True, slots=True, kw_only=True)
class Limit:
    value: Fraction
    """For a target worked out from the solids, what one kilogram of them allows."""
    unit: LimitUnit
    source: Message
    from_permit: bool = False
    exclusive: bool = False
    """A figure equal to it does not meet it."""
    or_up_to: tuple[Fraction, Lack] | None = None
    """A higher value that may be the one in force, and the answer that would settle it."""
    waste_gas: WasteGasLimit | None = None
    vehicles: VehicleRule | None = None
    scheme: tuple[Fraction, Fraction, int] | None = None
    """The factor, the fugitive limit and the margin behind a target."""
    notes: tuple[Message, ...] = ()


def place(balance: Balance, consumption_g: int | None) -> DirectivePlacement:
    """`consumption_g` is the site's for the item."""
    activity = directive_activities().get(balance.ied_activity or 0)
    variant = find_variant(balance.ied_activity, balance.ied_variant, balance.snap)
    if variant is not None and consumption_g is not None:
        for band in variant.bands:
            if band.holds(consumption_g):
                return DirectivePlacement(activity, variant, band, consumption_g)
    return DirectivePlacement(activity, variant, None, consumption_g)


def limits_in_force(
    placement: DirectivePlacement, *, existing: bool, permit: PermitLimits | None
) -> Mapping[Route, Limit]:
    return under_permit(_directive_limits(placement.variant, placement.band, existing), permit)


def under_permit(
    limits: Mapping[Route, Limit], permit: PermitLimits | None
) -> Mapping[Route, Limit]:
    if permit is None:
        return limits
    merged = dict(limits)
    for route, own in _permit_limits(permit).items():
        merged[route] = replace(own, waste_gas=limits[route].waste_gas) if route in limits else own
    if permit.waste_gas_mg_c_nm3 is not None:
        waste_gas = WasteGasLimit(mg_nm3=Fraction(permit.waste_gas_mg_c_nm3), relaxed={})
        # Where there is no fugitive route to carry it, it is a condition of the others.
        for route, limit in merged.items():
            if route is Route.FUGITIVE or limit.waste_gas or Route.FUGITIVE not in merged:
                merged[route] = replace(limit, waste_gas=waste_gas)
    return {route: merged[route] for route in Route if route in merged}


def permit_source(permit: PermitLimits) -> Message:
    return msg("Permit: {reference}", reference=permit.reference)


def describe_band(placement: DirectivePlacement) -> Message:
    if placement.activity is None:
        return msg("This balance names no activity of the Directive, so its limits are not shown.")
    if placement.variant is None:
        return msg("The limits depend on what you process. Choose the variant of this activity.")
    if placement.consumption_g is None:
        return msg("The limits depend on the solvent consumption, which is not known.")
    band, threshold_g = placement.band, placement.variant.bands[0].above_g
    if band is None and placement.consumption_g > threshold_g:
        return msg("At this consumption, the limit depends on the vehicles. Choose their type.")
    if band is None:
        return msg(
            "The Directive's limits apply only above {threshold} of consumption a year.",
            threshold=Mass(threshold_g, "t"),
        )
    return _range_of(band)


@cache
def _range_of(band: Band) -> Message:
    if band.up_to_g is None:
        return msg("Consumption is above {above} a year.", above=Mass(band.above_g, "t"))
    return msg(
        "Consumption is above {above} and up to {up_to} a year.",
        above=Mass(band.above_g, "t"),
        up_to=Mass(band.up_to_g, "t"),
    )


@cache
def _directive_limits(
    variant: Variant | None, band: Band | None, existing: bool
) -> Mapping[Route, Limit]:
    if band is None or variant is None:
        return {}
    values = band.existing if existing else band.new
    limits = {}
    if values.fugitive_pct is not None:
        limits[Route.FUGITIVE] = Limit(
            value=values.fugitive_pct,
            unit=LimitUnit.PERCENT,
            source=band.source,
            waste_gas=_waste_gas(band, variant),
        )
    if band.total_unit is not None and values.total is not None:
        limits[Route.TOTAL] = Limit(
            value=values.total, unit=band.total_unit, source=band.source, vehicles=values.vehicles
        )
    if variant.solids_factor and values.fugitive_pct and band.scheme_margin_pct:
        limits[Route.REDUCTION_SCHEME] = Limit(
            value=variant.solids_factor * (values.fugitive_pct + band.scheme_margin_pct) / 100,
            unit=LimitUnit.KG,
            source=_SCHEME_SOURCE,
            scheme=(variant.solids_factor, values.fugitive_pct, band.scheme_margin_pct),
        )
    return limits


def _waste_gas(band: Band, variant: Variant) -> WasteGasLimit | None:
    if not band.waste_gas_mg_nm3:
        return None
    lowest, *higher = band.waste_gas_mg_nm3
    relaxed = {"application": Fraction(higher[0])} if higher else {}
    is_textile = "textile-reuse" in band.notes and variant.name == "textile-film-paper"
    if "reuse" in band.notes or is_textile:
        relaxed["reuse"] = Fraction(_WITH_REUSE_MG_NM3)
    return WasteGasLimit(
        mg_nm3=Fraction(lowest), relaxed=relaxed, as_compounds="compound" in band.notes
    )


def _permit_limits(permit: PermitLimits) -> dict[Route, Limit]:
    def limit(value: Fraction, unit: LimitUnit) -> Limit:
        return Limit(value=value, unit=unit, source=permit_source(permit), from_permit=True)

    limits = {}
    if permit.fugitive_pct is not None:
        limits[Route.FUGITIVE] = limit(Fraction(permit.fugitive_pct), LimitUnit.PERCENT)
    if permit.total is not None and (unit := read_total_unit(permit.total_unit)):
        limits[Route.TOTAL] = limit(Fraction(permit.total), unit)
    if permit.reduction_target_g is not None:
        target_kg = Fraction(permit.reduction_target_g, GRAMS_PER_KG)
        limits[Route.REDUCTION_SCHEME] = limit(target_kg, LimitUnit.KG)
    return limits
