"""The steps where a method changes, and the three ways to splice each."""

from contextlib import suppress
from dataclasses import dataclass, replace

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.errors import InputError, RefusalError
from app.domain.inventory.doubts.splices import implausible_ratio, unsteady_ratios
from app.domain.inventory.joins import Join, SplicePreview, lacks_of, preview
from app.domain.inventory.plan import Splice, Technique
from app.domain.inventory.results import Splicing
from app.domain.inventory.statistics import POPULATION, series_name
from app.domain.messages import Message, msg
from app.formats.figures.joins import join_figure, joins_sheet
from app.records.errors import NotFoundError
from app.records.inventories.plans import plan_in_use, plan_stamp
from app.records.inventories.splices import Joins, method_joins, save_splice
from app.serving.table_downloads import TableFormat, sheet_download
from app.web.access import Compiler
from app.web.agency.layout import inventory_page, known_year
from app.web.forms import Line, Text, TypedNumber, Year

router = APIRouter(prefix="/inventory/splices")

_UNFIT_ANCHOR = {"anchor-incomplete", "splice-invalid"}
_OVERLAP_YEARS = 3
_INTERPOLATED_YEARS = 5


class SpliceTrial(BaseModel):
    """What each of the three ways is tried with."""

    sector: Line = ""
    overlap_last: Year | None = None
    series: Line | None = None
    surrogate_last: Year | None = None
    since: Year | None = None


class SpliceForm(SpliceTrial):
    technique: Technique
    stamp: Line = ""
    uncertainty_pct: TypedNumber | None = None
    reason: Text = ""


@dataclass(frozen=True, slots=True)
class Offer:
    technique: Technique
    preview: SplicePreview | None = None
    problem: Message | None = None
    cautions: tuple[Message, ...] = ()


@router.get("")
def show_joins(visit: Compiler, format: TableFormat | None = None) -> Response:
    joins = method_joins(visit.db, visit.actor).found
    if format:
        sheet = joins_sheet([("", each) for each in joins], visit.wording)
        return sheet_download(sheet, name="changes-of-method", format=format)
    charts = [(each, join_figure(each, visit.wording)) for each in joins if not each.is_beginning]
    beginnings = [each for each in joins if each.is_beginning]
    return inventory_page(visit, "agency/joins.html", charts=charts, beginnings=beginnings)


@router.get("/{year:int}")
def show_join(visit: Compiler, year: int, format: TableFormat | None = None) -> Response:
    joins, asked = method_joins(visit.db, visit.actor), visit.filters(SpliceTrial)
    if (join := joins.at(asked.sector, known_year(year))) is None:
        if visit.refusal:
            return show_joins(visit)
        raise NotFoundError
    trial, inputs = _with_defaults(asked, join, joins), joins.inputs[year]
    offers = _with_overlaps_doubt([_offer(join, each, trial, joins) for each in Technique])
    if format:
        tried = [(each.technique.value, each.preview.join) for each in offers if each.preview]
        sheet = joins_sheet([("", join), *tried], visit.wording)
        return sheet_download(sheet, name=f"splices-{year}", format=format)
    names = sorted({each.series for each in inputs.statistics} | {trial.series or POPULATION})
    return inventory_page(
        visit,
        "agency/join.html",
        join=join,
        trial=trial,
        offers=offers,
        draw=lambda offer=None: join_figure(join, visit.wording, offer and offer.preview),
        series_options=[(each, inputs.plan.series_label(each)) for each in names],
        stamp=plan_stamp(plan_in_use(visit.db)),
    )


@router.post("/{year:int}")
def splice_join(visit: Compiler, year: int) -> Response:
    with visit.attempt():
        form = visit.read(SpliceForm)
        splice = replace(
            _splice(form.technique, form, known_year(year)),
            uncertainty_pct=form.uncertainty_pct,
            reason_text=form.reason,
        )
        key = save_splice(
            visit.db, visit.actor, key=form.sector, year=year, splice=splice, stamp=form.stamp
        )
        saved = msg("The splice is written in the plan “{plan}”, which is in use.", plan=key)
        return visit.go_to("show_joins", saved)
    return show_join(visit, year)


def _splice(technique: Technique, trial: SpliceTrial, year: int) -> Splice:
    if technique is Technique.INTERPOLATION:
        return Splice(technique=technique, years=(trial.since or year, year))
    if technique is Technique.OVERLAP:
        return Splice(
            technique=technique, years=tuple(range(year, (trial.overlap_last or year) + 1))
        )
    years = tuple(range(year, (trial.surrogate_last or year) + 1))
    return Splice(technique=technique, years=years, series=series_name(trial.series or ""))


def _offer(join: Join, technique: Technique, trial: SpliceTrial, joins: Joins) -> Offer:
    try:
        shown = preview(join, _splice(technique, trial, join.year), joins.inputs)
    except RefusalError as error:
        # The plan's own wording would name a plan and a sector that the person has not yet made.
        first = error.message.params.get("first")
        return Offer(technique, problem=first if isinstance(first, Message) else error.message)
    made = _splicing(shown)
    thresholds = joins.inputs[join.year].options.thresholds
    odd = [implausible_ratio(made), unsteady_ratios(made.ratios, thresholds)] if made else []
    return Offer(technique, shown, cautions=(*filter(None, odd), *lacks_of(shown.changed)))


def _splicing(shown: SplicePreview) -> Splicing | None:
    return next((x.splice for y in shown.changed for x in y.sectors if x.splice), None)


def _with_overlaps_doubt(offers: list[Offer]) -> list[Offer]:
    """Only an overlap can show a slip of unit, and every technique would carry it back."""
    overlap = next(each for each in offers if each.technique is Technique.OVERLAP)
    made = _splicing(overlap.preview) if overlap.preview else None
    if not (made and any(made.ratios) and (apart := implausible_ratio(made))):
        return offers
    return [
        replace(each, cautions=(apart, *each.cautions))
        if each.preview and each is not overlap
        else each
        for each in offers
    ]


def _with_defaults(asked: SpliceTrial, join: Join, joins: Joins) -> SpliceTrial:
    """The most years of overlap that are complete, and a statistic that the years before have."""
    year, statistics = join.year, joins.inputs[join.year].statistics
    given = [each.series for each in statistics if each.year == year]
    own = [each.series for each in join.entry.activities if each.series in given]
    known = [each.year for each in join.levels if each.year < year - 1 and each.complete]
    return SpliceTrial(
        sector=asked.sector,
        overlap_last=asked.overlap_last or _last_complete_overlap(join, joins),
        series=asked.series or next(iter(own), POPULATION),
        surrogate_last=asked.surrogate_last or year,
        since=asked.since
        or min(known, key=lambda each: abs(year - _INTERPOLATED_YEARS - each), default=year - 2),
    )


def _last_complete_overlap(join: Join, joins: Joins) -> int:
    for last in range(join.year + _OVERLAP_YEARS - 1, join.year, -1):
        splice = _splice(Technique.OVERLAP, SpliceTrial(overlap_last=last), join.year)
        with suppress(InputError):
            # What the spliced year lacks by itself is no reason for fewer anchors.
            sectors = preview(join, splice, joins.inputs).join.before.sectors
            if _UNFIT_ANCHOR.isdisjoint(x.code for each in sectors for x in each.warnings):
                return last
    return join.year
