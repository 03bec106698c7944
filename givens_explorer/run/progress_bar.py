"""Following long work from a terminal or a notebook: a progress bar, and Ctrl-C."""

from collections.abc import Callable, Generator
from contextlib import nullcontext
from typing import TypeVar

from tqdm import tqdm

from ..core.interrupts import on_interrupt

_Value = TypeVar("_Value")
_LAYOUT = "{l_bar}{bar}| {elapsed}<{remaining}"


def follow(
    work: Generator[tuple[str, float], None, _Value],
    progress: bool,
    stop: Callable[[], None] | None = None,
) -> _Value:
    """Exhaust work that yields its stage and the share of that done, and return what it returns.

    With `stop`, Ctrl-C calls that in place of raising. The work should then end with what it has.
    """
    bar = tqdm(total=1.0, bar_format=_LAYOUT, miniters=0, disable=not progress)
    with on_interrupt(stop) if stop else nullcontext(), bar:
        while True:
            try:
                stage, fraction = next(work)
            except StopIteration as end:
                return end.value
            bar.set_description_str(stage, refresh=False)
            bar.update(min(fraction, 1.0) - bar.n)
