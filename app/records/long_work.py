"""What long work needs: transactions of its own, a way to tell progress, and a spool."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import IO, Generic, Protocol, TypeVar

from app.domain.messages import Message
from app.records.database import Transaction

Item = TypeVar("Item")
Item_co = TypeVar("Item_co", covariant=True)

# Between two writes: another process asks SQLite for the lock at intervals, and must find it free.
GAP_S = 0.01

Tell = Callable[[Message, int, int], None]
"""Takes the stage, how many of its steps are done, and how many it has."""


class Store(Protocol):
    """A `Database`, or a server's queue for one."""

    def snapshot(self) -> AbstractContextManager[Transaction]: ...

    def writing(self) -> AbstractContextManager[Transaction]: ...


class Counted(Protocol[Item_co]):
    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Item_co]: ...


def tell_nobody(_stage: Message, _done: int, _total: int) -> None:
    pass


def told(tell: Tell, stage: Message, items: Counted[Item]) -> Iterator[Item]:
    for done, item in enumerate(items):
        tell(stage, done, len(items))
        yield item
    tell(stage, len(items), len(items))


class Spool(Generic[Item]):
    """Values that wait in a `TemporaryFile`, so that only one is in memory at a time."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._count = file, 0

    def add(self, item: Item) -> None:
        pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Item]:
        self._file.seek(0)
        # The file has no name, so it holds only what `add` wrote.
        return (pickle.load(self._file) for _ in range(self._count))
