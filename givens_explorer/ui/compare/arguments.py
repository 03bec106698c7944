"""The page's settings, from the arguments of `Compare`."""

from contextlib import suppress
from typing import Any

from ...core.errors import InputError
from ...experiments.comparing.request import SEEDS, checked_request
from ...problems.sources import Function
from ..shell.page.settings import Values
from .examples import OPENING
from .question import MAX_SEEDS, Question
from .variables import MAX_VALUES, are_numbers, in_order, sensible_values, variables_of


def asked_settings(target: Any, methods: Any, seeds: Any, keywords: dict[str, Any]) -> Values:
    """For the runs that `compare` would make of the same arguments, if one of them is a list."""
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
    target, budget = request.target_at(first), first.get("budget")
    if isinstance(target.source, Function):
        with suppress(Exception, SystemExit):  # its runs will say why
            target.source.rows = target.build().problem.dimension
    if varied:
        vary, values = varied[0], request.settings[varied[0]]
        values = in_order(values) if are_numbers(values) else values
    else:
        vary = next(name for name in variables_of(target) if name == "budget" or name not in first)
        values = [budget] if vary in first else sensible_values(target, vary, budget)
    seeds = list(range(SEEDS)) if seeds is None else request.seeds
    if len(values) > MAX_VALUES or len(seeds) > MAX_SEEDS:
        raise InputError(
            f"The page shows at most {MAX_VALUES} values and {MAX_SEEDS} seeds. gx.compare takes "
            "any number."
        )
    budget = None if vary == "budget" else budget
    pinned = frozenset(first.keys() & {"k", "budget"} if vary == "d" else ())
    options = {name: first[name] for name in request.options if name != vary}
    Question(target, vary, values, seeds, request.methods, budget, pinned, options).check()
    return options | {
        "target": target,
        "vary": vary,
        "listed": {} if values == sensible_values(target, vary, budget) else {vary: values},
        "seeds": seeds,
        "methods": request.methods,
        "budget": budget,
        "pinned": pinned,
    }
