"""My sites, and the start of a year's declaration."""

from functools import lru_cache, partial
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.domain.declarations.compliance import Compliance, SiteVerdict
from app.domain.quantities import GRAMS_PER_KG
from app.formats.figures.history_line import history_line
from app.formats.figures.verdict_gauge import reading_gauge
from app.language.wording import Wording
from app.records.declarations.agenda import SiteAgenda, agenda
from app.records.declarations.drafts.draft import draft_rows
from app.records.declarations.drafts.new_draft import start_declaration
from app.records.declarations.site_verdicts import verdicts_of
from app.web.access import Preparer
from app.web.forms import LONGEST_LINE, clean_text
from app.web.operator.first_page import limits_sentence, site_sentence, tasks_of, work_sentences
from app.web.paging import Page, PageNumber
from app.web.visit import Visit

router = APIRouter()

_SITES_A_PAGE = 20


@router.get("/sites")
def show_my_sites(
    visit: Preparer,
    search: Annotated[str, Query(max_length=LONGEST_LINE)] = "",
    to_do: bool = False,
    over: bool = False,
    page: PageNumber = 1,
) -> Response:
    search = clean_text(search)
    sites = agenda(visit.db, visit.actor, search=search)
    verdicts = verdicts_of(visit.db, filter(None, (site.last_filed for site in sites)))
    over_ids = {key for key, each in verdicts.items() if each.compliance is Compliance.OVER}
    listed = [
        site
        for site in sites
        if (site.needs_work or not to_do) and (site.facility.id in over_ids or not over)
    ]
    end, is_filtered = page * _SITES_A_PAGE, bool(search or to_do or over)
    return visit.page(
        "operator/sites.html",
        page=Page(listed[end - _SITES_A_PAGE : end], page, len(listed) > end),
        answer=_answer(visit, sites, verdicts) if sites and page == 1 and not is_filtered else None,
        verdicts=verdicts,
        history_of=partial(_history, visit),
        site_count=len(sites),
        waiting_count=sum(site.needs_work for site in sites),
        is_filtered=is_filtered,
        search=search,
        to_do=to_do,
        over=over,
    )


def _answer(
    visit: Visit, sites: list[SiteAgenda], verdicts: dict[str, SiteVerdict]
) -> dict[str, object]:
    tasks = tasks_of(sites)
    answer: dict[str, object] = {
        "task": tasks[0] if tasks else None,
        "work": work_sentences(sites, tasks),
        "limits": limits_sentence(sites, verdicts),
        "gauge": None,
    }
    drawn = [x for x in sites if x.facility.id in verdicts and verdicts[x.facility.id].reading]
    if site := min(drawn, key=lambda x: verdicts[x.facility.id].concern, default=None):
        verdict = verdicts[site.facility.id]
        gauge = reading_gauge(verdict.reading, visit.wording, site_sentence(site, verdict))
        answer |= {"gauge": gauge, "verdict": verdict, "filed": site.last_filed}
    return answer


def _history(visit: Visit, site: SiteAgenda) -> str | None:
    return _line(tuple((each.year, each.emissions_g) for each in site.years), visit.wording)


# The figures are the key, so a kept drawing is never out of date.
@lru_cache(2048)
def _line(emitted_g: tuple[tuple[int, int | None], ...], wording: Wording) -> str | None:
    grams = dict(emitted_g)
    kilograms = {
        year: None if (amount := grams.get(year)) is None else amount / GRAMS_PER_KG
        for year in range(min(grams, default=0), max(grams, default=-1) + 1)
    }
    return history_line(kilograms, wording, unit="kg", decimals=0)


@router.post("/sites/{facility_id:key}/years/{year:int}")
def start_year(visit: Preparer, facility_id: str, year: int) -> Response:
    declaration = start_declaration(visit.db, visit.actor, facility_id=facility_id, year=year)
    rows, here = draft_rows(visit.db, declaration), {"declaration_id": declaration.id}
    if not declaration.state.is_editable or len(rows) > 1:
        return visit.redirect(visit.url("show_declaration", **here))
    if rows:
        return visit.redirect(visit.url("show_balance", **here, balance_id=rows[0].id))
    return visit.redirect(visit.url("show_new_activity", **here))
