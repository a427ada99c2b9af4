"""Check a plan before it runs. An error stops it; a gap is a warning, and shows as NE."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from app.domain.balance.findings import Level
from app.domain.errors import InputError
from app.domain.inventory.category_totals import unnamed_snaps
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.phrases import no_effect
from app.domain.inventory.plan import Method, Plan, PlanSector, snaps_of
from app.domain.inventory.planning.parameter_checks import (
    check_activities,
    check_esig,
    check_splits,
)
from app.domain.inventory.planning.splices import check_splice, splice_problems
from app.domain.inventory.planning.whole_checks import PlanRuling, included_nowhere, rulings
from app.domain.inventory.results import Notation
from app.domain.inventory.statistics import check_figure, check_year
from app.domain.messages import Listing, Message, msg, plural
from app.domain.reference.library import FactorLibrary
from app.domain.reference.nomenclature import nfr_categories, snap_activities

_SETTINGS = sorted({name for entry in METHODS.values() for name in entry.needs + entry.allows})


@dataclass(frozen=True, slots=True)
class PlanFinding:
    code: str
    level: Level
    sector: str | None
    """The key of the sector to correct."""
    message: Message


class PlanError(InputError):
    """The plan is what must be mended."""


def check_plan(plan: Plan, library: FactorLibrary) -> list[PlanFinding]:
    """Errors first. What is only named comes with them, so that one reading mends the plan."""
    if obstacles := _obstacles(plan, library):
        return obstacles
    errors = plan_errors(plan, library)
    named = [each for each in rulings(plan, library) if each.level is not Level.ERROR]
    return [
        *errors,
        *map(_finding, (*named, *included_nowhere(plan))),
        *(() if errors else _gaps(plan)),
    ]


def plan_errors(plan: Plan, library: FactorLibrary) -> list[PlanFinding]:
    """A new rule goes after the `or`, so that plans which were once accepted can still be run."""
    return _obstacles(plan, library) or [
        *(_finding(each) for each in rulings(plan, library) if each.level is Level.ERROR),
        *_double_counting(plan),
        *(_error("splice-invalid", *each) for each in splice_problems(plan)),
    ]


def require_sound(plan: Plan, library: FactorLibrary) -> None:
    _refuse(plan, plan_errors(plan, library))


def require_runnable(plan: Plan, library: FactorLibrary) -> None:
    _refuse(plan, _obstacles(plan, library))


def require_no_worse(plan: Plan, library: FactorLibrary, *, than: Plan) -> None:
    """A plan that a newer rule refuses can then be mended one entry at a time."""
    known = plan_errors(than, library)
    _refuse(plan, [error for error in plan_errors(plan, library) if error not in known])


def _refuse(plan: Plan, errors: list[PlanFinding]) -> None:
    if errors:
        raise PlanError(
            plural(
                "The plan “{plan}” has an error. {first}",
                "The plan “{plan}” has {count} errors. The first: {first}",
                len(errors),
                plan=plan.name,
                first=errors[0].message,
            )
        )


def _obstacles(plan: Plan, library: FactorLibrary) -> list[PlanFinding]:
    """What keeps an entry from being worked out at all."""
    errors = []
    for sector in plan.sectors:
        try:
            _check_scope(sector)
            _check_settings(sector)
            check_splice(sector)
            check_activities(sector.on_its_default, library)
            check_splits(sector)
        except InputError as error:
            errors.append(_error("sector-invalid", sector, error.message))
    try:
        check_esig(plan.esig)
    except InputError as error:
        errors.append(PlanFinding("esig-invalid", Level.ERROR, None, error.message))
    return errors


def _error(code: str, sector: PlanSector, problem: Message) -> PlanFinding:
    return _finding(PlanRuling(code, Level.ERROR, (sector,), problem))


def _finding(ruling: PlanRuling) -> PlanFinding:
    key = ruling.sectors[0].key
    message = msg("Sector {sector}: {problem}", sector=key, problem=ruling.message)
    return PlanFinding(ruling.code, ruling.level, key, message)


def _check_scope(sector: PlanSector) -> None:
    for snap in filter(None, (sector.snap, *sector.includes)):
        if snap not in snap_activities():
            raise InputError(msg("{snap} is not the SNAP code of a solvent use.", snap=snap))
    if sector.nfr not in nfr_categories():
        categories = Listing(tuple(nfr_categories()), "or")
        raise InputError(msg("Give a SNAP code, or one of {all} as nfr.", all=categories))
    for year in (sector.first_year, sector.last_year):
        if year is not None:
            check_year(year)
    if (sector.first_year or 0) > (sector.last_year or sector.first_year or 0):
        raise InputError(msg("Its first year comes after its last."))
    if sector.ied_activities and not (sector.snap and sector.subsector):
        raise InputError(msg("To split by ied_activities, give a snap and a subsector name."))
    if sector.method is Method.ESIG and sector.snap is not None:
        raise InputError(msg("ESIG's figures are for a whole category. Give nfr, and no snap."))


def _check_settings(sector: PlanSector) -> None:
    if (sector.method is None) == (sector.notation is None):
        raise InputError(msg("Give either a method or a notation key."))
    if sector.included_in is not None and sector.notation is not Notation.INCLUDED_ELSEWHERE:
        raise no_effect("included_in")
    if sector.accepted_gap_text and sector.notation is not Notation.NOT_ESTIMATED:
        raise no_effect("accepted_gap_text")
    if sector.tier not in (None, 1, 2, 3):
        raise InputError(msg("The tier is 1, 2 or 3."))
    if sector.reported_uncertainty_pct is not None:
        check_figure(sector.reported_uncertainty_pct, field="reported_uncertainty_pct")
    if sector.default is not None and sector.deduct:
        raise InputError(msg("A default cannot deduct. Name those codes in includes instead."))
    entry = None if sector.method is None else METHODS[sector.method]
    needs, allows = ((), ()) if entry is None else (entry.needs, entry.allows)
    for name in _SETTINGS:
        is_set = getattr(sector, name) not in (None, ())
        setting = "activity" if name == "activities" else name
        if name in needs and not is_set:
            raise InputError(msg("Its method needs “{setting}”.", setting=setting))
        if is_set and name not in needs + allows:
            raise no_effect(setting)


def _double_counting(plan: Plan) -> Iterator[PlanFinding]:
    for sector in plan.sectors:
        for key in dict.fromkeys(sector.deduct):
            if problem := _deduction_problem(plan, sector, key):
                yield _error("deduction-invalid", sector, problem)


def _deduction_problem(plan: Plan, sector: PlanSector, key: str) -> Message | None:
    others = [s for s in plan.sectors if s.key == key and s.shares_a_year_with(sector)]
    if key == sector.key or sector.deduct.count(key) > 1:
        return msg("The input of {other} would be deducted twice.", other=key)
    summed = all(
        other.method is Method.FACILITY_SUM or other.notation is Notation.NOT_OCCURRING
        for other in others
    )
    if others and summed:
        return None
    return msg(
        "It deducts {other}, which must be in the plan as a facility-sum, or as NO. "
        "Otherwise only part of that sector's solvent is deducted.",
        other=key,
    )


def _gaps(plan: Plan) -> Iterator[PlanFinding]:
    def gap(sector: str | None, message: Message) -> PlanFinding:
        return PlanFinding("gap", Level.WARNING, sector, message)

    for nfr in nfr_categories():
        if snaps := unnamed_snaps(nfr, plan.sectors):
            text = msg("In {nfr}, the plan says nothing of {snaps}.", nfr=nfr, snaps=Listing(snaps))
            yield gap(None, text)
    for key in dict.fromkeys(sector.key for sector in plan.sectors):
        periods = sorted((s for s in plan.sectors if s.key == key), key=lambda s: s.first_year or 0)
        for earlier, later in pairwise(periods):
            first, last = (earlier.last_year or 0) + 1, (later.first_year or 0) - 1
            if first <= last:
                text = msg(
                    "Sector {sector} has no method from {first} to {last}.",
                    sector=key,
                    first=first,
                    last=last,
                )
                yield gap(key, text)
    with_rest = {snap for s in plan.sectors if not s.ied_activities for snap in snaps_of(s)}
    for snap in sorted({s.snap for s in plan.sectors if s.snap} - with_rest):
        yield gap(snap, msg("{snap} is split, and no subsector takes the rest of it.", snap=snap))
    yield from _esig_notes(plan)


def _esig_notes(plan: Plan) -> Iterator[PlanFinding]:
    methods = {s.method for s in plan.sectors if s.method and s.nfr not in ("2D3f", "2G")}
    if Method.ESIG not in methods:
        return
    if len(methods) > 1:
        text = msg(
            "ESIG's figures are used for some categories only. Its sectors map only roughly to "
            "NFR, so solvent may be missed or counted twice."
        )
        yield PlanFinding("esig-mixed", Level.WARNING, None, text)
    text = msg("ESIG's sales for roads belong to 2D3b, which this inventory does not hold.")
    yield PlanFinding("esig-roads", Level.NOTE, None, text)
