"""The form of a scenario: for each year, an area and rates for each installation."""

from dataclasses import replace
from decimal import Decimal

from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.scenarios.measures import installations, measures
from app.domain.inventory.scenarios.scenario import AREA, Activity, Scenario
from app.domain.inventory.scenarios.validation import scenario_errors
from app.domain.messages import Message, msg
from app.formats.numbers import read_typed_number
from app.web.forms import FormError, Line, Serial, Year, clean_text
from app.web.visit import Visit


class ScenarioForm(BaseModel):
    name: Line
    version: Serial
    as_new: bool = False
    years: list[Year] = []
    dropped_years: list[Year] = []
    new_year: Year | None = None


def field_name(year: int | str, installation: str, key: str) -> str:
    return f"{key}-{year}-{installation}"


def read_typed_scenario(visit: Visit, form: ScenarioForm) -> Scenario:
    problems: dict[str, Message] = {}
    typed = (
        _activity(visit, year, code, problems)
        for year in sorted(set(form.years) - set(form.dropped_years))
        for code in installations()
    )
    scenario = Scenario(tuple(filter(None, typed)))
    for error in () if problems else scenario_errors(scenario):
        if error.index is None:
            raise InputError(error.text)
        at = scenario.activities[error.index]
        problems[field_name(at.year, at.installation, error.field or AREA)] = error.text
    if problems:
        raise FormError(problems)
    return scenario if form.new_year is None else _with_year(scenario, form.new_year)


def _activity(visit: Visit, year: int, code: str, problems: dict[str, Message]) -> Activity | None:
    figures: dict[str, Decimal] = {}
    for key in (AREA, *measures()):
        name = field_name(year, code, key)
        try:
            figure = read_typed_number(clean_text(str(visit.typed(name, ""))), visit.typed_language)
        except InputError as error:
            problems[name] = error.message
            continue
        if figure is not None:
            figures[key] = figure
    area = figures.pop(AREA, None)
    rates_pct = {key: rate for key, rate in figures.items() if rate}
    if area is not None:
        return Activity(year=year, installation=code, area_million_m2=area, rates_pct=rates_pct)
    if rates_pct:
        text = msg("Give the area that installation {code} coats in {year}.", code=code, year=year)
        problems.setdefault(field_name(year, code, AREA), text)
    return None


def _with_year(scenario: Scenario, year: int) -> Scenario:
    """The new year starts as a copy of the nearest."""
    if year in scenario.years:
        raise InputError(msg("The scenario already has {year}.", year=year), field="new_year")
    nearest = min(scenario.years, key=lambda known: abs(known - year))
    copies = (replace(each, year=year) for each in scenario.activities if each.year == nearest)
    return Scenario(tuple(sorted((*scenario.activities, *copies), key=lambda each: each.year)))
