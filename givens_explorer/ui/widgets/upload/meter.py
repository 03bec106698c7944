"""An upload's share of the server's memory."""

from ....core.errors import InputError
from ...shell.workers import MEMORY, Reservation


class Meter:
    """The readers' callback: it sets aside what they expect to need, or else ends their reading."""

    def __init__(self) -> None:
        self.stopped = False  # may be set from another thread
        self._memory = MEMORY.reserve()

    def __call__(self, needed: int) -> None:
        if self.stopped:
            raise InputError("The reading was ended, since the connection was lost.")
        if needed > self._memory.size:
            set_aside(self._memory, needed)

    def release(self) -> None:
        self._memory.release()


def set_aside(reservation: Reservation, size: int) -> None:
    """Hold that many bytes for a file; or raise `InputError`, with the ways out that a file has."""
    try:
        reservation.resize(size)
    except InputError:
        raise InputError(
            f"Unpacked and read, the file needs {size / 1e6:,.0f} MB of memory or more, which the "
            "server cannot spare. Upload a smaller one, or use the givens-explorer command."
        ) from None
