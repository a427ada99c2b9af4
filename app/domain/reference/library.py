"""The factor library: what is published, and what an agency adds to it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction
from functools import cache

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.reference.abatement import AbatementTechnique, published_abatements
from app.domain.reference.conversions import (
    Conversion,
    ink_conversions,
    paint_conversions,
    printed_conversions,
)
from app.domain.reference.factors import Factor, published_factors
from app.domain.reference.own_factors import check_addition, gives_way
from app.domain.reference.rates import NoValueForYearError, RateT, for_year


@dataclass(frozen=True, slots=True)
class FactorLibrary:
    """`id@2010` names the value of one year, and gives it whatever year is asked for."""

    factors: tuple[Factor, ...]
    abatements: tuple[AbatementTechnique, ...]
    conversions: tuple[Conversion, ...]

    def extended_with(self, own_factors: Iterable[Factor]) -> "FactorLibrary":
        """Add factors made by a `FactorEntry`. They replace only a published one that gives way."""
        added = list(own_factors)
        taken = {factor.technology_id for factor in added}
        factors = [x for x in self.factors if not (x.technology_id in taken and gives_way(x))]
        for factor in added:
            name = factor.technology_id
            check_addition(factor, (other for other in factors if other.technology_id == name))
            factors.append(factor)
        return replace(self, factors=tuple(factors))

    def factor(self, factor_id: str, *, year: int, fill: bool = False) -> Factor:
        """With `fill`, a year that has no value is interpolated or carried, and marked."""
        return _choose(self.factors, factor_id, year, fill)

    def factor_values(self, factor_id: str) -> tuple[Factor, ...]:
        """Every year's value, for a check that has no year. All share scope and kind of unit."""
        return _named(self.factors, factor_id)

    def technology(self, name: str) -> Factor:
        """One of the factors that share this id, which need not have one for NMVOC."""
        namesakes = (each for each in self.factors if each.technology_id == name)
        return next(namesakes, None) or self.factor_values(name)[0]

    def conversion(self, conversion_id: str, *, year: int, fill: bool = False) -> Conversion:
        return _choose(self.conversions, conversion_id, year, fill)

    def conversion_values(self, conversion_id: str) -> tuple[Conversion, ...]:
        return _named(self.conversions, conversion_id)

    def abatement(self, abatement_id: str) -> AbatementTechnique:
        for measure in self.abatements:
            if measure.id == abatement_id:
                return measure
        raise _unknown(abatement_id, [measure.id for measure in self.abatements])

    def measures_for(self, factor: Factor) -> tuple[AbatementTechnique, ...]:
        return tuple(measure for measure in self.abatements if measure.applies_to(factor))

    def pollutants_of(self, factor: Factor) -> dict[str, str]:
        """The id of each pollutant that its technology has a value for, in any year."""
        name = factor.technology_id
        return {
            other.pollutant: other.id
            for other in self.factors
            if other.id.startswith(name) and other.technology_id == name
        }

    def all_pollutants(
        self, factor: Factor, *, year: int, fill: bool = False
    ) -> tuple[Factor, ...]:
        """The factor and those of its technology's other pollutants, each per unit of activity.

        A value that is named by its year brings the others of that year, where `year` has none.
        """
        pinned = not factor.holds_for(year) and factor.filled is None
        tries = [(year, False), *[(factor.first_year or year, False)] * pinned, (year, fill)]
        found = {}
        for pollutant, factor_id in self.pollutants_of(factor).items():
            for wanted, may_fill in tries:
                with suppress(NoValueForYearError):
                    found[pollutant] = self.factor(factor_id, year=wanted, fill=may_fill)
                    break
        found[factor.pollutant] = factor
        return tuple(
            _per_activity(each, found.get(each.unit.denominator.material or ""))
            for each in found.values()
            if each is factor or not each.is_share_of_particles or "PM2.5" in found
        )


@cache
def published_library() -> FactorLibrary:
    conversions = (*printed_conversions(), *paint_conversions(), *ink_conversions())
    return FactorLibrary(published_factors(), published_abatements(), conversions)


def _per_activity(share: Factor, whole: Factor | None) -> Factor:
    """Black carbon is printed as a share of PM2.5, which has the factor per unit of activity."""
    if whole is None or share.unit.scale == 1:
        return share
    times: Fraction = whole.value * share.unit.scale
    return replace(
        share,
        value=share.value * times,
        unit=whole.unit,
        lower=None if share.lower is None else share.lower * times,
        upper=None if share.upper is None else share.upper * times,
    )


def _choose(rates: Sequence[RateT], rate_id: str, year: int, fill: bool) -> RateT:
    values = _named(rates, rate_id)
    return for_year(values, year, fill=fill) if rate_id == values[0].id else values[0]


def _named(rates: Sequence[RateT], rate_id: str) -> tuple[RateT, ...]:
    name = rate_id.partition("@")[0]
    values = [rate for rate in rates if rate.id == name and rate_id in (name, rate.row_id)]
    if not values:
        raise _unknown(rate_id, list(dict.fromkeys(rate.id for rate in rates)))
    return tuple(sorted(values, key=lambda rate: rate.first_year or 0))


def _unknown(wanted: str, known: list[str]) -> InputError:
    if other := next((each for each in known if each.startswith(f"{wanted}:")), None):
        return InputError(
            msg(
                "“{id}” has no value for NMVOC. Add one, or name a pollutant that it has, "
                "as in {other}.",
                id=wanted,
                other=other,
            )
        )
    if close := get_close_matches(wanted, known):
        return InputError(
            msg(
                "The factor library has nothing called “{id}”. Did you mean {close}?",
                id=wanted,
                close=Listing(tuple(close), "or"),
            )
        )
    return InputError(
        msg("The factor library has nothing called “{id}”. Look up the id there.", id=wanted)
    )
