"""Freeze an inventory, see what the public would see of it, then publish or withdraw it."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.inventory.shortfalls import open_points
from app.domain.messages import followed_by, msg
from app.records.inventories.compiling import current_year, inventory_years
from app.records.publication.cautions import cautioned
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import frozen_inventories, get_frozen, result_of
from app.records.publication.live import population_notice
from app.records.publication.publishing import (
    as_published,
    caution_if_older,
    preview_publication,
    publish_inventory,
    published_ids,
    withdraw_inventory,
)
from app.records.publication.register import public_years
from app.records.submissions.lookup import submissions
from app.records.tables.publication import FrozenInventory
from app.web.access import Publisher
from app.web.agency.inventory import ChosenYear
from app.web.forms import Line, Text, Year
from app.web.paging import PageNumber, page_of, page_of_list
from app.web.publication.layout import frozen_page, require_yes
from app.web.visit import Visit

router = APIRouter(prefix="/frozen")


class FreezeForm(BaseModel):
    year: Year
    name: Line
    note: Text | None = None


@router.get("")
def show_frozen_list(visit: Publisher, year: ChosenYear = None, page: PageNumber = 1) -> Response:
    year = year or current_year(visit.db)
    years = sorted({*inventory_years(visit.db), year}, reverse=True)
    latest = visit.db.scalar(submissions(visit.actor).limit(1))
    within = FrozenInventory.submission_id
    listed = within.is_(None) | (within == latest.id) if latest else within.is_(None)
    shown = page_of(visit.db, frozen_inventories(visit.actor).where(listed), page)
    return visit.page(
        "publication/list.html",
        page=shown,
        cautioned=cautioned(visit.db, shown.items),
        latest=latest,
        published=published_ids(visit.db),
        year=year,
        year_options=[(each, each) for each in years],
        no_population=population_notice(visit.db),
    )


@router.post("")
def freeze_year(visit: Publisher) -> Response:
    with visit.attempt():
        frozen = freeze_inventory(visit.db, visit.actor, **visit.read(FreezeForm).model_dump())
        said = msg("The inventory is frozen. It stays private until you publish it.")
        for point in open_points(result_of(frozen)):
            said = followed_by(said, point)
        return visit.go_to("show_frozen", said, frozen_id=frozen.id)
    return show_frozen_list(visit)


class PublishForm(BaseModel):
    accept_difference: bool = False
    inputs_only: bool = False
    accept_open: bool = False


@router.get("/{frozen_id:int}/publication")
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
        older=caution_if_older(visit.db, [preview.frozen]),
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


@router.post("/{frozen_id:int}/publication")
def publish_frozen(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        choices = visit.read(PublishForm).model_dump()
        frozen = publish_inventory(visit.db, visit.actor, frozen_id, **choices)
        # After the use case, so that an altered inventory is refused as such. A refusal undoes it.
        require_yes([result_of(frozen)], accepted=choices["accept_open"])
        return visit.go_to(
            "show_publication", msg("{year} is now in the public register.", year=frozen.year)
        )
    return show_publication(visit, frozen_id)


@router.post("/{frozen_id:int}/withdrawal")
def withdraw_frozen(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        frozen = withdraw_inventory(visit.db, visit.actor, frozen_id)
        return visit.go_to(
            "show_publication", msg("{year} is no longer in the public register.", year=frozen.year)
        )
    return show_publication(visit, frozen_id)
