"""A plan's factors, conversions and shares as figures for one year, wherever they come from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.methods.calculation import Calculation
from app.domain.inventory.options import Fill
from app.domain.inventory.phrases import naming
from app.domain.inventory.plan import Activity, Parameter, Plan, Technology
from app.domain.inventory.statistics import (
    FIXED_SERIES,
    FRACTION,
    SOLVENT_TONNES,
    VOC_TONNES,
    quantity_unit,
    statistic_unit,
)
from app.domain.inventory.uncertainty import Estimate
from app.domain.inventory.working import Basis, BasisKind
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.citations import Citation
from app.domain.reference.conversions import Conversion
from app.domain.reference.library import FactorLibrary
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.rates import NoValueForYearError, Rate, RateT
from app.domain.reference.units import FactorUnit, Unit, convert, parse_factor_unit

# The US survey's shares are of a product's VOC, whether or not that is called solvent.
_SHARES_OF_VOC = "us.release."


@dataclass(frozen=True, slots=True, kw_only=True)
class YearlyRate:
    label: Message
    value: Estimate
    unit: FactorUnit
    rests_on: tuple[Basis, ...]
    tier: int | None = None


@dataclass(frozen=True, slots=True)
class Share:
    value: Estimate
    rests_on: tuple[Basis, ...] = ()
    label: Message | None = None
    pollutant: str = NMVOC
    """What it abates, if it is an efficiency."""


def activity_label(plan: Plan, activity: Activity, library: FactorLibrary) -> Message:
    """A series that nobody has labelled is named after its one factor."""
    technology, *others = activity.technologies
    labelled = activity.series in plan.series_labels or activity.series in FIXED_SERIES
    if labelled or others or technology.factor.id is None:
        return plan.series_label(activity.series)
    return msg("Activity: {name}", name=library.factor_values(technology.factor.id)[0].label)


def factors_of(work: Calculation, parameter: Parameter) -> dict[str, YearlyRate] | None:
    """By pollutant. `None` when the year has no value, which goes on the record."""
    if parameter.id is None:
        rate = _own_rate(work, parameter, msg("Emission factor"))
        if rate is None:
            return None
        check_emitted_unit(rate.unit)
        return {NMVOC: rate}
    library, year = work.inputs.library, work.inputs.year
    if (factor := _for_the_year(work, library.factor, parameter.id)) is None:
        return None
    return {
        each.pollutant: _library_rate(work, each, tier=each.tier)
        for each in library.all_pollutants(factor, year=year, fill=_fills(work))
    }


def borrowed_rate(work: Calculation, factor_id: str) -> YearlyRate | None:
    """The factor of one pollutant, without the others of its technology."""
    factor = _for_the_year(work, work.inputs.library.factor, factor_id)
    if factor and factor.is_share_of_particles:
        rates = work.inputs.library.all_pollutants(factor, year=work.inputs.year, fill=_fills(work))
        factor = next((x for x in rates if x.id == factor_id and not x.is_share_of_particles), None)
    return _library_rate(work, factor) if factor else None


def pollutants_of(library: FactorLibrary, parameter: Parameter) -> tuple[str, ...]:
    """All that a factor gives in some year."""
    if parameter.id is None:
        return (NMVOC,)
    return tuple(library.pollutants_of(library.factor_values(parameter.id)[0]))


def check_emitted_unit(unit: FactorUnit) -> None:
    """An agency's factor gives a mass of VOC, which it may also call solvent."""
    if not unit.numerator.fits(SOLVENT_TONNES):
        convert(1, unit.numerator, VOC_TONNES)


def voc_as_solvent(unit: Unit, per: FactorUnit, activity: Activity, technology: Technology) -> Unit:
    """VOC include propellants, so they stand for solvent only where the plan says why."""
    if (unit.material, per.denominator.material) != (VOC_TONNES.material, SOLVENT_TONNES.material):
        return unit
    if activity.reason_text.strip() or (technology.factor.id or "").startswith(_SHARES_OF_VOC):
        return replace(unit, material=SOLVENT_TONNES.material)
    raise InputError(
        msg(
            "The factor is for solvent, and the quantity is of VOC. Check the unit. If the factor "
            "holds for all of that VOC, say why: add {key} to this activity.",
            key='reason_text = "…"',
        ),
        field="unit",
    )


def conversion_of(work: Calculation, parameter: Parameter) -> YearlyRate | None:
    if parameter.id is None:
        return _own_rate(work, parameter, msg("Conversion"))
    rate = _for_the_year(work, work.inputs.library.conversion, parameter.id)
    return _library_rate(work, rate) if rate else None


def converted_unit(unit: Unit, by: FactorUnit) -> tuple[Fraction, Unit]:
    """What one `unit` becomes under a conversion of 1, which the library may apply either way."""
    identity = Conversion(
        id="", label=verbatim(by.text), citation=Citation(""), value=Fraction(1), unit=by
    )
    return identity.apply(1, unit)


def share_of(work: Calculation, parameter: Parameter) -> Share | None:
    """A fraction of 1. An id names an abatement measure."""
    if parameter.id is not None:
        measure = work.inputs.library.abatement(parameter.id)
        percent = Estimate.between(
            measure.efficiency_pct,
            measure.lower_pct,
            measure.upper_pct,
            source=f"abatement:{measure.id}",
        )
        basis = Basis(kind=BasisKind.FACTOR, key=measure.id, citation=measure.citation.text)
        return Share(percent.scaled(Fraction(1, 100)), (basis,), measure.label, measure.pollutant)
    if parameter.series is not None:
        reading = work.statistic(parameter.series)
        return None if reading is None else Share(reading.as_share(), reading.rests_on)
    return stated_number(work, parameter)


def stated_number(work: Calculation, parameter: Parameter) -> Share:
    to_fraction = convert(1, quantity_unit(parameter.unit or ""), FRACTION)
    return Share(_stated(parameter).scaled(to_fraction), (_plan_basis(work, parameter),))


def bounded(
    value: Fraction, lower: Fraction | None, upper: Fraction | None, *, source: str, label: Message
) -> Estimate:
    if lower is None or upper is None:
        return Estimate(value, unstated={source: label})
    return Estimate.between(value, lower, upper, source=source)


def _fills(work: Calculation) -> bool:
    return work.inputs.options.fill is not Fill.NONE


def _for_the_year(work: Calculation, find: Callable[..., RateT], rate_id: str) -> RateT | None:
    try:
        return find(rate_id, year=work.inputs.year, fill=_fills(work))
    except NoValueForYearError as error:
        work.lack("factor-missing", error.message)
        return None


def _library_rate(work: Calculation, rate: Rate, *, tier: int | None = None) -> YearlyRate:
    if rate.filled is not None:
        texts = {
            "interpolated": msg(
                "“{id}” has no value for {year}, so it is interpolated.",
                id=rate.id,
                year=work.inputs.year,
            ),
            "carried": msg(
                "“{id}” has no value for {year}, so the nearest year's is used.",
                id=rate.id,
                year=work.inputs.year,
            ),
        }
        work.warn("factor-filled", texts[rate.filled])
    unstated = msg("the factor {id}", id=rate.id)
    return YearlyRate(
        label=rate.label,
        value=bounded(rate.value, rate.lower, rate.upper, source=f"rate:{rate.id}", label=unstated),
        unit=rate.unit,
        rests_on=(Basis(kind=BasisKind.FACTOR, key=rate.id, citation=rate.citation.text),),
        tier=tier,
    )


def _own_rate(work: Calculation, parameter: Parameter, label: Message) -> YearlyRate | None:
    if parameter.series is None:
        return YearlyRate(
            label=label,
            value=_stated(parameter),
            unit=parse_factor_unit(parameter.unit or ""),
            rests_on=(_plan_basis(work, parameter),),
        )
    reading = work.statistic(parameter.series)
    if reading is None:
        return None
    given = statistic_unit(reading.unit_text)
    if isinstance(given, Unit) and given.fits(FRACTION) and (parameter.unit or "").startswith("% "):
        # The plan says what the share is of.
        reading = replace(
            reading, amount=reading.as_share().scaled(100), unit_text=parameter.unit or ""
        )
    with naming(reading.series):
        unit = parse_factor_unit(reading.unit_text)
    return YearlyRate(label=label, value=reading.amount, unit=unit, rests_on=reading.rests_on)


def _stated(parameter: Parameter) -> Estimate:
    value, lower, upper = (
        None if figure is None else Fraction(figure)
        for figure in (parameter.value, parameter.lower, parameter.upper)
    )
    figure = f"{parameter.value} {parameter.unit or ''}".strip()
    label = msg("the plan's figure of {figure}", figure=figure)
    return bounded(value or Fraction(0), lower, upper, source=f"plan:{parameter}", label=label)


def _plan_basis(work: Calculation, parameter: Parameter) -> Basis:
    return Basis(kind=BasisKind.PLAN, key=work.sector.key, citation=verbatim(parameter.source))
