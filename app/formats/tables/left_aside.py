"""The one rule for a column of a plant's records that is not known: ask, if it may move a mass.

Text cannot, unless it gives a unit or takes a row back. Figures may, where the table computes in
their dimension, unless they change nothing or follow from the figures that were read.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from app.domain.balance.worksheets.runs import is_summary
from app.domain.messages import Message, Number, msg
from app.formats.numbers import excerpt, is_blank
from app.formats.tables.cells import NOT_APPLICABLE, shown
from app.formats.tables.columns import simplified
from app.formats.tables.contents import Measure, figures_in, measure_in, measure_of
from app.formats.tables.faults import Choice, Fault, TableError
from app.formats.tables.header_units import unit_key
from app.formats.tables.headings import UNKNOWN
from app.formats.tables.layout import Layout
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.reader import Table

_COMPOUND_UNIT = re.compile(
    r"ppmv?|(?:[mµμuk]?g(?: ?C)?|lb|N?m[3³]) ?/ ?(?:N?m[3³]|L|gal|kg|h|s|min)", re.IGNORECASE
)
_CANCELLED = r"cancell?ed|void(?:ed)?|reversed|deleted|annulee?|(?:storn|gelosch|losch)\w+"
_SENT_BACK = r"return(?:ed|s)?|rejected|refused|retour(?:s|e|nee?s?)?|refusee?|abgelehnt"
_TAKEN_BACK = re.compile(rf"(?:is )?(?:{_CANCELLED}|{_SENT_BACK})\b.*|.*\b(?:{_CANCELLED})")
_VOID = re.compile(f"{_CANCELLED}|rejected|refused|refusee?")
_LEFT_OUT = (
    r"excluded?|exclue?|exclure|ignore[dr]?|duplicate|doublon|out of scope|hors perimetre|"
    r"(?:do )?not (?:count|include)(?:e?d)?|ausgeschlossen"
)
_NOT_YET = r"planned|scheduled|forecast|on order|prevue?|planifiee?|previsionnel(?:le)?|geplant"
_ISSUED = r"out|(?:goods )?issued?|transfer(?:red|t)?|sortie|(?:waren)?ausgang|abgang|umbuchung"
_RECEIVED = re.compile(r"in|(?:goods )?recei(?:pt|ved)|purchase|entree|achat|\w*eingang|zugang")
_COUNTS = re.compile(
    r"(?:to |a )?(?:included?|inclu(?:s|re)|count(?:s|ed)|compter|retenue?|in scope|relevant|"
    r"berucksichtig\w+)(?: (?:in|dans|im) .*)?"
)
_OF_UPKEEP = re.compile(r"stop|shutdown|bypass|mainten|arret|wartung|next|prochain|pay|paiement")
_NOTHING = re.compile(r"0[0 ]*(?:pct|kg|t|l|h)?|n|no|non|nein|nee|false|faux|falsch")
_DENSITIES = Decimal("0.5"), Decimal(2)
_MOST_TRIED = 300


class Aside(NamedTuple):
    at: int
    header: str
    cells: dict[int, str]
    """Those that are filled, by the position of their row."""

    def first_rows(self) -> dict[str, int]:
        """Each different cell with the first row that has it, in the order met."""
        firsts: dict[str, int] = {}
        for at, cell in self.cells.items():
            firsts.setdefault(cell, at)
        return dict(sorted(firsts.items(), key=lambda each: each[1]))


class Result(NamedTuple):
    """What a row's figures come to, which a file may well work out too."""

    measure: Measure
    figure: Decimal
    least: Decimal = Decimal("0.99")
    most: Decimal = Decimal("1.01")


Doubt = tuple[Aside, int, Message]


def ask_about_unknown(
    table: Table[Any],
    dimensions: set[str],
    results: Callable[[Any], Sequence[Result]] = lambda _: (),
    more: Callable[[list[Aside]], Iterator[Doubt]] = lambda _: iter(()),
    *,
    only_parts: bool = False,
) -> None:
    """Raises `TableError`. A row's first result is its amount, where it has one.

    With `only_parts`, as in accounts, bare figures matter only if they fit into that amount.
    """
    if not table.origins:
        return
    layout = table.origins[0].layout
    asides = asides_of(table, layout)
    rule = _Rule(layout, table.rows, asides, results)
    found = [*more(asides), *(x for each in asides for x in rule.of(each, dimensions, only_parts))]
    faults: dict[int, Fault] = {}
    for aside, position, problem in found:
        origin, handle = table.origins[position], layout.handles[aside.at]
        place = origin.layout.place(origin.line, aside.at)
        faults.setdefault(aside.at, Fault(origin.file_name, place, problem, Choice.COLUMN, handle))
    if faults:
        table.tell(list(faults.values()))
        raise TableError(list(faults.values()))


def unread_figures(table: Table[Any], ignore: Sequence[str]) -> list[str]:
    """Where no question may be asked, the headers to name beside the result."""
    layouts = {id(each.layout.grid): each.layout for each in table.origins}.values()
    found = (
        header
        for layout in layouts
        for at, header in enumerate(layout.headers[:_MOST_TRIED])
        if layout.headings[at] == UNKNOWN and header.strip() and header not in ignore
        if any(map(_says_something, cells := layout.sample(at)))
        if (measure := measure_of(header[:LONGEST_TEXT], cells))
        if measure.dimension in ("", "mass", "volume", "share", "concentration")
    )
    return list(dict.fromkeys(map(excerpt, found)))


def may_not_count(aside: Aside, position: int) -> Doubt:
    problem = msg(
        "This column says “{text}”, so some rows may not count as they stand. Correct "
        "or remove those rows, or ignore the column if they all count.",
        text=excerpt(aside.cells[position]),
    )
    return aside, position, problem


def asides_of(table: Table[Any], layout: Layout) -> list[Aside]:
    asides = [
        Aside(at, layout.headers[at][:LONGEST_TEXT], {})
        for at, each in enumerate(layout.headings[:_MOST_TRIED])
        if each == UNKNOWN or (each.unknown and not each.is_chosen)
        if not (layout.run and is_summary(re.sub(r"\(.*", "", layout.headers[at])))
    ]
    positions: dict[int, list[int]] = {}
    for position, origin in enumerate(table.origins if asides else ()):
        if origin.layout.grid is layout.grid:
            positions.setdefault(origin.line, []).append(position)
    for line, cells in layout.records() if asides else ():
        for aside in asides if line in positions else ():
            cell = shown(cells[aside.at]) if aside.at < len(cells) else ""
            if not is_blank(cell) and cell.strip().lower() not in NOT_APPLICABLE:
                text = cell if len(cell) < LONGEST_TEXT else cell[:LONGEST_TEXT]
                for position in positions[line]:
                    aside.cells[position] = text
    return [aside for aside in asides if aside.cells]


class _Rule(NamedTuple):
    layout: Layout
    rows: Sequence[Any]
    asides: list[Aside]
    results: Callable[[Any], Sequence[Result]]

    def of(self, aside: Aside, dimensions: set[str], only_parts: bool) -> Iterator[Doubt]:
        firsts = aside.first_rows()
        said = {cell: at for cell, at in firsts.items() if _says_something(cell)}
        if "" in dimensions:
            yield from _set_apart(aside, firsts, are_goods="gas flow" not in dimensions)
        if not said:
            return
        first, header = min(said.values()), simplified(aside.header)
        sample = [x for x in self.layout.sample(aside.at) if x in said or figures_in(x)]
        later = islice((cell for cell in said if cell not in sample), _MOST_TRIED)
        measure = measure_of(aside.header, [*sample, *later])
        if "" in dimensions and _TAKEN_BACK.fullmatch(header):
            yield may_not_count(aside, first)
        elif measure is None:
            yield from self._of_text(aside, said)
        elif measure.dimension == "packs":
            # Drums cannot be taken off kilograms.
            amounts = self.results(self.rows[first])[:1]
            if re.search(_SENT_BACK, header) and amounts and not amounts[0].measure.dimension:
                yield may_not_count(aside, first)
        elif measure.dimension in dimensions and not _is_breakdown(aside, measure):
            is_no_part = only_parts and not measure.dimension and self._is_no_part(aside)
            yield from () if is_no_part else self._of_figures(aside, measure)

    def _of_text(self, aside: Aside, said: dict[str, int]) -> Iterator[Doubt]:
        units = {unit_key(unit) for each in self.layout.columns if each for unit in each.units}
        for cell, at in said.items():
            is_unit = units and _COMPOUND_UNIT.fullmatch(cell.strip())
            if is_unit and unit_key(cell) not in units and measure_of(aside.header, ["1 mg"]):
                problem = msg(
                    "This column says “{unit}”, and no figure is read in that unit. Convert the "
                    "figures, or ignore the column if it is not their unit.",
                    unit=excerpt(cell),
                )
                yield aside, at, problem
            elif _VOID.fullmatch(simplified(cell)):
                yield may_not_count(aside, at)

    def _is_no_part(self, aside: Aside) -> bool:
        """What comes off a quantity is smaller, and is nil on some lines. Money has cents."""
        cells = aside.cells
        larger = sum(
            abs(figure) > abs(amount.figure)
            for at, cell in islice(cells.items(), _MOST_TRIED)
            for figure in figures_in(cell)[:1]
            for amount in self.results(self.rows[at])[:1]
        )
        is_full = len(cells) == len(self.rows) and all(map(_says_something, cells.values()))
        has_cents = all(re.search(r"[.,]\d\d-?$", cell) for cell in cells.values())
        return 4 * larger > min(len(cells), _MOST_TRIED) or (
            is_full and (len(cells) > 2 or has_cents)
        )

    def _of_figures(self, aside: Aside, measure: Measure) -> Iterator[Doubt]:
        is_full = 2 * sum(map(_says_something, aside.cells.values())) > len(self.rows)
        for at, cell in aside.cells.items():
            stated, results = figures_in(cell), self.results(self.rows[at])
            is_zero = not any(stated) and (measure.dimension != "share" or not stated)
            amount = results[0].figure if results else None
            # An amount that few rows repeat is a whole delivery sent back.
            if not is_full and measure.dimension != "mass flow":
                results = [each for each in results if each.figure != amount]
            if not (
                is_zero
                or _is_whole(cell, measure)
                or any(_agrees(x, measure, ours) for x in stated for ours in results if ours.figure)
                or self._is_tare(at, aside, stated, amount)
            ):
                yield aside, at, _question(cell, measure, results if is_full else ())
                return

    def _is_tare(self, at: int, aside: Aside, stated: list[Decimal], net: Decimal | None) -> bool:
        """The amount that was read is another column less this one."""
        others = (each.cells.get(at, "") for each in self.asides if each is not aside)
        return any(x - y == net for cell in others for x in figures_in(cell) for y in stated)


def _is_breakdown(aside: Aside, measure: Measure) -> bool:
    """Each row's part of the total, which follows from the rows."""
    if measure.dimension != "share" or not re.search("total|gesamt", simplified(aside.header)):
        return False
    parts = [
        figure * (100 if getattr(cell, "shown_as_percent", False) else 1)
        for cell in aside.cells.values()
        for figure in sorted(figures_in(cell))[:1]
    ]
    return len(parts) > 1 and 2 * abs(sum(parts, Decimal(0)) - 100) <= min(len(parts), 10)


def _set_apart(aside: Aside, firsts: dict[str, int], *, are_goods: bool) -> Iterator[Doubt]:
    """Rows that the file marks as not counting, not yet done, or going the other way."""
    header = simplified(aside.header)
    marks = _LEFT_OUT if _OF_UPKEEP.search(header) else f"{_LEFT_OUT}|{_NOT_YET}"
    # Every waste note goes out, so a direction tells only beside its opposite.
    texts = {at: simplified(cell) for cell, at in firsts.items()}
    has_both_ways = are_goods and any(map(_RECEIVED.fullmatch, texts.values()))
    marked = re.compile(f"{marks}|{_ISSUED}" if has_both_ways else marks)
    counts, excludes = _COUNTS.fullmatch(header), re.fullmatch(_LEFT_OUT, header)
    found = [
        at
        for cell, at in firsts.items()
        if (counts if _NOTHING.fullmatch(texts[at]) else excludes) or marked.fullmatch(texts[at])
    ]
    if found:
        yield may_not_count(aside, min(found))


def result(figure: Decimal, unit: str | None) -> Result:
    measure = measure_in(unit or "")
    is_measured = measure and not re.search(r"\d ", unit or "")
    return Result(measure if measure and is_measured else Measure(""), figure)


@lru_cache(maxsize=4_096)
def _says_something(cell: str) -> bool:
    return not _NOTHING.fullmatch(simplified(cell))


def _is_whole(cell: str, measure: Measure) -> bool:
    """One of a kind, or 100 %, leaves a row as it is."""
    whole = {"": 1, "share": 1 if getattr(cell, "shown_as_percent", False) else 100}
    return whole.get(measure.dimension) in figures_in(cell)


def _agrees(stated: Decimal, measure: Measure, ours: Result) -> bool:
    """Within the cell's own rounding. A bare figure is in the row's unit."""
    least, most, kinds = ours.least, ours.most, {measure.dimension, ours.measure.dimension}
    if not measure.dimension and ours.measure.dimension in ("mass", "volume", ""):
        measure = ours.measure
    elif kinds == {"mass", "volume"}:
        least, most = _DENSITIES
    elif len(kinds) > 1:
        # The weight of a line that counts packs.
        return not ours.measure.dimension and measure.dimension in ("mass", "volume")
    figure = abs(ours.figure) * ours.measure.size / measure.size
    rounding = Decimal(5).scaleb(min(int(stated.as_tuple().exponent), 0) - 1)
    return figure * least - rounding <= abs(stated) <= figure * most + rounding


def _question(cell: str, measure: Measure, results: Sequence[Result]) -> Message:
    for ours in results:
        if (
            not measure.dimension
            and ours.measure.dimension in ("mass", "volume")
            and ours is results[0]
        ):
            measure = ours.measure
        if ours.measure.dimension == measure.dimension != "":
            return msg(
                "This cell says {stated}, and is not read. The row's other figures give "
                "{worked_out}. If this column changes that, say what it is or correct them. "
                "Otherwise ignore it.",
                stated=excerpt(cell),
                worked_out=Number(float(ours.figure * ours.measure.size / measure.size), 4),
            )
    return msg(
        "This column is not read, and its figures, such as {stated}, may change the result. "
        "Say what it is, or ignore it if the other columns already allow for it.",
        stated=excerpt(f"{float(cell):.0%}" if getattr(cell, "shown_as_percent", False) else cell),
    )
