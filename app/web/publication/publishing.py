"""See what the public would see of a frozen inventory, then publish or withdraw it."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.messages import msg
from app.records.publication.frozen import get_frozen, result_of
from app.records.publication.publishing import (
    as_published,
    preview_publication,
    publish_inventory,
    published_ids,
    withdraw_inventory,
)
from app.records.publication.register import public_years
from app.web.paging import PageNumber, page_of_list
from app.web.publication.layout import Publisher, frozen_page, require_yes
from app.web.visit import Visit

router = APIRouter(prefix="/frozen/{frozen_id:int}")


class PublishForm(BaseModel):
    accept_difference: bool = False
    inputs_only: bool = False
    accept_open: bool = False


@router.get("/publication")
def show_publication(
    visit: Publisher, frozen_id: int, page: PageNumber = 1, inputs_only: bool | None = None
) -> Response:
    if inputs_only is None or frozen_id in published_ids(visit.db):
        inputs_only = _usual_choice(visit, frozen_id)
    preview = preview_publication(visit.db, visit.actor, frozen_id, inputs_only=inputs_only)
    sites = sorted(preview.disclosure.public.sites, key=lambda site: -site.emissions_g)
    return frozen_page(
        visit,
        "publication/publishing.html",
        preview.frozen,
        preview=preview,
        outdated=as_published(visit.db, preview),
        inventory=result_of(preview.frozen),
        page=page_of_list(sites, page),
        area_names={area.code: area.name for area in preview.grounds.terms.areas},
    )


def _usual_choice(visit: Visit, frozen_id: int) -> bool:
    """What was just posted, else what its year or the latest one was published with."""
    if "inputs_only" in visit.form:
        return visit.form["inputs_only"] == "true"
    choices = {each.year: each.figures.inputs_only for each in public_years(visit.db)}
    year = get_frozen(visit.db, visit.actor, frozen_id).year
    return choices.get(year, choices[max(choices)] if choices else False)


@router.post("/publication")
def publish_frozen(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        choices = visit.read(PublishForm).model_dump()
        frozen = publish_inventory(visit.db, visit.actor, frozen_id, **choices)
        # After the use case, so that an altered inventory is refused as such. A refusal undoes it.
        require_yes([result_of(frozen)], accepted=choices["accept_open"])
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
