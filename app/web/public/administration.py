"""The admin gives the public register its map and its licence."""

import re
from dataclasses import dataclass

from fastapi import APIRouter, Response
from pydantic import BaseModel
from starlette.datastructures import UploadFile

from app.domain.errors import InputError
from app.domain.licences import USUAL_LICENCES, Licence
from app.domain.maps.area_map import AreaMap
from app.domain.maps.layout import lay_out
from app.domain.maps.matching import Matching, match_areas
from app.domain.messages import msg
from app.domain.register import AreaRecord
from app.formats.figures.maps import outline_map
from app.formats.geojson import LARGEST_MB, check_map_size, read_geojson
from app.records.open_data import presentation
from app.web.access import Administrator
from app.web.forms import Line
from app.web.uploads import finish_upload, keep_upload, read_upload
from app.web.visit import Visit

router = APIRouter(prefix="/admin/public")

_WEB_ADDRESS = re.compile(r"https?://[^\s<>\"]+")


class MapForm(BaseModel):
    key: Line | None = None
    credit: Line | None = None
    confirmed: bool = False


class LicenceForm(BaseModel):
    licence: Line
    licence_name: Line | None = None
    licence_url: Line | None = None

    def chosen(self) -> Licence:
        if self.licence in USUAL_LICENCES:
            return USUAL_LICENCES[self.licence]
        if not self.licence_name:
            raise InputError(msg("Enter the licence's name."), field="licence_name")
        if self.licence_url and not _WEB_ADDRESS.fullmatch(self.licence_url):
            text = msg("Enter an address that starts with https://, or leave it blank.")
            raise InputError(text, field="licence_url")
        return Licence(self.licence_name, self.licence_url)


@dataclass(frozen=True, slots=True, kw_only=True)
class _Read:
    file_name: str
    passed_over: int
    matching: Matching
    drawn: AreaMap | None
    """`None` while no outline matches."""


@router.get("")
def show_public_set_up(visit: Administrator) -> Response:
    stored, licence = presentation.public_map(visit.db), presentation.public_licence(visit.db)
    areas = presentation.areas_to_match(visit.db, visit.actor)
    usual = next((key for key, each in USUAL_LICENCES.items() if each == licence), None)
    return visit.page(
        "public/set_up.html",
        stored=stored,
        outlines=stored and _outlines(visit, stored.drawn, areas),
        undrawn=stored.drawn.lacking(areas) if stored else (),
        largest_mb=LARGEST_MB,
        licence=licence,
        usual=usual,
        licences=[(key, each.name) for key, each in USUAL_LICENCES.items()],
    )


@router.post("/map")
def upload_public_map(visit: Administrator) -> Response:
    with visit.attempt():
        form, areas = visit.read(MapForm), presentation.areas_to_match(visit.db, visit.actor)
        read = _read(visit, areas, key=form.key)
        if form.confirmed and read.drawn:
            presentation.save_map(
                visit.db, visit.actor, read.drawn, file_name=read.file_name, credit=form.credit
            )
            finish_upload(visit)
            return visit.go_to("show_public_set_up", msg("The map is saved."))
        return visit.page(
            "public/map_preview.html",
            read=read,
            keys=[(key, key) for key in read.matching.keys],
            kept=keep_upload(visit),
            outlines=read.drawn and _outlines(visit, read.drawn, areas),
            undrawn=read.drawn.lacking(areas) if read.drawn else (),
        )
    return show_public_set_up(visit)


@router.post("/map/removal")
def remove_public_map(visit: Administrator) -> Response:
    presentation.remove_map(visit.db, visit.actor)
    return visit.go_to("show_public_set_up", msg("The map is removed."))


@router.post("/licence")
def save_public_licence(visit: Administrator) -> Response:
    with visit.attempt():
        presentation.set_licence(visit.db, visit.actor, visit.read(LicenceForm).chosen())
        return visit.go_to("show_public_set_up", msg("The licence is saved."))
    return show_public_set_up(visit)


def _read(visit: Visit, areas: list[AreaRecord], *, key: str | None) -> _Read:
    if isinstance(file := visit.form.get("file"), UploadFile):
        check_map_size(file.size or 0)
    upload = read_upload(visit)
    # Nothing is changed yet, and others should not wait to write while a large file is read.
    visit.db.rollback()
    outlines = read_geojson(upload.content)
    matching = match_areas(outlines.features, areas, key=key)
    return _Read(
        file_name=upload.name,
        passed_over=outlines.passed_over,
        matching=matching,
        drawn=lay_out(matching) if matching.codes else None,
    )


def _outlines(visit: Visit, drawn: AreaMap, areas: list[AreaRecord]) -> str:
    return outline_map(drawn, {area.code: area.name for area in areas}, visit.wording)
