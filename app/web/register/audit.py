"""The admin's view of the audit log."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy import func, select

from app.records.facilities.lookup import site_names
from app.records.tables.audit import AuditEntry
from app.records.tables.audit_events import Event
from app.records.tables.facilities import Facility
from app.records.timelines.happenings import happening
from app.records.timelines.timeline import audit_entries
from app.web.access import Administrator
from app.web.forms import Line, TypedDay
from app.web.paging import PageNumber, page_of
from app.web.register.fields import Code
from app.web.sorting import Sort, Sortable

router = APIRouter()

_COLUMNS = Sortable(
    words={
        "person": func.coalesce(AuditEntry.alias, AuditEntry.account_name),
        "site": select(Facility.name)
        .where(Facility.id == AuditEntry.facility_id)
        .scalar_subquery(),
    },
    figures={"when": AuditEntry.position},
    default="-when",
)


class Filters(BaseModel):
    event: Event | None = None
    facility_id: Code = ""
    person: Line = ""
    first_day: TypedDay | None = None
    last_day: TypedDay | None = None


@router.get("/admin/audit")
def show_audit_log(
    visit: Administrator, sort: Annotated[Sort, _COLUMNS.asked()], page: PageNumber = 1
) -> Response:
    filters = visit.filters(Filters)
    found = audit_entries(visit.db, visit.actor, **dict(filters))
    entries = page_of(visit.db, sort.rows(found, AuditEntry.position.desc()), page)
    named = {entry.facility_id for entry in entries.items if entry.facility_id}
    return visit.page(
        "register/audit.html",
        filters=filters,
        sort=sort,
        names=site_names(visit.db, named),
        events=sorted(Event, key=lambda event: visit.wording.text(event.label)),
        page=replace(entries, items=[happening(x, with_comments=False) for x in entries.items]),
    )
