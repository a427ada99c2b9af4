import asyncio

from app.serving.transactions import Turns


def most_at_once(turns, *, requests, work):
    running, counts = set(), []

    async def request(number):
        async with turns.take():
            running.add(number)
            counts.append(len(running))
            await work()
            running.remove(number)

    async def serve():
        await asyncio.wait_for(asyncio.gather(*map(request, range(requests))), 30)

    asyncio.run(serve())
    return max(counts)


def test_quick_requests_take_turns():
    assert most_at_once(Turns(2, longest_s=3600), requests=9, work=lambda: asyncio.sleep(0)) == 2


def test_slow_requests_hold_nobody_up():
    # None of them can end until all five have begun.
    work = asyncio.Barrier(5).wait

    assert most_at_once(Turns(2, longest_s=0.001), requests=5, work=work) == 5
