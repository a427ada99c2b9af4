"""Edit, copy, upload and remove wood-coating scenarios, and give them costs or derived areas."""

from dataclasses import replace
from decimal import Decimal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.scenarios.assumptions import Costing, Sizing, own_costing
from app.domain.inventory.scenarios.measures import installations, measures, options, products
from app.domain.inventory.scenarios.scenario import AREA, CoatingActivity, Scenario
from app.domain.inventory.scenarios.validation import scenario_errors
from app.domain.messages import Message, msg
from app.formats.numbers import read_typed_number
from app.formats.scenarios.assumption_text import read_added_value
from app.formats.scenarios.scenario_file import read_scenario
from app.records.errors import NotFoundError
from app.records.inventories.scenarios import (
    PUBLISHED_ID,
    add_scenario,
    get_scenario,
    remove_scenario,
    save_scenario,
)
from app.web.access import Compiler
from app.web.agency.scenarios import show_scenarios
from app.web.forms import FormError, Line, Serial, Text, TypedNumber, Year
from app.web.uploads import finish_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/scenarios")


class NameForm(BaseModel):
    name: Line


class SavingForm(NameForm):
    version: Serial
    as_new: bool = False


class ScenarioForm(SavingForm):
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


def _activity(
    visit: Visit, year: int, code: str, problems: dict[str, Message]
) -> CoatingActivity | None:
    figures: dict[str, Decimal] = {}
    for key in (AREA, *measures()):
        name = field_name(year, code, key)
        try:
            figure = visit.number(name)
        except InputError as error:
            problems[name] = error.message
            continue
        if figure is not None:
            figures[key] = figure
    area = figures.pop(AREA, None)
    rates_pct = {key: rate for key, rate in figures.items() if rate}
    if area is not None:
        return CoatingActivity(
            year=year, installation=code, area_million_m2=area, rates_pct=rates_pct
        )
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


@router.post("")
def upload_scenario(visit: Compiler) -> Response:
    with visit.attempt():
        upload, name = read_upload(visit), visit.read(NameForm).name
        scenario, notes = read_scenario(upload.content, upload.name, choices=upload.choices)
        scenario_id = add_scenario(visit.db, visit.actor, name=name, scenario=scenario)
        finish_upload(visit)
        said = " ".join(map(visit.wording.text, notes[:3]))
        return visit.go_to(
            "show_scenario",
            msg("The scenario is saved. {notes}", notes=said),
            scenario_id=scenario_id,
        )
    return show_scenarios(visit)


@router.get("/{scenario_id:int}/edit")
def show_scenario_form(visit: Compiler, scenario_id: int) -> Response:
    named = get_scenario(visit.db, scenario_id)
    return visit.page(
        "agency/scenario_form.html",
        named=named,
        years=visit.form.getlist("years") or named.scenario.years,
        stored={
            field_name(each.year, each.installation, key): figure
            for each in named.scenario.activities
            for key, figure in {AREA: each.area_million_m2, **each.rates_pct}.items()
        },
        installations=installations(),
        measures=measures(),
        options=options(),
        field_name=field_name,
        area=AREA,
    )


@router.post("/{scenario_id:int}/edit")
def edit_scenario(visit: Compiler, scenario_id: int) -> Response:
    with visit.attempt():
        form = visit.read(ScenarioForm)
        typed = read_typed_scenario(visit, form)
        saved_id = _keep(visit, scenario_id, _with_assumptions(visit, scenario_id, typed), form)
        route = "show_scenario_form" if form.new_year else "show_scenario"
        return visit.go_to(route, msg("The scenario is saved."), scenario_id=saved_id)
    return show_scenario_form(visit, scenario_id)


@router.post("/{scenario_id:int}/remove")
def discard_scenario(visit: Compiler, scenario_id: int) -> Response:
    remove_scenario(visit.db, visit.actor, scenario_id)
    return visit.go_to("show_scenarios", msg("The scenario is removed."))


def _keep(visit: Compiler, scenario_id: int, scenario: Scenario, form: SavingForm) -> int:
    """The published scenario is never changed, only copied."""
    if form.as_new or scenario_id == PUBLISHED_ID:
        return add_scenario(visit.db, visit.actor, name=form.name, scenario=scenario)
    save_scenario(
        visit.db, visit.actor, scenario_id, name=form.name, scenario=scenario, version=form.version
    )
    return scenario_id


def _with_assumptions(visit: Compiler, scenario_id: int, typed: Scenario) -> Scenario:
    """What was typed can still be saved as new after someone has removed the scenario."""
    try:
        return replace(get_scenario(visit.db, scenario_id).scenario, activities=typed.activities)
    except NotFoundError:
        return typed


class AssumptionsForm(SavingForm):
    interest_pct: TypedNumber | None = None
    lifetime_years: Serial | None = None
    base_year: Year | None = None
    paint_t: TypedNumber | None = None
    added_value: Text = ""


@router.get("/{scenario_id:int}/assumptions")
def show_scenario_assumptions(visit: Compiler, scenario_id: int) -> Response:
    named = get_scenario(visit.db, scenario_id)
    return visit.page(
        "agency/scenario_assumptions.html",
        named=named,
        products=products(),
        year_options=[(year, year) for year in named.scenario.years],
    )


@router.post("/{scenario_id:int}/assumptions")
def edit_scenario_assumptions(visit: Compiler, scenario_id: int) -> Response:
    with visit.attempt():
        form, scenario = visit.read(AssumptionsForm), get_scenario(visit.db, scenario_id).scenario
        sizing = _sizing(visit, form, form.base_year or scenario.years[0])
        scenario = replace(scenario, costing=_costing(visit, form), sizing=sizing)
        saved_id = _keep(visit, scenario_id, scenario, form)
        return visit.go_to("show_scenario", msg("The scenario is saved."), scenario_id=saved_id)
    return show_scenario_assumptions(visit, scenario_id)


def _costing(visit: Visit, form: AssumptionsForm) -> Costing | None:
    typed = {key: visit.number(key) for key in products()}
    return own_costing(form.interest_pct, form.lifetime_years, typed)


def _sizing(visit: Visit, form: AssumptionsForm, base_year: int) -> Sizing | None:
    lines = form.added_value.splitlines()
    added_value = read_added_value(lines, lambda text: _added_value(visit, text))
    if form.paint_t is None and not added_value:
        return None
    return Sizing(base_year=base_year, paint_t=form.paint_t, added_value=added_value)


def _added_value(visit: Visit, text: str) -> Decimal | None:
    try:
        return read_typed_number(text, visit.typed_language)
    except InputError as error:
        raise InputError(error.message, field="added_value") from error
