"""The list of submissions, and the years of one."""

from typing import Any

from fastapi import APIRouter, Response

from app.domain.inventory.phrases import year_spans
from app.domain.inventory.shortfalls import open_years
from app.domain.messages import msg
from app.formats.inventory.figures import HALF_WIDTH, totals_by_year
from app.records.publication.publishing import published_ids
from app.records.submissions.lookup import get_submission, last_years, submissions, years_of
from app.records.submissions.review import usual_years
from app.records.tables.publication import Submission
from app.web.agency.display import Display
from app.web.drawn_once import drawn_once
from app.web.paging import PageNumber, page_of
from app.web.publication.layout import Publisher
from app.web.publication.reading import frozen_overview
from app.web.visit import Visit

router = APIRouter(prefix="/submissions")


@router.get("")
def show_submissions(visit: Publisher, page: PageNumber = 1) -> Response:
    listed = page_of(visit.db, submissions(visit.actor), page)
    return visit.page(
        "submissions/list.html",
        page=listed,
        years={each.id: years_of(visit.db, each) for each in listed.items},
        published=published_ids(visit.db),
        usual=usual_years(visit.db),
        spans=year_spans,
        display=Display(visit.wording),
    )


@router.get("/{submission_id:int}")
def show_submission(visit: Publisher, submission_id: int) -> Response:
    submission = get_submission(visit.db, visit.actor, submission_id)
    return submission_page(
        visit,
        "submissions/years.html",
        submission,
        view=frozen_overview(visit.wording, *last_years(visit.db, submission, 2)),
        drawn_once=drawn_once,
        points_of=lambda years: tuple((x.year, x.emissions_t, x.complete, x.tally) for x in years),
        draw=lambda years: totals_by_year(
            [(msg("NMVOC emissions"), years)], visit.wording, width=HALF_WIDTH
        ),
    )


def submission_page(
    visit: Visit, template: str, submission: Submission, /, **values: Any
) -> Response:
    """For a template that extends `submissions/base.html`."""
    years = years_of(visit.db, submission)
    return visit.page(
        template,
        submission=submission,
        years=years,
        points=open_years(years),
        published=published_ids(visit.db),
        spans=year_spans,
        display=Display(visit.wording),
        **values,
    )
