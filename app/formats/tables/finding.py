"""Find the headers in a sheet, and settle which column each one gives."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.numbers import excerpt, is_blank, possible_readings
from app.formats.tables.cells import Grid, is_words, shown
from app.formats.tables.choices import ADDED, header_key
from app.formats.tables.columns import Column, Kind, simplified
from app.formats.tables.header_rows import header_layout
from app.formats.tables.header_units import same_unit
from app.formats.tables.headers import HeaderMatcher
from app.formats.tables.headings import UNKNOWN, ColumnHeading
from app.formats.tables.layout import Layout
from app.formats.tables.side_headers import side_layout, side_names
from app.formats.tables.unit_hints import title_of
from app.formats.tables.unread_columns import with_unread_asked
from app.formats.tables.words import senses
from app.formats.tables.years import with_years, without_lost_years

_ROWS_SEARCHED = 80
_COLUMNS_SEARCHED = 300
_SIDE_COLUMNS_SEARCHED = 6
_ROWS_BELOW = 2


def find_layout(grid: Grid, matcher: HeaderMatcher, year: int | None = None) -> Layout:
    """The row or column that looks most like the headers. It may still lack required ones."""
    layout = _with_chosen_positions(_likeliest(grid, matcher), matcher)
    layout = replace(layout, headings=_without_ruled_out_shares(layout))
    layout = with_years(layout, matcher.columns, year)
    layout = replace(layout, headings=list(_in_one_unit(_settled(layout))))
    layout = without_lost_years(layout, matcher.columns)
    layout = with_unread_asked(layout, matcher.columns)
    return replace(layout, headings=_without_idle_doubts(layout))


def _likeliest(grid: Grid, matcher: HeaderMatcher) -> Layout:
    top: list[list[str]] = []
    required = {column.name for column in matcher.columns if column.required}
    lines, filled = grid.lines(), 0
    best: set[str] = set()
    best_at = 0
    for _, cells in lines:
        top.append(cells if any(cells) else [])
        if not top[-1]:
            continue
        found = (matcher.heading(cell) for cell in cells[:_COLUMNS_SEARCHED])
        names = {each.named.name for each in found if each.named}
        if len(names) > len(best):
            best, best_at = names, len(top) - 1
        filled += 1
        if filled == _ROWS_SEARCHED or (len(best) > 2 and required <= best):
            break
    searched = list(top)
    top += [cells for _, cells in islice(lines, _ROWS_BELOW)]
    if not any(top):
        return Layout(grid, 1, [], [], [])
    if not best:
        # So that the person can say what each of them is.
        best_at = max(range(len(top)), key=lambda at: (sum(map(is_words, top[at])), -at))
    layout = replace(header_layout(grid, top, best_at, matcher), title=title_of(top[:best_at]))
    if len(best) > 2 and required <= best:
        return layout
    sides = [side_names(searched, index, matcher) for index in range(_SIDE_COLUMNS_SEARCHED)]
    # Where the codes are beside their descriptions, the required headers tell the column.
    side = max(sides, key=lambda names: (required <= names, len(names)))
    is_only_whole = bool(required) and required <= side and not required <= layout.named
    if len(side) > len(layout.named) or (is_only_whole and len(side) == len(layout.named)):
        return replace(side_layout(grid, sides.index(side), matcher), title=title_of(top))
    return layout


def _with_chosen_positions(layout: Layout, matcher: HeaderMatcher) -> Layout:
    """A choice may name a column by its place, or by its header with the unit beside it."""
    if not matcher.chosen:
        return layout
    headings = list(layout.headings)
    for index, header in enumerate(layout.headers):
        for key in (layout.written[index], header, layout.position(index)):
            if target := matcher.chosen.get(header_key(key)):
                headings[index] = matcher.as_chosen(header, target)
    return replace(layout, headings=headings)


def _without_ruled_out_shares(layout: Layout) -> list[ColumnHeading]:
    return [
        each.if_above[1]
        if each.if_above and any(_is_above(cell, each.if_above[0]) for cell in layout.sample(at))
        else each
        for at, each in enumerate(layout.headings)
    ]


def _is_above(cell: str, bound: int) -> bool:
    try:
        return min(possible_readings(cell.strip()).values()) > bound
    except InputError:
        return False


def _settled(layout: Layout) -> list[ColumnHeading]:
    """One header for each column. A doubt lapses where another header gives the column."""
    headings = list(layout.headings)
    rivals: dict[str, list[int]] = defaultdict(list)
    for index, heading in enumerate(headings):
        if heading.column and not heading.is_added:
            rivals[heading.column.name].append(index)
    for name, claims in rivals.items():
        indexes = [index for index in claims if not _is_last_resort(layout, index)] or claims
        if (column := headings[claims[0]].column) and column.any_will_do:
            indexes = [index for index in indexes if headings[index].is_chosen] or indexes[-1:]
        for index in set(claims) - set(indexes):
            headings[index] = UNKNOWN
        has_runs = len({headings[index].run for index in indexes} - {""}) > 1
        ranks = {index: _rank(headings[index], has_runs=has_runs) for index in indexes}
        best = max(ranks.values())
        first_of_year: dict[tuple[int | None, str], int] = {}
        for index in sorted(indexes, key=lambda index: ranks[index] < best):
            heading = layout.headings[index]
            is_beaten = ranks[index] < best
            first = (
                next(iter(first_of_year.values()))
                if is_beaten
                else first_of_year.setdefault((heading.year, heading.run), index)
            )
            if first == index or not heading.column:
                continue
            other = excerpt(layout.headers[first])
            if is_beaten:
                reason = msg("{name} is read from “{other}”.", name=name, other=other)
                headings[index] = ColumnHeading(concerns=(heading.column,), reason=reason)
            else:
                headings[index] = _given_twice(heading.column, other)
    return [
        _as_further_part(layout, index) or _after_rivals(heading, layout.names)
        for index, heading in enumerate(headings)
    ]


def _is_last_resort(layout: Layout, index: int) -> bool:
    heading = layout.headings[index]
    resorts = heading.column.last_resorts if heading.column and not heading.is_chosen else ()
    return bool(resorts) and simplified(layout.headers[index]) in resorts


def _given_twice(column: Column, other: str) -> ColumnHeading:
    if column.kind is Kind.MASS:
        problem = msg(
            "{name} is given twice: here and as “{other}”. "
            "Ignore one of them, or say that they add up.",
            name=column.name,
            other=other,
        )
    else:
        problem = msg(
            "{name} is given twice: here and as “{other}”. Ignore or rename one of them.",
            name=column.name,
            other=other,
        )
    answers = (f"{ADDED}{column.name}",) if column.kind is Kind.MASS else ()
    return ColumnHeading(concerns=(column,), doubt=problem, answers=answers, is_chosen=True)


def _as_further_part(layout: Layout, index: int) -> ColumnHeading | None:
    """Beside "O6 sludge", "O6 rags" may be the rest of O6. Beside a bare "O6" it cannot."""
    heading = layout.headings[index]
    if not heading.unknown or not (column := heading.concerns[0]).labelled:
        return None
    givers = [at for at, each in enumerate(layout.columns) if each is column]
    if not givers or not all(layout.headings[at].is_described for at in givers):
        return None
    if senses(heading.unknown) & {"doubtful", "about"} or not layout.has_figures(index):
        return None
    return _given_twice(column, excerpt(layout.headers[givers[0]]))


def _without_idle_doubts(layout: Layout) -> list[ColumnHeading]:
    """Nothing hangs on a column that is empty."""
    idle = {
        index
        for index, heading in enumerate(layout.headings)
        if heading.doubt and heading.concerns and not heading.concerns[0].required
    }
    for _, cells in layout.records() if idle else ():
        idle = {index for index in idle if index >= len(cells) or is_blank(shown(cells[index]))}
        if not idle:
            break
    empty = msg("It is not understood, and holds nothing.")
    return [
        replace(heading, doubt=None, reason=empty, is_chosen=False) if index in idle else heading
        for index, heading in enumerate(layout.headings)
    ]


def _in_one_unit(headings: list[ColumnHeading]) -> Iterator[ColumnHeading]:
    """Figures that share a column for their unit cannot be in two."""
    first: dict[str, str] = {}
    for heading in headings:
        column, unit = heading.column, heading.unit
        shared = column.unit_column if column and unit else None
        if column and shared and not same_unit(first.setdefault(shared, unit), unit):
            problem = msg("This unit differs from an earlier header's. Use one for all.")
            yield ColumnHeading(concerns=(column,), doubt=problem)
        else:
            yield heading


def _rank(heading: ColumnHeading, *, has_runs: bool) -> tuple[bool, bool, bool]:
    """Beside "I1", "I1 2018" is there for comparison. Beside its runs, a figure is their mean."""
    return bool(heading.run) == has_runs, heading.year is None, heading.is_plain or has_runs


def _after_rivals(heading: ColumnHeading, given: set[str]) -> ColumnHeading:
    if heading.is_chosen or not heading.concerns:
        return heading
    elsewhere = next((each for each in heading.concerns if each.name in given), None)
    if heading.doubt and elsewhere:
        reason = msg("It is not understood, and another column gives {name}.", name=elsewhere.name)
        return replace(heading, doubt=None, reason=reason)
    if heading.reason and not elsewhere and heading.concerns[0].required:
        return replace(heading, doubt=heading.reason, reason=None)
    return heading
