"""List the frozen inventories, and freeze another."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.inventory.shortfalls import open_points
from app.domain.messages import msg
from app.records.inventories.compiling import current_year, inventory_years
from app.records.publication.freezing import freeze_inventory
from app.records.publication.frozen import frozen_inventories, result_of
from app.records.publication.live import population_notice
from app.records.publication.publishing import published_ids
from app.records.submissions.lookup import submissions
from app.web.agency.display import Display
from app.web.agency.inventory import ChosenYear
from app.web.forms import Line, Text, Year
from app.web.paging import PageNumber, page_of
from app.web.publication.layout import Publisher

router = APIRouter(prefix="/frozen")


class FreezeForm(BaseModel):
    year: Year
    name: Line
    note: Text | None = None


@router.get("")
def show_frozen_list(visit: Publisher, year: ChosenYear = None, page: PageNumber = 1) -> Response:
    year = year or current_year(visit.db)
    years = sorted({*inventory_years(visit.db), year}, reverse=True)
    return visit.page(
        "publication/list.html",
        page=page_of(visit.db, frozen_inventories(visit.actor).filter_by(submission_id=None), page),
        latest=visit.db.scalar(submissions(visit.actor).limit(1)),
        published=published_ids(visit.db),
        year=year,
        year_options=[(each, each) for each in years],
        no_population=population_notice(visit.db),
        display=Display(visit.wording),
    )


@router.post("")
def freeze_year(visit: Publisher) -> Response:
    with visit.attempt():
        frozen = freeze_inventory(visit.db, visit.actor, **visit.read(FreezeForm).model_dump())
        said = msg("The inventory is frozen. It stays private until you publish it.")
        for point in open_points(result_of(frozen)):
            said = msg("{said} {more}", said=said, more=point)
        return visit.redirect(visit.url("show_frozen", frozen_id=frozen.id), said)
    return show_frozen_list(visit)
