"""A cache that is damaged, or cannot be written, costs the time to compile and nothing else."""

import errno
import os
import runpy
import shutil

import pytest
from numba import config

from tests.harness.folders import close_as_on_windows


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes the same kernel anew, as the next process would, with its cache in `tmp_path`."""
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path / "cache"))
    source = tmp_path / "doubling.py"
    source.write_text(
        "from givens_explorer.kernels.jit import kernel\n@kernel\ndef double(x): return 2 * x"
    )
    return lambda: runpy.run_path(str(source), run_name=__name__)["double"]


def is_loaded(double):
    assert double(21) == 42
    return bool(double.stats.cache_hits)


DAMAGE = {
    "empty": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "garbage": lambda data: data[::-1],
}


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
def test_a_damaged_file_is_compiled_again_and_replaced(fresh, tmp_path, files, damage):
    assert not is_loaded(fresh())
    (file,) = tmp_path.rglob(files)
    file.write_bytes(damage(file.read_bytes()))
    assert not is_loaded(fresh())
    assert is_loaded(fresh())


def test_damaged_code_in_a_good_pickle_is_not_run(fresh, tmp_path):
    fresh()(21)
    (file,) = tmp_path.rglob("*.nbc")
    data = bytearray(file.read_bytes())
    data[len(data) // 4] ^= 1
    file.write_bytes(data)
    assert not is_loaded(fresh())


def test_the_code_of_another_signature_is_not_run(fresh, tmp_path):
    double = fresh()
    assert (double(21), double(0.25)) == (42, 0.5)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    shutil.copy(for_integers, for_floats)
    assert fresh()(0.25) == 0.5


def test_a_full_disk_does_not_stop_a_kernel(fresh, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert not is_loaded(fresh())
    assert not list(tmp_path.rglob("*.nb*"))


def test_a_folder_that_is_lost_after_the_import_does_not_stop_a_kernel(fresh, tmp_path):
    double = fresh()
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").touch()
    assert not is_loaded(double)


def test_a_closed_folder_on_windows_gives_way_to_the_next(fresh, tmp_path, monkeypatch):
    close_as_on_windows(tmp_path / "cache", monkeypatch)
    assert not is_loaded(fresh())
    assert is_loaded(fresh())
    assert list((tmp_path / "__pycache__").glob("*.nbc"))


def test_with_every_folder_closed_there_is_no_cache(fresh, tmp_path, monkeypatch):
    close_as_on_windows(tmp_path.anchor, monkeypatch)
    double = fresh()
    monkeypatch.undo()
    assert not is_loaded(double)
    assert double.stats.cache_path is None
