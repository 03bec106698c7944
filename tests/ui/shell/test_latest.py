import asyncio
import threading

from givens_explorer import InputError
from givens_explorer.ui.shell.page.latest import Latest
from givens_explorer.ui.shell.page.notices import Notices
from givens_explorer.ui.shell.workers import MEMORY, compute


async def until(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.005)


def test_outdated_work_keeps_its_memory_until_its_thread_ends_and_shows_nothing(run_async):
    begun, release, log = threading.Event(), threading.Event(), []

    def blocked():
        begun.set()
        release.wait(60)

    async def first():
        held = MEMORY.reserve(1000)
        try:
            await compute(blocked)
            log.append("first")
        finally:
            held.release()

    async def second():
        log.append("second")

    async def third():
        log.append(("third", MEMORY.used))

    async def visit():
        latest = Latest(Notices(), lambda: log.append("ended"))
        latest.start(first)
        await until(begun.is_set)
        used = MEMORY.used
        latest.start(second)
        latest.start(third)
        await asyncio.sleep(0.1)
        assert not log and MEMORY.used == used and latest.busy
        release.set()
        await until(lambda: not latest.busy)
        (name, then_used), ended = log
        assert (name, ended) == ("third", "ended") and then_used <= used - 1000

    run_async(visit())


def test_an_error_is_told_and_a_closed_place_starts_nothing(run_async):
    async def refused():
        raise InputError("Too large.")

    async def visit():
        latest = Latest(notices := Notices())
        latest.start(refused)
        await until(lambda: not latest.busy)
        assert notices.shown == {"Too large.": "error"}
        latest.close()
        latest.start(refused)
        assert not latest.busy

    run_async(visit())
