"""Trials on a Dask cluster. Settings go out and records come back, so workers share no disk."""

from collections.abc import Generator

from ..core.errors import InputError
from .trials import Job, Record, Trial, compute, failure


def run_on_cluster(jobs: list[Job], scheduler: str) -> Generator[tuple[Trial, Record], None, None]:
    """Yield each job as it ends. Dask gives a lost worker's trials to the others."""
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
        trials = {
            client.submit(compute, *job, pure=False, priority=-rank): job[0]
            for rank, job in enumerate(jobs)
        }
        for future in as_completed(trials, loop=client.loop):
            if future.cancelled():
                raise InputError(
                    "The scheduler was lost, or it cancelled the run. Finished trials are kept: "
                    "run the command again to resume."
                )
            try:
                record = future.result()
            except Exception as error:  # such as a trial that has killed several workers
                record = failure(f"{type(error).__name__}: {error}")
            yield trials[future], record
            future.release()
