"""The Graph Fourier page's table: a row per method, with a progress bar while it runs."""

from collections.abc import Iterable

from ...core.metrics import WHY_EIGENSPACE
from ...core.result import why_ended
from ..shell.theme import FONT, escape, method_color, method_label
from .filters import Polynomial, filter_cost
from .scored_run import ScoredRun

_HEADINGS = {
    "Method": "The paper's, ours or yours.",
    "Rotations": "At most the budget.",
    "Error": "The distance to the Fourier basis, whatever its columns' order and signs.",
    "Eigenspace error": WHY_EIGENSPACE,
    "Off-diagonal norm": "How far the Laplacian is from diagonal in the approximate basis.",
    "Filter error": "The distance from the exact filter's matrix, relative to its size.",
    "Multiplications": "To filter one signal; in brackets, as a share of the dense 2 d².",
    "Speed-up here": "Over the dense product, for one vector on one thread of this machine.",
    "Smoothing error": "How far a smooth signal, smoothed further, lands from the exact answer.",
}
_RIVAL = "A polynomial in the Laplacian, with as many multiplications as the budget allows."
_LABELS = "".join(  # where the table is too narrow for columns, each number carries its heading
    f'td:nth-child({place}):not([colspan])::before {{ content: "{name}" }}'
    for place, name in enumerate(_HEADINGS, 1)
    if place > 1
)
STYLE = f"""
table {{ width: 100%; border-collapse: collapse; table-layout: fixed; font: 13px {FONT};
  font-variant-numeric: tabular-nums; }}
th, td {{ padding: 3px 8px; text-align: right; border-bottom: 1px solid #8883; }}
th {{ font-weight: 500; opacity: .75; cursor: help; }}
th:first-child, td:first-child {{ text-align: left; width: 16%; }}
th:nth-child(3) {{ width: 6%; }}
th:nth-child(4), th:nth-child(5) {{ width: 12.5%; }}
.drawn {{ background: #8882; }}
td > progress {{ appearance: none; width: 55%; height: 6px; margin-left: 8px; border: 0;
  vertical-align: middle; background: #8883; }}
td > progress::-webkit-progress-bar {{ background: none; }}
td > progress::-webkit-progress-value {{ background: var(--color); }}
td > progress::-moz-progress-bar {{ background: var(--color); }}
:host {{ container-type: inline-size; }}
@container (width < 700px) {{
  tr {{ display: grid; grid-template-columns: repeat(3, 1fr); padding: 4px 0;
    border-bottom: 1px solid #8883; }}
  tr:first-child {{ display: none; }}
  td {{ border: 0; padding: 2px 6px; text-align: left; }}
  td:first-child, td[colspan] {{ grid-column: 1 / -1; width: auto; }}
  td:empty {{ display: none; }}
  td:first-child {{ font-weight: 600; }}
  td::before {{ display: block; font-size: 11.5px; opacity: .75; }}
  {_LABELS}
  td[data-as]::before {{ content: attr(data-as) !important; }}
}}
"""


def score_table(
    scored: Iterable[ScoredRun],
    drawn: str,
    d: int,
    errors: dict[str, float],
    rival: Polynomial | None,
) -> str:
    head = "".join(f'<th title="{escape(tip)}">{name}</th>' for name, tip in _HEADINGS.items())
    rows = [
        f'<tr class="{"drawn" if run.method == drawn else ""}"><td>'
        f'<span style="color:{method_color(run.method)}">●</span> '
        f"{escape(method_label(run.method, origin=True))}</td>"
        f"{_cells(run, d, errors.get(run.method))}</tr>"
        for run in scored
    ]
    return f"<table><tr>{head}</tr>{''.join(rows)}{_rival(rival, d)}</table>"


def _rival(rival: Polynomial | None, d: int) -> str:
    name = f'<td title="{_RIVAL}">○ Chebyshev (PyGSP)</td>'
    if rival is None:
        return f'<tr>{name}<td colspan="8">One product with L already costs more.</td></tr>'
    return (
        f'<tr>{name}<td colspan="4">A polynomial of order {rival.order}: a filter, but no transform'
        f'</td><td data-as="Filter error">{_number(rival.error)}</td>'
        f'<td data-as="Multiplications">{_cost(rival.multiplications, d)}</td>'
        f'<td colspan="1"></td><td data-as="Smoothing error">{_number(rival.smoothing_error)}</td>'
        "</tr>"
    )


def _cost(count: int, d: int) -> str:
    return f"{count:,} ({count / (2 * d * d):.{0 if d < 500 else 1}%})"


def _cells(run: ScoredRun, d: int, filter_error: float | None) -> str:
    if run.failure:
        return f'<td colspan="8">{escape(run.failure)}</td>'
    result, score = run.result, run.score
    if result is None or score is None or filter_error is None:
        stage = "Measuring" if run.phase != "running" else escape(run.stage) or "Rotating"
        error = _number(run.step.error) if run.step else ""
        return (
            f"<td>{run.rotations:,} of {run.budget:,}</td><td>{error}</td>"
            f'<td colspan="6">{stage}'
            f'<progress value="{run.fraction:.3f}" '
            f'style="--color:{method_color(run.method)}"></progress></td>'
        )
    count = len(result.factorization.angles)
    values = [
        *map(_number, (result.error, score.eigenspace_error, result.off_diagonal, filter_error)),
        _cost(filter_cost(count, d), d),
        f"{score.speed_up:.{0 if score.speed_up >= 10 else 1}f}×",
        _number(score.smoothing_error),
    ]
    stopped = " (stopped)" if result.stop_reason == "stopped" else ""
    return (
        f'<td title="It ended because {why_ended(result.stop_reason)}.">{count:,}{stopped}</td>'
        + "".join(f"<td>{value}</td>" for value in values)
    )


def _number(value: float) -> str:
    return f"{value:.3f}" if value >= 1e-3 else f"{value:.0e}"
