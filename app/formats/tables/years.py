"""A year that is in no column: across the headers, or in the name of the sheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from app.domain.messages import Message, msg
from app.formats.tables.columns import NUMERIC_KINDS, Column, Kind
from app.formats.tables.headings import ColumnHeading
from app.formats.tables.layout import Layout
from app.formats.tables.words import words_of

_ELSEWHERE = ColumnHeading(reason=msg("It is read for another year."))


def other_year(stated: int, year: int) -> Message:
    return msg(
        "This header says {stated}, and the figures are for {year}. Correct one of them.",
        stated=stated,
        year=year,
    )


def with_years(layout: Layout, columns: Sequence[Column], year: int | None) -> Layout:
    """`year` is the one that the caller is filling in, for a table whose rows have none."""
    stand_ins = {
        heading.column.unit_column
        for heading in layout.headings
        if heading.column and heading.column.unit_column and heading.unit
    }
    layout = replace(layout, supplied=frozenset(stand_ins))
    year_columns = [column for column in columns if column.kind is Kind.YEAR]
    if year is not None and not year_columns:
        return replace(layout, headings=[_held_to(year, each) for each in layout.headings])
    if len(year_columns) != 1 or layout.has_kind(Kind.YEAR):
        return layout
    layout = replace(layout, headings=_with_bare_years(layout, columns))
    supplied = layout.supplied | {year_columns[0].name}
    named = _year_in(layout.grid.name or "")
    # A sheet that is called "Rev. 2020" may hold the balance of 2019.
    titled = {word.year for word in words_of(layout.title) if word.year}
    is_other = bool(titled) and named not in titled and not (layout.grid.name or "").isdecimal()
    if layout.names and named and not is_other and len(_years(layout)) < 2:
        headings = [_held_to(named, each) for each in layout.headings]
        return replace(layout, headings=headings, year=named, supplied=supplied)
    layout = replace(layout, headings=list(map(_in_its_written_year, layout.headings)))
    if _years(layout):
        return replace(
            layout, headings=_alike_in_each_year(layout), supplied=supplied, has_years_across=True
        )
    return layout


def without_lost_years(layout: Layout, columns: Sequence[Column]) -> Layout:
    """Where "I1" has beaten "I1 2019", no header gives the year any more."""
    if not layout.has_years_across or _years(layout):
        return layout
    years = {column.name for column in columns if column.kind is Kind.YEAR}
    return replace(layout, has_years_across=False, supplied=layout.supplied - years)


def year_by_year(layout: Layout) -> list[Layout]:
    """A table with its years across, as one table for each year."""
    if not layout.has_years_across or not _years(layout):
        return [layout]
    return [
        replace(
            layout,
            year=year,
            headings=[
                each if each.year in (None, year) else _ELSEWHERE for each in layout.headings
            ],
        )
        for year in _years(layout)
    ]


def _years(layout: Layout) -> list[int]:
    return sorted({each.year for each in layout.headings if each.column and each.year})


def _year_in(sheet_name: str) -> int | None:
    words = words_of(sheet_name)
    numbers = [word for word in words if word.text.isdecimal() or word.text == "dated"]
    is_other = any(word.senses & {"about.plan", "about.period", "about.cost"} for word in words)
    return numbers[0].year if len(numbers) == 1 and not is_other else None


def _in_its_written_year(heading: ColumnHeading) -> ColumnHeading:
    is_figure = heading.column and heading.column.kind in NUMERIC_KINDS
    return replace(heading, year=heading.year or heading.overruled_year) if is_figure else heading


def _held_to(year: int, heading: ColumnHeading) -> ColumnHeading:
    if heading.column and heading.year not in (None, year):
        return ColumnHeading(concerns=(heading.column,), doubt=other_year(heading.year or 0, year))
    return heading


def _with_bare_years(layout: Layout, columns: Sequence[Column]) -> list[ColumnHeading]:
    """Headers that are years stand for the one figure that the table must have, and lacks."""
    missing = layout.missing(columns)
    lacking = [each for each in columns if each.kind in NUMERIC_KINDS and each.name in missing]
    if len(lacking) != 1:
        return layout.headings
    return [
        replace(each, column=lacking[0]) if each.year and not each.named else each
        for each in layout.headings
    ]


def _alike_in_each_year(layout: Layout) -> list[ColumnHeading]:
    """With several years, each needs every mass: a lone "I1 2018" is no balance."""
    years = _years(layout)
    dated: dict[str, set[int | None]] = defaultdict(set)
    for heading in layout.headings:
        if heading.column and heading.column.kind is Kind.MASS:
            dated[heading.column.name].add(heading.year)
    fullest = max(years, key=lambda year: (sum(year in each for each in dated.values()), year))
    whole = {year for year in years if all(year in each for each in dated.values())} or {fullest}
    problem = msg(
        "The headers give other columns for other years. "
        "Give the same ones for each year, or add a column for the year."
    )

    def judged(heading: ColumnHeading) -> ColumnHeading:
        if len(years) == 1 or not heading.column or heading.column.kind is not Kind.MASS:
            return heading
        if heading.year in whole:
            return heading
        answers = () if heading.year else (f"{heading.column.name} {fullest}",)
        return ColumnHeading(
            concerns=(heading.column,), doubt=problem, answers=answers, is_chosen=True
        )

    return list(map(judged, layout.headings))
