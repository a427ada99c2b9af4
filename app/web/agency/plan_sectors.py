"""Add, change or remove one entry of a plan through a form."""

from collections.abc import Mapping
from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import Method, PlanSector
from app.domain.inventory.planning.editing import (
    SectorChoices,
    blank_sector,
    sole_factor,
    sole_series,
    with_choices,
)
from app.domain.inventory.results import Notation, Total
from app.domain.messages import Message, Param, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.domain.reference.pollutants import NMVOC
from app.formats.methods_report.content import status
from app.formats.plans import write_plan
from app.records.errors import NotFoundError
from app.records.inventories.library import factor_library
from app.records.inventories.plans import get_plan, require_version, save_plan
from app.web.access import Compiler
from app.web.agency.layout import code_choices, coded, inventory_page
from app.web.forms import Line, Serial, Text, TypedNumber, Year

router = APIRouter(prefix="/inventory/plans/{key:key}/sectors")


class EntryForm(BaseModel):
    version: Serial
    remove: bool = False
    unsplice: bool = False


class ChoicesForm(BaseModel):
    code: Line = ""
    approach: Method | Notation
    first_year: Year | None = None
    last_year: Year | None = None
    series: Line | None = None
    factor: Line | None = None
    deduct: list[Line] = []
    reported_uncertainty_pct: TypedNumber | None = None
    note: Text = ""
    accepted_gap: Text = ""


@router.get("/{number:int}")
def show_plan_sector(visit: Compiler, key: str, number: int) -> Response:
    """Entries count from 1, and 0 is a new one."""
    kept = get_plan(visit.db, key)
    sectors = kept.plan.sectors
    if kept.is_shipped or (number > len(sectors) and not visit.refusal):
        raise NotFoundError
    sector = sectors[number - 1] if 0 < number <= len(sectors) else PlanSector(nfr="")
    summed = [each.key for each in sectors if each.method is Method.FACILITY_SUM]
    subsectors = {each.key: each.key for each in sectors if each.subsector}
    factors = factor_library(visit.db).factors
    names = {**nfr_categories(), **{snap: each.label for snap, each in snap_activities().items()}}
    return inventory_page(
        visit,
        "agency/plan_sector.html",
        kept=kept,
        number=number,
        sector=sector,
        series=sole_series(sector),
        factor=sole_factor(sector),
        codes=[*code_choices()["snap"], *subsectors.items(), *code_choices()["nfr"]],
        approaches=[
            *(
                (method, entry.label)
                for method, entry in METHODS.items()
                if method is not Method.SPLICED or sector.method is method
            ),
            *(coded(each.value, status(Total(notation=each))) for each in Notation),
        ],
        title=names.get(sector.snap or sector.nfr),
        deductible=[
            (each, _named(each, names)) for each in sorted({*summed, *sector.deduct} - {sector.key})
        ],
        factors={
            each.id: each.label
            for each in factors
            if each.pollutant == NMVOC and sector.nfr in ("", each.nfr)
        },
    )


@router.post("/{number:int}")
def edit_plan_sector(visit: Compiler, key: str, number: int) -> Response:
    with visit.attempt():
        kept, entry = get_plan(visit.db, key), visit.read(EntryForm)
        require_version(kept.version, entry.version)
        sectors = list(kept.plan.sectors)
        if number > len(sectors):
            raise NotFoundError
        if entry.remove and number:
            del sectors[number - 1]
        else:
            form = visit.read(ChoicesForm)
            choices = SectorChoices(
                **form.model_dump(exclude={"code", "deduct"}), deduct=tuple(form.deduct)
            )
            if number and entry.unsplice:
                sectors[number - 1] = replace(sectors[number - 1], splice=None)
            if number:
                sectors[number - 1] = with_choices(sectors[number - 1], choices)
            else:
                blank = replace(blank_sector(kept.plan, form.code), splice=None)
                sectors.append(with_choices(blank, choices))
        text = write_plan(replace(kept.plan, sectors=tuple(sectors)))
        save_plan(visit.db, visit.actor, key, text=text, version=entry.version)
        return visit.go_to("show_plan", msg("The plan is saved."))
    return show_plan_sector(visit, key, number)


def _named(key: str, names: Mapping[str, Message]) -> Param:
    name = names.get(key.partition("/")[0])
    return msg("{label} ({unit})", label=name, unit=key) if name else key
