"""One trial: a seeded target, a method and a budget, and what comes of them."""

from dataclasses import dataclass
from time import perf_counter

import networkx as nx
import numpy as np

from ..algorithms import find_method
from ..core.problem import Problem, count_repeated
from ..core.result import Result, start_of
from ..kernels.rotations import default_budget
from ..kernels.threads import one_blas_thread
from ..problems.targets import Target, target_of
from ..run import Run
from .costs import expected_seconds
from .fixed_greedy import FIXED_GREEDY, fixed_greedy
from .jobs import Record
from .provenance import commit, hardware

PLANTED, BARABASI_ALBERT = "planted", "barabasi-albert"
_CHECKPOINTS = 96


@dataclass(frozen=True)
class Trial:
    """Everything that decides a trial's outcome.

    `target` is "planted", with k rotations; "barabasi-albert", with k edges a new node (the
    paper's m); or a dataset's name. With no `method`, the target is only drawn and measured.
    """

    target: str
    d: int
    k: int = 0
    seed: int = 0
    method: str | None = None
    budget: int = 0
    tol: float | None = None

    @property
    def key(self) -> str:
        """The settings, as a file's name.

        >>> Trial("planted", 256, 512, 3, "l1", 32640, 0.1).key
        'planted_d256_k512_seed3_l1_n32640_tol0.1'
        """
        key = f"{self.target}_d{self.d}_k{self.k}_seed{self.seed}"
        if self.method:
            key += f"_{self.method}_n{self.budget}"
        return f"{key}_tol{self.tol}" if self.tol else key

    @property
    def needs_dataset(self) -> bool:
        return self.target not in (PLANTED, BARABASI_ALBERT)

    @property
    def cost(self) -> float:
        """Roughly its seconds on one core, to order the trials and to weigh the progress bar."""
        d, steps = self.d, float(self.budget)
        if self.tol:
            steps = min(steps, self.k * (1 + (self.k / default_budget(d)) ** 3 * d / 25))
        return expected_seconds(d, self.method, steps)


def compute(trial: Trial, graph: nx.Graph | None = None) -> Record:
    """Run a trial. A dataset comes as `graph`, so a worker needs neither files nor the network."""
    origin, start = {"commit": commit(), "hardware": hardware()}, perf_counter()
    with one_blas_thread():
        measures = _measure(trial, graph)
    return {**origin, **measures, "total_seconds": perf_counter() - start}


def _measure(trial: Trial, graph: nx.Graph | None) -> Record:
    problem, graph, _ = _target(trial, graph).build()
    record: Record = {"density": int(np.count_nonzero(problem.matrix)) / trial.d**2}
    if graph is not None:
        record |= {"edges": graph.number_of_edges(), "repeated": count_repeated(problem)}
    if trial.method is None:
        return record
    result = _factorize(problem, trial.method, trial.budget, trial.tol)
    record |= {
        "error": result.error,
        "eigenspace_error": result.eigenspace_error,
        "off_diagonal": result.off_diagonal,
        "rotations": len(result.factorization.angles),
        "stop_reason": result.stop_reason,
        "rebased": result.rebased,
        "seconds": result.seconds,
    }
    # A plan's first rotations are no result of their own, and the control keeps no trace.
    if graph is None and trial.method != FIXED_GREEDY and not find_method(trial.method).plans:
        record["n_eps"] = result.n_eps
        if trial.tol is None:
            record["curve"] = _curve(result, trial.budget)
    return record


def _target(trial: Trial, graph: nx.Graph | None) -> Target:
    if trial.needs_dataset:
        return target_of(graph)
    setting = "k" if trial.target == PLANTED else "m"
    return target_of(trial.target, d=trial.d, seed=trial.seed, **{setting: trial.k})


def _factorize(problem: Problem, method: str, budget: int, tol: float | None) -> Result:
    if method == FIXED_GREEDY:
        return fixed_greedy(problem, budget)
    run = Run(problem, method, budget=budget, tol=tol)
    for _ in run:  # which measures each step as it is made, where `factorize` would put that off
        pass
    return run.result()


def _curve(result: Result, budget: int) -> list[list[float]]:
    """Closer together at the start, where the curves bend. A run that ended early stays level."""
    errors = np.append(start_of(result).error, result.trace["error"])
    counts = np.unique(np.rint(np.linspace(0, 1, _CHECKPOINTS + 1) ** 2 * budget))
    return [[int(n), float(errors[min(int(n), len(errors) - 1)])] for n in counts]
