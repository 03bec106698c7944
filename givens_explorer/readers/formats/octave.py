"""The text that Octave's `save` writes unless it is told a format."""

import re
from typing import Any

import numpy as np
from scipy import sparse

from ...core.errors import InputError
from ..options import Options
from ..records import check_size
from ..table.complex_text import to_complex

_WAY_OUT = "In Octave, save it again with the -v7 option."


def variables(text: str, options: Options) -> dict[str, Any]:
    """Matrices by name, full or sparse, also inside a struct."""
    found: dict[str, Any] = {}
    for block in re.split(r"(?m)^[#%] name: ", text)[1:]:
        name, _, rest = block.partition("\n")
        fields = dict(re.findall(r"(?m)^[#%] (\w+): (.*)", rest))
        kind = fields.get("type", "").strip().removeprefix("global ")
        kind = re.sub("bool |complex |float ", "", kind)
        if kind in ("matrix", "sparse matrix") and "rows" in fields:
            key = name.strip() if name.strip() not in found else f"{name.strip()}{len(found)}"
            try:
                found[key] = _matrix(re.sub(r"(?m)^[#%].*", "", rest), kind, fields, options)
            except InputError:
                raise
            except (ValueError, KeyError, IndexError):
                raise InputError(f"The Octave text of {key} is damaged. {_WAY_OUT}") from None
        elif "matrix" in kind:
            raise InputError(f"This is Octave text with a {kind}, which is not read. {_WAY_OUT}")
    return found


def _matrix(body: str, kind: str, fields: dict[str, str], options: Options) -> Any:
    shape = int(fields["rows"]), int(fields["columns"])
    words = body.replace("NA", "nan").split()
    values = (
        np.array(list(map(to_complex, words)), complex) if "(" in body else np.array(words, float)
    )
    if kind != "sparse matrix":
        return values.reshape(shape)
    check_size(*shape, options)
    i, j, entries = values.reshape(-1, 3).T
    return sparse.coo_array(
        (entries, (i.real.astype(int) - 1, j.real.astype(int) - 1)), shape=shape
    )
