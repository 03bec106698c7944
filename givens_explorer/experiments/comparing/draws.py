"""The three kinds of target that can be compared on: a name, a function, and one given target."""

import inspect
from typing import Any

from ...core.errors import InputError
from ...core.problem import Problem
from ...problems import targets
from ...problems.parameters import Values


def checked_target(target: Any) -> Any:
    """A name, a function, a graph or a `Problem`."""
    if isinstance(target, str):
        targets.settings_of(target)
        return target
    if callable(target) or targets.is_any_graph(target):
        return target
    return targets.problem_of(target)


def is_seeded(target: Any) -> bool:
    """Whether two seeds may give two targets."""
    return "seed" in targets.settings_of(target) if isinstance(target, str) else callable(target)


def is_matrix(target: Any) -> bool:
    """Whether it is known to come from no graph."""
    if isinstance(target, Problem):
        return target.laplacian is None
    return isinstance(target, str) and target in targets.MATRICES


def check_settings(target: Any, settings: Values) -> None:
    if isinstance(target, str):
        targets.check_settings(target, settings)
    elif callable(target):
        _check_call(target, settings)
    else:
        known = set() if isinstance(target, Problem) else {"normalized"}
        for name in settings.keys() - known:
            raise InputError(
                f"This target is given whole, so it has no setting {name!r}. To vary that, pass a "
                "function that makes the target."
            )
        targets.check_normalized(settings)


def draw(target: Any, settings: Values, seed: int) -> Problem:
    if isinstance(target, str):
        source = targets.source_of(target, {**settings, "seed": seed})
    elif callable(target):
        return targets.problem_of(_returned(target, settings, seed))
    else:
        source = target
    return targets.problem_of(source, settings.get("normalized", False))


def name_of(function: Any) -> str:
    return str(getattr(function, "__name__", "target"))


def _returned(function: Any, settings: Values, seed: int) -> Any:
    if (source := function(seed=seed, **settings)) is None:
        raise InputError(f"{name_of(function)} must return a matrix, a Problem or a graph.")
    return source


def _check_call(function: Any, settings: Values) -> None:
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # a compiled function may not tell
        return
    try:
        signature.bind(seed=0, **settings)
    except TypeError as error:
        call = ", ".join(f"{name}=..." for name in ["seed", *settings])
        raise InputError(
            f"The target will be called as {name_of(function)}({call}), which fails: {error}."
        ) from None
