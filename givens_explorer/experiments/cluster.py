"""Jobs on a Dask cluster. Settings go out and records come back, so workers share no disk."""

from collections.abc import Callable, Generator, Sequence

from ..core.errors import InputError
from .jobs import Job, Record, attempt_packed, failure, packed


class SchedulerLostError(Exception):
    """The jobs that were yielded before it are good."""


def run_on_cluster(
    work: Callable[[Job], Record], jobs: Sequence[Job], scheduler: str
) -> Generator[tuple[Job, Record], None, None]:
    """Yield each job as it ends. Dask gives a lost worker's jobs to the others."""
    parcel = packed(work)
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(
            'A cluster needs Dask. Install it with: pip install "givens-explorer[cluster]"'
        ) from None
    try:
        client = Client(scheduler, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {scheduler!r}. Give the address that "
            "`dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from error
    with client:
        futures = {
            client.submit(attempt_packed, parcel, job, pure=False, priority=-rank): job
            for rank, job in enumerate(jobs)
        }
        for future in as_completed(futures, loop=client.loop):
            if future.cancelled():
                raise SchedulerLostError("The scheduler was lost, or it cancelled the run.")
            try:
                record = future.result()
            except Exception as error:  # such as a job that has killed several workers
                record = failure(error)
            yield futures[future], record
            future.release()
