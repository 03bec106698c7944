"""What starts quickly does so by leaving the large libraries alone."""

import pickle
import subprocess
import sys

import pytest

import givens_explorer as gx

LARGE = {"numpy", "scipy", "numba", "networkx", "pandas", "panel"}
FOR_GRAPHS = {"networkx", "h5py", "pooch", "pygsp", "scipy.io", "givens_explorer.readers"}


def modules_after(code):
    script = f"import atexit, sys; atexit.register(lambda: print(*sys.modules))\n{code}"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


@pytest.mark.parametrize("line", ["--help", "factorize --help", "reproduce --help"])
def test_help_imports_no_large_library(line):
    code = f"from givens_explorer.cli import main; sys.argv[1:] = {line.split()}; main()"
    assert modules_after(code) & (LARGE | {"typer"}) == {"typer"}


@pytest.mark.slow
def test_a_page_with_a_matrix_imports_nothing_for_graphs():
    code = "from givens_explorer.ui import Race; Race()._settings.target.build()"
    assert modules_after(code) & (FOR_GRAPHS | {"panel"}) == {"panel"}


def test_public_names_load_on_first_use():
    assert not modules_after("import givens_explorer as gx; assert 'Run' in dir(gx)") & LARGE
    for name in gx.__all__:
        assert pickle.loads(pickle.dumps(getattr(gx, name))).__name__ == name
    with pytest.raises(AttributeError, match="factorise"):
        gx.factorise  # noqa: B018
