"""The list of campaigns, each one's dashboard, and the form for its dates and thresholds."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.campaigns.progress import Standing
from app.domain.campaigns.slips import doubt_about_deadline, doubt_about_threshold, doubt_about_year
from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.quantities import MassUnit, to_grams
from app.formats.numbers import read_typed_number
from app.language.catalogue import Language
from app.records.campaigns.campaigns import (
    find_campaign,
    get_campaign,
    list_campaigns,
    next_campaign_year,
    proposed_campaign,
    set_campaign,
)
from app.records.campaigns.dashboard import campaign_progress
from app.records.campaigns.standings import NO_AREA, sees_figures
from app.records.database import Transaction
from app.records.policy import Permission
from app.records.set_up import read_set_up
from app.web.access import Follower, Manager
from app.web.campaigns.progress import AREA_COLUMNS, progress_chart, progress_sentences
from app.web.forms import TypedDay, Year, reader
from app.web.kept import kept
from app.web.sorting import Sort

router = APIRouter(prefix="/campaigns")


def _read_threshold_g(text: str, language: Language) -> int:
    tonnes = read_typed_number(text.removesuffix("t") or text, language)
    if tonnes is None or tonnes < 0:
        raise InputError(msg("Enter {least} or more.", least=0))
    return to_grams(tonnes, MassUnit.TONNE)


class YearForm(BaseModel):
    year: Year


class CampaignForm(BaseModel):
    opens_on: TypedDay
    deadline: TypedDay
    filing_consumption_g: Annotated[int, reader(_read_threshold_g)]
    filing_emissions_g: Annotated[int, reader(_read_threshold_g)]


@router.get("")
def show_campaigns(visit: Follower) -> Response:
    campaigns, next_year = list_campaigns(visit.db), next_campaign_year(visit.db)
    set_up = read_set_up(visit.db, visit.actor) if visit.may(Permission.MANAGE_ACCOUNTS) else None
    return visit.page(
        "campaigns/list.html",
        campaigns=campaigns,
        next_year=next_year,
        set_up=set_up,
        doubt_about_year=doubt_about_year,
    )


@router.post("")
def choose_campaign_year(visit: Manager) -> Response:
    with visit.attempt():
        return visit.go_to("show_campaign_form", year=visit.read(YearForm).year)
    return show_campaigns(visit)


@router.get("/{year:int}")
def show_campaign(
    visit: Follower, year: int, sort: Annotated[Sort, AREA_COLUMNS.asked()]
) -> Response:
    campaign = get_campaign(visit.db, year)
    progress = campaign_progress(visit.db, visit.actor, year)
    total = progress.total
    return visit.page(
        "campaigns/dashboard.html",
        campaign=campaign,
        progress=progress,
        total=total,
        said=progress_sentences(total, year=year, deadline=campaign.deadline, today=visit.db.today),
        drawing=progress_chart(total, visit.wording),
        sort=sort,
        sees_figures=sees_figures(visit.actor),
        Standing=Standing,
        NO_AREA=NO_AREA,
        kept=kept,
    )


@router.get("/{year:int}/settings")
def show_campaign_form(visit: Manager, year: int) -> Response:
    stored = find_campaign(visit.db, year)
    campaign = stored or proposed_campaign(visit.db, year)
    doubt = None if stored else doubt_about_year(year, visit.db.today)
    return visit.page(
        "campaigns/settings.html", campaign=campaign, is_new=stored is None, doubt=doubt
    )


@router.post("/{year:int}/settings")
def save_campaign(visit: Manager, year: int) -> Response:
    with visit.attempt():
        form = visit.read(CampaignForm)
        is_odd = not find_campaign(visit.db, year) and doubt_about_year(year, visit.db.today)
        visit.require_meant(*_doubts(visit.db, year, form), of_anyone=bool(is_odd))
        set_campaign(
            visit.db, visit.actor, year, must_be_new="is_new" in visit.form, **form.model_dump()
        )
        return visit.go_to("show_campaign", msg("The campaign is saved."))
    return show_campaign_form(visit, year)


def _doubts(db: Transaction, year: int, form: CampaignForm) -> Iterator[Message | None]:
    """What was confirmed once is not asked again."""
    stored = find_campaign(db, year)
    if stored is None and (doubt := doubt_about_year(year, db.today)):
        yield doubt
    # A deadline before the opening is refused, so it is not asked about.
    elif form.opens_on <= form.deadline and (stored is None or stored.deadline != form.deadline):
        yield doubt_about_deadline(year, form.deadline, db.today)
    before = stored or proposed_campaign(db, year)
    typed_g = {form.filing_consumption_g, form.filing_emissions_g}
    new_g = typed_g - {before.filing_consumption_g, before.filing_emissions_g}
    yield from map(doubt_about_threshold, sorted(new_g))
