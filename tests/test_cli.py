import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import givens_explorer as gx
from givens_explorer.algorithms import METHODS
from givens_explorer.cli import factorize
from givens_explorer.experiments.profiles import PROFILES

DATA = Path(__file__).parent / "data" / "failing"


def test_a_dataset_is_factorized_reported_and_saved(command):
    status, out, err = command("factorize karate --method greedy --budget 50 --polish 2 --json")
    report, problem = json.loads(out), gx.graph_fourier(gx.dataset("karate"))
    f = gx.Factorization.load(report["output"])
    assert (status, len(f.angles), f.labels) == (0, 50, problem.labels)
    assert report["error"] == pytest.approx(gx.sym_frobenius(problem, f) / 34**0.5)
    assert report["error"] == gx.factorize(problem, "greedy", budget=50, polish=2).error
    assert "50/50" in err


def test_polish_says_what_it_has_harmed(command):
    status, out, err = command("factorize karate --method jacobi --polish 2 --json")
    report = json.loads(out)
    (note,) = report["notes"]
    assert status == 0 and note in err
    assert note.startswith("--polish lowers the error, and has raised the off-diagonal norm")
    assert f"to {report['off_diagonal']:.3g}." in note


def test_signals_go_to_their_spectrum_and_back_by_name(command, tmp_path):
    (tmp_path / "g.csv").write_text("source,target\n=a,b\nb,c\nc,d\nd,e\n")
    (tmp_path / "t.csv").write_text("hour,e,d,c,b,=a\n0,280,281,285,282,283\n1,1,2,3,4,5\n")
    command("factorize g.csv --method spectral --budget 5 --output f.npz")
    f, x = gx.Factorization.load("f.npz"), np.array([283, 282, 285, 281, 280])

    def first(name):
        return np.loadtxt(name, delimiter=",", skiprows=1)[0, 1:]

    said = command("transform f.npz t.csv")[2]
    assert "matched by name" in said and "Try --center" in said
    assert np.allclose(first("t-spectrum.csv"), f.T @ x)
    assert "--center" not in command("transform f.npz t.csv --center --output weather.csv")[2]
    assert np.allclose(first("weather.csv"), f.T @ (x - x.mean()))
    assert "Name the factorization first" in command("transform t.csv f.npz")[2]
    command("transform f.npz t-spectrum.csv --inverse --output back.csv")
    assert np.allclose(first("back.csv"), x)
    assert (tmp_path / "back.csv").read_text().startswith("hour,'=a,b,c,d,e\n0,")
    command("transform f.npz t.csv --low-pass 40%")
    low = f.toarray()[:, :2]
    assert np.allclose(first("t-smooth.csv")[::-1], low @ low.T @ (x - x.mean()) + x.mean())
    for flags, cause in ("--low-pass 6", "from 1 to 5"), ("--output t.csv", "it is the input"):
        status, _, err = command(f"transform f.npz t.csv {flags}")
        assert status and cause in err


def test_a_chemist_is_told_what_is_wrong_with_a_matrix(command):
    table = np.random.default_rng(0).normal(size=(6, 6)) * [1, 2, 3, 4, 5, 6]
    for matrix, said in (
        (table, "sqrtm(S) @ C"),
        (table - table.T, "expm"),
        (abs(table), "a graph,"),
    ):
        np.save("u.npy", matrix)
        assert said in command("factorize u.npy --method circuit")[2]
    np.save("u.npy", gx.random_orthogonal(6).matrix)
    _, out, err = command("factorize u.npy --method circuit --depth 2 --tol 0.01")
    assert "on layers is reached" in out and "did not get under --tol 0.01" in err


def test_the_weather_in_brittany_is_smoothed(command, outside_data):
    stations, hours = (outside_data / "signals" / f"{n}.csv" for n in ("stations", "temperature"))
    command(f"factorize {stations} --method spectral --output f.npz")
    assert command(f"transform f.npz {hours} --low-pass 9 --output smooth.csv")[0] == 0
    raw, smooth = (np.loadtxt(n, delimiter=",", skiprows=1)[:, 1:] for n in (hours, "smooth.csv"))
    assert 0.2 < (raw - smooth).std() < 0.6 * raw.std(axis=1).mean()


@pytest.mark.parametrize("method", ["multiscale", "spectral"])
def test_past_the_dense_limit_only_the_sparse_methods_go_on(command, method):
    line, graph = "factorize karate --max-dimension 20", gx.dataset("karate")
    assert f"--method {method}" in command(line)[2]
    report = json.loads(command(f"{line} --method {method} --json")[1])
    f = gx.Factorization.load(report["output"])
    assert np.array_equal(f.angles, gx.fast_fourier(graph, method=method).angles)
    assert report["off_diagonal"] == pytest.approx(gx.off_diagonal(graph, f))
    assert report["smoothing_error"] == pytest.approx(gx.smoothing_error(graph, f))
    assert (report["error"], report["method"]) == (None, method)
    assert "--budget" in command(f"{line} --method {method} --tol 1")[2]


def test_the_exponent_is_used_and_reported(command):
    line = "factorize karate --method lp --exponent"
    report = json.loads(command(f"{line} 0.75 --json")[1])
    expected = gx.factorize(gx.graph_fourier(gx.dataset("karate")), "lp", exponent=0.75)
    assert (report["exponent"], report["error"]) == (0.75, pytest.approx(expected.error))
    assert "lp with exponent 1.5 made" in command("factorize karate --method lp")[1]
    assert "at most 4, not 5" in command(f"{line} 5")[2]
    assert "--exponent is for lp, not for l1" in command("factorize karate --exponent 2")[2]


def test_every_graphs_report_has_its_smoothing_error(command):
    report = json.loads(command("factorize karate --normalized --json")[1])
    f = gx.Factorization.load(report["output"])
    expected = gx.smoothing_error(gx.dataset("karate"), f, normalized=True)
    assert report.popitem() == ("exponent", None)
    assert report.popitem() == ("smoothing_error", pytest.approx(expected))
    assert "try --method multiscale" in command("factorize karate --budget 20")[1]
    assert "by its smoothing error" in command("factorize karate --method multiscale")[1]
    np.save("u.npy", gx.dct(4).matrix)
    assert json.loads(command("factorize u.npy --json")[1])["smoothing_error"] is None
    status, _, err = command("factorize u.npy --method multiscale")
    assert status == 1 and "'u.npy' is a matrix, and multiscale needs a graph" in err


@pytest.mark.parametrize("limit", [20, 100])
def test_too_small_a_budget_for_the_flat_mode_is_in_the_report(command, limit):
    line = f"factorize karate --method multiscale --budget 9 --max-dimension {limit} --json"
    _, out, err = command(line)
    assert "with 33 rotations" in err and "with 33 rotations" in json.loads(out)["notes"][-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    "how", ["multiscale", "multiscale --max-dimension 20", "multiscale --normalized", "spectral"]
)
def test_two_islands_keep_their_temperatures(command, how):
    graph, kelvin = (DATA / f"{name}.csv" for name in ("islands", "islands-kelvin"))
    assert "the budget is spent" in command(f"factorize {graph} --method {how} --output f.npz")[1]
    status, _, err = command(f"transform f.npz {kelvin} --low-pass 5% --output smooth.csv")
    given, smooth = (np.loadtxt(name, delimiter=",", skiprows=1) for name in (kelvin, "smooth.csv"))
    assert status == 0 and "leak" not in err and np.abs(smooth - given).max() < 1e-9


def test_only_a_transform_that_leaks_gets_advice(command, tmp_path):
    kelvin = DATA / "islands-kelvin.csv"
    command(f"factorize {DATA / 'islands.csv'} --method multiscale --output f.npz")
    assert "--center" not in command(f"transform f.npz {kelvin}")[2]
    assert command(f"transform f.npz {kelvin} --center")[0] == 0
    command(f"factorize {DATA / 'islands.csv'} --budget 30 --output rough.npz")
    assert "Try --center" in command(f"transform rough.npz {kelvin}")[2]
    assert "mixes their means" in command(f"transform rough.npz {kelvin} --low-pass 9")[2]


def test_the_default_output_overwrites_nothing(command, tmp_path):
    (tmp_path / "karate-l1.npz").write_text("mine")
    assert "Saved karate-l1-2.npz" in command("factorize karate --tol 0.5")[1]
    assert (tmp_path / "karate-l1.npz").read_text() == "mine"


def test_repairs_and_repeated_eigenvalues_are_explained(command, tmp_path):
    (tmp_path / "{star}.txt").write_text("a b\na c\na d\na e\ne e\n")
    _, out, err = command("factorize {star}.txt --method jacobi")
    assert "eigenspace error" in out
    assert "equally good choice of eigenvectors" in out
    assert "Note: {star}.txt" in err


def test_the_reading_is_printed_and_flags_overrule_it(command, tmp_path):
    (tmp_path / "a.csv").write_text("TF,Target,x,y\ng1,g2,1,-2\ng2,g3,3,4\n")
    _, _, err = command("factorize a.csv")
    assert "a.csv: Read as an edge list" in err and "3 nodes and 2 edges" in err
    assert "use --no-header" in err and "--weight x" in err
    assert "Use --negative drop" in command("factorize a.csv --weight y")[2]
    for flags, counts in {
        "--weight y --negative drop": "3 nodes and 1 weighted edge",
        "--no-header --no-weight": "5 nodes and 3 edges",
        "--header --source 1 --target x --format edgelist --unweighted": "4 nodes and 2 edges",
    }.items():
        assert counts in json.loads(command(f"factorize a.csv --json {flags}")[1])["reading"]


def test_a_unitary_matrix_is_saved_with_its_phases(command, tmp_path):
    np.savetxt(tmp_path / "dft.txt", u := gx.dft(8).matrix)
    _, out, err = command("factorize dft.txt")
    assert "a unitary matrix, 8 x 8" in err and "12 rotations" in out
    assert np.allclose(gx.Factorization.load("dft-l1.npz").toarray(), u)


def test_as_settles_what_a_square_table_is(command, tmp_path):
    np.savetxt(tmp_path / "swap.csv", np.eye(6)[::-1], delimiter=",")
    assert json.loads(command("factorize swap.csv --json")[1])["kind"] == "matrix"
    assert json.loads(command("factorize swap.csv --as graph --json")[1])["kind"] == "graph"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("factorize nowhere.csv", "neither a file nor a dataset"),
        ("factorize .", "Error: "),
        ("factorize karate --method l2", "no method 'l2'"),
        ("factorize karate --budget many", "--budget"),
        ("factorize karate --tol -1", "tol must"),
        ("factorize karate --as matrix", "is a graph"),
        ("factorize karate --max-dimension 9", "--max-dimension lifts"),
        ("factorize signed.txt", "--unweighted"),
        ("factorize signed.txt --output missing/f.npz", "Cannot write"),
        ("factorize signed.txt --output signed.txt", "it is the input"),
        ("factorize karate --output .", "Cannot write"),
        ("lessons signed.txt", "signed.txt"),
        ("fly", "fly"),
        ("factorize karate --qasm k.qasm", "--method circuit"),
        ("factorize karate --depth 3", "--method circuit"),
    ],
)
def test_bad_input_gives_one_line_and_no_file(command, tmp_path, line, cause):
    (tmp_path / "signed.txt").write_text("a b 1\nb c -2\n")
    status, out, err = command(line)
    assert status != 0
    assert (out, len(err.splitlines())) == ("", 1)
    assert cause in err
    assert [path.name for path in tmp_path.iterdir()] == ["signed.txt"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_saves_the_rotations_found_so_far(tmp_path):
    problem = gx.random_orthogonal(200)
    np.save(tmp_path / "u.npy", problem.matrix)
    line = "-m givens_explorer factorize u.npy --budget 1000000000 --output f.npz --json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, *line.split()], cwd=tmp_path, **pipes) as process:
        seen = b""
        while b"error" not in seen:
            seen += process.stderr.read1() or pytest.fail(seen.decode())
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate()[0])
    f = gx.Factorization.load(tmp_path / "f.npz")
    assert (process.returncode, report["stop_reason"]) == (130, "stopped")
    assert len(f.angles) == report["rotations"] > 0
    assert report["error"] == pytest.approx(gx.sym_frobenius(problem, f) / 200**0.5)


def test_compiling_is_announced_once_and_only_when_it_happens(command, monkeypatch):
    kernels = [numba.njit(lambda: 1), numba.njit(lambda: 2)]
    monkeypatch.setattr(factorize, "factorize_file", lambda *_: [kernel() for kernel in kernels])
    assert command("factorize karate")[2].count("Compiling the numerical kernels") == 1
    assert command("factorize karate")[2] == ""


def test_the_help_lists_every_method_and_profile(command):
    def listed(line):
        return set(re.findall(r"[\w-]+", re.sub(r"-\n +", "-", command(line)[1])))

    ours = {name for name, method in METHODS.items() if method.origin != "yours"}
    assert listed("factorize --help") >= ours
    assert listed("reproduce --help") >= set(PROFILES)


@pytest.mark.slow
def test_a_code_page_that_lacks_the_files_name(tmp_path):
    (tmp_path / "граф.csv").write_text("a,b\nb,c\n")
    line = [sys.executable, "-m", "givens_explorer", "factorize", "граф.csv", "--budget", "0"]
    narrow = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert rb"Saved \u0433" in subprocess.check_output(line, cwd=tmp_path, env=narrow)


def test_a_circuit_of_a_given_depth_is_also_saved_as_openqasm(command, tmp_path):
    np.save(tmp_path / "u.npy", u := gx.random_unitary(5).matrix)
    status, out, _ = command("factorize u.npy --method circuit --depth 3 --qasm u.qasm --json")
    report, f = json.loads(out), gx.Factorization.load(tmp_path / "u-circuit.npz")
    assert (status, report["depth"], f.depth) == (0, 3, 3)
    assert report["infidelity"] == pytest.approx(1 - abs(np.trace(f.H @ u)) ** 2 / 25)
    assert (tmp_path / "u.qasm").read_text() == f.to_qasm()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "There is no file mine.py."),
        ("import beside\n\nbeside.fail()", "mine.py failed at line 3. ZeroDivisionError"),
        ("def f(:", r"mine.py failed. SyntaxError: .*line 1"),
        ("import givens_explorer as gx\ngx.register_method('l1', print)", "line 2.* is a built-in"),
        ("raise SystemExit", "mine.py failed at line 1. SystemExit."),
    ],
)
def test_a_bad_setup_file_is_named_with_its_line(command, monkeypatch, source, message):
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("beside.py").write_text("def fail(): 1 / 0")
    if source:
        Path("mine.py").write_text(source)
    status, _, err = command("serve --no-show --port 0 --setup mine.py")
    assert status == 1 and re.search(message, err) and "Traceback" not in err
