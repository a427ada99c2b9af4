"""A column whose header is not known, and that shows itself to be one that the table lacks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.numbers import is_blank
from app.formats.tables.cells import is_words
from app.formats.tables.choices import ADDED
from app.formats.tables.columns import Column, simplified
from app.formats.tables.descriptions import judge
from app.formats.tables.header_units import mass_words
from app.formats.tables.headings import UNKNOWN, ColumnHeading, may_be
from app.formats.tables.layout import Layout
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.words import taken_apart, words_of

_OTHER_LETTER = re.compile(r"\s*[^\W\d_][ .-]?(\d)(?!\w)")
_OF_A_SUPPLIER = re.compile(r"\b(?:supplier|vendor|manufacturer|fournisseur|fabricant|lieferant)")
_MOST_TRIED = 300


def with_unread_asked(layout: Layout, columns: Sequence[Column]) -> Layout:
    headings = list(layout.headings)
    unknown = [at for at, each in enumerate(headings[:_MOST_TRIED]) if each == UNKNOWN]
    for column in columns if unknown else ():
        is_flow = column.is_missed and column.is_missed(layout.names)
        found = _as_flow(layout, column) if is_flow else _as_closed_list(layout, column, unknown)
        for at, heading in found:
            if at in unknown and headings[at] == UNKNOWN:
                headings[at] = heading
    for at in unknown:
        if headings[at] == UNKNOWN:
            headings[at] = _as_bare_name(layout, columns, at)
    return _with_names(replace(layout, headings=headings), columns)


def _with_names(layout: Layout, columns: Sequence[Column]) -> Layout:
    """Where only the names are missing, they are in the first column of text that is not known."""
    if layout.missing(columns) != ["name"] or not layout.names or layout.sideways:
        return layout
    column = next(each for each in columns if each.name == "name")
    unknown = (at for at, each in enumerate(layout.headings[:_MOST_TRIED]) if each == UNKNOWN)
    samples = {at: layout.sample(at) for at in unknown}
    texts = {at: x for at, x in samples.items() if 2 * sum(map(is_words, x)) > len(x)}
    has_codes = "code" in layout.names
    if not texts:
        is_enough = has_codes and column.may_be_blank and len(layout.names) > 1
        return replace(layout, supplied=layout.supplied | {"name"}) if is_enough else layout
    suppliers = {at for at in texts if _OF_A_SUPPLIER.search(simplified(layout.headers[at]))}
    at, cells = min(texts.items(), key=lambda each: each[0] in suppliers)
    # Rows of one name may be averaged, so a word that every row has is not taken unasked.
    is_alone = len(texts) == 1 and not has_codes and not suppliers
    is_evident = is_alone and (len(set(cells)) > 1 or len(cells) == 1)
    headings = list(layout.headings)
    headings[at] = ColumnHeading(column=column) if is_evident else may_be(column)
    return replace(layout, headings=headings)


def _as_bare_name(layout: Layout, columns: Sequence[Column], at: int) -> ColumnHeading:
    header = simplified(layout.headers[at][:LONGEST_TEXT])
    meant = tuple(column for column in columns if header in map(simplified, column.bare_names))
    if not meant or any(x.name in layout.named for x in meant) or not layout.has_figures(at):
        return UNKNOWN
    for column in meant:
        cells = (cell.strip().casefold() for cell in _filled_cells(layout, at))
        if all(cell.endswith(column.cell_unit.casefold()) for cell in cells):
            return ColumnHeading(column=column)
    problem = msg(
        "This header gives no unit. Say whether the column is in {first} or in {second}.",
        first=meant[0].cell_unit,
        second=meant[-1].cell_unit,
    )
    return ColumnHeading(concerns=meant, doubt=problem, answers=tuple(x.name for x in meant))


def _filled_cells(layout: Layout, at: int) -> Iterator[str]:
    for _, row in layout.records():
        if at < len(row) and not is_blank(row[at]):
            yield row[at][:LONGEST_TEXT]


def _as_flow(layout: Layout, column: Column) -> Iterator[tuple[int, ColumnHeading]]:
    """Figures under a flow's description, or listed below its name, where it has none itself."""
    own = [at for at, each in enumerate(layout.columns) if each is column]
    stated = [at for at in own if not layout.headings[at].is_chosen]
    if any(map(layout.has_figures, stated)):
        return
    # A choice takes the header's place, and must not hide the parts that are still to be settled.
    tried = [
        at
        for at, each in enumerate(layout.headings[:_MOST_TRIED])
        if (each == UNKNOWN or each.is_chosen) and _describes(layout.headers[at], column)
    ]
    if any(at not in tried and not layout.headings[at].is_added for at in own if at not in stated):
        return
    for at in stated if layout.sideways else ():
        below = list(
            takewhile(lambda x: _may_be_part(layout, x), range(at + 1, len(layout.headers)))
        )
        if any(each in tried or layout.written[each][:1] in " \t-–•" for each in below):
            tried += below
    found = [at for at in dict.fromkeys(tried) if layout.has_figures(at)]
    answer = f"{ADDED}{column.name}" if own or len(found) > 1 else column.name
    yield from ((at, may_be(column, answer)) for at in found)


def _may_be_part(layout: Layout, at: int) -> bool:
    heading, words = layout.headings[at], words_of(layout.headers[at][:LONGEST_TEXT])
    is_sum = any("rows.total" in word.senses for word in words)
    return bool(words) and not is_sum and (heading == UNKNOWN or heading.is_chosen)


def _describes(header: str, column: Column) -> bool:
    """As "Déchets" does O6, and "S6", where outputs are "sorties"."""
    header = header[:LONGEST_TEXT]
    if coded := _OTHER_LETTER.match(header):
        return coded[1] == column.name[1:]
    mass = mass_words([word for word in words_of(header) if not word.year])
    words = taken_apart(mass.rest)
    telling = (word for word in words if mass.unit or "vague" not in word.senses)
    if mass.is_other or not any(f"own.{column.name}" in word.senses for word in telling):
        return False
    is_other = any(word.text == "code" or "doubtful.gross" in word.senses for word in words)
    return not (is_other or judge(words, column.name).about)


def _as_closed_list(
    layout: Layout, column: Column, unknown: list[int]
) -> Iterator[tuple[int, ColumnHeading]]:
    if not (column.told_by and column.parse) or column.name in layout.named:
        return
    for at in unknown:
        cells = set(layout.sample(at))
        try:
            if all(map(column.parse, cells)) and any(
                simplified(x) in column.told_by for x in cells
            ):
                yield at, may_be(column)
        except InputError:
            continue
