"""A method's own time."""

from ..kernels.jit import clock


class Stopwatch:
    """Adds up the time spent inside `with`, less that of compiling."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._start = 0.0

    def __enter__(self) -> None:
        self._start = clock()

    def __exit__(self, *_: object) -> None:
        self.seconds += clock() - self._start
