"""See what the public would see of a frozen inventory, then publish or withdraw it."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.publication.publishing import (
    preview_publication,
    publish_inventory,
    withdraw_inventory,
)
from app.web.paging import PageNumber, page_of_list
from app.web.publication.layout import Publisher, frozen_page

router = APIRouter(prefix="/frozen/{frozen_id:int}")


class PublishForm(BaseModel):
    accept_difference: bool = False


@router.get("/publication")
def show_publication(visit: Publisher, frozen_id: int, page: PageNumber = 1) -> Response:
    preview = preview_publication(visit.db, visit.actor, frozen_id)
    sites = sorted(preview.disclosure.public.sites, key=lambda site: -site.emissions_g)
    return frozen_page(
        visit,
        "publication/publishing.html",
        preview.frozen,
        preview=preview,
        page=page_of_list(sites, page),
        area_names={area.code: area.name for area in preview.grounds.terms.areas},
    )


@router.post("/publication")
def publish_frozen(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        accepted = visit.read(PublishForm).accept_difference
        frozen = publish_inventory(visit.db, visit.actor, frozen_id, accept_difference=accepted)
        return visit.redirect(
            visit.url("show_publication", frozen_id=frozen_id),
            msg("{year} is now in the public register.", year=frozen.year),
        )
    return show_publication(visit, frozen_id)


@router.post("/withdrawal")
def withdraw_frozen(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        frozen = withdraw_inventory(visit.db, visit.actor, frozen_id)
        return visit.redirect(
            visit.url("show_publication", frozen_id=frozen_id),
            msg("{year} is no longer in the public register.", year=frozen.year),
        )
    return show_publication(visit, frozen_id)
