"""Bring rows from a file or the clipboard into a worksheet."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from app.domain.balance.worksheets.rows import Row, same_name
from app.domain.balance.worksheets.sheets import ColumnKind, Sheet
from app.domain.declarations.draft_sheets import DraftSheet, cell_name
from app.domain.errors import InputError
from app.domain.messages import Listing, msg

_MOST_NAMED = 10


class Arrival(StrEnum):
    ADD = "add"
    COMPLETE = "complete"
    """A row fills in the one of the same name, and is added if there is none."""
    REPLACE = "replace"


@dataclass(frozen=True, slots=True, kw_only=True)
class Arrived:
    sheet: DraftSheet
    added: list[str]
    completed: list[str]
    removed_count: int


def bring_rows(stored: DraftSheet, rows: Mapping[str, Row], arrival: Arrival) -> Arrived:
    """`rows` are under the ids that they get if they are added."""
    kept = stored.without(stored.rows) if arrival is Arrival.REPLACE else stored
    matches = _matches(stored, rows) if arrival is Arrival.COMPLETE else {}
    merged, filled = dict(kept.rows), set()
    for new_id, row in rows.items():
        row_id = matches.get(new_id, new_id)
        given = {
            k: value for k, value in stored.sheet.values(row).items() if value not in (None, "")
        }
        earlier = stored.sheet.values(merged[row_id]) if row_id in merged else {}
        merged[row_id] = stored.sheet.row(earlier | given)
        filled |= {cell_name(row_id, column) for column in given}
    return Arrived(
        sheet=replace(
            kept,
            rows=merged,
            unread={name: entry for name, entry in kept.unread.items() if name not in filled},
            writers={name: writer for name, writer in kept.writers.items() if name not in filled},
        ),
        added=[new_id for new_id in rows if new_id not in matches],
        completed=list(matches.values()),
        removed_count=len(stored.rows) - len(kept.rows),
    )


def _matches(stored: DraftSheet, rows: Mapping[str, Row]) -> dict[str, str]:
    named = {same_name(row.name): row_id for row_id, row in stored.rows.items() if row.name}
    matches = {k: named[name] for k, row in rows.items() if (name := same_name(row.name)) in named}
    counts = Counter(same_name(row.name) for row in (*stored.rows.values(), *rows.values()))
    if twice := [rows[k].name for k in matches if counts[same_name(rows[k].name)] > 2]:
        problem = msg(
            "Several rows are called {names}, so it is unclear which to fill in. "
            "Give each its own name, or add or replace the rows instead.",
            names=_listed(twice),
        )
        raise InputError(problem, field="arrival")
    pairs = ((stored.rows[row_id], rows[new_id]) for new_id, row_id in matches.items())
    if mixed := [new.name for old, new in pairs if _mixes_units(stored.sheet, old, new)]:
        problem = msg(
            "The unit of {names} is not the one on the sheet, where other quantities would stay. "
            "Use the same unit, or give every quantity of the row.",
            names=_listed(mixed),
        )
        raise InputError(problem, field="arrival")
    return matches


def _mixes_units(sheet: Sheet, old: Row, new: Row) -> bool:
    units = {getattr(row, "unit", None) for row in (old, new)} - {None}
    quantities = (c.name for c in sheet.columns if c.kind is ColumnKind.NUMBER and c.unit is None)
    return len(units) > 1 and any(getattr(old, x) and getattr(new, x) is None for x in quantities)


def _listed(names: list[str]) -> Listing:
    return Listing(tuple(dict.fromkeys(names))[:_MOST_NAMED])
