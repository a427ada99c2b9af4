"""Bring rows from a file or the clipboard into a worksheet."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from app.domain.balance.worksheets.content import content_change
from app.domain.balance.worksheets.rows import Row, Stack, same_name
from app.domain.balance.worksheets.runs import split_run, with_run_apart
from app.domain.balance.worksheets.sheets import ColumnKind, SheetDefinition, Value
from app.domain.declarations.draft_sheets import DraftSheet, cell_name, row_of
from app.domain.declarations.editing import Entry
from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg

_MOST_NAMED = 10
_CONTENTS = ("solvent_pct", "solvent_g_l")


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
    replaced_contents: list[Message]


def bring_rows(stored: DraftSheet, rows: Mapping[str, Row], arrival: Arrival) -> Arrived:
    """`rows` are under the ids that they get if they are added."""
    rows = {k: with_run_apart(row) if isinstance(row, Stack) else row for k, row in rows.items()}
    kept = stored.without(stored.rows) if arrival is Arrival.REPLACE else stored
    matches = _matches(stored, rows) if arrival is Arrival.COMPLETE else {}
    merged, filled, replaced = dict(kept.rows), set(), []
    for new_id, row in rows.items():
        row_id = matches.get(new_id, new_id)
        given: dict[str, Value] = {
            k: value for k, value in stored.sheet.values(row).items() if value not in (None, "")
        }
        if not given.keys().isdisjoint(_CONTENTS):
            # A new data sheet replaces the old one's content, in whichever unit that was.
            given = dict.fromkeys(_CONTENTS) | given
        if isinstance(row, Stack) and row.concentration_mg_nm3 is not None:
            given["bound"] = row.bound
        earlier = merged.get(row_id)
        merged[row_id] = stored.sheet.changed(earlier, given) if earlier else row
        filled |= {cell_name(row_id, column) for column in given}
        if earlier and (change := content_change(earlier, merged[row_id])):
            replaced.append(change)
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
        replaced_contents=replaced,
    )


def with_typed_runs_apart(
    stored: DraftSheet, typed: Mapping[str, Entry | None]
) -> dict[str, Entry | None]:
    """Only in the names that were just typed: a stored row keeps its figure."""
    cells = dict(typed)
    for row_id in set(map(row_of, typed)):
        name_cell, run_cell = cell_name(row_id, "name"), cell_name(row_id, "run")
        text, row = typed.get(name_cell), stored.rows.get(row_id)
        if isinstance(text, str) and (row is None or row.name != text):
            cells[name_cell], run = split_run(text)
            cells |= {run_cell: run} if run else {}
    return cells


def _identity(row: Row) -> tuple[str, str]:
    return same_name(row.name), same_name(row.run) if isinstance(row, Stack) else ""


def _matches(stored: DraftSheet, rows: Mapping[str, Row]) -> dict[str, str]:
    unmeasured = {
        same_name(row.name): row_id
        for row_id, row in stored.rows.items()
        if isinstance(row, Stack) and row.name and row.concentration_mg_nm3 is None
    }
    waiting = set(unmeasured.values())
    others = {row_id: row for row_id, row in stored.rows.items() if row_id not in waiting}
    named = {_identity(row): row_id for row_id, row in others.items() if row.name}
    matches = {k: named[key] for k, row in rows.items() if (key := _identity(row)) in named}
    counts = Counter(map(_identity, (*others.values(), *rows.values())))
    if twice := [rows[k].name for k in matches if counts[_identity(rows[k])] > 2]:
        problem = msg(
            "Several rows are called {names}, so it is unclear which to fill in. "
            "Give each its own name, or add or replace the rows instead.",
            names=_listed(twice),
        )
        raise InputError(problem, field="arrival")
    # A stack's first run fills in last year's row, and its other runs are added.
    for new_id, row in rows.items():
        if new_id not in matches and same_name(row.name) in unmeasured:
            matches[new_id] = unmeasured.pop(same_name(row.name))
    pairs = ((stored.rows[row_id], rows[new_id]) for new_id, row_id in matches.items())
    if mixed := [new.name for old, new in pairs if _mixes_units(stored.sheet, old, new)]:
        problem = msg(
            "The unit of {names} is not the one on the sheet, where other quantities would stay. "
            "Use the same unit, or give every quantity of the row.",
            names=_listed(mixed),
        )
        raise InputError(problem, field="arrival")
    return matches


def _mixes_units(sheet: SheetDefinition, old: Row, new: Row) -> bool:
    units = {getattr(row, "unit", None) for row in (old, new)} - {None}
    quantities = (c.name for c in sheet.columns if c.kind is ColumnKind.NUMBER and c.unit is None)
    return len(units) > 1 and any(getattr(old, x) and getattr(new, x) is None for x in quantities)


def _listed(names: list[str]) -> Listing:
    return Listing(tuple(dict.fromkeys(names))[:_MOST_NAMED])
