"""What factors and conversions share: a cited value in a unit, which may hold for some years."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, TypeVar

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg
from app.domain.reference.citations import Citation, Misprint, cite, corrected, note_of
from app.domain.reference.units import FactorUnit, multiply, parse_factor_unit


class NoValueForYearError(InputError):
    """The id is right, but none of its values holds for the year."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Rate:
    """`lower` and `upper` bound the 95 % interval. `filled` marks a year that nobody published."""

    id: str
    label: Message
    citation: Citation
    value: Fraction
    unit: FactorUnit
    lower: Fraction | None = None
    upper: Fraction | None = None
    first_year: int | None = None
    last_year: int | None = None
    note: Message | None = None
    correction: Misprint | None = None
    filled: Literal["interpolated", "carried"] | None = None

    @property
    def row_id(self) -> str:
        """Names this one value, where `id` names the values of all years."""
        return self.id if self.first_year is None else f"{self.id}@{self.first_year}"

    @property
    def years(self) -> Message:
        if self.first_year is None:
            return msg("any year")
        if self.last_year is None:
            return msg("from {year}", year=self.first_year)
        if self.first_year == self.last_year:
            return msg("{year}", year=self.first_year)
        return msg("{first} to {last}", first=self.first_year, last=self.last_year)

    def holds_for(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)


RateT = TypeVar("RateT", bound=Rate)


def rate_fields(printed: dict[str, str]) -> dict[str, Any]:
    """The fields of a `Rate`, from a row of a data file."""
    row, correction = corrected(printed)
    year = int(row["year"]) if row.get("year") else None
    return {
        "id": row["id"],
        "label": msg(row["label_text"]),
        "citation": cite(row),
        "value": Fraction(row["value"]),
        "unit": parse_factor_unit(row["unit"]),
        "lower": optional_number(row, "lower"),
        "upper": optional_number(row, "upper"),
        "first_year": year,
        "last_year": year,
        "note": note_of(row),
        "correction": correction,
    }


def optional_number(row: dict[str, str], column: str) -> Fraction | None:
    return Fraction(row[column]) if row.get(column) else None


def for_year(rates: Sequence[RateT], year: int, *, fill: bool) -> RateT:
    """Choose among one id's values, which come in order of years."""
    for rate in rates:
        if rate.holds_for(year):
            return rate
    if not fill:
        raise NoValueForYearError(
            msg(
                "“{id}” has no value for {year}. Its years are: {years}. "
                "Add a value for that year, or ask for missing years to be filled.",
                id=rates[0].id,
                year=year,
                years=Listing(tuple(rate.years for rate in rates)),
            )
        )
    earlier = [rate for rate in rates if (rate.first_year or year) < year]
    later = rates[len(earlier) :]
    if earlier and later:
        return _between(earlier[-1], later[0], year)
    return replace(earlier[-1] if earlier else later[0], filled="carried")


def _between(before: RateT, after: RateT, year: int) -> RateT:
    start, end = before.last_year or year, after.first_year or year
    weight = Fraction(year - start, end - start)
    # The two values need not be in one unit.
    ratio = multiply(1, before.unit.denominator, by=Fraction(1), per=after.unit)
    ratio *= after.unit.numerator.size / before.unit.numerator.size / before.unit.scale

    def blend(first: Fraction | None, last: Fraction | None) -> Fraction | None:
        return None if first is None or last is None else first + (last * ratio - first) * weight

    return replace(
        before,
        value=before.value + (after.value * ratio - before.value) * weight,
        lower=blend(before.lower, after.lower),
        upper=blend(before.upper, after.upper),
        first_year=year,
        last_year=year,
        filled="interpolated",
    )
