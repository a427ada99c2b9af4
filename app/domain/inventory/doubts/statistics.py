"""A statistic or an own factor that moved as a site's figure may not, or is hard to believe."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from app.domain.errors import InputError
from app.domain.inventory.account import Doubt
from app.domain.inventory.doubts.inquiry import Inquiry, doubt, net, rounded_mass
from app.domain.inventory.doubts.per_person import (
    odd_use_a_person,
    too_little_a_person,
    too_much_a_person,
)
from app.domain.inventory.doubts.population import doubt_about_population
from app.domain.inventory.doubts.series_moves import (
    SeriesMove,
    as_decimal,
    by_series,
    series_move,
)
from app.domain.inventory.methods.activity_factor import activity_factor
from app.domain.inventory.methods.calculation import Calculation, MethodInputs
from app.domain.inventory.methods.consumption import derived, trade_series
from app.domain.inventory.methods.statistic_lookup import SeriesBook, in_unit_of
from app.domain.inventory.plan import Activity, PlanSector
from app.domain.inventory.results import SectorResult
from app.domain.inventory.statistics import POPULATION, Statistic
from app.domain.inventory.thresholds import has_jumped, is_over
from app.domain.inventory.working import Basis, BasisKind, bases_of
from app.domain.messages import Message, Number, msg
from app.domain.reference.factors import Factor
from app.domain.reference.pollutants import NMVOC

_Users = dict[tuple[str, int | None], dict[str, SectorResult]]
_IMPLAUSIBLE = "statistic-implausible"
# A statistic that is worked out from another is a rough one.
_MOST_TIMES_THE_DERIVED = Decimal(3)


def statistic_jumps(inquiry: Inquiry, statistics: Sequence[Statistic]) -> Iterator[Doubt]:
    book = by_series(statistics)
    for (series, year), users in _users(inquiry, BasisKind.STATISTIC).items():
        figure = book[series][year or 0]
        if move := series_move(figure, book[series], inquiry.thresholds):
            tried = _with_value(inquiry, statistics, figure, move.other.value)
            yield from _doubts(inquiry, move, tried, users, remedy=BasisKind.STATISTIC)


def contradicted_statistics(inquiry: Inquiry, statistics: Sequence[Statistic]) -> Iterator[Doubt]:
    """A statistic that is given whole is used in place of its production and trade."""
    book = by_series(statistics)
    for (series, year), users in _users(inquiry, BasisKind.STATISTIC).items():
        figure = book[series][year or 0]
        try:
            produced, imported, exported = (
                in_unit_of(figure, book[name][figure.year]) for name in trade_series(series)
            )
        except (KeyError, InputError):
            continue
        other = as_decimal(max(produced + imported - exported, Fraction(0)))
        figures = (float(figure.value), float(other))
        if not has_jumped(*figures, years=1, factor=inquiry.thresholds.jump_factor):
            continue
        moves = inquiry.moves(_with_value(inquiry, statistics, figure, other), users)
        if inquiry.matters(net(moves)):
            message = msg(
                "{series} is {whole} {unit} for {year}, and its production and trade give "
                "{traded} {unit}. The first is used. Correct or remove the one that is wrong.",
                series=series,
                year=figure.year,
                whole=Number(figures[0], 3),
                traded=Number(figures[1], 3),
                unit=figure.unit,
            )
            found = doubt(
                "statistic-implausible",
                max(users.values(), key=lambda each: abs(moves.get(each.key, 0))),
                message,
                effect_t=net(moves),
                figures=(*figures, figure.unit),
                subject=f"{series} {year}",
                also=dict.fromkeys(users, 1),
            )
            yield replace(found, about=Basis(kind=BasisKind.STATISTIC, key=series, year=year))


def contradicted_derivations(inquiry: Inquiry, *, asked: Collection[str]) -> Iterator[Doubt]:
    """An activity's own statistic is used in place of the one that `otherwise` names.

    So is the solvent of a remaining share, in place of the paint of its default.
    """
    inputs = inquiry.inputs
    for entry in (x for x in inputs.plan.sectors_in(inputs.year) if x.key not in asked):
        sector = inquiry.inventory.sector(entry.key)
        for series, own_t, other, other_t in _both_ways(inputs, entry, sector):
            if own_t is None or other_t is None or not inquiry.matters(own_t - other_t):
                continue
            if has_jumped(own_t, other_t, years=1, factor=_MOST_TIMES_THE_DERIVED):
                message = msg(
                    "{series} gives {own} of NMVOC, and {other} would give {derived}. "
                    "The first is used. Correct or remove the one that is wrong.",
                    series=series,
                    own=rounded_mass(own_t),
                    other=other,
                    derived=rounded_mass(other_t),
                )
                found = doubt(
                    _IMPLAUSIBLE,
                    sector,
                    message,
                    effect_t=own_t - other_t,
                    figures=(own_t, other_t),
                    subject=f"{series} {other}",
                )
                basis = Basis(kind=BasisKind.STATISTIC, key=series, year=inputs.year)
                yield replace(found, about=basis)


def _both_ways(
    inputs: MethodInputs, entry: PlanSector, sector: SectorResult
) -> Iterator[tuple[str, float | None, str, float | None]]:
    """The statistic in use and its NMVOC, then the one that is passed over and its NMVOC."""
    for activity in (x for x in entry.activities if x.otherwise):
        other = derived(activity)
        own_t = _emitted_t(inputs, entry, replace(activity, otherwise=None))
        yield activity.series, own_t, other.series, _emitted_t(inputs, entry, other)
    if entry.default and entry.series and sector.remaining_emissions_t:
        default_t = _emitted_t(inputs, entry.on_its_default, entry.default)
        # Abatement can leave far less than the default, and sites can report far more.
        if default_t and sector.remaining_emissions_t > default_t:
            yield entry.series, sector.remaining_emissions_t, entry.default.series, default_t


def _emitted_t(inputs: MethodInputs, entry: PlanSector, activity: Activity) -> float | None:
    """By this activity alone, and from the year's own statistics."""
    work = Calculation(inputs, replace(entry, activities=(activity,)))
    try:
        nmvoc = activity_factor(work).nmvoc
    except InputError:
        return None
    is_filled = any(each.code == "statistic-filled" for each in work.warnings)
    return None if nmvoc is None or is_filled else float(nmvoc.value)


def _with_value(
    inquiry: Inquiry, statistics: Sequence[Statistic], figure: Statistic, value: Decimal
) -> MethodInputs:
    tried = [replace(x, value=value) if x == figure else x for x in statistics]
    return replace(inquiry.inputs, series=SeriesBook(tried, inquiry.inputs.options.fill))


def own_factor_jumps(inquiry: Inquiry) -> Iterator[Doubt]:
    library, year = inquiry.inputs.library, inquiry.inputs.year
    own = defaultdict(list)
    for factor in library.factors:
        if factor.citation.publication is None:
            own[factor.id].append(factor)
    for (factor_id, _), users in _users(inquiry, BasisKind.FACTOR).items():
        for factor in (each for each in own[factor_id] if each.holds_for(year)):
            # Each other value stands at its year that is nearest to this one.
            years = {
                min(max(year, each.first_year or year), each.last_year or year + 10_000): each
                for each in own[factor_id]
            }
            history = {at: _as_statistic(each, at) for at, each in years.items()}
            # A value that has held since an earlier year made its jump then. A slip stays one.
            is_new = (factor.first_year or year) == year or year - 1 in history
            move = series_move(history[year], history, inquiry.thresholds)
            if move and (is_new or move.is_slip):
                calm = replace(factor, value=Fraction(move.other.value), lower=None, upper=None)
                factors = tuple(calm if each is factor else each for each in library.factors)
                tried = replace(inquiry.inputs, library=replace(library, factors=factors))
                yield from _doubts(inquiry, move, tried, users, remedy=BasisKind.FACTOR)


def _as_statistic(factor: Factor, year: int) -> Statistic:
    value = as_decimal(factor.value)
    return Statistic(year=year, series=factor.id, value=value, unit=factor.unit.text)


def _users(inquiry: Inquiry, kind: BasisKind) -> _Users:
    users: _Users = defaultdict(dict)
    for sector in inquiry.inventory.sectors:
        for basis in bases_of(sector.steps, kind):
            users[basis.key, basis.year][sector.key] = sector
    return users


def _doubts(
    inquiry: Inquiry,
    move: SeriesMove,
    tried: MethodInputs,
    users: dict[str, SectorResult],
    *,
    remedy: BasisKind,
) -> Iterator[Doubt]:
    moves = inquiry.moves(tried, users)
    others = any(each.pollutants_t.keys() - {NMVOC} for each in users.values())
    if move.is_slip or others or not moves or inquiry.matters(net(moves)):
        found = doubt(
            "statistic-jump",
            max(users.values(), key=lambda each: abs(moves.get(each.key, 0))),
            move.message,
            effect_t=net(moves),
            figures=(float(move.figure.value), move.figure.unit, float(move.other.value)),
            subject=f"{move.figure.series} {move.figure.year}",
            also=dict.fromkeys(users, 1),
        )
        yield replace(
            found, about=Basis(kind=remedy, key=move.figure.series, year=move.figure.year)
        )


def implausible_statistics(inquiry: Inquiry, *, asked: Collection[str]) -> Iterator[Doubt]:
    """No earlier year need show it. `asked` has the sectors whose inputs are in doubt already."""
    persons = inquiry.inputs.series.population(inquiry.inputs.year) or 0
    sectors = [each for each in inquiry.inventory.sectors if each.key not in asked]
    if problem := doubt_about_population(inquiry, persons):
        yield from _on_its_users(sectors, persons, problem)
    for sector in sectors:
        if found := (
            _below_reports(inquiry, sector)
            or too_much_a_person(sector, persons)
            or (None if problem else odd_use_a_person(sector, persons))
            or (None if problem else too_little_a_person(sector, persons))
        ):
            message, effect_t = found
            figures = (sector.emissions_t, effect_t)
            yield doubt(_IMPLAUSIBLE, sector, message, effect_t=effect_t, figures=figures)


def _statistics_of(sector: SectorResult) -> dict[str, Basis]:
    return {each.key: each for each in bases_of(sector.steps, BasisKind.STATISTIC)}


def _on_its_users(sectors: list[SectorResult], persons: float, problem: Message) -> Iterator[Doubt]:
    if users := [
        x for x in sectors if x.emissions_t is not None and POPULATION in _statistics_of(x)
    ]:
        found = doubt(
            _IMPLAUSIBLE,
            max(users, key=lambda each: each.emissions_t or 0),
            problem,
            effect_t=sum(each.emissions_t or 0 for each in users),
            figures=(persons,),
            subject=POPULATION,
            also={each.key: 1 for each in users},
        )
        yield replace(found, about=_statistics_of(users[0])[POPULATION])


def _below_reports(inquiry: Inquiry, sector: SectorResult) -> tuple[Message, float] | None:
    """The method then takes the sites for the whole country, and estimates nobody else."""
    excess_t, input_t = sector.excess_input_t or 0, sector.activity or 0
    left_t = input_t - excess_t
    # A statistic below its deductions has made the sector incomplete.
    if left_t < 0 or not inquiry.matters(excess_t):
        return None
    if not is_over(excess_t, left_t, inquiry.thresholds.excess_pct):
        return None
    message = msg(
        "Sites report an input of {reported}, where the national statistic leaves {activity}, so "
        "nothing is estimated for those that do not report. Check the statistic, its unit and "
        "the largest reports.",
        reported=rounded_mass(input_t),
        activity=rounded_mass(left_t),
    )
    return message, (sector.emissions_t or 0) * excess_t / input_t
