"""A frozen inventory, from its totals down to each signed revision, and its files."""

from fastapi import APIRouter, Response

from app.domain.inventory.compilation import EXCLUSION_REASONS
from app.domain.inventory.rules import RULES_VERSION
from app.domain.inventory.working import BasisKind
from app.domain.messages import Message, msg
from app.exchange.inventory_exports import (
    ExportFormat,
    FrozenExport,
    all_years_download,
    frozen_download,
)
from app.formats.plans.writer import write_plan
from app.records.errors import ConflictError
from app.records.inventories.compiling import get_sector
from app.records.publication.frozen import (
    frozen_area_totals,
    get_frozen,
    library_of,
    predecessor,
    terms_of,
)
from app.records.publication.tracing import frozen_balances
from app.records.publication.verification import FrozenStanding, recompute_frozen
from app.serving.table_downloads import TableFormat
from app.web.access import Publisher
from app.web.agency.layout import BalanceSort, listed_balances
from app.web.kept import drawn_once
from app.web.paging import PageNumber
from app.web.publication.layout import frozen_page
from app.web.publication.reading import frozen_overview, shown_result
from app.web.visit import Visit

router = APIRouter(prefix="/frozen")


@router.get("/{frozen_id:int}")
def show_frozen(visit: Publisher, frozen_id: int) -> Response:
    return _totals_page(visit, frozen_id)


def _totals_page(visit: Visit, frozen_id: int, earlier_rules: Message | None = None) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    earlier = predecessor(visit.db, visit.actor, frozen)
    view = frozen_overview(visit.wording, frozen, earlier)
    return frozen_page(
        visit,
        "publication/inventory.html",
        frozen,
        view=view,
        drawn_once=drawn_once,
        inventory=view.inventory,
        earlier=earlier,
        earlier_rules=earlier_rules,
        rules_today=RULES_VERSION,
    )


@router.post("/{frozen_id:int}/recompute")
def recompute_inventory(visit: Publisher, frozen_id: int) -> Response:
    with visit.attempt():
        checked = recompute_frozen(visit.db, visit.actor, frozen_id)
        if checked.standing is FrozenStanding.ALTERED:
            raise ConflictError(msg("{fault} Tell your administrator.", fault=checked.message))
        if checked.standing is FrozenStanding.REPRODUCED:
            return visit.go_to("show_frozen", checked.message)
        return _totals_page(visit, frozen_id, earlier_rules=checked.message)
    return show_frozen(visit, frozen_id)


@router.get("/{frozen_id:int}/sectors/{key:key}")
def show_frozen_sector(visit: Publisher, frozen_id: int, key: str) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    inventory = shown_result(frozen)
    sector = get_sector(inventory, key)
    category = inventory.category(sector.nfr)
    return frozen_page(
        visit,
        "publication/sector.html",
        frozen,
        inventory=inventory,
        sector=sector,
        category=category,
    )


@router.get("/{frozen_id:int}/sectors/{key:key}/sites")
def show_frozen_sites(
    visit: Publisher, frozen_id: int, key: str, sort: BalanceSort, page: PageNumber = 1
) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    sector = get_sector(shown_result(frozen), key)
    rows = listed_balances(visit.db, frozen_balances(visit.db, frozen, sector), sort, page)
    return frozen_page(visit, "publication/sites.html", frozen, sector=sector, **rows)


@router.get("/{frozen_id:int}/left-out")
def show_frozen_left_out(
    visit: Publisher, frozen_id: int, sort: BalanceSort, page: PageNumber = 1
) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    rows = listed_balances(visit.db, frozen_balances(visit.db, frozen, None), sort, page)
    return frozen_page(
        visit, "publication/left_out.html", frozen, reasons=EXCLUSION_REASONS, **rows
    )


@router.get("/{frozen_id:int}/inputs")
def show_frozen_inputs(visit: Publisher, frozen_id: int) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    inventory, terms, library = shown_result(frozen), terms_of(frozen), library_of(visit.db, frozen)
    steps = [step for each in inventory.sectors for step in each.steps]
    steps += [step for each in inventory.cross_checks for step in each.steps]
    used = {(basis.kind, basis.key) for step in steps for basis in step.rests_on}
    ids = {key for kind, key in used if kind is BasisKind.FACTOR}
    statistics = [each for each in terms.statistics if (BasisKind.STATISTIC, each.series) in used]
    stated = {each.series for each in statistics if each.year == frozen.year}
    return frozen_page(
        visit,
        "publication/inputs.html",
        frozen,
        plan=terms.plan,
        plan_text=write_plan(terms.plan),
        # A series that lacks the year was filled from the others, so those are shown instead.
        statistics=[x for x in statistics if x.year == frozen.year or x.series not in stated],
        rates=[each for each in (*library.factors, *library.conversions) if each.id in ids],
        measures=[each for each in library.abatements if each.id in ids],
    )


@router.get("/{frozen_id:int}/areas")
def show_frozen_areas(visit: Publisher, frozen_id: int) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    totals, names = frozen_area_totals(visit.db, frozen)
    return frozen_page(visit, "publication/areas.html", frozen, totals=totals, names=names)


@router.get("/{frozen_id:int}/downloads")
def show_frozen_downloads(visit: Publisher, frozen_id: int) -> Response:
    frozen = get_frozen(visit.db, visit.actor, frozen_id)
    return frozen_page(visit, "publication/downloads.html", frozen)


@router.get("/{frozen_id:int}/download")
def download_frozen(
    visit: Publisher,
    frozen_id: int,
    export: FrozenExport = FrozenExport.SECTORS,
    format: ExportFormat = "csv",
) -> Response:
    return frozen_download(
        visit.db, visit.actor, frozen_id, export=export, format=format, wording=visit.wording
    )


@router.get("/all-years")
def download_frozen_years(visit: Publisher, format: TableFormat = "csv") -> Response:
    return all_years_download(visit.db, visit.actor, format=format, wording=visit.wording)
