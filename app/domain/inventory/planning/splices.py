"""Whether a splice can be worked out, which entries it rests on, and how a plan takes it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.domain.errors import InputError
from app.domain.inventory.methods.table import RESTING_ON_SITES
from app.domain.inventory.plan import Method, Plan, PlanSector, Splice, Technique, snaps_of
from app.domain.inventory.planning.inclusion import included_in
from app.domain.inventory.results import Notation
from app.domain.inventory.statistics import check_figure, check_year
from app.domain.messages import Message, msg

MOST_ANCHOR_YEARS = 10
_NOT_BETWEEN = msg("An interpolation rests on one year before its period, and one year after it.")


def can_overlap(sector: PlanSector) -> bool:
    """Only a method that reads no site can be run again in a year that has another."""
    return sector.method not in (None, Method.SPLICED, *RESTING_ON_SITES)


def check_splice(sector: PlanSector) -> None:
    """The entry by itself. Raises `InputError`."""
    splice = sector.splice
    if splice is None:
        if sector.method is Method.SPLICED:
            raise InputError(msg("Its method needs “{setting}”.", setting="splice"))
        return
    if splice.technique is Technique.OVERLAP and not can_overlap(sector):
        raise InputError(
            msg("An overlap needs a method that rests on statistics alone. Use a surrogate.")
        )
    if splice.technique is not Technique.OVERLAP and sector.method is not Method.SPLICED:
        raise InputError(msg('This splice replaces the method. Write method = "spliced".'))
    if (splice.technique is Technique.SURROGATE) != (splice.series is not None):
        raise InputError(msg("A surrogate names its series, and no other splice does."))
    if splice.uncertainty_pct is not None:
        check_figure(splice.uncertainty_pct, field="uncertainty_pct")
    _check_years(splice)


def _check_years(splice: Splice) -> None:
    years = splice.years
    for year in years:
        check_year(year)
    if not 0 < len(set(years)) == len(years) <= MOST_ANCHOR_YEARS:
        raise InputError(
            msg("A splice rests on 1 to {most} years, each named once.", most=MOST_ANCHOR_YEARS)
        )
    if splice.technique is Technique.INTERPOLATION and len(years) != 2:
        raise InputError(_NOT_BETWEEN)


def _check_period(sector: PlanSector, splice: Splice) -> None:
    years = splice.years
    if any(map(sector.holds_in, years)):
        raise InputError(msg("A splice rests on years outside its own period. Correct the years."))
    first, last = sector.first_year, sector.last_year
    is_between = first and last and min(years) < first <= last < max(years)
    if splice.technique is Technique.INTERPOLATION and not is_between:
        raise InputError(_NOT_BETWEEN)


def covering_entries(
    sector: PlanSector, *, beside: Sequence[PlanSector], plan: Plan, year: int
) -> list[PlanSector]:
    """Those of `year` that cover just what the sector does. Raises `InputError` if none do.

    `beside` are the entries of the year that is being spliced.
    """
    snaps = set(snaps_of(sector))
    own = [each for each in beside if not snaps.isdisjoint(snaps_of(each))]
    there = [each for each in plan.sectors_in(year) if not snaps.isdisjoint(snaps_of(each))]
    # What is IE beside it is part of its own figure.
    neighbours = {_scope(x) for x in own if x.key != sector.key and not _is_included(x)}
    entries = [each for each in there if _is_included(each) or _scope(each) not in neighbours]
    keys = {each.key for each in entries}
    hosts = (included_in(plan, each, year) for each in entries if _is_included(each))
    is_alike = (
        neighbours <= {_scope(each) for each in there if not _is_included(each)}
        and _ground(own) == _ground(there)
        and all(host in keys for host in hosts)
    )
    if not entries or not is_alike:
        raise InputError(
            msg(
                "In {year} the plan does not cover the same activities as this entry does, so the "
                "figures cannot be spliced.",
                year=year,
            )
        )
    return entries


def anchor_entries(
    sector: PlanSector, *, beside: Sequence[PlanSector], plan: Plan, year: int
) -> list[PlanSector]:
    entries = covering_entries(sector, beside=beside, plan=plan, year=year)
    if any(each.splice for each in entries):
        raise InputError(
            msg("The figure for {year} is itself spliced. Choose a year that is not.", year=year)
        )
    return entries


def splice_problems(plan: Plan) -> Iterator[tuple[PlanSector, Message]]:
    starts = {year for x in plan.sectors for year in (x.first_year, x.last_year) if year}
    # The entries beside a sector can only change where one of them starts or ends.
    turns = sorted({near for year in starts for near in (year - 1, year, year + 1)})
    for sector in plan.sectors:
        if sector.splice is None:
            continue
        try:
            _check_period(sector, sector.splice)
            for anchor in sector.splice.years:
                for year in filter(sector.holds_in, turns):
                    anchor_entries(sector, beside=plan.sectors_in(year), plan=plan, year=anchor)
        except InputError as error:
            yield sector, error.message


def _is_included(sector: PlanSector) -> bool:
    return sector.notation is Notation.INCLUDED_ELSEWHERE


def _scope(sector: PlanSector) -> tuple[str, frozenset[str], frozenset[int]]:
    return sector.key, frozenset(snaps_of(sector)), frozenset(sector.ied_activities)


def _ground(entries: Sequence[PlanSector]) -> set[tuple[str, int | None]]:
    """Each code that they cover whole, and else those of its items that they name."""
    whole = {snap for each in entries if not each.ied_activities for snap in snaps_of(each)}
    return {
        (snap, item)
        for each in entries
        for snap in snaps_of(each)
        for item in ((None,) if snap in whole else each.ied_activities)
    }


def with_splice(plan: Plan, key: str, *, join: int, splice: Splice) -> Plan:
    """It covers the earlier entry's years before `join`. An interpolation covers only its gap."""
    own = [each for each in plan.sectors if each.key == key]
    earlier = earlier_entry(plan, key, join=join)
    if splice.technique is Technique.OVERLAP:
        spliced = replace(earlier, splice=splice)
    else:
        spliced = replace(_bare(earlier), method=Method.SPLICED, splice=splice)
    if splice.technique is Technique.INTERPOLATION:
        spliced = replace(spliced, first_year=min(splice.years) + 1, last_year=join - 1)
        if min(splice.years) + 1 >= join:
            raise InputError(
                msg("Choose a year before {year}, so that one lies between the two.", year=join - 1)
            )
    kept = [part for each in own for part in _outside(each, spliced)]
    entries = sorted((*kept, spliced), key=lambda each: each.first_year or 0)
    others = [each for each in plan.sectors if each.key != key]
    at = plan.sectors.index(own[0])
    return replace(plan, sectors=(*others[:at], *entries, *others[at:]))


def earlier_entry(plan: Plan, key: str, *, join: int) -> PlanSector:
    """The entry as it runs up to the year before `join`. It has no method where there is none."""
    own = [each for each in plan.sectors if each.key == key]
    for entry in own:
        if entry.holds_in(join - 1):
            # One entry on both sides of a change has been on its default until then.
            return replace(
                entry.on_its_default if entry.holds_in(join) else entry, last_year=join - 1
            )
    ended = [each.last_year + 1 for each in own if each.last_year and each.last_year < join]
    nearest = min(own, key=lambda each: abs((each.first_year or 0) - join))
    return replace(_bare(nearest), first_year=max(ended, default=None), last_year=join - 1)


def _bare(entry: PlanSector) -> PlanSector:
    return PlanSector(
        snap=entry.snap,
        nfr=entry.nfr,
        subsector=entry.subsector,
        ied_activities=entry.ied_activities,
        includes=entry.includes,
        label_text=entry.label_text,
        speciation=entry.speciation,
        months=entry.months,
        first_year=entry.first_year,
        last_year=entry.last_year,
    )


def _outside(entry: PlanSector, period: PlanSector) -> list[PlanSector]:
    """What is left of an entry on either side of a period."""
    if not entry.shares_a_year_with(period):
        return [entry]
    parts = []
    if period.first_year and entry.holds_in(period.first_year - 1):
        parts.append(replace(entry, last_year=period.first_year - 1))
    if period.last_year and entry.holds_in(period.last_year + 1):
        parts.append(replace(entry, first_year=period.last_year + 1))
    return parts
