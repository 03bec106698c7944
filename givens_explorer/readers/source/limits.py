"""How much a reading may take."""

from ...core.errors import InputError
from .meter import expect

MAX_BYTES = 10**9


def admit(part: str, size: int, copies: float = 1) -> None:
    """Check a size before it is allocated: against the limit, and then with the meter."""
    check_bytes(size)
    expect(part, copies * size)


def check_bytes(size: int) -> None:
    """Refuse content past the limit."""
    if size > MAX_BYTES:
        raise InputError(
            f"Unpacked, the file needs at least {size / 1e9:,.3g} GB of memory, "
            f"past the limit of {MAX_BYTES / 1e9:g} GB."
        )
