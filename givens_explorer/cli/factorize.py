"""`givens-explorer factorize`: from a file or a dataset to a saved fast transform."""

import json
import os
import signal
from enum import StrEnum
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from typing import Annotated, Any

import numpy as np
import typer

from ..algorithms import METHODS, find_method
from ..core.checks import MAX_DIMENSION
from ..core.errors import InputError, collect_notes
from ..core.metrics import WHY_EIGENSPACE, eigenspace_error
from ..core.problem import Problem, count_repeated
from ..core.result import REBASED, STOP_REASONS, Result
from ..problems.datasets import DATASETS, dataset
from ..problems.fourier import graph_fourier
from ..readers import read_any
from ..run import Run, complete
from .output import printable, say

_SLOW = 2000  # from this size, dense linear algebra is a wait worth announcing
_METHODS = "; ".join(
    f"{whose}: " + ", ".join(name for name, method in METHODS.items() if method.origin == origin)
    for origin, whose in (("paper", "The paper's"), ("ours", "ours"))
)


class Kind(StrEnum):
    graph = "graph"
    matrix = "matrix"


def factorize(
    source: Annotated[
        str,
        typer.Argument(metavar="FILE_OR_DATASET", help=f"A file, or: {', '.join(DATASETS)}."),
    ],
    method: Annotated[str, typer.Option(help=f"{_METHODS}.")] = "l1",
    budget: Annotated[
        int | None, typer.Option(min=0, help="The most rotations. Default: d log2 d.")
    ] = None,
    tol: Annotated[float | None, typer.Option(help="Stop once the error is under this.")] = None,
    polish: Annotated[int, typer.Option(min=0, help="Polishing sweeps to follow.")] = 0,
    kind: Annotated[Kind | None, typer.Option("--as", help="What the file holds.")] = None,
    unweighted: Annotated[
        bool, typer.Option("--unweighted", help="Ignore a graph's weights.")
    ] = False,
    normalized: Annotated[
        bool, typer.Option("--normalized", help="Use a graph's normalized Laplacian.")
    ] = False,
    max_dimension: Annotated[int, typer.Option(min=1, help="The size limit.")] = MAX_DIMENSION,
    output: Annotated[
        Path | None, typer.Option(help="Where to save. Default: a new NAME-METHOD.npz here.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Report as JSON.")] = False,
) -> None:
    """Factorize a graph's Fourier basis or an orthogonal matrix. Ctrl-C saves what there is."""
    find_method(method)
    output = output or _new_name(f"{Path(source).stem[:100]}-{method}")
    _check_writable(output, source)
    with collect_notes() as notes:
        problem = _problem(source, kind, not unweighted, normalized, max_dimension)
    for text in notes:
        say("Note", text)

    run = Run(problem, method, budget=budget, tol=tol, polish=polish)
    previous = signal.signal(signal.SIGINT, lambda *_: run.stop())
    try:
        result = complete(run, progress=True)
        result.factorization.save(output)
    finally:
        signal.signal(signal.SIGINT, previous)

    report = _report(result) | {"output": str(output), "notes": notes}
    print(json.dumps(report, indent=2) if as_json else _in_words(report))
    if result.stop_reason == "stopped":
        raise typer.Exit(128 + signal.SIGINT)


def _new_name(stem: str) -> Path:
    names = (Path(f"{stem}-{n}.npz" if n > 1 else f"{stem}.npz") for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _check_writable(output: Path, source: str) -> None:
    if output.exists():
        if not output.is_file():
            raise InputError(f"Cannot write {output}: it is not an ordinary file.")
        if Path(source).exists() and output.samefile(source):
            raise InputError(f"Cannot write {output}: it is the input. Choose another --output.")
        if not os.access(output, os.W_OK):
            raise InputError(f"Cannot write {output}: it is read-only.")
    try:
        TemporaryFile(dir=output.resolve().parent).close()
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def _problem(
    source: str, kind: Kind | None, weighted: bool, normalized: bool, limit: int
) -> Problem:
    if source in DATASETS and not Path(source).is_file():
        if kind == Kind.matrix:
            raise InputError(f"The dataset {source} is a graph. Leave out --as matrix.")
        data = dataset(source)
        if not weighted:
            for *_, attributes in data.edges(data=True):
                attributes.pop("weight", None)
    elif not Path(source).exists():
        raise InputError(f"{source} is neither a file nor a dataset ({', '.join(DATASETS)}).")
    else:
        data = read_any(source, kind=kind and kind.value, weighted=weighted, max_dimension=limit)
    if not isinstance(data, np.ndarray):
        if _SLOW < len(data) <= limit:
            say("Note", f"Computing the Fourier basis of {len(data)} nodes.")
        return graph_fourier(data, normalized=normalized, max_dimension=limit)
    if normalized:
        raise InputError(f"--normalized is for graphs, and {source} holds an orthogonal matrix.")
    return Problem(data, name=Path(source).name, max_dimension=limit)


def _report(result: Result) -> dict[str, Any]:
    problem, repeated = result.problem, count_repeated(result.problem)
    if repeated > _SLOW:
        say("Note", "Saved. Computing the eigenspace error.")
    return {
        "name": problem.name,
        "kind": "matrix" if problem.laplacian is None else "graph",
        "dimension": problem.dimension,
        "method": result.method,
        "rotations": len(result.factorization.angles),
        "stop_reason": result.stop_reason,
        "error": result.error,
        "eigenspace_error": eigenspace_error(problem, result.factorization) if repeated else None,
        "repeated_eigenvalues": repeated,
        "rebased": result.rebased,
        "off_diagonal": result.off_diagonal,
        "seconds": result.seconds,
    }


def _in_words(report: dict[str, Any]) -> str:
    lines = [
        "{name}: a {kind}, d = {dimension}",
        "{method} made {rotations} rotations in {seconds:.1f} s: "
        + STOP_REASONS[report["stop_reason"]],
        "error              {error:.4g}",
    ]
    if report["repeated_eigenvalues"]:
        lines.append("eigenspace error   {eigenspace_error:.4g}")
    if report["kind"] == "graph":
        lines.append("off-diagonal norm  {off_diagonal:.4g}")
    if report["repeated_eigenvalues"]:
        lines.append("{repeated_eigenvalues} eigenvalues repeat. " + WHY_EIGENSPACE)
    if report["rebased"]:
        lines.append(REBASED)
    return "\n".join(printable(line.format(**report)) for line in [*lines, "Saved {output}"])
