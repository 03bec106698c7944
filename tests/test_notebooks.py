import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

from givens_explorer.lessons import lesson_files

each_lesson = pytest.mark.parametrize("path", lesson_files(), ids=lambda path: path.stem)

# A lesson must not lean on an earlier one's names, files or methods, nor miss a repeated warning.
_AFRESH = """
import os, warnings
from givens_explorer.algorithms import METHODS
os.chdir({folder!r})
warnings.simplefilter("default", UserWarning)
for name in [name for name, method in METHODS.items() if method.origin == "yours"]:
    del METHODS[name]
%reset -f
"""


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


@pytest.fixture(scope="module")
def kernel():
    """One for all the lessons, since importing and loading take longer than most of them do."""
    manager, client = start_new_kernel(startup_timeout=120)
    client.stop_channels()
    yield manager
    manager.shutdown_kernel(now=True)


@pytest.mark.slow
@each_lesson
def test_a_lesson_runs_with_its_solutions(path, kernel, tmp_path):
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_AFRESH.format(folder=str(tmp_path))))
    client = NotebookClient(notebook, km=kernel, timeout=600)
    try:
        client.execute()
    finally:
        client.kc.stop_channels()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in cells for output in cell.outputs]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    assert all(cell.outputs for cell in solutions(notebook))
