"""`givens-explorer reproduce`: the paper's figures."""

from pathlib import Path

import typer

from ..experiments.execution import execute
from ..experiments.profiles import FIGURES
from ..experiments.store import Store, write_text
from ..experiments.summary import summarise
from .output import say


def write_figures(
    profile: str, output: Path, figure: list[int] | None, scheduler: str | None, workers: int | None
) -> None:
    """Run the trials that the folder lacks, and write the tables and the report."""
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
    print(f"Wrote {output / 'report.html'}, and a CSV per figure beside it.")
    if failures:
        raise typer.Exit(1)
