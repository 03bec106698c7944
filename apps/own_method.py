"""A method of your own, beside the built-in ones.

In the whole dashboard, with either of:

    panel serve apps/ --setup apps/own_method.py
    givens-explorer serve --setup apps/own_method.py

In a race and nothing else:

    panel serve apps/own_method.py
"""

from collections.abc import Iterator

import numpy as np
import panel as pn

import givens_explorer as gx
from givens_explorer import ui

NEGLIGIBLE = 1e-12


def quartimax(R: np.ndarray) -> Iterator[tuple[int, int, float]]:
    """Raise the sum of the entries' fourth powers, as factor analysis does. See lesson 5.

    R is the residual. After each yield, it shows that rotation made.
    """
    if np.iscomplexobj(R):
        raise gx.InputError("Quartimax takes only real targets.")
    while True:
        # Turning rows x and y by a gains Re((exp(4ia) - 1) w) / 4, where w sums (x + iy)⁴.
        fourths = (R**2 * R**2).sum(axis=1)
        cubic = (R**2 * R) @ R.T
        w = fourths[:, None] + fourths - 6 * R**2 @ R.T**2 + 4j * (cubic - cubic.T)
        gains = np.triu(np.abs(w) - w.real, 1)
        i, j = divmod(int(gains.argmax()), len(R))
        if gains[i, j] < NEGLIGIBLE:
            return
        yield i, j, -np.angle(w[i, j]) / 4


gx.register_method("quartimax", quartimax, label="Quartimax")

if pn.state.served:  # and not while it runs as --setup
    ui.Race(methods=["l1", "greedy", "quartimax"]).servable(title="A method of your own")
