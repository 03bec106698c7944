"""How much a reading may take."""

from ...core.errors import InputError

MAX_BYTES = 10**9


def check_bytes(size: int) -> None:
    """Refuse content past the limit."""
    if size > MAX_BYTES:
        raise InputError(
            f"Unpacked, the file needs at least {size / 1e9:,.3g} GB of memory, "
            f"past the limit of {MAX_BYTES / 1e9:g} GB."
        )
