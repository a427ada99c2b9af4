"""Rows that count again what other rows hold: a total, or a consignment entered twice."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from app.domain.balance.findings import Level
from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import Product, Shipment
from app.domain.balance.worksheets.working import RowEntry, WorkedLine
from app.domain.messages import Message, msg

# Total is also a supplier, so the name alone shows nothing.
_SAYS_TOTAL = re.compile(r"total|totaux|\b(?:sum|somme|summe|gesamt|cumul)\b", re.IGNORECASE)
_ROUNDING_OF_A_TOTAL = Decimal("0.005")
# Drums and round figures repeat and add up by chance. Weighed quantities seldom do.
_DIGITS_OF_A_WEIGHING = 4


class _Counted(NamedTuple):
    entry: RowEntry[Product | Shipment]
    amount: Decimal
    solvent_g: Decimal


def check_totals(rows: Sequence[RowEntry[Product | Shipment]], lines: Sequence[WorkedLine]) -> None:
    """A total adds up the quantities or the solvent of the rows above it, or of all the others."""
    by_flow: dict[Flow | None, list[_Counted]] = defaultdict(list)
    for entry, line in zip(rows, lines, strict=True):
        amount = entry.row.purchased if isinstance(entry.row, Product) else entry.row.amount
        if line.grams and amount is not None:
            by_flow[line.flow].append(_Counted(entry, amount, Decimal(line.grams)))
    for counted in by_flow.values():
        if total := _first_total(counted):
            problem = msg(
                "This equals the sum of other rows, and is counted as well as they are. Remove "
                "it if it is their total."
            )
            _report(total.entry, problem, total.amount)


def check_consignments(shipments: Sequence[RowEntry[Shipment]]) -> None:
    """Like loads are common, so it takes a pair with the same date or number, and the weight."""
    alike: dict[Shipment, list[RowEntry[Shipment]]] = defaultdict(list)
    for entry in shipments:
        if entry.is_sound and not entry.row.trace and re.search(r"\d", entry.row.name):
            alike[entry.row].append(entry)
    for row, same in alike.items():
        if len(same) == 2 and row.amount and _is_weighed(row.amount):
            problem = msg(
                "This is the same as row {first}, and both are counted. Remove one if it is one "
                "consignment.",
                first=same[0].number,
            )
            _report(same[1], problem, row.amount)


def _first_total(counted: Sequence[_Counted]) -> _Counted | None:
    if len(counted) < 3:
        return None
    all_amount, all_g = sum(x.amount for x in counted), sum(x.solvent_g for x in counted)
    above_amount = above_g = Decimal(0)
    for above, each in enumerate(counted):
        sums = [(each.amount, above_amount), (each.solvent_g, above_g)] if above > 1 else []
        if _SAYS_TOTAL.search(each.entry.row.name):
            sums += [
                (each.amount, all_amount - each.amount),
                (each.solvent_g, all_g - each.solvent_g),
            ]
            is_total = any(x and abs(x - parts) <= x * _ROUNDING_OF_A_TOTAL for x, parts in sums)
        else:
            is_total = _is_weighed(each.amount) and any(x == parts for x, parts in sums)
        if is_total and not each.entry.row.trace:
            return each
        above_amount, above_g = above_amount + each.amount, above_g + each.solvent_g
    return None


def _is_weighed(amount: Decimal) -> bool:
    return len(amount.normalize().as_tuple().digits) >= _DIGITS_OF_A_WEIGHING


def _report(entry: RowEntry[Product | Shipment], problem: Message, amount: Decimal) -> None:
    basis = (entry.row.name, f"{amount.normalize()}")
    entry.report("name", problem, code="row-counted-twice", level=Level.WARNING, basis=basis)
