from pathlib import Path

import nbformat
import pytest

from givens_explorer import InputError, lessons
from givens_explorer.lessons import copy_lessons, lesson_files


def test_a_new_folder_gets_all_the_lessons(tmp_path):
    copied, kept = copy_lessons(tmp_path / "my" / "course")
    assert (len(copied), kept) == (8, [])
    assert [path.read_bytes() for path in copied] == [path.read_bytes() for path in lesson_files()]


def test_an_edited_lesson_is_kept_and_a_deleted_one_comes_back(tmp_path):
    edited, deleted, *others = copy_lessons(tmp_path).copied
    edited.write_text("my notes")
    deleted.unlink()
    assert copy_lessons(str(tmp_path)) == ([deleted], [edited, *others])
    assert edited.read_text() == "my notes"


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="is a file"):
        copy_lessons(tmp_path / "notes")
    with pytest.raises(InputError, match="Cannot copy the lessons"):
        copy_lessons(tmp_path / "notes" / "inside")


def test_a_full_disk_leaves_no_half_lesson(tmp_path, monkeypatch):
    real_open = Path.open

    def full(path, mode="r", *arguments, **options):
        file = real_open(path, mode, *arguments, **options)
        if mode == "xb":
            file.write = lambda _: (_ for _ in ()).throw(OSError(28, "No space left on device"))
        return file

    monkeypatch.setattr(Path, "open", full)
    with pytest.raises(InputError, match="No space left"):
        copy_lessons(tmp_path)
    assert not list(tmp_path.iterdir())


def test_an_installed_package_carries_its_own_lessons(tmp_path, monkeypatch):
    package = tmp_path / "givens_explorer"
    monkeypatch.setattr(lessons, "__file__", str(package / "lessons.py"))
    with pytest.raises(InputError, match="no lessons"):
        lesson_files()
    (package / "notebooks").mkdir(parents=True)
    (package / "notebooks" / "1-first.ipynb").write_text("{}")
    assert [path.name for path in lesson_files()] == ["1-first.ipynb"]


def test_a_students_copy_lacks_the_solutions_and_nothing_else(command):
    status, out, _ = command("lessons course --no-solutions")
    assert status == 0 and out.count("Copied") == 8
    for path in lesson_files():
        whole, copy = nbformat.read(path, 4), nbformat.read(Path("course", path.name), 4)
        nbformat.validate(copy)
        assert copy.cells == [cell for cell in whole.cells if "# Solution" not in cell.source]
        assert len(copy.cells) < len(whole.cells) and copy.metadata == whole.metadata


def test_a_students_copy_is_not_taken_for_done_where_the_teachers_is_kept(command):
    command("lessons course")
    assert "may still have their solutions" in command("lessons course --no-solutions")[1]
