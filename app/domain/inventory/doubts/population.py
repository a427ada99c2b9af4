"""A population that no earlier year need contradict: thousands typed as persons, or the reverse."""

from app.domain.inventory.doubts.inquiry import Inquiry, rounded_mass
from app.domain.messages import Message, Number, msg

# The smallest states that report have over 30,000.
_LEAST_PERSONS, MOST_PERSONS = 20_000, 2_000_000_000
# The areas have today's people, and the statistic may be decades old.
_TIMES_FEWER_THAN_AREAS = 3
# Only some areas may have a population, so it takes far more to doubt a larger figure.
_TIMES_MORE_THAN_AREAS = 500
# The Air Convention's parties, but for Liechtenstein and Monaco. Iceland passed this before 1980.
_LEAST_IN_A_PARTY = 200_000
_PARTIES = (
    "AL AM AT AZ BA BE BG BY CA CH CY CZ DE DK EE ES FI FR GB GE GR HR HU IE IS IT KG KZ LT LU LV "
    "MD ME MK MT NL NO PL PT RO RS RU SE SI SK TR UA US"
)
# Three times the most that any of the peers has reported.
_MOST_KG_A_PERSON = 100
FEWEST_PERSONS = 500_000
"""From here on, too much for each person casts doubt on a sector, and not on the population."""


def doubt_about_population(inquiry: Inquiry, persons: float) -> Message | None:
    count, evidence = Number(persons, 0), inquiry.evidence
    if not _LEAST_PERSONS <= persons <= MOST_PERSONS:
        return msg(
            "The population is {count} persons, which is unlike any country's. Check its unit.",
            count=count,
        )
    if (in_areas := evidence.areas_population) and not (
        in_areas / _TIMES_FEWER_THAN_AREAS <= persons <= in_areas * _TIMES_MORE_THAN_AREAS
    ):
        return msg(
            "The population is {count} persons, where the register's areas add up to {areas}. "
            "One of them may be in thousands. Check both.",
            count=count,
            areas=Number(in_areas, 0),
        )
    if persons < _LEAST_IN_A_PARTY and evidence.country in _PARTIES.split():
        return msg(
            "The population is {count} persons, which is too few for this country. "
            "It may be in thousands. Check its unit.",
            count=count,
        )
    total_t = inquiry.inventory.total.emissions_t or 0
    if persons < FEWEST_PERSONS and 1_000 * total_t > _MOST_KG_A_PERSON * persons:
        return msg(
            "With a population of {count} persons, the total of {total} is {rate} kg for each, "
            "where countries seldom report over 30 kg. The population may be in thousands, or "
            "another statistic too large. Check their units.",
            count=count,
            total=rounded_mass(total_t),
            rate=Number(1_000 * total_t / persons, 0),
        )
    return None
