"""The text that Octave's `save` writes unless it is told a format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..source.stored import Stored, Variables
from ..table.complex_text import to_complex

_WAY_OUT = "In Octave, save it again with the -v7 option."


def variables(text: str, options: Options) -> Variables:
    """Matrices by name, full or sparse, also inside a struct."""
    found: Variables = {}
    for block in re.split(r"(?m)^[#%] name: ", text)[1:]:
        name, _, rest = block.partition("\n")
        fields = dict(re.findall(r"(?m)^[#%] (\w+): (.*)", rest))
        kind = fields.get("type", "").strip().removeprefix("global ")
        kind = re.sub("bool |complex |float ", "", kind)
        if kind in ("matrix", "sparse matrix") and "rows" in fields:
            key = name.strip() if name.strip() not in found else f"{name.strip()}{len(found)}"
            with _undamaged(key):
                shape = int(fields["rows"]), int(fields["columns"])
            is_sparse = kind == "sparse matrix"
            found[key] = Stored(shape, partial(_matrix, key, rest, shape, is_sparse), is_sparse)
        elif "matrix" in kind:
            raise InputError(f"This is Octave text with a {kind}, which is not read. {_WAY_OUT}")
    return found


def _matrix(name: str, block: str, shape: tuple[int, int], is_sparse: bool) -> Any:
    body = re.sub(r"(?m)^[#%].*", "", block)
    words = body.replace("NA", "nan").split()
    with _undamaged(name):
        if "(" in body:
            values = np.array(list(map(to_complex, words)), complex)
        else:
            values = np.array(words, float)
        if not is_sparse:
            return values.reshape(shape)
        i, j, entries = values.reshape(-1, 3).T
        places = i.real.astype(int) - 1, j.real.astype(int) - 1
        return sparse.coo_array((entries, places), shape=shape)


@contextmanager
def _undamaged(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, KeyError, IndexError):
        raise InputError(f"The Octave text of {name} is damaged. {_WAY_OUT}") from None
