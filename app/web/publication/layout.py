"""What the pages of a frozen inventory share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fastapi import Response

from app.domain.errors import InputError
from app.domain.inventory.results import Inventory
from app.domain.inventory.shortfalls import open_years
from app.domain.inventory.working import Basis, BasisKind
from app.domain.messages import Message, msg
from app.records.publication.cautions import rules_cautions
from app.records.publication.publishing import published_ids
from app.records.tables.publication import FrozenInventory
from app.serving.routes import Addresses
from app.web.agency.layout import naming_sites
from app.web.visit import Visit


@dataclass(frozen=True, slots=True)
class FrozenLinks:
    """Each leads to what was frozen, and none to today's statistics or factors."""

    url: Addresses
    frozen_id: int
    reference: str

    def sector(self, key: str) -> str:
        return self.url("show_frozen_sector", frozen_id=self.frozen_id, key=key)

    def sites(self, key: str) -> str:
        return self.url("show_frozen_sites", frozen_id=self.frozen_id, key=key)

    def left_out(self) -> str:
        return self.url("show_frozen_left_out", frozen_id=self.frozen_id)

    @property
    def source(self) -> Message:
        return msg("frozen inventory {reference}", reference=self.reference)

    def download(self, table: str) -> str:
        return self.url("download_frozen", frozen_id=self.frozen_id, export=table)

    def basis(self, basis: Basis) -> str | None:
        inputs = self.url("show_frozen_inputs", frozen_id=self.frozen_id)
        match basis.kind:
            case BasisKind.SITES:
                return self.sites(basis.key)
            case BasisKind.STATISTIC | BasisKind.FACTOR:
                return f"{inputs}#{basis.kind}-{basis.key}"
            case BasisKind.PLAN:
                return f"{inputs}#plan"
            case BasisKind.ESIG:
                return None


def frozen_page(visit: Visit, template: str, frozen: FrozenInventory, /, **values: Any) -> Response:
    lacking = inventory.sectors if (inventory := values.get("inventory")) else ()
    # The totals are shown against the year before. An earlier version of this year needs no word.
    earlier = values.get("earlier")
    year_before = [earlier] if earlier and earlier.year != frozen.year else []
    return visit.page(
        template,
        frozen=frozen,
        is_published=frozen.id in published_ids(visit.db),
        rules_cautions=rules_cautions(visit.db, frozen, *year_before),
        display=naming_sites(
            visit.db, visit.wording, (x for each in lacking for x in each.missing)
        ),
        links=FrozenLinks(visit.url, frozen.id, frozen.reference),
        **values,
    )


def require_yes(chosen: Sequence[FrozenInventory] | Sequence[Inventory], *, accepted: bool) -> None:
    """A step of the pages alone: by command or API, what is open is told and recorded."""
    if not accepted and (points := open_years(chosen)):
        raise InputError(
            msg("{point} Tick the box to go on all the same.", point=points[0]), field="accept_open"
        )
