"""A reviewer's checks of a year: beside other countries, trade and other methods.

None of them moves a figure.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Protocol

from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.doubts.evidence import Evidence
from app.domain.inventory.methods.calculation import Calculation
from app.domain.inventory.methods.consumption import consumption, trade_series
from app.domain.inventory.methods.statistic_lookup import SeriesBook
from app.domain.inventory.options import Options
from app.domain.inventory.peers import Peers, peers_for
from app.domain.inventory.plan import Plan, PlanSector, way_of
from app.domain.inventory.reported import ReportedFigures
from app.domain.inventory.results import CategoryResult, Interval, Inventory, SectorResult
from app.domain.inventory.statistics import NATIONAL_SOLVENT, SOLVENT_TONNES, Statistic
from app.domain.inventory.thresholds import has_jumped
from app.domain.messages import Labelled, Listing, Mass, Message, Number, Percent, followed_by, msg
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.library import FactorLibrary

_PER_PERSON = msg("Emissions per person")
_CLOSE_BALANCE = Decimal("1.25")
_BALANCE = msg("Solvent used, against production and trade")
# What makers of paint and ink buy is used again by their customers, so only what they emit counts.
_MAKING_PRODUCTS = "2D3g"
# Tobacco and fireworks emit NMVOC that was never a solvent.
_NO_SOLVENT = "2G"
_CLOSE_METHODS = Decimal("1.5")


class ReviewVerdict(Labelled):
    AGREES = "agrees", msg("Agrees")
    DIFFERS = "differs", msg("Differs")
    NOT_JUDGED = "not-judged", msg("Not judged")


@dataclass(frozen=True, slots=True, kw_only=True)
class ReviewCheck:
    nfr: str | None = None
    """`None` for the national total."""
    title: Message
    finding: Message
    verdict: ReviewVerdict = ReviewVerdict.NOT_JUDGED
    ours: float | None = None
    theirs: float | None = None
    """The figures compared: in tonnes, or for emissions per person in kilograms."""


class ReviewSources(Protocol):
    """A `Snapshot` is one, and so are `InventoryInputs`."""

    @property
    def plan(self) -> Plan: ...
    @property
    def year(self) -> int: ...
    @property
    def statistics(self) -> tuple[Statistic, ...]: ...
    @property
    def library(self) -> FactorLibrary: ...
    @property
    def options(self) -> Options: ...
    @property
    def evidence(self) -> Evidence | None: ...


def _from_statistics(sources: ReviewSources, plan: Plan) -> InventoryInputs:
    """The year's inputs without any site."""
    return InventoryInputs(
        plan=plan,
        year=sources.year,
        reported=ReportedFigures(),
        statistics=sources.statistics,
        library=sources.library,
        options=sources.options,
    )


def _about(amount_t: float) -> Mass:
    """To three digits, as any estimate."""
    return Mass(round(float(f"{amount_t:.3g}") * GRAMS_PER_TONNE), "t")


def _is_within(ours: float, theirs: float, factor: Decimal) -> bool:
    return not has_jumped(ours, theirs, years=1, factor=factor)


def checks_made(
    inventory: Inventory, sources: ReviewSources, *, second: Plan
) -> tuple[ReviewCheck, ...]:
    """The two of the national total, and then those by two methods, category by category."""
    by_two = (*_second_plan_checks(inventory, sources, second), *_esig_checks(inventory))
    return (
        _per_person_check(inventory, sources),
        _balance_check(inventory, sources),
        *sorted(by_two, key=lambda each: each.nfr or ""),
    )


def peers_of(sources: ReviewSources) -> Peers | None:
    """Those that were frozen with the year, or else the shipped ones."""
    return (sources.evidence and sources.evidence.peers) or peers_for(sources.year)


def _per_person_check(inventory: Inventory, sources: ReviewSources) -> ReviewCheck:
    total, year = inventory.total, inventory.year
    persons = SeriesBook(sources.statistics, sources.options.fill).population(sources.year)
    if total.emissions_t is None or not persons:
        finding = msg("It needs the population and the emissions of {year}.", year=year)
        return ReviewCheck(title=_PER_PERSON, finding=finding)
    ours_kg, peers = 1_000 * total.emissions_t / persons, peers_of(sources)
    own = msg("Solvents emit {ours} kg a person.", ours=Number(ours_kg, 2))
    if peers is None:
        lack = msg("No figures of other countries are near {year}. Upload some.", year=year)
        return ReviewCheck(title=_PER_PERSON, finding=followed_by(own, lack), ours=ours_kg)
    beside = msg(
        "In {year}, {count} countries reported from {least} to {most} kg, with a median of "
        "{median} kg, and half of them from {lower} to {upper} kg.",
        year=peers.year,
        count=peers.count,
        least=Number(peers.least_kg, 2),
        most=Number(peers.most_kg, 2),
        median=Number(peers.median_kg, 2),
        lower=Number(peers.lower_kg, 2),
        upper=Number(peers.upper_kg, 2),
    )
    check = ReviewCheck(
        title=_PER_PERSON, finding=followed_by(own, beside), ours=ours_kg, theirs=peers.median_kg
    )
    standing = _standing(ours_kg, peers) if total.complete else msg("The inventory is incomplete.")
    finding = followed_by(check.finding, standing)
    if total.gaps:
        finding = followed_by(finding, msg("The total leaves out accepted gaps."))
    finding = followed_by(finding, msg("Source: {source}", source=peers.source))
    if not total.complete:
        return replace(check, finding=finding)
    is_inside = peers.least_kg <= ours_kg <= peers.most_kg
    return replace(
        check, finding=finding, verdict=ReviewVerdict.AGREES if is_inside else ReviewVerdict.DIFFERS
    )


def _standing(ours_kg: float, peers: Peers) -> Message:
    if ours_kg < peers.least_kg:
        return msg("The country is below them all: look for a missing source.")
    if ours_kg > peers.most_kg:
        return msg(
            "The country is above them all: look for a unit slip, or something counted twice."
        )
    if ours_kg < peers.lower_kg:
        return msg("The country is in their lowest quarter.")
    if ours_kg > peers.upper_kg:
        return msg("The country is in their highest quarter.")
    return msg("The country is in their middle half.")


def _balance_check(inventory: Inventory, sources: ReviewSources) -> ReviewCheck:
    national_t = _national_t(sources)
    if isinstance(national_t, Message):
        return ReviewCheck(title=_BALANCE, finding=national_t)
    sectors = [x for x in inventory.sectors if x.emissions_t is not None and x.nfr != _NO_SOLVENT]
    used_t = math.fsum(max(_input_t(each) or 0, each.emissions_t or 0) for each in sectors)
    is_least = any(_input_t(each) is None for each in sectors)
    figures = msg(
        "The inventory accounts for {used} of solvent, which is {share} of the {national} that the "
        "country consumes.",
        used=_about(used_t),
        share=Percent(100 * used_t / national_t, 0),
        national=_about(national_t),
    )
    if is_least:
        least = msg("That is a lower bound, as some sectors count for what they emit alone.")
        figures = followed_by(figures, least)
    check = ReviewCheck(title=_BALANCE, finding=figures, ours=used_t, theirs=national_t)
    is_close = _is_within(used_t, national_t, _CLOSE_BALANCE)
    if used_t > national_t and not is_close:
        more = msg("More is used than there is: look for something counted twice.")
        return replace(check, verdict=ReviewVerdict.DIFFERS, finding=followed_by(figures, more))
    if not inventory.total.complete:
        return replace(check, finding=followed_by(figures, msg("The inventory is incomplete.")))
    if is_close:
        return replace(check, verdict=ReviewVerdict.AGREES)
    if is_least or inventory.total.gaps:
        rest = msg("The rest may be destroyed, collected, or in a source that is left out.")
        return replace(check, finding=followed_by(figures, rest))
    less = msg("Much is not accounted for: look for a missing source.")
    return replace(check, verdict=ReviewVerdict.DIFFERS, finding=followed_by(figures, less))


def _input_t(sector: SectorResult) -> float | None:
    is_solvent = sector.activity_material == SOLVENT_TONNES.material
    return sector.activity_t if is_solvent and sector.nfr != _MAKING_PRODUCTS else None


def _national_t(sources: ReviewSources) -> float | Message:
    """Or why it is not known."""
    series = NATIONAL_SOLVENT
    work = Calculation(_from_statistics(sources, sources.plan).for_methods(), PlanSector(nfr=""))
    try:
        reading = consumption(work, series)
        amount_t = 0 if reading is None else float(reading.in_tonnes())
    except InputError as error:
        return error.message
    needs = msg(
        "It needs the statistics {trade} for {year}, or else {series}, in tonnes of solvent.",
        trade=Listing(trade_series(series)),
        year=sources.year,
        series=series,
    )
    return amount_t or next(iter(work.missing), needs)


def _second_plan_checks(
    inventory: Inventory, sources: ReviewSources, second: Plan
) -> Iterator[ReviewCheck]:
    """`second` is run on the statistics alone, so what it takes from sites is not compared."""
    title = msg("Beside the plan “{plan}”", plan=second.name)
    try:
        other = _from_statistics(sources, second).compile()
    except InputError as error:
        yield ReviewCheck(title=title, finding=error.message)
        return
    for ours in inventory.categories:
        theirs = other.category(ours.nfr)
        is_same = _ways(sources.plan, inventory, ours.nfr) == _ways(second, other, ours.nfr)
        if (
            ours.emissions_t is None
            or theirs.emissions_t is None
            or is_same
            or not _is_whole(theirs)
        ):
            continue
        yield _compared(
            ours.nfr,
            title,
            ours.emissions_t,
            theirs.emissions_t,
            theirs.interval,
            complete=ours.complete,
        )


def _esig_checks(inventory: Inventory) -> Iterator[ReviewCheck]:
    title = msg("Beside the solvent sales (ESIG)")
    for each in inventory.cross_checks:
        if each.inventory_t is not None and each.esig_t is not None:
            yield _compared(
                each.nfr, title, each.inventory_t, each.esig_t, None, complete=not each.missing
            )


def _is_whole(category: CategoryResult) -> bool:
    return category.complete and not category.gaps


def _ways(plan: Plan, inventory: Inventory, nfr: str) -> set[str]:
    ran = {each.key: each.method for each in inventory.sectors}
    entries = (x for x in plan.sectors_in(inventory.year) if x.nfr == nfr and x.method)
    return {way_of(x.as_run(ran.get(x.key))) for x in entries}


def _compared(
    nfr: str,
    title: Message,
    ours_t: float,
    theirs_t: float,
    interval: Interval | None,
    *,
    complete: bool,
) -> ReviewCheck:
    figures = msg(
        "The inventory gives {ours}, and the other method {theirs}.",
        ours=_about(ours_t),
        theirs=_about(theirs_t),
    )
    low, high = (interval.lower_t, interval.upper_t) if interval else (None, None)
    verdict, factor = ReviewVerdict.AGREES, Number(float(_CLOSE_METHODS), 1)
    if not complete:
        verdict, reason = ReviewVerdict.NOT_JUDGED, msg("One of the two is incomplete.")
    elif _is_within(ours_t, theirs_t, _CLOSE_METHODS):
        reason = msg("They are within a factor of {factor}.", factor=factor)
    elif low is not None and high is not None and low <= ours_t <= high:
        reason = msg(
            "They are far apart, but within that method's 95 % interval of {low} to {high}.",
            low=_about(low),
            high=_about(high),
        )
    else:
        verdict = ReviewVerdict.DIFFERS
        reason = msg("They are more than a factor of {factor} apart.", factor=factor)
    check = ReviewCheck(nfr=nfr, title=title, finding=followed_by(figures, reason), verdict=verdict)
    return replace(check, ours=ours_t, theirs=theirs_t)
