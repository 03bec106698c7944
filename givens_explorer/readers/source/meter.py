"""A reading's estimate of its own peak memory, for a server that shares memory among visitors."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Callback = Callable[[int], object]

PACE = 4096  # lines, edges or elements between two calls
_LEAST = 2**20  # bytes that any reading takes

_callback: ContextVar[Callback | None] = ContextVar("callback", default=None)
_parts: ContextVar[dict[str, int] | None] = ContextVar("parts", default=None)


class _Ended(BaseException):
    """Carries the callback's error past the parsers, which catch errors to try other readings."""


@contextmanager
def metered(callback: Callback) -> Iterator[None]:
    """Have each reading on this thread call `callback` with the bytes that it expects to need.

    It is called before they are allocated, and often during a long reading, in which the estimate
    only grows. An error that it raises ends the reading, and reaches the caller unchanged.
    """
    token = _callback.set(callback)
    try:
        yield
    finally:
        _callback.reset(token)


@contextmanager
def one_reading() -> Iterator[None]:
    """Start an estimate from nothing."""
    token = _parts.set({"least": _LEAST})
    try:
        yield
    except _Ended as ended:
        raise ended.args[0] from None
    finally:
        _parts.reset(token)


def expect(part: str, size: float) -> None:
    """Announce that one part of the reading is about to take `size` bytes. The parts add up."""
    if (parts := _parts.get()) is not None:
        parts[part] = max(parts.get(part, 0), int(size))
        tick()


def tick() -> None:
    """Give the callback a chance to end the reading."""
    callback, parts = _callback.get(), _parts.get()
    if callback is not None and parts is not None:
        try:
            callback(sum(parts.values()))
        except Exception as error:
            raise _Ended(error) from None


def paced(items: Iterable[T]) -> Iterable[T]:
    """The same items, with a tick now and then."""

    def ticking() -> Iterator[T]:
        for k, item in enumerate(items, 1):
            if k % PACE == 0:
                tick()
            yield item

    return items if _callback.get() is None else ticking()
