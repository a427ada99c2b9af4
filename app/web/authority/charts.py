"""A site against its own past, and against comparable sites."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from app.domain.balance.flows import Flow
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.outliers import size_range_g
from app.domain.checks.past import add_up
from app.domain.checks.peers import PeerGroup
from app.domain.declarations.assessment import AssessedBalance
from app.domain.messages import Message, Number, msg
from app.domain.quantities import GRAMS_PER_TONNE, MassUnit, from_grams
from app.formats.figures.figure import PHONE_WIDTH, Figure
from app.formats.figures.findings import trend_finding
from app.formats.figures.palette import Colour, flow_colour
from app.formats.figures.peer_strip import Quantiles, peer_strip
from app.formats.figures.time_series import Point, Series, time_series
from app.formats.tables.writer import Cell
from app.language.estimates import significant
from app.language.wording import Wording
from app.records.review.dossier import Dossier

# Past this ratio a linear scale flattens every other year against its axis.
_WIDEST_LINEAR_RATIO = 100
# From here on, a rise reads better as a multiple than as a percentage.
_LEAST_MULTIPLE = 3

CHART_HEADERS = ("facility_id", "year", "balance", "figure", "amount_kg")


@dataclass(frozen=True, slots=True)
class PeerPlace:
    activity: Message
    explanation: Message
    strip: Figure | None = None


def history_chart(dossier: Dossier, wording: Wording) -> Figure | None:
    """The accepted figures of other years, with this revision's. None without another year."""
    totals = _yearly_totals(dossier)
    if len(totals) == 1:
        return None
    emitted_g = {year: each.emissions_g for year, each in totals.items()}
    bought_g = {year: each.purchased_g for year, each in totals.items()}
    lines = (
        (msg("Total emissions"), emitted_g, Colour.EMITTED),
        (msg("Bought and used"), bought_g, flow_colour(Flow.I1)),
    )
    known_g = [grams for _, line, _ in lines for grams in line.values() if grams is not None]
    smallest_g = min(known_g, default=0)
    return time_series(
        [
            Series(
                label, [Point(year, _tonnes(line[year])) for year in sorted(line)], colour=colour
            )
            for label, line, colour in lines
            if any(grams is not None for grams in line.values())
        ],
        wording,
        title=history_finding(emitted_g, dossier.declaration.year, wording),
        unit=msg("t"),
        decimals=1,
        width=PHONE_WIDTH,
        logarithmic=smallest_g > 0 and max(known_g) > _WIDEST_LINEAR_RATIO * smallest_g,
    )


def history_finding(emissions_g: Mapping[int, int | None], year: int, wording: Wording) -> Message:
    """The year under review, against the last before it that has a figure."""
    known = {each: grams for each, grams in emissions_g.items() if grams is not None}
    before = max((each for each in known if each < year), default=None)
    if before is None or year not in known or known[before] <= 0:
        return msg("The site's history")
    if (times := known[year] / known[before]) >= _LEAST_MULTIPLE:
        return msg(
            "Emissions are {times} times those of {year}",
            times=significant(wording, times),
            year=before,
        )
    points = (Point(each, known[each]) for each in (before, year))
    return trend_finding(points) or msg("The site's history")


def chart_rows(dossier: Dossier) -> Iterator[list[Cell]]:
    """What both charts draw. The years that are not under review have their accepted figures."""

    def row(year: int, balance: int | None, figure: str, grams: float | None) -> list[Cell]:
        amount = None if grams is None else from_grams(round(grams), MassUnit.KG)
        return [dossier.declaration.facility_id, year, balance, figure, amount]

    for year, total in sorted(_yearly_totals(dossier).items()):
        yield row(year, None, "emissions", total.emissions_g)
        yield row(year, None, "I1", total.purchased_g)
    year = dossier.declaration.year
    for number, assessed in enumerate(dossier.filed.balances, 1):
        if peers := size_range_g(assessed.balance.snap, dossier.context):
            yield row(year, number, "emissions", assessed.results.emissions_g)
            for level, grams in _quantiles_g(peers.group).items():
                yield row(year, number, f"peers_{level}", grams)


def _yearly_totals(dossier: Dossier) -> dict[int, Results]:
    totals = {
        year: add_up([compute_results(each) for each in balances]) if balances else Results()
        for year, balances in dossier.accepted.items()
    }
    own = [each.results for each in dossier.filed.balances]
    return totals | {dossier.declaration.year: add_up(own) if own else Results()}


def _quantiles_g(group: PeerGroup) -> dict[str, float]:
    return {
        "p10": group.lower_decile,
        "p25": group.lower_quartile,
        "median": group.typical,
        "p75": group.upper_quartile,
        "p90": group.upper_decile,
    }


def peer_places(dossier: Dossier, wording: Wording) -> Iterator[PeerPlace]:
    for number, assessed in enumerate(dossier.filed.balances, 1):
        yield _peer_place(assessed, number, dossier.context, wording)


def _peer_place(
    assessed: AssessedBalance, number: int, context: CheckContext, wording: Wording
) -> PeerPlace:
    peers, emissions_t = (
        size_range_g(assessed.balance.snap, context),
        _tonnes(assessed.results.emissions_g),
    )
    if peers is None:
        return PeerPlace(assessed.label, msg("Too few sites have figures to compare with yet."))
    if not emissions_t:
        return PeerPlace(assessed.label, msg("It has no emissions to compare."))
    group = peers.group
    quantiles = Quantiles(**{x: g / GRAMS_PER_TONNE for x, g in _quantiles_g(group).items()})
    explanation = msg(
        "Compared with {peers}: {sites} sites, in rounded figures. Above {highest} t, a site needs "
        "a reason unless its own history explains it.",
        peers=peers.label,
        sites=Number(group.sites),
        highest=Number(peers.highest / GRAMS_PER_TONNE, 1),
    )
    # The median is rounded, so the ratio has two digits at most.
    title = msg(
        "Balance {number} emits about {times} times the median of comparable sites",
        number=number,
        times=Number(float(f"{emissions_t / float(quantiles.median):.2g}"), 9),
    )
    strip = peer_strip(
        emissions_t, quantiles, wording, title=title, unit=msg("t"), decimals=1, width=PHONE_WIDTH
    )
    return PeerPlace(assessed.label, explanation, strip)


def _tonnes(grams: int | None) -> float | None:
    return None if grams is None else grams / GRAMS_PER_TONNE
