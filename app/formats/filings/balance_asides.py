"""What a balances file says beside its flows, to show with the results. It never stops the file."""

import re
from collections.abc import Iterator
from typing import Any

from app.domain.messages import Message, msg
from app.formats.filings import periods
from app.formats.filings.balances import COMPUTED_HEADERS
from app.formats.numbers import excerpt
from app.formats.tables.columns import simplified
from app.formats.tables.contents import figures_in
from app.formats.tables.descriptions import MIXTURE
from app.formats.tables.layout import Layout
from app.formats.tables.left_aside import Aside, asides_of, unread_figures
from app.formats.tables.reader import Table

_OF_MONTHS = re.compile(r"(?:(?:number|no|nombre|nb|anzahl) (?:of |de )?)?(?:months|mois|monate).*")
_STARTS = re.compile(r"(?:period |date |date de )?(?:from|start|du|debut|von|beginn)(?: date)?")
_ENDS = re.compile(r"(?:period |date |date de )?(?:to|end|au|fin|bis|ende)(?: date)?")
_TO_DATE = re.compile(rf"{periods.PER_PERIOD}|ytd|year to date|part(?:ial)? year|half year")
_NOT_ACTUAL = re.compile(
    r"budget(?:ed)?|forecast|planned|projected|prevision(?:nel(?:le)?)?|prognose|"
    r"(?:(?:all |figures |quantities |quantites )*(?:in|en) )?(?:litres?|liters?|gallons?)"
)
_OF_AN_EVENT = re.compile(r"shut ?down|maintenance|\barret|wartung|stack test|audit|inspection")
_ONLY = re.compile(r"\b(?:only|seulement|uniquement|nur)\b")
_OF_A_LIMIT = re.compile(r"\b(?:limite?|elv|vle)\b|grenzwert")
_OF_A_MIXTURE = re.compile(rf"\b{MIXTURE}\b")
_OF_SOLVENT = re.compile(r"solv|voc|\bcov|\blose?(?:ungs)?mittel|\b(?:in|from|dans)\b(?! (?:kg|t))")


def cautions(table: Table[Any]) -> list[Message]:
    layouts = {id(each.layout.grid): each.layout for each in table.origins}.values()
    found = [each for layout in layouts for each in _of_sheet(table, layout)]
    if unread := unread_figures(table, COMPUTED_HEADERS):
        text = msg(
            "These results take no account of the figures under: {names}.", names=", ".join(unread)
        )
        found.append(text)
    return [each for at, each in enumerate(found) if each not in found[:at]]


def _of_sheet(table: Table[Any], layout: Layout) -> Iterator[Message]:
    if periods.is_part_title(layout.title):
        yield msg(
            "The title says “{title}”, and these results take the figures for a whole year's.",
            title=excerpt(layout.title),
        )
    for column, written in zip(layout.columns, layout.headers, strict=False):
        words = simplified(written) if column and column.name == "I1" else ""
        if _OF_A_MIXTURE.search(words) and not _OF_SOLVENT.search(words):
            yield msg(
                "“{column}” is read as solvent alone. If it is the weight of the products, "
                "multiply it by their solvent content.",
                column=excerpt(written),
            )
    asides = [x for x in asides_of(table, layout) if x.header not in COMPUTED_HEADERS]
    for aside in [*asides, *_from_and_to(asides)]:
        header, name = simplified(aside.header), excerpt(aside.header)
        if _OF_A_LIMIT.search(header) and any(map(figures_in, aside.cells.values())):
            yield msg(
                "These results take no account of the limits under “{column}”. A permit's limit "
                "counts once the authority has recorded it in the portal.",
                column=name,
            )
        elif (at := _first_in_doubt(aside)) is not None:
            origin = table.origins[at]
            yield msg(
                "“{column}” says “{text}” in {place}, and is not read. These results take every "
                "row for the masses of a whole year that has passed.",
                column=name,
                text=excerpt(aside.cells[at]),
                place=origin.layout.place(origin.line).label or "",
            )


def _from_and_to(asides: list[Aside]) -> Iterator[Aside]:
    start, end = (
        next((x for x in asides if pattern.fullmatch(simplified(x.header))), None)
        for pattern in (_STARTS, _ENDS)
    )
    if start and end:
        cells = {at: f"{x} – {end.cells[at]}" for at, x in start.cells.items() if at in end.cells}
        yield Aside(start.at, f"{start.header} – {end.header}", cells)


def _first_in_doubt(aside: Aside) -> int | None:
    if periods.is_of_other_times(aside.header):
        return None
    counts_months = _OF_MONTHS.fullmatch(simplified(aside.header))
    is_period = bool(counts_months) or periods.is_of_a_period(aside.header)
    for cell, at in aside.first_rows().items():
        words = simplified(cell)
        if not is_period and _OF_AN_EVENT.search(words) and not _ONLY.search(words):
            continue
        text = f"{words} months" if counts_months and words.isdecimal() else cell
        if (
            _TO_DATE.fullmatch(words)
            or _NOT_ACTUAL.fullmatch(words)
            or (is_period and re.fullmatch(periods.RECURRING, words))
            or periods.is_part_year(periods.months_named(text, is_period=is_period))
        ):
            return at
    return None
