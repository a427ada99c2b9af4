"""Read, copy, upload, edit and choose inventory plans."""

from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.domain.balance.findings import Level
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import prose
from app.domain.inventory.planning.checks import check_plan
from app.domain.messages import msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.formats.plans import plan_text, read_plan
from app.formats.plans.reader import LARGEST_PLAN_BYTES
from app.records.errors import ConflictError
from app.records.inventories.library import factor_library
from app.records.inventories.plans import (
    add_plan,
    get_plan,
    list_plans,
    plan_in_use,
    remove_plan,
    save_plan,
    use_plan,
)
from app.serving.downloads import download
from app.web.access import Compiler
from app.web.agency.layout import inventory_page
from app.web.forms import Line, Serial

router = APIRouter(prefix="/inventory/plans")


class NewPlanForm(BaseModel):
    name: Line
    copy_of: Line | None = None
    """None where the plan comes from a file."""


class TextForm(BaseModel):
    text: Annotated[str, Field(max_length=LARGEST_PLAN_BYTES)]
    version: Serial


@router.get("")
def show_plans(visit: Compiler) -> Response:
    return inventory_page(
        visit,
        "agency/plans.html",
        plans=list_plans(visit.db),
        in_use=plan_in_use(visit.db).key,
        prose=prose,
    )


@router.post("")
def create_plan(visit: Compiler) -> Response:
    with visit.attempt():
        form = visit.read(NewPlanForm)

        if form.copy_of and not visit.has_file:
            text = get_plan(visit.db, form.copy_of).text
        else:
            file_name, content = visit.upload()
            read_plan(content, file_name)
            text = plan_text(content)
        kept = add_plan(visit.db, visit.actor, name=form.name, text=text)
        return visit.go_to(
            "show_plan", msg("The plan is added. It is not in use yet."), key=kept.key
        )
    return show_plans(visit)


@router.get("/{key:key}")
def show_plan(visit: Compiler, key: str) -> Response:
    kept = get_plan(visit.db, key)
    findings = check_plan(kept.plan, factor_library(visit.db))
    return inventory_page(
        visit,
        "agency/plan.html",
        kept=kept,
        in_use=plan_in_use(visit.db).key == key,
        faults=[each for each in findings if each.level is Level.ERROR],
        gaps=[each for each in findings if each.level is not Level.ERROR],
        methods=METHODS,
        snaps=snap_activities(),
        categories=nfr_categories(),
        prose=prose,
    )


@router.get("/{key:key}/download")
def download_plan(visit: Compiler, key: str) -> Response:
    return download(get_plan(visit.db, key).text.encode(), name=f"{key}.toml")


@router.post("/{key:key}/use")
def choose_plan(visit: Compiler, key: str) -> Response:
    with visit.attempt():
        use_plan(visit.db, visit.actor, key)
        return visit.go_to("show_plan", msg("Every year is now compiled by this plan."))
    return show_plan(visit, key)


@router.post("/{key:key}/remove")
def discard_plan(visit: Compiler, key: str) -> Response:
    with visit.attempt():
        remove_plan(visit.db, visit.actor, key)
        return visit.go_to("show_plans", msg("The plan is removed."))
    return show_plan(visit, key)


@router.get("/{key:key}/text")
def show_plan_text(visit: Compiler, key: str) -> Response:
    return inventory_page(
        visit,
        "agency/plan_text.html",
        kept=get_plan(visit.db, key),
        is_stale=isinstance(visit.refusal, ConflictError),
    )


@router.post("/{key:key}/text")
def edit_plan_text(visit: Compiler, key: str) -> Response:
    with visit.attempt():
        form = visit.read(TextForm)
        save_plan(visit.db, visit.actor, key, text=f"{form.text}\n", version=form.version)
        return visit.go_to("show_plan", msg("The plan is saved."))
    return show_plan_text(visit, key)
