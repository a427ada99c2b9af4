"""The balance form for a plant with no account. Its figures live in the page, and nowhere else."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from http import HTTPStatus
from typing import Annotated, Any, TypeVar
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field, create_model
from starlette.datastructures import FormData

from app.domain.balance.balance import Balance
from app.domain.balance.findings import Level
from app.domain.balance.worksheets.rows import Process
from app.domain.balance.worksheets.sheets import sheets
from app.domain.balance.worksheets.stack_readings import StackReadings
from app.domain.balance.worksheets.work import Worked
from app.domain.checks.codes import FINDING_TITLES
from app.domain.checks.context import CheckContext
from app.domain.checks.waivers import without_waiver_advice
from app.domain.declarations.assessment import AssessedBalance, Assessment, FindingRemark
from app.domain.declarations.drafting import DraftFigures, assess_draft
from app.domain.declarations.editing import Entry
from app.domain.declarations.entries import to_balance, to_entries
from app.domain.declarations.revision import FiledSite, Narrative
from app.domain.installation import Letterhead
from app.domain.messages import msg
from app.domain.quantities import MassUnit
from app.domain.reference.plant_activities import plant_activities
from app.formats.filings.plan_document import PrintedPlan, draft_plan
from app.serving.downloads import download
from app.web.access import Anyone, AnyoneUnconnected
from app.web.forms import FormError, Line, Text, TypedNumber, Year, read_form
from app.web.operator.activities import activity_groups
from app.web.operator.balance_fields import UNANSWERED, BalanceFields, UnitChoice, read_unit_choice
from app.web.operator.balance_view import form_values, place_of
from app.web.operator.shared_form import SharedForm
from app.web.visit import Reader

router = APIRouter(prefix="/calculator")

# The one item whose waste-gas limit is a mass of compounds, and not of carbon.
_HAZARDOUS_CLEANING = 4
# Their choices are those of one activity, and mean nothing under another.
_OF_ONE_ACTIVITY = ("ied_variant", "bat_sector")

_Form = TypeVar("_Form", bound=BaseModel)


class PlantForm(BaseModel):
    year: Year | None = None
    stack_mg_nm3: Annotated[TypedNumber, Field(ge=0, le=10**6)] | None = None
    stack_serves: Process | None = None
    site_name: Line = ""
    town: Line = ""
    process: Text = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Calculation:
    year: int
    entries: dict[str, Entry]
    assessment: Assessment
    worked: Worked

    @property
    def assessed(self) -> AssessedBalance:
        return self.assessment.balances[0]


@router.get("")
def show_calculator(visit: Anyone) -> Response:
    return _page(visit, _calculate(visit, {}, PlantForm()), UnitChoice.of(MassUnit.KG))


@router.post("")
def calculate(visit: AnyoneUnconnected) -> Response:
    """With no transaction, this can store nothing, and keeps no one who files waiting."""
    units, plant = read_unit_choice(visit), _read(visit, PlantForm)
    typed = BalanceFields(units.read_in, visit.typed_language).read(visit.form)
    calculation = _calculate(visit, _entries(visit, typed), plant)
    explained = with_reasons(calculation.assessment, _read(visit, ReasonsForm))
    calculation = replace(calculation, assessment=explained)
    if units.asked:
        visit.errors["unit_change"] = UNANSWERED
    if visit.typed("then") == "document" and not visit.is_live:
        for remark in calculation.assessed.errors:
            visit.errors.setdefault(place_of(remark.finding.field), remark.finding.message)
        if not visit.errors:
            return _document(visit, plant, calculation)
    if visit.errors and not visit.is_live:
        visit.status = HTTPStatus.UNPROCESSABLE_ENTITY
    return _page(visit, calculation, units)


def _read(visit: Reader, form: type[_Form]) -> _Form:
    """A field that cannot be read is an error, and the others still count."""
    try:
        return visit.read(form)
    except FormError as error:
        visit.errors.update(error.problems.items())
        rest = [pair for pair in visit.form.multi_items() if pair[0] not in error.problems]
        return read_form(form, FormData(rest), visit.typed_language)


def _entries(visit: Reader, typed: dict[str, Entry | None]) -> dict[str, Entry]:
    entries = {name: entry for name, entry in typed.items() if entry is not None}
    if _has_new_activity(visit):
        aside = _set_aside(visit)
        for name in _OF_ONE_ACTIVITY:
            entries.pop(name, None)
            if earlier := aside.get(f"{visit.typed('activity')} {name}"):
                entries[name] = earlier
    if activity := plant_activities().get(str(visit.typed("activity", ""))):
        codes = Balance(
            snap=activity.snap, ied_activity=activity.ied_activity, ied_variant=activity.ied_variant
        )
        return to_entries(codes) | entries
    return entries


def _set_aside(visit: Reader) -> dict[str, str]:
    """The answers given under each activity, which wait in the page for a return to it."""
    aside = dict(parse_qsl(str(visit.typed("set_aside", ""))))
    if _has_new_activity(visit):
        left = visit.typed("drawn_for")
        aside |= {f"{left} {name}": str(visit.typed(name, "")) for name in _OF_ONE_ACTIVITY}
    return {key: answer for key, answer in aside.items() if answer}


def _has_new_activity(visit: Reader) -> bool:
    return visit.typed("drawn_for", visit.typed("activity")) != visit.typed("activity")


def _calculate(visit: Reader, entries: dict[str, Entry], plant: PlantForm) -> _Calculation:
    year, balance = plant.year or _last_year(visit), to_balance(entries)
    stacks = {balance.key: _stacks(visit, balance, plant)}
    context = CheckContext(year=year, stacks=stacks, this_year=_last_year(visit) + 1)
    assessment, (worked,) = assess_draft([DraftFigures(entries=entries)], context, reasons={})
    return _Calculation(year=year, entries=entries, assessment=assessment, worked=worked)


def _stacks(visit: Reader, balance: Balance, plant: PlantForm) -> tuple[StackReadings, ...]:
    """A reading that cannot be read still says that there is a stack to judge."""
    if plant.stack_mg_nm3 is None and "stack_mg_nm3" not in visit.errors:
        return ()
    reading = () if plant.stack_mg_nm3 is None else (plant.stack_mg_nm3,)
    as_compounds = balance.ied_activity == _HAZARDOUS_CLEANING
    stack = StackReadings(
        name=visit.wording.text(msg("Highest stack")),
        sheet="stacks",
        row=1,
        serves=plant.stack_serves,
        grams=None,
        run_count=1,
        carbon_mg_nm3=() if as_compounds else reading,
        solvent_mg_nm3=reading if as_compounds else (),
    )
    return (stack,)


def _last_year(visit: Reader) -> int:
    return datetime.now(visit.installation.time_zone).year - 1


def _document(visit: Reader, plant: PlantForm, calculation: _Calculation) -> Response:
    plan = PrintedPlan(
        site=FiledSite(id="", name=plant.site_name, town=plant.town or None),
        year=calculation.year,
        assessment=calculation.assessment,
        narrative=Narrative(process=plant.process or None),
        letterhead=Letterhead(visit.installation.authority, country=visit.installation.country),
    )
    pdf = draft_plan(plan, visit.wording, made_at=datetime.now(UTC))
    return download(pdf, name=f"solvent-plan-{calculation.year}-draft.pdf")


def _page(visit: Reader, calculation: _Calculation, units: UnitChoice) -> Response:
    assessed, shared = calculation.assessed, SharedForm(stored=calculation.entries)
    return visit.page(
        "operator/calculator_live.html" if visit.is_live else "operator/calculator.html",
        **form_values(
            visit, assessed, shared, units, remarks=assessed.remarks if visit.form else ()
        ),
        part=calculation,
        year=calculation.year,
        groups=activity_groups(),
        has_new_activity=_has_new_activity(visit),
        set_aside=urlencode(_set_aside(visit)),
        gas_from=next(each for each in sheets()["stacks"].columns if each.name == "serves"),
        reason_boxes=reason_boxes(visit, assessed),
        declaration=None,
        earlier=None,
        unfilled=(),
        sheet_of={},
    )


def _field(code: str) -> str:
    return f"reason-{code}"


_FIELDS: dict[str, Any] = {_field(code): (Text, "") for code in FINDING_TITLES}
ReasonsForm: type[BaseModel] = create_model("ReasonsForm", **_FIELDS)


def with_reasons(assessment: Assessment, typed: BaseModel) -> Assessment:
    """There is no inspector here to ask for a waiver, so that advice goes."""
    reasons = dict(typed)

    def explained(remark: FindingRemark) -> FindingRemark:
        finding = remark.finding
        reason = reasons[_field(finding.code)].strip() if finding.level is Level.WARNING else ""
        return replace(remark, finding=without_waiver_advice(finding), reason=reason or None)

    balances = (replace(x, remarks=tuple(map(explained, x.remarks))) for x in assessment.balances)
    return replace(assessment, balances=tuple(balances))


def reason_boxes(visit: Reader, assessed: AssessedBalance) -> dict[str, str]:
    """Each code's field. A box that holds text stays when its warning goes, so none is lost."""
    raised = {x.finding.code for x in assessed.remarks if x.finding.level is Level.WARNING}
    return {
        code: _field(code)
        for code in FINDING_TITLES
        if code in raised or visit.typed(_field(code), "")
    }
