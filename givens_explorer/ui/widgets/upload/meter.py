"""An upload's share of the server's memory."""

from ....core.errors import InputError
from ...shell.workers import MAX_DIMENSION, MEMORY, Reservation

# What a reading may take, so that a few kilobytes cannot fill a server that others share.
_FOR_ANY_FILE = 40 * MAX_DIMENSION**2  # bytes: the largest table, however well it was packed
_FOR_EACH_BYTE = 500  # of the upload


class Meter:
    """The readers' callback: it sets aside what they expect to need, or else ends their reading."""

    def __init__(self, file_size: int) -> None:
        self._allowed = _FOR_ANY_FILE + _FOR_EACH_BYTE * file_size
        self.stopped = False  # may be set from another thread
        self._memory = MEMORY.reserve()

    def __call__(self, needed: int) -> None:
        if self.stopped:
            raise InputError("The reading was ended, since the connection was lost.")
        if needed > self._allowed:
            raise InputError(
                f"Unpacked and read, the file needs {needed / 1e6:,.0f} MB of memory or more, and "
                f"an upload of its size may take {self._allowed / 1e6:,.0f} MB. Upload it "
                "uncompressed, or use the givens-explorer command."
            )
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
