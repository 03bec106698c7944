"""The command from end to end, on local processes and on a cluster."""

import csv
import json
import multiprocessing
import socket
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import wait

import psutil
import pytest
import typer

from givens_explorer import InputError
from givens_explorer.cli.commands import reproduce
from givens_explorer.experiments import execution, local
from givens_explorer.experiments.execution import execute
from givens_explorer.experiments.local import run_locally
from givens_explorer.experiments.profiles import FIGURES, trials_of
from givens_explorer.experiments.store import Store
from givens_explorer.experiments.summary import summarise
from givens_explorer.experiments.trials import Trial, compute

pytestmark = pytest.mark.slow  # most share a whole run of the command

TRIALS = {trial for figure in FIGURES for trial in trials_of("tiny", figure)}


def wait_for(condition):
    for _ in range(30_000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("It never happened.")


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def stored(folder):
    return {path.name: path.read_bytes() for path in folder.glob("trials/*.json")}


def measures(record):
    varying = "seconds", "total_seconds", "commit", "settings"
    return {name: value for name, value in record.items() if name not in varying}


def copy_trials(source, target, keep=lambda name: True):
    (target / "trials").mkdir()
    for name, content in stored(source).items():
        if keep(name):
            (target / "trials" / name).write_bytes(content)


@pytest.fixture(scope="module")
def resumed(tmp_path_factory):
    """A tiny run that was killed and run again: its folder, and the files that the kill left."""
    folder = tmp_path_factory.mktemp("resumed")
    command = [sys.executable, "-m", "givens_explorer", "reproduce", "--profile", "tiny"]
    command += ["--output", str(folder), "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as first:
        try:
            wait_for(lambda: len(stored(folder)) >= 5 or first.poll() is not None)
            workers = psutil.Process(first.pid).children()
        finally:
            first.kill()
    wait_for(lambda: all(map(gone, workers)))  # no orphan goes on computing
    survivors = stored(folder)
    second = subprocess.run(command, capture_output=True, text=True, check=True)
    return folder, survivors, second


def test_a_killed_run_resumes_without_repeating_a_trial(resumed):
    folder, survivors, second = resumed
    assert 5 <= len(survivors) < len(TRIALS) == len(stored(folder))
    assert survivors.items() <= stored(folder).items()  # a repeat would store other seconds
    assert f"{len(TRIALS)} of {len(TRIALS)} trials" in second.stderr
    assert "Failed" not in second.stderr
    assert "Warning" not in second.stderr
    assert execute(Store(folder), "tiny") == 0


def test_it_writes_six_tables_and_a_report_that_names_no_path(resumed):
    folder = resumed[0]
    report = (folder / "report.html").read_text("utf-8")
    for number in FIGURES:
        assert f"Figure {number}.</span>" in report
        assert len((folder / f"figure-{number}.csv").read_text().splitlines()) > 5
    assert str(folder) not in report
    row = next(csv.DictReader((folder / "figure-5.csv").read_text().splitlines()))
    errors = [compute(trial)["error"] for trial in trials_of("tiny", 5)[:3]]
    assert float(row["error"]) == pytest.approx(sum(errors) / 3, rel=1e-5)


def test_figures_run_one_by_one_add_up(resumed, tmp_path):
    copy_trials(resumed[0], tmp_path)
    reproduce("tiny", tmp_path, [4])
    reproduce("tiny", tmp_path, [1])
    report = (tmp_path / "report.html").read_text("utf-8")
    assert [n for n in FIGURES if f"Figure {n}.</span>" in report] == [1, 4]
    assert sorted(path.name for path in tmp_path.glob("*.csv")) == ["figure-1.csv", "figure-4.csv"]


def test_a_missing_dataset_is_named_and_tried_again(resumed, tmp_path, monkeypatch, capsys):
    def missing(name):
        raise InputError("Could not fetch <b>it</b>.")

    copy_trials(resumed[0], tmp_path, lambda name: "karate" not in name)
    with monkeypatch.context() as patch:
        patch.setattr(execution, "dataset", missing)
        with pytest.raises(typer.Exit) as exit:
            reproduce("tiny", tmp_path, [1, 6])
    assert exit.value.exit_code == 1
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "karate_d34_k0_seed0_l1_n172" in report
    assert "Could not fetch &lt;b&gt;it&lt;/b&gt;." in report
    assert "karate" in capsys.readouterr().err
    assert summarise(Store(tmp_path))[1].rows

    assert execute(Store(tmp_path), "tiny", [6], workers=1) == 6
    assert not summarise(Store(tmp_path))[6].failures


def test_a_dead_worker_or_a_faulty_trial_fails_alone():
    trials = [Trial("planted", 8, 4, seed) for seed in range(3)] + [Trial("planted", 8, -1)]
    others = set(multiprocessing.active_children())
    ended = run_locally(compute, trials, workers=1)
    records = dict([next(ended)])
    [worker] = set(multiprocessing.active_children()) - others
    worker.kill()
    records.update(ended)
    reasons = [records[trial].get("failure", "")[:10] for trial in trials]
    assert reasons == ["", "Its proces", "", "InputError"]
    assert set(multiprocessing.active_children()) == others


def test_a_damaged_trial_is_missing_and_another_version_is_refused(tmp_path):
    store, trial = Store(tmp_path), Trial("planted", 8, 4)
    store.save(trial, compute(trial))
    [path] = tmp_path.glob("trials/*")
    content = path.read_text()
    for damaged in content[:-9], "[]", "{}":
        path.write_text(damaged)
        assert store.load(trial) is None
    path.write_text(json.dumps(json.loads(content) | {"version": 2}))
    with pytest.raises(InputError, match="format version 2"):
        store.load(trial)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"profile": "huge"}, "no profile 'huge'"),
        ({"figure": [1, 7]}, "no figure 7"),
        ({"workers": 0}, "--workers"),
        ({"workers": 1, "scheduler": "tcp://127.0.0.1:0"}, "cannot go with --scheduler"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        reproduce(output=tmp_path / "out", **options)
    assert not list(tmp_path.iterdir())


def test_an_output_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="Cannot make the folder"):
        reproduce("tiny", tmp_path / "file")


def test_an_unreachable_scheduler_is_explained(tmp_path):
    pytest.importorskip("distributed")
    import dask

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="Cannot reach a Dask scheduler"):
            reproduce("tiny", tmp_path, [1], f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_cluster_that_loses_a_worker_gives_the_local_results(resumed, cluster, tmp_path):
    from distributed import Client

    address, workers = cluster
    lost = []

    class Saboteur(Store):
        def save(self, trial, record):
            super().save(trial, record)
            if not lost and (running := client.processing()[victim]):
                workers["a"].kill()
                lost.extend(running)

    store = Saboteur(tmp_path / "out")
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        [victim] = [
            w for w, info in client.scheduler_info()["workers"].items() if info["name"] == "a"
        ]
        execute(store, "tiny", scheduler=address)
        assert lost
        assert victim not in client.nthreads()
    local = Store(resumed[0])
    for trial in TRIALS:
        assert measures(store.load(trial)) == measures(local.load(trial)), trial.key
    assert address not in summarise(store)[1].command


def test_more_workers_than_windows_can_wait_on(monkeypatch):
    def limited(pipes, patience):
        assert len(pipes) <= 63
        return wait(pipes, patience)

    monkeypatch.setattr(local, "wait", limited)
    pipes = [Pipe() for _ in range(70)]
    pipes[-1][1].send("done")
    assert local._ready([near for near, _ in pipes]) == [pipes[-1][0]]
