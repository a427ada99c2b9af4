"""A year's NMVOC by compound and by month."""

from collections.abc import Mapping

from fastapi import APIRouter, Response

from app.domain.inventory.plan import prose
from app.domain.inventory.split_profiles import NOT_SPECIATED
from app.domain.inventory.splits import by_compound, by_month, national_t
from app.domain.messages import msg
from app.formats.figures.figure import Figure
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.language.wording import Wording
from app.records.inventories.compiling import compile_year
from app.records.inventories.plans import plan_in_use
from app.records.publication.live import live_holdings
from app.web.access import Compiler
from app.web.agency.layout import inventory_page, known_year

router = APIRouter(prefix="/inventory")


@router.get("/{year:int}/splits")
def show_splits(visit: Compiler, year: int) -> Response:
    inventory = compile_year(visit.db, visit.actor, year=known_year(year))
    held = live_holdings(visit.db, inventory)[year]
    compounds, months = by_compound(inventory, held), by_month(inventory, held)
    compounds_t = national_t(compounds)
    unknown_t = compounds_t.pop(NOT_SPECIATED.text, 0)
    return inventory_page(
        visit,
        "agency/splits.html",
        year=year,
        total=inventory.total,
        known_t=sum(compounds_t.values()),
        unknown_t=unknown_t,
        drawing=_drawing(compounds_t, visit.wording),
        months_t=national_t(months),
        categories=[
            (each, next(split for split in months if split.category is each.category))
            for each in compounds
        ],
        kept=plan_in_use(visit.db),
    )


def _drawing(compounds_t: Mapping[str, float], wording: Wording) -> Figure | None:
    if not compounds_t:
        return None
    largest = max(compounds_t, key=lambda name: compounds_t[name])
    return ranked_bars(
        [Ranked(prose(name), amount_t) for name, amount_t in compounds_t.items()],
        wording,
        title=msg("The largest known group: {name}", name=prose(largest)),
        label_header=msg("Compound"),
        unit="t",
    )
