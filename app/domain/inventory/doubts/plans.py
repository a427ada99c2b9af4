"""Doubts about the plan: what its checks named, and an own factor that is wrong in every year."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from operator import itemgetter

from app.domain.balance.findings import Level
from app.domain.errors import InputError
from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.conversions import odd_conversions
from app.domain.inventory.doubts.inquiry import TIMES_THE_GUIDEBOOK, Inquiry, doubt
from app.domain.inventory.guidebook_range import manufacture_range
from app.domain.inventory.methods.activity_factor import CONVERTED
from app.domain.inventory.methods.consumption import for_year
from app.domain.inventory.planning.whole_checks import rulings
from app.domain.inventory.results import SectorResult
from app.domain.inventory.working import Step, StepRole
from app.domain.messages import Number, Percent, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.library import FactorLibrary
from app.domain.reference.units import (
    FactorUnit,
    grams_for_each,
    is_per_solvent,
    parse_factor_unit,
    whole_of,
)

# A solvent may be thinned with more solvent, but not many times over.
_MOST_TIMES = 3
_MOST_G_PER_T = _MOST_TIMES * GRAMS_PER_TONNE
# Coaters, cleaners and printers let their solvent evaporate. France's best emit about a tenth.
_EVAPORATING = ("2D3d", "2D3e", "2D3f", "2D3h")
_WELL_ABATED_G_PER_T = GRAMS_PER_TONNE / 10
# The Guidebook gives these hundreds of grams a person, and no category over 3 kg.
_EVERYDAY = (
    *("2D3a", "2D3d", "2D3e", "2D3g", "2D3h", "2D3i"),
    *("060103", "060104", "060108", "060201", "060403", "060405", "060408"),
)
_LEAST_G_A_PERSON = 3
_MODEST_G_A_PERSON = 100
# Coating emits from under 1 g/m², on a coil line with an oxidiser, to 346 g/m² on sprayed wood.
_LEAST_G_PER_M2, _MOST_G_PER_M2, _MODEST_G_PER_M2 = 0.2, 3_000, 50


def unanswered_concerns(inquiry: Inquiry) -> Iterator[Doubt]:
    inputs, results = inquiry.inputs, {each.key: each for each in inquiry.inventory.sectors}
    for ruling in rulings(inputs.plan, inputs.library):
        if ruling.level is Level.NOTE or not all(x.holds_in(inputs.year) for x in ruling.sectors):
            continue
        sectors = [results[each.key] for each in ruling.sectors]
        own_t, *others_t = (each.emissions_t or 0 for each in sectors)
        # A sector cannot share more with others than either side holds.
        effect_t = min(own_t, sum(others_t)) if others_t else own_t
        if inquiry.matters(effect_t):
            yield doubt(
                ruling.code,
                sectors[0],
                ruling.message,
                effect_t=effect_t,
                figures=tuple(each.emissions_t for each in sectors),
                subject=ruling.subject,
            )


def implausible_factors(inquiry: Inquiry) -> Iterator[Doubt]:
    cited = (each for each in inquiry.inputs.library.factors if each.citation.publication)
    published = {name for each in cited for name in (each.id, each.row_id)}
    chosen = partial(for_year, book=inquiry.inputs.series, year=inquiry.inputs.year)
    own = {
        entry.key
        for entry in inquiry.inputs.plan.sectors_in(inquiry.inputs.year)
        for activity in entry.on_its_default.activities
        for each in activity.technologies
        if each.factor.id not in published
        or any(rate.id is None for rate in (*chosen(activity).conversions, *each.conversions))
    }
    for sector in inquiry.inventory.sectors:
        implied_g, library = sector.implied_factor_g, inquiry.inputs.library
        is_own = sector.key in own
        if (
            is_own
            and implied_g is not None
            and (bound_g := _bound_passed(sector, implied_g, library))
        ):
            message = msg(
                "The plan's own factor implies {implied} {unit}, far from a believable {bound} "
                "{unit}. Check its value and its unit.",
                implied=Number(implied_g, 3),
                bound=Number(bound_g, 3),
                unit=grams_for_each(sector.activity_unit),
            )
            effect_t = (implied_g - bound_g) * (sector.activity or 0) / GRAMS_PER_TONNE
            figures = (implied_g, bound_g)
            yield doubt("factor-implausible", sector, message, effect_t=effect_t, figures=figures)
        elif is_own and (excess := max(_excesses(sector), default=None, key=itemgetter(1))):
            step, times = excess
            message = msg(
                "The plan uses {value} {unit}, which is {share} of what it applies to. "
                "Check the value and its unit.",
                value=Number(step.value, 3),
                unit=step.unit,
                share=Percent(100 * times, 2),
            )
            effect_t = (sector.emissions_t or 0) * (1 - 1 / times)
            yield doubt("factor-implausible", sector, message, effect_t=effect_t, figures=(times,))
        elif odd := next(odd_conversions(sector, library), None):
            message, times, effect_t = odd
            yield doubt("factor-implausible", sector, message, effect_t=effect_t, figures=(times,))


def _excesses(sector: SectorResult) -> Iterator[tuple[Step, float]]:
    """Each content above its whole, and each factor above its solvent, with how many times.

    The activity is counted after its conversions, so the implied factor does not show them.
    """
    for step, after in zip_longest(sector.steps, sector.steps[1:]):
        if "/" in step.unit or "% " in step.unit:
            with suppress(InputError):
                unit = parse_factor_unit(step.unit)
                is_conversion = after is not None and after.label == CONVERTED
                # Propellants make VOC more than solvent, and thinner a factor more than its paint.
                is_part = is_conversion != is_per_solvent(unit)
                whole = whole_of(unit) if is_part and not _is_thinning(unit) else None
                if whole and step.value > float(whole):
                    yield step, step.value / float(whole)
                elif is_conversion and (times := _solvent_for_each(step, unit)) > _MOST_TIMES:
                    yield step, times


def _is_thinning(unit: FactorUnit) -> bool:
    """The solvent used with each kg of ink, of which the library itself gives up to 1.5 kg."""
    materials = (unit.numerator.material, unit.denominator.material)
    is_by_mass = unit.numerator.dimension == unit.denominator.dimension == "mass"
    return materials == ("solvent", "ink") and is_by_mass and unit.scale == 1


def _solvent_for_each(step: Step, unit: FactorUnit) -> float:
    part, whole = unit.numerator, unit.denominator
    is_solvent = part.material in ("solvent", "VOC") and part.dimension == whole.dimension
    return step.value * float(unit.scale * part.size / whole.size) if is_solvent else 0


def _bound_passed(sector: SectorResult, implied_g: float, library: FactorLibrary) -> float | None:
    if span := sector.guidebook_range or manufacture_range(library, sector):
        if implied_g > span.upper_g * TIMES_THE_GUIDEBOOK:
            return span.upper_g
        # Only the Guidebook's range allows for the plan's abatement.
        is_floor = sector.guidebook_range or not _is_abated(sector)
        if is_floor and implied_g * TIMES_THE_GUIDEBOOK < span.lower_g:
            return span.lower_g
    elif _emits_next_to_nothing(sector, implied_g):
        return _WELL_ABATED_G_PER_T
    elif _is_grams_for_kilograms(sector, implied_g):
        return _MODEST_G_A_PERSON
    elif _is_unlike_any_coat(sector, implied_g):
        return _MODEST_G_PER_M2
    return GRAMS_PER_TONNE if sector.activity_t and implied_g > _MOST_G_PER_T else None


def _emits_next_to_nothing(sector: SectorResult, implied_g: float) -> bool:
    """Under 1 % of its solvent, with no abatement: a fraction typed in g/kg or in %."""
    return (
        sector.nfr in _EVAPORATING
        and sector.activity_material in ("solvent", "VOC")
        and bool(sector.activity_t)
        and 0 < implied_g < GRAMS_PER_TONNE / 100
        and not _is_abated(sector)
    )


def _is_abated(sector: SectorResult) -> bool:
    return any(each.role is StepRole.SUBTRACT for each in sector.steps)


def _is_grams_for_kilograms(sector: SectorResult, implied_g: float) -> bool:
    is_a_person = sector.key in _EVERYDAY and sector.activity_unit == "persons"
    return is_a_person and 0 < implied_g < _LEAST_G_A_PERSON


def _is_unlike_any_coat(sector: SectorResult, implied_g: float) -> bool:
    is_coated_area = sector.nfr == "2D3d" and sector.activity_unit == "m²"
    return is_coated_area and (0 < implied_g < _LEAST_G_PER_M2 or implied_g > _MOST_G_PER_M2)
