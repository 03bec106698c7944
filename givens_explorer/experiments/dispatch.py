"""Independent jobs, done here, on local processes or on a Dask cluster."""

from collections.abc import Callable, Generator, Sequence
from typing import Any

from .cluster import run_on_cluster
from .jobs import Job, Record, attempt
from .local import run_locally


def dispatch(
    work: Callable[[Job], Record],
    jobs: Sequence[Job],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Generator[tuple[Job, Record], Any, None]:
    """Start `work(job)` for each job in turn, and yield the job and its record as it ends.

    A job that raises, or whose process dies, has a `failure` for its record. With neither `workers`
    nor `scheduler`, the work is done in this process. Closing the generator ends all work.
    """
    if scheduler is not None:
        return run_on_cluster(work, jobs, scheduler)
    if workers is not None:
        return run_locally(work, jobs, workers)
    return ((job, attempt(work, job)) for job in jobs)
