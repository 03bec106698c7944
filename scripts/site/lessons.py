"""The lessons, run from top to bottom, and trimmed for reading."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from panel.io.notebook import EXEC_MIME, LOAD_MIME

from givens_explorer.lessons import lesson_files

from .contents import toctree

_AT_ONCE = 2  # kernels
_PATIENCE = 900  # seconds for a cell, which may have to compile
_SCRIPT = "application/javascript"
_FOR_JUPYTERLAB = {EXEC_MIME, LOAD_MIME}  # each comes with plain HTML or JavaScript
_SHARED_FROM = 100_000  # characters: a script so long is Bokeh's, and goes into a file
_FOLDED = {"code_prompt_show": "Show the solution", "code_prompt_hide": "Hide the solution"}
_LEAD = """# Lessons

Eight short lessons lead from one rotation to the questions that the paper leaves open. They are for
a reader who knows matrices and eigenvectors. Here they have been run already: the races play, and
the other live pages are shown as pictures. To change the code and do the exercises, install the
package, and run:

```sh
givens-explorer lessons course && jupyter lab course
```

[Teaching a class](../docs/teaching.md) has a plan for 90 minutes.
"""


def write(folder: Path, scripts: Path) -> None:
    folder.mkdir()
    scripts.mkdir(parents=True)
    paths = lesson_files()
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        for path, notebook in zip(paths, pool.map(_run, paths), strict=True):
            notebook.cells = [cell for cell in notebook.cells if cell.source != "# Your code"]
            for cell in notebook.cells:
                _trim(cell, scripts)
            nbformat.write(notebook, folder / path.name)
    contents = toctree((path.stem for path in paths), hidden=False)
    (folder / "index.md").write_text(_LEAD + contents, "utf-8")


def _run(path: Path) -> NotebookNode:
    """A lesson that raises an error, warns, or has a silent solution, fails the build."""
    print(f"Running: {path.name}", flush=True)
    notebook = nbformat.read(path, 4)
    with TemporaryDirectory() as folder:
        NotebookClient(notebook, timeout=_PATIENCE, startup_timeout=120).execute(cwd=folder)
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        if warned := [output.text for output in outputs if output.get("name") == "stderr"]:
            raise SystemExit(f"{path.name} has warned: {warned[0]}")
        if _is_solution(cell) and not outputs:
            raise SystemExit(f"A solution of {path.name} shows nothing.")
    return notebook


def _is_solution(cell: NotebookNode) -> bool:
    return "solution" in cell.metadata.get("tags", ())


def _trim(cell: NotebookNode, scripts: Path) -> None:
    if _is_solution(cell):
        cell.source = cell.source.partition("\n")[2]  # its first line is the fold's title
        cell.metadata = {"tags": ["hide-cell"], "mystnb": _FOLDED}
    for output in cell.get("outputs", ()):
        for kind in _FOR_JUPYTERLAB & output.get("data", {}).keys():
            del output.data[kind]
        if len(script := output.get("data", {}).get(_SCRIPT, "")) > _SHARED_FROM:
            name = f"{hashlib.sha256(script.encode()).hexdigest()[:16]}.js"
            (scripts / name).write_text(script, "utf-8")
            output.data = {"text/html": f'<script src="../{scripts.name}/{name}"></script>'}
    if "outputs" in cell:
        cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
