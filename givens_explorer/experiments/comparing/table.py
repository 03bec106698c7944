"""`compare`: every run of a request, as a table."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from ...core.checks import true_or_false, whole_number
from ...core.errors import InputError, note
from ...core.interrupts import on_interrupt
from ...problems.sources import Function, Own
from ..cluster import SchedulerLostError
from ..dispatch import dispatch
from ..jobs import Record
from .request import Request, checked_request
from .rows import COLUMNS, Row, failed_row
from .runner import Place, Runner

if TYPE_CHECKING:
    import pandas as pd

    from ...core.aliases import GraphLike, MatrixLike
    from ...core.problem import Problem

_MOST_NOTES = 5  # of the targets: each draw may have its own
_Ended = Iterator[tuple[Place, Record]]


def compare(
    target: "str | Problem | MatrixLike | GraphLike | Callable[..., Problem | GraphLike]",
    methods: Iterable[str] | None = None,
    *,
    seeds: int | Iterable[int] | None = None,
    progress: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    **settings: object,
) -> "pd.DataFrame":
    """Run several methods on the same targets, and return a table with a row for each run.

    There is a run for every combination of a method, a seed and the values of the settings. Each
    gives what `factorize` would give alone. A run that fails does not end the comparison. Ctrl-C
    does, and returns the rows that are done. So does a target or a method that calls `sys.exit`.

    Parameters
    ----------
    target : str, callable, Problem, array_like or graph
        What to factorize. It is one of these:

        - The name of a kind of matrix: "planted", "planted-unitary", "random", "unitary",
          "hadamard", "dct", "dft", "weighing" or "markov".
        - The name of a model of `random_graph`, or of a `dataset`.
        - A function that is called as `target(seed=..., **settings)`, and returns a matrix, a
          `Problem` or a graph.
        - A matrix, a `Problem` or a graph itself.

        A networkx or PyGSP graph stands for its Fourier basis.
    methods : iterable of str, optional
        The names of the methods, as for `factorize`. By default "l1", "greedy" and "jacobi".
    seeds : int or iterable of int, optional
        The seeds with which the target is drawn, or how many: 10 means 0 to 9. By default there are
        ten, or one if the target is not random.
    progress : bool, default False
        Whether to show a progress bar.
    workers : int, optional
        Make the runs in this many local processes. By default, they are made in this one.
    scheduler : str, optional
        The address of a Dask scheduler, to make the runs on its cluster.
    **settings : object
        The settings of the target, such as its number of rows `d`, which is 128 by default, or `k`
        for "planted". A list, tuple, range or one-dimensional array is varied. To pass one whole,
        put it in a list. Three settings are special:

        - `budget` is the most rotations of each run.
        - `exponent` goes to the method "lp". The other methods are run once, and their rows are
          repeated at each exponent. If "lp" is not among the methods, it goes to your function like
          any other setting.
        - `normalized` chooses the Laplacian of a graph, as in `graph_fourier`. If your function
          takes this keyword itself, it is left to the function.

    Returns
    -------
    pandas.DataFrame
        A column for each setting that was given, and then `seed`, `method`, `error`,
        `eigenspace_error`, `off_diagonal`, `n_eps`, `rotations`, `seconds` and `stop_reason`.
        `Result` defines the measures; `n_eps` is NaN if the error never got under 0.1. A run that
        failed has NaN for its numbers, and "failed: " and the cause as its `stop_reason`.

    Raises
    ------
    InputError
        If the target, a method or a setting is unknown or not valid, or if there would be more than
        a million runs. Also if both `workers` and `scheduler` are given, or the scheduler cannot be
        reached.

    Warns
    -----
    InputWarning
        If runs failed, or the comparison ended early. The targets' own warnings are passed on too.

    Examples
    --------
    >>> import givens_explorer as gx
    >>> table = gx.compare("planted", ["l1", "greedy"], d=64, k=[96, 480], seeds=2)
    >>> len(table)
    8

    Which method has the lower mean error, at each number of planted rotations?

    >>> table.pivot_table("error", "k", "method").idxmin(axis=1).to_dict()
    {96: 'l1', 480: 'greedy'}
    """
    request = checked_request(target, methods, seeds, settings)
    if workers is not None and scheduler is not None:
        raise InputError("workers counts local processes, so it cannot go with scheduler.")
    if workers is not None:
        workers = whole_number("workers", workers, 1)
    progress = true_or_false("progress", progress)
    runner = Runner(request)
    sources = runner.sources()
    places = list(dict.fromkeys(sources.values()))
    ended = dispatch(runner, places, workers=workers, scheduler=scheduler)
    bar = tqdm(desc="compare", total=len(places), unit=" runs", smoothing=0, disable=not progress)
    with bar, closing(ended):
        records = _gathered(_until_exit(ended, places), bar)
    _tell(records, len(places))
    filled = {row: records[run] for row, run in sources.items() if run in records}
    return _table(request, runner.points, filled)


def _until_exit(ended: _Ended, places: list[Place]) -> _Ended:
    """The runs as they end, but for one that calls `sys.exit`.

    Other workers may then still be making the runs that come before it, and those are waited for.
    """
    pending = dict.fromkeys(places)
    reason = None
    for place, record in ended:
        if "exited" in record:
            earlier = places[: places.index(place)]
            pending = {other: None for other in earlier if other in pending}
            reason = reason or record["failure"]
        else:
            pending.pop(place, None)
            yield place, record
        if not pending:
            break
    if reason:
        note(reason)


def _gathered(ended: _Ended, bar: tqdm) -> dict[Place, Record]:
    """All the records, or those that came before Ctrl-C."""
    records: dict[Place, Record] = {}
    interrupted = threading.Event()

    def interrupt() -> None:
        interrupted.set()  # for a kernel may turn the exception into a failure of its run
        raise KeyboardInterrupt

    try:
        with suppress(KeyboardInterrupt), on_interrupt(interrupt):
            for place, record in ended:
                if interrupted.is_set():
                    break
                records[place] = record
                bar.update()
    except SchedulerLostError as error:
        note(str(error))
    return records


def _tell(records: dict[Place, Record], asked: int) -> None:
    notes = dict.fromkeys(text for record in records.values() for text in record.get("notes", []))
    for text in list(notes)[:_MOST_NOTES]:
        note(text)
    if len(notes) > _MOST_NOTES:
        note(f"The targets gave {len(notes) - _MOST_NOTES} more warnings.")
    if reasons := [record["failure"] for record in records.values() if "failure" in record]:
        note(f"{len(reasons)} of {asked} runs failed: see stop_reason. The first: {reasons[0]}")
    if len(records) < asked:
        note(f"Stopped after {len(records)} of {asked} runs. The table has those.")


def _table(
    request: Request, points: list[dict[str, Any]], records: dict[Place, Record]
) -> "pd.DataFrame":
    import pandas as pd  # which a worker need not load

    rows = [
        points[place.point]
        | {"seed": request.seeds[place.seed], "method": request.methods[place.method]}
        | _row(records[place])
        for place in sorted(records)
    ]
    table = pd.DataFrame(rows, columns=[*request.settings, *COLUMNS]).astype({"n_eps": float})
    source = request.source
    table.attrs = {  # for `ui.comparison`
        "target": None if isinstance(source, Function | Own) else source.name,
        "random": any(request.target_at(point).is_random for point in points),
    }
    return table


def _row(record: Record) -> Row:
    return failed_row(record["failure"]) if "failure" in record else record["row"]
