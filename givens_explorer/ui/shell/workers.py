"""The threads and the memory that all visitors share, both bounded.

There is a pool for each length of work, so that short work never queues behind long work.
"""

import asyncio
import logging
import os
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from time import perf_counter, thread_time
from typing import Any, TypeVar

from ...core.checks import positive_number
from ...core.errors import InputError
from .users_code import users_fault

MAX_DIMENSION = 4096
QUICK_DIMENSION = 256  # up to here, even work that is cubic in d is short
MAX_UPLOAD = 200 * 10**6
THREADS = min(max(os.cpu_count() or 2, 2), 8)

_TIME_SLICE = 0.05  # seconds for which one visitor keeps a thread while others wait
_LOOK = 0.01  # seconds between two looks at whether cancelled work has ended
_BRIEF = 150e-6  # seconds a piece: under this, threads only pass the GIL back and forth
_SMALL = 32 * 10**6  # bytes: requests under this may use the tenth that larger ones must leave

_Value = TypeVar("_Value")
_long = ThreadPoolExecutor(2, "givens-long")
_short = ThreadPoolExecutor(2, "givens-short")
_slices = ThreadPoolExecutor(THREADS, "givens-slices")
_brief_slices = ThreadPoolExecutor(1, "givens-brief")


async def compute(function: Callable[..., _Value], *arguments: Any, long: bool = True) -> _Value:
    """Call a function off the event loop. `long=False` is for work of a few milliseconds.

    If the caller is cancelled, this still waits for a call that has begun.
    """
    future = submit(function, *arguments, long=long)
    try:
        return await asyncio.wrap_future(future)
    finally:
        await withdraw(future)


async def withdraw(future: Future[Any]) -> None:
    """Cancel a call that has not begun, or else wait for its end."""
    while not (future.cancel() or future.done()):
        await asyncio.sleep(_LOOK)


def submit(function: Callable[..., _Value], *arguments: Any, long: bool = True) -> Future[_Value]:
    return (_long if long else _short).submit(function, *arguments)


class SlicedWork:
    """Work in small pieces, which shares the threads with all other such work by time slices.

    `piece()` does a little and says whether there is more to do for now. After `wake()` it is
    called until it says no, never by two threads at once. What it raises is kept in `error`.
    """

    def __init__(self, piece: Callable[[], object]) -> None:
        self.error: Exception | None = None
        self.after_slice: Callable[[], object] = lambda: None  # called on the worker's thread
        self._piece: Callable[[], object] | None = piece
        self._lock = threading.Lock()
        self._queued = self._woken = False
        self._pool = _slices

    def wake(self) -> None:
        with self._lock:
            self._woken = True
            if self._piece and not self._queued:
                self._queue()

    @property
    def busy(self) -> bool:
        return self._queued

    def cancel(self) -> None:
        """Start no further piece, and let go of the work. This does not wait."""
        self._piece = None

    async def end(self) -> None:
        """Cancel, and wait for the piece under way."""
        self.cancel()
        while self.busy:
            await asyncio.sleep(_LOOK)

    def _queue(self) -> None:
        self._queued = True
        with suppress(RuntimeError):  # the interpreter is shutting down
            self._pool.submit(self._run_slice)

    def _run_slice(self) -> None:
        self._woken, more, pieces = False, True, 0
        end, spent = perf_counter() + _TIME_SLICE, -thread_time()
        try:
            while more and (piece := self._piece) and perf_counter() < end:
                more, pieces = bool(piece()), pieces + 1
        except Exception as error:
            self.error, self._piece = error, None
        self._pool = _brief_slices if spent + thread_time() < _BRIEF * pieces else _slices
        with self._lock:
            if self._piece and (more or self._woken):
                self._queue()
            else:
                self._queued = False
        self.after_slice()


class Memory:
    """A number of bytes, shared out in reservations."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self._held: weakref.WeakSet[Reservation] = weakref.WeakSet()
        self._lock = threading.Lock()

    @property
    def used(self) -> int:
        with self._lock:
            return sum(reservation.size for reservation in self._held)

    def reserve(self, size: int = 0) -> "Reservation":
        """Set bytes aside until they are released or the reservation is dropped."""
        reservation = Reservation(self)
        reservation.resize(size)
        return reservation

    def _grant(self, reservation: "Reservation", size: int, *, only_ask: bool = False) -> None:
        with self._lock:
            room = self.limit if size < _SMALL else 0.9 * self.limit
            free = room - sum(other.size for other in self._held if other is not reservation)
            if size > max(free, reservation.size):
                wait = "" if size > room else ", or try again when others have finished"
                raise InputError(
                    f"This needs about {size / 1e6:,.0f} MB of memory, and the server has "
                    f"{max(free, 0) / 1e6:,.0f} MB to spare. Choose a smaller problem or fewer "
                    f"methods{wait}."
                )
            if not only_ask:
                reservation.size = size
                self._held.add(reservation)


class Reservation:
    def __init__(self, memory: Memory) -> None:
        self._memory, self.size = memory, 0

    def resize(self, size: int) -> None:
        """Hold `size` bytes instead; or raise `InputError`, and keep what is held."""
        self._memory._grant(self, size)

    def check(self, size: int) -> None:
        """Raise `InputError` if `resize` would."""
        self._memory._grant(self, size, only_ask=True)

    def release(self) -> None:
        self.size = 0


def explain(error: BaseException) -> str:
    """An exception in plain words. One that is not the user's doing also goes to the log."""
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Choose a smaller problem or fewer methods."
    if fault := users_fault(error):
        return fault
    if isinstance(error, InputError):
        return str(error)
    logging.getLogger("givens_explorer").error("Unexpected error", exc_info=error)
    return f"Something went wrong ({type(error).__name__}: {error})."


def _memory_limit() -> float:
    text = os.environ.get("GIVENS_EXPLORER_MEMORY_GB", "4")
    try:
        return positive_number("GIVENS_EXPLORER_MEMORY_GB", float(text)) * 1e9
    except ValueError:
        raise InputError(
            f"GIVENS_EXPLORER_MEMORY_GB must be a number above zero, not {text!r}."
        ) from None


MEMORY = Memory(_memory_limit())
