"""Delete an area, a site or a campaign, after a page that says what rests on it."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from app.domain.messages import Listing, Message, msg
from app.records.campaigns.campaigns import get_campaign
from app.records.deleting import deletions
from app.records.deleting.dependants import Ties
from app.records.facilities.areas import get_area
from app.records.facilities.register import site_to_keep
from app.records.open_data.places import years_with_area
from app.web.access import Administrator, Manager, RegisterKeeper
from app.web.visit import Visit

router = APIRouter()


@router.get("/admin/areas/{code:key}/deletion")
def show_area_deletion(visit: Administrator, code: str) -> Response:
    area = get_area(visit.db, visit.actor, code)
    note = msg(
        "Its population leaves with it, so the other areas’ shares of the emissions that no site "
        "reports will grow. Frozen inventories do not change."
    )
    notes = [note] if area.population else []
    if years := years_with_area(visit.db, code):
        kept = msg(
            "What is published for {years} keeps this area, as it was frozen. To take it out "
            "there, the agency freezes and publishes again.",
            years=Listing(tuple(map(str, years))),
        )
        notes.append(kept)
    return _confirmation(
        visit,
        deletions.AREA_TIES,
        code,
        name=f"{area.name} ({area.code})",
        back=visit.url("show_area", code=code),
        notes=notes,
    )


@router.post("/admin/areas/{code:key}/deletion")
def delete_area(visit: Administrator, code: str) -> Response:
    with visit.attempt():
        deletions.delete_area(visit.db, visit.actor, code)
        return visit.go_to("show_areas", msg("The area is deleted."))
    return show_area_deletion(visit, code)


@router.get("/sites/{facility_id:key}/deletion")
def show_site_deletion(visit: RegisterKeeper, facility_id: str) -> Response:
    site = site_to_keep(visit.db, visit.actor, facility_id).facility
    back = visit.url("show_site", facility_id=site.id)
    name = f"{site.name} ({site.id})"
    return _confirmation(visit, deletions.SITE_TIES, site.id, name=name, back=back)


@router.post("/sites/{facility_id:key}/deletion")
def delete_site(visit: RegisterKeeper, facility_id: str) -> Response:
    with visit.attempt():
        deletions.delete_site(visit.db, visit.actor, facility_id)
        return visit.go_to("show_register", msg("The site is deleted."))
    return show_site_deletion(visit, facility_id)


@router.get("/campaigns/{year:int}/deletion")
def show_campaign_deletion(visit: Manager, year: int) -> Response:
    note = msg("Operators have been told that this campaign is open. They will get no new notice.")
    return _confirmation(
        visit,
        deletions.CAMPAIGN_TIES,
        year,
        name=msg("Campaign {year}", year=year),
        back=visit.url("show_campaign", year=year),
        notes=[note] if get_campaign(visit.db, year).announced_on else [],
    )


@router.post("/campaigns/{year:int}/deletion")
def delete_campaign(visit: Manager, year: int) -> Response:
    with visit.attempt():
        deletions.delete_campaign(visit.db, visit.actor, year)
        return visit.go_to("show_campaigns", msg("The campaign is deleted."))
    return show_campaign_deletion(visit, year)


def _confirmation(
    visit: Visit,
    ties: Ties,
    key: object,
    *,
    name: Message | str,
    back: str,
    notes: Sequence[Message] = (),
) -> Response:
    obstacles, losses = ties.obstacles(visit.db, key), ties.losses(visit.db, key)
    return visit.page(
        "deletion.html", name=name, back=back, notes=notes, obstacles=obstacles, losses=losses
    )
