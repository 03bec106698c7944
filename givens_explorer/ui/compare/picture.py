"""What the board shows of the rows so far. `board/picture.d.ts` has its shape."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ...core.metrics import WHY_EIGENSPACE
from ...core.plurals import listed
from ...core.trace import EPSILON
from ...experiments.comparing.rows import Row, has_failed
from ...experiments.comparing.verdict import Verdict, judge
from ..shell.theme import method_color, method_label
from .question import PlannedRun, Point, Question
from .readings import reading
from .variables import variables_of

MEASURES = {
    "error": "Error",
    "eigenspace_error": "Eigenspace error",
    "off_diagonal": "Off-diagonal norm",
    "n_eps": "Nε",
    "seconds": "Seconds",
}
_AXES = {"n_eps": f"Nε, rotations to an error under {EPSILON}"}
_Draws = list[list[Row | None]]  # by seed, then method; None until it has run
_TELLING = 0.01  # a gap between the error and the eigenspace error that could change a verdict
_Link = Callable[..., str]


def picture(
    question: Question, rows: Mapping[Hashable, Row], measure: str, link: _Link | None
) -> dict[str, Any]:
    """`link` makes a race's address of its parameters, where a race can have one."""
    columns = []
    for point, runs in zip(question.points, question.grid, strict=True):
        draws = [[rows.get(planned.key) for planned in draw] for draw in runs]
        series = [_series(own, measure) for own in zip(*draws, strict=True)]
        columns.append(
            {
                "label": value_label(point.value),
                "link": link and _race_link(question, point, link),
                "series": series,
                **_outcome(question, draws, series, measure),
            }
        )
    return {
        "variable": variables_of(question.target)[question.vary],
        "symbol": symbol_of(question),
        "measure": _AXES.get(measure, MEASURES[measure]),
        "log": measure == "seconds",
        "seeds": question.seeds if question.random else None,
        "methods": [
            {"label": method_label(method), "color": method_color(method)}
            for method in question.methods
        ],
        "columns": columns,
        "headline": _headline(question, columns),
        "caveat": _caveat(question, rows) if measure == "error" else "",
    }


def failures(runs: Sequence[PlannedRun], rows: Mapping[Hashable, Row]) -> list[str]:
    """A sentence for each method that has failed, with its first reason."""
    first: dict[str, str] = {}
    for planned in runs:
        if (row := rows.get(planned.key)) and has_failed(row):
            first.setdefault(planned.method, row["stop_reason"])
    return [f"{method_label(method)} {reason}" for method, reason in first.items()]


def value_label(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


def symbol_of(question: Question) -> str:
    return "K" if variables_of(question.target)[question.vary].endswith(" K") else question.vary


def _race_link(question: Question, point: Point, link: _Link) -> str | None:
    """It lacks only the seed."""
    if not (query := point.target.query()):
        return None
    query.pop("seed", None)
    return link(**query, methods=question.methods, budget=point.budget)


def _series(rows: Sequence[Row | None], measure: str) -> dict[str, Any]:
    """One method at one value. A dot with no height is a run that never got under epsilon."""
    good = {seed: row[measure] for seed, row in enumerate(rows) if row and not has_failed(row)}
    scores = np.array(list(good.values()), float)
    series: dict[str, Any] = {
        "dots": [[seed, None if math.isnan(score) else score] for seed, score in good.items()],
        "readings": [_dot_reading(score, measure) for score in good.values()],
        "band": None,
    }
    if not good:
        return series | {"text": "failed" if any(rows) else ""}
    series["text"] = reading(list(good.values()), measure)
    if np.isnan(scores).any():
        return series
    mean = float(scores.mean())
    spread = float(scores.std(ddof=1)) if len(good) > 1 else 0.0
    band = [max(mean - spread, float(scores.min())), mean, min(mean + spread, float(scores.max()))]
    return series | {"band": band}


def _dot_reading(score: float, measure: str) -> str:
    return str(score) if isinstance(score, int) else reading([score], measure)


def _outcome(
    question: Question, draws: _Draws, series: list[dict[str, Any]], measure: str
) -> dict[str, Any]:
    """Judged on the draws that all have finished, but for a method that only ever fails."""
    count = len(question.methods)
    runners = [m for m in range(count) if any(_is_good(draw[m]) for draw in draws)]
    waiting = [m for m in range(count) if not any(draw[m] for draw in draws)]
    shared = [[draw[m] for m in runners] for draw in draws]
    complete = [[row for row in draw if row] for draw in shared if all(map(_is_good, draw))]
    outcome: dict[str, Any] = {"draws": 0, "wins": [0] * count, "winner": None}
    if len(runners) < 2 or waiting or not complete:
        return outcome | {"verdict": "", "detail": ""}
    if all(math.isnan(row[measure]) for draw in complete for row in draw):
        return outcome | {"verdict": f"None gets under {EPSILON}", "detail": ""}
    verdict = judge(_scores(complete, measure), random=question.random)
    for runner, wins in zip(runners, verdict.wins, strict=True):
        outcome["wins"][runner] = wins
    labels = [method_label(question.methods[runner]) for runner in runners]
    words, detail = _words(verdict, labels, len(complete), question.random)
    winner = None if verdict.winner is None else runners[verdict.winner]
    if winner is not None and len(alike := _reading_alike(series, winner)) > 1:
        names = listed([method_label(question.methods[method]) for method in alike])
        winner, words, detail = None, "A tie", f"{names}, to the digits shown"
    return outcome | {"draws": len(complete), "winner": winner, "verdict": words, "detail": detail}


def _reading_alike(series: list[dict[str, Any]], method: int) -> list[int]:
    """The methods whose means read as this one's does. A reader could not check a win over them."""
    text = series[method]["text"]
    return [other for other, own in enumerate(series) if own["band"] and own["text"] == text]


def _is_good(row: Row | None) -> bool:
    return row is not None and not has_failed(row)


def _scores(draws: list[list[Row]], measure: str) -> np.ndarray:
    """A run that never got under epsilon counts as needing one rotation more than any made."""
    scores = np.array([[row[measure] for row in draw] for draw in draws], float)
    return np.nan_to_num(scores, nan=1 + max(row["rotations"] for draw in draws for row in draw))


def _words(verdict: Verdict, labels: list[str], draws: int, random: bool) -> tuple[str, str]:
    if verdict.winner is not None:
        often = f"{verdict.wins[verdict.winner]} of {draws}" if random else "one run"
        return labels[verdict.winner], often
    if not any(verdict.wins):
        return "A tie", listed([labels[method] for method in sorted(verdict.contenders)])
    tally = [f"{labels[method]} {wins}" for method, wins in enumerate(verdict.wins) if wins]
    if draws in verdict.wins:
        return "Too few draws", f"{tally[0]} of {draws}"
    return "Too close to call", ", ".join(tally)


def _headline(question: Question, columns: list[dict[str, Any]]) -> str:
    """Winners first."""
    places: dict[str, list[str]] = {}
    for column in sorted(columns, key=lambda column: column["winner"] is None):
        if column["verdict"]:
            claim = column["verdict"] + ("" if column["winner"] is None else " wins")
            places.setdefault(claim, []).append(column["label"])
    symbol = symbol_of(question)
    return " ".join(f"{claim} at {symbol} = {listed(at)}." for claim, at in places.items())


def _caveat(question: Question, rows: Mapping[Hashable, Row]) -> str:
    done = (rows[planned.key] for planned in question.runs if planned.key in rows)
    if any(row["error"] - row["eigenspace_error"] > _TELLING for row in done):
        return f"Some of these targets have repeated eigenvalues. {WHY_EIGENSPACE}"
    return ""
