"""A year, a date or a threshold that is more likely a slip of the hand than meant."""

from collections.abc import Collection
from datetime import date

from app.domain.campaigns.years import BASE_YEAR
from app.domain.messages import Day, Listing, Mass, Message, msg

_YEARS_OF_NOTICE = 2
# A permit may give a plant some years to comply, and a closure may be announced as early.
_YEARS_FORESEEN = 5
# The highest threshold of consumption in Annex VII.
_LARGEST_LIKELY_THRESHOLD_G = 200_000_000
# The lowest, but for dry cleaning, which has none.
_SMALLEST_LIKELY_THRESHOLD_G = 500_000


def is_far_ahead(year: int, today: date) -> bool:
    """Next year's campaign may well be prepared now."""
    return year > today.year + 1


def doubt_about_year(year: int, today: date) -> Message | None:
    if is_far_ahead(year, today):
        return msg(
            "Is {year} the right year? It is {now} now, and nobody can file for {year} before it "
            "has begun.",
            year=year,
            now=today.year,
        )
    if year < BASE_YEAR:
        return msg(
            "Is {year} the right year? Inventories usually start in {first}.",
            year=year,
            first=BASE_YEAR,
        )
    return None


def doubt_about_deadline(year: int, deadline: date, today: date) -> Message | None:
    if deadline.year <= year:
        return msg(
            "Is {day} the right deadline for {year}? Sites can report on a year only once it is "
            "over.",
            day=Day(deadline),
            year=year,
        )
    if deadline.year < max(year, today.year) + _YEARS_OF_NOTICE:
        return None
    return msg(
        "Is {day} the right deadline for {year}? It is more than a year away.",
        day=Day(deadline),
        year=year,
    )


def doubt_about_threshold(threshold_g: int) -> Message | None:
    if 0 < threshold_g < _SMALLEST_LIKELY_THRESHOLD_G:
        return msg(
            "Is the threshold of {amount} right? It is typed in tonnes, and nearly every site is "
            "above it.",
            amount=Mass(threshold_g),
        )
    if threshold_g <= _LARGEST_LIKELY_THRESHOLD_G:
        return None
    return msg(
        "Is the threshold of {amount} right? It is typed in tonnes, and few sites are above it.",
        amount=Mass(threshold_g, "t"),
    )


def doubt_about_coming_year(year: int, today: date) -> Message | None:
    if year <= today.year + _YEARS_FORESEEN:
        return None
    return msg(
        "Is {year} the right year? It is more than {most} years away.",
        year=year,
        most=_YEARS_FORESEEN,
    )


def doubt_about_idle_years(years: Collection[int]) -> Message | None:
    """`years` have emissions, and lie outside the site's time in operation."""
    if not years:
        return None
    return msg(
        "Is this date right? The site has emissions for {years}, when it would not be in "
        "operation. They go on counting.",
        years=Listing(tuple(str(year) for year in sorted(years))),
    )
