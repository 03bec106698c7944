"""What the board shows of the rows so far. `board/picture.d.ts` has its shape."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from ...experiments.comparing.rows import Row, has_failed
from ...experiments.comparing.standings import caveat, headline, standing
from ..shell.charts import score_axis
from ..shell.theme import method_color, method_label
from .question import PlannedRun, Point, Question
from .variables import variables_of

_Link = Callable[..., str]


def picture(
    question: Question, rows: Mapping[Hashable, Row], measure: str, link: _Link | None
) -> dict[str, Any]:
    """`link` makes a race's address of its parameters, where a race can have one."""
    names, columns = list(map(method_label, question.methods)), []
    for point, runs in zip(question.points, question.grid, strict=True):
        draws = [[rows.get(planned.key) for planned in draw] for draw in runs]
        column = standing(point.value, draws, names, measure, question.random)
        columns.append(column | {"link": link and _race_link(question, point, link)})
    done = (rows[planned.key] for planned in question.runs if planned.key in rows)
    return {
        "variable": variables_of(question.target)[question.vary],
        "symbol": symbol_of(question),
        "measure": score_axis(measure),
        "log": measure == "seconds",
        "seeds": question.seeds if question.random else None,
        "methods": [
            {"label": label, "color": method_color(method)}
            for label, method in zip(question.labels, question.methods, strict=True)
        ],
        "columns": columns,
        "headline": headline(columns, symbol_of(question)),
        "caveat": caveat(done, measure),
    }


def failures(runs: Sequence[PlannedRun], rows: Mapping[Hashable, Row]) -> list[str]:
    """A sentence for each method that has failed, with its first reason."""
    first: dict[str, str] = {}
    for planned in runs:
        if (row := rows.get(planned.key)) and has_failed(row):
            first.setdefault(planned.method, row["stop_reason"])
    return [f"{method_label(method)} {reason}" for method, reason in first.items()]


def symbol_of(question: Question) -> str:
    return "K" if variables_of(question.target)[question.vary].endswith(" K") else question.vary


def _race_link(question: Question, point: Point, link: _Link) -> str | None:
    """It lacks only the seed."""
    if not (query := point.target.query()):
        return None
    query.pop("seed", None)
    return link(**query, methods=question.methods, budget=point.budget, **point.options)
