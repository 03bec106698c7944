"""The Graph Fourier page's table: a row per method, with a progress bar while it runs."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from ...core.metrics import WHY_EIGENSPACE
from ...core.problem import count_repeated
from ...core.result import TOO_POOR, why_ended
from ..shell.assets import asset
from ..shell.theme import escape, method_color, method_label
from .clickable import ClickableText
from .filters import filter_cost
from .numbers import decimal, percent
from .scoreboard import Errors, Scoreboard
from .scored_run import ScoredRun


class _Column(NamedTuple):
    heading: str
    tooltip: str
    group: str  # which is also its class in `scores.css`
    error: Callable[[Errors], float | None] = lambda errors: None
    written: Callable[[float], str] = decimal


_OWN = _Column(
    "Your signals",
    "The relative error of the fast filter, over all the signals.",
    "signals",
    lambda errors: errors.on_signals.overall,
    percent,
)
_ONE = _OWN._replace(
    heading="Your signal", tooltip="The relative error of the fast filter on this signal."
)
_NOISY = _ONE._replace(heading="Noisy signal")
_WORST = _Column(
    "The worst of them",
    "The signal on which the fast filter has the largest error.",
    "worst",
    lambda errors: errors.on_signals.worst,
    percent,
)
_ROTATIONS = _Column("Rotations", "At most the budget.", "rotations")
_COST = _Column(
    "Multiplications", "To filter one signal; in brackets, as a share of the dense 2 d².", "cost"
)
_SPEED = _Column(
    "Speed-up here",
    "How many times as fast as the dense matrix, for one vector on one thread.",
    "speed",
)
_ERROR = _Column(
    "Error",
    "The distance to the Fourier basis, whatever its columns' order and signs.",
    "general",
    lambda errors: errors.error,
)
_EIGENSPACE = _Column(
    "Eigenspace error", WHY_EIGENSPACE, "general", lambda errors: errors.eigenspace_error
)
_OF_THE_LAPLACIAN = (
    _Column(
        "Off-diagonal norm",
        "How far the Laplacian is from diagonal in the approximate basis.",
        "general",
        lambda errors: errors.off_diagonal,
    ),
    _Column(
        "Filter error",
        "The distance from the exact filter's matrix, relative to its size.",
        "general",
        lambda errors: errors.filter_error,
    ),
    _Column(
        "Smoothing error",
        "The relative error of a fixed smoothing filter, on smooth test signals.",
        "general",
        lambda errors: errors.smoothing_error,
    ),
)
_RIVAL = "A rival way to filter at the same cost: a polynomial in the Laplacian."


class ScoreTable:
    """`draw` is called with a method and the number of a signal, and `run_again` with a method."""

    def __init__(self, draw: Callable[[str, int], None], run_again: Callable[[str], None]) -> None:
        self.text = ClickableText(asset("fourier/scores.css"), margin=(2, 16))
        self._draw, self._run_again = draw, run_again

    def clear(self) -> None:
        self.text.html = ""

    def show(self, runs: Iterable[ScoredRun], board: Scoreboard, drawn: str) -> None:
        columns = _columns(board)
        head = "".join(
            f'<th class="{column.group}" title="{escape(column.tooltip)}">{column.heading}</th>'
            for column in columns
        )
        rows = [
            f'<tr class="{"drawn" if run.method == drawn else ""}"><td>'
            f'<span style="color:{method_color(run.method)}">●</span> '
            f"{escape(method_label(run.method, run.options, origin=True))}</td>"
            f"{self._cells(run, board, columns)}</tr>"
            for run in runs
        ]
        rows.append(_polynomial_row(board, columns))
        self.text.html = f"<table><tr><th>Method</th>{head}</tr>{''.join(rows)}</table>"

    def _cells(self, run: ScoredRun, board: Scoreboard, columns: list[_Column]) -> str:
        if run.failure:
            return _across(columns, escape(run.failure))
        if run not in board.rows:
            return _across(columns, _progress(run))
        assert run.result and run.score
        errors, speed_up = board.rows[run], run.score.speed_up
        count, d = len(run.result.factorization.angles), board.problem.dimension
        cells = _error_cells(errors, board, columns) | {
            _ROTATIONS: self._rotations(run, count),
            _COST: _cost(filter_cost(count, d), d),
            _SPEED: f"{speed_up:.{0 if speed_up >= 10 else 1}f}×",
        }
        if _WORST in cells:
            worst = errors.on_signals.worst_signal
            name, draw = board.names[worst], partial(self._draw, run.method, worst)
            cells[_WORST] += " " + self.text.button(f"worst {run.method}", name, "Draw it.", draw)
        return _in_order(cells, columns)

    def _rotations(self, run: ScoredRun, count: int) -> str:
        assert run.result
        why = why_ended(run.result.stop_reason)
        text = f'<span title="It ended because {why}.">{count:,}</span>'
        if not run.was_stopped:
            return text
        again = partial(self._run_again, run.method)
        tooltip = "Start this method again, and let it finish."
        button = self.text.button(f"again {run.method}", "Run again", tooltip, again)
        return f"{text} (stopped) {button}"


def _columns(board: Scoreboard) -> list[_Column]:
    several = len(board.names) > 1
    signals = [_OWN, _WORST] if several else [_ONE if board.is_own else _NOISY]
    basis = [_ERROR, _EIGENSPACE] if count_repeated(board.problem) else [_ERROR]
    return [*signals, _ROTATIONS, _COST, _SPEED, *basis, *_OF_THE_LAPLACIAN]


def _error_cells(errors: Errors, board: Scoreboard, columns: list[_Column]) -> dict[_Column, str]:
    """The least of each column is marked, where there is anything to compare it with."""
    rows = list(filter(None, [*board.rows.values(), board.polynomial_errors]))
    cells = {}
    for column in columns:
        if (error := column.error(errors)) is None:
            continue
        rivals = [value for value in map(column.error, rows) if value is not None]
        text = column.written(error)
        is_least = len(rivals) > 1 and text == column.written(min(rivals))
        cells[column] = (
            f'<mark title="The least in its column.">{text}</mark>' if is_least else text
        )
    if errors.on_signals.overall >= TOO_POOR:
        cells[columns[0]] = f'<small class="poor">too poor</small> {cells[columns[0]]}'
    return cells


def _polynomial_row(board: Scoreboard, columns: list[_Column]) -> str:
    name = f'<td title="{_RIVAL}">○ Chebyshev (PyGSP)</td>'
    if not (board.polynomial and (errors := board.polynomial_errors)):
        return f"<tr>{name}{_across(columns, 'Even one term is over the budget.')}</tr>"
    cells = _error_cells(errors, board, columns) | {
        _ROTATIONS: f"none (order {board.polynomial.order})",
        _COST: _cost(board.polynomial.multiplications, board.problem.dimension),
    }
    if _WORST in cells:
        cells[_WORST] += f" <span>{escape(board.names[errors.on_signals.worst_signal])}</span>"
    return f"<tr>{name}{_in_order(cells, columns)}</tr>"


def _in_order(cells: dict[_Column, str], columns: list[_Column]) -> str:
    return "".join(
        f'<td class="{column.group}" data-heading="{column.heading}">{cells.get(column, "")}</td>'
        for column in columns
    )


def _across(columns: list[_Column], html: str) -> str:
    return f'<td colspan="{len(columns)}">{html}</td>'


def _progress(run: ScoredRun) -> str:
    if run.phase != "running":
        stage = "Measuring"
    elif run.is_stopping:
        stage = "Stopping, and keeping the whole plan" if run.plans else "Stopping"
    elif run.step:
        stage = f"{run.rotations:,} of {run.budget:,} rotations, error {decimal(run.step.error)}"
    else:
        stage = escape(run.stage)
    color = method_color(run.method)
    return f'<progress value="{run.fraction:.3f}" style="--color:{color}"></progress>{stage}'


def _cost(count: int, d: int) -> str:
    return f"{count:,} ({count / (2 * d * d):.{0 if d < 500 else 1}%})"
