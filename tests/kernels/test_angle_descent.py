import numpy as np
import pytest

from givens_explorer.algorithms.multiscale.flat import angles_of, chain_of
from givens_explorer.kernels import angle_descent
from givens_explorer.kernels.angle_descent import LANES, SIGNALS
from tests import plain

D, COUNT = 7, 18
_random = np.random.default_rng(0)
PAIRS = np.array([_random.choice(D, 2, replace=False) for _ in range(COUNT)])
ANGLES, BOUND = _random.uniform(-0.7, 0.7, COUNT), np.isin(range(COUNT), [5, 11, 17])
FLAT, VALUES = _random.uniform(1, 2, D), _random.uniform(0.1, 2, D)
EXAMPLES = _random.normal(size=(D, LANES)).astype(np.float32)
STRENGTHS = _random.uniform(0, 5, SIGNALS).astype(np.float32)


def plain_product(angles):
    product = np.eye(D)
    for (i, j), angle, bound in zip(PAIRS, angles, BOUND, strict=True):
        flat = product.T @ FLAT
        product = product @ plain.givens(D, i, j, np.arctan(flat[i] / flat[j]) if bound else angle)
    return product


def plain_loss(angles, values):
    product, (signals, targets) = plain_product(angles), np.hsplit(EXAMPLES, 2)
    filtered = product @ (product.T @ signals / (1 + np.outer(values, STRENGTHS)))
    return np.sum((filtered - targets) ** 2) / 2


def spectra():
    chain, flat = chain_of(PAIRS, ANGLES * ~BOUND, BOUND), FLAT.copy()
    work = angle_descent.work_array(D)
    work[:, :LANES] = EXAMPLES
    angle_descent.bind(chain, flat)
    angle_descent.transform(chain, work, False)
    return chain, flat, work


def test_binding_and_transforming_are_the_plain_product():
    (chain, flat, work), product = spectra(), plain_product(ANGLES)
    assert np.allclose(flat, product.T @ FLAT) and flat[PAIRS[-1, 0]] == 0
    assert np.allclose(work[:, :LANES], product.T @ EXAMPLES, atol=1e-5)
    angle_descent.transform(chain, work, True)
    assert np.allclose(work[:, :LANES], EXAMPLES, atol=1e-5)


def test_the_slopes_are_those_of_the_plain_loss():
    (chain, flat, work), step = spectra(), 1e-6
    in_angles, in_values = np.zeros(COUNT, np.float32), np.zeros(D, np.float32)
    loss = angle_descent.misfit(work, VALUES, STRENGTHS, in_values)
    angle_descent.angle_slopes(chain, work, flat, in_angles)

    start = plain_loss(ANGLES, VALUES)
    turned = [plain_loss(ANGLES + nudge, VALUES) for nudge in step * np.eye(COUNT)]
    raised = [plain_loss(ANGLES, VALUES * np.exp(nudge)) for nudge in step * np.eye(D)]
    assert loss == pytest.approx(start, rel=1e-5)
    assert in_angles == pytest.approx((np.array(turned) - start) / step, abs=1e-3)
    assert in_values == pytest.approx((np.array(raised) - start) / step, abs=1e-3)


def test_a_step_adds_its_arctangent():
    chain, steps = chain_of(PAIRS, ANGLES, False), np.linspace(-1, 1, COUNT, dtype=np.float32)
    angle_descent.turn_further(chain.blocks, steps)
    assert np.allclose(angles_of(chain), ANGLES + np.arctan(steps), atol=1e-6)
    assert np.allclose(np.hypot(*chain.blocks.T), 1, rtol=0, atol=1e-15)


def test_the_order_of_the_visits_keeps_each_rows_rotations_in_order():
    first = np.random.default_rng(1).integers(0, 3000, 5000)
    pairs = np.column_stack([first, first + 1 + first % 9])
    order = np.argsort(angle_descent.visits(pairs, 3010), kind="stable")
    assert (np.diff(order) < 0).any()
    assert all((np.diff(order[(pairs[order] == row).any(axis=1)]) > 0).all() for row in range(3010))
