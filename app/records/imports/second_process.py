"""Share work with a forked copy of this process, which starts with all the data and sends results.

Only for a command: a server has other threads, whose locks the copy would find taken for ever.
"""

import heapq
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from app.domain.errors import RefusalError
from app.domain.messages import msg
from app.records.imports.batches import in_batches

Item = TypeVar("Item")


def has_second_core() -> bool:
    """Windows cannot fork, and on macOS it is not safe."""
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


@contextmanager
def side_by_side(
    here: Iterable[Item], there: Iterable[Item], *, order: Callable[[Item], Any], at_once: int
) -> Iterator[Iterator[Item]]:
    """The items of both, in the `order` that each has. `there` must not touch the database.

    They come `at_once` from the second process. If none can be started, this one does it all.
    """
    forking = multiprocessing.get_context("fork")
    receiver, sender = forking.Pipe(duplex=False)
    second = forking.Process(target=_send, args=(in_batches(there, at_once), sender, receiver))
    with receiver:
        with sender, suppress(OSError):
            second.start()
            there = _received(receiver)
        try:
            yield heapq.merge(here, there, key=order)
        finally:
            if second.pid is not None:
                second.kill()
                second.join()


def _send(batches: Iterable[list[Item]], sender: Connection, receiver: Connection) -> None:
    # The first process answers Ctrl+C. If it is killed, the pipe breaks and this one ends too.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    receiver.close()
    with suppress(BrokenPipeError):
        for batch in batches:
            sender.send(batch)
        sender.send(None)


def _received(receiver: Connection) -> Iterator[Any]:
    try:
        while (batch := receiver.recv()) is not None:
            yield from batch
    except (EOFError, OSError):
        problem = msg(
            "The second process of the import stopped, so nothing was imported. "
            "Check that the machine has enough memory, and import the files again."
        )
        raise RefusalError(problem) from None
