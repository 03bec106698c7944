"""What a visitor takes away from a comparison: its rows, and the code that repeats it."""

import csv
import io
import math
from collections.abc import Hashable, Mapping
from typing import Any

from ...algorithms import find_method, is_taken
from ...core.display import as_text
from ...experiments.comparing.readings import reading_code
from ...experiments.comparing.rows import COLUMNS, Row
from ...problems.sources import Function, Own, as_python
from .question import Point, Question


def table_file(question: Question, rows: Mapping[Hashable, Row]) -> bytes:
    """The table that the script makes, as far as the runs have got."""
    writer = csv.writer(text := io.StringIO())
    writer.writerow(map(as_text, [*_keywords(question, question.points[0]), *COLUMNS]))
    for point, draws in zip(question.points, question.grid, strict=True):
        settings = _keywords(question, point).values()
        for planned in (planned for draw in draws for planned in draw if planned.key in rows):
            row = rows[planned.key] | {"seed": planned.seed, "method": planned.method}
            writer.writerow(map(_cell, [*settings, *(row[name] for name in COLUMNS)]))
    return text.getvalue().encode()


def code_file(question: Question, measure: str) -> bytes:
    """A script that makes the runs again, and prints the page's table of means."""
    setup, target = _target(question)
    seeds = question.drawn_seeds
    counted = seeds == list(range(len(seeds)))
    shared = as_python(
        {"methods": question.able_methods, "seeds": len(seeds) if counted else seeds}
    )
    shared += ", progress=True"
    points = [_keywords(question, point) for point in question.points]
    listed = points[0] | {question.vary: question.values}
    if not _moves_together(question, points):
        imports = []
        call = [f"table = gx.compare({target}, {as_python(listed)}, {shared})"]
    else:
        imports = ["import pandas as pd"]
        call = [
            "points = [",
            *(f"    {point!r}," for point in points),
            "]",
            f"tables = [gx.compare({target}, **point, {shared}) for point in points]",
            "table = pd.concat(tables, ignore_index=True)",
        ]
    imports.append("import givens_explorer as gx")
    runs = [*_remarks_on_methods(question), *setup, *call]
    lines = [*imports, "", *runs, "", "", *reading_code(measure), "", ""]
    return "\n".join([*lines, *_printing(question, measure), ""]).encode()


def _remarks_on_methods(question: Question) -> list[str]:
    remarks = []
    for name in question.methods:
        if name not in question.able_methods:
            remarks.append(f"# {name!r} is left out, since it cannot take this target.")
        elif find_method(name).origin == "yours":
            remarks.append(f"# {name!r} is your own method: register it first.")
    return remarks


def _printing(question: Question, measure: str) -> list[str]:
    """The lines that print a row for each value and a column for each method, in their order."""
    return [
        f"values = table[{question.vary!r}].map(str)",
        "finished = table.dropna(subset='rotations')  # without the runs that failed",
        f"means = finished.groupby([values, 'method'])[{measure!r}].agg(reading)",
        f"means = means.unstack().reindex(index=values.unique(), columns={question.methods!r})",
        "print(means.astype(object).fillna('failed').to_string())",
    ]


def _keywords(question: Question, point: Point) -> dict[str, Any]:
    """Of `compare`, at one point."""
    is_function = isinstance(point.target.source, Function)
    shown = {
        name: value
        for name, value in point.target.values.items()
        if name != "seed" and (name == question.vary or is_function or value is not False)
    }
    has_budget = question.vary == "budget" or point.budget is not None
    budget = {"budget": point.budget} if has_budget else {}
    taken = {
        name: value
        for name, value in point.options.items()
        if is_taken(name, question.able_methods)
    }
    return shown | budget | taken


def _moves_together(question: Question, points: list[dict[str, Any]]) -> bool:
    """Whether K or the budget follows d, which one call of `compare` cannot say."""
    if question.vary != "d" or isinstance(question.target.source, Function):
        return False
    return len({(point.get("k"), point.get("budget")) for point in points}) > 1


def _target(question: Question) -> tuple[list[str], str]:
    """The lines that set it up, and its expression."""
    source = question.target.source
    if isinstance(source, Function):
        name = source.title if source.title.isidentifier() else "target"
        return [f"# `{name}` is the function that you passed to the page."], name
    if not isinstance(source, Own):
        return [], repr(source.name)
    if source.file is None:
        return ["# `target` is the one that you passed to the page."], "target"
    reading = question.target.code().splitlines()[0]
    return [*source.preamble(), reading], reading.partition(" = ")[0]


def _cell(value: Any) -> Any:
    if isinstance(value, float) and math.isnan(value):
        return ""
    return value if value is None or isinstance(value, int | float) else as_text(value)
