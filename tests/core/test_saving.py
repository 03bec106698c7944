"""What saving does to a file that is there already, and what loading makes of damage."""

import errno
import os
import stat
import zipfile
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.cli.files import check_writable
from givens_explorer.core import factorization, storage
from givens_explorer.problems import konect
from givens_explorer.readers import reading
from tests.harness.folders import close_as_on_windows

posix = pytest.mark.skipif(os.name != "posix", reason="needs the permissions of POSIX")
F = gx.Factorization(
    [(0, 1), (1, 2)],
    [0.3, 1.1],
    range(3),
    [1, 1j, -1],
    labels=["a", 2, ("b", 1)],
    eigenvalues=[0, 1, 3],
    phases=[0.5, 0],
    _circuit=True,
)


def parts(f):
    arrays = f.pairs, f.angles, f.phases, f.permutation, f.signs, f.eigenvalues
    return [np.asarray(array).tolist() for array in arrays], f.labels, repr(f)


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "f.npz").write_text("old")
    return path


@posix
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666], ids=oct)
def test_the_mode_is_kept_through_a_link_and_from_the_first_byte(old, mode):
    old.chmod(mode)
    (link := old.with_name("link")).symlink_to(old)
    with storage.atomic_write(link) as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) == mode
    F.save(link)
    assert link.is_symlink() and stat.S_IMODE(old.stat().st_mode) == mode
    assert parts(gx.Factorization.load(old)) == parts(F)


@posix
def test_a_new_file_has_the_usual_mode(old):
    F.save(new := old.with_name("new.npz"))
    assert new.stat().st_mode == old.stat().st_mode


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give files away")
def test_the_owner_and_the_group_are_kept(old):
    os.chown(old, 1234, 5678)
    F.save(old)
    assert (old.stat().st_uid, old.stat().st_gid) == (1234, 5678)


@pytest.mark.parametrize("write", [F.save, check_writable], ids=["save", "before the work"])
def test_a_read_only_file_is_refused(old, write):
    old.chmod(0o444)
    with pytest.raises(gx.InputError, match="read-only"):
        write(old)
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("write", [F.save, check_writable], ids=["save", "before the work"])
def test_a_closed_folder_on_windows_is_refused(tmp_path, monkeypatch, write):
    close_as_on_windows(tmp_path, monkeypatch)
    with pytest.raises(gx.InputError, match=r"Cannot write .*Permission denied"):
        write(tmp_path / "f.npz")


def test_so_is_a_closed_folder_for_downloads(tmp_path, monkeypatch):
    monkeypatch.delenv("GIVENS_EXPLORER_DATA", raising=False)
    monkeypatch.setattr(konect, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr("pooch.HTTPDownloader.__call__", lambda _, url, to, __: Path(to).touch())
    close_as_on_windows(tmp_path, monkeypatch)
    with pytest.raises(gx.InputError, match="PermissionError"):
        konect.find("graph", "", "Test")


def flips(path, places):
    """What loading gives after each flip of one bit: the parts, or None for a refusal."""
    whole = path.read_bytes()
    with path.open("r+b", buffering=0) as file:
        for place, bit in product(places, range(8)):
            file.seek(0)
            file.write(whole[:place] + bytes([whole[place] ^ 1 << bit]) + whole[place + 1 :])
            try:
                yield parts(gx.Factorization.load(path))
            except gx.InputError:
                yield None


@pytest.mark.parametrize("name", [b"labels.npy", b"eigenvalues.npy", b"circuit.npy"])
def test_a_flipped_bit_in_the_directory_does_not_hide_an_optional_array(old, name):
    F.save(old)
    start = old.read_bytes().rindex(name)
    assert not any(flips(old, range(start, start + len(name))))


@pytest.mark.slow
def test_no_flipped_bit_gives_another_factorization(old):
    F.save(old)
    right, data = parts(F), old.read_bytes()
    directory = data.index(b"PK\1\2")  # every byte from here on, which no checksum covers
    places = [*range(0, directory, 31), *range(directory, len(data))]
    assert all(found in (None, right) for found in flips(old, places))


def test_a_file_with_a_comment_and_an_array_of_the_users_still_opens(old):
    F.save(old)
    with zipfile.ZipFile(old, "a") as archive:
        archive.writestr("notes.txt", "mine")
        archive.comment = b"for the paper"
    assert parts(gx.Factorization.load(old)) == parts(F)


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


def test_a_fault_after_reading_is_not_blamed_on_the_file(old, monkeypatch):
    F.save(old)
    monkeypatch.setattr(factorization, "Program", failing(EOFError("in a kernel")))
    with pytest.raises(EOFError, match="in a kernel"):
        gx.Factorization.load(old)


@pytest.mark.parametrize(
    ("error", "cause"),
    [(MemoryError(), "not enough memory"), (OSError(errno.EIO, "Disk error"), "Disk error")],
)
def test_nor_is_a_fault_of_the_computer(old, monkeypatch, error, cause):
    F.save(old)
    monkeypatch.setattr(np.lib.format, "read_array", failing(error))
    monkeypatch.setattr(reading, "interpret", failing(error))
    good = Path(__file__).parents[1] / "data" / "small_rotation.npy"
    for read, path in (gx.Factorization.load, old), (gx.read_matrix, good):
        with pytest.raises(gx.InputError, match=cause) as refusal:
            read(path)
        assert "damaged" not in str(refusal.value)


def test_a_name_that_promises_another_format_is_warned_of_and_written(tmp_path):
    fast = gx.factorize(gx.hadamard(4)).factorization
    with pytest.warns(gx.InputWarning, match="'f.csv' is an .npz file"):
        fast.save(tmp_path / "f.csv")
    assert np.array_equal(gx.Factorization.load(tmp_path / "f.csv").toarray(), fast.toarray())
