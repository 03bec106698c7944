"""Small files that declare much are read or refused under a cap on memory."""

import json
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from tests.readers.reading import FAILING, ods, ods_row, saved, version_7_3

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")

# The cap is on all that a process has allocated, and the decoders' process inherits it.
CAPPED = """
import json, os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_DATA, (400_000_000, 400_000_000))
import givens_explorer as gx

for path, variable in json.load(sys.stdin):
    try:
        print(gx.read_graph(path, variable=variable).graph["reading"])
    except gx.InputError as error:
        print(error)
"""
SMALL = np.array([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
EDGES = ods_row("source", "target") + ods_row("a", "b")


def outcomes(*files):
    """Of each path and variable."""
    listed = json.dumps([(str(path), variable) for path, variable in files])
    done = subprocess.run(
        [sys.executable, "-c", CAPPED], input=listed, text=True, capture_output=True, check=True
    )
    return done.stdout.splitlines()


def check(cases):
    for (case, right), found in zip(cases.items(), outcomes(*cases), strict=True):
        assert right in found, case


@pytest.mark.slow
def test_declared_shapes_and_far_cells():
    check(
        {
            (FAILING / "declared-size.mat", None): "Dimension 11000 is past the limit",
            (FAILING / "large-neighbour.mat", None): "3 nodes",
            (FAILING / "large-neighbour.mat", "A"): "3 nodes",
            (FAILING / "large-neighbour.mat", "recording"): "past the limit",
            (FAILING / "stray-cell.xlsx", None): "4 nodes and 3 weighted edges",
            (FAILING / "far-cell-elsewhere.xlsx", None): "4 nodes and 3 weighted edges",
            (FAILING / "far-cell-elsewhere.xlsx", "Edges"): "4 nodes and 3 weighted edges",
            (FAILING / "stray-cell.xls", None): "one cell lies far from the others",
        }
    )


@pytest.mark.slow
def test_the_same_kinds_in_other_formats(tmp_path):
    arrays = {"A": SMALL, "recording": np.zeros((9000, 6000))}
    gap = '<table:table-cell table:number-columns-repeated="16000"/>'
    full = '<table:table-cell table:number-columns-repeated="16000" office:value="1"/>'
    far = ods_row(gap, repeats=10**6) + ods_row(gap, "x")
    files = {
        "a.npz": saved(np.savez_compressed, **arrays),
        "a.mat": saved(savemat, {"s": dict(reversed(arrays.items()))}, do_compression=True),
        "long.mat": version_7_3(lambda root: root.create_dataset("E", (2, 5 * 10**7), "f8")),
        "wordy.ods": ods(Edges=ods_row("a" * 30_000, "b", repeats=10**6)),
        "far.ods": ods(Edges=EDGES + far),
        "full.ods": ods(Edges=EDGES, Full=ods_row(full, repeats=10**6)),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    check(
        {
            (tmp_path / "a.npz", "A"): "3 nodes and 2 weighted edges",
            (tmp_path / "a.npz", "recording"): "past the limit",
            (tmp_path / "a.mat", None): "3 nodes and 2 weighted edges",
            (tmp_path / "a.mat", "s.recording"): "past the limit",
            (tmp_path / "long.mat", None): "but holds far less",
            (tmp_path / "wordy.ods", None): "past the limit of 1 GB",
            (tmp_path / "far.ods", None): "2 nodes and 1 edge",
            (tmp_path / "full.ods", None): "2 nodes and 1 edge",
            (tmp_path / "full.ods", "Full"): "past the limit of 1 GB",
        }
    )


@pytest.mark.slow
def test_a_workbook_of_100_000_rows(tmp_path):
    cells = "<row><c><v>{}</v></c><c><v>{}</v></c><c><v>2.5</v></c></row>"
    rows = "".join(cells.format(k % 1000, 1000 + k // 1000) for k in range(100_000))
    with (
        zipfile.ZipFile(FAILING / "formulas.xlsx") as small,
        zipfile.ZipFile(tmp_path / "long.xlsx", "w") as long,
    ):
        for name in small.namelist():
            sheet = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
            long.writestr(name, sheet if name.endswith("sheet1.xml") else small.read(name))
    check({(tmp_path / "long.xlsx", None): "1,100 nodes and 100,000 weighted edges"})
