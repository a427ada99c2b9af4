"""The queue, its export, and the approval of several declarations together."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.domain.checks.codes import FINDING_TITLES
from app.domain.declarations.workflow import State
from app.domain.messages import msg, plural
from app.domain.quantities import MassUnit, from_grams
from app.domain.reference.nomenclature import snap_activities
from app.formats.tables.writer import Cell
from app.language.wording import Wording
from app.records.review.decisions import approve_together
from app.records.review.queue import (
    ANY_FINDING,
    MOST_COUNTED,
    NO_FINDING,
    queue_areas,
    queue_years,
    summarise_queue,
)
from app.records.review.to_read import REASONS_TO_READ
from app.serving.table_downloads import TableFormat
from app.web.access import Inspector, QueueReader
from app.web.authority.first_look import first_look
from app.web.authority.queue_filter import SortedQueue, Wanted, filter_query, sorted_rows
from app.web.authority.waiting import other_work
from app.web.history_lines import ROWS_WITH_LINES, Ending, history_lines
from app.web.kept import kept
from app.web.paging import PageNumber, page_of
from app.web.remembered_lists import remembered
from app.web.visit import Visit

router = APIRouter(prefix="/review")

_EXPORT_HEADERS = (
    *("facility_id", "facility_name", "area", "year", "snap", "state", "revision"),
    *("counted_revision", "submitted_on", "late", "emissions_kg", "doubtful_kg", "findings"),
    "effect_kg",
)
_Listed = Annotated[str, Field(pattern="^[0-9]{1,9}:[0-9]{1,9}$")]
"""A declaration's id, and the revision that the page showed."""


class BatchForm(BaseModel):
    ticked: list[_Listed] = []
    offered: list[_Listed] = []
    whole_page: bool = False

    @property
    def numbers(self) -> dict[int, int]:
        pairs = (each.split(":") for each in (self.offered if self.whole_page else self.ticked))
        return {int(declaration_id): int(number) for declaration_id, number in pairs}


@router.get("")
def show_queue(visit: QueueReader, wanted: Wanted, page: PageNumber = 1) -> Response:
    db, actor, query = visit.db, visit.actor, filter_query(wanted)
    listed = page_of(db, sorted_rows(visit, wanted), page, at_most=ROWS_WITH_LINES)
    summary = summarise_queue(db, actor, wanted)
    endings = [Ending(x.facility_id, x.year, {x.year: x.emissions_g}) for x in listed.items]
    shown = visit.page(
        "authority/queue.html",
        wanted=wanted,
        query=query,
        here=visit.url("show_queue", **query | {"order": ""}),
        page=listed,
        lines=history_lines(visit, endings),
        summary=summary,
        # Whoever filters, sorts or turns the page is at work, and gets the list at once.
        look=None if query or page > 1 else first_look(visit, listed.items, summary),
        most_counted=MOST_COUNTED,
        other_work=other_work(visit),
        year_options=[(year, year) for year in queue_years(db)],
        areas=queue_areas(db, actor),
        kept=kept,
        reasons_to_read={key: visit.wording.text(why) for key, why in REASONS_TO_READ.items()},
        **_fixed_options(visit.wording),
    )
    return remembered(visit.request, shown)


@lru_cache(32)
def _fixed_options(wording: Wording) -> dict[str, list[tuple[str, str]]]:
    sectors = snap_activities().items()
    findings = {NO_FINDING: msg("No findings"), ANY_FINDING: msg("Any finding"), **FINDING_TITLES}
    return {
        "sector_options": [(snap, f"{wording.text(x.label)} ({snap})") for snap, x in sectors],
        "finding_options": [(code, wording.text(title)) for code, title in findings.items()],
    }


@router.post("/approve-together")
def approve_batch(visit: Inspector, wanted: Wanted) -> Response:
    with visit.attempt():
        numbers = visit.read(BatchForm).numbers
        approve_together(visit.db, visit.actor, numbers)
        return visit.go_to(
            "show_queue",
            plural(
                "{count} declaration is approved.",
                "{count} declarations are approved.",
                count=len(numbers),
            ),
            **filter_query(wanted),
        )
    return show_queue(visit, wanted)


@router.get("/download")
def download_queue(visit: QueueReader, wanted: Wanted, format: TableFormat = "csv") -> Response:
    return visit.issue_rows("queue", _EXPORT_HEADERS, _export_rows(visit, wanted), format)


def _export_rows(visit: Visit, wanted: SortedQueue) -> Iterator[list[Cell]]:
    query = sorted_rows(visit, wanted)
    for row in visit.db.execute(query.execution_options(yield_per=1_000)):
        is_set_aside = row.state is State.APPROVED and row.counted_number is None
        yield [
            row.facility_id,
            row.name,
            row.area_code,
            row.year,
            " ".join(sorted(set((row.snaps or "").split()))),
            "set-aside" if is_set_aside else row.state.value,
            row.latest_number,
            row.counted_number,
            row.submitted_at.astimezone(visit.installation.time_zone).date(),
            row.late,
            None if row.emissions_g is None else from_grams(row.emissions_g, MassUnit.KG),
            from_grams(row.doubtful_g, MassUnit.KG),
            row.finding_codes.strip(),
            None if row.effect_g is None else from_grams(row.effect_g, MassUnit.KG),
        ]
