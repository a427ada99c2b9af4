"""The public register's figures as charts and sentences. A hidden one is a gap, never zero."""

from collections.abc import Mapping, Sequence

from app.domain.inventory.disclosure.public import (
    CONFIDENTIAL,
    PublicCategory,
    PublicInventory,
    PublicTotal,
)
from app.domain.inventory.results import Notation
from app.domain.messages import Message, Param, msg
from app.domain.quantities import known_tonnes
from app.formats.figures.figure import Figure
from app.formats.figures.findings import trend_finding
from app.formats.figures.palette import Colour, category_colour
from app.formats.figures.ranked_bars import Ranked, ranked_bars
from app.formats.figures.stacked_series import Stratum, stacked_series
from app.formats.figures.time_series import Caveat, Point, Series, time_series
from app.language.estimates import Estimates, share
from app.language.wording import ENGLISH, Wording

NOTATIONS = {CONFIDENTIAL: msg("Confidential")} | {key.value: key.label for key in Notation}
_UNIT_NAMES = {"kt": msg("thousand tonnes"), "t": msg("tonnes"), "kg": msg("kilograms")}
_TONNES = Estimates(ENGLISH)
_BY_YEAR = msg("NMVOC emissions by year")


def national_finding(inventories: Sequence[PublicInventory]) -> Message | None:
    """Up to the last of them, and from the first that leaves out the same sources."""
    last = inventories[-1]
    alike = {x.year: x.total for x in inventories if _left_out(x) == _left_out(last)}
    if not last.total.complete:
        return None
    return trend_finding(_points(alike), within_intervals=True)


def largest_category(inventory: PublicInventory) -> PublicCategory | None:
    return _largest(inventory.categories, inventory.total.emissions_t)


def _largest(parts: Sequence[PublicCategory], whole_t: float | None) -> PublicCategory | None:
    """`None` unless it is surely so: a rounded or hidden figure might be larger."""
    known = [x for x in parts if x.emissions_t]
    if not known or whole_t is None:
        return None
    first, *others = sorted(known, key=lambda x: -(x.emissions_t or 0))
    hidden_t = whole_t - sum(x.emissions_t or 0 for x in known)
    rivals_t = [hidden_t, *((x.emissions_t or 0) + (x.margin_t or 0) for x in others)]
    return first if (first.emissions_t or 0) - (first.margin_t or 0) > max(rivals_t) else None


def national_series(inventories: Sequence[PublicInventory], wording: Wording) -> Figure | None:
    scale = Estimates.suiting(wording, (x.total.emissions_t for x in inventories))
    labels = {x.nfr: x.label for inventory in inventories for x in inventory.categories}
    found = {(x.nfr, each.year): x.emissions_t for each in inventories for x in each.categories}
    strata = [
        Stratum(
            label,
            category_colour(nfr),
            {x.year: scale.in_unit(found.get((nfr, x.year))) for x in inventories},
        )
        for nfr, label in labels.items()
    ]
    return stacked_series(
        strata,
        wording,
        title=national_finding(inventories) or msg("National NMVOC emissions by year"),
        unit=_UNIT_NAMES[scale.unit],
        totals={x.year: scale.in_unit(x.total.emissions_t) for x in inventories},
        incomplete={x.year for x in inventories if not x.total.complete},
        width=560,
    )


def category_ranking(inventory: PublicInventory, wording: Wording) -> Figure | None:
    title: Message = msg("Emissions by category in {year}", year=inventory.year)
    if (largest := largest_category(inventory)) and inventory.total.complete:
        title = msg(
            "{category}: the largest source in {year}, at {share}",
            category=largest.label,
            year=inventory.year,
            share=share(wording, largest.emissions_t, inventory.total.emissions_t),
        )
    return _ranking(inventory.categories, wording, title=title, header=msg("Category"))


def sector_ranking(
    sectors: Sequence[PublicCategory], category: PublicCategory | None, year: int, wording: Wording
) -> Figure | None:
    title = msg("Its sectors in {year}", year=year)
    if category and category.complete and category.emissions_t:
        most_t = category.emissions_t + (category.margin_t or 0)
        if largest := _largest(sectors, most_t):
            title = msg("{sector}: its largest sector in {year}", sector=largest.label, year=year)
    return _ranking(sectors, wording, title=title, header=msg("Sector"))


def _ranking(
    figures: Sequence[PublicCategory], wording: Wording, *, title: Message, header: Message
) -> Figure | None:
    rows = [
        Ranked(
            x.label if x.complete or x.notation else msg("{name} (incomplete)", name=x.label),
            x.emissions_t,
            _point(0, x).interval if _is_blurred(x) else None,
            category_colour(x.nfr),
            instead=NOTATIONS.get(x.notation or "", ""),
        )
        for x in figures
    ]
    return ranked_bars(
        rows,
        wording,
        title=title,
        label_header=header,
        unit="t",
        interval_label=msg("Rounded to protect a company"),
        width=560,
    )


def public_trend(figures: Mapping[int, PublicCategory | None], wording: Wording) -> Figure | None:
    """None for a single year, which is no trend."""
    known = {year: x for year, x in figures.items() if x and x.emissions_t is not None}
    if len(known) < 2:
        return None
    last = known[max(known)]
    scale = Estimates.suiting(wording, (x.emissions_t for x in known.values()))
    alike = {year: x for year, x in known.items() if x.accepted_gaps == last.accepted_gaps}
    shown = [
        Point(p.year, p.value, p.interval if _is_blurred(figures[p.year]) else None, p.caveat)
        for p in (_point(year, each, scale) for year, each in figures.items())
    ]
    rounded = msg("Rounded to protect a company")
    return time_series(
        [Series(msg("NMVOC emissions"), shown, rounded, category_colour(last.nfr))],
        wording,
        title=trend_finding(_points(alike), within_intervals=True) or _BY_YEAR,
        unit=_UNIT_NAMES[scale.unit],
        decimals=None,
        width=560,
    )


def declared_trend(
    emissions_g: Mapping[int, int | None], wording: Wording, *, title: Param | None = None
) -> Figure | None:
    """Of a site, or of an area's sites. None for a single year."""
    points = [Point(year, known_tonnes(grams)) for year, grams in emissions_g.items()]
    if sum(point.value is not None for point in points) < 2:
        return None
    return time_series(
        [Series(msg("NMVOC emissions"), points, colour=Colour.PRIMARY)],
        wording,
        title=title or trend_finding(points) or _BY_YEAR,
        unit=_UNIT_NAMES["t"],
        decimals=1,
        width=560,
    )


def _is_blurred(figure: PublicTotal | None) -> bool:
    """A margin of under half a percent is lost in three significant digits."""
    return bool(figure and figure.margin_t and figure.margin_t >= (figure.emissions_t or 0) / 200)


def _left_out(inventory: PublicInventory) -> object:
    lacking = {x.nfr for x in inventory.categories if x.notation == Notation.NOT_ESTIMATED}
    return lacking, inventory.total.accepted_gaps


def _points(figures: Mapping[int, PublicTotal]) -> list[Point]:
    return [_point(year, each) for year, each in figures.items()]


def _point(year: int, figure: PublicTotal | None, scale: Estimates = _TONNES) -> Point:
    if figure is None or (value := scale.in_unit(figure.emissions_t)) is None:
        return Point(year, None)
    margin = scale.in_unit(figure.margin_t)
    caveat = Caveat.of(complete=figure.complete, in_doubt=bool(figure.open_doubts))
    interval = (max(value - margin, 0), value + margin) if margin else None
    return Point(year, value, interval, caveat)
