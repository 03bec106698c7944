"""The `.npz` file of a factorization. `docs/file-format.md` describes it."""

import errno
import json
import math
import os
import secrets
import stat
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np

from .errors import InputError, note
from .factors import Factors, made_as_circuit, made_for_symmetric

FORMAT = "givens-explorer factorization"
REAL, COMPLEX = 1, 2  # the versions: a real factorization opens in every release
_FACTORS = "pairs", "angles", "permutation", "signs"
_OTHER_FORMATS = ".csv", ".tsv", ".txt", ".json", ".npy", ".mat", ".xlsx", ".qasm", ".html"
_MAX_BYTES = 2**30
_ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_END_RECORD = b"PK\5\6"  # of a zip file, which counts the members in its bytes 10 and 11
_END_REACH = 2**16 + 22  # bytes from the file's end: the record, and the longest comment
_UNCOUNTED = 0xFFFF  # in place of that count, where a Zip64 record has it
_Loaded = TypeVar("_Loaded", bound=Factors)


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is whole.

    It has the permissions of the file that it replaces. A link is followed, and stays a link.
    """
    with _draft_for(path) as (file, draft, target):
        yield file
        file.flush()
        os.fsync(file.fileno())
        file.close()
        draft.replace(target)


def check_can_write(path: str | os.PathLike[str]) -> None:
    """Refuse now what `atomic_write` would refuse after the work."""
    with _draft_for(path):
        pass


@contextmanager
def _draft_for(path: str | os.PathLike[str]) -> Iterator[tuple[IO[bytes], Path, Path]]:
    """A new file beside the target, its path, and the target's.

    It is not made by `tempfile`, which on Windows retries a refusal without end.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{secrets.token_hex(6)}.part"
    try:
        old = _replaceable(path, target)
        mode = 0o600 if old else 0o666  # so that nobody opens the draft of a private file
        file = open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
        try:
            with file:
                if old:
                    _inherit(draft, old)
                yield file, draft, target
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _replaceable(path: str | os.PathLike[str], target: Path) -> os.stat_result | None:
    """The status of the file that is there, if any. Renaming would ignore its protection."""
    try:
        old = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(old.st_mode):
        raise InputError(f"Cannot write {path}: it is not an ordinary file.")
    # `os.access` alone would let root write anything.
    if not (old.st_mode & _ANY_WRITER and os.access(target, os.W_OK)):
        raise InputError(f"Cannot write {path}: it is read-only.")
    return old


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Take over the group, the owner and the mode, as far as this user and this disk allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def write(file: IO[bytes], factorization: Factors) -> None:
    arrays = {name: getattr(factorization, name) for name in _FACTORS}
    version = COMPLEX if factorization.signs.dtype.kind == "c" else REAL
    if version == COMPLEX:
        arrays["phases"] = factorization.phases
    if made_as_circuit(factorization):
        arrays["circuit"] = np.array(True)
    if made_for_symmetric(factorization):
        arrays["symmetric"] = np.array(True)
    if factorization.eigenvalues is not None:
        arrays["eigenvalues"] = factorization.eigenvalues
    if factorization.labels is not None:
        arrays["labels"] = np.array([str(label) for label in factorization.labels])
        arrays["labels_json"] = np.array(json.dumps(factorization.labels, default=_plain))
    np.savez_compressed(file, format=FORMAT, version=version, **arrays)


def save(path: str | os.PathLike[str], factorization: Factors) -> None:
    with atomic_write(path) as file:
        write(file, factorization)
    if Path(path).suffix.lower() in _OTHER_FORMATS:
        note(f"{Path(path).name!r} is an .npz file, whatever its name. End the name in .npz.")


def load(path: str | os.PathLike[str], build: Callable[..., _Loaded]) -> _Loaded:
    try:
        with Path(path).open("rb") as file:
            fields = _fields(file)
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    except Exception as error:  # damage surfaces as nearly any type from zipfile, zlib and NumPy
        raise InputError(f"Cannot load {path}: {_cause(error)}.") from error
    try:
        return build(**fields)
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    # A damaged offset makes a seek fail with EINVAL. The system's other errors are not the file's.
    if isinstance(error, OSError) and (error.filename or error.errno not in (None, errno.EINVAL)):
        return str(error.strerror)
    return "it is truncated, damaged, or not a saved factorization"


def _fields(file: IO[bytes]) -> dict[str, Any]:
    archive = zipfile.ZipFile(file)
    _check_directory(archive, file)
    names = {name.removesuffix(".npy") for name in archive.namelist()}
    if "format" not in names or str(_read(archive, "format")) != FORMAT:
        raise InputError("It is not a factorization saved by givens_explorer.")
    if (version := int(_read(archive, "version"))) not in (REAL, COMPLEX):
        raise InputError(
            f"It has format version {version}, and this release reads up to {COMPLEX}. "
            "Upgrade givens_explorer to open a newer file."
        )
    fields: dict[str, Any] = {name: _read(archive, name) for name in _FACTORS}
    if version == COMPLEX:
        fields["phases"] = _read(archive, "phases")
    if "circuit" in names:
        fields["_circuit"] = True
    if "symmetric" in names:
        fields["_symmetric"] = True
    if "eigenvalues" in names:
        fields["eigenvalues"] = _read(archive, "eigenvalues")
    if "labels" in names:
        fields["labels"] = tuple(_hashable(json.loads(str(_read(archive, "labels_json")))))
    return fields


def _check_directory(archive: zipfile.ZipFile, file: IO[bytes]) -> None:
    """No checksum covers a zip file's directory, so damage there could hide an optional array."""
    members = archive.infolist()
    for member in members:
        archive.open(member).close()  # which compares the name with the member's own copy of it
    file.seek(max(file.seek(0, os.SEEK_END) - _END_REACH, 0))
    end = file.read()
    record = end[end.rindex(_END_RECORD) :]
    if int.from_bytes(record[10:12], "little") not in (len(members), _UNCOUNTED):
        raise zipfile.BadZipFile("The directory has lost a member.")


def _read(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    with archive.open(f"{name}.npy") as member:
        np.lib.format.read_magic(member)
        shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        if math.prod(shape) * dtype.itemsize > _MAX_BYTES:
            raise InputError(f"Its array {name!r} claims to be larger than 1 GB.")
        member.seek(0)
        array = np.lib.format.read_array(member, allow_pickle=False)
        if member.read(1):  # the checksum is compared only at the member's end
            raise zipfile.BadZipFile(f"{name} is longer than its header says.")
        return array


def _plain(label: Any) -> Any:
    return label.item() if isinstance(label, np.number | np.bool_) else str(label)


def _hashable(label: Any) -> Any:
    return tuple(map(_hashable, label)) if isinstance(label, list) else label
