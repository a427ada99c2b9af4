"""The kinds of change, and how the items of two lists are paired."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

from app.domain.balance.description import Detail, FigureLine
from app.domain.messages import Message, Param, msg

Item = TypeVar("Item")


class Kind(StrEnum):
    ADDED = "added"
    REMOVED = "removed"
    MOVED = "moved"
    CHANGED = "changed"
    SAME = "same"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Kind.ADDED: msg("Added"),
    Kind.REMOVED: msg("Removed"),
    Kind.MOVED: msg("Moved"),
    Kind.CHANGED: msg("Changed"),
    Kind.SAME: msg("No change"),
}


@dataclass(frozen=True, slots=True)
class FigureChange:
    before: FigureLine
    after: FigureLine

    @property
    def is_changed(self) -> bool:
        return self.before.amount != self.after.amount

    @property
    def change(self) -> Fraction | None:
        """Unknown when either side is blank, as blank is not zero."""
        if self.before.amount is None or self.after.amount is None:
            return None
        return self.after.amount - self.before.amount

    @property
    def change_pct(self) -> Fraction | None:
        if self.change is None or not self.before.amount or self.after.unit != "kg":
            return None
        return 100 * self.change / abs(self.before.amount)


@dataclass(frozen=True, slots=True)
class DetailChange:
    label: Message
    before: Param | None
    after: Param | None


def changed_details(before: Iterable[Detail], after: Iterable[Detail]) -> tuple[DetailChange, ...]:
    """Both sides have the same labels, in the same order."""
    return tuple(
        DetailChange(new.label, old.value, new.value)
        for old, new in zip(before, after, strict=True)
        if old.value != new.value
    )


def pair_up(
    before: Sequence[Item], after: Sequence[Item], *keys: Callable[[Item], Hashable | None]
) -> list[tuple[Item | None, Item | None]]:
    """Pair by the first key, then what is left by the next. A key of `None` matches nothing.

    The pairs are in the order of `after`, followed by what has gone.
    """
    partners: dict[int, Item] = {}
    left = dict(enumerate(before))
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index, item in left.items():
            waiting[key(item)].append(index)
        waiting.pop(None, None)
        for index, item in enumerate(after):
            if index not in partners and (found := waiting.get(key(item))):
                partners[index] = left.pop(found.popleft())
    kept = [(partners.get(index), item) for index, item in enumerate(after)]
    return [*kept, *((item, None) for item in left.values())]
