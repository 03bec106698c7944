import asyncio
import gc
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# An idle thread that spins takes a core from the other worker. Every process started inherits this.
os.environ.setdefault("OMP_WAIT_POLICY", "passive")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

gc.set_threshold(50_000)  # importing and compiling make many objects, and little garbage

_SERVER = "server"
# While the server compiles the race's kernels, the other worker reads files, which needs none. It
# then compiles the rest, once, for all that follow. Quick files come last and even out the ends.
_ORDER = (
    _SERVER,
    "tests/readers/",
    "tests/algorithms/",
    "tests/browser/",
    "tests/experiments/",
    "tests/test_",
    "tests/ui/",
)


def _group(item):
    """Tests that stay on one worker, and so set up their fixtures once."""
    uses_server = _SERVER in getattr(item, "fixturenames", ())
    return _SERVER if uses_server else item.nodeid.partition("::")[0]


def _rank(item):
    ranks = (rank for rank, start in enumerate(_ORDER) if _group(item).startswith(start))
    return next(ranks, len(_ORDER))


@pytest.hookimpl(tryfirst=True)  # before xdist and -m read the marks
def pytest_collection_modifyitems(items):
    items.sort(key=_rank)
    for item in items:
        item.add_marker(pytest.mark.xdist_group(_group(item)))
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)
        if item.nodeid.startswith("tests/browser/"):  # each starts a server, if no browser
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # the libraries are imported by now, and no collection need search them again


@pytest.fixture
def registry():
    """Forgets the methods that a test registers."""
    from givens_explorer.algorithms import METHODS  # after the environment is set

    before = dict(METHODS)
    yield
    METHODS.clear()
    METHODS.update(before)


@pytest.fixture(scope="session")
def outside_data():
    """Other people's graph files, which may lie beside the checkout but never inside it."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("no folder of third-party graph files beside the checkout")
    return folder


@pytest.fixture(scope="session")
def run_async():
    """`asyncio.run` on another thread, since Playwright may have left its loop in this one."""
    with ThreadPoolExecutor(1) as thread:
        yield lambda coroutine: thread.submit(asyncio.run, coroutine).result()


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a line of `givens-explorer`, and gives its status, output and errors."""
    from givens_explorer.cli import main

    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["givens-explorer", *line.split()])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code or 0, *capsys.readouterr()

    return run
