"""The recalculation of a year or of a series: its tables, and a waterfall."""

from collections.abc import Iterable, Iterator, Mapping

from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.plan import Method
from app.domain.inventory.recalculation.results import (
    Amount,
    Cause,
    CausePart,
    Recalculation,
    RecalculationLine,
    RecalculationSide,
    SeriesChange,
    SiteChange,
    YearChange,
)
from app.domain.inventory.results import Notation
from app.domain.messages import Message, Param, msg
from app.domain.quantities import MassUnit, from_grams, known_tonnes
from app.formats.figures.amounts import Amounts
from app.formats.figures.figure import PAGE_WIDTH, Figure
from app.formats.figures.waterfall import ChangeBar, TotalBar, largest_step, waterfall
from app.formats.tables.writer import Cell, Sheet
from app.language.wording import Wording

_DETAIL_HEADERS = (
    "cause",
    "code",
    "name",
    "before",
    "before_unit",
    "after",
    "after_unit",
    "carried",
)


def recalculation_table(explained: Recalculation, wording: Wording) -> Sheet:
    """The national total, then each category and its sectors, with a column for each cause."""
    causes = [part.cause for part in explained.parts]

    def row(level: str, line: RecalculationLine) -> list[Cell]:
        known = line.difference_g is not None
        parts_g = (line.parts_g.get(cause, 0 if known else None) for cause in causes)
        return [
            *(level, line.code, wording.text(line.label), _side(line.before), _side(line.after)),
            *map(known_tonnes, (line.difference_g, *parts_g, line.coverage_g if known else None)),
            *(line.comparable, line.open_doubts),
        ]

    rows = [row("total", explained.total)]
    for category in explained.categories:
        rows.append(row("category", category))
        rows += (row("sector", line) for line in explained.sectors if line.nfr == category.nfr)
    headers = (
        *("level", "code", "label", "before_t", "after_t", "difference_t"),
        *map(_header, causes),
        *("of_which_coverage_t", "comparable", "open_doubts"),
    )
    return Sheet(wording.text(msg("Recalculation")), headers, rows)


def recalculation_waterfall(
    explained: Recalculation, line: RecalculationLine, wording: Wording, *, width: int = PAGE_WIDTH
) -> Figure | None:
    """`None` where a side has no figure, which a bar would show as zero."""
    if line.before.emissions_g is None or line.after.emissions_g is None:
        return None
    first, last = (msg("{year}", year=y) for y in (explained.before_year, explained.after_year))
    if first == last:
        first, last = msg("Before"), msg("After")
    changes = [
        ChangeBar(part.label, from_grams(line.parts_g[part.cause], MassUnit.TONNE))
        for part in explained.parts
        if part.cause in line.parts_g
    ]
    finding = largest_step(changes, Amounts(wording, "t", 1))
    return waterfall(
        [_level(first, line.before), *changes, _level(last, line.after)],
        wording,
        title=msg("{name}. {finding}", name=line.label, finding=finding)
        if finding
        else msg("Why the figure changed: {name}", name=line.label),
        unit="t",
        decimals=1,
        width=width,
    )


def _level(label: Message, side: RecalculationSide) -> TotalBar:
    name = label if side.complete else msg("{name} (incomplete)", name=label)
    return TotalBar(name, from_grams(side.emissions_g or 0, MassUnit.TONNE))


def _header(cause: Cause) -> str:
    return f"{cause.replace('-', '_')}_t"


def _side(side: RecalculationSide) -> Cell:
    return side.notation.value if side.notation else known_tonnes(side.emissions_g)


def series_recalculation_table(compared: SeriesChange, wording: Wording) -> Sheet:
    """Each year's national total, then the categories and sectors that moved."""
    headers = (
        *("year", "level", "code", "label", "before_t", "after_t", "difference_t"),
        *map(_header, Cause),
        *("comparable", "other_pollutants_changed"),
    )
    rows = [row for change in compared.years for row in _year_rows(change, wording)]
    return Sheet(wording.text(msg("Recalculation")), headers, rows)


def _year_rows(change: YearChange, wording: Wording) -> Iterator[list[Cell]]:
    yield [
        *(change.year, "total", "", wording.text(msg("National total"))),
        *(change.before.emissions_t, change.after.emissions_t),
        *map(known_tonnes, (change.difference_g, *(change.parts_g.get(x, 0) for x in Cause))),
        *(change.comparable, " ".join(change.other_pollutants)),
    ]
    if explained := change.explained:
        for level, lines in (("category", explained.categories), ("sector", explained.sectors)):
            yield from (_line_row(change.year, level, x, wording) for x in lines if x.parts_g)


def _line_row(year: int, level: str, line: RecalculationLine, wording: Wording) -> list[Cell]:
    parts_g = (line.parts_g.get(cause, 0) for cause in Cause)
    return [
        *(year, level, line.code, wording.text(line.label), _side(line.before), _side(line.after)),
        *map(known_tonnes, (line.difference_g, *parts_g)),
        *(line.comparable, None),
    ]


def details_table(
    explained: Recalculation, wording: Wording, *, site_names: Mapping[str, str]
) -> Sheet:
    rows = (
        [part.cause.value, *row]
        for part in explained.parts
        for row in _detail_rows(part, wording, site_names)
    )
    return Sheet(wording.text(msg("Details")), _DETAIL_HEADERS, rows)


def largest_first(sites: Iterable[SiteChange]) -> list[SiteChange]:
    return sorted(sites, key=lambda site: -abs((site.after_g or 0) - (site.before_g or 0)))


def method_label(method: Method | Notation | None) -> Param:
    if isinstance(method, Method):
        return METHODS[method].label
    return method.value if method else msg("Not in the plan")


def _detail_rows(
    part: CausePart, wording: Wording, site_names: Mapping[str, str]
) -> Iterator[list[Cell]]:
    for site in largest_first(part.sites):
        masses = (*_mass(site.before_g), *_mass(site.after_g))
        yield [site.facility_id, site_names.get(site.facility_id), *masses, site.carried]
    for value in part.values:
        amounts = (*_amount(value.before), *_amount(value.after))
        yield [value.key, wording.text(value.label), *amounts, None]
    for change in part.methods:
        was, now = (wording.text(method_label(each)) for each in (change.before, change.after))
        yield [change.sector, wording.text(change.label), was, None, now, None, None]


def _mass(grams: int | None) -> tuple[Cell, Cell]:
    return (None, None) if grams is None else (from_grams(grams, MassUnit.TONNE), "t")


def _amount(amount: Amount | None) -> tuple[Cell, Cell]:
    return (amount.value, amount.unit) if amount else (None, None)
