"""What a visitor takes away from a race: a factorization, the trace, and the code."""

import csv
import io

from ...algorithms.aims import MEASURE_NAMES
from ...core.circuits import to_qasm
from ...core.display import as_text
from ...core.errors import InputError
from ...core.factorization import Factorization
from ...problems.sources import as_python
from ...problems.targets import Target
from ..widgets.downloads import npz
from ..widgets.settings import why_unfit
from .lane import SWEEPS, Lane


def factorization_file(lane: Lane) -> bytes:
    return npz(_factorization(lane))


def circuit_file(lane: Lane) -> bytes:
    return to_qasm(_factorization(lane)).encode()


def _factorization(lane: Lane) -> Factorization:
    if lane.result is None:
        raise InputError("That method failed, so it has no factorization.")
    return lane.result.factorization


def trace_file(lanes: list[Lane]) -> bytes:
    """A row for each step of each method. The options that any method has are the last columns."""
    options = list(dict.fromkeys(name for lane in lanes for name in lane.options))
    writer = csv.writer(text := io.StringIO())
    writer.writerow(["method", *(lanes[0].trace.rows.dtype.names or ()), *options])
    for lane in lanes:
        values = [lane.options.get(name) for name in options]
        writer.writerows((as_text(lane.method), *row, *values) for row in lane.trace.rows.tolist())
    return text.getvalue().encode()


def code_file(target: Target, lanes: list[Lane]) -> bytes:
    """A script that repeats the race, polishing included."""
    lines = ["import givens_explorer as gx", "", *target.source.preamble(), target.code()]
    for lane in lanes:
        if why := why_unfit(lane.method, target) or (lane.failure and "failed on the page"):
            lines += ["", f"# {lane.method!r} is left out: it {why}."]
            continue
        keywords = as_python({"budget": lane.budget} | lane.options)
        lines += ["", f"result = gx.factorize(problem, {lane.method!r}, {keywords})"]
        lines += [_polishing(lane)] * lane.wanted_polishings
        lines.append("print(result)")
        if lane.wanted_polishings and lane.aim and lane.aim != "error":
            lines.append(f"print({MEASURE_NAMES[lane.aim]!r}, result.{lane.aim})")
    return "\n".join([*lines, ""]).encode()


def _polishing(lane: Lane) -> str:
    aim = "" if lane.aim == "error" else f", measure={lane.aim!r}"
    return f"result = gx.polish(result.factorization, result.problem, sweeps={SWEEPS}{aim})"
