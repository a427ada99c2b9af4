"""The hidden fields by which a form says what it was given, so that edits merge safely."""

import re
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode

from app.domain.declarations.editing import OTHER_UNIT, Conflict, Edit, Entry, Writer, fingerprint
from app.domain.messages import Message, Param, msg
from app.web.visit import Visit

_TAKE_THEIRS = "theirs"
_KEEP_MINE = "mine:"
_MILLISECONDS = re.compile(r"[0-9]{1,15}")


@dataclass(frozen=True, slots=True, kw_only=True)
class SharedForm:
    """What a form shows. A field in conflict shows this person's value, which is not saved yet."""

    stored: Mapping[str, Entry]
    typed: Mapping[str, Entry | None] = field(default_factory=dict)
    conflicts: Mapping[str, Conflict] = field(default_factory=dict)
    old_base: Mapping[str, str] = field(default_factory=dict)
    label_of: Callable[[str], Param] = str
    """Names a field in conflict for the save bar, which may be far from it."""
    page_id: str = field(default_factory=lambda: secrets.token_hex(8))

    def shown(self, name: str) -> Entry | None:
        return self.conflicts[name].mine if name in self.conflicts else self.stored.get(name)

    @property
    def base(self) -> str:
        # A conflict keeps its old base, and so stays one until the person chooses.
        given = {name: fingerprint(entry) for name, entry in self.stored.items()}
        for name, conflict in self.conflicts.items():
            given[name] = OTHER_UNIT if conflict.is_about_unit else self.old_base.get(name, "")
        return urlencode(given)

    @property
    def changed_by_others(self) -> list[str]:
        return [name for name, entry in self.typed.items() if entry != self.shown(name)]

    def choices(self, name: str) -> tuple[str, str]:
        """The values of the two buttons that settle a conflict: keep mine, and take theirs."""
        return _KEEP_MINE + fingerprint(self.conflicts[name].theirs), _TAKE_THEIRS


def changed_meanwhile(label: Param) -> Message:
    """It names the field, since the summary of errors stands far from it."""
    return msg("{field}: someone else changed this too. Choose which value to keep.", field=label)


def read_edit(
    visit: Visit, typed: Mapping[str, Entry | None], *, group_of: Callable[[str], str] = str
) -> Edit:
    """One choice may settle a group of fields, such as a worksheet's row."""
    base, mine = dict(parse_qsl(str(visit.typed("base", "")))), dict(typed)
    for name in typed:
        choice = str(visit.typed(f"settle-{name}") or visit.typed(f"settle-{group_of(name)}", ""))
        if choice == _TAKE_THEIRS:
            del mine[name]
        elif choice.startswith(_KEEP_MINE):
            base[name] = choice.removeprefix(_KEEP_MINE)
    page_id = "".join(filter(str.isalnum, str(visit.typed("page_id", ""))))[:16]
    sent = _MILLISECONDS.fullmatch(str(visit.typed("sent_ms", "")))
    writer = Writer(visit.actor.name, page_id or secrets.token_hex(8), sent and int(sent[0]))
    return Edit(base=base, mine=mine, writer=writer)


def after_edit(
    stored: Mapping[str, Entry],
    typed: Mapping[str, Entry | None],
    edit: Edit,
    conflicts: Mapping[str, Conflict],
    label_of: Callable[[str], Param],
) -> SharedForm:
    return SharedForm(
        stored=stored,
        typed=typed,
        conflicts=conflicts,
        old_base=edit.base,
        label_of=label_of,
        page_id=edit.writer.page_id,
    )
