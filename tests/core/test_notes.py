import networkx as nx
import numpy as np
import pandas as pd
import pytest

import givens_explorer as gx

ROUNDED = gx.dct(4).matrix.round(5)
SHUFFLED = pd.Series([1.0, 2], ["b", "a"])
F = gx.Factorization([], [], [0, 1], [1, 1], labels="ab", eigenvalues=[0, 2])


@pytest.mark.parametrize(
    "call",
    [
        lambda path: gx.read_graph(path),
        lambda path: gx.graph_fourier(nx.DiGraph([(0, 1), (1, 1)])),
        lambda path: gx.Problem(ROUNDED),
        lambda path: gx.factorize(ROUNDED, budget=0),
        lambda path: F.T @ SHUFFLED,
        lambda path: F.filter(np.cos, SHUFFLED),
    ],
)
def test_a_note_is_blamed_on_the_callers_line(call, tmp_path):
    path = tmp_path / "loop.csv"
    path.write_text("source,target\na,b\nb,b\nb,c\n")
    with pytest.warns(gx.InputWarning) as notes:
        call(path)
    blamed = {(note.filename, note.lineno) for note in notes}
    assert blamed == {(__file__, call.__code__.co_firstlineno)}


def test_a_note_inside_a_users_function_is_blamed_on_that_function():
    def h(eigenvalues):
        return gx.Problem(ROUNDED).dimension

    with pytest.warns(gx.InputWarning) as notes:
        F.filter(h, [1, 2])
    assert [note.lineno for note in notes] == [h.__code__.co_firstlineno + 1]
