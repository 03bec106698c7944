"""The commands and their flags. Each imports its work when called, so that --help is quick."""

import re
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ..core.limits import MAX_DIMENSION
from ..problems.datasets import DATASETS

# The registries take seconds to import. A test holds these lists to them.
_METHODS = (
    "The paper's: l1, greedy, jacobi, elimination; "
    "ours: lp, l1-two-sided, peel, best, spectral, circuit, multiscale."
)
_PROFILES = "tiny, quick, standard, large, paper"

app = typer.Typer(add_completion=False, rich_markup_mode=None)


class Kind(StrEnum):
    graph = "graph"
    matrix = "matrix"
    symmetric = "symmetric"


class Negative(StrEnum):
    refuse = "refuse"
    drop = "drop"
    abs = "abs"


class Nodes(StrEnum):
    rows = "rows"
    columns = "columns"


def _text(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


class _HeaderMayCount(TyperCommand):
    """`--header` is a switch, and may also take a row's position. Typer has no such option."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        spelled = [re.sub(r"^--header=(?=\d+$)", "--header-row=", word) for word in args]
        for k, (word, following) in enumerate(pairwise(args)):
            if word == "--header" and following.isdecimal() and not Path(following).is_file():
                spelled[k] = "--header-row"
        return super().parse_args(ctx, spelled)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print("givens-explorer", version("givens-explorer"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """See, teach and use Givens factorization."""


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 5006,
    address: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(metavar="HOST:PORT", help="A name by which visitors reach it. Repeatable."),
    ] = None,
    show: Annotated[bool, typer.Option(help="Open a browser tab.")] = True,
    setup: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A Python file to run first, such as to add a method."),
    ] = None,
) -> None:
    """Open the dashboard."""
    from ..ui.app import server
    from .setup_file import run_setup

    if setup:
        run_setup(setup)
    server.serve(port=port, address=address, show=show, allow_origins=allow_origin or [])


@app.command(cls=_HeaderMayCount)
def factorize(
    file: Annotated[
        str,
        typer.Argument(metavar="FILE_OR_DATASET", help=f"A file, or: {', '.join(DATASETS)}."),
    ],
    method: Annotated[str, typer.Option(help=_METHODS)] = "l1",
    budget: Annotated[
        int | None, typer.Option(min=0, help="The most rotations. Default: d log2 d.")
    ] = None,
    tol: Annotated[float | None, typer.Option(help="Stop once the error is under this.")] = None,
    polish: Annotated[int, typer.Option(min=0, help="Polishing sweeps to follow.")] = 0,
    effort: Annotated[float, typer.Option(help="For best and spectral: times the sweeps.")] = 1,
    exponent: Annotated[
        float | None, typer.Option(help="For lp: above 0, and at most 4. Default: 1.5.")
    ] = None,
    depth: Annotated[int | None, typer.Option(min=0, help="The most layers of a circuit.")] = None,
    qasm: Annotated[Path | None, _text("FILE", "Also save a circuit as OpenQASM 3.")] = None,
    kind: Annotated[
        Kind | None,
        typer.Option("--as", help="What the file holds: symmetric for a covariance or a Hessian."),
    ] = None,
    format: Annotated[
        str | None, _text("NAME", "The file's format: edgelist, table, bipartite, adjlist, ...")
    ] = None,
    header: Annotated[
        bool | None,
        typer.Option(help="Whether a row names the columns. --header N says which, from 0."),
    ] = None,
    header_row: Annotated[int | None, typer.Option(min=0, hidden=True)] = None,
    source: Annotated[str | None, _text("COLUMN", "A name, or a position from 0.")] = None,
    target: Annotated[str | None, _text("COLUMN", "The column of the other nodes.")] = None,
    weight: Annotated[str | None, _text("COLUMN", "The weights' column or attribute.")] = None,
    no_weight: Annotated[bool, typer.Option("--no-weight", help="No column is a weight.")] = False,
    variable: Annotated[
        str | None, _text("NAME", "One of the file's arrays, sheets, graphs or packed files.")
    ] = None,
    negative: Annotated[
        Negative, typer.Option(help="What becomes of a negative weight.")
    ] = Negative.refuse,
    unweighted: Annotated[
        bool, typer.Option("--unweighted", help="Ignore a graph's weights.")
    ] = False,
    distances: Annotated[
        bool, typer.Option("--distances", help="The numbers are lengths: near gets a large weight.")
    ] = False,
    normalized: Annotated[
        bool, typer.Option("--normalized", help="Use a graph's normalized Laplacian.")
    ] = False,
    max_dimension: Annotated[int, typer.Option(min=1, help="The size limit.")] = MAX_DIMENSION,
    output: Annotated[
        Path | None, typer.Option(help="Where to save. Default: a new NAME-METHOD.npz here.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Report as JSON.")] = False,
) -> None:
    """Factorize a graph, or an orthogonal, unitary or symmetric matrix. Ctrl-C saves."""
    from ..readers import Options
    from .compiling import compiling_announced
    from .factorize import factorize_file

    if no_weight and weight is not None:
        raise typer.BadParameter("--weight cannot go with --no-weight.")
    if distances and file in DATASETS and not Path(file).is_file():
        raise typer.BadParameter(f"--distances is for files, and {file} is a dataset.")
    reading: dict[str, Any] = {
        "kind": kind and kind.value,
        "weighted": not unweighted,
        "max_dimension": max_dimension,
        "format": format,
        "header": header if header_row is None else header_row,
        "source": source,
        "target": target,
        "weight": False if no_weight else weight,
        "variable": variable,
        "negative": negative.value,
        "distances": distances,
    }
    limits = {"budget": budget, "tol": tol, "polish": polish}
    options = {"depth": depth, "effort": effort}
    if exponent is not None:
        options["exponent"] = exponent
    with compiling_announced():
        factorize_file(
            file, Options(**reading), normalized, method, limits, options, output, qasm, as_json
        )


@app.command()
def transform(
    factorization: Annotated[Path, typer.Argument(help="An .npz file from factorize.")],
    signals: Annotated[Path, typer.Argument(help="A table, with nodes as rows or as columns.")],
    inverse: Annotated[
        bool, typer.Option("--inverse", help="Go from a spectrum back to signals.")
    ] = False,
    low_pass: Annotated[
        str | None,
        _text("MODES", "Smooth, or for a covariance compress: keep this many modes, or 25%."),
    ] = None,
    center: Annotated[
        bool,
        typer.Option(
            "--center", help="First take off each signal's mean, or for samples each variable's."
        ),
    ] = False,
    output: Annotated[
        Path | None, typer.Option(help="A .csv, .tsv or .npy file. Default: a new one here.")
    ] = None,
    nodes: Annotated[Nodes | None, typer.Option(help="Which way the table lies.")] = None,
    names: Annotated[
        bool | None, typer.Option(help="Whether a first row or column holds names, not values.")
    ] = None,
    format: Annotated[str | None, _text("NAME", "A text's delimiter: csv, tsv or spaces.")] = None,
    variable: Annotated[
        str | None, _text("NAME", "One of the file's arrays, sheets or packed files.")
    ] = None,
) -> None:
    """Take a graph's signals, or a table of samples, to their spectrum and back; or smooth."""
    from .compiling import compiling_announced
    from .transform import transform_file

    reading = {"nodes": nodes, "names": names, "format": format, "variable": variable}
    with compiling_announced():
        transform_file(factorization, signals, reading, inverse, low_pass, center, output)


@app.command()
def reproduce(
    profile: Annotated[str, typer.Option(help=f"How large to run: {_PROFILES}.")] = "quick",
    output: Annotated[
        Path, typer.Option(help="The folder for the results. Name it again to resume or add.")
    ] = Path("reproduction"),
    figure: Annotated[
        list[int] | None, typer.Option(help="Only this figure, 1 to 6. May be repeated.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="The address of a Dask scheduler to run the trials on.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="How many local processes. One a core unless given.")
    ] = None,
) -> None:
    """Reproduce the paper's figures: a CSV for each, and one HTML report."""
    from .reproduce import write_figures

    write_figures(profile, output, figure, scheduler, workers)


@app.command()
def lessons(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    solutions: Annotated[
        bool, typer.Option(help="Whether the exercises come with their solutions.")
    ] = True,
) -> None:
    """Copy the JupyterLab lessons into DIR. A file that is already there is kept."""
    from ..lessons import copy_lessons

    copied, kept = copy_lessons(folder, solutions=solutions)
    for verb, paths in ("Copied", copied), ("Kept your", kept):
        for path in paths:
            print(verb, path)
    if kept and not solutions:
        print("The files that were kept may still have their solutions. Name a new folder.")
    print(f"Open them with: jupyter lab {folder}")
