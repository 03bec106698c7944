"""What the decoders' process runs. It reads a file's bytes, and writes a pickle of plain values.

This is a script, and imports nothing of the package, so that it starts quickly.
"""

import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

_MOST_CELLS = 100_000  # of a MATLAB cell array: nobody chooses among more
_BEST_PACKING = 1100  # deflate shrinks nothing by more
_LARGE = 10**8  # bytes


def sheets(data: bytes) -> list[tuple[str, bool, list[tuple[int, int, Any]]]]:
    """Each sheet's name, whether it is hidden, and the row, column and value of its cells."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = []
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows = enumerate(book.get_sheet_by_name(sheet.name).to_python(False))
            cells = [(i, j, cell) for i, row in rows for j, cell in enumerate(row) if cell != ""]
            found.append((sheet.name, sheet.visible != SheetVisibleEnum.Visible, cells))
    return found


def arrays(data: bytes) -> list[tuple[str, tuple[int, ...], bool, int]] | None:
    """Each array's name, shape, whether it is sparse, and bytes. None if it is not MATLAB's."""
    import h5py

    found: list[tuple[str, tuple[int, ...], bool, int]] = []
    with h5py.File(io.BytesIO(data)) as file:
        if not any("MATLAB_class" in item.attrs for item in _members(file).values()):
            return None
        for name, item in _walk(file, ""):
            if isinstance(item, h5py.Group):
                parts = _members(item)
                shape = int(item.attrs["MATLAB_sparse"]), parts["jc"].size - 1
                found.append((name, shape, True, sum(part.nbytes for part in parts.values())))
            elif item.dtype.kind in "biufc" or item.dtype.names == ("real", "imag"):
                found.append((name, item.shape[::-1], False, item.nbytes))
    return found


def array(data: bytes, wanted: str) -> Any:
    """One of `arrays`. A sparse one is MATLAB's `jc`, `ir` and `data`."""
    import h5py
    import numpy as np

    with h5py.File(io.BytesIO(data)) as file:
        item = next(item for name, item in _walk(file, "") if name == wanted)
        if not isinstance(item, h5py.Group):
            return _load(item)
        parts = {key: _load(part) for key, part in _members(item).items()}
        return parts["jc"], parts.get("ir", np.zeros(0, int)), parts.get("data", np.zeros(0))


def _walk(item: Any, name: str) -> Iterator[tuple[str, Any]]:
    """The datasets and the sparse matrices, under MATLAB's names for them."""
    import h5py

    kind = item.attrs.get("MATLAB_class", b"")
    if "MATLAB_sparse" in item.attrs:
        yield name, item
    elif isinstance(item, h5py.Group):
        for key, member in _members(item).items():
            yield from _walk(member, f"{name}.{key}" if name else key)
    elif {"MATLAB_empty", "MATLAB_object_decode"} & {*item.attrs} or kind in (b"char", "char"):
        return
    elif not h5py.check_dtype(ref=item.dtype):
        yield name, item
    elif item.size <= _MOST_CELLS:  # a cell array, or a field of an array of structs
        owner, _, field = name.rpartition(".")
        for k, reference in enumerate(_load(item).ravel("F"), 1):
            path = f"{name}{{{k}}}" if kind else f"{owner}({k}).{field}"
            yield from _walk(item.file[reference], path)


def _members(group: Any) -> dict[str, Any]:
    import h5py

    own = (key for key in group if isinstance(group.get(key, getlink=True), h5py.HardLink))
    return {key: group[key] for key in own if not key.startswith("#")}


def _load(dataset: Any) -> Any:
    if dataset.external or dataset.is_virtual:
        raise ValueError("it refers to other files")
    if dataset.nbytes > max(_LARGE, _BEST_PACKING * dataset.id.get_storage_size()):
        raise ValueError(f"it declares the shape {dataset.shape[::-1]}, but holds far less")
    values = dataset[()]
    return (values["real"] + 1j * values["imag"] if values.dtype.names else values).T


def _allow(memory: int) -> None:
    """Cap this process at so many bytes more than it has, on Linux."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        pages = int(Path("/proc/self/statm").read_text().split()[0])
        cap = pages * resource.getpagesize() + memory
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


if __name__ == "__main__":
    job, memory, *arguments = sys.argv[1:]
    import_module("python_calamine" if job == "sheets" else "h5py")  # so it is not counted
    _allow(int(memory))
    jobs: dict[str, Any] = {"sheets": sheets, "arrays": arrays, "array": array}
    pickle.dump(jobs[job](sys.stdin.buffer.read(), *arguments), sys.stdout.buffer, protocol=5)
