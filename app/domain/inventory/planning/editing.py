"""Change a plan: one entry through its commonest settings, or by accepting gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from app.domain.errors import InputError
from app.domain.inventory.account import CodeState
from app.domain.inventory.category_totals import code_accounts
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import (
    Activity,
    Method,
    Parameter,
    Plan,
    PlanSector,
    Technology,
    snaps_of,
)
from app.domain.inventory.reported import Exclusion
from app.domain.inventory.results import Inventory, Notation
from app.domain.inventory.statistics import series_name
from app.domain.messages import Message, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities

_REST = "rest"


@dataclass(frozen=True, slots=True, kw_only=True)
class SectorChoices:
    approach: Method | Notation
    first_year: int | None = None
    last_year: int | None = None
    series: str | None = None
    factor: str | None = None
    deduct: tuple[str, ...] = ()
    reported_uncertainty_pct: Decimal | None = None
    note: str = ""
    accepted_gap: str = ""


def blank_sector(plan: Plan, code: str) -> PlanSector:
    """For a sector's key, a SNAP code or a category. A further period covers the same ground."""
    for known in plan.sectors:
        if known.key == code:
            return known
    if code in snap_activities():
        return PlanSector(snap=code, nfr=snap_activities()[code].nfr)
    if code in nfr_categories():
        return PlanSector(nfr=code)
    raise InputError(msg("Choose one of the options."), field="code")


def sole_factor(sector: PlanSector) -> str | None:
    """The library's id, where the sector is one statistic times that one factor."""
    if len(sector.activities) == 1 and len(sector.activities[0].technologies) == 1:
        return sector.activities[0].technologies[0].factor.id
    return None


def sole_series(sector: PlanSector) -> str | None:
    return sector.activities[0].series if sole_factor(sector) else sector.series


def with_choices(sector: PlanSector, choices: SectorChoices) -> PlanSector:
    """A setting that the chosen method does not read is dropped."""
    method = choices.approach if isinstance(choices.approach, Method) else None
    needs, allows = (METHODS[method].needs, METHODS[method].allows) if method else ((), ())
    series = series_name(choices.series) if choices.series else None
    if "series" in needs and series is None:
        raise _series_needed()
    settings: dict[str, Any] = {
        "series": series,
        "deduct": choices.deduct,
        "reduction_factor_series": sector.reduction_factor_series,
        "default": sector.default,
        "reported_uncertainty_pct": choices.reported_uncertainty_pct,
        "activities": _activities(sector, series, choices.factor) if "activities" in needs else (),
    }
    unset = PlanSector(nfr=sector.nfr)
    return replace(
        sector,
        method=method,
        notation=choices.approach if isinstance(choices.approach, Notation) else None,
        included_in=sector.included_in if choices.approach is sector.notation else None,
        splice=sector.splice if method is sector.method else None,
        tier=sector.tier
        if (method, choices.factor) == (sector.method, sole_factor(sector))
        else None,
        first_year=choices.first_year,
        last_year=choices.last_year,
        note_text=choices.note,
        accepted_gap_text=choices.accepted_gap
        if choices.approach is Notation.NOT_ESTIMATED
        else "",
        **{
            name: value if name in needs + allows else getattr(unset, name)
            for name, value in settings.items()
        },
    )


def _activities(sector: PlanSector, series: str | None, factor: str | None) -> tuple[Activity, ...]:
    if sector.activities and not sole_factor(sector) and not series and not factor:
        return sector.activities
    if not series:
        raise _series_needed()
    if not factor:
        raise InputError(msg("This method needs a factor. Give its id."), field="factor")
    if not sole_factor(sector):
        return (Activity(series=series, technologies=(Technology(factor=Parameter(id=factor)),)),)
    activity = sector.activities[0]
    technology = activity.technologies[0]
    if technology.factor.id != factor:
        technology = replace(technology, factor=Parameter(id=factor))
    changed = replace(activity, series=series, technologies=(technology,))
    # A reason was given for one statistic and one factor, and lapses with either.
    # So does the way to work that statistic out.
    return (activity if changed == activity else replace(changed, reason_text="", otherwise=None),)


def _series_needed() -> InputError:
    return InputError(msg("This method needs a statistic. Name its series."), field="series")


def open_gaps(inventory: Inventory) -> list[tuple[str, Message]]:
    """The codes that `with_accepted_gaps` takes for its year, each with a label."""
    reported = {each.snap for each in inventory.sectors if each.partial}
    gaps: dict[str, Message] = {}
    for category in inventory.categories:
        for code in category.codes:
            if code.state is CodeState.UNPLANNED and code.snap not in reported:
                gaps[code.snap] = snap_activities()[code.snap].label
    for sector in inventory.sectors:
        if any(remark.code == "not-estimated" for remark in sector.warnings):
            gaps[sector.key] = sector.label
    choices = [(x, msg("{code} {name}", code=x, name=label)) for x, label in sorted(gaps.items())]
    if any(x.code == "left-out-uncovered" for each in inventory.categories for x in each.warnings):
        choices.append((Exclusion.NO_ACTIVITY.value, msg("The records that have no SNAP code")))
    return choices


def with_accepted_gaps(plan: Plan, *, year: int, codes: Sequence[str], reason: str) -> Plan:
    """Each is a SNAP code, the key of an `NE` entry, or `no-activity` for records with no code."""
    if not codes:
        raise InputError(msg("Tick at least one code."), field="codes")
    for code in codes:
        plan = _with_gap(plan, year, code, reason)
    return plan


def _with_gap(plan: Plan, year: int, code: str, reason: str) -> Plan:
    if code == Exclusion.NO_ACTIVITY:
        return replace(plan, accepted_left_out_text=reason)
    entry = next((each for each in plan.sectors_in(year) if each.key == code), None)
    if entry and entry.notation is Notation.NOT_ESTIMATED:
        accepted = replace(entry, accepted_gap_text=reason)
        return replace(plan, sectors=tuple(accepted if x is entry else x for x in plan.sectors))
    activity = snap_activities().get(code)
    accounts = code_accounts(activity.nfr, plan.sectors_in(year)) if activity else ()
    if not activity or (code, CodeState.UNPLANNED) not in ((x.snap, x.state) for x in accounts):
        raise InputError(
            msg("{code} is no gap of the plan in {year}.", code=code, year=year), field="codes"
        )
    others = [each for each in plan.sectors if code in snaps_of(each)]
    whole = [each for each in others if not each.ied_activities]
    # It fills the years around this one in which no other entry stands for the code.
    ends = [x.last_year for x in whole if x.last_year and x.last_year < year]
    starts = [x.first_year for x in whole if x.first_year and x.first_year > year]
    gap = PlanSector(
        snap=code,
        nfr=activity.nfr,
        subsector=_REST if any(each.holds_in(year) for each in others) else None,
        first_year=max(ends) + 1 if ends else None,
        last_year=min(starts) - 1 if starts else None,
        notation=Notation.NOT_ESTIMATED,
        accepted_gap_text=reason,
    )
    return replace(plan, sectors=(*plan.sectors, gap))
