"""A worksheet's file may work out its own result. Where ours differs, one of its cells is wrong."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from app.domain.balance.worksheets.rows import Product, Row, Stack
from app.domain.errors import InputError
from app.domain.messages import Number, msg
from app.formats.numbers import excerpt, possible_readings
from app.formats.tables.faults import Choice, QuestionError
from app.formats.tables.headings import UNKNOWN
from app.formats.tables.layout import Layout
from app.formats.tables.limits import LONGEST_TEXT
from app.formats.tables.rows import Origin

_MASS_FLOW = re.compile(
    r"(?:mass (?:flow|emission)(?: rate)?|emission rate|flux(?: massique| horaire)?"
    r"|d[ée]bit massique|massenstrom)\W+(?:in |en )?(kg|g) ?c? ?/ ?hr?\W*"
)
_USED = re.compile(
    r"(?:(?:quantity|qty|amount|quantit[ée]) )?(?:used|usage|consumed|consumption|consommation"
    r"|consomm[ée]e?|utilis[ée]e?|verbrauch)(?:\W+(?:in |en )?(kg|t|l))?\W*"
)
_GRAMS = {"g": 1, "kg": 1_000, "t": 1_000_000}
# A laboratory rounds the concentration and the gas flow, but works from the unrounded ones.
_STACK_TOLERANCE = Decimal("0.1")
_PRODUCT_TOLERANCE = Decimal("0.01")
# Beside a reading in carbon, the mass flow may be that of the solvent.
_MOST_SOLVENT_PER_CARBON = 3


class _Expected(NamedTuple):
    figure: Decimal
    least: Decimal
    most: Decimal


class _Stated(NamedTuple):
    at: int
    unit: str | None
    by_line: dict[int, str]


class OwnResults:
    def __init__(self) -> None:
        self._stated: dict[int, list[_Stated]] = {}

    def check(self, row: Row, origin: Origin) -> None:
        """Raises `QuestionError`, which ignoring the column settles."""
        # With runs side by side, the file's one result is their mean.
        if not isinstance(row, Stack | Product) or origin.layout.run:
            return
        key = id(origin.layout)
        if key not in self._stated:
            header = _MASS_FLOW if isinstance(row, Stack) else _USED
            self._stated[key] = list(_stated(origin.layout, header))
        for at, unit, by_line in self._stated[key]:
            expected = _mass_flow(row, unit) if isinstance(row, Stack) else _used(row, unit)
            cell = by_line.get(origin.line, "")
            if expected and _disagrees(cell, expected):
                problem = msg(
                    "This cell says {stated}, but the row's other figures give {worked_out}. "
                    "Correct the figure that is wrong, or ignore this column if the others are "
                    "right.",
                    stated=excerpt(cell),
                    worked_out=Number(float(expected.figure), 4),
                )
                raise QuestionError(problem, Choice.COLUMN, at=at)


def _stated(layout: Layout, pattern: re.Pattern[str]) -> Iterator[_Stated]:
    for at, header in enumerate(layout.headers):
        found = pattern.fullmatch(" ".join(header[:LONGEST_TEXT].casefold().split()))
        if found and layout.headings[at] == UNKNOWN:
            cells = {line: row[at] for line, row in layout.records() if at < len(row)}
            yield _Stated(at, found[1], cells)


def _mass_flow(row: Stack, unit: str | None) -> _Expected | None:
    if row.concentration_mg_nm3 is None or row.flow_nm3_h is None or row.bound or not unit:
        return None
    figure = row.concentration_mg_nm3 * row.flow_nm3_h / 1_000 / _GRAMS[unit]
    highest = 1 + _STACK_TOLERANCE if row.reading == "solvent" else _MOST_SOLVENT_PER_CARBON
    return _Expected(figure, figure * (1 - _STACK_TOLERANCE), figure * highest)


def _used(row: Product, unit: str | None) -> _Expected | None:
    if row.purchased is None:
        return None
    figure = row.purchased + (row.opening_stock or 0)
    figure -= (row.closing_stock or 0) + (row.returned or 0)
    own_unit = (row.unit or "").lower()
    if unit and unit != own_unit:
        if unit not in _GRAMS or own_unit not in _GRAMS:
            return None
        figure = figure * _GRAMS[own_unit] / _GRAMS[unit]
    # The file may give all of it, or this balance's share.
    share = figure if row.share_pct is None else figure * row.share_pct / 100
    slack = abs(figure) * _PRODUCT_TOLERANCE
    return _Expected(figure, min(figure, share) - slack, max(figure, share) + slack)


def _disagrees(cell: str, expected: _Expected) -> bool:
    """Under either decimal mark, and by more than the cell's own rounding."""
    try:
        readings = possible_readings(cell).values()
    except InputError:
        return False
    for stated in readings:
        rounding = Decimal(5).scaleb(min(int(stated.as_tuple().exponent), 0) - 1)
        if expected.least - rounding <= stated <= expected.most + rounding:
            return False
    return True
