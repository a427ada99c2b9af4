"""Keep a busy worker from running more requests at once than it gains by."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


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
