"""Type in, upload and download the national statistics."""

from fastapi import APIRouter, Response

from app.domain.inventory.planning.needed_series import unread_series
from app.domain.messages import plural
from app.formats.inventory.statistics_file import (
    read_statistics,
    statistics_sheet,
    statistics_template,
)
from app.formats.tables.faults import TableError
from app.records.inventories.changes import begin_change
from app.records.inventories.library import factor_library
from app.records.inventories.plans import plan_in_use
from app.records.inventories.statistics import (
    StaleStatisticsError,
    compare_statistics,
    fingerprint,
    list_statistics,
    misfits,
    save_statistics,
    statistic_moves,
)
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Compiler
from app.web.agency.layout import inventory_page, known_year
from app.web.agency.statistics_form import NEW_ROW, read_edits, save_edits, series_groups
from app.web.uploads import finish_upload, keep_upload, read_upload

router = APIRouter(prefix="/inventory")


@router.get("/{year:int}/statistics")
def show_statistics(visit: Compiler, year: int) -> Response:
    plan, library = plan_in_use(visit.db).plan, factor_library(visit.db)
    stored = list_statistics(visit.db, year=known_year(year))
    groups = series_groups(plan, library, year=year, stored=stored)
    given = {each.series: each for each in stored}
    return inventory_page(
        visit,
        "agency/statistics.html",
        year=year,
        groups=groups,
        stored=given,
        moves={move.figure.series: move for move in statistic_moves(visit.db, stored)},
        before={each.series: each for each in list_statistics(visit.db, year=year - 1)},
        lacking=[
            need.series
            for group in groups
            for need in group.needs
            if need.required and not need.is_met(given.get)
        ],
        unread=unread_series(plan, library, stored),
        stale=visit.refusal.series if isinstance(visit.refusal, StaleStatisticsError) else (),
        fingerprint=fingerprint,
        new_row=NEW_ROW,
    )


@router.post("/{year:int}/statistics")
def enter_statistics(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        known_year(year)
        saved = save_edits(visit, read_edits(visit, lambda series: (series, year)))
        return visit.go_to("show_statistics", saved)
    return show_statistics(visit, year)


@router.get("/statistics/upload")
def show_statistics_upload(visit: Compiler) -> Response:
    return inventory_page(visit, "agency/statistics_upload.html", kept=keep_upload(visit))


@router.post("/statistics/upload")
def upload_statistics(visit: Compiler) -> Response:
    """The preview comes first, and again if a colleague has since changed what it showed."""
    with visit.attempt():
        upload = read_upload(visit)
        table = read_statistics(upload.content, upload.name, choices=upload.choices)
        if unfit := misfits(visit.db, table.rows):
            places = dict(zip(table.rows, table.origins, strict=True))
            raise TableError([places[one].fault(text, "unit") for one, text in unfit.items()])
        begin_change(visit.db, visit.actor)
        change = compare_statistics(visit.db, table.rows)
        seen = fingerprint(*(each.before for each in change.changed)) or "nothing replaced"
        if visit.typed("seen") != seen:
            return inventory_page(
                visit,
                "agency/statistics_preview.html",
                kept=keep_upload(visit),
                notes=table.notes,
                change=change,
                moves=statistic_moves(visit.db, change.saved),
                seen=seen,
                unread=unread_series(
                    plan_in_use(visit.db).plan, factor_library(visit.db), table.rows
                ),
            )
        save_statistics(visit.db, visit.actor, table.rows)
        finish_upload(visit)
        year = max((each.year for each in table.rows), default=None)
        count = len(change.added) + len(change.changed)
        saved = plural("{count} figure is saved.", "{count} figures are saved.", count)
        return visit.go_to("show_statistics" if year else "choose_inventory", saved, year=year)
    return show_statistics_upload(visit)


@router.get("/statistics/download")
def download_statistics(visit: Compiler, format: TableFormat = "csv") -> Response:
    sheet = statistics_sheet(list_statistics(visit.db))
    return sheet_download(sheet, name="statistics", format=format)


@router.get("/{year:int}/statistics/template")
def download_statistics_template(
    visit: Compiler, year: int, format: TableFormat = "csv"
) -> Response:
    stored = list_statistics(visit.db, year=known_year(year))
    plan, library = plan_in_use(visit.db).plan, factor_library(visit.db)
    groups = series_groups(plan, library, year=year, stored=stored)
    sheet = statistics_template([need for each in groups for need in each.needs], stored, year=year)
    return sheet_download(sheet, name=f"statistics-{year}", format=format)
