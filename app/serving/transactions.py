"""One transaction for each request. It commits before the reply leaves, and only here."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated

import anyio
from fastapi import Depends, Request
from starlette.concurrency import run_in_threadpool

from app.records.database import Database, Transaction
from app.records.engines import POOL_SIZE

SAFE_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})

# Python runs one thread at a time, and even two at once spend their time changing places.
_TURNS = 1
_LONGEST_TURN_S = 0.05


class Turns:
    """Lets a few requests run at once. A slow one goes on without its turn, and holds nobody up."""

    def __init__(self, count: int, *, longest_s: float) -> None:
        self._free, self._longest_s = asyncio.Semaphore(count), longest_s

    @asynccontextmanager
    async def take(self) -> AsyncIterator[None]:
        await self._free.acquire()
        is_held = True

        def give_back() -> None:
            nonlocal is_held
            if is_held:
                is_held = False
                self._free.release()

        timer = asyncio.get_running_loop().call_later(self._longest_s, give_back)
        try:
            yield
        finally:
            timer.cancel()
            give_back()


class Transactions:
    """Requests wait here, and not in threads: those that hold a connection need the threads."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._connections = anyio.Semaphore(POOL_SIZE)
        self._writers = anyio.Semaphore(1 if database.is_sqlite else POOL_SIZE)
        self._turns = Turns(_TURNS, longest_s=_LONGEST_TURN_S)

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[Transaction]:
        async with self._open(writes=False) as db:
            yield db

    @asynccontextmanager
    async def writing(self) -> AsyncIterator[Transaction]:
        async with self._writers, self._open(writes=True) as db:
            yield db
            await run_in_threadpool(db.commit)

    @asynccontextmanager
    async def _open(self, *, writes: bool) -> AsyncIterator[Transaction]:
        async with self._connections, self._turns.take():
            db = self._database.transaction(writes=writes)
            try:
                yield db
            finally:
                if db.in_transaction():
                    with anyio.CancelScope(shield=True):
                        await run_in_threadpool(db.close)


async def _transaction(request: Request) -> AsyncIterator[Transaction]:
    """Opening a page changes nothing: a GET is never committed."""
    transactions: Transactions = request.app.state.transactions
    opened = transactions.reading() if request.method in SAFE_METHODS else transactions.writing()
    async with opened as db:
        yield db


# With the default scope, a commit that fails would come after the reply had said 200.
RequestTransaction = Annotated[Transaction, Depends(_transaction, scope="function")]
