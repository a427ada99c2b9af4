"""The button that undoes a likely mistake, and the one question that gross waste needs first."""

from contextlib import suppress
from decimal import Decimal
from typing import Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel

from app.domain.balance.findings import Mistake
from app.domain.balance.flows import Flow
from app.domain.checks.mends import STATED_TOTAL, figures_of
from app.domain.messages import Listing, Mass, msg
from app.domain.quantities import MassUnit
from app.records.declarations.drafts.draft import Draft, open_draft, read_draft
from app.records.declarations.drafts.mending import NO_LONGER_OFFERED, apply_mend, find_offer
from app.records.errors import ConflictError
from app.web.access import Preparer
from app.web.forms import TypedNumber
from app.web.operator.journey import find_draft
from app.web.visit import Visit

router = APIRouter(prefix="/declarations/{declaration_id:int}/waste-content")


class WasteContentForm(BaseModel):
    content_pct: TypedNumber


@router.get("")
def show_waste_content(visit: Preparer, declaration_id: int, mend: str = "") -> Response:
    if draft := find_draft(visit, declaration_id):
        with suppress(ConflictError):
            part, offered = find_offer(draft, mend)
            if offered.mistake is Mistake.GROSS_WASTE:
                return visit.page(
                    "operator/waste_content.html",
                    declaration=draft.declaration,
                    part=part,
                    gross_g=part.assessed.balance.flows_g[Flow.O6],
                    mend=mend,
                )
    return visit.go_to("show_declaration", NO_LONGER_OFFERED)


@router.post("")
def save_waste_content(visit: Preparer, declaration_id: int, mend: str = "") -> Response:
    with visit.attempt():
        draft = read_draft(visit.db, open_draft(visit.db, visit.actor, declaration_id))
        return mended(visit, draft, mend, visit.read(WasteContentForm).content_pct)
    return show_waste_content(visit, declaration_id, mend)


def mend_if_asked(visit: Visit, draft: Draft) -> Response | None:
    """For a form that has saved its own fields, which a refusal must not undo."""
    offered = str(visit.form.get("mend", ""))
    if not offered or visit.is_live or visit.errors:
        return None
    try:
        return mended(visit, draft, offered)
    except ConflictError as error:
        visit.errors[None] = error.message
        return None


def mended(
    visit: Visit, draft: Draft, offered: str, content_pct: Decimal | None = None
) -> Response:
    part, mend = apply_mend(visit.db, visit.actor, draft, offered, content_pct=content_pct)
    before_g = figures_of(part.assessed.balance)
    unit: Literal["kg", "t"] = "kg" if part.row.unit is MassUnit.KG else "t"
    changes = tuple(
        msg(
            "{name} from {before} to {after}",
            name=msg("your total") if name == STATED_TOTAL else name,
            before=Mass(before_g[name], unit),
            after=Mass(grams, unit),
        )
        for name, grams in mend.figures_g.items()
    )
    return visit.go_to(
        "show_balance",
        msg("Changed {changes}. Check this against your records.", changes=Listing(changes)),
        declaration_id=draft.declaration.id,
        balance_id=part.row.id,
    )
