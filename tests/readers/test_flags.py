"""The flags that say how a file is read, and --version."""

import json
import sys
from importlib.metadata import version

import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.cli import main
from tests.readers.reading import FAILING


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        monkeypatch.setattr(sys, "argv", ["givens-explorer", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            main()
        said = capsys.readouterr()
        assert (ended.value.code or 0) == status, said.err
        return said

    return run


def test_version(command):
    assert command("--version").out == f"givens-explorer {version('givens-explorer')}\n"


@pytest.mark.parametrize(
    ("words", "line", "nodes"),
    [
        (["e.csv", "--header", "1"], 2, 3),
        (["--header=1", "e.csv"], 2, 3),
        (["e.csv", "--header", "0"], 1, 5),
        (["--header", "e.csv"], 1, 5),
        (["--header", "2020"], 1, 5),
    ],
)
def test_header_is_a_switch_or_takes_a_row(command, tmp_path, words, line, nodes):
    for name in "e.csv", "2020":
        (tmp_path / name).write_text("p,q\nr,s\na,b\nb,c\n")
    report = json.loads(command("factorize", *words, "--json").out)
    assert f"header on line {line}" in report["reading"] and report["dimension"] == nodes


def test_distances(command):
    file = FAILING / "distances.csv"
    assert "use --distances" in command("factorize", file).err
    assert "--distances" not in command("factorize", file, "--distances", "--output", "f.npz").err
    right = gx.graph_fourier(gx.read_graph(file, distances=True)).eigenvalues
    assert np.allclose(gx.Factorization.load("f.npz").eigenvalues, right)
    assert "is a dataset" in command("factorize", "karate", "--distances", status=2).err


def test_the_flag_that_a_note_names_overrules_the_sensors_ids(command, tmp_path):
    command("factorize", FAILING / "sensors-adjacency.csv", "--output", "f.npz")
    smooth = "transform", "f.npz", FAILING / "sensors-speed.csv", "--low-pass", "2"
    assert "a signal, use --no-names" in command(*smooth).err
    assert "Saved 7 signals" in command(*smooth, "--no-names").out
    assert "Saved 6 signals" in command(*smooth, "--names", "--output", "s.csv").out
    assert (tmp_path / "s.csv").read_text().startswith("signal,500317,500102,500944,500230\n")
