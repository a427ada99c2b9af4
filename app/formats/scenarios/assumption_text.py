"""A scenario's assumptions as people write and read them."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from app.domain.errors import InputError
from app.domain.inventory.scenarios.measures import products
from app.domain.inventory.scenarios.scenario import Scenario, paint_t, sized
from app.domain.messages import Message, Number, Percent, msg, plural
from app.formats.numbers import excerpt

_YEAR_AND_VALUE = re.compile(r"((?:19|20|21)\d\d)(?:\s*[=:]\s*|\s+)(.+)")


def read_added_value(
    lines: Iterable[str], read_number: Callable[[str], Decimal | None]
) -> dict[int, Decimal]:
    """Each line is a year and its value, as in `1995 100` or `1995=100`."""
    values: dict[int, Decimal] = {}
    for line in filter(None, map(str.strip, lines)):
        match = _YEAR_AND_VALUE.fullmatch(line)
        value = read_number(match[2]) if match else None
        if match is None or value is None or int(match[1]) in values:
            text = msg(
                "“{text}” cannot be read. Give each year once, with its value, as in 1995=100.",
                text=excerpt(line),
            )
            raise InputError(text, field="added_value")
        values[int(match[1])] = value
    return values


def assumption_working(scenario: Scenario) -> Iterator[Message]:
    """How each assumption leads to the figures, for a scenario that has no errors."""
    if (sizing := scenario.sizing) and sizing.paint_t:
        year, outcome = sizing.base_year, sized(scenario)
        area = sum(each.area_million_m2 for each in outcome.activities if each.year == year)
        yield msg(
            "In {year}, {paint} t of paint at {rate} g/m² coat {area} million m².",
            year=year,
            paint=Number(float(sizing.paint_t), 0),
            rate=Number(float(paint_t(outcome, year) / area), 1),
            area=Number(float(area), 1),
        )
    if sizing and sizing.growth_pct is not None:
        yield msg(
            "Added value changed by {growth} a year from {first} to {last}, "
            "and the area of {year} changes at that rate.",
            growth=Percent(float(sizing.growth_pct), 2),
            first=min(sizing.added_value),
            last=max(sizing.added_value),
            year=sizing.base_year,
        )
    if costing := scenario.costing:
        yield msg(
            "At {interest} over a lifetime of {years}, the annuity is {annuity} of an investment.",
            interest=Percent(float(costing.interest_pct), 2),
            years=plural("{count} year", "{count} years", costing.lifetime_years),
            annuity=Percent(float(100 * costing.annuity), 2),
        )
        for key, price in costing.prices_eur_per_kg.items():
            name = products()[key].name
            yield msg("{name} costs {price} €/kg.", name=name, price=Number(float(price), 3))
