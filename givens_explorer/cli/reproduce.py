"""`givens-explorer reproduce`: the paper's figures."""

from pathlib import Path
from typing import Annotated

import typer

from ..experiments.execution import execute
from ..experiments.profiles import FIGURES, PROFILES
from ..experiments.store import Store, write_text
from ..experiments.summary import summarise
from .output import say


def reproduce(
    profile: Annotated[
        str, typer.Option(help=f"How large to run: {', '.join(PROFILES)}.")
    ] = "quick",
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
    store, asked = Store(output), figure or FIGURES
    execute(store, profile, asked, scheduler=scheduler, workers=workers, progress=True)
    figures = summarise(store)
    for number, table in figures.items():
        write_text(output / f"figure-{number}.csv", table.to_csv())
    failures = {key: why for n in asked for key, why in figures[n].failures.items()}
    for key, reason in failures.items():
        say("Failed", f"{key}. {reason}")

    from ..ui.paper.report import report

    write_text(output / "report.html", report(figures))
    typer.echo(f"Wrote {output / 'report.html'}, and a CSV per figure beside it.")
