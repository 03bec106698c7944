import holoviews as hv
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import givens_explorer as gx
from givens_explorer.ui import wiring


def on_pairs(pairs, d):
    return gx.Factorization(pairs, np.full(len(pairs), 0.5), np.arange(d), np.ones(d))


@given(st.lists(st.sets(st.integers(0, 6), min_size=2, max_size=2).map(sorted), max_size=25))
def test_each_rotation_is_one_layer_after_the_last_that_shares_a_row(pairs):
    levels = []
    for n, pair in enumerate(pairs):
        levels.append(1 + max((levels[m] for m in range(n) if {*pair} & {*pairs[m]}), default=-1))
    fast = on_pairs(pairs, 7)
    assert fast.depth == max(levels, default=-1) + 1
    assert [layer.tolist() for layer in fast.layers()] == [
        [n for n, level in enumerate(levels) if level == number] for number in range(fast.depth)
    ]


def test_hadamard_16_is_drawn_as_the_butterfly_diagram():
    wires, links, _ = picture = wiring(gx.factorize(gx.hadamard(16)).factorization)
    drawn = {(round(x + 0.25), a, b) for x, a, _, b in links.array(links.kdims).tolist()}
    assert drawn == {(n + 1, row, row ^ 2**n) for n in range(4) for row in range(16)}
    assert len(wires) == 16 and hv.render(picture).title.text == "32 rotations in 4 layers"


def test_too_many_links_are_shown_as_density_and_the_title_says_so():
    picture = wiring(on_pairs([(0, 1)] * 300, 500))
    assert "too many to tell apart" in hv.render(picture).title.text
    assert picture[:, :2].data.sum() == pytest.approx(2 * 300 * np.sin(0.5))


def test_no_rotations_give_bare_wires_and_a_result_is_refused():
    assert hv.render(wiring(on_pairs([], 3))).title.text == "0 rotations in 0 layers"
    with pytest.raises(gx.InputError, match=r"result\.factorization"):
        wiring(gx.factorize(gx.hadamard(2)))


@pytest.mark.parametrize("target", [gx.hadamard(8), gx.dft(8)], ids=["real", "complex"])
def test_matplotlib_draws_the_same_links(target):
    fast = gx.factorize(target).factorization
    axis = hv.render(wiring(fast), backend="matplotlib").axes[0]
    _, links, _ = axis.collections
    rows = [(start[1], end[1]) for start, end in links.get_segments()]
    assert rows == [*map(tuple, fast.pairs), *map(tuple, fast.pairs[:, ::-1])]
    assert axis.get_title() == "12 rotations in 3 layers" and axis.yaxis_inverted()
