"""Following a symmetric matrix that changes: the sweeps of `spectral`, from the old rotations."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.factorization import Factorization, from_turns
from ..core.factors import made_as_circuit
from ..kernels.numbers import turns_of, units
from .spectral import WIDE, SpectralDraft, WiredSpectralDraft, centred, is_single

_WEAK = 0.1  # the share of the rotations that fall under the price
_LEAST_PRICE = 0.7  # times what is left to gain, over the count: any less, and the count balloons


class Followed(NamedTuple):
    """The parts of the new product, whose columns are in the ascending order of `diagonal`."""

    pairs: np.ndarray
    turns: np.ndarray
    permutation: np.ndarray
    signs: np.ndarray
    diagonal: np.ndarray


def follow(old: Factorization, matrix: np.ndarray, sweeps: int) -> Followed:
    """Lower the off-diagonal norm of Fᴴ `matrix` F. If the sweeps do not, the rotations stay."""
    d, dtype = len(matrix), np.result_type(matrix, old.dtype)
    pairs, turns = old.pairs.copy(), turns_of(old.angles, old.phases).astype(dtype)
    scaled, spread = centred(matrix.astype(dtype, copy=False))
    product = _product(pairs, turns, d)
    if sweeps and len(turns):
        drafting = WiredSpectralDraft if made_as_circuit(old) else SpectralDraft
        lifted = scaled * spread if spread > WIDE else scaled
        draft = drafting(lifted, pairs, turns, is_single(d, spread))
        (_keep_wiring if made_as_circuit(old) else _revise)(draft, sweeps)
        swept = _product(draft.pairs, draft.turns, d)
        if _off_diagonal(swept, scaled) < _off_diagonal(product, scaled):
            pairs, turns, product = draft.pairs, draft.turns, swept
    columns = product.toarray()
    diagonal = np.einsum("kj,jk->k", product.H @ matrix, columns).real
    # A sweep keeps each column in its row's place. It keeps its sign too, so scores do not flip.
    places = old.permutation
    signs = units(np.einsum("jk,jk->k", columns[:, places].conj(), old.toarray()))
    order = np.argsort(diagonal[places], kind="stable")
    return Followed(pairs, turns, places[order], signs[order], diagonal[places][order])


def _revise(draft: SpectralDraft, sweeps: int) -> None:
    """Plain sweeps alone fall behind a fresh run, since a rotation can only replace another.

    So every second sweep has a price: weak rotations go, and better ones enter wherever they fit.
    The count is then restored, and the last sweep is always plain.
    """
    count = len(draft.turns)
    for left in reversed(range(sweeps)):
        draft.retune()
        if left % 2:
            price = max(float(np.quantile(draft.gains, _WEAK)), _LEAST_PRICE * draft.spread / count)
            _finish(draft.sweep(price))
            draft.retune()
            draft.resize(count)
        else:
            _finish(draft.sweep())
    draft.retune()
    draft.retune(further=False)


def _keep_wiring(draft: SpectralDraft, sweeps: int) -> None:
    for _ in range(sweeps):
        _finish(draft.sweep())


def _finish(sweep: Iterator[float]) -> None:
    for _ in sweep:
        pass


def _product(pairs: np.ndarray, turns: np.ndarray, d: int) -> Factorization:
    return from_turns(pairs, turns, np.arange(d), np.ones(d))


def _off_diagonal(product: Factorization, matrix: np.ndarray) -> float:
    """In double precision, whatever that of the search."""
    turned = product.H @ (product.H @ matrix).conj().T
    np.fill_diagonal(turned, 0)
    return float(np.sqrt((np.abs(turned) ** 2).sum()))
