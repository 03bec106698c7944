"""The `.npz` file of a factorization. `docs/file-format.md` describes it."""

import json
import math
import os
import secrets
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np

from .errors import InputError
from .factors import Factors, made_as_circuit

FORMAT = "givens-explorer factorization"
REAL, COMPLEX = 1, 2  # the versions: a real factorization opens in every release
_FACTORS = "pairs", "angles", "permutation", "signs"
_MAX_BYTES = 2**30
_Loaded = TypeVar("_Loaded", bound=Factors)


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        if os.path.exists(target) and not target.is_file():  # noqa: PTH110
            raise InputError(f"Cannot write {path}: it is not an ordinary file.")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def write(file: IO[bytes], factorization: Factors) -> None:
    arrays = {name: getattr(factorization, name) for name in _FACTORS}
    version = COMPLEX if factorization.signs.dtype.kind == "c" else REAL
    if version == COMPLEX:
        arrays["phases"] = factorization.phases
    if made_as_circuit(factorization):
        arrays["circuit"] = np.array(True)
    if factorization.eigenvalues is not None:
        arrays["eigenvalues"] = factorization.eigenvalues
    if factorization.labels is not None:
        arrays["labels"] = np.array([str(label) for label in factorization.labels])
        arrays["labels_json"] = np.array(json.dumps(factorization.labels, default=_plain))
    np.savez_compressed(file, format=FORMAT, version=version, **arrays)


def save(path: str | os.PathLike[str], factorization: Factors) -> None:
    with atomic_write(path) as file:
        write(file, factorization)


def load(path: str | os.PathLike[str], build: Callable[..., _Loaded]) -> _Loaded:
    try:
        with zipfile.ZipFile(path) as archive:
            return build(**_fields(archive))
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    except Exception as error:  # damage surfaces as nearly any type from zipfile, zlib and NumPy
        cause = getattr(error, "filename", None) and getattr(error, "strerror", None)
        cause = cause or "it is truncated, damaged, or not a saved factorization"
        raise InputError(f"Cannot load {path}: {cause}.") from error


def _fields(archive: zipfile.ZipFile) -> dict[str, Any]:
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
    if "eigenvalues" in names:
        fields["eigenvalues"] = _read(archive, "eigenvalues")
    if "labels" in names:
        fields["labels"] = _hashable(json.loads(str(_read(archive, "labels_json"))))
    return fields


def _read(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    with archive.open(f"{name}.npy") as member:
        np.lib.format.read_magic(member)
        shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        if math.prod(shape) * dtype.itemsize > _MAX_BYTES:
            raise InputError(f"Its array {name!r} claims to be larger than 1 GB.")
        member.seek(0)
        return np.lib.format.read_array(member, allow_pickle=False)


def _plain(label: Any) -> Any:
    return label.item() if isinstance(label, np.number | np.bool_) else str(label)


def _hashable(label: Any) -> Any:
    return tuple(map(_hashable, label)) if isinstance(label, list) else label
