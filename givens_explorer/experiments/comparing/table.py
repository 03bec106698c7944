"""`compare`: every run of a request, as a table."""

import threading
from collections.abc import Iterable, Iterator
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

_MOST_NOTES = 5  # of the targets: each draw may have its own
_Ended = Iterator[tuple[Place, Record]]


def compare(
    target: Any,
    methods: Iterable[str] | None = None,
    *,
    seeds: int | Iterable[int] | None = None,
    progress: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> "pd.DataFrame":
    """Run methods on the same seeded targets, and return a table with a row for each run.

    `target` is a name as in the dashboard's address, such as "planted"; a function that is called
    as `target(seed=..., **settings)` and returns a matrix, a `Problem` or a graph; or one of those
    three. A setting that is given a list is varied, `budget` too. `seeds=10` means 0 to 9, which
    is the default for a random target. `methods` are l1, greedy and jacobi unless given.

    `exponent` is for "lp". The other methods are run once, and their rows are repeated at each
    exponent. If "lp" is not among the methods, it goes to a function like any other setting.

    The runs are made in this process, in `workers` others, or on the Dask cluster at `scheduler`.
    One that fails has its reason as `stop_reason`. Ctrl-C returns the rows that there are, and so
    does a target or a method that calls `sys.exit`.

    >>> table = compare("planted", ["l1", "greedy"], d=64, k=[96, 480], seeds=2)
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
        note(f"The targets gave {len(notes) - _MOST_NOTES} more notes.")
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
