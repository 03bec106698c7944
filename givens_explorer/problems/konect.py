"""KONECT's graphs: from the user's folder, from the cache, or from the first address that works."""

import os
import secrets
from http.client import HTTPException
from pathlib import Path

from ..core.errors import InputError

_COPY = "https://raw.githubusercontent.com/{}/k-terminal-cut/{}/data/konect/out.{{}}"
ADDRESSES = (
    _COPY.format("marvel2010", "0b587a1ab4ff7c74ceab0c8f873e47e43b7027a4"),
    _COPY.format("shuaiwangvu", "f2f084d840424da4af7fbeaee9e4ff382789a680"),
)


def cache_folder() -> Path:
    """Where downloaded graphs are kept."""
    import pooch

    return Path(pooch.os_cache("givens_explorer"))


def find(name: str, sha256: str, title: str) -> Path:
    """Where KONECT's file out.<name> is, once it has been downloaded if need be."""
    cached = cache_folder() / f"out.{name}"
    own = os.environ.get("GIVENS_EXPLORER_DATA")
    places = [Path(own).expanduser() / cached.name, cached] if own else [cached]
    # Path.is_file raises on an unreadable folder.
    if path := next(filter(os.path.isfile, places), None):
        return path
    failures = []
    for url in (address.format(name) for address in ADDRESSES):
        try:
            return _download(url, sha256, cached)
        except (OSError, HTTPException, ValueError) as error:
            cause = error if isinstance(error, InputError) else type(error).__name__
            failures.append(f"{url} ({cause})")
    raise InputError(
        f"Could not fetch the {title} graph from {' or '.join(failures)}. Get a copy, and "
        f"put {cached.name} in {cached.parent} or in a folder named by GIVENS_EXPLORER_DATA."
    )


def _download(url: str, sha256: str, cached: Path) -> Path:
    """Only a file with the known checksum enters the cache."""
    import pooch

    cached.parent.mkdir(parents=True, exist_ok=True)
    # Not by `tempfile`, which on Windows retries a refusal without end.
    draft = cached.with_name(f".{secrets.token_hex(6)}.part")
    try:
        pooch.HTTPDownloader(timeout=20, chunk_size=1 << 16)(url, str(draft), None)
        if pooch.file_hash(str(draft)) != sha256:
            raise InputError("wrong checksum")
        return draft.replace(cached)
    finally:
        draft.unlink(missing_ok=True)
