"""My sites, and the start of a year's declaration."""

from fastapi import APIRouter, Response

from app.records.declarations.agenda import agenda
from app.records.declarations.drafts import draft_rows
from app.records.declarations.starting import start_declaration
from app.web.access import Preparer

router = APIRouter()


@router.get("/sites")
def show_my_sites(visit: Preparer) -> Response:
    return visit.page("operator/sites.html", sites=agenda(visit.db, visit.actor))


@router.post("/sites/{facility_id:key}/years/{year:int}")
def start_year(visit: Preparer, facility_id: str, year: int) -> Response:
    declaration = start_declaration(visit.db, visit.actor, facility_id=facility_id, year=year)
    rows, here = draft_rows(visit.db, declaration), {"declaration_id": declaration.id}
    if not declaration.state.is_editable or len(rows) > 1:
        return visit.redirect(visit.url("show_declaration", **here))
    if rows:
        return visit.redirect(visit.url("show_balance", **here, balance_id=rows[0].id))
    return visit.redirect(visit.url("show_new_activity", **here))
