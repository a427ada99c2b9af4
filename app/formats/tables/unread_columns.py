"""A column that is not known is ignored, unless something shows that a result may hang on it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.choices import ADDED
from app.formats.tables.columns import Column, simplified
from app.formats.tables.descriptions import judge
from app.formats.tables.header_units import mass_words, unit_key
from app.formats.tables.headings import UNKNOWN, Heading, may_be
from app.formats.tables.layout import Layout
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.words import taken_apart, words_of

_NO_COUNT_OF_STOCK = ("value", "valeur", "wert", "valor", "code", "mini", "maxi")
_OTHER_LETTER = re.compile(r"\s*[^\W\d_][ .-]?(\d)(?!\w)")
_COMPOUND_UNIT = re.compile(
    r"ppmv?|(?:[mµμuk]?g(?: ?C)?|lb|N?m[3³]) ?/ ?(?:N?m[3³]|L|gal|kg|h|s|min)", re.IGNORECASE
)
_OF_A_LIMIT = re.compile(r"\b(?:limite?s?|elv|vle|grenzwert)\b")
_STOCK_CHANGE = re.compile(
    r"(?:variation|var|ecart|delta|change)(?: des?| du| in| of)? (?:stock|inventory)"
    r"|(?:stock|inventory) (?:change|variation|movement)|bestands(?:ver)?anderung"
)
_MOST_TRIED = 300


def with_unread_asked(layout: Layout, columns: Sequence[Column]) -> Layout:
    headings = _with_unread_stocks(layout, columns)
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
        if headings[at] == UNKNOWN and (doubt := _changes_a_figure(layout, at)):
            headings[at] = Heading(doubt=doubt, answers=())
    return replace(layout, headings=headings)


def _as_bare_name(layout: Layout, columns: Sequence[Column], at: int) -> Heading:
    header = simplified(layout.headers[at][:LONGEST_TEXT])
    meant = tuple(column for column in columns if header in map(simplified, column.bare_names))
    if not meant or any(x.name in layout.named for x in meant) or not layout.has_figures(at):
        return UNKNOWN
    for column in meant:
        cells = (cell.strip().casefold() for cell in _filled_cells(layout, at))
        if all(cell.endswith(column.cell_unit.casefold()) for cell in cells):
            return Heading(column=column)
    problem = msg(
        "This header gives no unit. Say whether the column is in {first} or in {second}.",
        first=meant[0].cell_unit,
        second=meant[-1].cell_unit,
    )
    return Heading(concerns=meant, doubt=problem, answers=tuple(x.name for x in meant))


def _changes_a_figure(layout: Layout, at: int) -> Message | None:
    """It gives a row another unit, says that the row is something else, or takes it back."""
    read = [column for column in layout.columns if column]
    units = {unit_key(unit) for column in read for unit in column.units}
    cells = dict.fromkeys(cell[:LONGEST_TEXT].strip() for cell in layout.sample(at))
    header = simplified(layout.headers[at][:LONGEST_TEXT])
    for cell in cells if units and not _OF_A_LIMIT.search(header) else ():
        if _COMPOUND_UNIT.fullmatch(cell) and unit_key(cell) not in units:
            return msg(
                "This column says “{unit}”, and no figure is read in that unit. Convert the "
                "figures, or ignore the column if it is not their unit.",
                unit=excerpt(cell),
            )
    named = [index for index, each in enumerate(layout.columns) if each and each.name == "name"]
    for find in dict.fromkeys(find for column in read for find in column.stray_cells):
        names = (cell for index in named for cell in _filled_cells(layout, index))
        for cell in find(header, _filled_cells(layout, at), names):
            return msg(
                "This column says “{text}”, so some rows may not count as they stand. Correct "
                "or remove those rows, or ignore the column if they all count.",
                text=excerpt(cell),
            )
    return None


def _filled_cells(layout: Layout, at: int) -> Iterator[str]:
    for _, row in layout.records():
        if at < len(row) and not is_blank(row[at]):
            yield row[at][:LONGEST_TEXT]


def _as_flow(layout: Layout, column: Column) -> Iterator[tuple[int, Heading]]:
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
) -> Iterator[tuple[int, Heading]]:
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


def _with_unread_stocks(layout: Layout, columns: Sequence[Column]) -> list[Heading]:
    """Two stocks under unknown names are likely to be the two that the table may have."""
    headings = list(layout.headings)
    wanted = [column for column in columns if column.is_summed and _names_a_stock(column.name)]
    if len(wanted) != 2 or layout.named & {column.name for column in wanted}:
        return headings
    unread = [
        index
        for index, (header, heading) in enumerate(zip(layout.headers, headings, strict=True))
        if not (heading.named or heading.is_chosen) and _names_a_stock(header)
    ]
    if len(unread) == 2:
        for index, column in zip(unread, wanted, strict=True):
            headings[index] = may_be(column)
    for index, header in enumerate(layout.headers):
        is_change = _STOCK_CHANGE.match(simplified(header[:LONGEST_TEXT]))
        if is_change and headings[index] == UNKNOWN and layout.has_figures(index):
            problem = msg(
                "A change in stock is not read, as its sign is unclear. Give the opening and "
                "closing stocks, or ignore the column if the quantities allow for it."
            )
            headings[index] = Heading(doubt=problem, answers=())
    return headings


def _names_a_stock(header: str) -> bool:
    """Not its value, nor its least or greatest level."""
    words = taken_apart(words_of(header[:LONGEST_TEXT]))
    found = {sense for word in words for sense in word.senses}
    is_stock = "about.stock" in found or any(word.text.endswith("bestand") for word in words)
    if any(word.text in _NO_COUNT_OF_STOCK for word in words):
        return False
    return is_stock and not found & {"about.cost", "about.rate", "about.plan", "doubtful.part"}
