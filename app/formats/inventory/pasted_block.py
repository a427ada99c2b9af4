"""Find the series and the year of each cell in a block pasted from a spreadsheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise, takewhile, zip_longest

from app.domain.errors import InputError
from app.domain.messages import msg
from app.formats.inventory.pasted_cells import (
    YEAR,
    Lines,
    PastedCell,
    is_label,
    is_number,
    is_sum,
    is_unit,
    refusal,
    speaks_of_a_unit,
)
from app.formats.inventory.statistics_file import COLUMNS
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.columns import simplified
from app.formats.tables.total_names import is_called_total

_HEADS = {simplified(word): each.name for each in COLUMNS for word in (each.name, *each.aliases)}
_ASIDES = ("series", "unit", "source", "uncertainty_pct")
# Fewer consecutive numbers than this could be figures.
_SURE_RUN = 3


class Direction(StrEnum):
    ACROSS = "across"
    DOWN = "down"


@dataclass(frozen=True, slots=True, kw_only=True)
class Start:
    """Where a block begins, for what it does not say itself."""

    series: Sequence[str] = ()
    """The first one, and those that follow it in the grid."""
    year: int | None = None
    direction: Direction | None = None
    """That of the years."""
    has_years: bool | None = None


@dataclass(frozen=True, slots=True)
class Strip:
    """One series: a row of the block, or a column where the years run down."""

    figures: dict[int, PastedCell]
    about: dict[str, str]
    """By the statistics file's columns: its series as written, its unit, source or uncertainty."""


@dataclass(slots=True)
class Block:
    direction: Direction
    strips: list[Strip] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    """Its titles, and what stands above the names if that is no plain header."""
    remarks: list[str] = field(default_factory=list)
    """Words among the years that have no cell of their own."""
    totals: list[str] = field(default_factory=list)


def is_list(lines: Lines) -> bool:
    """Whether it has a column of values, as the statistics file does."""
    heads = ({_head(cell) for cell in line} for line in lines[:5])
    return any({"year", "series", "value"} <= each for each in heads)


def lay_out(lines: Lines, start: Start) -> Block:
    """Raises `InputError`, with the field that would settle it."""
    titles = [*takewhile(_is_title, _trimmed(lines))]
    below = _trimmed(lines)[len(titles) :]
    if titles and below and _begins_with_years(below):
        block = _untitled(below, start)
        block.headings += [cell.text for line in titles for cell in line if cell.text]
        return block
    return _untitled(lines, start)


def _begins_with_years(lines: Lines) -> bool:
    heads = (lines[0], [line[0] for line in lines])
    return any((_is_sure(head) or not head[0].text) and any(map(_year, head)) for head in heads)


def _is_title(line: list[PastedCell]) -> bool:
    """Alone in the first column, where the name of a series would have figures beside it."""
    is_alone = len(line) > 1 and not any(cell.text for cell in line[1:])
    return is_alone and is_label(line[0].text) and not _head(line[0])


def _untitled(lines: Lines, start: Start) -> Block:
    sides = {Direction.ACROSS: lines, Direction.DOWN: [list(x) for x in zip(*lines, strict=True)]}
    if start.direction:
        sides = {start.direction: sides[start.direction]}
    headed = {way: _trimmed(side) for way, side in sides.items() if _has_years(side, start)}
    if len(headed) > 1:
        headed = {way: side for way, side in headed.items() if _is_sure(side[0])}
        if len(headed) != 1:
            raise _which_way()
    for way, (head, *body) in headed.items():
        return _block(way, head, body, start)
    if start.has_years:
        raise InputError(
            msg("No row or column of years was found. Copy them with the figures."),
            field="has_years",
        )
    if start.year is None:
        raise InputError(
            msg(
                "The cells do not begin with a row or column of years. "
                "Copy the years too, or give the first year."
            ),
            field="first_year",
        )
    way = _way_without_years(sides)
    block = _block(way, _made_head(sides[way], start.year), sides[way], start)
    # Three years may well add up by chance, as 10, 20 and 30 do.
    _refuse_a_total([*zip(*(x.figures.values() for x in block.strips), strict=True)], fewest=3)
    return block


def _head(cell: PastedCell) -> str | None:
    return _HEADS.get(simplified(cell.text))


def _year(cell: PastedCell) -> int | None:
    return int(match[1]) if (match := YEAR.fullmatch(cell.text)) else None


def _trimmed(side: Lines) -> Lines:
    return [line for line in side if any(cell.text for cell in line)]


def _is_sure(head: list[PastedCell]) -> bool:
    years = [year for cell in head if (year := _year(cell))]
    steps = {after - before for before, after in pairwise(years)}
    is_run = len(years) >= _SURE_RUN and steps in ({1}, {-1})
    return is_run or any(_head(cell) for cell in head)


def _has_years(side: Lines, start: Start) -> bool:
    head, *body = _trimmed(side)
    # A unit in the corner may begin with digits, as in '000 t.
    cells = head[1:] if speaks_of_a_unit(head[0].text) else head
    numbers = [cell for cell in cells if not is_blank(cell.text) and not is_label(cell.text)]
    years = [cell for cell in numbers if _year(cell)]
    if start.has_years is False or not years or not body:
        return False
    # One slip among the years must not turn them all into figures.
    is_sure = _is_sure(head) or (2 * len(years) > len(numbers) >= _SURE_RUN and not head[0].text)
    if len(years) < len(numbers) and not is_sure and not start.has_years:
        return False
    if is_sure or start.has_years or start.year is None:
        return True
    raise InputError(
        msg("“{text}” could be a year or a figure. Say which.", text=years[0].text),
        field="has_years",
    )


def _way_without_years(sides: dict[Direction, Lines]) -> Direction:
    def is_named(side: Lines) -> bool:
        return all(is_label(line[0].text) for line in _trimmed(side))

    for fits in (is_named, lambda side: len(side) == 1):
        if ways := [way for way, side in sides.items() if fits(side)]:
            return ways[0]
    if len(sides) > 1:
        raise _which_way()
    return next(iter(sides))


def _made_head(side: Lines, first_year: int) -> list[PastedCell]:
    """Leading columns of words are the names and units, and the rest are years."""
    named = 0
    for column in list(zip(*side, strict=True))[:2]:
        texts = [cell.text for cell in column if cell.text]
        if not texts or not all(map(is_unit if named else is_label, texts)):
            break
        named += 1
    years = range(first_year, first_year + len(side[0]) - named)
    return [PastedCell(text, 0, 0) for text in (*[""] * named, *map(str, years))]


def _block(way: Direction, head: list[PastedCell], body: Lines, start: Start) -> Block:
    block = Block(way)
    roles = list(_roles(head, body, block))
    if "series" in roles:
        body = _trimmed(body)
    elif len(body) > len(start.series):
        raise InputError(
            msg(
                "The cells do not name their series. "
                "Copy the names too, or choose a first series that has enough rows below it."
            ),
            field="first_series",
        )
    for line, name in zip_longest(body, start.series[: len(body)]):
        cells = list(zip(roles, line, strict=True))
        about = {role: cell.text for role, cell in cells if isinstance(role, str)}
        figures = {role: cell for role, cell in cells if isinstance(role, int)}
        block.strips.append(Strip(figures, {"series": name} | about))
    if "series" not in roles:
        _refuse_a_total([[*each.figures.values()] for each in block.strips], fewest=2)
    return block


def _refuse_a_total(lines: Sequence[Sequence[PastedCell]], *, fewest: int) -> None:
    """Placed by its position alone, a total would be saved as the next series or year."""
    texts = [[cell.text for cell in line] for line in lines]
    ends = [(texts[-1], texts[:-1]), (texts[0], texts[1:])] if texts else []
    for total, parts in ends:
        if is_sum(total, parts, fewest=fewest):
            raise refusal(
                msg(
                    "The row or column of “{text}” is the sum of the others. "
                    "If it is a total, leave it out. If not, paste it by itself.",
                    text=excerpt(next(filter(None, total))),
                )
            )


def _roles(head: list[PastedCell], body: Lines, block: Block) -> Iterator[int | str | None]:
    """For each place in a strip: its year, or what it says of the series."""
    taken: set[int | str] = set()
    for at, cell in enumerate(head):
        texts = [line[at].text for line in body if line[at].text]
        role: int | str | None = _year(cell) or _head(cell)
        if isinstance(role, int):
            if not at and texts and all(map(is_label, texts)):
                raise _shifted(role, texts[0])
        elif role not in _ASIDES:
            if not texts:
                block.remarks += [cell.text] if cell.text else []
                role = None
            elif is_called_total(cell.text) and any(map(is_number, texts)):
                block.totals.append(cell.text)
                role = None
            elif not any(map(is_number, texts)) and not taken and not _are_bare_units(cell, texts):
                block.headings += [cell.text] if cell.text and not role else []
                role = "series"
            elif _are_bare_units(cell, texts):
                role = "unit"
            else:
                raise _not_understood(cell.text or texts[0])
        if role in taken:
            raise refusal(msg("{header} is there twice. Keep one.", header=str(role)))
        taken |= {role} if role else set()
        yield role


def _are_bare_units(head: PastedCell, texts: list[str]) -> bool:
    return not head.text and all(map(is_unit, texts))


def _not_understood(text: str) -> InputError:
    return refusal(
        msg(
            "The row or column of “{text}” is not a year, nor headed series, unit, source or "
            "uncertainty. Correct its header, or leave it out.",
            text=excerpt(text),
        )
    )


def _shifted(year: int, name: str) -> InputError:
    return refusal(
        msg(
            "The year {year} heads the name “{text}”, so the years are one cell out of line. "
            "Copy the corner cell too, even if it is empty.",
            year=year,
            text=excerpt(name),
        )
    )


def _which_way() -> InputError:
    return InputError(msg("Say whether the years run across or down."), field="direction")
