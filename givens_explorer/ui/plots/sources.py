"""What `curves` and `residual` may be given: some results, or one Live."""

from typing import Any

from ...core.errors import InputError
from ...core.result import Result
from ..live.live import Live


def checked_source(given: tuple[Any, ...]) -> tuple[list[Result], Live | None]:
    """The results as they are now, and the Live that they come from, if any."""
    if len(given) == 1 and isinstance(given[0], Live):
        return given[0].results, given[0]
    if len(given) == 1 and isinstance(given[0], list | tuple):
        given = tuple(given[0])
    if not given:
        raise InputError("There is no result to draw. Give at least one, or a Live.")
    for item in given:
        if isinstance(item, Live):
            raise InputError("Give a Live alone. To add other results, overlay two plots with *.")
        if not isinstance(item, Result):
            raise InputError(
                "Expected results, such as gx.factorize(problem) or run.result(), or a Live, not "
                f"a {type(item).__name__}."
            )
    return list(given), None
