"""Bring an output folder up to date: run the trials that it lacks."""

from collections.abc import Iterable
from contextlib import closing

import networkx as nx
from tqdm import tqdm

from ..core.checks import whole_number
from ..core.errors import InputError
from ..problems.datasets import dataset
from .cluster import SchedulerLostError
from .dispatch import dispatch
from .jobs import Record, failure
from .profiles import FIGURES, trials_of
from .provenance import cores
from .store import Store
from .trials import Trial, compute

_BAR = "{percentage:3.0f}%|{bar}| {desc} [{elapsed}<{remaining}]"
_Job = tuple[Trial, nx.Graph | None]


def execute(
    store: Store,
    profile: str,
    figures: Iterable[int] = FIGURES,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: bool = False,
) -> int:
    """Run what is missing or has failed, longest first, and return how many trials that was."""
    figures = sorted(set(figures))
    trials = dict.fromkeys(trial for figure in figures for trial in trials_of(profile, figure))
    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local processes, so it cannot go with --scheduler.")
    workers = cores() if workers is None else whole_number("--workers", workers, 1)
    for figure in figures:
        store.request(figure, profile, _command(profile, figures, scheduler))
    missing = [t for t in trials if (record := store.load(t)) is None or "failure" in record]
    if not (jobs := _jobs(store, missing)):
        return len(missing)
    ended = dispatch(_compute, jobs, workers=workers, scheduler=scheduler)
    costs = {trial: trial.cost for trial, _ in jobs}
    done, total = len(trials) - len(jobs), sum(costs.values()) * (1 + 1e-9)  # room for rounding
    count = f"{{}} of {len(trials)} trials".format
    bar = tqdm(desc=count(done), total=total, bar_format=_BAR, smoothing=0, disable=not progress)
    try:
        with bar, closing(ended):
            for (trial, _), record in ended:
                store.save(trial, record)
                done += 1
                bar.set_description_str(count(done), refresh=False)
                bar.miniters = 0  # redraw by the clock: the trials get ever shorter
                bar.update(costs[trial])
    except SchedulerLostError as error:
        resume = "Finished trials are kept: run the command again to resume."
        raise InputError(f"{error} {resume}") from None
    return len(missing)


def _compute(job: _Job) -> Record:
    return compute(*job)


def _jobs(store: Store, trials: list[Trial]) -> list[_Job]:
    """The trials with their graphs, longest first. Those of a missing dataset fail here."""
    jobs: list[_Job] = [(trial, None) for trial in trials if not trial.needs_dataset]
    for name in dict.fromkeys(trial.target for trial in trials if trial.needs_dataset):
        own = [trial for trial in trials if trial.target == name]
        try:
            graph = dataset(name)
        except InputError as error:
            for trial in own:
                store.save(trial, failure(str(error)))
        else:
            jobs += [(trial, graph) for trial in own]
    return sorted(jobs, key=lambda job: -job[0].cost)


def _command(profile: str, figures: list[int], scheduler: str | None) -> str:
    """The command for this run, without the user's paths and addresses: reports get passed on."""
    command = f"givens-explorer reproduce --profile {profile} --output DIR"
    if tuple(figures) != FIGURES:
        command += "".join(f" --figure {figure}" for figure in figures)
    return command if scheduler is None else f"{command} --scheduler ADDRESS"
