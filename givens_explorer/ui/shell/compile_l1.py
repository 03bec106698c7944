"""Run as a process of its own, this puts the kernels of L1 descent into Numba's cache."""

import numpy as np

from ...kernels.gains import Gains


def main() -> None:
    gains = Gains(np.eye(2))
    list(gains.fill())
    gains.rescore(0, 1)
    list(gains.best())


if __name__ == "__main__":
    main()
