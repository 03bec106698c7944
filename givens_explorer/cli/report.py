"""What `givens-explorer factorize` says of its result: as fields for JSON, and in words."""

from typing import Any

from ..algorithms import find_method
from ..core.metrics import WHY_EIGENSPACE
from ..core.problem import Kind, count_repeated, kind_of
from ..core.result import REBASED, TOO_POOR, Result, why_ended
from .output import printable, say

SLOW = 2000  # from this size, dense linear algebra is a wait worth announcing
_NEARLY_DIAGONAL = 1e-6  # an off-diagonal norm that leaves nothing to advise
_ROUGH = 0.1  # a smoothing error from which the method that aims at it is worth naming


def report_of(result: Result) -> dict[str, Any]:
    problem, repeated = result.problem, count_repeated(result.problem)
    if repeated > SLOW:
        say("Note", "Saved. Computing the eigenspace error.")
    return {
        "name": problem.name,
        "kind": kind_of(problem).name.lower(),
        "dimension": problem.dimension,
        "method": result.method,
        "rotations": len(result.factorization.angles),
        "stop_reason": result.stop_reason,
        "error": result.error,
        "eigenspace_error": result.eigenspace_error if repeated else None,
        "repeated_eigenvalues": repeated,
        "rebased": result.rebased,
        "off_diagonal": result.off_diagonal,
        "seconds": result.seconds,
    }


def in_words(report: dict[str, Any], hint: str) -> str:
    who = "{method}" if report["exponent"] is None else "{method} with exponent {exponent:g}"
    lines = [
        "{name}: " + Kind[report["kind"].upper()] + ", d = {dimension}",
        who
        + " made {rotations} rotations in {seconds:.1f} s: "
        + why_ended(report["stop_reason"], report["infidelity"] is not None),
    ]
    if report["error"] is not None:
        lines.append("error              {error:.4g}")
    if report["infidelity"] is not None:
        lines += [
            "infidelity         {infidelity:.4g}, for one particle",
            "depth              {depth}",
        ]
    if report["repeated_eigenvalues"]:
        lines.append("eigenspace error   {eigenspace_error:.4g}")
    if report["kind"] != "matrix":
        lines.append("off-diagonal norm  {off_diagonal:.4g}")
    if report["kind"] == "symmetric" and report["off_diagonal"] > _NEARLY_DIAGONAL:
        lines += _about_symmetric(report["method"])
    if report["kind"] == "graph":
        lines.append("smoothing error    {smoothing_error:.4g}")
        if report["smoothing_error"] > _ROUGH and report["method"] not in ("multiscale", "circuit"):
            lines.append("To filter signals, try --method multiscale.")
        if report["method"] == "multiscale" and report["error"] is not None:
            lines.append("Judge multiscale by its smoothing error: it does not seek eigenvectors.")
    if report["stop_reason"] != "stopped" and (poor := too_poor(report, report["smoothing_error"])):
        lines.append(poor + " Try a larger budget, or another method.")
    if hint:
        lines.append(hint)
    if report["repeated_eigenvalues"]:
        lines.append("{repeated_eigenvalues} eigenvalues repeat. " + WHY_EIGENSPACE)
    if report["rebased"]:
        lines.append(REBASED)
    lines.append("Saved {output} and {qasm}" if report["qasm"] else "Saved {output}")
    return "\n".join(printable(line.format(**report)) for line in lines)


def _about_symmetric(method: str) -> list[str]:
    if find_method(method).aim == "off_diagonal":
        return [f"Judge {method} by the off-diagonal norm: it does not seek each eigenvector."]
    if find_method(method).neighbours_only:
        return []
    return ["For a fast PCA, try --method spectral, which lowers the off-diagonal norm."]


def too_poor(report: dict[str, Any], smoothing_error: float | None) -> str:
    """A sentence, if the result is. A graph's transform is judged as a filter, unless a circuit."""
    is_circuit = find_method(report["method"]).neighbours_only
    if report["kind"] == "symmetric" and not is_circuit:
        left = report["off_diagonal"]
        poor = f"This result is too poor to use: {left:.0%} of the matrix is off the diagonal."
        return poor if left >= TOO_POOR else ""
    if smoothing_error is None or is_circuit:
        error, use, what = report["error"], "in place of the target", "a typical vector"
    else:
        error, use, what = smoothing_error, "as a filter", "a smooth signal"
    if error < TOO_POOR:
        return ""
    return f"This result is too poor to use {use}: {what} comes out {error:.0%} off."
