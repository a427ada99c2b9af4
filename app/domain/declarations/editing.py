"""Several people edit one draft with no lock: each field is merged, and none is overwritten."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from app.domain.messages import Message


@dataclass(frozen=True, slots=True)
class Unread:
    """What was typed but could not be understood. It is kept, and blocks signing."""

    text: str
    problem: Message = field(compare=False)


Entry = str | Unread
"""A field's value, in a form that depends on no language or unit. A blank has no entry."""
OTHER_UNIT = "other-unit"
"""The base of a figure or a unit whose counterpart has changed. It is the fingerprint of nothing,
so the field is in conflict until its writer chooses."""


@dataclass(frozen=True, slots=True)
class Writer:
    name: str
    page_id: str
    """Tells one open page from another, even for the same person."""
    sent_ms: int | None = None
    """By the page's own clock. It puts that page's autosaves in order."""

    def is_overtaken_by(self, other: "Writer") -> bool:
        if self.page_id != other.page_id or self.sent_ms is None or other.sent_ms is None:
            return False
        return self.sent_ms < other.sent_ms


@dataclass(frozen=True, slots=True)
class SharedEntries:
    values: dict[str, Entry] = field(default_factory=dict)
    writers: dict[str, Writer] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, kw_only=True)
class Edit:
    """What a page holds now, and what it was given. Only the fields in `mine` are concerned."""

    base: Mapping[str, str]
    """The `fingerprint` of each value that the page was given."""
    mine: Mapping[str, Entry | None]
    writer: Writer


@dataclass(frozen=True, slots=True, kw_only=True)
class Conflict:
    mine: Entry | None
    theirs: Entry | None
    their_name: str | None
    is_about_unit: bool = False


def fingerprint(entry: Entry | None) -> str:
    if entry is None:
        return ""
    text = f"?{entry.text}" if isinstance(entry, Unread) else f"={entry}"
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def merge(stored: SharedEntries, edit: Edit) -> tuple[SharedEntries, dict[str, Conflict]]:
    """Apply an edit, but for the fields that someone else changed to something else meanwhile."""
    values, writers, conflicts = dict(stored.values), dict(stored.writers), {}
    for name, mine in edit.mine.items():
        theirs, base, writer = values.get(name), edit.base.get(name, ""), writers.get(name)
        # A save that the page gave up waiting for may still arrive, after a later one.
        if writer and edit.writer.is_overtaken_by(writer):
            continue
        # A page's base lags behind its own autosaves, which are no reason for a conflict.
        own_value = writer is not None and writer.page_id == edit.writer.page_id
        if mine == theirs or (fingerprint(mine) == base and not own_value):
            continue
        if base == OTHER_UNIT or (fingerprint(theirs) != base and not own_value):
            conflicts[name] = Conflict(
                mine=mine,
                theirs=theirs,
                their_name=writer.name if writer else None,
                is_about_unit=base == OTHER_UNIT,
            )
            continue
        writers[name] = edit.writer
        if mine is None:
            del values[name]
        else:
            values[name] = mine
    return SharedEntries(values, writers), conflicts
