"""What a run has found."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import circuits
from .display import html_table
from .factorization import Factorization
from .factors import made_as_circuit
from .metrics import WHY_EIGENSPACE, eigenspace_error
from .plurals import counted
from .problem import Kind, Problem, count_repeated, kind_of, spectrum
from .residual import DiagonalResidual, Measures, Residual
from .trace import EPSILON, Columns, DeferredTrace, first_under_epsilon

if TYPE_CHECKING:
    import pandas as pd

StopReason = Literal["exact", "tolerance", "budget", "stalled", "stopped"]

_STOP_REASONS = {
    "exact": "the factorization is exact",
    "tolerance": "the error is under the tolerance",
    "budget": "the budget is spent",
    "stalled": "no rotation gains any more",
    "stopped": "it was stopped",
}
_AS_EXACT = 1e-6  # an error so small needs no other method
TOO_POOR = 0.5  # a relative error from which a transform is of no use, and is said to be
REBASED = "The target was re-chosen inside its repeated eigenvalues: an equally valid basis."


def why_ended(reason: StopReason, circuit: bool = False) -> str:
    if circuit and reason == "budget":
        return "the limit on rotations or on layers is reached"
    return _STOP_REASONS[reason]


class _TraceField:
    """A field that may be given a `DeferredTrace`, and measures it when it is first read."""

    def __get__(self, result: "Result | None", owner: type | None = None) -> Columns:
        if result is None:
            raise AttributeError("trace")  # which tells `dataclass` that there is no default
        fields = vars(result)
        if isinstance(trace := fields["trace"], DeferredTrace):
            fields["trace"] = trace.measure()
        return fields["trace"]

    def __set__(self, result: "Result", trace: Columns | DeferredTrace) -> None:
        vars(result)["trace"] = trace


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """A factorization, how good it is, and how it was found.

    `factorize`, `polish` and `Run.result` return one. Below, U is the d × d target, F is the
    factorization, and norms are Frobenius norms.

    Attributes
    ----------
    problem : Problem
        The target that the measures refer to. It is the one that was given, unless `rebased`.
    method : str
        The name of the method, or "polish" for a result of `polish`.
    factorization : Factorization
        The operator F. It approximates U in U's own order and signs of columns.
    error : float
        ‖U − F‖ / √d: the root mean square distance between a column of U and that of F. It is 0 if
        F is exact, and at most √2.
    off_diagonal : float
        The norm of FᴴSF without its diagonal, divided by ‖S‖. S is the symmetric matrix or
        Laplacian whose eigenvectors are the target. For any other target, S is U diag(1, …, d) Uᴴ.
    stop_reason : {"exact", "tolerance", "budget", "stalled", "stopped"}
        Why the run ended:

        - "exact": only rounding is left of the error.
        - "tolerance": the error is under `tol`.
        - "budget": the limit on rotations, or on a circuit's layers, is reached.
        - "stalled": the method finds no rotation that helps.
        - "stopped": the run was stopped, or has not finished yet.
    seconds : float
        The time of the method and of any polishing, without measuring or compiling.
    trace : dict of numpy.ndarray
        The history of the run: an array for each field of `Step`, with an entry for each rotation.
        From d = 256, `factorize` may put off measuring the steps until this is first read.
    sweeps : tuple of float
        The error after each sweep of polishing, or the other `measure` that `polish` was given.
    rebased : bool
        Whether the method replaced the target by equally valid eigenvectors. The method "best" may
        do that where eigenvalues repeat.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> result = gx.factorize(gx.hadamard(8), "l1", budget=4)
    >>> round(result.error, 3), result.stop_reason
    (1.0, 'budget')
    >>> result.trace["l1"].round(2)
    array([2.62, 2.41, 2.21, 2.  ])
    """

    problem: Problem
    method: str
    factorization: Factorization
    error: float
    off_diagonal: float
    stop_reason: StopReason
    seconds: float
    trace: _TraceField = _TraceField()
    sweeps: tuple[float, ...]
    rebased: bool
    _start: Measures | None = None  # with no rotation, if the run has measured that
    _options: Mapping[str, float | None] | None = None  # of the method
    _budget: int = 0

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"trace": self.trace}

    @property
    def infidelity(self) -> float:
        """The error as quantum computing measures it: `1 − |tr FᴴU|² / d²`.

        Here F is the factorization, U the target and d their number of rows. It equals e² − e⁴/4,
        for the error e. This is the infidelity for one particle. That of a state of many particles
        can be much larger: `slater` aims at such a state itself.

        Returns
        -------
        float
            From 0, if F is exact, to 1.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> round(gx.factorize(gx.hadamard(8), "l1", budget=4).infidelity, 9)
        0.75
        """
        return circuits.infidelity(self.error)

    @property
    def eigenspace_error(self) -> float:
        """The error against the nearest equally valid basis of the target's eigenspaces.

        Where an eigenvalue repeats, every orthogonal basis of its eigenspace is as good as the
        target's own, and this accepts any. It is then computed when it is first read, which takes
        time of order d³. Where none repeats, it is `error`.

        Returns
        -------
        float
            From 0 to `error`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> star = gx.graph_fourier(gx.random_graph("star", 8))
        >>> result = gx.factorize(star, "jacobi", budget=100)
        >>> result.error > 0.1, result.eigenspace_error < 1e-9
        (True, True)
        """
        if not count_repeated(self.problem):
            return self.error
        known = vars(self)  # Python 3.11's `cached_property` has one lock for all instances
        if "_eigenspace_error" not in known:
            known["_eigenspace_error"] = eigenspace_error(self.problem, self.factorization)
        return known["_eigenspace_error"]

    @property
    def n_eps(self) -> int | None:
        """The number of rotations with which the error was first under 0.1.

        Frerix and Bruna (2019) call it Nε. If only polishing took the error under 0.1, it is all of
        the rotations.

        Returns
        -------
        int or None
            None if the error never got under 0.1.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> gx.factorize(gx.hadamard(8), "l1").n_eps
        12
        >>> print(gx.factorize(gx.hadamard(8), "l1", budget=5).n_eps)
        None
        """
        trace = vars(self)["trace"]
        errors = trace.errors if isinstance(trace, DeferredTrace) else None
        if errors is None:
            errors = self.trace["error"]
        count = first_under_epsilon(start_of(self).error, errors)
        if count is None and self.error < EPSILON:
            return len(self.factorization.angles)
        return count

    @property
    def residual(self) -> np.ndarray:
        """FᴴU, for the factorization F and the target U: the identity, if F is exact.

        F includes the signed permutation, so each column's matched entry lies on the diagonal and
        is positive. `Run.residual` is the same matrix before that matching, unless the method has
        turned columns too. It is computed anew at each reading.

        Returns
        -------
        numpy.ndarray
            A d × d array, complex if the target is. Its Frobenius distance from the identity,
            over √d, is `error`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> import numpy as np
        >>> result = gx.factorize(gx.hadamard(8), "l1")
        >>> np.allclose(result.residual, np.eye(8))
        True
        """
        return self.factorization.H @ self.problem.matrix

    def to_frame(self) -> "pd.DataFrame":
        """The trace as a table, with a first row for the target before any rotation.

        Returns
        -------
        pandas.DataFrame
            A column for each field of `Step`. Row n is step n. Step 0 made no rotation, so its
            `i`, `j`, `angle`, `side` and `phase` are missing. Polishing adds no row: its
            measures are in `sweeps`.

        Examples
        --------
        >>> import givens_explorer as gx
        >>> frame = gx.factorize(gx.hadamard(2), "l1").to_frame()
        >>> frame[["index", "i", "j", "l1", "error"]].round(2)
           index     i     j    l1  error
        0      0  <NA>  <NA>  1.41   0.77
        1      1     0     1  1.00   0.00
        """
        import pandas as pd  # which is slow to import

        steps = pd.DataFrame(self.trace).astype({"i": "Int64", "j": "Int64"})
        frame = steps.set_axis(steps.index + 1).reindex(range(len(steps) + 1))
        start = start_of(self)._asdict() | {"index": 0, "seconds": 0.0}
        frame.loc[0, list(start)] = list(start.values())
        return frame.astype({"index": int})

    @property
    def _why(self) -> str:
        return why_ended(self.stop_reason, made_as_circuit(self.factorization))

    @property
    def _who(self) -> str:
        exponent = (self._options or {}).get("exponent")
        return self.method if exponent is None else f"{self.method} with exponent {exponent:g}"

    def __repr__(self) -> str:
        basis = ", in a re-chosen basis" if self.rebased else ""
        is_symmetric = kind_of(self.problem) is Kind.SYMMETRIC
        norm = f"off-diagonal norm {self.off_diagonal:.3g} and " if is_symmetric else ""
        hint = ", and elimination would be exact" if elimination_hint(self) else ""
        return (
            f"<Result of {self._who} on {self.problem.name!r}{basis}: {norm}"
            f"error {self.error:.3g} with {len(self.factorization.angles)} rotations; "
            f"{self._why}{hint}>"
        )

    def _repr_html_(self) -> str:
        rows: dict[str, object] = {"error": f"{self.error:.3g}"}
        notes = [REBASED] if self.rebased else []
        if made_as_circuit(self.factorization):
            rows["infidelity, for one particle"] = f"{self.infidelity:.3g}"
        if count_repeated(self.problem):
            rows["eigenspace error"] = f"{self.eigenspace_error:.3g}"
            notes.append(WHY_EIGENSPACE)
        if kind_of(self.problem) is not Kind.MATRIX:
            rows["off-diagonal norm"] = f"{self.off_diagonal:.3g}"
        if hint := elimination_hint(self):
            notes.append(hint)
        rows["rotations"] = f"{len(self.factorization.angles):,}"
        rows["time"] = f"{self.seconds:.2g} s"
        rows["ended because"] = self._why
        return html_table(f"Result: {self._who} on {self.problem.name}", rows, " ".join(notes))


def elimination_hint(result: Result) -> str:
    """A sentence, if the result is not exact though the budget would let elimination be."""
    d = result.problem.dimension
    needed = d * (d - 1) // 2
    is_diagonal = kind_of(result.problem) is not Kind.MATRIX and result.off_diagonal < _AS_EXACT
    fell_short = result.stop_reason in ("budget", "stalled") and result.error >= _AS_EXACT
    if not fell_short or is_diagonal or made_as_circuit(result.factorization):
        return ""
    if result._budget < needed:
        return ""
    return f"The method elimination would be exact, with at most {counted(needed, 'rotation')}."


def start_of(result: Result) -> Measures:
    """The measures before the first rotation."""
    if result._start is not None:
        return result._start
    residual = DiagonalResidual if made_as_circuit(result.factorization) else Residual
    return residual(result.problem.matrix.copy(), spectrum(result.problem)).measure()
