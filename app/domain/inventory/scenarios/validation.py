"""What stops a scenario from being computed, and what is only doubtful."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from app.domain.inventory.scenarios.assumptions import is_between
from app.domain.inventory.scenarios.measures import installations, measures, options
from app.domain.inventory.scenarios.scenario import AREA, CoatingActivity, Scenario
from app.domain.messages import Listing, Message, Number, Percent, msg

# Five times what 25 European countries coated in 2000: more is an area typed in m².
LARGEST_AREA_MILLION_M2 = 10_000
# No industry grows or shrinks so much, and an area in thousands of m² does.
_SLIP_TIMES = 300
# Leaves room for thirds written as 33.33.
_SUM_TOLERANCE_PCT = Decimal("0.01")


@dataclass(frozen=True, slots=True)
class ScenarioFault:
    text: Message
    index: int | None = None
    """Which of the scenario's activities, or `None` for the scenario as a whole."""
    field: str | None = None
    """`installation`, `area_million_m2` or a measure's key; `None` for the whole activity."""


def scenario_errors(scenario: Scenario) -> list[ScenarioFault]:
    if not scenario.activities:
        return [
            ScenarioFault(msg("The scenario is empty. Give at least one year and installation."))
        ]
    errors, seen = [], set()
    for index, activity in enumerate(scenario.activities):
        if (activity.year, activity.installation) in seen:
            twice = msg("This year and installation are given twice. Keep one of the two.")
            errors.append(ScenarioFault(_about(activity, twice), index))
        seen.add((activity.year, activity.installation))
        errors += [
            ScenarioFault(_about(activity, text), index, at) for text, at in _faults(activity)
        ]
    return errors + list(_missing(scenario, seen))


def scenario_warnings(scenario: Scenario) -> list[ScenarioFault]:
    warnings = []
    for index, activity in enumerate(scenario.activities):
        for key, measure in measures().items():
            if measure.applicability_pct < activity.rates_pct.get(key, 0) <= 100:
                text = msg(
                    "“{measure}” is applied to {rate} of the area, but the French study finds "
                    "that it suits at most {most}.",
                    measure=measure.name,
                    rate=Percent(float(activity.rates_pct[key]), 2),
                    most=Percent(float(measure.applicability_pct)),
                )
                warnings.append(ScenarioFault(_about(activity, text), index, key))
    return warnings + list(_leaps(scenario))


def _leaps(scenario: Scenario) -> Iterator[ScenarioFault]:
    coated = sorted(
        (each for each in enumerate(scenario.activities) if each[1].area_million_m2),
        key=lambda each: (each[1].installation, each[1].year),
    )
    for (_, before), (index, activity) in pairwise(coated):
        least, most = sorted((before.area_million_m2, activity.area_million_m2))
        if before.installation == activity.installation and most > _SLIP_TIMES * least:
            text = msg(
                "The area is {area} million m², against {before} in {year}. Check both units.",
                area=Number(float(activity.area_million_m2), 6),
                before=Number(float(before.area_million_m2), 6),
                year=before.year,
            )
            yield ScenarioFault(_about(activity, text), index, AREA)


def _about(activity: CoatingActivity, text: Message) -> Message:
    return msg(
        "Installation {code} in {year}: {text}",
        code=activity.installation,
        year=activity.year,
        text=text,
    )


def _faults(activity: CoatingActivity) -> Iterator[tuple[Message, str | None]]:
    if activity.installation not in installations():
        known = Listing(tuple(installations()), "or")
        yield msg("There is no such installation. Write {known}.", known=known), "installation"
        return
    if not is_between(activity.area_million_m2, 0, LARGEST_AREA_MILLION_M2):
        text = msg(
            "Give the area in millions of m², from 0 to {largest}.",
            largest=Number(LARGEST_AREA_MILLION_M2),
        )
        yield text, AREA
    rate_faults = list(_rate_faults(activity))
    yield from rate_faults
    if rate_faults or not activity.area_million_m2:
        return
    total_pct = sum(activity.rates_pct.values(), Decimal(0))
    if abs(total_pct - 100) > _SUM_TOLERANCE_PCT:
        text = msg(
            "The rates add up to {total}. Make them add up to 100 %.",
            total=Percent(float(total_pct), 3),
        )
        yield text, None


def _rate_faults(activity: CoatingActivity) -> Iterator[tuple[Message, str]]:
    for key, rate_pct in activity.rates_pct.items():
        if not is_between(rate_pct, 0, 100):
            yield msg("Give each rate as a percentage, from 0 to 100."), key
        elif rate_pct and (activity.installation, key) not in options():
            name = measures()[key].name if key in measures() else key
            text = msg(
                "“{measure}” is not defined for this installation. Move its rate to another one.",
                measure=name,
            )
            yield text, key


def _missing(scenario: Scenario, seen: set[tuple[int, str]]) -> Iterator[ScenarioFault]:
    """An installation left out of one year would pass for a fall in emissions."""
    for code in sorted({code for _, code in seen} & installations().keys()):
        if years := tuple(year for year in scenario.years if (year, code) not in seen):
            text = msg(
                "Installation {code} is missing in {years}. "
                "Add it, with an area of 0 if it coats nothing.",
                code=code,
                years=Listing(years),
            )
            yield ScenarioFault(text)
