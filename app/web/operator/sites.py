"""My sites, and the start of a year's declaration."""

from functools import partial

from fastapi import APIRouter, Response

from app.domain.declarations.compliance import Compliance, SiteVerdict
from app.domain.quantities import MassUnit
from app.formats.figures.gauges import reading_gauge
from app.records.declarations.agenda import SiteAgenda, agenda, verdicts_of
from app.records.declarations.drafts.draft import draft_rows
from app.records.declarations.drafts.new_draft import start_declaration
from app.web.access import Preparer
from app.web.forms import Words
from app.web.history_lines import emissions_line
from app.web.operator.first_page import limits_sentence, site_sentence, tasks_of, work_sentences
from app.web.paging import PageNumber, page_of_list
from app.web.visit import Visit

router = APIRouter()

_SITES_A_PAGE = 20


@router.get("/sites")
def show_my_sites(
    visit: Preparer,
    search: Words = "",
    to_do: bool = False,
    over: bool = False,
    page: PageNumber = 1,
) -> Response:

    sites = agenda(visit.db, visit.actor, search=search)
    verdicts = verdicts_of(visit.db, filter(None, (site.last_filed for site in sites)))
    over_ids = {key for key, each in verdicts.items() if each.compliance is Compliance.OVER}
    listed = [
        site
        for site in sites
        if (site.needs_work or not to_do) and (site.facility.id in over_ids or not over)
    ]
    is_filtered = bool(search or to_do or over)
    return visit.page(
        "operator/sites.html",
        page=page_of_list(listed, page, size=_SITES_A_PAGE),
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
    grams = {each.year: each.emissions_g for each in site.years}
    years = range(min(grams, default=0), max(grams, default=-1) + 1)
    return emissions_line({year: grams.get(year) for year in years}, visit.wording, MassUnit.KG)


@router.post("/sites/{facility_id:key}/years/{year:int}")
def start_year(visit: Preparer, facility_id: str, year: int) -> Response:
    declaration = start_declaration(visit.db, visit.actor, facility_id=facility_id, year=year)
    rows, here = draft_rows(visit.db, declaration), {"declaration_id": declaration.id}
    if not declaration.state.is_editable or len(rows) > 1:
        return visit.go_to("show_declaration", **here)
    if rows:
        return visit.go_to("show_balance", **here, balance_id=rows[0].id)
    return visit.go_to("show_new_activity", **here)
