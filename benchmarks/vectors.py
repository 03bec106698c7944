"""Whether the hot loops compile to vector instructions. Reads x86-64 and ARM assembly."""

import re
from collections import Counter
from typing import Any

import numpy as np
from numba import njit

from givens_explorer.core import residual
from givens_explorer.core.apply import Program
from givens_explorer.kernels import apply, axes, bins, fit, kinks, matching, rotations, scans

ROW, ROWS = np.ones(4), np.ones((4, 4))
PLANES = np.ones((3, 4), np.float32)
STEPS = Program(np.array([[0, 1]]), np.ones(1), np.arange(4), ROW)._forward
CALLS: dict[Any, tuple[Any, ...]] = {
    bins._binned: (ROW.astype(np.float32), ROW.astype(np.float32), -4.0, -2.0),
    axes._tangent: (PLANES, PLANES),
    axes._rough_norm: (PLANES, PLANES, 0.5j),
    kinks.best_turn: (ROW, ROW, 0.0),
    matching._relax: (ROW, 1.0, ROW, ROW.copy()),
    scans.argmax: (ROW,),
    rotations.rotate: (ROW.copy(), ROW.copy(), 1.0),
    residual._row_sums: (ROW, 0, 0.1),
    fit._scan: (fit.new_fit(ROWS), 0),
    apply._rotate: (np.ones(len(ROWS) * apply._BLOCK), apply._BLOCK, *STEPS[:2]),
}
_ARITHMETIC = (
    r"^\s*v?(?:f?n?m?(?:add|sub|mul|div|sqrt)\d*p[sd]|p(?:min|max|cmpgt)\w+|fadd|fmla|fmul)\b"
)
_REGISTER = r"\b([xyz]mm|v(?=\d+\.))\d+"


def main() -> None:
    for kernel, arguments in CALLS.items():
        options = {k: v for k, v in kernel.targetoptions.items() if k != "nopython"}
        fresh = njit(kernel.py_func, **options)  # cached code cannot be inspected
        fresh(*arguments)
        lines = re.findall(_ARITHMETIC + ".*", fresh.inspect_asm(fresh.signatures[0]), re.M)
        widths = Counter(found[0] for line in lines if (found := re.findall(_REGISTER, line)))
        print(f"{kernel.__name__:12} packed arithmetic, by register: {dict(widths) or 'NONE'}")


if __name__ == "__main__":
    main()
