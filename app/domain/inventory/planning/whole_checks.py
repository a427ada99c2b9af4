"""Check a plan as a whole: what it counts twice, borrows, or says is included elsewhere."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass

from app.domain.balance.findings import Level
from app.domain.inventory.plan import Method, Plan, PlanSector, prose, snaps_of
from app.domain.inventory.planning.concerns import Concern, Gravity, Use, uses_of
from app.domain.inventory.planning.inclusion import included_in
from app.domain.inventory.planning.overlap_checks import CODE, overlaps
from app.domain.inventory.results import Notation, Remark
from app.domain.inventory.statistics import YEARS
from app.domain.messages import Listing, Message, msg
from app.domain.reference.library import FactorLibrary

_ALL_INDUSTRIAL_PAINT = "industrial_paint_solvent"
# What that statistic holds besides 060108 (guidance on 2D3, Figure 4).
_PAINTED_IN_INDUSTRY = {"060101", "060105", "060107"}
_PAINT_APPLICATION = "0601"


@dataclass(frozen=True, slots=True)
class PlanRuling:
    code: str
    level: Level
    sectors: tuple[PlanSector, ...]
    message: Message
    subject: str = ""
    """What tells it from others of its code and sector."""


# One compilation asks about the same two values many times. Neither changes, nor has a hash.
_last_ruled: deque[tuple[Plan, FactorLibrary, list[PlanRuling]]] = deque(maxlen=1)


def rulings(plan: Plan, library: FactorLibrary) -> list[PlanRuling]:
    """For a plan that can run. What a reason settles stays on the record, as a note."""
    for same_plan, same_library, found in _last_ruled.copy():
        if same_plan is plan and same_library is library:
            return list(found)
    found = _rule(plan, library)
    _last_ruled.append((plan, library, found))
    return list(found)


def _rule(plan: Plan, library: FactorLibrary) -> list[PlanRuling]:
    uses = uses_of(plan, library)
    concerns = [*overlaps(plan, uses), *_undeducted(plan), *_overdeducted(plan), *_borrowed(uses)]
    unanswered = Counter(
        id(sector)
        for concern in concerns
        if not _stated_reason(concern)
        for sector in _answerers(concern)
    )
    return [_ruling(concern, unanswered) for concern in concerns]


def plan_remarks(plan: Plan, library: FactorLibrary, year: int) -> dict[str, list[Remark]]:
    """What each sector's result says of the plan behind it."""
    remarks: dict[str, list[Remark]] = {}
    for each in rulings(plan, library):
        if all(sector.holds_in(year) for sector in each.sectors):
            remarks.setdefault(each.sectors[0].key, []).append(Remark(each.code, each.message))
    return remarks


def included_nowhere(plan: Plan) -> Iterator[PlanRuling]:
    """In any year: the answer can change only where a period begins or ends."""
    bounds = {year for each in plan.sectors for year in (each.first_year, each.last_year) if year}
    years = {YEARS.start, *bounds, *(year + 1 for year in bounds)}
    for sector in plan.sectors:
        if sector.notation is Notation.INCLUDED_ELSEWHERE and any(
            included_in(plan, sector, year) is None for year in years if sector.holds_in(year)
        ):
            message = msg(
                "It is marked IE, and nothing includes it. Name a sector or category that is "
                "estimated in the same years, as in {example}, or give it a method.",
                example='included_in = "060201"',
            )
            yield PlanRuling("included-nowhere", Level.WARNING, (sector,), message)


def _ruling(concern: Concern, unanswered: Counter[int]) -> PlanRuling:
    code, sectors, problem = concern.code, concern.sectors, concern.problem
    if concern.gravity is Gravity.CERTAIN:
        return PlanRuling(code, Level.ERROR, sectors, problem)
    # A note may have been written about something else, so it answers one concern at most.
    notes = (each.note_text.strip() for each in _answerers(concern) if unanswered[id(each)] == 1)
    if reason := _stated_reason(concern) or next(filter(None, notes), ""):
        text = msg("{problem} The plan answers: “{reason}”", problem=problem, reason=prose(reason))
        return PlanRuling(code, Level.NOTE, sectors, text)
    if concern.uses:
        remedy = msg(
            "If the plan is right, say why: add {key} to the activity {series} of sector {sector}.",
            key='reason_text = "…"',
            series=concern.uses[0].activity.series,
            sector=concern.uses[0].sector.key,
        )
    else:
        remedy = msg("If the plan is right, say why in this sector's note_text.")
    level = Level.ERROR if concern.gravity is Gravity.LIKELY else Level.WARNING
    names = [each.key for each in sectors[1:]]
    names += [f"{use.activity.series} {use.technology.factor.id or ''}" for use in concern.uses]
    text = msg("{problem} {remedy}", problem=problem, remedy=remedy)
    return PlanRuling(code, level, sectors, text, ", ".join(map(str.strip, names)))


def _stated_reason(concern: Concern) -> str:
    return next(filter(None, (use.activity.reason_text.strip() for use in concern.uses)), "")


def _answerers(concern: Concern) -> list[PlanSector]:
    """The sectors whose note may give the reason."""
    sectors = [use.sector for use in concern.uses] or concern.sectors[:1]
    return list({id(sector): sector for sector in sectors}.values())


def _borrowed(uses: list[Use]) -> Iterator[Concern]:
    for use in uses:
        if use.factor is not None and use.is_borrowed:
            problem = msg(
                "The factor “{id}” is for {reach}, which is another activity.",
                id=use.factor.id,
                reach=Listing(use.factor.snaps or (use.factor.nfr,)),
            )
            yield Concern("factor-borrowed", Gravity.POSSIBLE, (use.sector,), problem, (use,))


def _undeducted(plan: Plan) -> Iterator[Concern]:
    for sector in plan.sectors:
        if (sector.method, sector.series) != (Method.REMAINING_SHARE, _ALL_INDUSTRIAL_PAINT):
            continue
        others = [
            other
            for other in plan.sectors
            if other.method is not None
            and other.key not in (sector.key, *sector.deduct)
            and other.shares_a_year_with(sector)
            and not _PAINTED_IN_INDUSTRY.isdisjoint(snaps_of(other))
        ]
        if others:
            problem = msg(
                "{series} holds the solvent of {others} too, which is counted twice. "
                "Name each in deduct, or in includes in place of its own entry.",
                series=_ALL_INDUSTRIAL_PAINT,
                others=Listing(tuple(dict.fromkeys(other.key for other in others))),
            )
            periods = {(other.first_year, other.last_year) for other in others}
            when = (sector, *others) if len(periods) == 1 else (sector,)
            yield Concern(CODE, Gravity.POSSIBLE, when, problem)


def _overdeducted(plan: Plan) -> Iterator[Concern]:
    for sector in plan.sectors:
        if sector.series != _ALL_INDUSTRIAL_PAINT:
            continue
        for other in plan.sectors:
            is_deducted = other.key in sector.deduct and other.shares_a_year_with(sector)
            is_paint = any(snap.startswith(_PAINT_APPLICATION) for snap in snaps_of(other))
            if is_deducted and other.method is not None and not is_paint:
                problem = msg(
                    "It deducts {other}, which is not painting, so {series} does not hold its "
                    "solvent and too little remains.",
                    other=other.key,
                    series=_ALL_INDUSTRIAL_PAINT,
                )
                yield Concern("deduction-unrelated", Gravity.POSSIBLE, (sector, other), problem)
