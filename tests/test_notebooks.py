"""The lessons as they are committed. The site's build runs them: see browser/test_site.py."""

import nbformat
import pytest

from givens_explorer.lessons import lesson_files

each_lesson = pytest.mark.parametrize("path", lesson_files(), ids=lambda path: path.stem)


def solutions(notebook):
    return [cell for cell in notebook.cells if "solution" in cell.metadata.get("tags", ())]


@each_lesson
def test_a_lesson_is_committed_without_outputs(path):
    for cell in nbformat.read(path, 4).cells:
        assert not cell.get("outputs") and not cell.get("execution_count")


@each_lesson
def test_a_lesson_has_aims_and_a_folded_solution_for_each_exercise(path):
    notebook = nbformat.read(path, 4)
    prose = "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert "**Aims.**" in prose
    assert 2 <= prose.count("**Exercise ") == len(solutions(notebook)) <= 3
    assert all(cell.metadata.jupyter.source_hidden for cell in solutions(notebook))
