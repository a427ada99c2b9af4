"""What the pages read and draw from a frozen result, kept for the next visit.

The stored text itself is the key, so nothing that is kept can differ from what is stored.
"""

from collections.abc import Callable
from functools import lru_cache

from app.domain.inventory.results import Inventory
from app.domain.messages import msg
from app.formats.inventory.overview import Overview
from app.language.wording import Wording
from app.records.tables.columns import kept_parser
from app.records.tables.publication import FrozenInventory

_KEPT = 8
_result: Callable[[str], Inventory] = kept_parser(Inventory, _KEPT)


def shown_result(frozen: FrozenInventory) -> Inventory:
    return _result(frozen.result_json)


def frozen_overview(
    wording: Wording, frozen: FrozenInventory, earlier: FrozenInventory | None = None
) -> Overview:
    if earlier is None:
        return _overview(wording, frozen.result_json, None, None)
    name = earlier.name if earlier.year == frozen.year else None
    return _overview(wording, frozen.result_json, earlier.result_json, name)


@lru_cache(_KEPT)
def _overview(wording: Wording, stored: str, earlier: str | None, name: str | None) -> Overview:
    before = None if earlier is None else _result(earlier)
    return Overview(_result(stored), wording, before, msg("“{name}”", name=name) if name else None)
