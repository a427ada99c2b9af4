"""What hints at a unit outside the headers: a line's "in tonnes", or an unknown column of "t"."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from app.domain.messages import msg
from app.domain.quantities import MassUnit
from app.formats.numbers import excerpt
from app.formats.tables.columns import Column, Kind
from app.formats.tables.header_units import is_scaled, mass_unit, scale_of
from app.formats.tables.headings import UNKNOWN, ColumnHeading, may_be
from app.formats.tables.layout import Layout
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.words import Word, words_of

_SCALE_NAMES = {10**3: "thousands", 10**6: "millions"}


def title_of(rows: list[list[str]]) -> str:
    lines = []
    for cells in rows:
        filled = [text for cell in cells if (text := cell.strip())]
        if len(filled) > 1:
            break
        lines += filled
    return "; ".join(lines)[:LONGEST_TEXT]


def held_to_hints(layout: Layout, columns: Sequence[Column], unit: MassUnit | None) -> Layout:
    """A hint is too little to give a figure its unit, and enough to put another in doubt.

    `unit` is the one that was chosen for masses to which the file gives none.
    """
    layout = _with_unread_units(layout, columns, unit)
    # Down the side, a footer is one more header, with nothing beside it.
    bare = (
        at for at, each in enumerate(layout.headings if layout.sideways else ()) if each == UNKNOWN
    )
    footers = [layout.written[at] for at in bare if not layout.sample(at)]
    return held_to_lines(layout, (layout.title, *footers), unit)


def held_to_lines(layout: Layout, lines: Sequence[str], unit: MassUnit | None) -> Layout:
    """`lines` are the texts around the table, above it or below."""
    for line in lines:
        layout = _held_to_line(layout, line[:LONGEST_TEXT], unit)
    return layout


def _with_unread_units(layout: Layout, columns: Sequence[Column], unit: MassUnit | None) -> Layout:
    wanted = next((column for column in columns if column.kind is Kind.MASS_UNIT), None)
    masses = [each for each in layout.headings if each.column and each.column.kind is Kind.MASS]
    if (
        not (wanted and unit)
        or wanted.name in layout.named
        or all(each.mass_unit for each in masses)
    ):
        return layout
    headings = list(layout.headings)
    for at in (at for at, each in enumerate(layout.headings) if each is UNKNOWN):
        shown = set(map(mass_unit, layout.sample(at)))
        if None not in shown and shown - {unit}:
            headings[at] = may_be(wanted)
    return replace(layout, headings=headings)


def _held_to_line(layout: Layout, line: str, unit: MassUnit | None) -> Layout:
    words = _unit_words(line)
    if not words:
        return layout
    units = {mass_unit(word.text) for word in words} - {None}
    is_other_unit = units and unit and unit not in units and not layout.has_kind(Kind.MASS_UNIT)
    scale = _SCALE_NAMES.get(scale_of(words)[0])

    def held(heading: ColumnHeading) -> ColumnHeading:
        column = heading.column
        if not column or heading.mass_unit or heading.unit or heading.scale != 1:
            return heading
        if column.kind is Kind.MASS and is_other_unit:
            answers = [f"{column.name} ({each})" for each in (*units, unit)]
        elif scale and column.adds_up and not heading.is_chosen and _is_unscaled(layout, column):
            answers = [f"{column.name} ({scale})", column.name]
        else:
            return heading
        problem = msg(
            "The line “{line}” names another unit than this column would be read in. "
            "Say which holds, or write it in the header.",
            line=excerpt(line),
        )
        return ColumnHeading(concerns=(column,), doubt=problem, answers=tuple(answers))

    return replace(layout, headings=list(map(held, layout.headings)))


def _unit_words(title: str) -> list[Word]:
    """Those after "in", a bracket or a colon, and not the "t" of "above 30 t"."""
    words = words_of(title) if title else []
    if any(word.text in ("/", "per", "par") for word in words[-2:]) and not mass_unit(
        " ".join(word.text for word in words[-3:])
    ):
        return []
    return [
        word
        for before, word in pairwise(words)
        if "units" in word.senses and (word.opens in ("(", ",") or before.text in ("in", "en", "w"))
    ]


def _is_unscaled(layout: Layout, column: Column) -> bool:
    """Rows whose unit is "thousand persons" or "kt" say the same as the title."""
    names = [each and each.name for each in layout.columns]
    if not column.unit_column or column.unit_column not in names:
        return True
    return not any(map(is_scaled, layout.sample(names.index(column.unit_column))))
