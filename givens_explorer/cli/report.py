"""What `givens-explorer factorize` says of its result: as fields for JSON, and in words."""

from typing import Any

from ..algorithms import find_method
from ..core.metrics import WHY_EIGENSPACE
from ..core.problem import Kind, count_repeated, kind_of
from ..core.result import REBASED, TOO_POOR, Result, why_ended
from .output import printable, say

SLOW = 2000  # from this size, dense linear algebra is a wait worth announcing
_ROUGH = 0.1  # a smoothing error from which the method that aims at it is worth naming


def report_of(result: Result) -> dict[str, Any]:
    problem, repeated = result.problem, count_repeated(result.problem)
    if repeated > SLOW:
        say("Note", "Saved. Computing the eigenspace error.")
    return {
        "name": problem.name,
        "kind": "graph" if kind_of(problem) is Kind.GRAPH else "matrix",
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


def in_words(report: dict[str, Any]) -> str:
    who = "{method}" if report["exponent"] is None else "{method} with exponent {exponent:g}"
    lines = [
        "{name}: a {kind}, d = {dimension}",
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
    if report["kind"] == "graph":
        lines.append("off-diagonal norm  {off_diagonal:.4g}")
        lines.append("smoothing error    {smoothing_error:.4g}")
        if report["smoothing_error"] > _ROUGH and report["method"] not in ("multiscale", "circuit"):
            lines.append("To filter signals, try --method multiscale.")
        if report["method"] == "multiscale" and report["error"] is not None:
            lines.append("Judge multiscale by its smoothing error: it does not seek eigenvectors.")
    if report["stop_reason"] != "stopped" and (poor := too_poor(report, report["smoothing_error"])):
        lines.append(poor + " Try a larger budget, or another method.")
    if report["repeated_eigenvalues"]:
        lines.append("{repeated_eigenvalues} eigenvalues repeat. " + WHY_EIGENSPACE)
    if report["rebased"]:
        lines.append(REBASED)
    lines.append("Saved {output} and {qasm}" if report["qasm"] else "Saved {output}")
    return "\n".join(printable(line.format(**report)) for line in lines)


def too_poor(report: dict[str, Any], smoothing_error: float | None) -> str:
    """A sentence, if the result is. A graph's transform is judged as a filter, unless a circuit."""
    if smoothing_error is None or find_method(report["method"]).neighbours_only:
        error, use, what = report["error"], "in place of the target", "a typical vector"
    else:
        error, use, what = smoothing_error, "as a filter", "a smooth signal"
    if error < TOO_POOR:
        return ""
    return f"This result is too poor to use {use}: {what} comes out {error:.0%} off."
