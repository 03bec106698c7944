"""How the methods stand at one value of a setting, for the Compare page and for `comparison`."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...core.metrics import WHY_EIGENSPACE
from ...core.plurals import listed
from ...core.trace import EPSILON
from .readings import reading
from .rows import Row, has_failed
from .verdict import Verdict, judge

Draws = list[list[Row | None]]  # by seed, then method; None until it has run
Standing = dict[str, Any]  # a `Column` of `ui/compare/board/picture.d.ts`, less its link

_TELLING = 0.01  # a gap between the error and the eigenspace error that could change a verdict


def standing(value: Any, draws: Draws, labels: list[str], measure: str, random: bool) -> Standing:
    """Each method's scores and their band, and the verdict. `labels` names the methods."""
    series = [_series(own, measure) for own in zip(*draws, strict=True)]
    outcome = _outcome(draws, series, labels, measure, random)
    return {"label": value_label(value), "series": series, **outcome}


def headline(standings: list[Standing], symbol: str) -> str:
    """All the verdicts in a few sentences, winners first. `symbol` names the setting."""
    places: dict[str, list[str]] = {}
    for column in sorted(standings, key=lambda column: column["winner"] is None):
        if column["verdict"]:
            claim = column["verdict"] + ("" if column["winner"] is None else " wins")
            places.setdefault(claim, []).append(column["label"])
    return " ".join(f"{claim} at {symbol} = {listed(at)}." for claim, at in places.items())


def caveat(rows: Iterable[Row], measure: str) -> str:
    """Why the verdicts may mislead, if they may."""
    gaps = (row["error"] - row["eigenspace_error"] for row in rows)
    if measure == "error" and any(gap > _TELLING for gap in gaps):
        return f"Some of these targets have repeated eigenvalues. {WHY_EIGENSPACE}"
    return ""


def value_label(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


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
    draws: Draws, series: list[dict[str, Any]], labels: list[str], measure: str, random: bool
) -> dict[str, Any]:
    """Judged on the draws that all have finished, but for a method that only ever fails."""
    count = len(labels)
    runners = [m for m in range(count) if any(_is_good(draw[m]) for draw in draws)]
    waiting = [m for m in range(count) if not any(draw[m] for draw in draws)]
    shared = [[draw[m] for m in runners] for draw in draws]
    complete = [[row for row in draw if row] for draw in shared if all(map(_is_good, draw))]
    outcome: dict[str, Any] = {"draws": 0, "wins": [0] * count, "winner": None}
    if len(runners) < 2 or waiting or not complete:
        return outcome | {"verdict": "", "detail": ""}
    if all(math.isnan(row[measure]) for draw in complete for row in draw):
        return outcome | {"verdict": f"None gets under {EPSILON}", "detail": ""}
    verdict = judge(_scores(complete, measure), random=random)
    for runner, wins in zip(runners, verdict.wins, strict=True):
        outcome["wins"][runner] = wins
    words, detail = _words(verdict, [labels[runner] for runner in runners], len(complete), random)
    winner = None if verdict.winner is None else runners[verdict.winner]
    if winner is not None and len(alike := _reading_alike(series, winner)) > 1:
        names = listed([labels[method] for method in alike])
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
