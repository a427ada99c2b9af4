"""Put a tally's rows on the worksheets of the site's activities, each with its share."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.balance.balance import BalanceKey
from app.domain.balance.worksheets.rows import Product, Row, Shipment
from app.domain.declarations.draft_sheets import DraftSheet
from app.domain.ledgers.catalogue import ProductList
from app.domain.ledgers.materials import Material
from app.domain.ledgers.tally import Tallied

_WHOLE = Decimal(100)


@dataclass(frozen=True, slots=True, kw_only=True)
class Placed:
    sheet: DraftSheet
    overwritten: list[Row]
    """Typed rows that the records replace."""
    others: list[Row]
    """Typed rows that the records do not have. They stay, and count as well."""


def activity_key(key: BalanceKey) -> str:
    return json.dumps(key)


def usual_shares(material: Material, activities: Sequence[str]) -> dict[str, Decimal]:
    """The split that was last given. Empty where there are several activities and none was."""
    known = {key: pct for key, pct in material.shares_pct.items() if key in activities}
    return known or ({activities[0]: _WHOLE} if len(activities) == 1 else {})


def place_rows(
    stored: DraftSheet,
    rows: Sequence[Tallied],
    shares_pct: Mapping[int, Decimal],
    *,
    catalogue: ProductList,
    new_ids: Iterator[str],
) -> Placed:
    """`shares_pct` are this activity's, by material. A row that stays the same keeps its id."""
    tallied = {each.material_id for each in rows}
    unfilled = set(stored.unfilled())
    ids_by_row = {row: row_id for row_id, row in stored.rows.items() if _is_traced(row)}
    placed: dict[str, Row] = {}
    for each in rows:
        if share_pct := shares_pct.get(each.material_id):
            new = replace(each.row, share_pct=None if share_pct == _WHOLE else share_pct)
            placed[ids_by_row.pop(new, "") or next(new_ids)] = new
    overwritten, others = [], {}
    for row_id, row in stored.rows.items():
        if _is_traced(row) or stored.sheet.is_blank(row):
            continue
        if catalogue.find("", row.name) in tallied:
            overwritten += [] if row_id in unfilled else [row]
        elif row_id not in unfilled or getattr(row, "opening_stock", None):
            others[row_id] = row
    kept = stored.without(stored.rows.keys() - placed.keys() - others.keys())
    return Placed(
        sheet=replace(kept, rows=placed | others),
        overwritten=overwritten,
        others=list(others.values()),
    )


def traced_figures(sheet: DraftSheet) -> list[object]:
    return [sheet.sheet.values(row) for row in sheet.rows.values() if _is_traced(row)]


def marked(sheet: DraftSheet, *, is_outdated: bool) -> DraftSheet:
    rows = {
        row_id: replace(row, trace=replace(row.trace, is_outdated=is_outdated))
        for row_id, row in sheet.rows.items()
        if isinstance(row, Product | Shipment) and row.trace
    }
    return replace(sheet, rows=sheet.rows | rows)


def _is_traced(row: Row) -> bool:
    return isinstance(row, Product | Shipment) and row.trace is not None
