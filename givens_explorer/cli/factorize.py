"""`givens-explorer factorize`: from a file or a dataset to a saved fast transform."""

import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import typer

from ..algorithms import checked_options, find_method
from ..core.checks import check_dimension
from ..core.circuits import infidelity
from ..core.errors import InputError, collect_notes, keyword, note, worded
from ..core.factorization import Factorization
from ..core.interrupts import on_interrupt
from ..core.limits import MAX_NODES
from ..core.problem import Kind, Problem, kind_of
from ..core.result import elimination_hint
from ..core.storage import atomic_write
from ..core.symmetric import SymmetricMatrix
from ..kernels.jit import clock
from ..kernels.rotations import default_budget
from ..problems.datasets import DATASETS, dataset
from ..problems.fast_fourier import SPARSE_METHODS, transforming
from ..problems.fourier import Laplacian, graph_fourier, laplacian_in, laplacian_of
from ..problems.symmetric import eigenproblem
from ..problems.transform_errors import Smoothing, distance_from_diagonal
from ..readers import Options, read
from ..run import DrivenRun, complete
from ..run.progress_bar import follow
from .files import check_writable, new_name
from .output import flag, say
from .report import SLOW, in_words, report_of, too_poor

_SLOW_SPARSE = 50_000  # from this size, sparse linear algebra is a wait worth announcing


def factorize_file(
    source: str,
    reading: Options,
    normalized: bool,
    method: str,
    limits: dict[str, Any],
    options: dict[str, Any],
    output: Path | None,
    qasm: Path | None,
    as_json: bool,
) -> None:
    """`limits` and the method's `options` are the run's keywords."""
    if not find_method(method).neighbours_only and qasm:
        raise InputError(f"--qasm needs a circuit on a line, not {method}. Use --method circuit.")
    options = checked_options(method, options)
    output = output or new_name(f"{Path(source).stem[:100]}-{method}", ".npz")
    for path in filter(None, (output, qasm)):
        check_writable(path, source)
    if qasm and qasm.resolve() == output.resolve():
        raise InputError("--qasm and --output name the same file.")
    notes: list[str] = []
    interrupted = threading.Event()
    with _said(notes):
        target = _target(source, reading, normalized, method)
        if isinstance(target, Problem):
            run = DrivenRun(target, method, **limits, **options)
    with _said(notes):
        if isinstance(target, Laplacian):
            fast, report = _without_eigenvectors(
                target, method, limits | options, output, interrupted
            )
        else:
            fast, report = _run(run, output, qasm, interrupted)
        smoothing = _smoothing_error(target, fast)
        poor = too_poor(report, smoothing)
        if poor and report["stop_reason"] == "stopped":
            note(poor + " Run it again, to its end.")
    if limits["tol"] is not None and report["stop_reason"] in ("budget", "stalled"):
        say("Note", f"The error did not get under --tol {limits['tol']:g}.")
    hint = report.pop("hint", "")
    report |= {
        "output": str(output),
        "notes": [worded(text, flag) for text in (*notes, hint) if text],
        "reading": reading.account.sentence if reading.account.counts else None,
        "depth": fast.depth,
        "infidelity": infidelity(report["error"]) if find_method(method).neighbours_only else None,
        "qasm": qasm and str(qasm),
        "smoothing_error": smoothing,
        "exponent": options.get("exponent"),
    }
    print(json.dumps(report, indent=2) if as_json else in_words(report, hint))
    if interrupted.is_set():
        raise typer.Exit(128 + signal.SIGINT)


@contextmanager
def _said(notes: list[str]) -> Iterator[None]:
    """Say the notes of a stretch of work at its end, and add them to `notes`."""
    with collect_notes() as new:
        yield
    for text in new:
        say("Note", text)
    notes += new


def _smoothing_error(target: Problem | Laplacian, fast: Factorization) -> float | None:
    if isinstance(target, Problem) and kind_of(target) is not Kind.GRAPH:
        return None
    laplacian = target if isinstance(target, Laplacian) else laplacian_in(target)
    if len(laplacian.labels) > _SLOW_SPARSE:
        say("Note", "Saved. Measuring the smoothing error.")
    return Smoothing(laplacian).error_of(fast)


def _run(
    run: DrivenRun, output: Path, qasm: Path | None, interrupted: threading.Event
) -> tuple[Factorization, dict[str, Any]]:
    def wind_up() -> None:
        interrupted.set()
        run.wind_up()

    with on_interrupt(wind_up):
        result = complete(run, progress=True)
        result.factorization.save(output)
        if qasm:
            with atomic_write(qasm) as file:
                file.write(result.factorization.to_qasm().encode())
    return result.factorization, report_of(result) | {"hint": elimination_hint(result)}


def _without_eigenvectors(
    laplacian: Laplacian,
    method: str,
    limits: dict[str, Any],
    output: Path,
    stopping: threading.Event,
) -> tuple[Factorization, dict[str, Any]]:
    if limits["tol"] is not None or limits["polish"] or limits.get("effort", 1) != 1:
        raise InputError(
            "--tol, --polish and --effort need dense matrices, and this graph is past the dense "
            "limit. Leave them out, and use --budget."
        )
    d, start = len(laplacian.labels), clock()
    budget = default_budget(d) if limits["budget"] is None else limits["budget"]
    with on_interrupt(stopping.set):
        fast = follow(transforming(laplacian, method, budget, stopping), progress=True)
        seconds = clock() - start
        fast.save(output)
    spent = "budget" if len(fast.angles) == budget else "stalled"
    return fast, {
        "name": laplacian.name,
        "kind": "graph",
        "dimension": d,
        "method": method,
        "rotations": len(fast.angles),
        "stop_reason": "stopped" if stopping.is_set() else spent,
        **dict.fromkeys(("error", "eigenspace_error", "repeated_eigenvalues")),
        "rebased": False,
        "off_diagonal": distance_from_diagonal(laplacian, fast),
        "seconds": seconds,
    }


def _target(source: str, reading: Options, normalized: bool, method: str) -> Problem | Laplacian:
    limit = reading.max_dimension
    if method in SPARSE_METHODS and not reading.wants_matrix:
        reading = replace(reading, max_dimension=max(limit, MAX_NODES))
    if source in DATASETS and not Path(source).is_file():
        if reading.wants_matrix:
            raise InputError(f"The dataset {source} is a graph. Leave out --as {reading.kind}.")
        for name in "format", "header", "source", "target", "weight", "variable":
            if getattr(reading, name) not in (None, False):
                raise InputError(keyword(name) + f" is for files, and {source} is a dataset.")
        data = dataset(source)
        if not reading.weighted or reading.weight is False:
            for *_, attributes in data.edges(data=True):
                attributes.pop("weight", None)
    elif not Path(source).exists():
        raise InputError(f"{source} is neither a file nor a dataset ({', '.join(DATASETS)}).")
    else:
        data = read(source, reading)
        say(Path(source).name, reading.account.sentence)
    if not isinstance(data, np.ndarray | SymmetricMatrix):
        if find_method(method).neighbours_only and reading.kind is None:
            note("This is read as a graph, so the circuit is for its Fourier basis.")
        if limit < len(data) <= reading.max_dimension:
            say("Note", f"{len(data):,} nodes are past the dense limit: using fast_fourier.")
            return laplacian_of(data, normalized, reading.max_dimension)
        if SLOW < len(data) <= limit:
            say("Note", f"Computing the Fourier basis of {len(data)} nodes.")
        return graph_fourier(data, normalized=normalized, max_dimension=limit)
    if normalized:
        raise InputError(f"--normalized is for graphs, and {source} holds a matrix.")
    if isinstance(data, SymmetricMatrix):
        check_dimension(len(data), limit)
        if len(data) > SLOW:
            say("Note", f"Computing the eigenvectors of {len(data)} rows.")
        return eigenproblem(data, Path(source).name)
    return Problem(data, name=Path(source).name, max_dimension=limit)
