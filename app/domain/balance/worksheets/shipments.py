"""O6, O7 and O8, from what left the process."""

from collections.abc import Sequence

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.content import (
    check_content,
    check_fractions,
    check_up_to_date,
    solvent_line,
)
from app.domain.balance.worksheets.counted_twice import check_consignments, check_totals
from app.domain.balance.worksheets.rows import Shipment
from app.domain.balance.worksheets.working import RowEntry, WorkedLine, figure


def shipment_lines(shipments: Sequence[RowEntry[Shipment]]) -> list[WorkedLine]:
    check_fractions(shipments)
    check_up_to_date(shipments)
    lines = [_line(entry) for entry in shipments]
    check_totals(shipments, lines)
    check_consignments(shipments)
    return lines


def estimated_flows(shipments: Sequence[RowEntry[Shipment]]) -> set[Flow]:
    """A flow is an estimate as soon as one of its contents is."""
    return {Flow(x.row.flow) for x in shipments if x.row.flow and x.row.basis == "estimate"}


def _line(entry: RowEntry[Shipment]) -> WorkedLine:
    row = entry.row
    flow = Flow(row.flow) if row.flow else None
    check_content(entry)
    if row.amount is None or not entry.is_sound:
        return entry.unknown(flow)
    return solvent_line(entry, flow, row.amount, figure(row.amount))
