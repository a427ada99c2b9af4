"""An agency's own factors. A form and a file pass the same checks, which name the field."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Context, Decimal
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.messages import Message, msg, verbatim
from app.domain.reference.citations import Citation
from app.domain.reference.factors import Factor
from app.domain.reference.nomenclature import find_nfr, find_snap, snap_activities
from app.domain.reference.pollutants import NMVOC, Pollutant, find_pollutant
from app.domain.reference.source_intervals import FactorSources
from app.domain.reference.units import FactorUnit, parse_factor_unit

_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,79}")
_YEARS = range(1900, 2200)
_WITH_RESERVED_IDS = ("guidance-2D3", "guidebook-2D3a", "guidebook-2D3d", "guidebook-2D3i")
_EXACT = Context(prec=200)


@dataclass(frozen=True, slots=True, kw_only=True)
class FactorEntry:
    """In the terms of its form, which is how it is stored.

    With no `last_year` the factor still holds. With no `snap` it covers its whole category.
    """

    factor_id: str
    source: str
    first_year: int
    last_year: int | None
    value: Decimal
    unit: str
    nfr: str | None = None
    snap: str | None = None
    technology: str | None = None
    pollutant: str | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    note: str | None = None
    sources: FactorSources | None = field(default=None, compare=False)

    def factor(self) -> Factor:
        if not _ID.fullmatch(self.factor_id):
            raise InputError(
                msg(
                    "Write the id with at most 80 letters, digits, dots and hyphens, and no "
                    "accents or spaces, as in “dry-cleaning.closed-machines”."
                ),
                field="id",
            )
        if not self.source.strip():
            raise InputError(msg("Say where this factor comes from."), field="source")
        _check_years(self.first_year, self.last_year)
        _check_interval(self.value, self.lower, self.upper)
        emitted = find_pollutant(self.pollutant or NMVOC)
        factor_unit = parse_factor_unit(self.unit)
        _check_unit(factor_unit, emitted)
        category, snaps = _scope(self.nfr, self.snap)
        factor = Factor(
            id=self.factor_id if emitted.name == NMVOC else f"{self.factor_id}:{emitted.id_suffix}",
            label=verbatim(self.technology or self.factor_id),
            citation=Citation(self.source.strip()),
            value=Fraction(self.value),
            unit=factor_unit,
            lower=None if self.lower is None else Fraction(self.lower),
            upper=None if self.upper is None else Fraction(self.upper),
            first_year=self.first_year,
            last_year=self.last_year,
            note=verbatim(self.note) if self.note else None,
            nfr=category,
            snaps=snaps,
            # We cannot tell what it overlaps, so it rules out only a factor for the whole activity.
            part=(self.factor_id,),
            pollutant=emitted.name,
            sources=self.sources,
        )
        _check_within_solvent(factor)
        return factor


def entry_of(factor: Factor) -> FactorEntry:
    """For a factor that an entry made."""
    if factor.first_year is None:
        raise ValueError("An agency's own factor has a first year.")
    return FactorEntry(
        factor_id=factor.technology_id,
        source=factor.citation.source,
        first_year=factor.first_year,
        last_year=factor.last_year,
        value=_as_typed(factor.value),
        unit=str(factor.unit),
        nfr=factor.nfr,
        snap=factor.snaps[0] if factor.snaps else None,
        technology=_own_words(factor.label),
        pollutant=factor.pollutant,
        lower=None if factor.lower is None else _as_typed(factor.lower),
        upper=None if factor.upper is None else _as_typed(factor.upper),
        note=_own_words(factor.note) if factor.note else None,
        sources=factor.sources,
    )


def _as_typed(number: Fraction) -> Decimal:
    return _EXACT.divide(number.numerator, number.denominator)


def _own_words(message: Message) -> str:
    return str(message.params["text"])


def gives_way(factor: Factor) -> bool:
    """An id that release 1.0.0 left free may already be an agency's, and then stays so."""
    return factor.citation.publication not in (None, *_WITH_RESERVED_IDS)


def check_addition(factor: Factor, namesakes: Iterable[Factor]) -> None:
    """Refuse a factor that cannot stand beside the others of its technology."""
    for other in (each for each in namesakes if not gives_way(each)):
        if other.citation.publication is not None:
            raise InputError(
                msg(
                    "“{id}” is the id of a published factor. Give yours an id of its own.",
                    id=factor.technology_id,
                ),
                field="id",
            )
        if (factor.nfr, factor.snaps) != (other.nfr, other.snaps):
            raise InputError(
                msg(
                    "“{id}” already stands for another NFR or SNAP code. "
                    "Correct the code, or give this factor an id of its own.",
                    id=factor.technology_id,
                ),
                field="snap" if factor.snaps else "nfr",
            )
        mine, theirs = factor.unit.denominator, other.unit.denominator
        is_share = factor.id != other.id and any(
            each.is_share_of_particles and each.pollutant == "BC" for each in (factor, other)
        )
        if not is_share and (mine.dimension, mine.material) != (theirs.dimension, theirs.material):
            raise InputError(
                msg(
                    "“{id}” already has a value in {other}, which does not convert to {unit}. "
                    "Correct the unit, or give this factor an id of its own.",
                    id=factor.technology_id,
                    other=str(other.unit),
                    unit=str(factor.unit),
                ),
                field="unit",
            )
        later_start = max(factor.first_year or 0, other.first_year or 0)
        if factor.id == other.id and factor.holds_for(later_start) and other.holds_for(later_start):
            raise InputError(
                msg(
                    "“{id}” already has a value for {year}. Change the years of one of the two.",
                    id=factor.id,
                    year=later_start,
                ),
                field="first_year",
            )


def _check_years(first_year: int, last_year: int | None) -> None:
    for name, year in (("first_year", first_year), ("last_year", last_year)):
        if year is not None and year not in _YEARS:
            raise InputError(msg("Write the year with four digits, such as 2019."), field=name)
    if last_year is not None and last_year < first_year:
        raise InputError(
            msg("The last year is before the first. Correct one of them."), field="last_year"
        )


def _check_interval(value: Decimal, lower: Decimal | None, upper: Decimal | None) -> None:
    for name, number in (("value", value), ("lower", lower), ("upper", upper)):
        if number is not None and not (number.is_finite() and number >= 0):
            raise InputError(msg("Give a number that is zero or more."), field=name)
    if (lower is None) != (upper is None):
        raise InputError(
            msg("Give both bounds of the interval, or neither."),
            field="lower" if lower is None else "upper",
        )
    if lower is not None and upper is not None and not lower <= value <= upper:
        raise InputError(
            msg("The value is outside its interval. Give all three in the same unit."),
            field="lower" if value < lower else "upper",
        )


def _check_unit(unit: FactorUnit, pollutant: Pollutant) -> None:
    emitted, activity = unit.numerator, unit.denominator
    materials = (None, "VOC", "solvent") if pollutant.name == NMVOC else (None, pollutant.name)
    if emitted.dimension != pollutant.unit.dimension or emitted.material not in materials:
        raise InputError(
            msg(
                "{pollutant} is reported in {needed}, and {given} does not convert to that. "
                "Correct the unit or the pollutant.",
                pollutant=pollutant.name,
                needed=str(pollutant.unit),
                given=str(emitted),
            ),
            field="unit",
        )
    if activity.dimension == "share" or (activity.dimension, activity.material) == ("mass", None):
        raise InputError(
            msg(
                "“{unit}” does not say what the activity is. "
                "Add it, as in “g/kg solvent” or “g/kg product”.",
                unit=str(unit),
            ),
            field="unit",
        )


def _check_within_solvent(factor: Factor) -> None:
    activity = factor.unit.denominator
    if (activity.dimension, activity.material) != ("mass", "solvent"):
        return
    if factor.emissions_g(1, activity) > activity.size:
        raise InputError(
            msg("This factor emits more than the solvent used. Check the value and its unit."),
            field="value",
        )


def _scope(nfr: str | None, snap: str | None) -> tuple[str, tuple[str, ...]]:
    if not snap:
        if not nfr:
            raise InputError(msg("Give the activity or the category that it is for."), field="snap")
        return find_nfr(nfr), ()
    activity = snap_activities()[find_snap(snap)]
    if nfr and find_nfr(nfr) != activity.nfr:
        raise InputError(
            msg(
                "Activity {snap} belongs to category {nfr}. Correct one of the two.",
                snap=activity.snap,
                nfr=activity.nfr,
            ),
            field="nfr",
        )
    return activity.nfr, (activity.snap,)
