"""The Guidebook's intervals that a sector's implied factor can fairly be set beside."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from app.domain.inventory.plan import PlanSector, Technology, snaps_of
from app.domain.inventory.results import GuidebookRange, SectorResult
from app.domain.reference.factors import Factor
from app.domain.reference.library import FactorLibrary
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import Unit, parse_unit

_Bounds = tuple[Fraction, Fraction]

# Here a tonne of "product" is what is made. In coating it may be the paint, or what is painted.
_MANUFACTURE = ("0603", "060401", "060402", "060404")
# Making paint, ink and glue has no factor by product, so that of chemical products stands in.
_MIXING, _MIXING_FACTOR = ("060307", "060308", "060309"), "2D3g.product"
_SOLVENT = ("solvent", "VOC")


def guidebook_range(
    library: FactorLibrary, sector: PlanSector, unit: Unit
) -> GuidebookRange | None:
    """It holds whatever the Guidebook's own factors and measures can give the sector."""
    spans = {
        factor.id: _bounds_g(factor, unit)
        for factor in library.factors
        if factor.lower is not None and _is_comparable(factor, unit) and _is_for(factor, sector)
    }
    used = [
        (factor, _abated(_bounds_g(factor, unit), technology, library))
        for activity in sector.activities
        for technology in activity.technologies
        if technology.factor.id is not None
        and _is_comparable(factor := library.factor_values(technology.factor.id)[0], unit)
    ]
    ids = dict.fromkeys([*spans, *(factor.id for factor, _ in used if factor.lower is not None)])
    if not ids:
        return None
    bounds = [*spans.values(), *(span for _, span in used)]
    if unit.dimension == "persons" and used:
        # Each product has its factor for the same people, so they add up.
        if len(used) < len(sector.activities):
            return None
        bounds.append(
            (min(low for _, (low, _) in used), sum((h for _, (_, h) in used), Fraction()))
        )
    return GuidebookRange(
        lower_g=float(min(lower for lower, _ in bounds)),
        upper_g=float(max(upper for _, upper in bounds)),
        factor_ids=tuple(ids),
    )


def manufacture_range(library: FactorLibrary, result: SectorResult) -> GuidebookRange | None:
    """Every published factor for a tonne that the sector makes, whatever it calls the goods.

    It is too loose to print as the Guidebook's interval, but shows a slip of unit.
    """
    snap = result.snap or ""
    is_goods = bool(result.activity_t) and result.activity_material not in _SOLVENT
    if not (is_goods and snap.startswith(_MANUFACTURE)):
        return None
    spans = [
        (each.id, *_bounds_g(each, parse_unit("t")))
        for each in library.factors
        if each.citation.publication
        and (snap in each.snaps or (snap in _MIXING and each.id == _MIXING_FACTOR))
        and (each.pollutant, each.unit.denominator.dimension) == (NMVOC, "mass")
        and each.unit.denominator.material not in _SOLVENT
    ]
    if not spans:
        return None
    ids, lowers, uppers = zip(*spans, strict=True)
    return GuidebookRange(
        lower_g=float(min(lowers)), upper_g=float(max(uppers)), factor_ids=tuple(dict.fromkeys(ids))
    )


def published_bounds_g(factors: Iterable[Factor], own: Factor) -> list[_Bounds]:
    """Those of the Guidebook for the same activity and pollutant, in the own factor's unit."""
    unit = own.unit.denominator
    return [
        _bounds_g(each, unit)
        for each in factors
        if _is_comparable(each, unit, own.pollutant)
        and each.nfr == own.nfr
        and not (each.snaps and own.snaps and set(each.snaps).isdisjoint(own.snaps))
    ]


def _is_comparable(factor: Factor, unit: Unit, pollutant: str = NMVOC) -> bool:
    """A factor per kg of paint says nothing of one per kg of solvent: the material must match."""
    per = factor.unit.denominator
    alike = (per.dimension, per.material) == (unit.dimension, unit.material)
    return alike and factor.pollutant == pollutant and factor.tier is not None


def _is_for(factor: Factor, sector: PlanSector) -> bool:
    """What one product emits for each inhabitant says nothing of a whole sector."""
    if factor.nfr != sector.nfr or (factor.part and factor.unit.denominator.dimension == "persons"):
        return False
    snaps = set(snaps_of(sector))
    if factor.snaps:
        return sector.snap is not None and not snaps.isdisjoint(factor.snaps)
    return snaps.issuperset(snaps_of(PlanSector(nfr=factor.nfr)))


def _bounds_g(factor: Factor, unit: Unit) -> _Bounds:
    lower, upper = (
        replace(factor, value=factor.value if bound is None else bound).emissions_g(1, unit)
        for bound in (factor.lower, factor.upper)
    )
    return lower, upper


def _abated(bounds: _Bounds, technology: Technology, library: FactorLibrary) -> _Bounds:
    """The Guidebook sets no bound to an efficiency that is the agency's own."""
    lower, upper = bounds
    for measure in technology.abatement:
        if measure.id is None:
            lower *= 0
        elif (published := library.abatement(measure.id)).pollutant == NMVOC:
            lower *= 1 - published.upper_pct / 100
    return lower, upper
