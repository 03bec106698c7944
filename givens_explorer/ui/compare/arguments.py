"""A page's first question: from the arguments of `Compare`, or else from its address."""

from contextlib import suppress
from functools import partial
from typing import Any

from ...algorithms import METHODS, RIVALS
from ...core.errors import InputError
from ...experiments.comparing.request import SEEDS, checked_request
from ...problems.sources import Function
from ...problems.targets import Target
from ..shell.page.address import Url, one_of, some_of, whole
from ..widgets.budget import read_budget
from ..widgets.parsing import read_target
from .examples import OPENING
from .question import MAX_SEEDS, Question
from .variables import (
    MAX_VALUES,
    are_numbers,
    in_order,
    parsed_values,
    sensible_values,
    variables_of,
)


def read_question(url: Url) -> Question:
    choice, budget = read_target(url, OPENING), read_budget(url)
    variables = variables_of(choice)
    vary = url.read("vary", next(iter(variables)), one_of(variables))
    sensible = sensible_values(choice, vary, budget)
    return Question(
        choice,
        vary,
        url.read("values", sensible, partial(parsed_values, choice, vary)),
        list(range(url.read("seeds", SEEDS, whole(1, MAX_SEEDS)))),
        url.read("methods", list(RIVALS), some_of(METHODS)),
        budget,
    )


def asked_question(target: Any, methods: Any, seeds: Any, keywords: dict[str, Any]) -> Question:
    """With the runs that `compare` would make of the same arguments, if one of them is a list."""
    if target is None:
        target, keywords = OPENING.source, {"d": OPENING.dimension} | keywords
    request = checked_request(target, methods, seeds, keywords)
    varied = [name for name, values in request.settings.items() if len(values) > 1]
    if len(varied) > 1:
        raise InputError(
            f"The page varies one setting at a time, and {' and '.join(varied)} are lists. "
            "gx.compare takes several."
        )
    first = next(request.points())
    source, budget = request.target_at(first), first.get("budget")
    _measure_dimension(source)
    if varied:
        vary, values = varied[0], request.settings[varied[0]]
        values = in_order(values) if are_numbers(values) else values
    else:
        vary = next(name for name in variables_of(source) if name == "budget" or name not in first)
        values = [budget] if vary in first else sensible_values(source, vary, budget)
    chosen = list(range(SEEDS)) if seeds is None else request.seeds
    if len(values) > MAX_VALUES or len(chosen) > MAX_SEEDS:
        raise InputError(
            f"The page shows at most {MAX_VALUES} values and {MAX_SEEDS} seeds. gx.compare takes "
            "any number."
        )
    budget = None if vary == "budget" else budget
    pinned = frozenset(first.keys() & {"k", "budget"} if vary == "d" else ())
    question = Question(source, vary, values, chosen, request.methods, budget, pinned)
    question.check()
    return question


def _measure_dimension(target: Target) -> None:
    """Only a draw tells that of a user's function. If the draw fails, the runs will say why."""
    if isinstance(target.source, Function):
        with suppress(Exception):
            target.source.rows = target.build().problem.dimension
