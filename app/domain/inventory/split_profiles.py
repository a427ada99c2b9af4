"""Each sector's shares by compound and by month: the plan's, or else the Guidebook's.

Source: EMEP/EEA Guidebook 2019, 2.D.3.a, §2.3 and §4.4.
"""

from calendar import monthrange
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.methods.calculation import MethodInputs
from app.domain.inventory.phrases import no_statistics
from app.domain.inventory.split_settings import (
    MONTHS,
    NO_PROFILE,
    Months,
    SectorProfiles,
    Speciation,
    SplitProfile,
)
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.speciation import speciation_profiles

NOT_SPECIATED = msg("Not speciated")
_UNKNOWN = SplitProfile(shares=(1,), compounds=(NOT_SPECIATED.text,), basis=msg("No profile"))
_DEFAULT_PROFILES = {"2D3a": "consumer-products"}


def planned_profiles(inputs: MethodInputs) -> tuple[SectorProfiles, ...]:
    """Of the sectors whose entry says something. They are kept with the result."""
    return tuple(
        SectorProfiles(
            sector=sector.key,
            compounds=_compounds(sector.speciation) if sector.speciation else None,
            months=_months(sector.months, inputs) if sector.months else None,
        )
        for sector in inputs.plan.sectors_in(inputs.year)
        if sector.speciation or sector.months
    )


def default_compounds(nfr: str) -> SplitProfile:
    return _compounds(Speciation(id=_DEFAULT_PROFILES.get(nfr, NO_PROFILE)))


def constant_operation(year: int, why: Message | None = None) -> SplitProfile:
    days = [monthrange(year, month)[1] for month in MONTHS]
    return SplitProfile(
        shares=_normalised(days), basis=why or msg("Constant, by the days of the month")
    )


def _compounds(given: Speciation) -> SplitProfile:
    if given.id == NO_PROFILE:
        return _UNKNOWN
    if given.id is not None:
        published = speciation_profiles()[given.id]
        return SplitProfile(
            shares=_normalised([each.weight for each in published]),
            compounds=tuple(each.label.text for each in published),
            basis=published[0].citation.text,
        )
    rest_pct = 100 - sum(given.shares_pct.values(), Decimal(0))
    parts = [*given.shares_pct.items(), *([(NOT_SPECIATED.text, rest_pct)] if rest_pct > 0 else [])]
    return SplitProfile(
        shares=_normalised([share for _, share in parts]),
        compounds=tuple(name for name, _ in parts),
        basis=verbatim(given.source),
    )


def _months(given: Months, inputs: MethodInputs) -> SplitProfile:
    """Monthly figures move no total, so a fault in them stops nothing, and is named."""
    if given.series is None:
        return SplitProfile(shares=_normalised(given.weights), basis=verbatim(given.source))
    try:
        return _by_statistics(given, inputs)
    except InputError as error:
        why = msg("Constant operation is assumed. {problem}", problem=error.message)
        return constant_operation(inputs.year, why)


def _by_statistics(given: Months, inputs: MethodInputs) -> SplitProfile:
    found = {name: inputs.series.read(name, inputs.year) for name in given.monthly_series}
    readings = [reading for reading in found.values() if reading]
    if len(readings) < len(found):
        raise InputError(no_statistics(inputs.year, [name for name in found if not found[name]]))
    amounts = [reading.converted(readings[0].unit).value for reading in readings]
    name = given.series or ""
    if not any(amounts):
        raise InputError(msg("Every month of {series} is 0.", series=name))
    basis = msg("The monthly statistics {series}", series=name)
    if any(reading.filled for reading in readings):
        basis = msg("The monthly statistics {series}, filled from other years", series=name)
    return SplitProfile(shares=_normalised(amounts), basis=basis)


def _normalised(weights: Sequence[Fraction | Decimal | int]) -> tuple[float, ...]:
    whole = sum(Fraction(weight) for weight in weights)
    return tuple(float(Fraction(weight) / whole) for weight in weights)
