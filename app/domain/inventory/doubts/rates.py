"""Rates of the agency's own that a sector's NMVOC for each unit of activity does not expose."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations, takewhile

from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.inquiry import TIMES_THE_GUIDEBOOK, Inquiry, doubt
from app.domain.inventory.guidebook_range import published_bounds_g
from app.domain.inventory.methods.activity_factor import CONVERTED
from app.domain.inventory.methods.consumption import derived, trade_series
from app.domain.inventory.plan import Method, PlanSector
from app.domain.inventory.results import SectorResult
from app.domain.inventory.statistics import Statistic
from app.domain.inventory.working import Basis, BasisKind, Step, StepRole, bases_of
from app.domain.messages import Message, Number, Percent, msg
from app.domain.reference.factors import Factor
from app.domain.reference.pollutants import NMVOC
from app.domain.reference.units import parse_factor_unit

_CODES = {BasisKind.STATISTIC: "statistic-implausible", BasisKind.PLAN: "factor-implausible"}
# Painters collect a tenth to a quarter of their solvent. Other trades may collect most of it.
_MOST_PAINTERS_RF = 0.6
_PAINTING = "0601"
# An order of magnitude is the Guidebook's lowest rating of quality.
_MOST_MARGIN_PCT = 1_000
# Each is a part of the next.
_PARTICLES = ("BC", "PM2.5", "PM10", "TSP")


def implausible_shares(inquiry: Inquiry, *, asked: Collection[str]) -> Iterator[Doubt]:
    """A fraction typed as a percentage, or the share emitted typed as Rf."""
    results = {each.key: each for each in inquiry.inventory.sectors if each.key not in asked}
    for entry in inquiry.inputs.plan.sectors_in(inquiry.inputs.year):
        if (sector := results.get(entry.key)) is None:
            continue
        found = {}
        typed = [
            (basis, step, share, whole_t)
            for step, share, whole_t in _shares(entry, sector)
            if (basis := next((each for each in step.rests_on if each.kind in _CODES), None))
        ]
        # Beside a content that was typed as a percentage, a tiny one is true, as an emulsion's.
        understood = {x.unit for _, x, share, _ in typed if share >= 0.01} - {"", "%"}
        for basis, step, share, whole_t in typed:
            if step.unit in understood or not (slip := _slip(step, share, entry, sector)):
                continue
            message, meant = slip
            if inquiry.matters(effect_t := (meant - share) * whole_t):
                subject = f"{basis.key} {share:g}"
                code = _CODES[basis.kind]
                made = doubt(
                    code, sector, message, effect_t=effect_t, figures=(share,), subject=subject
                )
                found[subject] = replace(made, about=basis) if basis.year else made
        yield from found.values()


def _shares(entry: PlanSector, sector: SectorResult) -> Iterator[tuple[Step, float, float]]:
    """Those that are never tiny, as a technology's may be, with the emissions that 100 % moves."""
    for at, step in enumerate(sector.steps):
        later = sector.steps[at + 1 :]
        if any(each.key == entry.reduction_factor_series for each in step.rests_on):
            yield step, step.value, sector.remaining_input_t or 0
        elif entry.on_its_default.activities and step.value and _is_content_or_cut(step, later):
            bar_t = next((each.value for each in later if each.role is not StepRole.DETAIL), 0)
            yield step, step.value / 100, 100 * bar_t / step.value


def _is_content_or_cut(step: Step, later: Sequence[Step]) -> bool:
    if not later or not step.unit.startswith("%"):
        return False
    if later[0].label != CONVERTED:
        return later[0].role is StepRole.SUBTRACT
    # A soap may well hold under 1 % of solvent. A country's paint or ink does not.
    return (parse_factor_unit(step.unit).denominator.material or "").endswith(("paint", "ink"))


def _name(step: Step, entry: PlanSector, sector: SectorResult) -> Message:
    """With the activity that it applies to, whose statistic is the last one read before it."""
    series_of = {
        name: series
        for each in entry.on_its_default.activities
        for series in (each.series, *([derived(each).series] if each.otherwise else []))
        for name in (series, *trade_series(series))
    }
    earlier = takewhile(lambda each: each is not step, sector.steps)
    read = [x.key for x in bases_of(earlier, BasisKind.STATISTIC) if x.key in series_of]
    if not read:
        return step.label
    return msg("For {series}, “{name}”", series=series_of[read[-1]], name=step.label)


def _slip(
    step: Step, share: float, entry: PlanSector, sector: SectorResult
) -> tuple[Message, float] | None:
    """What to ask, and the share that was most likely meant."""
    shown = Percent(100 * share, 3)
    if 0 < share < 0.01:
        return msg(
            "{name} is {share}, which is hard to believe. If a fraction was typed as a "
            "percentage, it should be {meant}. Check its unit.",
            name=_name(step, entry, sector),
            share=shown,
            meant=Percent(10_000 * share, 1),
        ), 100 * share
    is_painting = (sector.snap or "").startswith(_PAINTING)
    if not step.unit and (share == 1 or (is_painting and share > _MOST_PAINTERS_RF)):
        return msg(
            "An Rf of {share} says that so much of the solvent goes to waste or recovery, and is "
            "not emitted. Check its unit, and that it is not the share emitted.",
            share=shown,
        ), 1 - share
    return None


def emptied_sectors(inquiry: Inquiry, *, asked: Collection[str]) -> Iterator[Doubt]:
    """A rate of 0, or a cut of 100 %, that leaves nothing of a whole sector that has activity."""
    for sector in inquiry.inventory.sectors:
        if sector.key in asked or sector.method not in (Method.ACTIVITY_FACTOR, Method.ESIG):
            continue
        if sector.emissions_t != 0 or any(sector.pollutants_t.values()):
            continue
        for before, step in pairwise(sector.steps):
            is_cut = step.role is StepRole.SUBTRACT and step.value > 0
            is_rate = "/" in step.unit or step.unit.startswith("%")
            is_typed = any(each.kind in _CODES for each in step.rests_on)
            if is_typed and (is_cut or (is_rate and before.value and not step.value)):
                message = msg(
                    "The sector has activity, and “{name}” brings its emissions to 0. "
                    "Check that figure and its unit.",
                    name=step.label,
                )
                figures = (before.value, step.value)
                yield doubt(
                    "factor-implausible",
                    sector,
                    message,
                    effect_t=step.value,
                    figures=figures,
                    subject="nothing left",
                )
                break


def implausible_margins(inquiry: Inquiry, statistics: Sequence[Statistic]) -> Iterator[Doubt]:
    """An amount typed as a percentage. It moves only the interval, so its size is 0."""
    wide = {
        each.series: each.uncertainty_pct
        for each in statistics
        if each.year == inquiry.inputs.year and (each.uncertainty_pct or 0) > _MOST_MARGIN_PCT
    }
    entries = {each.key: each for each in inquiry.inputs.plan.sectors_in(inquiry.inputs.year)}
    found: dict[str, Doubt] = {}
    for sector in inquiry.inventory.sectors:
        if sector.emissions_t is None or (entry := entries.get(sector.key)) is None:
            continue
        of_plan = Basis(kind=BasisKind.PLAN, key=sector.key)
        used = bases_of(sector.steps, BasisKind.STATISTIC) if wide else []
        for basis, margin_pct in (
            (of_plan, entry.reported_uncertainty_pct),
            (of_plan, entry.splice.uncertainty_pct if entry.splice else None),
            *((x, wide.get(x.key)) for x in used if x.year == inquiry.inputs.year),
        ):
            if margin_pct is not None and margin_pct > _MOST_MARGIN_PCT:
                message = msg(
                    "The uncertainty of {name} is ± {margin}. Give it as a percentage of the "
                    "figure, and not as an amount.",
                    name=basis.key,
                    margin=Percent(float(margin_pct), 0),
                )
                code, subject = _CODES[basis.kind], f"{basis.key} uncertainty"
                figures = (float(margin_pct),)
                made = doubt(code, sector, message, effect_t=0, figures=figures, subject=subject)
                found.setdefault(subject, replace(made, about=basis) if basis.year else made)
    yield from found.values()


def implausible_pollutants(inquiry: Inquiry) -> Iterator[Doubt]:
    """They move no NMVOC, so their size is 0."""
    library, year = inquiry.inputs.library, inquiry.inputs.year
    own = [
        each
        for each in library.factors
        if not each.citation.publication and each.pollutant != NMVOC and each.holds_for(year)
    ]
    for sector in inquiry.inventory.sectors if own else ():
        bases = {each.key: each for each in bases_of(sector.steps, BasisKind.FACTOR)}
        used = [each for each in own if each.id in bases]
        problems = (*_above_their_whole(used), *_far_from(library.factors, used))
        for factor, message in {each[0].id: each for each in problems}.values():
            figures = (float(factor.value), factor.unit.text)
            found = doubt(
                "factor-implausible",
                sector,
                message,
                effect_t=0,
                figures=figures,
                subject=factor.id,
            )
            yield replace(found, about=bases[factor.id])


def _above_their_whole(used: Sequence[Factor]) -> Iterator[tuple[Factor, Message]]:
    for part, whole in permutations((x for x in used if x.pollutant in _PARTICLES), 2):
        per = part.unit.denominator
        if (
            part.technology_id == whole.technology_id
            and _PARTICLES.index(part.pollutant) < _PARTICLES.index(whole.pollutant)
            and per.fits(whole.unit.denominator)
            and part.emissions_g(1, per) > whole.emissions_g(1, per)
        ):
            message = msg(
                "“{id}” gives more {part} than {whole}, of which it is a part. "
                "Check both values and their units.",
                id=part.technology_id,
                part=part.pollutant,
                whole=whole.pollutant,
            )
            yield part, message


def _far_from(
    factors: Sequence[Factor], used: Sequence[Factor]
) -> Iterator[tuple[Factor, Message]]:
    """Only above: a filter may rightly take a metal or dust to almost nothing."""
    for factor in used:
        upper_g = max((upper for _, upper in published_bounds_g(factors, factor)), default=0)
        given_g = factor.emissions_g(1, factor.unit.denominator)
        if upper_g and given_g > upper_g * TIMES_THE_GUIDEBOOK:
            message = msg(
                "“{id}” gives {times} times the most {pollutant} that the Guidebook does. "
                "Check its value and its unit.",
                id=factor.technology_id,
                times=Number(float(given_g / upper_g), 0),
                pollutant=factor.pollutant,
            )
            yield factor, message
