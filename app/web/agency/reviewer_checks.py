"""A year beside other countries, other methods and the balance of trade."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError
from app.domain.inventory.peers import FEWEST_COUNTRIES, Peers, summarised
from app.domain.inventory.reviewer_checks import ReviewCheck, checks_made, peers_of
from app.domain.messages import Message, msg, plural
from app.domain.reference.nomenclature import nfr_categories
from app.formats.figures.per_person import per_person_figure, per_person_sheet
from app.formats.inventory.peers_file import read_peers
from app.records.inventories.compiling import current_year, gather_inputs
from app.records.inventories.peers import has_peers, replace_peers
from app.records.inventories.plans import get_plan, list_plans
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Compiler
from app.web.agency.layout import inventory_page, known_year
from app.web.forms import Line
from app.web.uploads import finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/inventory")


class Second(BaseModel):
    second: Line = "tier-1"


@router.get("/{year:int}/checks")
def show_reviewer_checks(visit: Compiler, year: int, format: TableFormat | None = None) -> Response:
    second = get_plan(visit.db, visit.filters(Second).second)
    inputs = gather_inputs(visit.db, visit.actor, year=known_year(year))
    checks: tuple[ReviewCheck, ...] = ()
    drawing = peers = problem = total = None
    try:
        inventory = inputs.compile()
        checks, total = checks_made(inventory, inputs, second=second.plan), inventory.total
    except InputError as error:
        problem = error.message
    if checks and checks[0].ours is not None and (peers := peers_of(inputs)):
        if format:
            sheet = per_person_sheet(checks[0].ours, year, peers, visit.wording)
            return sheet_download(sheet, name=f"per-person-{year}", format=format)
        drawing = per_person_figure(checks[0].ours, peers, visit.wording)
    return inventory_page(
        visit,
        "agency/reviewer_checks.html",
        year=year,
        checks=checks,
        total=total,
        drawing=drawing,
        peers=peers,
        problem=problem,
        second=second.key,
        plans=[(each.key, each.key) for each in list_plans(visit.db)],
        labels=nfr_categories(),
    )


@router.get("/peers")
def show_peers_upload(visit: Compiler) -> Response:
    return _peers_page(visit)


@router.post("/peers")
def upload_peers(visit: Compiler) -> Response:
    with visit.attempt():
        upload = read_upload(visit)
        table = read_peers(upload.content, upload.name, choices=upload.choices)
        if not (years := summarised(table.rows)):
            few = msg("No year has {count} countries to compare with.", count=FEWEST_COUNTRIES)
            raise InputError(few, field="file")
        if not visit.typed("confirmed"):
            return _peers_page(visit, summaries=years, notes=table.notes)
        replace_peers(visit.db, visit.actor, table.rows)
        finish_upload(visit)
        saved = plural("{count} figure is saved.", "{count} figures are saved.", len(table.rows))
        return visit.go_to("show_reviewer_checks", saved, year=current_year(visit.db))
    return _peers_page(visit)


@router.post("/peers/remove")
def remove_peers(visit: Compiler) -> Response:
    replace_peers(visit.db, visit.actor, ())
    return visit.go_to("show_peers_upload", msg("The uploaded table is removed."))


def _peers_page(
    visit: Visit, *, summaries: Sequence[Peers] = (), notes: Sequence[Message] = ()
) -> Response:
    return inventory_page(
        visit,
        "agency/peers.html",
        kept=keep_upload(visit),
        has_peers=has_peers(visit.db),
        summaries=summaries,
        notes=notes,
    )
