"""Freeze inventories, read them, explain their differences, and publish them."""

from dataclasses import replace
from datetime import datetime
from typing import Annotated

from fastapi import Query
from pydantic import Field, StrictBool

from app.api.access import Call, Publisher
from app.api.paging import Page, WantedPage
from app.api.routing import api_router
from app.api.shapes.base import Code, Line, Reply, Sent, SentYear, Text
from app.api.shapes.inventories import Inventory
from app.api.shapes.recalculations import Recalculation
from app.domain.inventory.account import FigureTally
from app.domain.messages import Message
from app.formats.inventory.document import inventory_document
from app.records.publication import freezing, publishing
from app.records.publication.cautions import rules_cautions
from app.records.publication.comparing import compare_inventories
from app.records.publication.frozen import frozen_inventories, get_frozen, result_of
from app.records.publication.verification import FrozenStanding, recompute_frozen
from app.records.tables import publication as tables

router = api_router("/frozen", tag="Frozen inventories")


class Frozen(Reply):
    """An inventory stored with all that it rests on. It never changes."""

    id: int
    reference: str
    year: int
    name: str
    note: str | None
    frozen_at: datetime
    frozen_by: str
    emissions_t: float
    complete: bool
    open_doubts: int | None
    """`null` where doubts were not looked for."""
    accepted_gaps: int
    rules_version: int
    """That of the rules which compiled it. Release 1.0.0's is 1."""
    hash: str
    published: bool
    """Whether the public register shows it now."""
    cautions: list[str]
    """Where today's rules correct it, or publishing it has just replaced later figures."""


class FrozenPage(Page[Frozen]):
    pass


class FrozenInventory(Frozen):
    inventory: Inventory


class Verification(Reply):
    intact: bool
    problem: str | None
    """Set when it has been altered."""
    standing: FrozenStanding
    message: str
    emissions_today_t: float | None
    """The total that today's rules give from what it stored."""


class SentFreeze(Sent):
    year: SentYear
    name: Line = Field(examples=["February submission"])
    """Unique within its year, so that a repeated call cannot freeze twice."""
    note: Text | None = None


class SentPublication(Sent):
    accept_difference: StrictBool = Field(default=False, examples=[False])
    """Needed for a year published before: the difference can reveal a site's correction."""
    inputs_only: StrictBool = Field(default=False, examples=[False])
    """Protect solvent inputs alone, and not the emissions of sites below the threshold."""
    accept_open: StrictBool = Field(default=False, examples=[False])
    """A yes to what is incomplete or in doubt. Without it, the log says that none was given."""


class WantedComparison(Sent):
    before: Code = Field(examples=["1"])
    """A frozen inventory's id, or a year as it stands, such as `live-2019`."""
    after: Code = Field(examples=["live-2019"])


@router.get("", summary="List the frozen inventories, the latest first")
def list_frozen(call: Publisher, wanted: WantedPage) -> FrozenPage:
    rows = wanted.fetch(call.db, frozen_inventories(call.actor))
    published = publishing.published_ids(call.db)
    return FrozenPage.of(wanted, rows, lambda row: _shape(call, row, published))


@router.post("", summary="Freeze a year", status_code=201)
def freeze_inventory(call: Publisher, sent: SentFreeze) -> Frozen:
    frozen = freezing.freeze_inventory(call.db, call.actor, **sent.model_dump())
    call.response.headers["Location"] = f"{router.prefix}/{frozen.id}"
    return _summary(call, frozen)


@router.get("/comparison", summary="Explain the difference between two inventories")
def compare(call: Publisher, wanted: Annotated[WantedComparison, Query()]) -> Recalculation:
    comparison = compare_inventories(call.db, call.actor, **wanted.model_dump())
    caveats = (*comparison.cautions, *comparison.explained.caveats)
    return Recalculation.of(replace(comparison.explained, caveats=caveats), call.wording)


@router.get("/{frozen_id:int}", summary="Read a frozen inventory")
def read_frozen(call: Publisher, frozen_id: int) -> FrozenInventory:
    frozen = get_frozen(call.db, call.actor, frozen_id)
    document = inventory_document(result_of(frozen), call.wording)
    return FrozenInventory(**dict(_summary(call, frozen)), inventory=Inventory(**document))


@router.get("/{frozen_id:int}/verification", summary="Recompute it from what it stored")
def verify_frozen(call: Publisher, frozen_id: int) -> Verification:
    checked = recompute_frozen(call.db, call.actor, frozen_id)
    intact, message = (
        checked.standing is not FrozenStanding.ALTERED,
        call.wording.text(checked.message),
    )
    return Verification(
        intact=intact,
        problem=None if intact else message,
        standing=checked.standing,
        message=message,
        emissions_today_t=checked.today.total.emissions_t if checked.today else None,
    )


@router.put("/{frozen_id:int}/publication", summary="Put it in the public register")
def publish_frozen(call: Publisher, frozen_id: int, sent: SentPublication) -> Frozen:
    """It takes the place of its year's publication. Confidential figures are held back."""
    older = publishing.caution_if_older(call.db, [get_frozen(call.db, call.actor, frozen_id)])
    frozen = publishing.publish_inventory(call.db, call.actor, frozen_id, **sent.model_dump())
    return _summary(call, frozen, older)


@router.delete("/{frozen_id:int}/publication", summary="Take it out of the public register")
def withdraw_frozen(call: Publisher, frozen_id: int) -> Frozen:
    return _summary(call, publishing.withdraw_inventory(call.db, call.actor, frozen_id))


def _summary(call: Call, frozen: tables.FrozenInventory, older: Message | None = None) -> Frozen:
    call.db.flush()
    return _shape(call, frozen, publishing.published_ids(call.db), older)


def _shape(
    call: Call,
    frozen: tables.FrozenInventory,
    published_ids: set[int],
    older: Message | None = None,
) -> Frozen:
    doubts, gaps, _ = frozen.tally or FigureTally(None)
    published = frozen.id in published_ids
    cautions = [call.wording.text(x) for x in (*rules_cautions(call.db, frozen), older) if x]
    return Frozen.read(
        frozen, published=published, open_doubts=doubts, accepted_gaps=gaps, cautions=cautions
    )
