"""The site's list of products and wastes. It is reached through any of the site's declarations."""

from dataclasses import replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.ledgers.materials import Material, Stream, typical_contents
from app.domain.messages import msg
from app.formats.ledgers.product_list import LABELS, product_list_table, written_material
from app.records.declarations.lookup import get_declaration, holds_on
from app.records.ledgers import site_list
from app.records.ledgers.books import flag_outdated
from app.records.ledgers.keepers import share_list, sister_sites
from app.records.policy import Permission
from app.records.tables.declarations import Declaration
from app.serving.downloads import download
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Preparer, Signer
from app.web.forms import Serial, Words
from app.web.ledgers.fields import read_material
from app.web.paging import PageNumber, page_of_list
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}")


class _MaterialForm(BaseModel):
    version: Serial = 0
    no_solvent: bool = False


@router.get("/list/{stream}")
def show_site_list(
    visit: Preparer,
    declaration_id: int,
    stream: Stream,
    search: Words = "",
    page: PageNumber = 1,
) -> Response:
    declaration, listed = _read(visit, declaration_id, stream)
    words = search.casefold()
    found = [
        (material_id, each)
        for material_id, each in listed.catalogue.materials.items()
        if any(words in text.casefold() for text in (each.name, *each.codes, *each.spellings))
    ]
    found.sort(key=lambda pair: (not pair[1].holds_solvent, pair[1].name.casefold()))
    return visit.page(
        "ledgers/list.html",
        declaration=declaration,
        stream=stream,
        listed=listed,
        page=page_of_list(found, page),
        search=search,
        sisters=sister_sites(visit.db, declaration) if stream is Stream.PRODUCTS else {},
        may_share=holds_on(visit.db, visit.actor, declaration, Permission.SIGN),
    )


@router.get("/list-download")
def download_site_list(
    visit: Preparer, declaration_id: int, format: TableFormat = "xlsx"
) -> Response:
    declaration, listed = _read(visit, declaration_id, Stream.PRODUCTS)
    table = product_list_table((listed.material(x) for x in listed.own), visit.wording)
    return sheet_download(table, name=f"product-list-{declaration.facility_id}", format=format)


@router.post("/list-sharing")
def share_site_list(visit: Signer, declaration_id: int) -> Response:
    with visit.attempt():
        share_list(visit.db, visit.actor, declaration_id, [*map(str, visit.form.getlist("site"))])
        return visit.go_to(
            "show_site_list",
            msg("The list is shared with the sites that are ticked."),
            stream=Stream.PRODUCTS,
        )
    return show_site_list(visit, declaration_id, Stream.PRODUCTS)


@router.get("/list/{stream}/{material_id:int}")
def show_material(
    visit: Preparer, declaration_id: int, stream: Stream, material_id: int
) -> Response:
    """Number 0 is a new one."""
    declaration, listed = _read(visit, declaration_id, stream)
    material = listed.material(material_id) if material_id else Material(name="")
    return visit.page(
        "ledgers/material.html",
        declaration=declaration,
        stream=stream,
        listed=listed,
        material_id=material_id,
        material=material,
        cells=written_material(
            replace(material, solvent_pct=None) if material.typical else material
        ),
        labels=LABELS,
        typical_sources=typical_contents(),
    )


@router.post("/list/{stream}/{material_id:int}")
def save_listed_material(
    visit: Preparer, declaration_id: int, stream: Stream, material_id: int
) -> Response:
    with visit.attempt():
        _, listed = _read(visit, declaration_id, stream, to_change=True)
        form = visit.read(_MaterialForm)
        new = replace(read_material(visit), holds_solvent=not form.no_solvent)
        saved = site_list.edit_material(visit.db, listed, material_id, new, version=form.version)
        if visit.has_file:
            name, content = visit.upload()
            site_list.attach_data_sheet(visit.db, listed.own[saved], name=name, content=content)
        flag_outdated(visit.db, visit.actor, declaration_id, stream)
        done = msg(
            "It is saved. A worksheet keeps the values that it has until you use new figures."
        )
        return visit.go_to("show_site_list", done)
    return show_material(visit, declaration_id, stream, material_id)


@router.post("/list/{stream}/{material_id:int}/remove")
def remove_listed_material(
    visit: Preparer, declaration_id: int, stream: Stream, material_id: int
) -> Response:
    _, listed = _read(visit, declaration_id, stream, to_change=True)
    site_list.remove_material(visit.db, listed, material_id)
    flag_outdated(visit.db, visit.actor, declaration_id, stream)
    done = msg("It is removed from the list. What was signed keeps the values that it used.")
    return visit.go_to("show_site_list", done)


@router.get("/list/{stream}/{material_id:int}/data-sheet")
def download_data_sheet(
    visit: Preparer, declaration_id: int, stream: Stream, material_id: int
) -> Response:
    _, listed = _read(visit, declaration_id, stream)
    name, content = site_list.read_data_sheet(visit.db, listed, material_id)
    return download(content, name=name, ours=False)


def _read(
    visit: Visit, declaration_id: int, stream: Stream, *, to_change: bool = False
) -> tuple[Declaration, site_list.SiteList]:
    declaration = get_declaration(visit.db, visit.actor, declaration_id, Permission.PREPARE)
    return declaration, site_list.read_list(visit.db, declaration, stream, to_change=to_change)
