"""`activity-factor`: Σ activity × share of a technology × factor × (1 − abatement)."""

from dataclasses import dataclass, replace
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.methods.calculation import Calculation, MethodOutcome
from app.domain.inventory.methods.consumption import consumption, for_year
from app.domain.inventory.methods.parameters import (
    Share,
    YearlyRate,
    activity_label,
    borrowed_rate,
    conversion_of,
    converted_unit,
    factors_of,
    pollutants_of,
    share_of,
    voc_as_solvent,
)
from app.domain.inventory.methods.stand_in import borrowed_factors
from app.domain.inventory.phrases import naming
from app.domain.inventory.plan import Activity, Parameter, Technology, prose
from app.domain.inventory.uncertainty import ONE, ZERO, Estimate, total_of
from app.domain.inventory.working import StepRole
from app.domain.messages import Percent, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import Unit, convert, multiply, parse_unit

# Published shares are rounded: three thirds of 33.3 % are a whole.
SHARE_TOLERANCE = Fraction(1, 1000)
CONVERTED = msg("Converted activity")
"""The step that follows each conversion's own."""
_REPORTING_UNITS = {"mass": "t", "area": "m²", "volume": "m³", "energy": "GJ", "money": "EUR"}


@dataclass(frozen=True, slots=True)
class _Quantity:
    amount: Estimate
    unit: Unit


@dataclass(frozen=True, slots=True, kw_only=True)
class _Part:
    """What one technology emits of each pollutant, in tonnes."""

    emissions: dict[str, Estimate]
    tier: int | None
    material: str | None


def activity_factor(work: Calculation) -> MethodOutcome:
    """Activities that lack a figure leave the sum of the others incomplete."""
    quantities, parts = [], []
    missing: list[str] = []
    emissions: dict[str, Estimate] = {}
    for planned in work.sector.activities:
        activity = for_year(planned, work.inputs.series, work.inputs.year)
        borrowed = borrowed_factors(activity, work.inputs.library)
        first_step = len(work.steps)
        if found := _activity(work, activity):
            quantities.append(found[0])
            parts += found[1]
            missing += _without_factor(work, activity, found[1])
            for pollutant, amount in _borrowed(work, activity, found[0], borrowed).items():
                emissions[pollutant] = emissions.get(pollutant, ZERO) + amount
                del borrowed[pollutant]
        else:
            for technology in activity.technologies:
                missing += pollutants_of(work.inputs.library, technology.factor)
            work.withdraw_steps(first_step)
        missing += borrowed
    for part in parts:
        for pollutant, amount in part.emissions.items():
            emissions[pollutant] = emissions.get(pollutant, ZERO) + amount
    largest = max(parts, key=lambda part: part.emissions.get(NMVOC, ZERO).value, default=None)
    nmvoc = emissions.pop(NMVOC, None)
    if nmvoc is None and not work.missing:
        _require_nmvoc(work)
    outcome = MethodOutcome(
        nmvoc=nmvoc and work.over_reports(nmvoc),
        other_pollutants=emissions,
        missing_pollutants=tuple(name for name in dict.fromkeys(missing) if name != NMVOC),
        tier=None if largest is None else largest.tier or 2,
    )
    if whole := _whole_activity(quantities):
        return replace(outcome, activity=whole.amount.value, activity_unit=whole.unit)
    return outcome


def _require_nmvoc(work: Calculation) -> None:
    """A chapter lists what does not apply to an activity. The factor database does not."""
    for activity in work.sector.activities:
        for name in filter(None, (each.factor.id for each in activity.technologies)):
            source = work.inputs.library.factor_values(name)[0].citation.publication
            if source and source.startswith("database-") and not activity.reason_text.strip():
                message = msg(
                    "“{id}” gives no NMVOC, and its source does not say that none is emitted. "
                    "Add a factor for NMVOC, or say why there is none: add {key} to this activity.",
                    id=name,
                    key='reason_text = "…"',
                )
                work.lack("factor-missing", message)


def _activity(work: Calculation, activity: Activity) -> tuple[_Quantity, list[_Part]] | None:
    reading = consumption(work, activity.series)
    shares = _shares(work, activity)
    if reading is None or shares is None:
        return None
    unit = reading.unit
    with naming(activity.series):
        unit = unit.of(activity.material) if activity.material else unit
        label = activity_label(work.inputs.plan, activity, work.inputs.library)
        work.step(label, reading.amount, StepRole.DETAIL, *reading.rests_on, unit=str(unit))
        quantity = _converted(work, _Quantity(reading.amount, unit), activity.conversions)
        if quantity is None:
            return None
        found = [
            _technology(work, activity, technology, quantity, share)
            for technology, share in zip(activity.technologies, shares, strict=True)
        ]
    parts = [part for part in found if part is not None]
    if len(parts) < len(found):
        return None
    materials = {part.material for part in parts}
    if quantity.unit.material is None and len(materials) == 1:
        quantity = replace(quantity, unit=replace(quantity.unit, material=materials.pop()))
    return quantity, parts


def _without_factor(work: Calculation, activity: Activity, parts: list[_Part]) -> list[str]:
    """The pollutants whose factors hold for other years only."""
    missing = []
    for technology, part in zip(activity.technologies, parts, strict=True):
        for pollutant in pollutants_of(work.inputs.library, technology.factor):
            if pollutant in part.emissions:
                continue
            missing.append(pollutant)
            message = msg(
                "“{id}” has no value for {pollutant} in {year}. "
                "Add a value for that year, or ask for missing years to be filled.",
                id=technology.factor.id or "",
                pollutant=pollutant,
                year=work.inputs.year,
            )
            if pollutant == NMVOC:
                work.lack("factor-missing", message)
            else:
                work.warn("pollutant-missing", message)
    return missing


def _shares(work: Calculation, activity: Activity) -> list[Share] | None:
    given = {
        index: share_of(work, technology.share)
        for index, technology in enumerate(activity.technologies)
        if technology.share is not None
    }
    known = {index: share for index, share in given.items() if share is not None}
    if len(known) < len(given):
        return None
    rest = ONE - total_of(share.value for share in known.values())
    with naming(activity.series):
        check_shares(1 - rest.value, has_rest=len(known) < len(activity.technologies))
    remainder = Share(rest if rest.value > 0 else ZERO)
    return [known.get(index, remainder) for index in range(len(activity.technologies))]


def check_shares(total: Fraction, *, has_rest: bool) -> None:
    if total > 1 + SHARE_TOLERANCE or (not has_rest and total < 1 - SHARE_TOLERANCE):
        raise InputError(
            msg(
                "The shares of the technologies add up to {total}, and must make 100 %.",
                total=Percent(float(100 * total), 2),
            )
        )


def _converted(
    work: Calculation, quantity: _Quantity, conversions: tuple[Parameter, ...]
) -> _Quantity | None:
    for parameter in conversions:
        rate = conversion_of(work, parameter)
        if rate is None:
            return None
        scale, unit = converted_unit(quantity.unit, rate.unit)
        amount = quantity.amount.scaled(scale)
        backwards = unit.dimension != rate.unit.numerator.dimension
        if backwards and not rate.value.value:
            raise InputError(msg("A conversion of 0 cannot be applied backwards."))
        quantity = _in_reporting_unit(
            _Quantity(amount / rate.value if backwards else amount * rate.value, unit)
        )
        work.step(rate.label, rate.value, StepRole.DETAIL, *rate.rests_on, unit=str(rate.unit))
        work.step(CONVERTED, quantity.amount, unit=str(quantity.unit))
    return quantity


def _technology(
    work: Calculation, activity: Activity, technology: Technology, whole: _Quantity, share: Share
) -> _Part | None:
    factors = factors_of(work, technology.factor)
    found = [share_of(work, measure) for measure in technology.abatement]
    measures = [measure for measure in found if measure is not None]
    if factors is None or len(measures) < len(found):
        return None
    main = factors.get(NMVOC) or next(iter(factors.values()))
    name = prose(technology.label_text) if technology.label_text else main.label
    if share.value != ONE:
        label = msg("Share: {name}", name=name)
        work.step(label, share.value.scaled(100), StepRole.DETAIL, *share.rests_on, unit="%")
    quantity = _converted(
        work, _Quantity(whole.amount * share.value, whole.unit), technology.conversions
    )
    if quantity is None:
        return None

    emissions = {}
    for pollutant, factor in factors.items():
        unit = voc_as_solvent(quantity.unit, factor.unit, activity, technology)
        emissions[pollutant] = _emitted_t(_Quantity(quantity.amount, unit), factor)
        label = msg("Factor for {pollutant}: {name}", pollutant=pollutant, name=name)
        work.step(label, factor.value, StepRole.DETAIL, *factor.rests_on, unit=str(factor.unit))
    if NMVOC in emissions:
        work.step(name, emissions[NMVOC], StepRole.ADD, *main.rests_on)
    for measure in measures:
        if measure.pollutant in emissions:
            emissions[measure.pollutant] = _abated(work, emissions[measure.pollutant], measure)
    material = None if technology.conversions else main.unit.denominator.material
    return _Part(emissions=emissions, tier=main.tier, material=material)


def _emitted_t(quantity: _Quantity, factor: YearlyRate) -> Estimate:
    to_grams = multiply(1, quantity.unit, by=factor.unit.numerator.size, per=factor.unit)
    return (quantity.amount * factor.value).scaled(to_grams / GRAMS_PER_TONNE)


def _borrowed(
    work: Calculation, activity: Activity, whole: _Quantity, factor_ids: dict[str, str]
) -> dict[str, Estimate]:
    """A tonne of the activity counts as a tonne of the fuel that stands in for it."""
    if activity.stand_in is None or not factor_ids:
        return {}
    fuel = _Quantity(whole.amount, replace(whole.unit, material=None))
    emissions = {}
    with naming(activity.series), work.aside("pollutant-missing") as side:
        quantity = _converted(side, fuel, activity.stand_in.conversions)
        for pollutant, factor_id in factor_ids.items():
            if quantity and (factor := borrowed_rate(side, factor_id)):
                emissions[pollutant] = _emitted_t(quantity, factor)
                label = msg(
                    "Factor for {pollutant}, taken from: {name}",
                    pollutant=pollutant,
                    name=factor.label,
                )
                unit = str(factor.unit)
                side.step(label, factor.value, StepRole.DETAIL, *factor.rests_on, unit=unit)
    return emissions


def _abated(work: Calculation, emissions: Estimate, measure: Share) -> Estimate:
    name = measure.label or msg("Abatement")
    label = msg("Efficiency: {name}", name=name)
    work.step(label, measure.value.scaled(100), StepRole.DETAIL, *measure.rests_on, unit="%")
    if measure.pollutant == NMVOC:
        work.step(name, emissions * measure.value, StepRole.SUBTRACT, *measure.rests_on)
    return emissions * (ONE - measure.value)


def _in_reporting_unit(quantity: _Quantity) -> _Quantity:
    dimension = quantity.unit.dimension
    if dimension in ("share", "toxicity"):
        return quantity
    plain = parse_unit(_REPORTING_UNITS.get(dimension, dimension))
    unit = replace(plain, material=quantity.unit.material)
    return _Quantity(quantity.amount.scaled(convert(1, quantity.unit, unit)), unit)


def _whole_activity(quantities: list[_Quantity]) -> _Quantity | None:
    """Only like quantities add up, and a population that serves several factors counts once."""
    alike = [_in_reporting_unit(quantity) for quantity in quantities]
    if len({quantity.unit for quantity in alike}) != 1:
        return None
    if alike[0].unit.dimension == "persons":
        return alike[0] if len({quantity.amount.value for quantity in alike}) == 1 else None
    return _Quantity(total_of(quantity.amount for quantity in alike), alike[0].unit)
