"""The page's lead: which method is best for the signals, and what Export would give."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...core.plurals import counted, listed
from ...core.result import TOO_POOR
from ..shell.theme import escape, method_color, method_label
from .clickable import ClickableText
from .comparison import shortened
from .filters import FILTERS
from .numbers import percent
from .scoreboard import Scoreboard, SignalError

STYLE = """
p { margin: 0; overflow-wrap: anywhere; }
.verdict { font-size: 15px; }
.details { margin-top: 2px; font-size: 12.5px; opacity: 0.85; }
.poor { color: #e0503c; }
"""


class Drawn(NamedTuple):
    """The transform in the pictures, which is also the one that is exported."""

    method: str
    kept: int
    is_whole: bool
    error: SignalError


class Answer:
    """`draw` is called with a method that the visitor wants in the pictures."""

    def __init__(self, draw: Callable[[str], None]) -> None:
        styles = {"flex": "1 1 420px", "min-height": "40px"}
        self.text = ClickableText(STYLE, margin=(4, 8), styles=styles)
        self._draw = draw

    def wait(self) -> None:
        self.text.html = _lines("Finding the graph’s Fourier modes… <progress></progress>", "")

    def clear(self) -> None:
        self.text.html = ""

    def show(self, board: Scoreboard, drawn: Drawn | None, busy: bool) -> None:
        ranked = sorted(
            ((run.method, errors.on_signals) for run, errors in board.rows.items()),
            key=lambda entry: entry[1].overall,
        )
        least = percent(ranked[0][1].overall) if ranked else ""
        best = [method for method, error in ranked if percent(error.overall) == least]
        details = [_the_filter(board)]
        if drawn and not (drawn.is_whole and best == [drawn.method]):
            details.append(_what_is_drawn(drawn))
            if best and not (drawn.is_whole and drawn.method in best):
                details.append(self._offer(best[0]))
        if ranked:
            verdict = _verdict(board, best, ranked[0][1], busy)
        elif busy:
            verdict = f"Finding which method is best for {_the_signals(board)}…"
        else:
            verdict = "No method has given a transform."
        self.text.html = _lines(verdict, " ".join(details))

    def _offer(self, method: str) -> str:
        tooltip = "Draw and export all of its rotations."
        label = f"Use {method_label(method)}"
        return self.text.button(method, label, tooltip, partial(self._draw, method))


def _lines(verdict: str, details: str) -> str:
    return f'<p class="verdict">{verdict}</p><p class="details">{details}</p>'


def _verdict(board: Scoreboard, best: list[str], error: SignalError, busy: bool) -> str:
    names, signals = listed(map(_named, best)), _the_signals(board)
    so_far, off = " so far" if busy else "", f"{percent(error.overall)} off exact filtering"
    if error.overall >= TOO_POOR:
        return (
            f'<b class="poor">Every transform{so_far} is too poor to use on {signals}.</b> '
            f"The nearest is {off}. {_advice(board)}"
        )
    if len(best) > 1:
        claim = f"{names} tie{so_far} on {signals}"
    elif len(board.rows) > 1 or busy:
        claim = f"{names} is best{so_far} for {signals}"
    else:
        claim = f"{names}, on {signals}"
    if len(board.names) > 1 and len(best) == 1:
        worst = escape(shortened(board.names[error.worst_signal]))
        off += f", and {percent(error.worst)} on the worst ({worst})"
    return f"<b>{claim}:</b> {off}.{_the_polynomial(board, error)}"


def _advice(board: Scoreboard) -> str:
    if any(run.was_stopped for run in board.rows):
        return "Run a stopped method again."
    return "Try a larger budget, or a gentler filter."


def _the_polynomial(board: Scoreboard, best: SignalError) -> str:
    """Whoever needs only a filter should hear when no transform is needed."""
    if not board.polynomial_errors:
        return ""
    error = board.polynomial_errors.on_signals.overall
    if error >= best.overall or percent(error) == percent(best.overall):
        return ""
    return f" If you need only the filter, Chebyshev is nearer, at {percent(error)}."


def _the_signals(board: Scoreboard) -> str:
    if not board.is_own:
        return "the noisy signal"
    return "your signal" if len(board.names) == 1 else f"your {len(board.names):,} signals"


def _the_filter(board: Scoreboard) -> str:
    h, d = board.filter, board.problem.dimension
    return f"{FILTERS[h.name]}, with its cut at λ = {h.cut:.4g}, after {h.passed:,} of {d:,} modes."


def _what_is_drawn(drawn: Drawn) -> str:
    name = escape(method_label(drawn.method))
    part = "" if drawn.is_whole else f", up to {counted(drawn.kept, 'rotation')}"
    poor = ', <b class="poor">too poor to use</b>' if drawn.error.overall >= TOO_POOR else ""
    return f"The pictures and Export use {name}{part}, {percent(drawn.error.overall)} off{poor}."


def _named(method: str) -> str:
    return (
        f'<span style="color:{method_color(method)}">●</span>&nbsp;{escape(method_label(method))}'
    )
