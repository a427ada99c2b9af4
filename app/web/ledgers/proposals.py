"""Propose the solvents in the gas, or the hazardous ones, from the products that were used."""

from typing import Literal

from fastapi import APIRouter, Response

from app.domain.balance.flows import Flow
from app.domain.balance.worksheets.rows import MixPart, Row
from app.domain.balance.worksheets.sheets import sheets
from app.domain.declarations.incoming_rows import Arrival
from app.domain.ledgers.materials import Stream
from app.domain.ledgers.proposals import MixProposal, propose
from app.domain.messages import plural
from app.records.declarations.drafts.draft import Draft, open_draft, read_draft
from app.records.declarations.drafts.worksheets import (
    read_sheet,
    require_unchanged,
    store_sheet,
    with_incoming_rows,
)
from app.records.ledgers.site_list import read_list
from app.web.access import Preparer
from app.web.operator.journey import draft_to_show
from app.web.operator.worksheet import SHEET_PATH
from app.web.operator.worksheet_view import ShownRow
from app.web.visit import Visit

router = APIRouter(prefix=f"{SHEET_PATH}/proposal")

_Proposed = Literal["mix", "substances"]


@router.get("")
def show_proposal(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: _Proposed
) -> Response:
    draft = draft_to_show(visit, declaration_id)
    part, proposal = draft.part(balance_id), _proposal(visit, draft, balance_id)
    rows: tuple[Row, ...] = getattr(proposal, sheet_name)
    return visit.page(
        "ledgers/proposal.html",
        declaration=draft.declaration,
        part=part,
        stored=read_sheet(visit.db, part.row, sheets()[sheet_name]),
        proposal=proposal,
        rows=[ShownRow(id=f"p{n}", number=n, row=row) for n, row in enumerate(rows, 1)],
    )


@router.post("")
def accept_proposal(
    visit: Preparer, declaration_id: int, balance_id: int, sheet_name: _Proposed
) -> Response:
    with visit.attempt():
        draft = read_draft(visit.db, open_draft(visit.db, visit.actor, declaration_id))
        row = draft.part(balance_id).row
        stored = read_sheet(visit.db, row, sheets()[sheet_name])
        require_unchanged(stored, str(visit.typed("seen", "")))
        rows = getattr(_proposal(visit, draft, balance_id), sheet_name)
        # A mix is replaced whole, but one that belongs to a single stack stays.
        general = [k for k, x in stored.rows.items() if isinstance(x, MixPart) and not x.source]
        arrival = Arrival.ADD if sheet_name == "mix" else Arrival.COMPLETE
        arrived = with_incoming_rows(stored.without(general if rows else ()), rows, arrival)
        store_sheet(visit.db, visit.actor, draft.declaration, row, arrived.sheet)
        done = plural("{count} row is saved.", "{count} rows are saved.", len(rows))
        return visit.go_to("show_worksheet", done)
    return show_proposal(visit, declaration_id, balance_id, sheet_name)


def _proposal(visit: Visit, draft: Draft, balance_id: int) -> MixProposal:
    part = draft.part(balance_id)
    worked = part.worked.flows.get(Flow.I1)
    lines = worked.lines if worked and worked.grams is not None else ()
    listed = read_list(visit.db, draft.declaration, Stream.PRODUCTS)
    return propose(part.row.worksheets.products, lines, listed.catalogue)
