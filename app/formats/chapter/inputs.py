"""A category's activity data and its factors, with their sources."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.domain.inventory.chapter.told import Input, Told, ToldSector
from app.domain.inventory.phrases import year_spans
from app.domain.inventory.plan import Method
from app.domain.messages import Message, Param, msg
from app.domain.reference.pollutants import NMVOC
from app.formats.chapter.figures import cell, number, unit_text
from app.formats.chapter.writer import ChapterWriter, latest, years_by
from app.formats.documents.blocks import Block
from app.language.wording import UNKNOWN

_Sectors = Mapping[str, Mapping[int, ToldSector]]


class ActivitySeries(NamedTuple):
    sector: ToldSector
    unit: str
    by_year: dict[int, Told]


def activity_series(writer: ChapterWriter, nfr: str) -> Iterator[ActivitySeries]:
    """A sector whose unit changed has a series for each unit."""
    for by_year in writer.chapter.sectors(nfr).values():
        units = years_by((_unit(x), year) for year, x in by_year.items() if x.activity)
        for unit, years in units.items():
            series = {year: told for year in years if (told := by_year[year].activity)}
            yield ActivitySeries(by_year[years[-1]], unit, series)


def _unit(sector: ToldSector) -> str:
    return f"{sector.activity_unit} {sector.activity_material or ''}".strip()


def activity(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    sectors, wording = writer.chapter.sectors(nfr), writer.wording
    statistics = _gathered(sectors, lambda each: each.statistics, by_unit=False)
    of_sites, scaled = (
        [
            writer.sector_name(latest(by_year))
            for by_year in sectors.values()
            if any(x.method == method and x.activity for x in by_year.values())
        ]
        for method in (Method.FACILITY_SUM, Method.SCALE_UP)
    )
    carried = [y for by_year in sectors.values() for y, x in by_year.items() if x.carries_sites]
    sentences = []
    if statistics:
        sentences.append(msg("The national statistics used are listed below, with their sources."))
    if of_sites:
        sentences.append(
            msg(
                "For {sectors}, the activity is the solvent input (I1) that the sites report.",
                sectors=writer.listing(of_sites),
            )
        )
    if scaled:
        sentences.append(
            msg(
                "For {sectors}, the activity is the input of the reporting sites, scaled up.",
                sectors=writer.listing(scaled),
            )
        )
    if carried:
        sentences.append(
            msg(
                "For {years}, the last figures of some absent sites are carried forward.",
                years=writer.when(carried),
            )
        )
    yield from writer.paragraph(*sentences)
    series = [
        (writer.sector_name(each.sector), each.unit, each.by_year)
        for each in activity_series(writer, nfr)
    ]
    series += _unlike_activities(writer, sectors)
    yield from writer.table_by_year(
        msg("Activity in {nfr}", nfr=nfr),
        msg("Sector and unit"),
        [
            [f"{name}, {unit_text(wording, unit)}", *_cells(writer, by_year)]
            for name, unit, by_year in series
        ],
    )
    headers = [msg("Statistic"), msg("Source"), msg("Filled in from other years")]
    rows: list[list[Param]] = [
        [
            latest(by_year).label,
            writer.cite(c for x in by_year.values() for c in x.citations),
            _filled_years(by_year),
        ]
        for by_year in statistics
    ]
    columns = 3 if any(map(_filled_years, statistics)) else 2
    yield from writer.table(
        msg("Statistics used in {nfr}", nfr=nfr),
        headers[:columns],
        [row[:columns] for row in rows],
        widths=(7, 3, 7)[:columns],
    )


def _unlike_activities(
    writer: ChapterWriter, sectors: _Sectors
) -> Iterator[tuple[str, str, dict[int, Told]]]:
    """Where a sector's statistics do not add up to one activity, each stands for itself."""
    for key, by_year in sectors.items():
        own = {
            year: x
            for year, x in by_year.items()
            if x.method == Method.ACTIVITY_FACTOR and x.activity is None
        }
        for used in _gathered({key: own}, lambda each: each.statistics):
            told = {
                year: replace(own[year].emissions, value=x.value, key=None, margin=0)
                for year, x in used.items()
            }
            yield writer.wording.text(latest(used).label), latest(used).unit, told


def factors(writer: ChapterWriter, nfr: str) -> Iterator[Block]:
    sectors = writer.chapter.sectors(nfr)
    used = _gathered(sectors, lambda each: each.factors)
    # A sector with one factor and nothing else would only repeat it.
    implied = [
        each
        for each in activity_series(writer, nfr)
        if each.sector.factor
        and (each.sector.method != Method.ACTIVITY_FACTOR or len(each.sector.nmvoc_factors) > 1)
    ]
    filled = [year for by_year in used for year, x in by_year.items() if x.filled]
    sentences = []
    if used:
        sentences.append(msg("The factors used are listed below, with their sources."))
    if filled:
        sentences.append(
            msg(
                "For {years}, some have no value of their own, and are filled in from other years.",
                years=writer.when(filled),
            )
        )
    if implied:
        sentences.append(msg("An implied factor is a sector's emissions divided by its activity."))
    yield from writer.paragraph(*sentences)
    yield from writer.table(
        msg("Factors used in {nfr}", nfr=nfr),
        [msg("Name"), msg("Value"), msg("Unit"), msg("95 % interval"), msg("Source")],
        [_factor_row(writer, by_year) for by_year in used],
        widths=(5.6, 1.8, 4.2, 2.6, 2.8),
        numeric=(1, 3),
        notes=[
            msg("{place}: {problem}", place=_name(each), problem=each.correction)
            for each in map(latest, used)
            if each.correction
        ],
    )
    yield from writer.table_by_year(
        msg("Factors by year in {nfr}", nfr=nfr),
        msg("Factor and unit"),
        [
            *(_yearly_row(writer, by_year) for by_year in used if _varies(by_year)),
            *(_implied_row(writer, each, sectors[each.sector.key]) for each in implied),
        ],
    )


def _varies(by_year: Mapping[int, Input]) -> bool:
    return len({f"{each.value:.4g}" for each in by_year.values()}) > 1


def _name(factor: Input) -> Message:
    if factor.pollutant is None or factor.pollutant == NMVOC:
        return factor.label
    return msg("{name} ({code})", name=factor.label, code=factor.pollutant)


def _yearly_row(writer: ChapterWriter, by_year: Mapping[int, Input]) -> list[str]:
    wording, last = writer.wording, latest(by_year)
    values = (
        _exact(writer, by_year[y].value) if y in by_year else UNKNOWN for y in writer.shown_years
    )
    name = ", ".join(filter(None, (wording.text(_name(last)), unit_text(wording, last.unit))))
    return [name, *values]


def _implied_row(
    writer: ChapterWriter, series: ActivitySeries, sector: Mapping[int, ToldSector]
) -> list[str]:
    is_mass = series.sector.activity_unit == "t"
    unit, scale = (f"kg/{series.unit}", 1000) if is_mass else (f"g/{series.unit}", 1)
    by_year = {
        year: replace(told, value=told.value and told.value / scale)
        for year in series.by_year
        if (told := sector[year].factor)
    }
    name = writer.wording.text(
        msg("Implied for {sector}", sector=writer.sector_name(series.sector))
    )
    return [f"{name}, {unit_text(writer.wording, unit)}", *_cells(writer, by_year)]


def _factor_row(writer: ChapterWriter, by_year: Mapping[int, Input]) -> list[Param]:
    wording, last = writer.wording, latest(by_year)
    interval: Param = UNKNOWN
    if last.interval:
        low, high = (_exact(writer, end) for end in last.interval)
        interval = msg("{low} to {high}", low=low, high=high)
        if _varies(by_year):
            interval = msg("{name} ({code})", name=interval, code=max(by_year))
    return [
        _name(last),
        msg("by year") if _varies(by_year) else _exact(writer, last.value),
        unit_text(wording, last.unit),
        interval,
        writer.cite(citation for each in by_year.values() for citation in each.citations),
    ]


def _exact(writer: ChapterWriter, value: float) -> str:
    """As it is published, up to four digits."""
    rounded = float(f"{value:.4g}")
    return number(writer.wording, value) if value >= 1000 else writer.wording.number(rounded, 12)


def _cells(writer: ChapterWriter, by_year: Mapping[int, Told]) -> list[str]:
    return [cell(writer.wording, by_year.get(year)) for year in writer.shown_years]


def _filled_years(by_year: Mapping[int, Input]) -> Param:
    years = [year for year, each in by_year.items() if each.filled]
    return year_spans(years) if years else ""


def _gathered(
    sectors: _Sectors, inputs_of: Callable[[ToldSector], Sequence[Input]], *, by_unit: bool = True
) -> list[dict[int, Input]]:
    """Each input by year. With `by_unit`, one whose unit changed counts as two."""
    found: dict[tuple[str, str], dict[int, Input]] = {}
    for by_year in sectors.values():
        for year, sector in by_year.items():
            for each in inputs_of(sector):
                found.setdefault((each.id, each.unit if by_unit else ""), {})[year] = each
    return [dict(sorted(each.items())) for each in found.values()]
