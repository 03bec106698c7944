import threading

import pytest

from givens_explorer import InputError
from givens_explorer.ui.shell.workers import THREADS, Memory, SlicedWork


def test_endless_jobs_share_a_bounded_number_of_threads_with_a_newcomer():
    threads, served = set(), threading.Event()

    def endless():
        threads.add(threading.get_ident())
        return not served.wait(0.001)

    jobs = [SlicedWork(endless) for _ in range(3 * THREADS)] + [SlicedWork(served.set)]
    for job in jobs:
        job.wake()
    assert served.wait(60)
    assert 0 < len(threads) <= THREADS + 1


def test_memory_past_the_bound_is_refused_until_some_is_released():
    memory = Memory(1e9)
    first = memory.reserve(600_000_000)
    with pytest.raises(InputError, match=r"needs about 400 MB.*300 MB to spare.*try again"):
        memory.reserve(400_000_000)
    with pytest.raises(InputError, match=r"fewer methods\.$"):
        first.resize(2 * 10**9)
    assert memory.used == 600_000_000
    first.release()
    assert memory.reserve(400_000_000).size == 400_000_000


def test_large_problems_leave_room_for_small_ones():
    memory = Memory(1e9)
    held = [memory.reserve(900_000_000), memory.reserve(5_000_000)]
    assert memory.used == 905_000_000
    held.clear()
    assert memory.used == 0
