"""What a spliced figure inherits from its anchor years, and a ratio that does not hold still."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from app.domain.inventory.account import DOUBT_TITLES, Doubt
from app.domain.inventory.doubts.inquiry import TIMES_THE_GUIDEBOOK, Inquiry, doubt
from app.domain.inventory.plan import PlanSector, Technique
from app.domain.inventory.results import SectorResult, Splicing
from app.domain.inventory.splicing.techniques import ADJUSTMENT
from app.domain.inventory.thresholds import DoubtThresholds, has_jumped
from app.domain.messages import Listing, Message, Number, Percent, msg


def splice_doubts(inquiry: Inquiry, *, asked: Collection[str]) -> Iterator[Doubt]:
    """`asked` has the sectors whose inputs are in doubt already."""
    for entry in inquiry.inputs.plan.sectors_in(inquiry.inputs.year):
        if entry.splice:
            sector = inquiry.inventory.sector(entry.key)
            inherited = [*_inherited(inquiry, sector)]
            yield from inherited
            if not inherited and sector.key not in asked:
                yield from _implausible(sector)
            if _is_at_the_join(entry, inquiry.inputs.year):
                yield from _unsteady(inquiry, sector)


def is_asked_elsewhere(inquiry: Inquiry, found: Doubt) -> bool:
    """Whether the anchor year asks it. If not, every year that rests on the statistic must."""
    entries = [
        x for x in inquiry.inputs.plan.sectors_in(inquiry.inputs.year) if x.key in found.sectors
    ]
    if not (found.about and all(x.splice and found.about.year in x.splice.years for x in entries)):
        return False
    return any(each.key == found.key for _, each in inquiry.evidence.anchor_doubts)


def _is_at_the_join(entry: PlanSector, year: int) -> bool:
    """Whether it is the entry's year next to its anchors, in which one answer serves them all."""
    is_before = entry.splice is not None and max(entry.splice.years) > year
    return year == (entry.last_year if is_before else entry.first_year)


def _inherited(inquiry: Inquiry, sector: SectorResult) -> Iterator[Doubt]:
    """It ends when those of the anchor year are answered, so nobody answers twice."""
    figures = sector.splice.figures if sector.splice else ()
    for year, weight in {each.year: each.weight for each in figures}.items():
        keys = {each.sector for each in figures if each.year == year}
        standing = [
            each
            for at, each in inquiry.evidence.anchor_doubts
            if at == year and each.answer is None and not keys.isdisjoint(each.sectors)
        ]
        if standing:
            titles = (DOUBT_TITLES[code] for code in sorted({x.code for x in standing}))
            message = msg(
                "The splice rests on {year}, which is in doubt ({titles}). "
                "Settle that in the review of {year}, and this doubt ends with it.",
                year=year,
                titles=Listing(tuple(msg("“{name}”", name=each) for each in titles)),
            )
            found = doubt(
                "anchor-in-doubt",
                sector,
                message,
                effect_t=weight * max(each.effect_t for each in standing),
                figures=tuple(sorted(each.key + each.figures for each in standing)),
                subject=str(year),
            )
            yield replace(found, since=year)


def _implausible(sector: SectorResult) -> Iterator[Doubt]:
    """Every spliced year is as far out as the ratio, so each asks."""
    if sector.splice and (message := implausible_ratio(sector.splice)):
        yield doubt(
            "factor-implausible",
            sector,
            message,
            effect_t=sum(each.value for each in sector.steps if each.label == ADJUSTMENT),
            figures=sector.splice.ratios,
            subject="splice",
        )


def implausible_ratio(splicing: Splicing) -> Message | None:
    """An overlap sets two estimates of one thing side by side. A surrogate has any scale but 0."""
    if not splicing.ratios:
        return None
    if not (ratio := fmean(splicing.ratios)):
        return msg(
            "The anchor years emit nothing, so the splice gives 0 whatever the activity. "
            "Choose other years, or say why it holds."
        )
    if splicing.technique != Technique.OVERLAP.value:
        return None
    if max(ratio, 1 / ratio) <= TIMES_THE_GUIDEBOOK:
        return None
    return msg(
        "The two methods of the overlap are {times} times apart in {years}. Check the units of "
        "both, and that they cover the same activity.",
        times=Number(max(ratio, 1 / ratio), 0),
        years=Listing(splicing.years),
    )


def _unsteady(inquiry: Inquiry, sector: SectorResult) -> Iterator[Doubt]:
    ratios = sector.splice.ratios if sector.splice else ()
    if message := unsteady_ratios(ratios, inquiry.thresholds):
        effect_t = (sector.emissions_t or 0) * _range_share(ratios)
        if inquiry.matters(effect_t):
            yield doubt("splice-unsteady", sector, message, effect_t=effect_t, figures=ratios)


def unsteady_ratios(ratios: Sequence[float], thresholds: DoubtThresholds) -> Message | None:
    """A splice supposes that the ratio is constant, as an implied factor nearly is."""
    factor = thresholds.factor_jump_factor
    if not ratios or not has_jumped(max(ratios), min(ratios), years=1, factor=factor):
        return None
    return msg(
        "The ratios of the anchor years span {share} of their mean, so the two do not move "
        "together. Choose other years or another splice, or say why it holds.",
        share=Percent(100 * _range_share(ratios), 0),
    )


def _range_share(ratios: Sequence[float]) -> float:
    return (max(ratios) - min(ratios)) * len(ratios) / sum(ratios)
