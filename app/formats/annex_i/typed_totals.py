"""Some countries type their totals. One that was right before the filling must be right after."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from app.domain.messages import Message, Number, msg
from app.formats.annex_i.layout import TemplateLayout, label_key
from app.formats.annex_i.sheet import CellPlace, Value

_TOTAL = re.compile(r"(national|compliance)total.*")
_ADJUSTMENT = re.compile(r"adjustments.*")
_FUEL_SOLD = re.compile(r"1a3b[iv]+")
_FUEL_USED = re.compile(r"1a3b[iv]+fu")
_FARMING = re.compile(r"3[bd].*")
# Rows that were rounded one by one add up to a little more or less than their total.
_ROUNDED_ROWS = 1e-5
_ROUNDED_TOTAL = 1e-3
_SHOWN_DECIMALS = 9


@dataclass(frozen=True, slots=True)
class TypedTotal:
    place: CellPlace
    label: str
    outcome: float | Message
    """Its new value, or why it is left."""


def follow_totals(layout: TemplateLayout, column: int) -> Iterator[TypedTotal]:
    """The totals of a filled column that no formula has brought up to date."""
    sheet = layout.sheet
    keys = {code.row: label_key(sheet.value(code)) for code in layout.codes}
    totals = [code for code in layout.codes if _TOTAL.fullmatch(keys[code.row])]
    if not totals:
        return
    rows = [CellPlace(row, column) for row in range(layout.code_label.row + 1, totals[0].row)]
    before, after = _sum(rows, sheet.original), _sum(rows, sheet.value)
    if before == after:
        return
    is_known = all(sheet.value(place) is not None for place in rows if sheet.has_formula(place))
    for code in totals:
        place, label = CellPlace(code.row, column), " ".join(str(sheet.value(code)).split())
        old = sheet.original(place)
        if place in sheet.edits or old is None:
            continue
        extras = [0.0] if code == totals[0] else _compliance_extras(layout, keys, column)
        matching = [extra for extra in extras if _was(old, before + extra)]
        if is_known and matching and not sheet.has_formula(place):
            yield TypedTotal(place, label, after + matching[0])
        else:
            left = msg(
                "The total in cell {cell} is left as it was, as it could not be shown to be the "
                "sum of its rows. They added up to {before}, and now add up to {after}. "
                "Correct the total before you send the workbook.",
                cell=str(place),
                before=Number(before, _SHOWN_DECIMALS),
                after=Number(after, _SHOWN_DECIMALS),
            )
            yield TypedTotal(place, label, left)


def _compliance_extras(layout: TemplateLayout, keys: dict[int, str], column: int) -> list[float]:
    """What the template's formulas may add to the national total, by country and year."""

    def amounts(code: re.Pattern[str]) -> list[float]:
        rows = [row for row, key in keys.items() if code.fullmatch(key)]
        return [_sum([CellPlace(row, column)], layout.sheet.original) for row in rows]

    fuel = math.fsum(amounts(_FUEL_USED)) - math.fsum(amounts(_FUEL_SOLD))
    farming = -math.fsum(amounts(_FARMING))
    return list(map(math.fsum, product([0.0, *amounts(_ADJUSTMENT)], (0.0, fuel), (0.0, farming))))


def _sum(places: list[CellPlace], read: Callable[[CellPlace], Value]) -> float:
    return math.fsum(value for value in map(read, places) if isinstance(value, float))


def _was(typed: Value, total: float) -> bool:
    if not isinstance(typed, float):
        # A column of notation keys has a key for its total.
        return total == 0 and str(typed).strip().upper() in ("NE", "NA", "NO", "NR", "IE")
    decimals = -int(Decimal(repr(typed)).normalize().as_tuple().exponent)
    is_rounded = round(total, max(decimals, 0)) == typed
    return math.isclose(typed, total, rel_tol=_ROUNDED_TOTAL if is_rounded else _ROUNDED_ROWS)
